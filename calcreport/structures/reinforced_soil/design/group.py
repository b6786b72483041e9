"""One section, or walls that stand on or back onto one another, designed in turn and then checked together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calcreport.codes.kinds import OF_LAYERS, OF_LEVELS, Kind
from calcreport.engine.sheet import Graph, Sheet
from calcreport.structures.reinforced_soil.design.brief import Limits
from calcreport.structures.reinforced_soil.design.layouts import Section, replaced, section_named, with_layout
from calcreport.structures.reinforced_soil.design.section import Brief, Designed, design_section
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.site import sites_of
from calcreport.structures.reinforced_soil.walls.wall import calculate_wall

_OF_THE_LAYOUT = OF_LAYERS | OF_LEVELS | {Kind.GLOBAL, Kind.SLIDING, Kind.BEARING, Kind.ECCENTRICITY, Kind.SETTLEMENT}


@dataclass(frozen=True)
class Group:
    project: schema.Project
    #: Those that have no layers.
    names: Sequence[str]
    limits: Mapping[str, Limits]
    effort: int | None


def design_group(group: Group) -> list[Designed]:
    """In the order of its names. Never raises, so that one section cannot lose the others' results."""
    try:
        results = _Designer(group).run()
    except Exception as error:
        note = f"The search stopped on an error ({type(error).__name__}: {error}). Give its layers by hand."
        return [Designed(name, None, (note,)) for name in group.names]
    return [results[name] for name in group.names]


class _Designer:
    def __init__(self, group: Group) -> None:
        self._group, self._limits, self._results = group, dict(group.limits), dict[str, Designed]()

    def run(self) -> dict[str, Designed]:
        order = sorted((section_named(self._group.project, name) for name in self._group.names), key=self._precedence)
        turns = []
        for section in order:
            if section.name not in self._results:
                turns.append(self._design(section, ()))
        # Each was designed with stand-ins for those after it, so all but the last are checked again.
        for names in turns[:-1] if all(result.layout for result in self._results.values()) else []:
            if not self._passes(names):
                self._design(section_named(self._group.project, names[0]), names)
                if not all(map(self._passes, turns)):
                    note = (
                        "Each of these linked walls has a layout, but they do not pass together. Give the layers "
                        "of one."
                    )
                    return {name: Designed(name, None, (note,)) for name in self._results}
        return self._results

    def _precedence(self, section: Section) -> tuple[int, float]:
        """Upper tiers go first, since they are the loads of the lower; then the taller."""
        tier = self._group.project.stack(section).index(section) if isinstance(section, schema.Wall) else 0
        return -tier, -section.height.value

    def _project(self, without: Sequence[str] = ()) -> schema.Project:
        project = self._group.project
        done = [
            (section_named(project, name), result.layout)
            for name, result in self._results.items()
            if name not in without
        ]
        return replaced(
            project, *(with_layout(wall, layout) for wall, layout in done if layout and isinstance(wall, schema.Wall))
        )

    def _design(self, section: Section, afresh: Sequence[str]) -> list[str]:
        """The names of the walls that it settles."""
        project, limits = self._project(afresh), self._limits.get(section.name, Limits())
        bare = Limits(offset=limits.offset, shortest=limits.shortest, is_thorough=limits.is_thorough)
        eased = [
            limits,
            replace(bare, levels=limits.levels, only_those=limits.only_those),
            replace(bare, levels=limits.levels),
            bare,
        ]
        notes = [
            (),
            ("It needs a product or a length that the rest of the wall does not.",),
            ("It needs layers between those that run on.",),
            ("Its layers cannot run on from the rest of the wall's.",),
        ]
        for at, tried in enumerate(eased):
            if at and tried == eased[at - 1]:
                continue
            brief = Brief(project, section, tried)
            results = design_section(brief, self._group.effort)
            # What the rest of the wall asks is not to blame for a rule, or for soft clay.
            if results[0].layout or (results[0].obstacle and results[0].obstacle.kind not in _OF_THE_LAYOUT):
                break
        for result in results:
            self._results[result.name] = replace(result, notes=(*result.notes, *(notes[at] if result.layout else ())))
        if brief.setting and (twin := brief.setting.twin) and (layout := results[0].layout):
            shortest = float(brief.setting.twin_length(np.array(layout.length)))
            self._limits[twin.name] = replace(self._limits.get(twin.name, Limits()), shortest=shortest)
        return [result.name for result in results]

    def _passes(self, names: Sequence[str]) -> bool:
        project = self._project()
        if not all(wall.layers for wall in project.walls):
            return False
        stack = project.stack(next(wall for wall in project.walls if wall.name == names[0]))
        for site in (site for wall in stack for site in sites_of(wall, project) if site.tiers[site.at].holds(names[0])):
            calculate_wall(sheet := Sheet(Graph(), ""), site)
            if sheet._graph.status == "fail":
                return False
        return True
