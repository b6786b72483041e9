"""The critical surface as printed steps, figures and checks."""
