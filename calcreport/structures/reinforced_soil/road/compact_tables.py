"""The tables of a short section where a ramp has many typical sections, and each must fit about two sheets."""

import math
from collections.abc import Iterator

from calcreport.engine.roles import has_role
from calcreport.geotech.slope_stability.working import roles as slip_roles
from calcreport.record.types import Block, CheckEntry, TableBlock, TableCell, ValueEntry
from calcreport.record.walking import has_ratios
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.road import cells
from calcreport.structures.reinforced_soil.road.cells import BLANK, column, number, table, verdict, words
from calcreport.structures.reinforced_soil.road.own_tables import CASES, EXTERNAL, OwnTables
from calcreport.structures.reinforced_soil.road.slip_tables import SLIP_MODEL, slip_tables

HOW_TO_READ = (
    "One section is worked in full. Each other section gives its stretches, the inputs in which it differs, and its "
    "results in tables, with the same symbols and formulas. Its cross-section is in the drawings. For the slip "
    f"surfaces: {SLIP_MODEL[0].lower()}{SLIP_MODEL[1:]}"
)
_ACROSS = 12
_OF_LAYERS = (roles.LAYER_SLIDING, roles.RUPTURE, roles.PULLOUT, roles.CONNECTION)
# What the wedge behind the block adds to the thrust.
_ADDED_THRUST = "behind.P_3"


class CompactTables(OwnTables):
    _SIZES = (("E", 3), ("L", 2), ("S_h", 2), ("S_v", 3), ("L_e", 2), ("T_D", 2), ("T_conn", 2))

    def opening(self) -> list[Block]:
        return list(self._borrowed(roles.STRETCHES))

    def results(self) -> Iterator[Block]:
        yield from self._forces()
        yield from self._external_checks()
        yield from self._layers()
        yield from self._secondary()
        yield from self._borrowed(roles.WORST_WEDGES)
        yield from self._worst()
        yield from (
            block
            for block in self._parts_kept(roles.CLOSING, roles.STEPS, roles.CONDITIONS)
            if block["kind"] != "value"
        )
        yield from self._parts_kept(roles.REMEDIES)
        slips = slip_tables(self._values, self._checks, self._borrowed(slip_roles.VERTICES))
        yield from (block for block in slips if block["kind"] == "table")

    def _forces(self) -> Iterator[TableBlock]:
        """A row for each load case. The working on each deeper stratum is left to its worst check."""

        def acts(name: str) -> bool:
            own = (self._values.get(f"external.{case}.{name}") for case in self._cases)
            return any(value and value.get("value") != 0 for value in own)

        values = [one for one in self._external_values() if ("." not in one[0] or one[0] == _ADDED_THRUST)]
        values = [(name, value) for name, value in values if acts(name)]
        across = math.ceil(len(values) / max(math.ceil(len(values) / _ACROSS), 1)) or 1
        for at in range(0, len(values), across):
            caption = "External forces, moments and pressures, " + ("continued" if at else "by load case")
            yield from self._by_case(caption, values[at : at + across])

    def _by_case(self, caption: str, values: list[tuple[str, ValueEntry]]) -> list[TableBlock]:
        rows = [
            [words(CASES.get(case, case)), *(number(self._values, f"external.{case}.{name}") for name, _ in values)]
            for case in self._cases
        ]
        columns = [column("", value["symbol"], cells.unit_of(value)) for _, value in values]
        return table(caption, [column("Case", width=1.3), *columns], rows, roles.EXTERNAL_FORCES)

    def _external_checks(self) -> list[TableBlock]:
        ids = [[f"external.{case}.{name}" for name in EXTERNAL] for case in self._cases]
        rows = [
            [words(CASES.get(case, case)), *(cell for id in own for cell in self._judged(id))]
            for case, own in zip(self._cases, ids, strict=True)
        ]
        is_ratio = has_ratios(self._checks.get(id) for own in ids for id in own)
        what, short = ("capacity to demand ratio", "CDR") if is_ratio else ("factor of safety", "F")
        titles = [title for name in EXTERNAL for title in (f"{name.capitalize()}: {short}", name.capitalize())]
        caption = f"External checks: the {what} with that needed in brackets, and the utilisation"
        return table(caption, [column("Case", width=0.8), *map(column, titles)], rows, roles.EXTERNAL_FORCES)

    def _judged(self, id: str) -> tuple[TableCell, TableCell]:
        return self._factor_of_safety(id), verdict(self._checks, [id])

    def _size(self, at: int, name: str, decimals: int) -> TableCell:
        """A layer that has no length or spacing of its own has the usual one, which the section's table shows."""
        if (own := super()._size(at, name, decimals)) is not BLANK:
            return own
        usual = (
            cell
            for block in self._borrowed(roles.PRIMARY_LAYERS)
            for row in block["rows"]
            for head, cell in zip(block["columns"], row, strict=True)
            if row[0]["text"] == f"{at}" and head["symbol"] == name and "id" in cell
        )
        return next(usual, BLANK)

    def _has_a_table(self, id: str, check: CheckEntry) -> bool:
        is_of_a_layer = (
            id.startswith("layer.") and ".impact." not in id and any(has_role(check, one) for one in _OF_LAYERS)
        )
        is_elsewhere = is_of_a_layer or id in ("steps.stability", "conditions.stability")
        return super()._has_a_table(id, check) or (is_elsewhere and check["status"] == "pass")
