"""Slip surfaces of any shape, by Spencer's method."""
