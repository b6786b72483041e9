"""Designing every wall and slope of a project that has no layers."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from calcreport.engine.quantities import metres
from calcreport.runtime.workers import Progress, on_all_cores
from calcreport.structures.reinforced_soil.design.along import Trial, fault_along
from calcreport.structures.reinforced_soil.design.brief import Limits
from calcreport.structures.reinforced_soil.design.diagnosis.advice import Obstacle
from calcreport.structures.reinforced_soil.design.group import Group, design_group
from calcreport.structures.reinforced_soil.design.layouts import (
    Section,
    course_of,
    replaced,
    section_named,
    with_layout,
)
from calcreport.structures.reinforced_soil.design.long_wall.courses import Member, runs_of, runs_on
from calcreport.structures.reinforced_soil.design.long_wall.standard_set import StandardSet
from calcreport.structures.reinforced_soil.design.long_wall.survey import Survey, survey
from calcreport.structures.reinforced_soil.design.problems.joints import in_whole_courses
from calcreport.structures.reinforced_soil.design.section import Brief, Designed
from calcreport.structures.reinforced_soil.ramp import typical
from calcreport.structures.reinforced_soil.ramp.typical import sections_of
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.steps import fall_of
from calcreport.structures.reinforced_soil.section.neighbours.stack import stack_of
from calcreport.structures.reinforced_soil.section.site import shape_of
from calcreport.structures.reinforced_soil.walls.falling_top import FURTHER_REACH

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
# Typical sections are laid end to end from this chainage, which is clear of any real wall.
_FAR_ALONG = 1e8
_LOWERED = "The pad is lowered onto the courses of the rest of the wall, which adds to the height and the embedment."


# How many times a section that fails somewhere along its length is designed again; and the metres added each time.
_RETRIES, _LONGER = 4, 0.5


@dataclass(frozen=True)
class Design:
    sections: list[Designed]
    #: What to tell the designer, each thing once.
    remarks: list[str]
    #: The sections that already had layers, and that fail beside a new design opposite.
    unsettled: frozenset[str] = frozenset()


def design_sections(
    project: schema.Project, progress: Progress, effort: int | None = None, only: Collection[str] | None = None
) -> Design:
    """`effort` is for every section, in place of the project's. With `only`, other sections are left without layers."""
    typed, covers = project, {one.wall.name: one for one in sections_of(project)}
    project = _as_sections(typed)
    wanted = [section.name for section in list[Section]((*project.walls, *project.slopes)) if not section.layers]
    waiting = {wall.name for wall in typed.walls if typed.awaits_sides(wall)}
    wanted = [name for name in wanted if name not in waiting]
    if only is not None:
        linked = {one.name for wall in project.walls if wall.name in only for one in project.linked(wall)}
        wanted = [name for name in wanted if name in only or name in linked]
    project, restepped = _with_whole_courses(project, wanted)
    project, runs = _lined_up(project, wanted)
    members = {member.wall.name: member for run in runs for member in run}
    sections = [section_named(project, name) for name in wanted]
    listed = [section for section in sections if section.name in members or section.design.most_products]
    standard = StandardSet(listed, runs, _surveys(project, listed, members, progress))
    results = _design_to_standard(project, sections, standard, effort, progress)
    along = _Along(typed, project, covers, standard.limits, effort, progress)
    results = along.made_safe(results)
    designed = [
        replace(
            _annotated(results[name], members.get(name), standard.surveys.get(name), restepped.get(name)),
            stretches=tuple(one.name for one in covers[name].wall.cover.stretches) if name in covers else (),
        )
        for name in wanted
    ]
    remarks = [*_remarks(designed, listed, standard.most_products), *_failures(project, designed, progress)]
    remarks += [f"{name} already had its layers, and fails beside the new design opposite." for name in along.unsettled]
    return Design(designed, remarks, frozenset(along.unsettled))


