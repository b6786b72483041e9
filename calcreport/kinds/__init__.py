"""Kinds of structure: what one supplies, how it is found, and how its sections are calculated."""
