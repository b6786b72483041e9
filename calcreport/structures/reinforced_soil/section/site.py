"""One section to work: a wall, among the tiers of its stack."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from calcreport.structures.reinforced_soil.schema import levels
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.ground_model.model import GroundModel, ground_model
from calcreport.structures.reinforced_soil.section.ground_model.water import Stage
from calcreport.structures.reinforced_soil.section.neighbours.stack import Tier


@dataclass(frozen=True)
class Site:
    project: schema.Project
    #: A wall of the project. The section is the tier that holds it.
    typed: schema.Wall
    #: Cases of Annexure A4 to take in place of the true ones, by the name of the upper wall.
    cases: Mapping[str, str] = field(default_factory=dict)
    stage: Stage = Stage.AS_GIVEN
    #: For `design`: the formulas must hold with the layers cut back to this length.
    shortest: float = math.inf

    @cached_property
    def model(self) -> GroundModel:
        return ground_model(self.typed, self.project, self.cases, self.stage)

    @property
    def tiers(self) -> list[Tier]:
        """From the lowest."""
        return self.model.tiers

    @cached_property
    def at(self) -> int:
        return next(at for at, tier in enumerate(self.tiers) if tier.holds(self.typed.name))

    @property
    def wall(self) -> schema.Wall:
        return self.tiers[self.at].wall

    @property
    def name(self) -> str:
        return self.wall.name + self.stage

    @property
    def parts(self) -> list[schema.Wall]:
        """The project's walls that make this section, from the lowest."""
        return [wall for wall in self.project.stack(self.typed) if self.tiers[self.at].holds(wall.name)]

    @property
    def behind(self) -> schema.Wall | None:
        """The wall at its back: at that of its highest part, where it is tiers made one."""
        return next((other for wall in reversed(self.parts) if (other := self.project.behind(wall))), None)

    def alone(self, wall: schema.Wall) -> "Site":
        """A tier with no other wall near it."""
        lone = wall.model_copy(update={"stands_on": None, "setback": None, "back_to_back_with": None, "width": None})
        return Site(self.project.model_copy(update={"walls": [lone]}), lone)

    def of(self, name: str) -> "Site":
        """Another wall of the same stack."""
        return replace(self, typed=next(wall for wall in self.project.stack(self.typed) if wall.name == name))


def sites_of(typed: schema.Wall, project: schema.Project) -> Iterator[Site]:
    """None for a tier that is calculated with the one below, and up to three for one that is flooded."""
    site = Site(project, typed)
    if site.wall.name == typed.name:
        yield site
        # Buoyancy lessens tension and bearing pressure, so the wall must also stand when the water has gone.
        if site.wall.water and site.wall.water.level:
            yield replace(site, stage=Stage.DRAINED)
            if (fallen := replace(site, stage=Stage.DRAWN_DOWN)).wall.water != site.wall.water:
                yield fallen


def wall_name(section: str) -> str:
    """The name of the wall that gave a section."""
    return section.removesuffix(Stage.DRAINED).removesuffix(Stage.DRAWN_DOWN)


def shape_of(wall: schema.Wall) -> str:
    """Equal for walls that differ only in where they stand along the road."""
    is_misplaced = levels.is_overtopped(wall) or levels.is_undercut(wall)
    place = schema.PLACE if wall.chainage_from is not None and not is_misplaced else ()
    return repr(wall.model_copy(update={"name": "", **dict.fromkeys(place)}))
