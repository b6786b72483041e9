"""The figures as CAD drawings."""
