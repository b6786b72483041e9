"""A LandXML file, from its bytes to its walls and the account of how it was read."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from calcreport.project.fields import chainage_text
from calcreport.project.tables.account import Account, quoted
from calcreport.structures.reinforced_soil.schedule.feet import station_text
from calcreport.structures.reinforced_soil.schedule.heights import LEVELS_ARE_KEPT, Road
from calcreport.structures.reinforced_soil.schedule.keys import Schedule
from calcreport.structures.reinforced_soil.schedule.landxml.choice import alignment_of, profile_for, unit_of
from calcreport.structures.reinforced_soil.schedule.landxml.document import Node, read_document
from calcreport.structures.reinforced_soil.schedule.landxml.profiles import CLOSE, STRAY, Profile, read_profile
from calcreport.structures.reinforced_soil.schedule.landxml.runs import Side, Span
from calcreport.structures.reinforced_soil.schedule.walls import MARKS, WallRow, typed_size
from calcreport.structures.reinforced_soil.schema.stations import (
    HIGHEST_WALL,
    LEAST_HEIGHT,
    MOST_STATIONS,
    POSSIBLE_LEVELS,
    spans_text,
)

# In metres: the shortest wall, the length of a section where there are no typical ones, and the longest of all walls.
_SHORTEST, _SECTION, _LONGEST = 1.0, 10.0, 50_000
# A wall may have so many stations, or one in each 2 m if that is more.
_AMPLE_STATIONS = 400
_MOST_RUNS = 500
_RANGES = 'ranges = [{ chainage_from = "0+100", chainage_to = "0+300" }]'


@dataclass(frozen=True)
class _Run:
    side: Side
    span: Span
    borehole: str = ""


def read_landxml(path: Path, content: bytes, schedule: Schedule, road: Road, account: Account) -> Sequence[WallRow]:
    document = read_document(path, content)
    (unit, unit_name), alignment = unit_of(document, schedule, account), alignment_of(document, schedule)
    account.lines.append(f"It is a LandXML file in {unit_name}. The alignment is {quoted(alignment.name)}.")
    sides = _sides(alignment, schedule, unit, account)
    for side in sides:
        _check_start(alignment, side.design, unit, account)
    if schedule.embedment is None:
        raise document.fault('there is no embedment. Give it under [schedule], as in embedment = "1 m"')
    if road.laid is None:
        raise document.fault(f"the road is not a known height above the wall: {road.reason}. Correct [backfill]")
    # With the road any lower than this, the top of the facing would be below its pad.
    least = road.laid - schedule.embedment.value + 0.002
    runs = _in_ranges(sides, schedule) if schedule.ranges else _above_ground(sides, max(least, 0), account)
    if len(runs) > _MOST_RUNS or sum(run.span[1] - run.span[0] for run in runs) > _LONGEST:
        raise alignment.fault(
            f"its walls pass the limit of {_MOST_RUNS} in number, or {_LONGEST // 1000} km in all. Say which are "
            f"wanted under [schedule], as in {_RANGES}"
        )
    _check_equations(alignment, runs, unit)
    _check_levels(alignment, runs, least - 0.002, account)
    _tell_of_runs(runs, account)
    rows = [row for run in runs for row in _rows(run, alignment, schedule, road, "feet" in unit_name, account)]
    count, length = sum(len(row.wall["stations"]) for row in rows), sum(run.span[1] - run.span[0] for run in runs)
    account.lines += [
        f"The embedment is that of [schedule], {schedule.embedment.typed}.",
        "Straight lines between the stations follow the road within 5 mm, and the ground too unless it is rough.",
        LEVELS_ARE_KEPT,
        f"In all: {length:.8g} m of wall, with {count} stations.",
    ]
    return rows if road.is_typical or not schedule.pad_step else _stepped(rows, schedule.pad_step.value)


def _sides(alignment: Node, schedule: Schedule, unit: float, account: Account) -> list[Side]:
    @cache
    def profile(*nodes: Node) -> Profile:
        return read_profile(nodes, unit)

    wanted = {one.side or schedule.side or "both" for one in schedule.ranges} or {schedule.side or "both"}
    offset, sides = schedule.level_offset.value if schedule.level_offset else 0.0, []
    for name in (name for name in ("left", "right") if wanted & {name, "both"}):
        design, ground = (profile_for(alignment, schedule, kind, name, account) for kind in ("design", "ground"))
        if design[0] == ground[0]:
            raise design[0].fault("this cannot be both the road and the ground. Name `design_profile` under [schedule]")
        sides.append(Side(name, profile(*design), profile(*ground), offset))
        moved = f", {'raised' if offset > 0 else 'lowered'} by {abs(offset):g} m" if offset else ""
        account.lines.append(
            f"On the {name}, the road is the profile {quoted(design[0].name)}{moved}, and the ground is the profile "
            f"{quoted(ground[0].name)}."
        )
    return sides


def _check_start(alignment: Node, design: Profile, unit: float, account: Account) -> None:
    """A profile's stations are those of its alignment, and are not measured from its start."""
    start, length = unit * (alignment.attribute("staStart") or 0), unit * (alignment.attribute("length") or math.inf)
    first, last = design.spans[0][0], design.spans[-1][1]
    if first < start - _SHORTEST or last > start + length + _SHORTEST:
        own = f"starts at {chainage_text(start)}" + (f" and is {length:.8g} m long" if length < math.inf else "")
        doubt = f"runs from {spans_text([(first, last)])}, but the alignment {own}"
        if last <= start or first >= start + length:
            raise design.node.fault(f"it {doubt}. Export the profile with the alignment's own stations")
        account.warnings.append(f"The profile {quoted(design.node.name)} {doubt}. Its own chainages are used.")


