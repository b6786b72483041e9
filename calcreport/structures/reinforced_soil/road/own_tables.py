"""The tables of a short section that need no other section."""

import re
from collections.abc import Iterator, Sequence

from calcreport.engine.roles import DETAILING, SECTION, has_role
from calcreport.geotech.slope_stability.working import roles as slip_roles
from calcreport.record.types import Block, CheckEntry, Section, TableBlock, TableCell, TableColumn, ValueEntry
from calcreport.record.walking import all_blocks, has_ratios
from calcreport.report.content.symbols import unit_text
from calcreport.report.content.working import outcome_sign
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.road import cells
from calcreport.structures.reinforced_soil.road.cells import BLANK, column, number, table, verdict, words
from calcreport.structures.reinforced_soil.road.slip_tables import slip_tables

CASES = {
    "seismic": "Earthquake",
    "inclined": "Unfactored",
    "static": "Static",
    "safe": "Unfactored",
    "max": "Greatest",
    "min": "Least",
    "critical": "Critical",
}
_OF_LAYERS = {
    "sliding": "Sliding",
    "rupture": "Rupture",
    "pullout": "Pull-out",
    "connection": "Conn.",
    "bulging": "Bulging",
    "wedge": "Wedge",
}
EXTERNAL = ("sliding", "overturning", "eccentricity", "bearing")


def _dense(table: TableBlock) -> TableBlock:
    return {**table, "is_dense": True}


