"""What changed between two revisions of a whole wall, stretch by stretch."""
