"""The guideline's rules of detail, and the limits of the calculation."""
