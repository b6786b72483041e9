"""One wall of several that are linked, with the others as they are to be taken while it is designed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from calcreport.engine.operations import Array
from calcreport.engine.sheet import Graph, Sheet
from calcreport.structures.reinforced_soil.design.brief import Family, families, trial_levels
from calcreport.structures.reinforced_soil.design.diagnosis.advice import Obstacle
from calcreport.structures.reinforced_soil.design.layouts import course_of, replaced, with_layout
from calcreport.structures.reinforced_soil.design.search.grid import Grid, Layout, Pick
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.courses import pads_of
from calcreport.structures.reinforced_soil.section.neighbours.joints import classify
from calcreport.structures.reinforced_soil.section.neighbours.stack import stack_of
from calcreport.structures.reinforced_soil.walls.rules.levels import check_levels
from calcreport.structures.reinforced_soil.walls.rules.minimums import limit_of


@dataclass(frozen=True)
class Setting:
    project: schema.Project
    #: The wall to design. Tiers that act as one wall are one here, and are its `parts`, each with its pad's level.
    wall: schema.Wall
    parts: Sequence[tuple[schema.Wall, float]] = ()
    #: A wall at its back that has no layers yet. It is taken to grow with this one.
    twin: schema.Wall | None = None
    levels: list[float] = field(default_factory=list)

    @property
    def _given(self) -> dict[float, str]:
        """The layers of any part that has its own."""
        return {
            round(pad + layer.elevation.value, 6): layer.product for part, pad in self.parts for layer in part.layers
        }

    @property
    def given_levels(self) -> list[float]:
        return list(self._given)

    @property
    def misplaced(self) -> Obstacle | None:
        """Where the levels of its parts contradict their sizes, which the one wall no longer shows."""
        sheet, tiers = Sheet(Graph(), ""), [part for part, _ in self.parts]
        for at, tier in enumerate(tiers):
            check_levels(sheet.part("", f"tier_{at}"), tier)
            if at:
                classify(sheet.part("", f"tier_{at}"), tiers[at - 1 : at + 1])
        return next(map(Obstacle.of, sheet.checks.values()), None)

    @property
    def is_nearly_two_walls(self) -> bool:
        """Whether its parts are near another case of tiers, which the search on the one wall cannot see."""
        return any(classify(Sheet(Graph(), ""), pair).near for pair in pairwise(part for part, _ in self.parts))

    def forbidden(self, family: Family, grid: Grid) -> Array:
        """(product, level): infinite where a part's own layer has another product."""
        given = [self._given.get(round(level, 6)) for level in grid.levels.tolist()]
        return np.where([[name not in (None, pick.name) for name in given] for pick in family.picks], np.inf, 0.0)

    def twin_length(self, length: Array) -> Array:
        assert self.twin
        if self.twin.reinforcement_length:
            return np.full(length.shape, self.twin.reinforcement_length.value)
        height, width = self.twin.height.value, self.twin.width or self.wall.width
        assert width
        alike = np.floor(10 * length * min(height / self.wall.height.value, 1) + 1e-6) / 10
        shortest, ratio = (limit_of(self.project.basis, name) for name in ("least_length", "length_ratio"))
        least = max(math.ceil(10 * shortest - 1e-9), math.floor(10 * ratio * height)) / 10
        return np.asarray(np.minimum(np.maximum(alike, least), width.value))

    def changes(self, length: Array) -> dict[str, ArrayLike]:
        return {"back_to_back.L_o": self.twin_length(length)} if self.twin else {}

    def at(self, length: float) -> schema.Project:
        """The project, while this wall has such a length."""
        if self.twin is None:
            return self.project
        stand_in = next(wall for wall in self.project.walls if wall.name == self.twin.name)
        layers = tuple((layer.elevation.value, Pick(layer.product)) for layer in stand_in.layers)
        return replaced(self.project, with_layout(stand_in, Layout(float(self.twin_length(np.array(length))), layers)))

    def split(self, layout: Layout) -> dict[str, Layout]:
        """By the names of the walls that had no layers. Each has its share of the cost."""
        if not self.parts:
            return {self.wall.name: layout}
        layouts = {}
        for part, pad in self.parts:
            foot = pad + (part.embedment.value if pad else 0)
            layers, secondaries = (
                tuple(
                    (round(level - pad, 6), pick)
                    for level, pick in some
                    if foot - 1e-9 <= level < pad + part.height.value - 1e-9
                )
                for some in (layout.layers, layout.secondaries)
            )
            if not part.layers:
                cost = layout.cost * len(layers) / len(layout.layers)
                layouts[part.name] = replace(layout, layers=layers, secondaries=secondaries, cost=cost)
        return layouts


