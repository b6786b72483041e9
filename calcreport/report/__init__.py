"""From a record to pages. Does no engineering arithmetic."""
