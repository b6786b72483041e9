"""The tables of a short section that need no other section."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from calcreport.engine.roles import DETAILING, SECTION, has_role
from calcreport.geotech.slope_stability.working import roles as slip_roles
from calcreport.record.walking import all_blocks, has_ratios
from calcreport.report.content.symbols import unit_text
from calcreport.report.content.working import outcome_sign
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.road import cells
from calcreport.structures.reinforced_soil.road.cells import BLANK, Entry, column, number, table, verdict, words

_CASES = {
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
_EXTERNAL = ("sliding", "overturning", "eccentricity", "bearing")
_PARTS_KEPT = (roles.STEPS, roles.GOVERNS, roles.REMEDIES)
_VERTICES = 12
_SLIP_MODEL = (
    "The soil in front is the foundation soil, any batter runs on through the crust, and loads are placed from the top "
    "of that face. Finer slices than those of the governing section can move a factor by about 1%."
)


def _dense(block: Entry) -> Entry:
    return block | {"is_dense": True} if block["kind"] == "table" else block


class OwnTables:
    def __init__(self, section: Mapping[str, Any]) -> None:
        self._values: dict[str, Entry] = {**section["values"], **section["unsolved"]}
        self._checks = section["checks"]
        self._blocks: list[Any] = [
            block for block in all_blocks(section["outline"]) if block["kind"] not in ("value", "check")
        ]
        # Most values are of slices, which no table here shows.
        self._ids = [id for id in self._values if not id.startswith("global.")]
        self._cases = list(dict.fromkeys(found[1] for found in self._matches(r"external\.(\w+)\.R_v")))
        self._layer_cases = [found[1] for found in self._matches(r"layer\.1\.(\w+)\.T") if found[1] != "impact"]

    def cross_section(self) -> list[Entry]:
        return self._drawing(SECTION, 88)

    def results(self) -> Iterator[Entry]:
        yield from self._external()
        yield from self._layers()
        yield from self._secondary()
        yield from self._borrowed(roles.WORST_WEDGES)
        yield from self._worst()
        for part in (one for one in self._blocks if one["kind"] == "part" and one.get("role") in _PARTS_KEPT):
            yield from (
                _dense(block) for block in part["blocks"] if block.get("detail") != "full" and block["kind"] != "check"
            )
        yield from self._surfaces()
        yield from self._drawing(slip_roles.LEAST_SURFACES, 66)

    def _matches(self, pattern: str) -> Iterator[re.Match[str]]:
        return filter(None, map(re.compile(pattern).fullmatch, self._ids))

    def _drawing(self, role: str, height: float) -> list[Entry]:
        return [
            block | {"height": height} for block in self._blocks if block["kind"] == "drawing" and has_role(block, role)
        ][:1]

    def _borrowed(self, role: str) -> list[Entry]:
        return [_dense(block) for block in self._blocks if block["kind"] == "table" and has_role(block, role)]

    def _external(self) -> list[Entry]:
        names: dict[str, Entry] = {}
        for found in self._matches(r"external\.(\w+)\.(.+)"):
            if found[1] in self._cases and (value := self._values[found[0]])["kind"] != "factor":
                names.setdefault(found[2], value)
        order = [id.split(".", 2)[2] for id in self._ids if id.startswith("external.") and id.count(".") > 1]
        forces = [name for name in names if re.fullmatch(r"[VP]_\w+", name)]
        rows = []
        for name in [*forces, *(name for name in dict.fromkeys(order) if name in names and name not in forces)]:
            value, place = names[name], name.rpartition(".")[0].replace(".", " ")
            label = value["label"] + f" ({place})" * bool(place and place != "behind")
            numbers = [number(self._values, f"external.{case}.{name}") for case in self._cases]
            rows.append([words(label), cells.symbol(value["symbol"]), words(unit_text(cells.unit_of(value))), *numbers])
        for name in _EXTERNAL:
            ids = [f"external.{case}.{name}" for case in self._cases]
            if any(safeties := [self._checks.get(id, {}).get("safety") for id in ids]):
                shown = [
                    {"text": f"{one['printed']} ({one['required']})", "of": id} if one else BLANK
                    for id, one in zip(ids, safeties, strict=True)
                ]
                what = "Capacity to demand ratio" if has_ratios(map(self._checks.get, ids)) else "Factor of safety"
                rows.append([words(f"{what} in {name}, and that needed"), words(""), words(""), *shown])
            used = [verdict(self._checks, [id]) for id in ids]
            rows.append([words(f"Utilisation in {name}"), words(""), words(""), *used])
        columns = [column("", width=5), column("Symbol", width=0.95), column("Unit", width=0.9)]
        return table(
            "External forces and checks, by load case",
            columns + [column(_CASES.get(case, case), width=1.45) for case in self._cases],
            rows,
            role=roles.EXTERNAL_FORCES,
        )

    def _numbers(self, prefix: str) -> list[int]:
        return sorted((int(found[1]) for found in self._matches(rf"{prefix}\.(\d+)\.E")), reverse=True)

    def _products(self, role: str) -> dict[str, Entry]:
        """By the layer's number. Only the first table of this role names them."""
        return {row[0]["text"]: row[1] for block in self._borrowed(role)[:1] for row in block["rows"]}

    def _column(self, id: str, title: str = "") -> Entry:
        value = self._values.get(id, {"symbol": "", "unit": ""})
        return column(title, value["symbol"], cells.unit_of(value))

    def _of_layer(self, prefix: str, at: int, kind: str) -> Entry:
        return verdict(
            self._checks,
            [f"{prefix}.{at}.{case}.{kind}{net}" for case in (*self._layer_cases, "impact") for net in ("", "_net")],
        )

    def _layers(self) -> Iterator[Entry]:
        layers, products, values = self._numbers("layer"), self._products(roles.PRIMARY_LAYERS), self._values
        sizes = {"E": 3, "L": 2, "S_v": 3, "L_e": 2, "T_D": 2, "T_conn": 2}
        rows = [
            [
                words(f"{at}"),
                products.get(f"{at}", BLANK),
                *(number(values, f"layer.{at}.{name}", decimals) for name, decimals in sizes.items()),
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
        caption = "Forces and capacities of the layers, by load case" + " (Eq is the earthquake)" * (
            "seismic" in self._cases
        )
        yield from table(caption, [column("Layer", width=0.75), *columns], rows, role=roles.LAYER_FORCES)

    def _secondary(self) -> list[Entry]:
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

    def _surfaces(self) -> Iterator[Entry]:
        values, circles, vertices = self._values, [], []
        for case in dict.fromkeys(
            id.split(".")[1] for id in self._checks if re.fullmatch(r"global\.\w+\.stability", id)
        ):
            id, title = f"global.{case}", _CASES.get(case, case.capitalize())
            for kind in (kind for kind in ("deep", "compound") if f"{id}.{kind}.F" in values):
                own = f"{id}.{kind}" if f"{id}.{kind}.R" in values else id
                sizes = [number(values, f"{own}.{name}", 3) for name in ("x_c", "y_c", "R")]
                circles.append(
                    [
                        words(f"{title}: {kind} circle, by Bishop's method"),
                        *sizes,
                        BLANK,
                        number(values, f"{id}.{kind}.F", 3),
                    ]
                )
            for kind in (kind for kind in ("noncircular", "given") if f"{id}.{kind}.F" in values):
                method = "the fallback" if f"{id}.{kind}.moment" in self._checks else "Spencer's method"
                method += ", on a circle above" * (kind == "noncircular" and f"{id}.{kind}.x_1" not in values)
                name = f"{title}: {'the given surface' if kind == 'given' else 'any shape'}, by {method}"
                circles.append(
                    [
                        words(name),
                        BLANK,
                        BLANK,
                        BLANK,
                        number(values, f"{id}.{kind}.theta", 2),
                        number(values, f"{id}.{kind}.F", 3),
                    ]
                )
            for axis in "xy" if f"{id}.noncircular.x_1" in values else "":
                vertices.append(
                    [
                        words(f"{title}, {axis}"),
                        *(number(values, f"{id}.noncircular.{axis}_{at + 1}", 3) for at in range(_VERTICES)),
                    ]
                )
        columns = [
            column("Surface", width=5.5),
            *(column("", name, "m") for name in ("x_c", "y_c", "R")),
            column("", "theta", "deg"),
            column("", "F"),
        ]
        yield from table(
            "Least slip surfaces; x is from the back of the lowest facing, and y from its pad",
            columns,
            circles,
            role=slip_roles.CIRCLES,
        )
        if circles:
            yield {"kind": "text", "text": _SLIP_MODEL}
        if any(
            f"{id}_{_VERTICES + 1}" in values
            for id in ("global.static.noncircular.x", "global.seismic.noncircular.x", "global.drained.noncircular.x")
        ):
            yield from self._borrowed(slip_roles.VERTICES)
        else:
            yield from table(
                "Vertices of the least surface of any shape, in m",
                [column("", width=2), *(column(f"{at + 1}") for at in range(_VERTICES))],
                vertices,
                role=slip_roles.VERTICES,
            )

    def _worst(self) -> list[Entry]:
        groups: dict[tuple[str, bool], list[str]] = {}
        for id, check in self._checks.items():
            # The external forces have their own table.
            is_tabled = re.fullmatch(rf"external\.({'|'.join(self._cases)})\.({'|'.join(_EXTERNAL)})", id)
            if check["status"] != "not checked" and (check["binding"] or check["status"] != "pass") and not is_tabled:
                # Every rule that is broken has a row.
                is_apart = has_role(check, DETAILING) and check["status"] != "pass"
                groups.setdefault((id if is_apart else check["group"], check["binding"]), []).append(id)
        rows = []
        for id in (cells.worst(self._checks, ids) for ids in groups.values()):
            check = self._checks[id]
            if "numbers" in check:
                sides = (
                    f"{check['left']['printed']} {outcome_sign(check)} {check['right']['printed']} "
                    f"{unit_text(check['unit'])}"
                )
            else:
                sides = check["reason"]
            safety = check.get("safety", {"printed": "–", "required": "–"})
            rows.append(
                [
                    words(check["label"]),
                    {"text": sides.strip(), "of": id},
                    {"text": safety["printed"], "of": id},
                    {"text": safety["required"], "of": id},
                    verdict(self._checks, [id]),
                ]
            )
        columns = [
            column("Check", width=5.2),
            column("Comparison", width=2.7),
            column("CDR, or factor of safety" if has_ratios(self._checks.values()) else "Factor of safety", width=1.5),
            column("Needed", width=0.9),
            column("Utilisation", width=1.2),
        ]
        return table("The worst check of each other kind", columns, rows, role=roles.WORST_CHECKS)
