"""The design acceleration of IS 1893:2002, cited through the lecture in which it was read."""

from calcreport.codes.lectures import LECTURE_13

ZONE_FACTORS = {"II": 0.10, "III": 0.16, "IV": 0.24, "V": 0.36}
PLATEAU = 2.5
# soil: (the period in seconds at which the plateau ends, the numerator of the falling branch)
SPECTRA = {"hard": (0.40, 1.00), "medium": (0.55, 1.36), "soft": (0.67, 1.67)}

ACCELERATION = LECTURE_13.at("after IS 1893:2002").interpreted(
    "The zone factors and the spectrum are those of IS 1893:2002, taken at second hand. The plateau of 2.5 "
    "is kept for the shortest periods, and is used when no period is given. Confirm them against the edition "
    "that the contract names."
)
ZONE_ALONE = LECTURE_13.at("after IS 1893:2002").interpreted(
    "Only a seismic zone is given, so the ground acceleration is taken as half the zone factor of "
    "IS 1893:2002, with no importance factor, response reduction or spectrum. Confirm it against the edition "
    "that the contract names."
)
