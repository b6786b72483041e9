"""The levels of the road and the ground along a wall, and the sizes that are derived from them."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, TypeAdapter, ValidationError, model_validator

from calcreport.engine.errors import QuantityError
from calcreport.engine.quantities import metres, read_quantity
from calcreport.project.fields import Chainage, KeyFault, Table, chainage_text
from calcreport.structures.reinforced_soil.schema import measures as m

MOST_STATIONS = 2000
#: The keys of a wall that its stations supply, where they are not typed.
DERIVED = ("chainage_from", "chainage_to", "height", "embedment", "pad_level", "top_levels", "ground_levels")
#: In metres, as `measures` allows them.
LEAST_HEIGHT, HIGHEST_WALL, POSSIBLE_LEVELS = 0.3, 60, (-500, 9000)
_MOST_SPANS = 8


def spans_text(spans: Iterable[tuple[float, float]]) -> str:
    """Lengths of road, for a message. Those that meet or overlap are told as one."""
    joined: list[tuple[float, float]] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1] + 0.011:
            start, end = joined[-1][0], max(joined.pop()[1], end)
        joined.append((start, end))
    texts = [" to ".join(dict.fromkeys(map(chainage_text, span))) for span in joined]
    return ", ".join(texts[:_MOST_SPANS]) + (" and elsewhere" if texts[_MOST_SPANS:] else "")


class Station(Table):
    chainage: Annotated[float, Chainage()]
    #: The finished road. The crust, and any bank or bridge seat, are taken off it to give the top of the facing.
    road_level: m.Level | None = None
    #: The top of the facing, in place of the road.
    top_level: m.Level | None = None
    ground_level: m.Level
    #: The least depth of the pad below the ground here.
    embedment: m.Distance | None = None

    @property
    def level(self) -> float:
        """Of the road or the top, whichever is given."""
        given = self.road_level or self.top_level
        assert given
        return given.value

    def top(self, road_above: float) -> float:
        return self.level - road_above if self.road_level else self.level

    @model_validator(mode="after")
    def _makes_a_wall(self) -> Self:
        at = f"at {chainage_text(self.chainage)}"
        if (self.road_level is None) == (self.top_level is None):
            raise KeyFault("road_level", f"{at}, give either `road_level` or `top_level`")
        if self.level < self.ground_level.value - 1e-6:
            key, what = ("road_level", "road") if self.road_level else ("top_level", "top of the wall")
            raise KeyFault(
                key,
                f"{at} the {what} ({self.level:.3f} m) is below the ground ({self.ground_level.value:.3f} m), so there "
                "is no wall. Correct the levels, or end the wall before this chainage",
            )
        return self


def _in_order(rows: list[Any]) -> list[Any]:
    for before, after in pairwise(rows):
        if after.chainage <= before.chainage:
            order = f"{chainage_text(after.chainage)} comes after {chainage_text(before.chainage)}"
            raise ValueError(f"{order}. List each chainage once, in rising order")
    return rows


Stations = Annotated[list[Station], Field(min_length=2, max_length=MOST_STATIONS), AfterValidator(_in_order)]
_STATIONS = TypeAdapter(Stations, config={"defer_build": True})


class Width(Table):
    chainage: Annotated[float, Chainage()]
    width: m.Length


class Ramp(Table):
    #: Between the backs of the two facings at their pads. It runs straight between chainages, and on beyond the last.
    widths: Annotated[list[Width], AfterValidator(_in_order)] = Field(default=[], max_length=MOST_STATIONS)
    #: The chainages at which `design` closes a ramp with a wall across it.
    abutments: list[Annotated[float, Chainage()]] = Field(default=[], max_length=MOST_STATIONS)


def with_derived_sizes(wall: Any) -> Any:
    """A wall as it was typed and has inherited its loads, with each size that its stations give and that it lacks."""
    if not (isinstance(wall, dict) and "stations" in wall):
        return wall
    try:
        stations = _STATIONS.validate_python(wall["stations"])
    except ValidationError:
        return wall
    ends, lowest = (stations[0], stations[-1]), min(one.ground_level.value for one in stations)
    sizes: dict[str, Any] = {
        "chainage_from": chainage_text(ends[0].chainage),
        "chainage_to": chainage_text(ends[1].chainage),
        "top_levels": [metres(one.level).typed for one in ends],
        "ground_levels": [one.ground_level.typed for one in ends],
    }
    if (pad := _pad(wall, stations)) is not None:
        top = max(one.top(_road_above(wall)) for one in stations)
        heights = {
            "pad_level": pad,
            "embedment": max(lowest - pad, 0),
            "height": max(top - pad, lowest - pad, LEAST_HEIGHT),
        }
        sizes |= {key: metres(size).typed for key, size in heights.items()}
    return sizes | wall


def _pad(wall: dict[str, Any], stations: list[Station]) -> float | None:
    if (typed := _size(wall, "pad_level")) is not None:
        return typed
    usual = _size(wall, "embedment")
    depths = [(one.ground_level.value, one.embedment.value if one.embedment else usual) for one in stations]
    return min((ground - max(depth, usual or 0) for ground, depth in depths if depth is not None), default=None)


def _road_above(wall: dict[str, Any]) -> float:
    """As `levels.road_above` gives it, once the wall has been read."""
    slopes = False
    with suppress(ValidationError, KeyError, TypeError):
        slopes = TypeAdapter(m.Slope).validate_python(wall["backfill"]["angle"]).value > 0
    laid = [_size(wall, "loads", "crust_thickness"), _size(wall, "loads", "bridge_seat", "height")]
    return sum(filter(None, [*laid, _size(wall, "backfill", "rise") if slopes else None]))


def _size(table: Any, *path: str) -> float | None:
    """None where it is missing or faulty, which the schema will report."""
    try:
        for key in path:
            table = table[key]
        return read_quantity(str(table)).value
    except (KeyError, TypeError, QuantityError):
        return None
