"""New levels for walls that have been designed, which keep their layers and their own inputs."""

import json
from collections.abc import Iterator, Sequence
from typing import Annotated, Any

from pydantic import TypeAdapter, ValidationError

from calcreport.engine.quantities import read_quantity
from calcreport.project.fields import Chainage, fold, tidy
from calcreport.structures.reinforced_soil.ramp.plan import LAYOUT
from calcreport.structures.reinforced_soil.ramp.widths import LEAST_SHARED, Pair
from calcreport.structures.reinforced_soil.schema import measures as m
from calcreport.structures.reinforced_soil.schema.project import PLACE
from calcreport.structures.reinforced_soil.schema.stations import DERIVED, with_derived_sizes
from calcreport.web.document import Data

_WHERE = TypeAdapter(tuple[m.Side | None, Annotated[float, Chainage()], Annotated[float, Chainage()]])
_CHAINAGE: TypeAdapter[float] = TypeAdapter(Annotated[float, Chainage()])
_NOT_ITS_OWN = {"name", *PLACE, *DERIVED, *LAYOUT}
# In metres: a pad that was lowered onto the courses of its neighbours stays there if it is no deeper than this.
_MOST_SPARE = 0.8
_MOST_NAMED = 3


class _Placed:
    """A wall as it is typed, which may have faults."""

    def __init__(self, wall: Data) -> None:
        self.wall, self.name, self.sized = wall, tidy(str(wall.get("name"))), with_derived_sizes(wall)
        self.side, self.span = None, (0.0, 0.0)
        try:
            self.side, *ends = _WHERE.validate_python(
                tuple(map(self.sized.get, ("side", "chainage_from", "chainage_to")))
            )
            self.span = min(ends), max(ends)
        except ValidationError:
            pass

    @property
    def own_inputs(self) -> Data:
        return {key: value for key, value in self.wall.items() if key not in _NOT_ITS_OWN}

    def shared(self, other: "_Placed") -> float:
        """The length of road along which both stand on one side. An upper tier has a place of its own."""
        if (self.side and other.side and self.side != other.side) or "stands_on" in (*self.wall, *other.wall):
            return 0
        length = min(self.span[1], other.span[1]) - max(self.span[0], other.span[0])
        return length if length >= LEAST_SHARED else 0

    def meets(self, other: "_Placed") -> bool:
        return fold(self.name) == fold(other.name) or bool(self.shared(other))


def _placed(walls: Any) -> list[_Placed]:
    return [_Placed(wall) for wall in walls if isinstance(wall, dict)] if isinstance(walls, list) else []


def would_repeat(data: Data, walls: Sequence[Data]) -> bool:
    """Whether any of these walls has the name or the place of one of the project's."""
    there = _placed(data.get("walls"))
    return any(new.meets(old) for new in _placed(list(walls)) for old in there)


def among_widths(new: list[dict[str, str]], old: Any) -> list[dict[str, str]]:
    """The `new` rows of a ramp's widths, with those of the `old` that lie before them or beyond them."""
    try:
        first, last, *chainages = (_CHAINAGE.validate_python(row["chainage"]) for row in (new[0], new[-1], *old))
    except (ValidationError, KeyError, TypeError):
        return new
    rows = list(zip(chainages, old, strict=True))
    return [*(row for at, row in rows if at < first), *new, *(row for at, row in rows if at > last)]


def with_new_levels(
    data: Data, walls: Sequence[Data], account: Sequence[str], widths: Sequence[Data] = ()
) -> tuple[Data, list[str]]:
    """The project with these walls, as yet without layers, in place of those that they meet; and what to tell."""
    olds, news = _placed(data.get("walls")), _placed(list(walls))
    earlier = [[old for old in olds if new.meets(old)] for new in news]
    outside = [old for old in olds if not any(old in met for met in earlier)]
    has_others = any("closes_ramp_at" not in old.wall for old in outside)
    lines = data.get("schedule_account", {}).get("lines", []) if has_others else []
    revised = data | {
        "walls": [*(old.wall for old in outside), *map(_revised, news, earlier)],
        "schedule_account": {"lines": [*lines, *account]},
    }
    if widths:
        revised["ramp"] = data.get("ramp", {}) | {"widths": list(widths)}
        revised["details"] = {
            key: size for key, size in data.get("details", {}).items() if key != "width_between_faces"
        }
    return revised, list(_notes(olds, news, earlier, outside))


def _revised(new: _Placed, earlier: Sequence[_Placed]) -> Data:
    if not earlier:
        return new.wall
    old = max(earlier, key=new.shared)
    return _over(new.wall, old.own_inputs) | _same_pad(new, old)


def _over(new: Data, old: Data) -> Data:
    both = {
        key: _over(new[key], old[key]) for key in new if isinstance(new[key], dict) and isinstance(old.get(key), dict)
    }
    return new | {key: value for key, value in old.items() if key not in new} | both


def _same_pad(new: _Placed, old: _Placed) -> Data:
    """Layers are measured from the pad. That of a typical section's stretch is kept when the ramp is laid out."""
    if "typical_section" in old.wall or new.span != old.span or "height" in new.wall or "pad_level" not in old.wall:
        return {}
    asked, given = (read_quantity(str(one.sized["pad_level"])).value for one in (new, old))
    return {"pad_level": old.wall["pad_level"]} if -1e-6 <= asked - given <= _MOST_SPARE else {}


def _notes(
    olds: Sequence[_Placed], news: Sequence[_Placed], earlier: Sequence[Sequence[_Placed]], outside: Sequence[_Placed]
) -> Iterator[str]:
    def inputs(new: _Placed, old: _Placed) -> str:
        return json.dumps(_over(new.wall, old.own_inputs), sort_keys=True)

    # A closing wall takes its levels from the side walls.
    if outside := [old for old in outside if "closes_ramp_at" not in old.wall]:
        yield f"The new levels do not reach these walls, which are as they were: {_names(outside)}."
    if cut := [old for old in olds if 0 < sum(map(old.shared, news)) < _length(old.span) - LEAST_SHARED]:
        yield f"The new levels cover only part of these walls, and the rest of each has been removed: {_names(cut)}."
    if mixed := [new for new, met in zip(news, earlier, strict=True) if len({inputs(new, old) for old in met}) > 1]:
        yield (
            f"Walls with different soils, loads or other inputs of their own stood along {_names(mixed)}. "
            "The inputs of the longest have been taken there. Check them."
        )


def _length(span: Pair) -> float:
    return span[1] - span[0]


def _names(walls: Sequence[_Placed]) -> str:
    more = f" and {len(walls) - _MOST_NAMED} more" if len(walls) > _MOST_NAMED else ""
    return "; ".join(one.name for one in walls[:_MOST_NAMED]) + more
