"""Why no layout passes, and what would help."""
