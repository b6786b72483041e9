"""A closing wall's levels, ground and loads, derived at each reading from the two side walls that it joins.

It is read as a wall with two stations, whose chainages are distances across the road from its left end.
"""

from collections.abc import Callable
from typing import Any

from pydantic import ValidationError

from calcreport.engine.quantities import metres
from calcreport.project.faults import Fault
from calcreport.project.fields import Chainage, chainage_text, fold
from calcreport.structures.reinforced_soil.ramp.ends import End, end_at, ends_of
from calcreport.structures.reinforced_soil.ramp.widths import width_at
from calcreport.structures.reinforced_soil.schema import levels
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.facings import facing_width
from calcreport.structures.reinforced_soil.schema.inheritance import overlay, with_defaults

Typed = dict[str, Any]

KEY = "closes_ramp_at"
_NOT_ITS_OWN = (*schema.PLACE, "stands_on", "back_to_back_with", "backfill")
# What it takes from the side walls where they have their own, and the words for each.
_TAKEN = {"profile": "boreholes", "soil": "soils", "facing": "facings", "water": "water", "front": "ground in front"}
_MOST_ENDS_NAMED = 8


class _Refused(Exception):
    """Why no closing wall can be made, and what to do."""


def name_for(chainage: float) -> str:
    return f"Closing wall at {chainage_text(chainage)}"


def with_closing_walls(
    typed: Typed, merged: Typed, read: Callable[[Typed], schema.Project]
) -> tuple[Typed, list[Fault]]:
    """`merged` is the `typed` project with its defaults. A closing wall that has a fault is left as it was."""
    walls, ramp = typed.get("walls"), typed.get("ramp")
    own = {at: one for at, one in enumerate(walls) if _closes(one)} if isinstance(walls, list) else {}
    if not (isinstance(walls, list) and (own or (isinstance(ramp, dict) and ramp.get("abutments")))):
        return merged, []
    others = [at for at in range(len(walls)) if at not in own]
    try:
        project = read(merged | {"walls": [merged["walls"][at] for at in others]})
    except ValidationError:
        words = "a closing wall takes its levels from the side walls. Give those, and correct any other errors first"
        return merged, [(("walls", at, KEY), words) for at in own]
    ramps = _Ramps(project, typed, {wall.name: walls[at] for wall, at in zip(project.walls, others, strict=True)})
    made, faults = list(merged["walls"]), list[Fault]()
    for at, wall in own.items():
        try:
            made[at] = ramps.closing(wall)
        except _Refused as reason:
            faults.append((("walls", at, KEY), str(reason)))
    # What would stop `design` from closing an end is said before it spends time on the side walls.
    for at, chainage in enumerate(project.ramp.abutments):
        try:
            if not ramps.is_closed(chainage):
                ramps.closing({"name": name_for(chainage), KEY: chainage_text(chainage)})
        except _Refused as reason:
            faults.append((("ramp", "abutments", at), str(reason)))
    return merged | {"walls": made}, faults


def _closes(wall: object) -> bool:
    return isinstance(wall, dict) and KEY in wall


