"""Reinforced slopes, after NPTEL lecture 23."""
