"""The bill of quantities: each item by side, with its allowance, rate and amount."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import total
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import DESIGNER
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.record.package import NOT_GIVEN
from calcreport.report.content.symbols import unit_text
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.road.closing_tables import measure_closing_walls
from calcreport.structures.reinforced_soil.road.places import Place, opposites
from calcreport.structures.reinforced_soil.road.sharing import SHARED, measure_areas, shared_areas
from calcreport.structures.reinforced_soil.road.takeoff import (
    MEASURED,
    Measurer,
    Sizes,
    measure_shared,
    pad_rises,
    summed,
)
from calcreport.structures.reinforced_soil.schema import project as schema

BILL = "Bill of quantities"
_RULES = (
    "Heights follow the profile, from the pad up. The fill runs to the longest layer, and the excavation from the "
    "ground in front down to the pad, under the facing and the block, with upright sides; and for the pad itself. "
    "What two walls share is counted once, half to each, with their faces taken as upright. A layer's length is "
    "behind the facing; the depth of a block, or a wrap and its return, is a separate item. Nothing is measured for "
    "the retained fill, the road, working space, corners or ends. Amounts come from unrounded quantities."
)
_OF_A_RAMP = (
    "Heights and depths follow the levels through every station, and the width between the faces follows the "
    "chainage. The longest layer is taken before any is lengthened on a step. Replaced ground lies below the pad, and "
    "digging it out is not in the item for excavation. Where the zones of the two sides overlap, that ground too is "
    "counted once. Each step in the pad adds an upright length of pad, as high as the step."
)
_TABULATED = (
    "Each stretch has its length s, its mean height and its longest layer L. The facing is the length times the "
    "height; the fill is that area times L, and the bay is that area times its width. The excavation is the length "
    "times the mean depth D times the width of L and the facing, and the level pad. The workbook has every formula."
)
# key: (name, unit). One that is also a key of [rates] is priced by it.
_ITEMS = {
    "facing": ("Facing", "m2"),
    "units": ("Facing units, in that area", ""),
    "corner_units": ("Corner units, in that area", ""),
    "pad_concrete": ("Concrete in the pad", "m3"),
    "excavation": ("Excavation", "m3"),
    "improved_ground": ("Ground replaced or improved", "m3"),
    "reinforced_fill": ("Reinforced fill", "m3"),
    "drainage_fill": ("Drainage fill", "m3"),
    "separator": ("Separator", "m2"),
    "pipe": ("Drain pipe", "m"),
    "coping": ("Coping", "m"),
    "barrier": ("Crash barrier and its slab", "m"),
}
_NEEDS = {
    "units": "the facing units, which need details.unit_length, and for panels details.panel_height",
    "corner_units": "the corner units, which for panels need details.panel_height",
    "pad_concrete": "the pad's concrete and its trench, which need details.pad_width",
    "barrier": "the barrier, since no strip load is one",
}


@dataclass(frozen=True)
class Item:
    """`key` leads its ids. `net` is None where it cannot be measured."""

    key: str
    name: str
    unit: str
    sides: dict[str, Value]
    net: Value | None
    rate: Quantity | None
    is_lapped: bool = False
    #: The id of its amount, where that is not under its key.
    cost_id: str = ""


class Bill:
    """Measures every section on being made; `write` then gives the bill."""

    def __init__(self, chapter: Sheet, places: Sequence[Place], project: schema.Project) -> None:
        self._project, self._sides = project, list(dict.fromkeys(place.side for place in places))
        self._has_stations = bool(project.ramp.widths) or any(place.wall.stations for place in places)
        self._is_typical = any(place.is_typical for place in places)
        is_closed = any(place.cover.closing for place in places)
        chapter.text(_RULES.replace("working space, corners or ends", "or working space") if is_closed else _RULES)
        if self._has_stations:
            chapter.text(_OF_A_RAMP)
        self._table, self._working = chapter.part(""), chapter.part("How they are measured")
        details = project.details
        self._sizes = Sizes(
            self._typed("b_p", "Width of the levelling pad", details.pad_width, "m"),
            self._typed("l_u", "Length of a facing unit", details.unit_length, "m"),
            self._typed("h_p", "Height of a panel", details.panel_height, "m"),
        )
        self._allowance = self._typed("p", "Allowance for laps and waste, per cent", details.allowance, "")
        example = next((place for place in places if place.fall), places[0])
        self._working.text(
            _TABULATED if self._is_typical else f"{example.name} shows the formulas, and the tables have every section."
        )
        rises = pad_rises(places if self._has_stations else [])
        self.takeoffs = [
            Measurer(
                self._working.part(
                    "", f"{number}", detail="summary" if place is example and not self._is_typical else "full"
                ),
                number,
                place,
                project,
            ).measure(self._sizes, rises[place.name] / 1000)
            for number, place in enumerate(places, 1)
        ]
        measure_closing_walls(self._working, self.takeoffs, project)
        self._tabulate_sections()
        self._shared = self._measure_ramp(places) if self._has_stations else self._measure_shared(places)
        self._sums = self._working.part("", detail="full")

    def write(self) -> None:
        items = self._items()
        by_side = self._sides if self._sides[1:] else []
        rows: list[list[Cell]] = []
        amounts: list[Value] = []
        for item in items:
            priced = self._priced(item)
            amounts += [amount for amount in priced[-1:] if isinstance(amount, Value)]
            sides: list[Cell] = [item.sides.get(side, "–") for side in by_side]
            rows.append([item.name, *sides, NOT_GIVEN if item.net is None else item.net, *priced])
        is_whole = not any(row[-1] is NOT_GIVEN for row in rows)
        grand: Cell = self._sums.step("cost", "Total amount", total(amounts), "", MEASURED) if amounts else NOT_GIVEN
        rows.append(["Total" if is_whole else "Total of what has a rate", *[""] * (len(rows[0]) - 2), grand])
        columns = [
            Column("Item", width=2.6),
            *(Column(side.capitalize() or "No side", decimals=1, shows_unit=False) for side in by_side),
            Column("Net", decimals=1, shows_unit=False),
            Column("Allowance (%)", width=1.15),
            Column("Quantity", decimals=1, shows_unit=False),
            Column("Unit", width=0.55),
            Column("Rate", decimals=2, shows_unit=False),
            Column("Amount", decimals=0, width=1.3),
        ]
        self._table.table(BILL, columns, rows, role=roles.BILL)
        self._explain(items)

    def _typed(
        self,
        id: str,
        label: str,
        quantity: Quantity | float | None,
        unit: str,
        part: Sheet | None = None,
        symbol: str = "",
    ) -> Value | None:
        if quantity is None:
            return None
        value = (part or self._working).input(id, label, quantity, unit=unit, symbol=symbol)
        self._working.set_source(value, DESIGNER)
        return value

    def _tabulate_sections(self) -> None:
        keys = {"facing": ("Facing", "A_f"), "fill": ("Fill", "V"), "drainage_fill": ("Bay", "V_d")}
        keys["excavation"] = "Excavation" if self._has_stations else "Digging", "V_e"
        if self._has_stations and any("improved_ground" in one.items for one in self.takeoffs):
            keys["improved_ground"] = "Replaced", "V_z"
        rows: list[list[Cell]] = [
            [
                one.place.name,
                one.s,
                one.H_m,
                one.longest,
                *["–" if one.depth is None else one.depth] * self._is_typical,
                *(found[0] if (found := one.items.get(key)) else "–" for key in keys),
            ]
            for one in self.takeoffs
        ]
        columns = [
            Column("Stretch" if self._is_typical else "Section", width=2.6),
            Column("Length", "s", 1),
            Column("Height", "H_m", 3),
            Column("Longest", "L", 2),
            *[Column("Depth", "D", 3)] * self._is_typical,
        ]
        columns += [Column(title, symbol, 1, 1.25 if title == "Excavation" else 1) for title, symbol in keys.values()]
        caption = f"Facing and fill in each {'stretch' if self._is_typical else 'section'}"
        self._working.table(caption, columns, rows, role=roles.VOLUMES)

    def _measure_ramp(self, places: Sequence[Place]) -> dict[tuple[str, str], list[Value]]:
        """By item and side: the volumes of which that side gives up half."""
        shared: dict[tuple[str, str], list[Value]] = {}
        rows: list[list[Cell]] = []
        found = [(pair, areas) for pair in opposites(places, self._project) if (areas := shared_areas(pair))]
        keys = [key for key in SHARED if any(key in areas for _, areas in found)]
        for number, (pair, areas) in enumerate(found, 1):
            part = self._working.part("", f"shared.{number}", detail="full")
            s, volumes = measure_areas(part, number, pair, areas)
            for key, volume in volumes.items():
                for place in (pair.first, pair.second):
                    shared.setdefault((key, place.side), []).append(volume)
            rows.append([f"{pair.first.name} and {pair.second.name}", s])
            for key in keys:
                area = part.values.get(f"quantities.shared.{number}.A_o{SHARED[key][1]}", "–")
                rows[-1] += [area, volumes.get(key, "–")]
        if rows:
            self._working.text(
                "Where both sides have measured the same ground, each gives up half of it. Its volume is the length "
                "over which they face each other, times the mean area of the cross-section that lies within both."
            )
            columns = [Column("Opposite walls", width=4.6), Column("Length", "s_o", 1, 0.8)]
            for what, letter in map(SHARED.__getitem__, keys):
                columns += [Column(what, f"{symbol}_o{letter}", 1, 1.1) for symbol in "AV"]
            self._working.table("What the two sides share", columns, rows, role=roles.SHARED_VOLUMES)
        return shared

    def _measure_shared(self, places: Sequence[Place]) -> dict[tuple[str, str], list[Value]]:
        """By item and side: the volumes of which that side gives up half."""
        longest = {one.place.name: one.longest for one in self.takeoffs}
        shared: dict[tuple[str, str], list[Value]] = {}
        rows: list[list[Cell]] = []
        for number, pair in enumerate((pair for pair in opposites(places, self._project) if pair.overlap > 1e-9), 1):
            part = self._working.part("", f"shared.{number}", detail="full" if rows else "summary")
            volumes = measure_shared(part, number, pair, [longest[pair.first.name], longest[pair.second.name]])
            for key, volume in volumes.items():
                for place in (pair.first, pair.second):
                    shared.setdefault((key, place.side), []).append(volume)
            sizes = [part[f"quantities.shared.{number}.{id}"] for id in ("s_o", "o", "h_o")]
            depth: Cell = part.values.get(f"quantities.shared.{number}.D_o", "–")
            rows.append(
                [
                    f"{pair.first.name} and {pair.second.name}",
                    *sizes,
                    volumes["fill"],
                    depth,
                    volumes.get("excavation", "–"),
                ]
            )
        if rows:
            columns = [Column("Sections", width=4), Column("", "s_o", 1), Column("", "o", 2), Column("", "h_o", 3)]
            self._working.table(
                "What the two sides share",
                [*columns, Column("Fill", "V_o", 1), Column("", "D_o", 3), Column("Digging", "V_oe", 1)],
                rows,
                role=roles.SHARED_VOLUMES,
            )
        return shared

    def _by_side(self, source: str, key: str, name: str, unit: str) -> dict[str, Value] | None:
        """None where any section lacks a size for it."""
        if any(one.items.get(source, []) is None for one in self.takeoffs):
            return None
        sides = {}
        for at, side in enumerate(self._sides, 1):
            terms: list[Expression] = [
                term for one in self.takeoffs if one.place.side == side for term in one.items.get(source) or ()
            ]
            if not terms:
                continue
            id, label = f"{key}.side_{at}", name + (f", {side}" if side else "")
            if shared := self._shared.get((source, side)):
                gross = summed(self._sums, f"{id}_gross", f"{label}, before sharing", terms, unit, "V_g")
                terms = [gross - summed(self._sums, f"{id}_shared", f"{label}, shared", shared, unit, "V_o") / 2]
            sides[side] = summed(
                self._sums,
                id,
                label,
                terms,
                unit,
                f"{'V' if source in ('fill', 'drainage_fill') else 'Q'}_{source[0]}{at}",
            )
        return sides

    def _item(
        self,
        source: str,
        key: str,
        name: str,
        unit: str,
        rate: Quantity | None,
        net_id: str = "",
        is_lapped: bool = False,
        cost_id: str = "",
    ) -> Item:
        sides = self._by_side(source, key, name, unit)
        net = (
            self._sums.step(net_id or f"{key}.net", f"{name}, in all", total(sides.values()), unit, MEASURED)
            if sides
            else None
        )
        return Item(key, name, unit, sides or {}, net, rate, is_lapped, cost_id)

    def _items(self) -> list[Item]:
        products, rates = self._project.products, self._project.rates
        held = {key for one in self.takeoffs for key in one.items}
        used, items = [name for name in products if f"product {name}" in held], []
        for at, name in enumerate(used, 1):
            price = products[name].price
            items.append(
                self._item(f"product {name}", f"product_{at}", name, "m2", price, f"total_{at}", True, f"cost_{at}")
            )
            if f"tails {name}" in held:
                items.append(
                    self._item(f"tails {name}", f"tails_{at}", f"{name} in the facing", "m2", price, is_lapped=True)
                )
        whole = self._item("fill", "fill", "Reinforced fill", "m3", None, f"total_{len(used) + 2}")
        found = {
            key: self._item(
                key,
                key,
                name,
                unit,
                getattr(rates, key, None),
                f"total_{len(used) + 1}" if key == "facing" else "",
                key == "separator",
            )
            for key, (name, unit) in _ITEMS.items()
            if key in held or key == "barrier"
        }
        found["reinforced_fill"] = self._less_the_bay(whole, found.get("drainage_fill"))
        return items + [found[key] for key in _ITEMS if key in found]

    def _less_the_bay(self, fill: Item, bay: Item | None) -> Item:
        key, rate = "reinforced_fill", self._project.rates.reinforced_fill
        if bay is None:
            return Item(key, fill.name, fill.unit, fill.sides, fill.net, rate)
        name = f"{fill.name}, less the bay"
        sides = {
            side: self._sums.step(
                f"{key}.side_{at}",
                name + (f", {side}" if side else ""),
                volume - bay.sides[side],
                "m3",
                MEASURED,
                symbol=f"Q_{at}",
            )
            if side in bay.sides
            else volume
            for at, (side, volume) in enumerate(fill.sides.items(), 1)
        }
        return Item(
            key, name, "m3", sides, self._sums.step(f"{key}.net", name, total(sides.values()), "m3", MEASURED), rate
        )

    def _priced(self, item: Item) -> list[Cell]:
        """Its allowance, quantity, unit, rate and amount."""
        part, quantity, p = self._sums, item.net, self._allowance
        if quantity is not None and item.is_lapped and p is not None:
            quantity = part.step(
                f"{item.key}.Q", f"{item.name}, with the allowance", quantity * (1 + p / 100), item.unit, MEASURED
            )
        cells: list[Cell] = [
            (NOT_GIVEN if p is None else p) if item.is_lapped else "–",
            NOT_GIVEN if quantity is None else quantity,
        ]
        if item.key in ("units", "corner_units"):
            return [*cells, "nos", "–", "–"]
        rate = self._typed(
            f"{item.key}.rate",
            f"Rate for {item.name}",
            item.rate.value if item.rate else None,
            f"1/{item.unit}",
            part,
            "r",
        )
        if rate is None or quantity is None:
            return [*cells, unit_text(item.unit), NOT_GIVEN if rate is None else rate, NOT_GIVEN]
        amount = part.step(
            item.cost_id or f"{item.key}.cost",
            f"Cost of {item.name}",
            quantity * rate,
            "",
            MEASURED,
            symbol=f"C_{item.key}",
        )
        return [*cells, unit_text(item.unit), rate, amount]

    def _explain(self, items: Sequence[Item]) -> None:
        project, measured = self._project, {item.key for item in items if item.net is not None}
        if blanks := [_NEEDS[item.key] for item in items if item.net is None]:
            self._table.text(f"Not measured: {'; '.join(blanks)}.")
        places = [one.place for one in self.takeoffs]
        has_pairs = next(opposites(places, project), None) is not None
        if self._sides[1:] and not has_pairs:
            self._table.text(
                "No width between the faces is known (details.width_between_faces), so nothing is taken off for fill "
                "that the sides may share."
            )
        taken = {source.id for value in self._sums.values.values() for source in value.inputs}
        unused = [
            f"details.{key}" for key, size in self._sizes._asdict().items() if size is not None and size.id not in taken
        ]
        unused += ["details.width_between_faces"] * bool(project.details.width_between_faces and not has_pairs)
        unused += [f"rates.{key}" for key, rate in project.rates if rate and key not in measured]
        if unused:
            self._table.text(f"Given, but not used in the bill: {', '.join(unused)}.")
