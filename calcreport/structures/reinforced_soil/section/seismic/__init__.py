"""The earthquake on a cross-section."""