def _check_equations(alignment: Node, runs: Sequence[_Run], unit: float) -> None:
    """Beyond an equation, the chainages on the road's drawings are not the stations in the file."""
    for node in alignment.children("StaEquation"):
        at = node.attribute("staInternal")
        at = node.needed("staBack") if at is None else at
        is_idle = abs(node.needed("staAhead") - at) < 0.001 and node.element.get("staIncrement") != "decreasing"
        if not is_idle and any(run.span[1] > unit * at + CLOSE for run in runs):
            raise node.fault(
                f"the chainage jumps at {chainage_text(unit * at)}, and walls beyond a station equation are not read. "
                "Give `ranges` that end before it under [schedule], or export the levels as a table"
            )


def _in_ranges(sides: Sequence[Side], schedule: Schedule) -> list[_Run]:
    runs = []
    for side in sides:
        for one in sorted(schedule.ranges, key=lambda one: one.chainage_from):
            if (one.side or schedule.side or "both") not in (side.name, "both"):
                continue
            start, end = round(one.chainage_from, 3), round(one.chainage_to, 3)
            for profile in (side.design, side.ground):
                if not any(first - CLOSE <= start and end <= last + CLOSE for first, last in profile.spans):
                    raise profile.node.fault(
                        f"it has levels from {spans_text(profile.spans)}, which do not cover the range "
                        f"{spans_text([(start, end)])}. Correct `ranges` under [schedule], or extend the profile"
                    )
            runs.append(_Run(side, (start, end), one.profile or ""))
    return runs


def _above_ground(sides: Sequence[Side], least: float, account: Account) -> list[_Run]:
    runs = []
    for side in sides:
        known = side.known()
        spans = [span for whole in known for span in side.above(whole, least, least + LEAST_HEIGHT)]
        own = [_Run(side, span) for span in spans if span[1] - span[0] >= _SHORTEST]
        if not own:
            raise side.design.node.fault(
                f"from {spans_text(side.design.spans)} the road is nowhere high enough above the ground "
                f"{quoted(side.ground.node.name)} to need a wall on the {side.name}. Check the two profiles, or give "
                "`side` under [schedule]"
            )
        ends = {end for run in own for end in run.span}
        edges = [side.design.spans[0][0], *(end for span in known for end in span), side.design.spans[-1][1]]
        for gap in zip(edges[::2], edges[1::2], strict=True):
            if gap[1] - gap[0] > CLOSE and ends & set(gap):
                account.warnings.append(
                    f"The profile {quoted(side.ground.node.name)} has no levels from {spans_text([gap])}, so no wall "
                    "is placed there."
                )
        runs += own
    height = f"at least {least:.2f} m above the ground, which keeps the facing above its pad" if least else ""
    account.lines.append(
        f"Walls stand wherever the road is {height or 'above the ground'}, except where it never rises "
        f"{least + LEAST_HEIGHT:.2g} m. To leave out a bridge or an embankment, give `ranges` under [schedule]."
    )
    return runs


