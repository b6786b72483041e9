"""The slices of one surface through the graph: their weights, their water, and the forces in the layers cut."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from calcreport.codes.irc_readings import GLOBAL
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum, total
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.geotech.slope_stability.slices import Slices, load_on
from calcreport.geotech.slope_stability.slip_section import SlipLayer, SlipSection, SlipStratum
from calcreport.geotech.slope_stability.working import roles

_MEASURED = "measuring the section"
_DECIMALS = {"b": None, "m_alpha": 3, "m": 3, "s": 3, "t": 3}
_MOST_COLUMNS = 12


@dataclass(frozen=True)
class LevelForce:
    """On one slice, at the level y. `id` and `name` are for its arm."""

    size: Expression
    y: float
    id: str
    name: str


@dataclass(frozen=True)
class Slice:
    number: int
    part: Sheet
    #: For what is only measured.
    quiet: Sheet
    stratum: SlipStratum
    row: dict[str, Value]
    #: The way of sliding, and against it.
    pushes: list[LevelForce]
    holds: list[LevelForce]


class SliceWorking:
    """`place` holds the values that fix the surface."""

    def __init__(self, part: Sheet, section: SlipSection, slices: Slices, place: list[Value], clause: Clause) -> None:
        self.section, self.slices, self._place, self._clause = section, slices, place, clause
        self._traffic, self._centroids = slices.carries_traffic[0], slices.centroid()[0]
        self._shares = [load_on(slices.edges[:1], load)[0] for load in slices.model.loads]
        shown = int(np.argmax(slices.W[0] * slices.sin[0]))
        part.text(f"Slice {shown + 1} shows the formulas, and the table holds them all.")
        self.each = [
            self._slice(part.part("", f"slice.{at + 1}", detail="summary" if at == shown else "full"), at)
            for at in range(slices.b.shape[1])
        ]
        self._table = part.part("")

    def measure(self, part: Sheet, id: str, label: str, number: float, unit: str = "m") -> Value:
        return part.found(id, label, float(number), unit, GLOBAL, method=_MEASURED, inputs=self._place)

    def cut_layers(self, part: Sheet, surface: str) -> Iterable[tuple[int, Sheet, list[Value]]]:
        """From the highest: its number, its part, and its length behind, its cover if that counts, T_D and T."""
        slices, first = self.slices, True
        for at, layer in reversed(list(enumerate(self.section.layers))):
            if slices.anchored[0, at] <= 0:
                continue
            working, first = part.part("", f"layer.{at + 1}", detail="summary" if first else "full"), False
            quiet = working.part("", detail="full")
            L_e = self.measure(quiet, "L_e", f"Length of {layer.name} behind the {surface}", slices.anchored[0, at])
            cover = []
            if layer.bond_per_depth is not None:
                cover.append(self.measure(quiet, "z", "Its mean cover there", slices.cover[0, at]))
            force = _force(layer, L_e, *cover)
            T = working.step("T", f"Force in {layer.name}", force, "kN/m", self._clause, symbol=f"T_{at + 1}")
            hold = LevelForce(T, slices.model.layers[at].y, f"e_T{at + 1}", layer.name)
            self.each[slices.cut_slices()[0, at]].holds.append(hold)
            yield at + 1, working, [L_e, *cover, layer.strength, T]

    def tabulate(self, after: Iterable[str], sums: Mapping[str, Cell], order: str) -> None:
        """`after` names the columns that follow each slice's weight and water."""
        strata, rows = self.section.strata, [one.row for one in self.each]
        heights = [f"h_{index}" for index in range(1, len(strata) + 1)]
        names = [name for name in ("b", "alpha", *heights, "q", "W", "u", *after) if any(name in row for row in rows)]
        width = -(-len(names) // -(-len(names) // _MOST_COLUMNS))
        soils = "; ".join(f"{index}, {stratum.name}" for index, stratum in enumerate(strata, 1))
        for start in range(0, len(names), width):
            chosen = names[start : start + width]
            cells: list[list[Cell]] = [
                [f"{one.number}", f"{strata.index(one.stratum) + 1}", *(one.row.get(name, "–") for name in chosen)]
                for one in self.each
            ]
            if sums.keys() & chosen:
                cells.append(["Sum", "", *(sums.get(name, "") for name in chosen)])
            columns = [Column("", name, 3 if name in heights else _DECIMALS.get(name, 2)) for name in chosen]
            caption = "Slices, continued" if start else f"Slices, {order}. The soils are: {soils}"
            self._table.table(
                caption, [Column("Slice", width=0.7), Column("Soil", width=0.6), *columns], cells, role=roles.SLICES
            )

    def _slice(self, part: Sheet, at: int) -> Slice:
        section, slices, row, quiet = self.section, self.slices, dict[str, Value](), part.part("", detail="full")
        stratum, pushes = section.strata[sum(int(share[0, at]) for share in slices.below)], list[LevelForce]()

        def measure(name: str, label: str, number: float, unit: str = "m") -> Value:
            row[name] = self.measure(quiet, name, f"Slice {at + 1}: {label}", number, unit)
            return row[name]

        b = measure("b", "width", slices.b[0, at])
        measure("alpha", "slope of its base", np.degrees(np.arcsin(slices.sin[0, at])), "deg")
        stress = total(
            soil.gamma * measure(f"h_{index}", f"height of {soil.name}", height[0, at])
            for index, (soil, height) in enumerate(zip(section.strata, slices.heights, strict=True), 1)
            if height[0, at] > 1e-9 or soil is stratum
        )
        if on_top := self._loads_on(at, quiet, pushes):
            row["q"] = part.step("q", "Load and water on top of the slice", total(on_top), "kN/m", self._clause)
        weight = stress * b + row["q"] if on_top else stress * b
        row["W"] = part.step("W", f"Weight of slice {at + 1}", weight, "kN/m", self._clause)
        pore_pressure = None
        if slices.head is not None and section.gamma_w is not None:
            pore_pressure = section.gamma_w * self.measure(
                quiet, "h_w", "Head of water on its base", slices.head[0, at]
            )
        elif stratum.r_u is not None:
            pore_pressure = stratum.r_u * stress
        if pore_pressure is not None:
            row["u"] = part.step("u", "Pore pressure on its base", pore_pressure, "kPa", self._clause)
        if section.k_h is not None:
            pushes.append(LevelForce(section.k_h * stress * b, self._centroids[at], "e_g", "its centre of weight"))
        return Slice(at + 1, part, quiet, stratum, row, pushes, [])

    def _loads_on(self, at: int, part: Sheet, pushes: list[LevelForce]) -> list[Expression]:
        section, slices, terms = self.section, self.slices, []
        if slices.pond is not None and section.gamma_w is not None and slices.pond[0, at] > 0:
            area = slices.pond[0, at] * slices.b[0, at]
            terms.append(section.gamma_w * self.measure(part, "A_w", "Area of water on it", area, "m2"))
        for index, load in enumerate(section.loads, 1):
            if (share := self._shares[index - 1][at]) <= 0:
                continue
            weighs = not load.live or self._traffic[at]
            if load.pressure is not None and weighs:
                label, width = f"{load.name}: width on the slice", share * (load.end - load.start)
                terms.append(load.pressure * self.measure(part, f"b_q{index}", label, width))
            if load.vertical is not None or load.horizontal is not None:
                part_of = self.measure(part, f"k_q{index}", f"{load.name}: share on the slice", share, "")
                if load.vertical is not None and weighs:
                    terms.append(load.vertical * part_of)
                if load.horizontal is not None:
                    level = slices.model.loads[index - 1].y
                    pushes.append(LevelForce(load.horizontal * part_of, level, f"e_q{index}", load.name))
        return terms


def _force(layer: SlipLayer, L_e: Value, cover: Value | None = None) -> Expression:
    bond = layer.bond if layer.bond_per_depth is None or cover is None else layer.bond_per_depth * cover
    if bond is None:
        return layer.strength
    pullout = bond * (L_e if layer.slack is None else maximum(L_e - layer.slack, 0))
    return minimum(layer.strength, pullout if layer.anchor is None else pullout + layer.anchor)
