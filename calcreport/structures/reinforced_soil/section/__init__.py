"""The cross-section of a wall: its soils, facing, products and layers, and the ground, water and loads around them."""
