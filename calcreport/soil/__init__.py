"""Soil mechanics formulas that any structure can use. Each returns an expression for a step."""