def setting_of(project: schema.Project, wall: schema.Wall, names: list[str]) -> Setting:
    stack = project.stack(wall)
    tier = next(tier for tier in stack_of(wall, project, {}) if tier.holds(wall.name))
    held, behind = [one for one in stack if tier.holds(one.name)], project.behind(wall)
    project = _with_stand_ins(project, wall, [one.name for one in held], names)
    if len(held) == 1:
        is_twin = behind and not behind.layers and len(project.stack(behind)) == 1
        return Setting(project, wall, twin=behind if is_twin else None)
    parts, whole = list(zip(held, pads_of(held), strict=True)), _joined(tier.wall, held)
    levels = [level for part, pad in parts for level in _levels_of(part, pad)]
    return Setting(_as_one(project, whole, [part.name for part in held]), whole, parts, levels=levels)


def _levels_of(part: schema.Wall, pad: float) -> list[float]:
    """Above the lowest pad: the levels of its own layers, or else those to try; but none in a buried foot."""
    own = [layer.elevation.value for layer in part.layers]
    own = own or trial_levels(part.design, course_of(part), part.height.value, 0 if pad else 1)
    return [round(pad + level, 6) for level in sorted(own) if not pad or level >= part.embedment.value]


def _joined(wall: schema.Wall, parts: Sequence[schema.Wall]) -> schema.Wall:
    """The one wall that some tiers act as, with no layers, and with the shortest length that any of them is given."""
    bare = [part for part in parts if not part.layers]
    lengths = [part.length_of(layer) for part in parts for layer in part.layers]
    lengths += [part.reinforcement_length for part in bare if part.reinforcement_length]
    link = next((part for part in reversed(parts) if part.back_to_back_with), wall)
    keys: dict[str, object] = {"layers": [], "secondary_layers": [], "top_levels": None, "stations": None}
    keys |= {"back_to_back_with": link.back_to_back_with, "width": link.width}
    keys |= {"reinforcement_length": min(lengths, key=lambda length: length.value, default=None)}
    return wall.model_copy(update=keys | {"design": bare[0].design.model_copy(update={"levels": []})})


def _as_one(project: schema.Project, whole: schema.Wall, names: list[str]) -> schema.Project:
    def relinked(wall: schema.Wall) -> schema.Wall:
        links = {key: whole.name for key in ("stands_on", "back_to_back_with") if getattr(wall, key) in names}
        return wall.model_copy(update=links)

    return project.model_copy(
        update={"walls": [whole, *(relinked(one) for one in project.walls if one.name not in names)]}
    )


def _with_stand_ins(project: schema.Project, wall: schema.Wall, own: list[str], names: list[str]) -> schema.Project:
    """Each linked wall that is still to be designed gets layers that ask nothing of this one.

    A wall at the back is as short as it may be, so that it relieves least. A lower tier is as strong as it may be,
    since its own design will answer for the slides through both.
    """
    stack, stand_ins = project.stack(wall), []
    for other in project.linked(wall):
        if not other.layers and other.name not in own:
            strongest = families(project, names, other.design, project.basis.steel_life(other))[-1].picks[-1]
            length = 3 * sum(tier.height.value for tier in stack) if other in stack else 0.1
            levels = trial_levels(other.design, course_of(other), other.height.value, 1) or [other.height.value / 2]
            stand_ins.append(with_layout(other, Layout(length, tuple((level, strongest) for level in levels))))
    return replaced(project, *stand_ins)
