"""The tiers that stand on one another, as they are worked: those that act as one wall are made one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from calcreport.engine.quantities import Quantity, metres
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema import sections
from calcreport.structures.reinforced_soil.schema.loads import Front
from calcreport.structures.reinforced_soil.schema.products import is_inextensible
from calcreport.structures.reinforced_soil.section.neighbours.joints import case_of, foot_of


@dataclass(frozen=True)
class Tier:
    """A wall as it is worked. It has the name of the lowest wall in it."""

    wall: schema.Wall
    #: The lower and the upper, where it is two that act as one.
    parts: "tuple[Tier, Tier] | None" = None

    def joins(self) -> Iterator[tuple[schema.Wall, schema.Wall]]:
        """Each upper and lower that it makes one, the last joined first."""
        if self.parts:
            yield self.parts[1].wall, self.parts[0].wall
            for part in self.parts:
                yield from part.joins()

    def holds(self, name: str) -> bool:
        return self.wall.name == name or any(upper.name == name for upper, _ in self.joins())


def stack_of(wall: schema.Wall, project: schema.Project, cases: Mapping[str, str]) -> list[Tier]:
    """From the lowest. `cases` overrides the case of the joint under any wall that it names."""
    tiers = [Tier(one) for one in project.stack(wall)]
    while True:
        # Cutting a bank off at the wall above can leave more crust at the face, and so change a case.
        tiers = _settled(tiers)
        for at, (lower, upper) in enumerate(pairwise(tiers)):
            if (cases.get(upper.wall.name) or case_of(upper.wall, lower.wall)) == "i":
                tiers[at : at + 2] = [Tier(_as_one_wall(above_its_foot(upper.wall), lower.wall), (lower, upper))]
                break
        else:
            return tiers


def _settled(tiers: list[Tier]) -> list[Tier]:
    """A tier's slope ends at the wall above, and is the ground in front of that."""
    walls = [tier.wall for tier in tiers]
    for at in range(1, len(walls)):
        lower, upper = walls[at - 1 : at + 1]
        assert upper.setback
        if fill := lower.sloping:
            most = upper.setback.value * math.tan(math.radians(fill.angle.value))
            if fill.rise is None or fill.rise.value > most:
                lower = lower.model_copy(update={"backfill": fill.model_copy(update={"rise": metres(most)})})
            rise = min(most, fill.rise.value if fill.rise else most)
            bench = metres(upper.setback.value * (1 - rise / most))
            upper = upper.model_copy(
                update={"front": Front.model_construct(slope=fill.angle, bench=bench, height=metres(rise))}
            )
        walls[at - 1 : at + 1] = lower, upper
    return [replace(tier, wall=wall) for tier, wall in zip(tiers, walls, strict=True)]


def one_wall_fault(upper: schema.Wall, lower: schema.Wall, project: schema.Project) -> str:
    """Why two tiers cannot be calculated as one, and the remedy; or nothing."""

    def build(wall: schema.Wall) -> object:
        fills = [
            (fill.friction_angle.value, fill.unit_weight.value) for fill in (wall.soil.reinforced, wall.soil.retained)
        ]
        facing = {key: getattr(value, "value", value) for key, value in wall.facing}
        return fills, facing, is_inextensible(project.products[wall.layers[0].product])

    if build(upper) != build(lower):
        return "their fills, facings or kinds of reinforcement differ. Make them alike, or widen the setback"
    lowest = min(layer.elevation.value for layer in (*upper.layers, *upper.secondary_layers))
    if lowest < upper.embedment.value:
        return 'a layer of the upper lies below the top of the lower. Give the upper embedment = "0 m"'
    if upper.water:
        return f'the upper has water of its own. Give it to "{lower.name}", measured from that pad'
    if (seat := upper.loads.bridge_seat) and seat.rear > min(lower.length_of(layer).value for layer in lower.layers):
        return "the bridge seat on the upper ends beyond the layers of the lower. Lengthen them"
    return ""


def above_its_foot(upper: schema.Wall) -> schema.Wall:
    """Without the layers in its embedment."""
    kept = {
        key: [layer for layer in getattr(upper, key) if layer.elevation.value >= upper.embedment.value]
        for key in ("layers", "secondary_layers")
    }
    return upper.model_copy(update=kept)


def _as_one_wall(upper: schema.Wall, lower: schema.Wall) -> schema.Wall:
    """The single wall of case i."""

    def raised(level: Quantity) -> Quantity:
        return replace(
            level,
            value=round(level.value + lower.height.value + foot_of(upper, lower) - upper.embedment.value, 9),
            unit=lower.height.unit,
            typed="",
        )

    def lifted(layers: list[schema.PrimaryLayer] | list[schema.SecondaryLayer]) -> list[sections.Layer]:
        return [
            layer.model_copy(update={"elevation": raised(layer.elevation), "length": upper.length_of(layer)})
            for layer in layers
        ]

    return lower.model_copy(
        update={
            "height": raised(upper.height),
            "loads": upper.loads,
            "backfill": upper.backfill,
            "layers": [*lower.layers, *lifted(upper.layers)],
            "secondary_layers": [*lower.secondary_layers, *lifted(upper.secondary_layers)],
        }
    )
