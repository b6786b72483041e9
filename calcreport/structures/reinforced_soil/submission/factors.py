"""The table of a whole wall's sections: the least factor of safety of each kind, in each."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from calcreport.engine.checks import severity
from calcreport.geotech.slope_stability.working.roles import STABILITY
from calcreport.record.types import CheckEntry, Record
from calcreport.structures.reinforced_soil import roles

#: The heading of the column of each role.
HEADS = {
    roles.BASE_SLIDING: "Base sliding",
    roles.OVERTURNING: "Over- turning",
    roles.BEARING: "Bearing",
    roles.LAYER_SLIDING: "Layer sliding",
    roles.RUPTURE: "Rupture",
    roles.PULLOUT: "Pull- out",
    roles.CONNECTION: "Connec- tion",
    STABILITY: "Global",
}


class Factors(NamedTuple):
    """One section in one kind of case. `checks` has the worst of each kind, or None where it has none."""

    section: int
    sizes: list[str]
    checks: list[CheckEntry | None]
    status: str

    @property
    def printed(self) -> list[str]:
        return [_printed(check) for check in self.checks]


def factor_tables(record: Record) -> Iterator[tuple[str, list[Factors]]]:
    """For "static", and for "earthquake" if any section has one."""
    sections = record["sections"]
    worst = [_worst(section["checks"]) for section in sections]
    for case in ("static", "earthquake"):
        if case == "static" or any(case in found for found in worst):
            yield case, [_row(record, at, worst[at].get(case, {}), case) for at in range(len(sections))]


def needed(rows: list[Factors]) -> list[str]:
    """For each kind, what the factors that are shown must reach."""
    columns = [
        sorted({check["safety"]["required"] for check in checks if check and "safety" in check}, key=float)
        for checks in zip(*(row.checks for row in rows), strict=True)
    ]
    return [" or ".join(column) or "–" for column in columns]


def _row(record: Record, index: int, worst: Mapping[str, CheckEntry], case: str) -> Factors:
    section = record["sections"][index]
    figures, decimals = record["package"]["figures"][section["name"]], 2 if "units" in record else 0
    sizes = [
        f"{figures[key]:.{places}f}" if key in figures else "–"
        for key, places in (("H", 2), ("L", 2), (case, decimals))
    ]
    return Factors(index, sizes, [worst.get(role) for role in HEADS], section["status"])


def _worst(checks: Mapping[str, CheckEntry]) -> dict[str, dict[str, CheckEntry]]:
    """By the kind of case, and by role."""
    worst: dict[str, dict[str, CheckEntry]] = {}
    for id, check in checks.items():
        if check["binding"] and (role := check.get("role", "")) in HEADS:
            own = worst.setdefault("earthquake" if ".seismic." in id else "static", {})
            if role not in own or _severity(check) > _severity(own[role]):
                own[role] = check
    return worst


def _severity(check: CheckEntry) -> tuple[int, float]:
    return severity(check["status"], check["utilisation"])


def _printed(check: CheckEntry | None) -> str:
    if check is None or "safety" in check:
        return check["safety"]["printed"] if check else "–"
    return {"not checked": "n.c.", "fail": "none"}.get(check["status"], "–")
