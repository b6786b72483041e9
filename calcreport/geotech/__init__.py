"""Soil mechanics that any kind of structure can use."""
