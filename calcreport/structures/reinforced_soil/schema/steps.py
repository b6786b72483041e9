"""A section whose top falls is built in level steps. The highest layers go down with each step, and the rest run on."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from calcreport.engine.quantities import metres
from calcreport.structures.reinforced_soil.schema import levels
from calcreport.structures.reinforced_soil.schema.facings import Stacked
from calcreport.structures.reinforced_soil.schema.project import Project, SecondaryLayer, Wall
from calcreport.structures.reinforced_soil.schema.sections import Layer

# In metres: the step of a facing that has no courses, and the least fill under a layer that has gone down.
_USUAL_STEP, _LEAST_LEVEL = 0.2, 0.05
_MOST_STEPS = 20


class Step(NamedTuple):
    #: How far its top is below that of the section.
    drop: float
    #: Where it starts and ends, as shares of the section's length from the higher end.
    start: float
    end: float
    #: How many of the highest primary layers go down with it, and what is added to the length of the highest.
    followers: int = 1
    extra: float = 0.0


def fall_of(wall: Wall) -> float:
    """From the height that is calculated, down to the lowest that the section has."""
    if wall.stations:
        return round(max(wall.height.value - min(point.height for point in levels.profile_of(wall)), 0), 6)
    first, last = levels.facing_heights(wall)
    return round(abs(first - last), 6) if wall.chainage_from is not None else 0.0


def can_step(wall: Wall, project: Project) -> bool:
    """Tiers bear on one another at the heights that are checked."""
    return not wall.stands_on and project.above(wall) is None


def rise_of(wall: Wall) -> float:
    """Of one step: a course, or as many as keep the steps few."""
    course = wall.facing.block_height.value if isinstance(wall.facing, Stacked) else _USUAL_STEP
    return course * max(math.ceil(fall_of(wall) / course / _MOST_STEPS - 1e-9), 1)


def steps_of(wall: Wall) -> list[Step]:
    """The facing steps down once the profile has fallen by a whole rise, for as long as a layer has room."""
    fall, rise, top = fall_of(wall), rise_of(wall), max(layer.elevation.value for layer in wall.layers)
    count = max(min(math.ceil((fall - 0.001) / rise), math.floor((top - _LEAST_LEVEL) / rise + 1e-9) + 1), 1)
    starts = [at * rise / fall if at else 0.0 for at in range(count)]
    return [
        Step(round(at * rise, 6), start, end)
        for at, (start, end) in enumerate(zip(starts, [*starts[1:], 1.0], strict=True))
    ]


def steps_along(stretch: Wall, section: Wall, steps: Sequence[Step]) -> list[Step]:
    """The steps of a section as they lie along one of its stretches, with shares of that from its higher end."""
    points, rise = levels.profile_of(stretch), rise_of(section)
    points = points if points[0].height > points[-1].height else points[::-1]
    length, laid = points[-1].chainage - points[0].chainage, list[Step]()
    for first, second in pairwise(points):
        start, end = ((point.chainage - points[0].chainage) / length for point in (first, second))
        high, low = (section.height.value - point.height for point in (first, second))
        crossings = [(step.drop - high) / (low - high) for step in steps if min(high, low) < step.drop < max(high, low)]
        for near, far in pairwise(sorted([0.0, *crossings, 1.0])):
            drop = high + (low - high) * (near + far) / 2
            step = steps[min(max(math.floor(drop / rise + 1e-9), 0), len(steps) - 1)]
            since = laid.pop().start if laid and laid[-1].drop == step.drop else round(start + (end - start) * near, 12)
            laid.append(step._replace(start=since + 0.0, end=round(start + (end - start) * far, 12)))
    return laid


def layers_on(wall: Wall, step: Step) -> Iterator[tuple[Layer, Layer]]:
    """Each layer of the section that this step has, and that layer as it lies there."""
    primary = sorted(wall.layers, key=lambda layer: layer.elevation.value)
    lowest = primary[-min(step.followers, len(primary))].elevation.value
    # A layer that would share a joint with one that comes down ends there.
    highest = lowest - step.drop - min(rise_of(wall), _USUAL_STEP) / 2
    for layer in (*primary, *wall.secondary_layers):
        level = layer.elevation.value
        changes = (
            {"length": metres(wall.length_of(layer).value + step.extra)} if step.extra and layer is primary[-1] else {}
        )
        if step.drop and level >= lowest:
            if level - step.drop > _LEAST_LEVEL - 1e-9:
                yield layer, layer.model_copy(update=changes | {"elevation": metres(level - step.drop)})
        elif not step.drop or level < highest:
            yield layer, layer.model_copy(update=changes)


def wall_on(wall: Wall, step: Step, thinner: float = 0) -> Wall:
    """The step as a wall of its own, with its crust `thinner`."""
    height, laid = wall.height.value - step.drop, [layer for _, layer in layers_on(wall, step)]
    crust = wall.loads.crust_thickness
    return wall.model_copy(
        update={
            "height": metres(height),
            "embedment": metres(min(wall.embedment.value, height)),
            "layers": [layer for layer in laid if not isinstance(layer, SecondaryLayer)],
            "secondary_layers": [layer for layer in laid if isinstance(layer, SecondaryLayer)],
            "loads": wall.loads.model_copy(update={"crust_thickness": metres(crust.value - thinner)})
            if crust and thinner
            else wall.loads,
            "top_levels": None,
            "ground_levels": None,
            "stations": None,
        }
    )
