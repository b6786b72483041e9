"""What each section holds, measured step by step so that a workbook can follow it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Expression, Operand, Value
from calcreport.engine.functions import constant, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Standard
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.construction import ON_A_PAD, PAD_THICKNESS
from calcreport.structures.reinforced_soil.road.places import BuiltLayer, Opposite, Place
from calcreport.structures.reinforced_soil.schema import facings
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.loads import Strip
from calcreport.structures.reinforced_soil.schema.products import AnyProduct, SteelStrip, WeldedMesh, width_of

MEASURED = Standard("Measurement", "Quantities measured from the sections of this report", "this revision").at("")

# A spreadsheet's formula holds only so many terms.
_MOST_TERMS = 100


class Sizes(NamedTuple):
    """Those of the project's details that are given."""

    pad_width: Value | None
    unit_length: Value | None
    panel_height: Value | None


class Row(NamedTuple):
    """A layer of the schedule."""

    laid: BuiltLayer
    E: Value
    RL: Value | None
    L: Value
    run: Value
    area: Value
    coverage: float
    #: Of straps or strips, along the wall.
    spacing: float | None


@dataclass
class Takeoff:
    """`items` holds what the section adds to each item of the bill; None where a size that it needs is not given."""

    place: Place
    s: Value
    H_m: Value
    longest: Value
    rows: list[Row]
    items: dict[str, list[Value] | None] = field(default_factory=dict)
    #: The mean depth of its pad. A tier has none.
    depth: Value | None = None


def is_barrier(strip: Strip) -> bool:
    return strip.impact is not None or "barrier" in strip.name.casefold()


def summed(part: Sheet, id: str, label: str, terms: Sequence[Expression], unit: str, symbol: str = "") -> Value:
    if len(terms) > _MOST_TERMS:
        terms = [
            part.step(
                f"{id}_part_{at}",
                f"{label}, a part",
                total(terms[at : at + _MOST_TERMS]),
                unit,
                MEASURED,
                symbol=f"S_{at}",
            )
            for at in range(0, len(terms), _MOST_TERMS)
        ]
    return part.step(id, label, total(terms), unit, MEASURED, symbol=symbol)


def coverage_of(product: AnyProduct, spacing: float | None) -> float:
    if (width := width_of(product)) and spacing:
        return width.value / spacing
    if isinstance(product, WeldedMesh):
        return product.covered_share
    return 1 if isinstance(product, SteelStrip) or not product.coverage_ratio else product.coverage_ratio.value


