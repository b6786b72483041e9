"""Whether a PDF's pages show what its record holds."""
