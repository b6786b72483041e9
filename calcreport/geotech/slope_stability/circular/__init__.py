"""Slip circles, by Bishop's simplified method."""
