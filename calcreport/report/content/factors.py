"""The table of a whole wall's sections: the least factor of safety of each kind, in each."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from calcreport.engine.checks import severity
from calcreport.record.types import CheckEntry, Record, Section

_KINDS = {
    "Base sliding": r"external\.\w+\.sliding",
    "Over- turning": r"external\.\w+\.overturning",
    "Bearing": r"external\.(?!inclined|safe)[\w.]+\.bearing",
    "Layer sliding": r"layer\.\d+\.\w+\.sliding",
    "Rupture": r"layer\.\d+\.\w+\.rupture",
    "Pull- out": r"layer\.\d+\.\w+\.pullout\w*",
    "Connec- tion": r"(?:layer|secondary)\.\d+\.\w+\.connection\w*",
    "Global": r"global\.\w+(?:\.noncircular|\.given)?\.stability",
}
HEADS = list(_KINDS)
_ANY = re.compile("|".join(f"({pattern})" for pattern in _KINDS.values()))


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
    worst = [_worst(section["checks"]) for section in record["sections"]]
    for case in ("static", "earthquake"):
        if case == "static" or any(case in found for found in worst):
            yield (
                case,
                [
                    _row(
                        at,
                        section,
                        worst[at].get(case, {}),
                        record["package"]["figures"][section["name"]],
                        case,
                        2 * ("units" in record),
                    )
                    for at, section in enumerate(record["sections"])
                ],
            )


def needed(rows: list[Factors]) -> list[str]:
    """For each kind, what the factors that are shown must reach."""
    columns = [
        sorted({check["safety"]["required"] for check in checks if check and "safety" in check}, key=float)
        for checks in zip(*(row.checks for row in rows), strict=True)
    ]
    return [" or ".join(column) or "–" for column in columns]


def _row(
    index: int,
    section: Section,
    worst: Mapping[int, CheckEntry],
    figures: Mapping[str, float],
    case: str,
    decimals: int,
) -> Factors:
    sizes = [
        f"{figures[key]:.{places}f}" if key in figures else "–"
        for key, places in (("H", 2), ("L", 2), (case, decimals))
    ]
    return Factors(index, sizes, [worst.get(at) for at in range(len(_KINDS))], section["status"])


def _worst(checks: Mapping[str, CheckEntry]) -> dict[str, dict[int, CheckEntry]]:
    worst: dict[str, dict[int, CheckEntry]] = {}
    for id, check in checks.items():
        if check["binding"] and (found := _ANY.fullmatch(id)):
            kinds, at = (
                worst.setdefault("earthquake" if ".seismic." in id else "static", {}),
                (found.lastindex or 1) - 1,
            )
            if at not in kinds or _severity(check) > _severity(kinds[at]):
                kinds[at] = check
    return worst


def _severity(check: CheckEntry) -> tuple[int, float]:
    return severity(check["status"], check["utilisation"])


def _printed(check: CheckEntry | None) -> str:
    if check is None or "safety" in check:
        return check["safety"]["printed"] if check else "–"
    return {"not checked": "n.c.", "fail": "none"}.get(check["status"], "–")
