"""From a checked project to its record: each section worked, on all cores."""
