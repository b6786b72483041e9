"""A schedule of sections, as an engineer keeps one, turned into the walls of a project."""
