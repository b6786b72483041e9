"""Walls and slopes as problems for the search."""
