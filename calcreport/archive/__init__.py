"""Signing a report, and showing years later that it is whole and still computes."""
