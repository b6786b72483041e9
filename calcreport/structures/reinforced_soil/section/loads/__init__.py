"""The loads on top of a wall, one kind to a file."""