def _as_sections(project: schema.Project) -> schema.Project:
    """Each section as a wall, with a wall of its own opposite. The typical ones follow one another on level pads."""
    walls, chainage = dict[str, schema.Wall](), _FAR_ALONG
    for section in sections_of(project):
        wall = section.wall
        if wall.cover.is_of_a_ramp:
            (other,) = section.linked
            other = other.model_copy(update={"name": f"{other.name} of {wall.name}"})
            wall, walls[other.name] = wall.model_copy(update={"back_to_back_with": other.name}), other
        if wall.cover.stretches:
            length = wall.chainage_to or 0
            wall, chainage = (
                wall.model_copy(update={"chainage_from": chainage, "chainage_to": chainage + length}),
                chainage + length,
            )
        walls[wall.name] = wall
    return project.model_copy(update={"walls": list(walls.values())})


def failing_sections(project: schema.Project, names: Collection[str], progress: Progress, passed: set[str]) -> set[str]:
    """Those of these sections that fail. `passed` remembers those that did not, for the next call."""
    trials = [
        Trial(one.within(project), one.wall, is_whole=True)
        for one in sections_of(project)
        if one.wall.name in names and all(wall.layers for wall in one.linked)
    ]
    keys = {one.wall.name: repr((one.project.walls, one.wall.cover)) for one in trials}
    faults = _faults([one for one in trials if keys[one.wall.name] not in passed], progress, "Checked again")
    passed |= {key for name, key in keys.items() if name not in faults}
    return set(faults)


def _faults(trials: Sequence[Trial], progress: Progress, verb: str) -> dict[str, str]:
    """By the name of each section that fails."""
    tasks = [(_key(one.project, one.wall, None), one, one.wall.name) for one in trials if one.is_needed]
    faults = _on_all_cores(fault_along, tasks, progress, verb)
    return {name: fault for (_, _, name), fault in zip(tasks, faults, strict=True) if fault}


class _Along:
    """The search sees one cross-section. This checks its steps and real neighbours, and designs again if need be."""

    def __init__(
        self,
        typed: schema.Project,
        designed: schema.Project,
        covers: Mapping[str, typical.Section],
        limits: Mapping[str, Limits],
        effort: int | None,
        progress: Progress,
    ) -> None:
        """`typed` has the stretches, and `designed` the sections as they were searched."""
        self._typed, self._designed, self._covers, self._limits = typed, designed, covers, dict(limits)
        self._effort, self._progress = effort, progress
        self.unsettled: list[str] = []

    def made_safe(self, results: dict[str, Designed]) -> dict[str, Designed]:
        changed = {name for name, result in results.items() if result.layout and name in self._covers}
        for attempt in range(_RETRIES + 1):
            project = self._laid(results)
            faults = _faults(self._trials(project, changed), self._progress, "Checked the steps of")
            self.unsettled = [name for name in dict.fromkeys([*self.unsettled, *faults]) if name not in results]
            if not (faults := {name: fault for name, fault in faults.items() if name in results}):
                break
            again = self._designed_again(project, {name: results[name] for name in faults}, attempt)
            for name, fault in faults.items():
                note = (
                    f"{fault}, in each layout that was tried. Allow stronger or closer products, or split the section."
                )
                results[name] = again[name] if name in again and again[name].layout else Designed(name, None, (note,))
            changed = {name for name in faults if results[name].layout}
        return results

    def _laid(self, results: Mapping[str, Designed]) -> schema.Project:
        """The project's own walls, with these layouts, and with any pad that was lowered."""
        walls = []
        for name, section in self._covers.items():
            if name in results and (layout := results[name].layout):
                searched = section_named(self._designed, name)
                assert isinstance(searched, schema.Wall)
                sizes = (
                    {}
                    if searched.cover.stretches
                    else {key: getattr(searched, key) for key in ("height", "embedment", "pad_level")}
                )
                walls += [with_layout(wall.model_copy(update=sizes), layout) for wall in section.stretches]
        return replaced(self._typed, *walls)

    def _trials(self, project: schema.Project, changed: set[str]) -> list[Trial]:
        return [
            Trial(one.within(project), one.wall, is_whole=one.wall.cover.is_of_a_ramp)
            for one in sections_of(project)
            if (one.wall.name in changed or one.faces & changed)
            and all(wall.layers for wall in (one.wall, *one.linked))
        ]

    def _designed_again(
        self, project: schema.Project, failed: Mapping[str, Designed], attempt: int
    ) -> dict[str, Designed]:
        """Against the walls that now stand opposite. After the first time, with longer layers."""
        if attempt == _RETRIES:
            return {}
        project, sections = _as_sections(project), list[Section]()
        for name, result in failed.items():
            assert result.layout
            searched = section_named(self._designed, name)
            bare: dict[str, object] = {
                "layers": [],
                "secondary_layers": [],
                "reinforcement_length": searched.reinforcement_length,
            }
            section, design = section_named(project, name), searched.design
            shortest = result.layout.length + (_LONGER if attempt else 0)
            if isinstance(section, schema.Wall) and section.cover.closing and section.cover.closing.fall:
                # Under a falling road a longer layer has less cover, so it is made denser instead.
                longest = min(
                    result.layout.length + FURTHER_REACH,
                    design.greatest_length.value if design.greatest_length else math.inf,
                )
                design, shortest = design.model_copy(update={"greatest_length": metres(longest)}), 0.0
            sections.append(section.model_copy(update=bare | {"design": design}))
            self._limits[name] = replace(self._limits.get(name, Limits()), is_thorough=True, shortest=shortest)
        return _design(replaced(project, *sections), sections, self._limits, self._effort, self._progress)


