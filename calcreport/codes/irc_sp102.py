"""IRC:SP:102-2014: its factors, and our readings where it leaves a choice or contradicts itself."""

from calcreport.engine.references import Standard

IRC = Standard(
    "IRC:SP:102-2014",
    "Guidelines for Design and Construction of Reinforced Soil Walls, Indian Roads Congress",
    "first edition, August 2014",
)
A2, A3, A5 = IRC.annexure("A2"), IRC.annexure("A3"), IRC.annexure("A5")
TABLE_3 = IRC.at("Table 3")
TIE_BACK = IRC.at("Clause 5.2 a, Eqn 1")

# Dead load, lateral pressure, traffic on the block, traffic behind it.
LOAD_FACTORS = {"A": (1.5, 1.5, 1.5, 1.5), "B": (1.0, 1.5, 0.0, 1.5), "C": (1.0, 1.0, 0.0, 0.0)}
BEARING = 1.4

RAMIFICATIONS = TABLE_3.interpreted(
    "Clause 5.3 a gives 1.05 for the ramifications of failure. Table 3, Annexure A2 and Annexure A5 give 1.1, "
    "which is used."
)
HEIGHT = A5.interpreted(
    "The mechanical height runs from the levelling pad to the top of the road crust, and the crust weighs as fill, as "
    "in Annexure A5. Clause 5.1 a measures to the middle of the crust."
)
BASE_FRICTION = A5.interpreted(
    "The block slides in the weaker of the reinforced fill and the foundation soil. Annexure A5 tries the "
    "foundation soil alone."
)
BEARING_FACTORS = A5.interpreted(
    "Annexure A5 states the bearing capacity factors without formulas. The usual closed forms, with Vesić's for self "
    "weight, reproduce them. As there, no factor for shape, depth or load inclination is applied."
)
ECCENTRICITY_IN_B = IRC.clause("5.1 a").interpreted(
    "Annexure A5 applies the limit of L/6 in combination A alone, and its own wall exceeds it in B. So the limit "
    "binds in A and is an advisory in B, although clause 5.3 calls B critical for eccentricity."
)
TRIBUTARY_HEIGHT = A5.interpreted(
    "A layer carries the wall between the midpoints to its primary neighbours: the lowest down to the pad, the "
    "highest up to the mechanical height. Annexure A5 works the lowest layer; the others follow its pattern."
)
VERTICAL_STRESS = A5.interpreted(
    "Strip loads are left out of the vertical stress on a layer, because their own term carries them. A resultant "
    "behind the centre is taken at the centre."
)
STRIP_FACTOR = TIE_BACK.interpreted(
    "Strip loads take the dead-load factor of the combination, as in Annexure A5, and not the 1.2 of Eqn 1."
)
STRIP_SHEAR = TIE_BACK.interpreted(
    "Eqn 1 samples the triangle of pressure from a strip's horizontal load at each layer, and can miss all of it. "
    "Here each layer takes the area of the triangle over its band, and the lowest takes the rest, so that the shares "
    "sum to the load. They reach the primary connections whole. They have the dead-load factor, and none under "
    "earthquake. The load also pushes at the top of the block, with the factor on lateral pressure."
)
ANCHORAGE = A5.interpreted(
    "The batter term is added to the anchored length, as the formula of Annexure A5 has it; its arithmetic "
    "subtracts it. A layer that ends inside the active zone has no anchored length."
)
CONNECTION_SHARE = A5.interpreted(
    "A connection carries the facing between the midpoints to the neighbouring layers, secondary ones included. The "
    "highest also carries the road crust, unless a kerb or a slab retains it."
)
SECONDARY_SHARE = A5.interpreted(
    "Annexure A5 does not check the secondary layer that relieves a connection. Here its connection carries its own "
    "height of facing, at the greater pressure of the primary layers on either side."
)
SECONDARY_RUPTURE = A5.interpreted(
    "Annexure A5 asks no design strength of a secondary layer. Its connection force is held against that strength "
    "here as an advisory only. The primary layers are checked for the whole load without it."
)
COVERAGE = IRC.at("Eqn A3.21").interpreted(
    "Strengths are given for a metre of product, so the coverage ratio multiplies them to give the strength for a "
    "metre of wall. Eqn A3.12 prints it as a divisor, which would raise the strength."
)
SEISMIC_CASE = A5.interpreted(
    "Clause 5.3 adds earthquake to each factored combination. Annexures A3 and A5 use one unfactored case against 75% "
    "of the static factors of safety, and that is followed. Traffic pushes behind the block and counts in bearing and "
    "eccentricity, but never resists."
)
SEISMIC_THRUST = A5.interpreted(
    "The dynamic thrust uses the unit weight of the retained fill, from which it comes. Annexure A5 uses the "
    "foundation's."
)
SEISMIC_LAYER_SLIDING = A5.interpreted(
    "Sliding on a layer under earthquake uses the friction between fill and reinforcement, as the static check "
    "does. Annexure A5 uses the foundation's friction angle."
)
ACTIVE_WEDGE = IRC.at("Clause A3.1.4").interpreted(
    "The active wedge is taken over the full height, where Annexure A5 stops it at the lowest layer. Its angle is 45° "
    "− φ/2, which Eqn A3.15 misprints. Surcharges add no inertia."
)
SEISMIC_PULLOUT = IRC.at("Eqn A3.24").interpreted(
    "The overburden that resists pull-out includes the dead surcharge, as Eqn A3.13 says. Annexure A5 leaves it out."
)