def _check_levels(alignment: Node, runs: Sequence[_Run], least: float, account: Account) -> None:
    """One fault for each kind of nonsense, with every place that has it."""
    found: dict[str, dict[str, list[Span]]] = {}
    for run in runs:
        places = np.union1d(run.side.corners(run.span), np.arange(math.ceil(run.span[0]), run.span[1]))
        ground, rise = run.side.ground.at(places), run.side.rise(places)
        is_absurd = (ground < POSSIBLE_LEVELS[0]) | (ground + rise > POSSIBLE_LEVELS[1]) | (rise > HIGHEST_WALL)
        kinds = {
            f"the levels are impossible, or make a wall more than {HIGHEST_WALL:g} m high, @. Check the file's Units, "
            "and look for a missing level in the ground profile": is_absurd,
            "the road is below the ground @, so there is no wall. Correct `ranges` under [schedule], or the "
            "profiles": rise < -0.001,
            "the crust is so deep that the top of the facing is below the pad @. Correct the crust or the embedment, "
            "or shorten `ranges` under [schedule]": (rise >= -0.001) & (rise < least - 1e-9),
        }
        for message, is_so in kinds.items():
            for first, beyond in np.flatnonzero(np.diff(np.r_[False, is_so, False])).reshape(-1, 2).tolist():
                span = float(places[first]), float(places[beyond - 1])
                found.setdefault(message, {}).setdefault(run.side.name, []).append(span)
    for message, sides in found.items():
        account.fault(alignment.place, message.replace("@", f"at {_on_sides(sides)}"))
    account.stop_at_faults()


def _on_sides(spans: dict[str, list[Span]]) -> str:
    if spans.get("left") == spans.get("right"):
        return f"{spans_text(spans['left'])} on both sides"
    return ", and ".join(f"{spans_text(own)} on the {side}" for side, own in spans.items())


def _tell_of_runs(runs: Sequence[_Run], account: Account) -> None:
    places: dict[tuple[Span, str], list[str]] = {}
    for run in runs:
        places.setdefault((run.span, run.borehole), []).append(run.side.name)
    for (span, borehole), sides in sorted(places.items()):
        where = "on both sides" if sides[1:] else f"on the {sides[0]}"
        ground = f", on the borehole {quoted(borehole)}" if borehole else ""
        account.lines.append(f"There is a wall {where} from {spans_text([span])}{ground}.")


def _rows(
    run: _Run, alignment: Node, schedule: Schedule, road: Road, is_in_feet: bool, account: Account
) -> Iterator["_Row"]:
    side, (start, end) = run.side, run.span
    found = side.stations(run.span, min(max(_AMPLE_STATIONS, round((end - start) / 2)), MOST_STATIONS))
    if found is None:
        raise alignment.fault(
            f"the wall from {spans_text([run.span])} needs too many stations. Divide it with `ranges` under [schedule]"
        )
    chainages, below = found
    if below > STRAY:
        account.lines.append(
            f"On the {side.name} from {spans_text([run.span])} the ground is too rough to follow within 5 mm. The "
            f"stations keep to its hollows, and their line is up to {1000 * below:g} mm below its humps."
        )
    joints = np.arange(math.ceil(start / _SECTION + 0.25), end / _SECTION - 0.25) * _SECTION
    edges = np.r_[start, [] if road.is_typical else joints, end]
    # A joint takes its ground from the line between the stations, which may pass below a hump.
    places = np.union1d(chainages, edges)
    roads = side.road(places).round(3)
    grounds = np.minimum(np.interp(places, chainages, side.ground.at(chainages)).round(3), roads)
    assert schedule.embedment
    stations = [
        {"chainage": chainage_text(at), "road_level": typed_size(top), "ground_level": typed_size(ground)}
        | {"embedment": typed_size(schedule.embedment.value)}
        for at, top, ground in zip(places.tolist(), roads.tolist(), grounds.tolist(), strict=True)
    ]
    for first, last in pairwise(np.flatnonzero(np.isin(places, edges)).tolist()):
        ends = (
            f"Sta. {station_text(at)}" if is_in_feet else chainage_text(at) for at in places[[first, last]].tolist()
        )
        wall: dict[str, Any] = {"name": f"{MARKS[side.name]} {' to '.join(ends)}", "side": side.name}
        wall |= {"profile": run.borehole} if run.borehole else {}
        wall["stations"] = stations[first : last + 1]
        if road.is_typical and schedule.pad_step:
            wall["design"] = {"pad_step": typed_size(schedule.pad_step.value)}
        yield _Row(wall, alignment.place, pad=float(grounds[first : last + 1].min()) - schedule.embedment.value)


@dataclass(frozen=True, kw_only=True)
class _Row(WallRow):
    #: The highest level that its pad may have.
    pad: float


def _stepped(rows: Sequence[_Row], step: float) -> list[_Row]:
    """With pads lowered to whole steps from the lowest."""
    lowest = min(row.pad for row in rows)
    pads = (lowest + step * math.floor((row.pad - lowest) / step + 1e-6) for row in rows)
    return [replace(row, wall=row.wall | {"pad_level": typed_size(pad)}) for row, pad in zip(rows, pads, strict=True)]
