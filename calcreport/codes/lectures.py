"""NPTEL lectures, cited where IRC:SP:102 gives no formula."""

from calcreport.engine.references import Standard

LECTURE_13 = Standard(
    "NPTEL lecture 13",
    "K. Rajagopal, Geosynthetics and Reinforced Soil Structures: Seismic Loads and Internal Stability Analysis",
    "undated transcript",
)
