"""Tables as people keep them, read in stages: cells, the tables on each sheet, their headings, and their rows."""