def _with_whole_courses(project: schema.Project, names: Sequence[str]) -> tuple[schema.Project, dict[str, float]]:
    """With each `level_step` rounded to the joints of the facing; and the new step of each wall that this changes."""
    bare = [wall for wall in project.walls if wall.name in names]
    changed = [one for wall in bare if (one := in_whole_courses(wall, project)) is not wall]
    return replaced(project, *changed), {wall.name: course_of(wall) for wall in changed}


def _lined_up(project: schema.Project, names: Sequence[str]) -> tuple[schema.Project, list[list[Member]]]:
    """With the pads of each run of sections on common courses; and those runs."""
    walls = [wall for wall in project.walls if wall.name in names and runs_on(wall) and _is_plain(project, wall)]
    runs = list(runs_of(walls))
    return replaced(project, *(member.wall for run in runs for member in run)), runs


def _design_to_standard(
    project: schema.Project, sections: Sequence[Section], standard: StandardSet, effort: int | None, progress: Progress
) -> dict[str, Designed]:
    """Sections that stray from the standard products and lengths are designed again, and kept if they all pass."""
    results = _design(project, sections, standard.limits, effort, progress)
    if strays := standard.strays({name: result.layout for name, result in results.items() if result.layout}):
        again = _design(project, [one for one in sections if one.name in strays], standard.limits, effort, progress)
        if all(result.layout for result in again.values()):
            results |= again
    return results


def _annotated(result: Designed, member: Member | None, surveyed: Survey | None, step: float | None) -> Designed:
    """With what its run of sections, or a changed `level_step`, has done to it."""
    if member and result.layout:
        irregular = max(1 - surveyed.free_cost / result.layout.cost, 0) if surveyed else None
        result = replace(result, irregular=irregular, drop=member.drop)
    if step is not None and result.layout:
        note = f"The `level_step` is taken as {step:g} m, so that every layer lies in a joint of the facing."
        result = replace(result, notes=(*result.notes, note))
    return result


def _is_plain(project: schema.Project, wall: schema.Wall) -> bool:
    """On the ground, and not one wall with a tier above."""
    return not wall.stands_on and (project.above(wall) is None or stack_of(wall, project, {})[0].parts is None)


def _on_all_cores(
    work: Callable[[_Task], _Result], tasks: Sequence[tuple[object, _Task, str]], progress: Progress, verb: str
) -> list[_Result]:
    """Each task comes between a key and a name. Those of one key are worked once."""
    alike: dict[object, list[tuple[_Task, str]]] = {}
    for key, task, name in tasks:
        alike.setdefault(key, []).append((task, name))
    results = on_all_cores(work, [(*same[0], len(same)) for same in alike.values()], progress, verb)
    found = dict(zip(alike, results, strict=True))
    return [found[key] for key, _, _ in tasks]


def _only(project: schema.Project, section: Section) -> schema.Project:
    """A task goes to another process, so it carries no more of the project than it needs."""
    walls, slopes = (project.linked(section), []) if isinstance(section, schema.Wall) else ([], [section])
    return project.model_copy(update={"walls": walls, "slopes": slopes, "ground_models": []})


