"""Sections along a chainage: the overview and quantities of a whole wall."""
