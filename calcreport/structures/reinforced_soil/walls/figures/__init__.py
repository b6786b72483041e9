"""A wall's drawings and charts."""
