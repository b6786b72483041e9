"""FHWA's allowable stress design, cited through the lecture in which it was read."""

from calcreport.codes.lectures import LECTURE_13

SAFETY = {"sliding": 1.5, "overturning": 2.0, "bearing": 2.5, "strength": 1.5, "pullout": 1.5}
# K_r/K_a at the top of the wall, and from 6 m down.
STIFFNESS = {"steel strip": (1.7, 1.2), "welded mesh": (2.5, 1.2)}
LEAST_ANCHORAGE = "1 m"

FACTORS = LECTURE_13.at("factors of safety").interpreted(
    "Loads are unfactored, traffic never resists, and embedment adds nothing to bearing capacity. The lecture gives "
    "1.5 for sliding and pull-out; the other factors are FHWA's customary ones, at second hand. The 1.5 on strength "
    "applies to connections too. Confirm them against the manual. The rules of IRC:SP:102 on detailing still apply."
)
COEFFICIENT = LECTURE_13.at("earth pressure coefficients").interpreted(
    "The ratio to the active coefficient falls to 1.2 at 6 m, and stays there."
)
ANCHORAGE = LECTURE_13.at("embedment length")
