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
    "whole top as a surcharge, and what this adds in front of the seat's back is taken off the block's weight. The "
    "layers are relieved only of what it adds under the seat, and grip with none that lies in front. The seat's "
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

LECTURE_23 = Standard(
    "NPTEL lecture 23",
    "K. Rajagopal, Geosynthetics and Reinforced Soil Structures: Two-Part Wedge Analysis of Reinforced Soil "
    "Embankments",
    "undated transcript",
)
PLANAR_WEDGE = LECTURE_23.at("planar wedge")
TWO_PART_WEDGE = LECTURE_23.at("two-part wedge").interpreted(
    "The pore force on a base is the ratio times the wedge's weight over cos θ, which gives the lecture's chart; its "
    "slide leaves the cosine out. The sliding factor applies only where the lower wedge slides along a layer. The "
    "upper wedge may push the lower, but not pull it. Earthquake is a horizontal force on the soil's weight."
)
SLOPE_LENGTH = LECTURE_23.at("design charts").interpreted(
    "The lengths are computed, not read from the chart. The chart is matched by the width at the crest of the longest "
    "mechanism that needs any force, with the soil's full friction on its base. None of these lengths has a margin on "
    "the soil's strength, so the checks ask for more."
)
SPACING = LECTURE_23.at("permissible spacings")
SLOPE_SLIDING = LECTURE_23.at("base sliding").interpreted(
    "The weight on the base is the lecture's, from the mean of the pressures at top and bottom, unless the soil that "
    "stands on it weighs less. Pore pressure lessens it. The thrust is that of the weaker fill, and the base slides in "
    "the weaker of the fill and the foundation soil. The lecture's 1.5 is taken as the least factor of safety."
)
SLOPE_PULLOUT = LECTURE_13.at("pull-out").interpreted(
    "A layer of a slope is anchored behind the critical two-part wedge, under the mean of the cover at the two ends "
    "of that length. Surcharge is not counted."
)
LAYOUT_WEDGE = LECTURE_23.at("limit equilibrium").interpreted(
    "The factor of safety divides the soil's strength alone; each layer gives the lesser of its design strength and "
    "its pull-out. The wedges start from the toe. The lecture's designs have no margin here, so 1 is asked, and the "
    "slip circles carry the margin."
)
