"""The ground and the water around and below a wall."""
