"""The report as PDF/A, by either of two engines."""