class Measurer:
    """Measures one section. Its symbols end in its number, since the sums join those of all."""

    def __init__(self, part: Sheet, number: int, place: Place, project: schema.Project) -> None:
        self._part, self._number, self._place, self._products = part, number, place, project.products
        # Its means are then printed as they are used, in a table.
        self._decimals = 3 if place.is_typical else 6
        self._lengths: dict[float, Value] = {}

    def measure(self, sizes: Sizes, rise: float = 0) -> Takeoff:
        """`rise` is how far the pad steps up from this section's, at its two ends together."""
        place, wall = self._place, self._place.wall
        label = "length of its face" if place.cover.closing else "length along the road"
        s = self._given("s", label, round(place.span[1] - place.span[0], 6), numbered=True)
        H = H_f = self._given("H_f", "height", wall.height)
        if wall.stations:
            H = self._given("H_m", "mean height", round(place.mean("height"), self._decimals), numbered=True)
        elif place.fall:
            fall = self._given("Delta_H", "fall of its top along it", round(place.fall, 6))
            H = self._step("H_m", "Mean height", H_f - fall / 2, "m")
        # The ids of the lengths keep this order: primary layers first.
        for layer in sorted(place.layers, key=lambda one: one.is_secondary):
            self._length(layer.length)
        closing = place.cover.closing
        run = self._given("W", "width between the side facings", closing.width, numbered=True) if closing else s
        takeoff = Takeoff(place, s, H, self._length(place.reach), self._layers(run))
        self._reinforcement(takeoff)
        self._facing(takeoff, sizes)
        if not closing:
            self._earthworks(takeoff)
        if rise and (level := takeoff.items.get("pad_concrete")) and sizes.pad_width is not None:
            h_s, t_p = self._given("h_s", "height of the steps up from its pad", rise), self._thickness
            level.append(self._step("V_s", "Concrete in those steps", h_s * sizes.pad_width * t_p, "m3"))
        return takeoff

    @cached_property
    def _thickness(self) -> Value:
        return self._part.factor("t_p", "Thickness of the pad", f"{PAD_THICKNESS} m", irc.IRC.clause("6"))

    def _given(self, id: str, label: str, size: float | Quantity, numbered: bool = False) -> Value:
        symbol = f"{id}_{self._number}" if numbered else ""
        return self._part.input(id, f"{self._place.name}: {label}", size, MEASURED, unit="m", symbol=symbol)

    def _length(self, length: float) -> Value:
        if length not in self._lengths:
            self._lengths[length] = self._given(f"L_{len(self._lengths) + 1}", "a length of layer", length)
        return self._lengths[length]

    def _step(self, id: str, label: str, formula: Operand, unit: str) -> Value:
        return self._part.step(id, label, formula, unit, MEASURED, symbol=f"{id}_{self._number}")

    def _layers(self, s: Value) -> list[Row]:
        place, rows, pieces = self._place, list[Row](), Counter[str]()
        pad = None if place.pad is None else self._given("RL_0", "level of the pad", round(place.pad, 6))
        for one in place.layers:
            pieces[one.mark] += 1
            key, name = one.mark + (f"_{pieces[one.mark]}" if pieces[one.mark] > 1 else ""), f"layer {one.mark}"
            part = self._part.part("", f"layer.{key}", detail="full" if rows else "summary")
            E = part.input("E", f"{place.name}: level of {name}", one.typed.elevation, MEASURED, unit="m", listed=False)
            RL = None if pad is None else part.step("RL", f"Reduced level of {name}", pad + E, "m", MEASURED)
            L, run, share = self._lengths[one.length], s, round(one.shares[1] - one.shares[0], 9)
            if share < 1:
                run = part.step("run", f"Run of {name}", share * s, "m", MEASURED, symbol=f"s_{self._number}_{key}")
            product = self._products[one.typed.product]
            spaced = (one.typed.horizontal_spacing or product.horizontal_spacing) if width_of(product) else None
            coverage = coverage_of(product, spaced.value if spaced else None)
            area = part.step("A", f"Area of {name}", covered(coverage, run * L), "m2", MEASURED, symbol=f"a_{key}")
            rows.append(Row(one, E, RL, L, run, area, coverage, spaced.value if spaced else None))
        return rows

    def _reinforcement(self, takeoff: Takeoff) -> None:
        groups: dict[tuple[str, float], list[Row]] = {}
        for row in sorted(takeoff.rows, key=lambda row: row.laid.is_secondary):
            groups.setdefault((row.laid.typed.product, row.coverage), []).append(row)
        for index, ((name, coverage), rows) in enumerate(groups.items(), 1):
            area = self._step(f"A_{index}", f"Area of {name}", total(row.area for row in rows), "m2")
            takeoff.items[f"product {name}"] = [*(takeoff.items.get(f"product {name}") or ()), area]
            tails: dict[float, list[Value]] = {}
            for row in (row for row in rows if row.laid.tail):
                tails.setdefault(row.laid.tail, []).append(row.run)
            if tails:
                formula = covered(
                    coverage, total(constant(tail, "m") * total(counted(runs)) for tail, runs in tails.items())
                )
                area = self._step(f"A_t{index}", f"Area of {name} in the facing", formula, "m2")
                takeoff.items[f"tails {name}"] = [*(takeoff.items.get(f"tails {name}") or ()), area]

    def _facing(self, takeoff: Takeoff, sizes: Sizes) -> None:
        place, s, items, facing = self._place, takeoff.s, takeoff.items, self._place.wall.facing
        A_f = self._step("A_f", "Area of facing", s * takeoff.H_m, "m2")
        items["facing"] = [A_f]
        if place.has_units:
            h_u = (
                self._given("h_u", "height of a unit", facing.block_height)
                if isinstance(facing, facings.Stacked)
                else sizes.panel_height
            )
            l_u, b_p = sizes.unit_length, sizes.pad_width
            items["units"] = (
                None if h_u is None or l_u is None else [self._step("n", "Facing units", A_f / (h_u * l_u), "")]
            )
        if facing.type in ON_A_PAD:
            t_p = self._thickness
            items["pad_concrete"] = (
                None if b_p is None else [self._step("V_p", "Concrete in the pad", s * b_p * t_p, "m3")]
            )
            items["coping"] = [s]
        if place.bay:
            label = "width of the drainage bay" + (
                "" if place.wall.soil.drainage.width else ", the least of clause 3.3"
            )
            items["drainage_fill"] = [
                self._step("V_d", "Drainage fill", A_f * self._given("b_d", label, place.bay), "m3")
            ]
            items["separator"], items["pipe"] = [A_f], [s]
        if any(map(is_barrier, place.wall.loads.strips)):
            items["barrier"] = [s]

    def _earthworks(self, takeoff: Takeoff) -> None:
        place, s, items = self._place, takeoff.s, takeoff.items
        items["fill"] = [
            self._step("V", "Reinforced fill, to the longest layer", s * takeoff.H_m * takeoff.longest, "m3")
        ]
        if place.tier > 1:
            return
        D = self._given(
            "D", "mean depth of the pad below the ground", round(max(place.mean("ground"), 0), self._decimals)
        )
        takeoff.depth, thick = D, facings.facing_width(place.wall.facing)
        width = takeoff.longest + self._given("t_f", "thickness of the facing", thick) if thick else takeoff.longest
        items["excavation"] = [
            self._step("V_e", "Excavation", total([s * D * width, *(items.get("pad_concrete") or ())]), "m3")
        ]
        if zone := place.wall.soil.improved:
            area = self._given("d_z", "depth of the zone", zone.depth) * self._given(
                "b_z", "width of the zone", zone.width
            )
            items["improved_ground"] = [self._step("V_z", "Ground replaced or improved", s * area, "m3")]


