"""The tables of a project file for walls, slopes and ground models."""
