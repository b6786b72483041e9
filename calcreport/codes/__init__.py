"""Factors, limits and clause references: one module for each standard and edition."""
