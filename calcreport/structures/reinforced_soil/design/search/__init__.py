"""The search for the cheapest layout of one section."""
