"""Units, expressions, values, checks and the record. Knows nothing of soil or of pages."""
