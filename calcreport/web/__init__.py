"""The browser application: a thin layer over the functions that the commands call."""
