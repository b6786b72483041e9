"""Reinforced soil walls: one module for each limit state, in the order of the report."""
