"""NPTEL lectures, cited where IRC:SP:102 gives no formula."""

from calcreport.engine.references import Standard

LECTURE_13 = Standard(
    "NPTEL lecture 13",
    "K. Rajagopal, Geosynthetics and Reinforced Soil Structures: Seismic Loads and Internal Stability Analysis",
    "undated transcript",
)
LECTURE_32 = Standard(
    "NPTEL lecture 32",
    "K. Deb, Advanced Foundation Engineering: Seismic Design of Retaining Wall",
    "undated transcript",
)

CREEP_REDUCTION = LECTURE_13.at("design strength")
ANCHOR = LECTURE_13.at("anchored elements").interpreted(
    "An anchor is taken as a passive block, so 20% of its resistance is counted, as IRC:SP:102 clause 5.2 allows."
)
MESH = LECTURE_13.at("welded wire meshes").interpreted(
    "A mesh's pull-out factor is the lesser of the lecture's bearing on the cross bars and the usual 20·t/S falling "
    "to 10·t/S at 6 m, with t the corroded cross bar and S its spacing. The latter is taken at second hand: confirm "
    "it by test. One spacing is taken off the anchored length, so that only whole bars count."
)
BRIDGE_SEAT = LECTURE_13.at("bridge abutments").interpreted(
    "A bridge seat on the wall is outside the scope of IRC:SP:102 (clause 2). The approach fill is spread over the "
    "whole top as a surcharge, and what this adds in front of the seat's back is taken off the seat's load. The seat's "
    "thrust and braking act at its top. Its dead load has inertia; its live load never resists."
)
WEDGE_LOADS = LECTURE_13.at("seismic forces")
HYDRODYNAMIC = LECTURE_32.at("hydrodynamic force").interpreted(
    "Westergaard's suction of the open water in front, and 0.7 of his pressure from the pore water, act together."
)
WHOLE_BLOCK = LECTURE_32.at("steps 3 to 5").interpreted(
    "The whole-block method is chosen in place of Annexure A3: all of the dynamic thrust acts, with half the inertia "
    "of the whole block. Factors of safety are 75% of the static ones, which is how the lecture's step 4 is read."
)
SEISMIC_PASSIVE = LECTURE_32.at("passive case").interpreted(
    "The lecture's passive coefficient is garbled, so the standard Mononobe-Okabe form is used, with no wall friction."
)
