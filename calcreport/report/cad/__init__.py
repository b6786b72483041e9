"""The drawings: one description of the sheets, written as PDF and as DXF."""
