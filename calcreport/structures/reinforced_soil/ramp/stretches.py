"""Dividing the walls that have stations into stretches, each with a level pad and heights within one band."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calcreport.engine.operations import Array
from calcreport.structures.reinforced_soil.ramp.pads import best_datum, stepped
from calcreport.structures.reinforced_soil.ramp.widths import span_of
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.facings import Panels, Stacked, Wrapped

# In metres: the usual step of a pad under blocks, the usual band of heights, and the usual least length of a step.
_BLOCK_STEP, _BAND, _LEAST_LENGTH = 0.4, 0.8, 10.0
# In metres: the length of a cell where the facing has no long units, and the most cells in a run.
_CELL, _MOST_CELLS = 1.0, 4000
# A pad of an earlier design is kept while it is no more than so many steps deeper than it need be.
_MOST_SPARE_STEPS = 2
#: The share of a band that is too little to make a typical section of its own.
SLIVER = 0.25
_HAIR = 1e-6


class Sizes(NamedTuple):
    """In metres. `course` is that to which a section's height is rounded up."""

    course: float
    pad_step: float
    band: float
    least_length: float
    cell: float


def sizes_of(wall: schema.Wall, project: schema.Project) -> Sizes:
    facing, design, details = wall.facing, wall.design, project.details
    course = facing.block_height.value if isinstance(facing, Stacked) else 0.25 if isinstance(facing, Wrapped) else 0.2

    def in_units(size: float, unit: float) -> float:
        return round(max(round(size / unit), 1) * unit, 6)

    if isinstance(facing, Panels) and not facing.full_height:
        step = design.pad_step or None
        half = details.panel_height.value / 2 if details.panel_height else _BAND
        pad_step = (in_units(step.value, half) if details.panel_height else step.value) if step else half
        band = in_units(_BAND, half)
    else:
        pad_step, band = (
            in_units(design.pad_step.value if design.pad_step else _BLOCK_STEP, course),
            in_units(_BAND, course),
        )
    unit = details.unit_length.value if details.unit_length else _CELL
    return Sizes(
        course,
        pad_step,
        in_units(design.height_step.value, course) if design.height_step else band,
        design.least_step_length.value if design.least_step_length else _LEAST_LENGTH,
        max(unit, _CELL),
    )


class Level(NamedTuple):
    """A station. `level` is the road's if `is_road`, and otherwise that of the top of the facing, `top`."""

    chainage: float
    level: float
    top: float
    ground: float
    embedment: float
    is_road: bool


@dataclass(frozen=True)
class Stretch:
    """Its ground, loads and facing are those of the `wall` that it was made from."""

    wall: schema.Wall
    sizes: Sizes
    stations: tuple[Level, ...]
    pad: float
    band: int
    #: What `inputs_of` gives for that wall.
    inputs: str

    @property
    def span(self) -> tuple[float, float]:
        return self.stations[0].chainage, self.stations[-1].chainage

    @property
    def embedment(self) -> float:
        return round(min(one.ground for one in self.stations) - self.pad, 6)

    @property
    def height(self) -> float:
        """The greatest. A wall is never calculated lower than its embedment."""
        return max(round(max(one.top for one in self.stations) - self.pad, 6), self.embedment)


def inputs_of(wall: schema.Wall) -> str:
    """Equal for walls with the same ground, loads, facing and limits of design."""
    return repr(wall.model_copy(update=dict.fromkeys(("name", "height", "embedment", *schema.PLACE))))


def stretches_of(
    walls: Sequence[schema.Wall], project: schema.Project, earlier: Sequence[schema.Wall]
) -> list[Stretch]:
    """`earlier` walls lend their pads where those are still deep enough, and the datum of their steps."""
    runs = [_Run(run, sizes_of(run[0], project)) for run in _runs(walls)]
    datums = {}
    for step in {run.sizes.pad_step for run in runs}:
        like = [run for run in runs if run.sizes.pad_step == step]
        kept = {round((wall.pad + _HAIR) % step, 3) for wall in earlier if wall.typical_section}
        lengths, highest = (
            np.concatenate([np.diff(run.edges) for run in like]),
            np.concatenate([run.highest for run in like]),
        )
        datums[step] = kept.pop() if len(kept) == 1 else best_datum(lengths, highest, step)
    cells = [run.cells(datums[run.sizes.pad_step], earlier) for run in runs]
    tallest: dict[str, float] = {}
    for cell in (cell for own in cells for cell in own):
        tallest[cell.inputs] = max(tallest.get(cell.inputs, 0), cell.height)
    return [
        run.at_its_stations(stretch)
        for run, own in zip(runs, cells, strict=True)
        for stretch in _without_short_ones(_in_bands(own, tallest))
    ]


def _in_bands(cells: Sequence[Stretch], highest: Mapping[str, float]) -> list[Stretch]:
    """`highest` is the greatest height for each set of inputs. The top band takes in a sliver that lies above it."""
    stretches: list[Stretch] = []
    for one in cells:
        top = math.ceil(highest[one.inputs] / one.sizes.band - SLIVER - _HAIR)
        cell = replace(one, band=max(min(math.ceil(one.height / one.sizes.band - _HAIR), top), 1))
        if stretches and stretches[-1].band == cell.band and _may_join(stretches[-1], cell):
            cell = _joined(stretches.pop(), cell)
        stretches.append(cell)
    return stretches