class _Ramps:
    """`project` has all but the closing walls, and `sides` are its walls as they were typed, by name."""

    def __init__(self, project: schema.Project, typed: Typed, sides: dict[str, Typed]) -> None:
        self._project, self._typed, self._sides = project, typed, sides
        self._ends, self._closed = list(ends_of(project)), list[float]()

    def is_closed(self, chainage: float) -> bool:
        return any(abs(chainage - one) < 0.011 for one in self._closed)

    def closing(self, own: Typed) -> Typed:
        try:
            chainage = Chainage().read(own[KEY])
        except ValueError:
            raise _Refused('give the chainage of the end of the ramp, such as "12+600"') from None
        if self.is_closed(chainage):
            raise _Refused(f"another wall already closes the ramp at {chainage_text(chainage)}. Remove one of them")
        self._closed.append(chainage)
        if given := [key for key in _NOT_ITS_OWN if key in own]:
            raise _Refused(
                f"a closing wall takes its place and its levels from the two side walls. Remove `{given[0]}` from it"
            )
        end = self._end(chainage)
        defaults = {key: value for key, value in self._typed.items() if key not in ("backfill", "slopes", "loads")}
        defaults |= {"loads": self._loads(end, own), "walls": [overlay(self._taken(end, own), own) | self._levels(end)]}
        wall: Typed = with_defaults(defaults)["walls"][0]
        return wall

    def _end(self, chainage: float) -> End:
        where = chainage_text(chainage)
        if (end := end_at(self._ends, chainage)) is None:
            known = ", ".join(map(chainage_text, sorted(one.chainage for one in self._ends)[:_MOST_ENDS_NAMED]))
            advice = f"Use one of {known}" if known else "Give walls on the left and on the right that end there"
            raise _Refused(f"the walls of the two sides do not both end at {where}, so it cannot be closed. {advice}")
        if not end.has_stations:
            raise _Refused(
                f"the wall that closes the ramp at {where} needs the levels of the road and the ground. Give every "
                "side wall of that ramp its `stations`, or read them from a schedule"
            )
        if width_at(self._project, chainage) is None:
            raise _Refused(
                f"the wall that closes the ramp at {where} needs the ramp's width. Add `widths` under [ramp], or a "
                'line such as width_between_faces = "12 m" under [details]'
            )
        for wall in end.corners:
            if wall.sloping or self._project.above(wall):
                raise _Refused(
                    f'"{wall.name}" has a sloping backfill or a tier above it, and a closing wall beside such a wall '
                    f"is not covered. Give the wall at {where} as an ordinary wall, with its own height and loads"
                )
        return end

    def _taken(self, end: End, own: Typed) -> Typed:
        left, right = (self._sides[wall.name] for wall in end.corners)
        for key, words in _TAKEN.items():
            first, second = (getattr(wall, key) for wall in end.corners)
            if key == "profile" and key not in own and fold(first or "") != fold(second or ""):
                both = " and ".join(f'"{name}"' if name else "none" for name in (first, second))
                raise _differing(end, f"{words} ({both})", "`profile` set to the worse of the two")
            if key != "profile" and key not in own and left.get(key) != right.get(key):
                raise _differing(end, words, f"its own `{key}`")
        # A water table and a flood are alternatives, so its own water replaces theirs.
        keys = [key for key in (*_TAKEN, "design") if key in left and not (key == "water" and key in own)]
        return {key: left[key] for key in keys if key not in own or left[key] == right.get(key)}

    def _loads(self, end: End, own: Typed) -> Typed:
        """Only those that cover the whole road."""
        sides, given = [wall.loads for wall in end.corners], own.get("loads")
        crusts = {one.crust_thickness.value if one.crust_thickness else 0 for one in sides}
        if len(crusts) > 1 and not (isinstance(given, dict) and "crust_thickness" in given):
            raise _differing(end, "thicknesses of crust", "its own `loads.crust_thickness`")
        loads: Typed = {"source": sides[0].source} if sides[0].source and sides[0].source == sides[1].source else {}
        for key in ("traffic", "dead_surcharge", "crust_thickness"):
            if sizes := [size for one in sides if (size := getattr(one, key))]:
                loads[key] = max(sizes, key=lambda size: size.value).typed
        return loads

    def _levels(self, end: End) -> Typed:
        length = (width_at(self._project, end.chainage) or 0) + sum(facing_width(one.facing) for one in end.corners)
        stations = []
        for across, run in zip((0, round(length, 3)), end.sides, strict=True):
            _, road, ground = end.road(run)[0]
            least = levels.profile_of(run[0])[:: end.way][0].least
            sizes = {"chainage": across, "road_level": road, "ground_level": ground, "embedment": least}
            stations.append({key: metres(size).typed for key, size in sizes.items() if size is not None})
        return {"stations": stations, "pad_level": metres(min(wall.pad for wall in end.corners)).typed}


def _differing(end: End, what: str, remedy: str) -> _Refused:
    where = chainage_text(end.chainage)
    return _Refused(
        f"the two side walls have different {what} at {where}. Say which applies to the closing wall: give a [[walls]] "
        f'table with name = "{name_for(end.chainage)}", {KEY} = "{where}" and {remedy}'
    )
