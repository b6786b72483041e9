"""Designing every wall and slope of a project that has no layers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from calcreport.runtime.workers import Progress, on_all_cores
from calcreport.structures.reinforced_soil.design.brief import Limits
from calcreport.structures.reinforced_soil.design.diagnosis.advice import Obstacle
from calcreport.structures.reinforced_soil.design.group import Group, design_group
from calcreport.structures.reinforced_soil.design.layouts import Section, course_of, replaced, section_named
from calcreport.structures.reinforced_soil.design.long_wall.courses import Member, runs_of, runs_on
from calcreport.structures.reinforced_soil.design.long_wall.standard_set import StandardSet
from calcreport.structures.reinforced_soil.design.long_wall.survey import Survey, survey
from calcreport.structures.reinforced_soil.design.problems.joints import in_whole_courses
from calcreport.structures.reinforced_soil.design.section import Brief, Designed
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.neighbours.stack import stack_of
from calcreport.structures.reinforced_soil.section.site import shape_of

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
_LOWERED = "The pad is lowered onto the courses of the rest of the wall, which adds to the height and the embedment."


@dataclass(frozen=True)
class Design:
    sections: list[Designed]
    #: What to tell the designer, each thing once.
    remarks: list[str]


def design_sections(project: schema.Project, progress: Progress, effort: int | None = None) -> Design:
    """`effort` is for every section, in place of the project's."""
    wanted = [section.name for section in list[Section]((*project.walls, *project.slopes)) if not section.layers]
    project, restepped = _with_whole_courses(project, wanted)
    project, runs = _lined_up(project, wanted)
    members = {member.wall.name: member for run in runs for member in run}
    sections = [section_named(project, name) for name in wanted]
    listed = [section for section in sections if section.name in members or section.design.most_products]
    standard = StandardSet(listed, runs, _surveys(project, listed, members, progress))
    results = _design_to_standard(project, sections, standard, effort, progress)
    designed = [
        _annotated(results[name], members.get(name), standard.surveys.get(name), restepped.get(name)) for name in wanted
    ]
    remarks = _remarks(designed, listed, standard.most_products)
    return Design(designed, [*remarks, *_failures(project, designed, progress)])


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
    return shape_of(section) if is_alone and isinstance(section, schema.Wall) else section.name, limits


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
