"""Drawings and charts laid out on paper."""
