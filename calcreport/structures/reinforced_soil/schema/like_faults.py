"""A long wall repeats one slip many times. Each kind is told once, with the chainages that have it."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from typing import Any

from calcreport.project.faults import Fault
from calcreport.project.fields import Chainage
from calcreport.project.toml import KeyPath
from calcreport.structures.reinforced_soil.schema.stations import DERIVED, HIGHEST_WALL, spans_text

_NO_EMBEDMENT = (
    'this is missing, and the `stations` give none. Give the least depth of the pad, as in embedment = "1 m"'
)
_TOO_HIGH = f"the levels and the pad make a wall more than {HIGHEST_WALL} m high. Correct them, and check their units"


def of_levels(faults: Sequence[Fault], typed: Sequence[Any]) -> Iterator[Fault]:
    """Less the faults of derived sizes, which nobody typed. One that has no other cause is put to the stations."""
    for path, message in faults:
        wall = typed[path[1]] if len(path) == 3 and path[0] == "walls" and isinstance(path[1], int) else None
        if not (isinstance(wall, dict) and "stations" in wall and path[2] in DERIVED and path[2] not in wall):
            yield path, message
            continue
        keys = {other[2] for other, _ in faults if other[:2] == path[:2] and other[2:]}
        if keys & {"stations", *(key for key in DERIVED if key in wall)}:
            continue
        if not ({"embedment", "pad_level"} & wall.keys() or any("embedment" in one for one in wall["stations"])):
            yield (*path[:2], "embedment"), _NO_EMBEDMENT
        elif path[2] == "height":
            yield (*path[:2], "stations"), _TOO_HIGH
        elif "height" not in keys:
            yield path, message


def told_once(faults: Sequence[Fault], walls: Sequence[Any], scheduled: Collection[KeyPath]) -> Iterator[Fault]:
    """For the walls of a schedule, and for the levels of any wall. `walls` have their derived sizes."""
    kinds: dict[object, list[Fault]] = {}
    for path, message in dict.fromkeys(faults):
        is_of_levels = path[0] == "walls" and (path[2:3] == ("stations",) or message == _NO_EMBEDMENT)
        keys = tuple(step for step in (path[:3] if is_of_levels else path) if isinstance(step, str))
        kind = keys, path[:2] in scheduled, re.sub(r'"[^"]*"|-?\d[\d.+e]*', "", message)
        kinds.setdefault(kind if is_of_levels or path[:2] in scheduled else (path, message), []).append((path, message))
    for like in kinds.values():
        path, message = like[0]
        spans = [span for one, _ in like if (span := _span(one, walls))]
        where = spans_text(_with_runs(like, walls) if len(path) > 3 and path[2] == "stations" else spans)
        if (count := len({one[: 4 if path[2:3] == ("stations",) else 2] for one, _ in like})) > 1:
            what = "stations" if len(path) > 3 and path[2] == "stations" else "walls"
            message = f"{message.rstrip('.')}. This is so for {count} {what}{f', at {where}' if where else ''}"
        elif where and (path[2:3] == ("stations",) or message == _NO_EMBEDMENT) and not re.search(r"\d\+\d", message):
            message = f"{message.rstrip('.')}. This is at {where}"
        yield path, message


def _span(path: KeyPath, walls: Sequence[Any]) -> tuple[float, float] | None:
    """Of the wall or the station that a path leads to, if its chainages can be read."""
    with suppress(LookupError, TypeError, ValueError):
        if path[0] == "walls" and isinstance(path[1], int):
            wall, is_station = walls[path[1]], len(path) > 3 and path[2] == "stations"
            ends = (
                [wall["stations"][path[3]]["chainage"]] if is_station else [wall["chainage_from"], wall["chainage_to"]]
            )
            chainages = [Chainage().read(end) for end in ends]
            return min(chainages), max(chainages)
    return None


def _with_runs(like: Sequence[Fault], walls: Sequence[Any]) -> Iterator[tuple[float, float]]:
    """The chainages of stations. Those that follow one another make one length."""
    spans = {path[:4]: span for path, _ in like if (span := _span(path, walls))}
    for path, span in spans.items():
        before = spans.get((*path[:3], int(path[3]) - 1), span)
        yield min(before[0], span[0]), max(before[1], span[1])