class OwnTables:
    #: Of each layer, with their decimals.
    _SIZES: Sequence[tuple[str, int]] = (("E", 3), ("L", 2), ("S_v", 3), ("L_e", 2), ("T_D", 2), ("T_conn", 2))

    def __init__(self, section: Section) -> None:
        self._values: dict[str, ValueEntry] = {**section["values"], **section["unsolved"]}
        self._checks = section["checks"]
        self._blocks = [block for block in all_blocks(section["outline"]) if "role" in block]
        # Most values are of slices, which no table here shows.
        self._ids = [id for id in self._values if not id.startswith("global.")]
        self._cases = list(dict.fromkeys(found[1] for found in self._matches(r"external\.(\w+)\.R_v")))
        self._layer_cases = [found[1] for found in self._matches(r"layer\.1\.(\w+)\.T") if found[1] != "impact"]

    def opening(self) -> list[Block]:
        return self._drawing(SECTION, 88)

    def results(self) -> Iterator[Block]:
        yield from self._external()
        yield from self._layers()
        yield from self._secondary()
        yield from self._borrowed(roles.WORST_WEDGES)
        yield from self._worst()
        yield from self._parts_kept(roles.CLOSING, roles.STEPS, roles.CONDITIONS, roles.GOVERNS, roles.REMEDIES)
        yield from slip_tables(self._values, self._checks, self._borrowed(slip_roles.VERTICES))
        yield from self._drawing(slip_roles.LEAST_SURFACES, 66)

    def _matches(self, pattern: str) -> Iterator[re.Match[str]]:
        return filter(None, map(re.compile(pattern).fullmatch, self._ids))

    def _drawing(self, role: str, height: float) -> list[Block]:
        drawings = [block for block in self._blocks if block["kind"] == "drawing" and has_role(block, role)]
        return [{**drawing, "height": height} for drawing in drawings[:1]]

    def _borrowed(self, role: str) -> list[TableBlock]:
        return [_dense(block) for block in self._blocks if block["kind"] == "table" and has_role(block, role)]

    def _parts_kept(self, *kept: str) -> Iterator[Block]:
        parts = [one for one in self._blocks if one["kind"] == "part" and one["role"] in kept]
        for block in (block for part in parts for block in part["blocks"]):
            if block["kind"] == "table":
                yield _dense(block)
            elif block["kind"] != "check" and block.get("detail") != "full":
                yield block

    def _external(self) -> list[TableBlock]:
        rows = [self._force_row(name, value) for name, value in self._external_values()]
        rows += [row for name in EXTERNAL for row in self._check_rows(name)]
        columns = [column("", width=5), column("Symbol", width=0.95), column("Unit", width=0.9)]
        columns += [column(CASES.get(case, case), width=1.45) for case in self._cases]
        return table("External forces and checks, by load case", columns, rows, roles.EXTERNAL_FORCES)

    def _external_values(self) -> list[tuple[str, ValueEntry]]:
        """By its id within a load case, each value that any case has. The forces come first."""
        found = list(self._matches(r"external\.(\w+)\.(.+)"))
        values: dict[str, ValueEntry] = {}
        for one in found:
            if one[1] in self._cases and (value := self._values[one[0]])["kind"] != "factor":
                values.setdefault(one[2], value)
        forces = [name for name in values if re.fullmatch(r"[VP]_\w+", name)]
        names = dict.fromkeys([*forces, *(one[2] for one in found)])
        return [(name, values[name]) for name in names if name in values]

    def _force_row(self, name: str, value: ValueEntry) -> list[TableCell]:
        place = name.rpartition(".")[0].replace(".", " ")
        label = value["label"] if place in ("", "behind") else f"{value['label']} ({place})"
        numbers = [number(self._values, f"external.{case}.{name}") for case in self._cases]
        return [words(label), cells.symbol(value["symbol"]), words(unit_text(cells.unit_of(value))), *numbers]

    def _check_rows(self, name: str) -> Iterator[list[TableCell]]:
        ids = [f"external.{case}.{name}" for case in self._cases]
        factors = [self._factor_of_safety(id) for id in ids]
        if any(cell is not BLANK for cell in factors):
            what = "Capacity to demand ratio" if has_ratios(map(self._checks.get, ids)) else "Factor of safety"
            yield [words(f"{what} in {name}, and that needed"), words(""), words(""), *factors]
        yield [words(f"Utilisation in {name}"), words(""), words(""), *(verdict(self._checks, [id]) for id in ids)]

    def _factor_of_safety(self, id: str) -> TableCell:
        if id not in self._checks or not (safety := self._checks[id].get("safety")):
            return BLANK
        return {"text": f"{safety['printed']} ({safety['required']})", "of": id}

    def _numbers(self, prefix: str) -> list[int]:
        return sorted((int(found[1]) for found in self._matches(rf"{prefix}\.(\d+)\.E")), reverse=True)

    def _products(self, role: str) -> dict[str, TableCell]:
        """By the layer's number. Only the first table of this role names them."""
        return {row[0]["text"]: row[1] for block in self._borrowed(role)[:1] for row in block["rows"]}

    def _column(self, id: str, title: str = "") -> TableColumn:
        value = self._values.get(id)
        return column(title, value["symbol"], cells.unit_of(value)) if value else column(title)

    def _of_layer(self, prefix: str, at: int, kind: str) -> TableCell:
        return verdict(
            self._checks,
            [f"{prefix}.{at}.{case}.{kind}{net}" for case in (*self._layer_cases, "impact") for net in ("", "_net")],
        )

    def _size(self, at: int, name: str, decimals: int) -> TableCell:
        return number(self._values, f"layer.{at}.{name}", decimals)

    def _layers(self) -> Iterator[TableBlock]:
        layers, products, values = self._numbers("layer"), self._products(roles.PRIMARY_LAYERS), self._values
        sizes = dict(self._SIZES)
        rows = [
            [
                words(f"{at}"),
                products.get(f"{at}", BLANK),
                *(self._size(at, name, decimals) for name, decimals in sizes.items()),
                *(self._of_layer("layer", at, kind) for kind in _OF_LAYERS),
            ]
            for at in layers
        ]
        columns = [
            column("Layer", width=0.75),
            column("Product", width=1.3),
            *(column("", name, "kN/m" if name[0] == "T" else "m") for name in sizes),
        ]
        yield from table(
            "Layers, and their greatest utilisations in any case",
            columns + [column(title, width=1.15) for title in _OF_LAYERS.values()],
            rows,
            role=roles.PRIMARY_LAYERS,
        )
        slides = [
            id for case in self._layer_cases for at in layers if (id := f"layer.{at}.{case}.sliding") in self._checks
        ]
        sliding = cells.worst(self._checks, slides).split(".")[2] if slides else ""
        wanted = [
            (case, name)
            for at, case in enumerate(self._layer_cases)
            for name in ("sigma_v",) * (not at) + ("T", "P_r", "T_c") + ("R_h", "R_s") * (case == sliding)
        ]
        rows = [
            [words(f"{at}"), *(number(values, f"layer.{at}.{case}.{name}", 2) for case, name in wanted)]
            for at in layers
        ]
        columns = [
            self._column(
                f"layer.1.{case}.{name}", {"seismic": "Eq:", "static": "", "strength": ""}.get(case, f"{case}:")
            )
            for case, name in wanted
        ]
        caption = "Forces and capacities of the layers, by load case"
        if "seismic" in self._cases:
            caption += " (Eq is the earthquake)"
        yield from table(caption, [column("Layer", width=0.75), *columns], rows, role=roles.LAYER_FORCES)

    def _secondary(self) -> list[TableBlock]:
        products, sizes = self._products(roles.SECONDARY_LAYERS), {"E": 3, "L": 2, "S_vc": 3, "T_D": 2, "T_conn": 2}
        sizes |= {f"{case}.T_c": 2 for case in self._layer_cases} | {f"{case}.P_r": 2 for case in self._layer_cases[:1]}
        rows = [
            [
                words(f"S{at}"),
                products.get(f"{at}", BLANK),
                *(number(self._values, f"secondary.{at}.{name}", decimals) for name, decimals in sizes.items()),
                *(self._of_layer("secondary", at, kind) for kind in ("connection", "rupture")),
            ]
            for at in self._numbers("secondary")
        ]
        columns = [column("Layer", width=0.75), column("Product", width=1.3)]
        for case, _, name in (name.rpartition(".") for name in sizes):
            columns.append(
                column(
                    {"seismic": "Eq:", "static": "", "": ""}.get(case, f"{case}:"),
                    name,
                    "kN/m" if name[0] in "TP" else "m",
                )
            )
        return table(
            "Secondary layers",
            [*columns, column("Conn.", width=1.2), column("Rupture", width=1.2)],
            rows,
            role=roles.SECONDARY_LAYERS,
        )

    def _has_a_table(self, id: str, check: CheckEntry) -> bool:
        return bool(re.fullmatch(rf"external\.({'|'.join(self._cases)})\.({'|'.join(EXTERNAL)})", id))

    def _worst(self) -> list[TableBlock]:
        groups: dict[tuple[str, bool], list[str]] = {}
        for id, check in self._checks.items():
            is_tabled = self._has_a_table(id, check)
            if check["status"] != "not checked" and (check["binding"] or check["status"] != "pass") and not is_tabled:
                # Every rule that is broken has a row.
                is_apart = has_role(check, DETAILING) and check["status"] != "pass"
                groups.setdefault((id if is_apart else check["group"], check["binding"]), []).append(id)
        rows = [self._worst_row(cells.worst(self._checks, ids)) for ids in groups.values()]
        columns = [
            column("Check", width=5.2),
            column("Comparison", width=2.7),
            column("CDR, or factor of safety" if has_ratios(self._checks.values()) else "Factor of safety", width=1.5),
            column("Needed", width=0.9),
            column("Utilisation", width=1.2),
        ]
        return table("The worst check of each other kind", columns, rows, role=roles.WORST_CHECKS)

    def _worst_row(self, id: str) -> list[TableCell]:
        check = self._checks[id]
        if "numbers" in check:
            sides = f"{check['left']['printed']} {outcome_sign(check)} {check['right']['printed']}"
            outcome = f"{sides} {unit_text(check['unit'])}"
        else:
            outcome = check["reason"]
        safety = check.get("safety")
        return [
            words(check["label"]),
            {"text": outcome.strip(), "of": id},
            {"text": safety["printed"] if safety else "–", "of": id},
            {"text": safety["required"] if safety else "–", "of": id},
            verdict(self._checks, [id]),
        ]
