"""What the calculation assumes, and what the guideline asks for that it does not check."""

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.irc_sp102 import IRC
from calcreport.engine.sheet import Sheet
from calcreport.walls.model import Wall


def state_assumptions(sheet: Sheet, wall: Wall) -> None:
    sheet.assume("The reinforcement is extensible, so the tie-back wedge method applies.", IRC.clause("5"))
    sheet.assume("The ground is level behind and in front of the wall. Results are for a metre of its length.")
    sheet.assume("The fills drain freely, and the water table lies below the zone of influence.", irc.A5)
    sheet.assume("The foundation fails in general shear.", irc.A5)
    sheet.assume("Passive pressure in front of the wall is ignored.", IRC.clause("5.1 a"))
    sheet.assume("Cohesion in the fills is ignored.", IRC.clause("5.2 a"))
    sheet.assume("The weight of the facing is ignored, except in the strength of the connections.", irc.A5)
    if wall.given.omega is not None:
        sheet.assume("A batter under 10° is ignored in earth pressure and in lever arms.", irc.A5)
    if wall.given.strips:
        sheet.assume("Strip loads are permanent. They add nothing to the resistance to pull-out.", irc.A5)


def list_omissions(part: Sheet, wall: Wall) -> None:
    apart = "Show this by a separate calculation."
    omissions = [
        ("global.stability", "Global stability (slip circles)", apart, IRC.clause("5.1 c")),
        ("internal.wedge", "Wedge stability at each level", apart, irc.A2),
        ("service.settlement", "Total and differential settlement", "No strata are given.", IRC.clause("5.4")),
        ("rules.length", "Least length of reinforcement", "Check it against 0.7 H and 3 m.", IRC.clause("5.2")),
        ("rules.embedment", "Least embedment", "Check it against H/20 and 600 mm.", IRC.clause("5.1 a")),
        ("rules.spacing", "Spacing and layout of layers", "Check them on the drawing.", IRC.clause("5.5")),
        ("rules.berm", "Berms, and block facing in zones IV and V", "See also clause 5.1.", IRC.clause("3.4")),
        (
            "rules.fill",
            "Fill, drainage and the caps on friction angle",
            "No test results are given.",
            IRC.at("Clauses 3.1 to 3.3"),
        ),
        ("facing.stability", "Strength and local stability of the facing", apart, IRC.clause("3.4")),
        ("barrier.impact", "Impact on a crash barrier, and its friction slab", apart, IRC.clause("3.6")),
    ]
    if wall.given.secondary_layers:
        omissions.append(("secondary.anchorage", "Anchorage of secondary layers", apart, IRC.clause("5.5")))
    if wall.earthquake is None:
        omissions.append(("seismic.stability", "Earthquake", "No seismic zone or acceleration is given.", irc.A3))
    if wall.given.q_l is None:
        omissions.append(
            ("loads.traffic", "Traffic", "No traffic surcharge is given, and none is applied.", IRC.clause("5.3"))
        )
    for omission in omissions:
        part.not_checked(*omission)
