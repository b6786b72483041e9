"""The partial factors of BS 8006-1:2010, cited through the paper in which they were read."""

from calcreport.engine.references import Standard

KUMAR_NAGAR = Standard(
    "Kumar and Nagar", "V. Kumar and B. Nagar, Analysis and Design of Reinforced Earth wall, IJSER 12(4)", "April 2021"
)
BEARING = 1.35

FACTORS = KUMAR_NAGAR.at("Tables 1 and 2").interpreted(
    "The partial factors of BS 8006-1:2010 are taken at second hand, and applied to the formulas of IRC:SP:102, which "
    "follow that standard. Confirm them against it. The guideline's rules of detailing still apply."
)
FRONT_RESISTANCE = KUMAR_NAGAR.at("Section 4").interpreted(
    "The foundation soil in front of the toe resists sliding, which IRC:SP:102 clause 5.1 a does not allow. It must "
    "never be dug or scoured away. Its cohesion, any surcharge on it, and its moment are ignored."
)
CURVED_PASSIVE = KUMAR_NAGAR.at("Section 4").interpreted(
    "The paper reads passive pressure on a curved surface from Caquot and Kerisel's tables. A closed form for a "
    "log-spiral stress fan stands in for them. Confirm it, and that the wall can move enough to raise it."
)
