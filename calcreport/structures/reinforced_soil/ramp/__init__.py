"""A ramp from its levels: its pads, its stretches, and the typical sections that cover them."""
