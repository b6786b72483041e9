"""Sections as the walls of a project file."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from calcreport.project.common import MOST_STRUCTURES
from calcreport.project.fields import chainage_text
from calcreport.project.toml import KeyPath
from calcreport.structures.reinforced_soil.schedule.heights import Road
from calcreport.structures.reinforced_soil.schedule.sections import ScheduleSection
from calcreport.structures.reinforced_soil.schedule.vocabulary import HEIGHTS, LEVELS, QUANTITIES, WIDTH
from calcreport.structures.reinforced_soil.schema.stations import DERIVED, MOST_STATIONS

_KEYS: dict[str, tuple[str, ...]] = {
    "reinforcement length": ("reinforcement_length",),
    "traffic": ("loads", "traffic"),
    "dead surcharge": ("loads", "dead_surcharge"),
    "foundation friction angle": ("soil", "foundation", "friction_angle"),
    "foundation cohesion": ("soil", "foundation", "cohesion"),
}
_SOURCES: dict[KeyPath, tuple[str, ...]] = {key: (quantity,) for quantity, key in _KEYS.items()} | {
    ("name",): ("name",),
    ("side",): ("side",),
    ("profile",): ("profile",),
    ("chainage_from",): ("chainage from", "chainage"),
    ("chainage_to",): ("chainage to", "chainage"),
    ("height",): (*HEIGHTS, *LEVELS),
    ("stations",): ("road level", "top level", "ground level"),
    ("widths",): (WIDTH,),
    ("embedment",): ("embedment", "pad level"),
    ("pad_level",): ("pad level", "ground level", "top level", "road level"),
}
MARKS = {"left": "LHS", "right": "RHS", "": ""}


@dataclass(frozen=True)
class WallRow:
    """A wall as it would be typed."""

    wall: dict[str, Any]
    #: The file, and the part of it, that it came from.
    origin: str
    #: The width between the faces, in metres, at some of its chainages.
    widths: tuple[tuple[float, float], ...] = ()

    def place(self, key: KeyPath) -> str:
        return self.origin


@dataclass(frozen=True, kw_only=True)
class TableRow(WallRow):
    section: ScheduleSection

    def place(self, key: KeyPath) -> str:
        """The cell behind a key."""
        return self.section.entry.place(*_SOURCES.get(key[:1] if key[:1] == ("stations",) else key, ()))


def as_walls(sections: Sequence[ScheduleSection], course: float | None, road: Road) -> list[TableRow]:
    """With `course`, pads are lowered to whole courses from the lowest, so that layers can run on level.

    With typical sections, a wall that has stations is given no sizes that they supply.
    """
    sides = Counter(name for name, _ in {(section.name, section.side) for section in sections})
    lowest = min((section.levels.pad for section in sections if section.levels.pad is not None), default=0)
    rows = []
    for section in sections:
        mark, levels = MARKS[section.side], section.levels
        name = section.name if sides[section.name] == 1 else f"{section.name} {mark}"
        if not section.name:
            name = f"{mark} {section.stretch or f'Row {section.entry.row + 1}'}"
        if course and levels.pad is not None and levels.embedment is not None:
            drop = levels.pad - lowest - course * math.floor((levels.pad - lowest) / course + 1e-6)
            levels = replace(
                levels, pad=levels.pad - drop, height=levels.height + drop, embedment=levels.embedment + drop
            )
        wall, stations = _wall(name.strip(), replace(section, levels=levels)), _stations(section)
        if stations and road.is_typical:
            wall = {key: value for key, value in wall.items() if key not in DERIVED} | {"stations": stations}
            wall |= {"design": {"pad_step": typed_size(course)}} if course else {}
        elif stations and _agrees_with_its_stations(section, road):
            wall["stations"] = stations
        rows.append(TableRow(wall, section.entry.place(), section.widths, section=section))
    return _joined(rows) if road.is_typical and len(rows) > MOST_STRUCTURES else rows


def _joined(rows: Sequence[TableRow]) -> list[TableRow]:
    """A long sheet has more pairs of stations than a project may have walls, so like ones that meet become one."""
    joined: list[TableRow] = []
    for row in rows:
        if not (joined and _runs_on(joined[-1], row)):
            joined.append(row)
            continue
        before = joined.pop()
        assert before.section.ends
        assert row.section.ends
        section = replace(before.section, ends=(before.section.ends[0], row.section.ends[1]))
        wall = before.wall | {
            "name": f"{MARKS[section.side]} {section.stretch}".strip(),
            "stations": before.wall["stations"] + row.wall["stations"][1:],
        }
        joined.append(replace(before, wall=wall, widths=before.widths + row.widths, section=section))
    return joined


def _runs_on(before: TableRow, row: TableRow) -> bool:
    first, second = (one.wall.get("stations", []) for one in (before, row))
    rest = [one.wall | {"name": "", "stations": []} for one in (before, row)]
    meets = 0 < len(first) < MOST_STATIONS and first[-1:] == second[:1]
    return meets and rest[0] == rest[1] and not (before.section.name or row.section.name)


def _agrees_with_its_stations(section: ScheduleSection, road: Road) -> bool:
    """A section is as high as its higher end, so it can stand where its other end would be no station."""
    return not (road.further and section.entry.has_road_level) and all(
        (one.top or 0) >= (one.ground or 0) and one.height > 0 and (one.embedment or 0) >= 0
        for one in section.end_levels or [section.levels]
    )


def _wall(name: str, section: ScheduleSection) -> dict[str, Any]:
    wall: dict[str, Any] = {"name": name} | ({"side": section.side} if section.side else {})
    if section.ends:
        wall["chainage_from"], wall["chainage_to"] = map(chainage_text, section.ends)
    if section.profile:
        wall["profile"] = section.profile
    levels = section.levels
    sizes = {"height": levels.height, "embedment": levels.embedment, "pad_level": levels.pad}
    wall |= {key: typed_size(size) for key, size in sizes.items() if size is not None}
    for key, at_ends in (
        (
            "top_levels",
            [one.top if one.top is not None or one.pad is None else one.pad + one.height for one in section.end_levels],
        ),
        ("ground_levels", [one.ground for one in section.end_levels]),
    ):
        if len(known := [typed_size(level) for level in at_ends if level is not None]) == 2 and section.ends:
            wall[key] = known
    for quantity, number in section.inputs.items():
        *tables, key = _KEYS[quantity]
        table = wall
        for inner in tables:
            table = table.setdefault(inner, {})
        table[key] = typed_size(number, QUANTITIES[quantity][0])
    return wall


def _stations(section: ScheduleSection) -> list[dict[str, str]]:
    """Empty unless the levels of the top and of the ground are known at both ends."""
    ends = list(section.end_levels) or [section.levels] * 2
    stations = []
    for chainage, levels in zip(section.ends or (), ends, strict=False):
        if levels.top is None or levels.ground is None or levels.embedment is None:
            return []
        sizes = {
            "road_level" if section.entry.has_road_level else "top_level": levels.top,
            "ground_level": levels.ground,
        }
        sizes["embedment"] = levels.embedment
        stations.append({"chainage": chainage_text(chainage)} | {key: typed_size(size) for key, size in sizes.items()})
    return stations


def typed_size(number: float, unit: str = "m") -> str:
    return f"{round(number, 6) + 0.0:.10g} {unit}"
