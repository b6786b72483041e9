"""Checks and rules of our own, which stand beside the guideline's where it is less safe than it looks."""

from calcreport.engine.references import Standard

OURS = Standard(
    "Our addition", "Checks that calcreport makes beside those of the guideline, from statics", "not a standard"
)
