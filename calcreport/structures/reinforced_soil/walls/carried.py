"""What a section takes from the working of its neighbours: their footings, and the other loads of a wall above."""

from collections.abc import Callable
from dataclasses import replace

from calcreport.codes.additions import OTHER_WALLS
from calcreport.codes.cases import Case, factored_loads
from calcreport.codes.irc_readings import CARRIED
from calcreport.engine.borrowing import Borrower
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, total
from calcreport.engine.sheet import Graph, Sheet
from calcreport.geotech.earth_pressure import rankine_active
from calcreport.structures.reinforced_soil.schema.loads import EVEN_LOADS
from calcreport.structures.reinforced_soil.section.component import Component
from calcreport.structures.reinforced_soil.section.cross_section import CrossSection
from calcreport.structures.reinforced_soil.section.loads.strips import Strip
from calcreport.structures.reinforced_soil.section.neighbours.above import Carried, UpperLoad, seismic_weight
from calcreport.structures.reinforced_soil.section.neighbours.back_to_back import BackToBack
from calcreport.structures.reinforced_soil.section.neighbours.foreign import Footing, place_foreign
from calcreport.structures.reinforced_soil.section.neighbours.joints import indexed
from calcreport.structures.reinforced_soil.section.neighbours.tiers import is_plain, lowered
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.external.block import Block
from calcreport.structures.reinforced_soil.walls.model import Wall

Enter = Callable[[Sheet, Site], Wall]


def with_carried(section: CrossSection, enter: Enter) -> CrossSection:
    placed, site = list[Component](), section.site
    for one in section.placed:
        if isinstance(one, UpperLoad) and not is_plain(one.joint.upper):
            other = _Other(one.joint.part, "alone", site.alone(one.joint.upper), enter)
            placed.append(replace(one, carried=_carried(one, other)))
            # Its plain strips are on the section already.
            first = len(one.joint.upper.loads.strips) + 1
            placed += [lowered(one, number, footing) for number, footing in enumerate(other.footings(Strip), first)]
        else:
            placed.append(one)
        if isinstance(one, BackToBack):
            placed += _mirrored(one, site, enter)
    return replace(section, placed=placed)


class _Other:
    """Another wall, worked alone on a sheet that is thrown away. What is needed of it is copied under `part`."""

    def __init__(self, part: Sheet, prefix: str, site: Site, enter: Enter) -> None:
        self.sheet, self.borrower = Sheet(Graph(), ""), Borrower(shares=False)
        self.wall = enter(self.sheet, site)
        self._working = part.part(f"{site.wall.name}, worked alone", prefix, detail="full")

    def copied(self, expression: Expression) -> Expression:
        return self.borrower.expression(self._working, expression)

    def footings(self, but: type | None = None) -> list[Footing]:
        def copied(value: Value | None) -> Expression | None:
            return None if value is None else self.copied(value)

        return [
            Footing(
                one.at.name, self.copied(one.at.b), self.copied(one.at.d), *map(copied, (one.dead, one.live, one.at.y))
            )
            for one in self.wall.section.placed
            if isinstance(one, Strip) and type(one) is not but
        ]


def _mirrored(pair: BackToBack, site: Site, enter: Enter) -> list[Component]:
    """The footings on the wall at the back, and on any tiers above that."""
    stack, placed = site.project.stack(pair.other), list[Component]()
    setback = 0.0
    for level, wall in enumerate(stack[[tier.name for tier in stack].index(pair.other.name) :], 1):
        setback += wall.setback.value if wall.setback and level > 1 else 0
        if not wall.loads.beyond(EVEN_LOADS):
            continue
        face: Expression = pair.W
        if setback:
            face -= pair.part.input(f"D_o{level}", f"{wall.name}: setback", round(setback, 6), OTHER_WALLS, unit="m")
        for footing in _Other(pair.part, f"alone.{level}", site.alone(wall), enter).footings():
            if kept := _within(pair.part, replace(footing, name=f"{footing.name} of {wall.name}"), face):
                placed.append(place_foreign(pair.part, f"o{len(placed) + 1}", kept, face - kept.d, None))
    return placed


def _within(part: Sheet, footing: Footing, x: Expression) -> Footing | None:
    """As much of it as lies within x of its own face."""
    if part.holds(footing.d + footing.b / 2 <= x):
        return footing
    b = x - (footing.d - footing.b / 2)
    if not part.holds(b > 0):
        return None
    dead, live = (None if load is None else load * b / footing.b for load in (footing.dead, footing.live))
    return replace(footing, b=b, d=x - b / 2, dead=dead, live=live)


def _carried(load: UpperLoad, other: _Other) -> Carried:
    joint, scratch, upper = load.joint, other.sheet, other.wall
    given, H, placed = upper.given, upper.H, upper.section.placed
    block = Block.whole(scratch.part("", "static"), upper, Case("static", "unfactored loads", {}))
    farthest = maximum(2 * joint.height, 2 * (load.given.L - joint.D), load.L_1)
    label = "Distance behind the upper face within which its loads count"
    x_u = joint.part.step("x_u", label, farthest, "m", CARRIED, symbol=indexed("x_u", joint.index))
    reach = other.borrower.lend(scratch, x_u)
    pressures = [
        scratch.step(f"q_{number}", "Pressure of one of its loads", pressure, "kPa", CARRIED, symbol=f"q_x{number}")
        for number, pressure in enumerate(
            (term for one in placed for term in one.pressures_below(block.body, reach)), 1
        )
    ]
    traffic = factored_loads((None, scratch.values.get("wall.q_l")))
    counted = rankine_active(given.retained.phi) * total([given.retained.gamma * H / 2, *traffic]) * H

    def beyond(id: str, label: str, whole: Expression, counted: list[Expression], unit: str) -> Value:
        more = maximum(whole - total(counted), 0) if counted else whole
        return joint.part.step(id, label, other.copied(more), unit, CARRIED, symbol=indexed(id, joint.index))

    nothing = 0 * given.retained.gamma * H
    sigma = beyond("sigma_x", "Pressure of its other loads", total(pressures or [nothing]), traffic, "kPa")
    P = beyond("P_x", "Thrust that they add", block.R_h, [counted], "kN/m")
    if (earthquake := upper.earthquake) is None:
        return Carried(sigma, P, None)
    shaken = Block(scratch.part("", "shaken"), upper, earthquake.case, H, given.layers[0], block.body.heads).R_h
    R_hE = scratch.step("R_hE", "Its horizontal load under earthquake", shaken, "kN/m", CARRIED)
    level = earthquake.A_m * seismic_weight(given) * H**2
    return Carried(sigma, P, beyond("P_xE", "Seismic force that they add", R_hE, [block.R_h, level], "kN/m"))
