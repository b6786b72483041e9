"""A whole wall along the road: its sections together, their schedule and their quantities."""