def measure_shared(part: Sheet, number: int, pair: Opposite, lengths: Sequence[Value]) -> dict[str, Value]:
    """The fill and the excavation that both of two walls have measured. `lengths` are their longest layers."""
    name = f"{pair.first.name} and {pair.second.name}"

    def given(id: str, label: str, size: float) -> Value:
        return part.input(id, f"{name}: {label}", round(size, 6), MEASURED, unit="m")

    s = given("s_o", "length over which they face", pair.span[1] - pair.span[0])
    L_a, L_b = (part.step(f"L_{end}", "Longest layer", L, "m", MEASURED) for end, L in zip("ab", lengths, strict=True))
    o = part.step(
        "o", "Overlap of their layers", L_a + L_b - given("W", "width between them", pair.narrowest), "m", MEASURED
    )
    h = given("h_o", "mean height from the higher pad to the lower top", pair.shared("height"))
    shared = {"fill": part.step("V", "Fill that they share", s * o * h, "m3", MEASURED, symbol=f"V_o{number}")}
    if pair.first.tier == pair.second.tier == 1:
        D = given("D_o", "mean depth from the lower ground to the higher pad", pair.shared("ground"))
        shared["excavation"] = part.step(
            "V_e", "Excavation that they share", s * o * D, "m3", MEASURED, symbol=f"V_oe{number}"
        )
    return shared


def pad_rises(places: Sequence[Place]) -> Counter[str]:
    """By name, in millimetres: how far the pad steps up from each section to those that it meets."""
    rises = Counter[str]()
    for before, after in pairwise(sorted(places, key=lambda place: (place.face, place.span))):
        meet = before.face == after.face and abs(after.span[0] - before.span[1]) < 0.011
        if meet and before.pad is not None and after.pad is not None:
            rises[(before if before.pad < after.pad else after).name] += round(1000 * abs(after.pad - before.pad))
    return rises


def covered(coverage: float, area: Expression) -> Expression:
    return area if coverage == 1 else coverage * area


def counted(values: Sequence[Value]) -> list[Expression]:
    """As terms of a sum, with each that repeats written once."""
    alike: dict[str, list[Value]] = {}
    for value in values:
        alike.setdefault(value.id, []).append(value)
    return [len(same) * same[0] if same[1:] else same[0] for same in alike.values()]