def _key(project: schema.Project, section: Section, limits: Limits | None) -> object:
    is_alone = isinstance(section, schema.Wall) and len(project.linked(section)) == 1
    if is_alone and isinstance(section, schema.Wall) and not section.stations:
        return (
            shape_of(section),
            section.cover.room,
            fall_of(section) if section.layers or (limits and limits.is_thorough) else 0,
            limits,
        )
    return section.name, limits


def _surveys(
    project: schema.Project, sections: Sequence[Section], members: Mapping[str, Member], progress: Progress
) -> dict[str, Survey | None]:
    tasks = []
    for section in sections:
        limits = Limits(offset=members[section.name].offset if section.name in members else 0)
        tasks.append((_key(project, section, limits), (_only(project, section), section, limits), section.name))
    return dict(zip((one.name for one in sections), _on_all_cores(_survey, tasks, progress, "Surveyed"), strict=True))


def _survey(task: tuple[schema.Project, Section, Limits]) -> Survey | None:
    """Never raises: the section's own design will say what is wrong."""
    try:
        return survey(Brief(*task))
    except Exception:
        return None


def _design(
    project: schema.Project,
    sections: Sequence[Section],
    limits: Mapping[str, Limits],
    effort: int | None,
    progress: Progress,
) -> dict[str, Designed]:
    tasks, seen = list[tuple[object, Group, str]](), set[str]()
    # The tallest first, so that no core is left with a long one at the end.
    for section in sorted(sections, key=lambda one: -one.height.value):
        if section.name not in seen:
            own = _only(project, section)
            names = [one.name for one in list[Section]((*own.walls, *own.slopes)) if not one.layers]
            seen |= {*names}
            group = Group(own, names, {name: limits[name] for name in names if name in limits}, effort)
            tasks.append((_key(project, section, limits.get(section.name)), group, " and ".join(names)))
    found = _on_all_cores(design_group, tasks, progress, "Designed")
    return {
        name: replace(result, name=name)
        for (_, group, _), results in zip(tasks, found, strict=True)
        for name, result in zip(group.names, results, strict=True)
    }


def _names(names: Sequence[str]) -> str:
    *first, last = names
    return f"{', '.join(first)} and {last}" if first else last


def _remarks(results: Sequence[Designed], listed: Sequence[Section], most_products: int) -> Iterator[str]:
    sharing: dict[str, list[str]] = {}
    for result in results:
        for note in (*result.notes, _LOWERED) if result.drop else result.notes:
            sharing.setdefault(note if result.layout else f"no layout passes. {note}", []).append(result.name)
    yield from (f"{_names(names)}: {note}" for note, names in sharing.items())
    asked = {section.name for section in listed if section.design.most_products}
    used = {name for result in results if result.layout and result.name in asked for name in result.layout.products}
    if len(used) > most_products:
        yield f"No list of {most_products} products was found that passes everywhere, so {len(used)} are used."


def _failures(project: schema.Project, results: Sequence[Designed], progress: Progress) -> Iterator[str]:
    causes: dict[str, list[tuple[Section, Obstacle]]] = {}
    for result in results:
        if result.obstacle:
            causes.setdefault(result.obstacle.cause, []).append((section_named(project, result.name), result.obstacle))
    tallest = [max(alike, key=lambda one: one[0].height.value) for alike in causes.values()]
    tasks = [
        (section.name, (_only(project, section), section.name, obstacle), section.name) for section, obstacle in tallest
    ]
    changes = _on_all_cores(_remedy, tasks, progress, "Tried changes to")
    for alike, (section, obstacle), change in zip(causes.values(), tallest, changes, strict=True):
        where = f"In {section.name}, the tallest: " if len(alike) > 1 else ""
        advice = f"Tried: with {change}." if change else f"{obstacle.help} No change that was tried made it pass."
        yield f"{_names([one.name for one, _ in alike])}: no layout passes. {where}{obstacle.words} {advice}"


def _remedy(task: tuple[schema.Project, str, Obstacle]) -> str:
    """Never raises, since it is only advice."""
    # Most designs pass, and need not wait for this.
    from calcreport.structures.reinforced_soil.design.diagnosis.remedies import remedy_for

    try:
        return remedy_for(*task)
    except Exception:
        return ""
