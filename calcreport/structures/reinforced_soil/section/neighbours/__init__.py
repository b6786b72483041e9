"""The walls around a section: behind it, above it and below it."""
