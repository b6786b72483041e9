"""The files that a PDF carries, and reading them back."""