def _runs(walls: Sequence[schema.Wall]) -> Iterator[list[schema.Wall]]:
    """Walls that follow one another on one side, with one kind of facing."""
    for side in dict.fromkeys(wall.side for wall in walls):
        runs: list[list[schema.Wall]] = []
        for wall in sorted((one for one in walls if one.side == side), key=lambda one: one.chainage_from or 0):
            run = next((run for run in runs if _follows(wall, run[-1])), None)
            if run is None:
                runs.append(run := [])
            run.append(wall)
        yield from runs


def _follows(wall: schema.Wall, before: schema.Wall) -> bool:
    return abs((wall.chainage_from or 0) - (before.chainage_to or 0)) < 0.0011 and repr(wall.facing) == repr(
        before.facing
    )


class _Run:
    """It is cut into cells of a metre, or of one panel, so that a pad steps only between two panels."""

    def __init__(self, walls: Sequence[schema.Wall], sizes: Sizes) -> None:
        self.sizes, self._side = sizes, walls[0].side
        start, end = walls[0].chainage_from or 0, walls[-1].chainage_to or 0
        cell = sizes.cell * math.ceil((end - start) / sizes.cell / _MOST_CELLS)
        joints = [after.chainage_from or 0 for before, after in pairwise(walls) if not _are_alike(before, after)]
        whole = [at for at in np.arange(start, end, cell).tolist() if at == start or at < end - cell / 2]
        self.edges: Array = np.array(sorted({round(at, 3) for at in (*whole, *joints, end)}))
        self._cells = [_levels_between(walls, *ends) for ends in pairwise(self.edges.tolist())]
        self.highest: Array = np.array([min(one.ground - one.embedment for one in own) for _, own in self._cells])

    def cells(self, datum: float, earlier: Sequence[schema.Wall]) -> list[Stretch]:
        sizes, highest, middles = self.sizes, self.highest.copy(), (self.edges[1:] + self.edges[:-1]) / 2
        for wall in earlier:
            if wall.typical_section and wall.side == self._side and (span := span_of(wall)):
                spare = self.highest - wall.pad
                highest[
                    (span[0] < middles)
                    & (middles < span[1])
                    & (spare >= 0)
                    & (spare < _MOST_SPARE_STEPS * sizes.pad_step)
                ] = wall.pad
        pads = stepped(self.edges, highest, datum, sizes.pad_step, sizes.least_length).tolist()
        inputs = {wall.name: inputs_of(wall) for wall in {wall.name: wall for wall, _ in self._cells}.values()}
        return [
            Stretch(wall, sizes, own, pad, 0, inputs[wall.name])
            for (wall, own), pad in zip(self._cells, pads, strict=True)
        ]

    def at_its_stations(self, stretch: Stretch) -> Stretch:
        """Less the edges of its cells, whose levels were only interpolated."""
        given = self._given
        first, *middle, last = stretch.stations
        return replace(stretch, stations=(first, *(one for one in middle if one.chainage in given), last))

    @cached_property
    def _given(self) -> set[float]:
        return {round(one.chainage, 3) for wall, _ in self._cells for one in wall.stations or ()} | {
            one.chainage for _, own in self._cells for one in own[1:-1]
        }


def _are_alike(before: schema.Wall, after: schema.Wall) -> bool:
    """With the same inputs, and no jump in the levels where they meet."""
    return inputs_of(before) == inputs_of(after) and _levels(before)[-1][1:] == _levels(after)[0][1:]


def _levels(wall: schema.Wall) -> list[Level]:
    assert wall.stations
    above, is_road = wall.surface_at(1e6), all(one.road_level for one in wall.stations)
    return [
        Level(
            round(one.chainage, 3),
            one.level if is_road else one.top(above),
            one.top(above),
            one.ground_level.value,
            (one.embedment or wall.embedment).value,
            is_road,
        )
        for one in wall.stations
    ]


def _levels_between(walls: Sequence[schema.Wall], start: float, end: float) -> tuple[schema.Wall, tuple[Level, ...]]:
    """The first of the like walls that a cell lies in, and the levels at its ends and at each station within it."""
    own = [
        wall for wall in walls if (wall.chainage_from or 0) < end - 0.0011 and (wall.chainage_to or 0) > start + 0.0011
    ]
    own = own or [min(walls, key=lambda wall: abs((wall.chainage_from or 0) - start))]
    given = list({one.chainage: one for wall in own for one in _levels(wall)}.values())
    chainages = [one.chainage for one in given]

    def at(chainage: float) -> Level:
        level, ground, embedment = (
            round(float(np.interp(chainage, chainages, [one[key] for one in given])), 3) for key in (1, 3, 4)
        )
        return Level(
            chainage, level, round(level - (given[0].level - given[0].top), 6), ground, embedment, given[0].is_road
        )

    return own[0], (at(start), *(one for one in given if start < one.chainage < end), at(end))


def _may_join(first: Stretch, second: Stretch) -> bool:
    return first.pad == second.pad and first.stations[-1] == second.stations[0] and first.inputs == second.inputs


def _joined(first: Stretch, second: Stretch) -> Stretch:
    return replace(first, stations=first.stations + second.stations[1:], band=max(first.band, second.band))


def _without_short_ones(stretches: list[Stretch]) -> list[Stretch]:
    """A stretch under half the least length of a step joins a neighbour on its pad, if that is in the next band up."""
    left = list(stretches)
    for at in reversed(range(len(left))):
        one = left[at]
        if one.span[1] - one.span[0] >= one.sizes.least_length / 2 - _HAIR:
            continue
        for first in (at - 1, at):
            pair = left[max(first, 0) : first + 2]
            if len(pair) == 2 and _may_join(*pair) and max(own.band for own in pair) == one.band + 1:
                left[first : first + 2] = [_joined(*pair)]
                break
    return left
