"""Reinforced soil walls and slopes, and general ground models. The three kinds share the tables of a project file."""
