"""Sections as the walls of a project file."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from calcreport.project.fields import chainage_text
from calcreport.project.toml import KeyPath
from calcreport.structures.reinforced_soil.schedule.sections import Section
from calcreport.structures.reinforced_soil.schedule.vocabulary import HEIGHTS, LEVELS, QUANTITIES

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
    ("embedment",): ("embedment", "pad level"),
    ("pad_level",): ("pad level", "ground level", "top level", "road level"),
}
_MARKS = {"left": "LHS", "right": "RHS", "": ""}


@dataclass(frozen=True)
class Row:
    """A wall as it would be typed."""

    wall: dict[str, Any]
    section: Section

    def place(self, key: KeyPath) -> str:
        """The cell behind a key."""
        return self.section.entry.place(*_SOURCES.get(key, ()))


def as_walls(sections: Sequence[Section], course: float | None) -> list[Row]:
    """With `course`, pads are lowered to whole courses from the lowest, so that layers can run on level."""
    sides = Counter(name for name, _ in {(section.name, section.side) for section in sections})
    lowest = min((section.stand.pad for section in sections if section.stand.pad is not None), default=0)
    rows = []
    for section in sections:
        mark, stand = _MARKS[section.side], section.stand
        name = section.name if sides[section.name] == 1 else f"{section.name} {mark}"
        if not section.name:
            name = f"{mark} {section.stretch or f'Row {section.entry.row + 1}'}"
        if course and stand.pad is not None and stand.embedment is not None:
            drop = stand.pad - lowest - course * math.floor((stand.pad - lowest) / course + 1e-6)
            stand = replace(stand, pad=stand.pad - drop, height=stand.height + drop, embedment=stand.embedment + drop)
        rows.append(Row(_wall(name.strip(), replace(section, stand=stand)), section))
    return rows


def _wall(name: str, section: Section) -> dict[str, Any]:
    wall: dict[str, Any] = {"name": name} | ({"side": section.side} if section.side else {})
    if section.ends:
        wall["chainage_from"], wall["chainage_to"] = map(chainage_text, section.ends)
    if section.profile:
        wall["profile"] = section.profile
    stand = section.stand
    sizes = {"height": stand.height, "embedment": stand.embedment, "pad_level": stand.pad}
    wall |= {key: _typed(size, "m") for key, size in sizes.items() if size is not None}
    for key, levels in (
        (
            "top_levels",
            [one.top if one.top is not None or one.pad is None else one.pad + one.height for one in section.stands],
        ),
        ("ground_levels", [one.ground for one in section.stands]),
    ):
        if len(known := [_typed(level, "m") for level in levels if level is not None]) == 2 and section.ends:
            wall[key] = known
    for quantity, number in section.inputs.items():
        *tables, key = _KEYS[quantity]
        table = wall
        for inner in tables:
            table = table.setdefault(inner, {})
        table[key] = _typed(number, QUANTITIES[quantity][0])
    return wall


def _typed(number: float, unit: str) -> str:
    return f"{round(number, 6) + 0.0:.10g} {unit}"
