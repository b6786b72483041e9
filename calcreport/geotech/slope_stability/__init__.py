"""Slip surfaces: the solvers, and the working of the surface that they find."""
