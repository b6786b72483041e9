"""The block as a whole, and the ground under it."""
