"""Making and examining signatures, with their certificates and timestamps."""
