"""What the sections of a long wall share."""
