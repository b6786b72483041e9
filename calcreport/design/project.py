"""Designing every wall and slope of a project that has no layers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from calcreport.codes.kinds import Kind
from calcreport.design import slopes, walls
from calcreport.design.advice import describe
from calcreport.design.brief import MOST_LEVELS, families, trial_levels
from calcreport.design.grid import Layout
from calcreport.design.search import Problem, cheapest
from calcreport.engine.sheet import Graph, Sheet
from calcreport.parallel import Progress, Workers
from calcreport.project import schema
from calcreport.project.combinations import product_fault
from calcreport.project.products import Polymer
from calcreport.project.slopes import Slope
from calcreport.section.neighbours.joints import Joint, classify
from calcreport.section.neighbours.stack import stack_of
from calcreport.section.site import shape_of
from calcreport.walls.other_cases import OTHER_CASES

Section = schema.Wall | Slope

_ADVISORIES = {
    Kind.INCLINED_BEARING: "bearing under the inclined load: improve the ground, or embed the wall deeper",
    OTHER_CASES: "the neighbouring case of tiers: widen the setback, or strengthen the other tier",
}


@dataclass(frozen=True)
class Designed:
    """A section's layout, or else why it has none."""

    name: str
    layout: Layout | None
    note: str = ""

    @property
    def remark(self) -> str:
        return f"{self.name}: {'' if self.layout else 'no layout passes. '}{self.note}"


@dataclass(frozen=True)
class _Task:
    """One section, or linked walls in the order in which they are designed."""

    project: schema.Project
    names: tuple[str, ...]
    products: tuple[str, ...] | None = None
    required: tuple[float, ...] = ()


def design_sections(project: schema.Project, progress: Progress) -> list[Designed]:
    wanted = [section for section in list[Section]((*project.walls, *project.slopes)) if not section.layers]
    results: dict[str, Designed] = {}
    lead, products = None, None
    alone = [wall for wall in project.walls if not wall.layers and not project.linked(wall)[1:]]
    with Workers(len(wanted), progress, "Designed") as workers:
        # The tallest wall settles what the others must share.
        if len(alone) > 1 and any(wall.design.most_products or wall.design.continuous_levels for wall in alone):
            tallest = max(alone, key=lambda wall: wall.height.value)
            (results[tallest.name],) = _design(_Task(_only(project, [tallest]), (tallest.name,)))
            workers.done(tallest.name)
            if layout := results[tallest.name].layout:
                lead = tallest, layout
                products = tuple(dict.fromkeys(name for _, name in (*layout.layers, *layout.secondaries)))
        tasks: dict[object, tuple[_Task, list[str]]] = {}
        for group in _groups(project, [section for section in wanted if section.name not in results]):
            first = group[0]
            task = _Task(_only(project, group), tuple(section.name for section in group if not section.layers))
            key: object = task.names
            if isinstance(first, schema.Wall) and len(group) == 1:
                task = replace(
                    task,
                    products=products if first.design.most_products else None,
                    required=_shared_levels(first, lead),
                )
                key = shape_of(first), task.required
            tasks.setdefault(key, (task, []))[1].append(task.names[0])
        work = [(task, " and ".join(task.names), len({*names, *task.names})) for task, names in tasks.values()]
        for (_, names), found in zip(tasks.values(), workers.map(_design, work), strict=True):
            results |= {one.name: one for one in found} | {name: replace(found[0], name=name) for name in names}
    return [results[section.name] for section in wanted]


def _groups(project: schema.Project, wanted: Sequence[Section]) -> Iterator[list[Section]]:
    seen: set[str] = set()
    for section in wanted:
        if section.name not in seen:
            group: list[Section] = [section]
            if isinstance(section, schema.Wall):
                # Upper tiers go first, since they are the loads of the lower.
                linked = sorted(project.linked(section), key=lambda wall: -project.stack(wall).index(wall))
                group = [*linked]
            seen |= {member.name for member in group}
            yield group


def _only(project: schema.Project, group: Sequence[Section]) -> schema.Project:
    kept = {
        "walls": [s for s in group if isinstance(s, schema.Wall)],
        "slopes": [s for s in group if isinstance(s, Slope)],
        "ground_models": [],
    }
    return project.model_copy(update=kept)


def _shared_levels(wall: schema.Wall, lead: tuple[schema.Wall, Layout] | None) -> tuple[float, ...]:
    if lead is None or not wall.design.continuous_levels:
        return ()
    shift = lead[0].pad - wall.pad
    return tuple(
        round(level + shift, 6) for level, _ in lead[1].layers if 1e-6 < level + shift < wall.height.value - 1e-6
    )


def _design(task: _Task) -> list[Designed]:
    """Never raises, so that one section cannot lose the others' results."""
    project, results = task.project, []
    for name in task.names:
        try:
            results.append(_design_one(project, name, task))
        except Exception as error:
            results.append(
                Designed(
                    name,
                    None,
                    f"The search stopped on an error ({type(error).__name__}: {error}). Give its layers by hand.",
                )
            )
        if layout := results[-1].layout:
            project = project.model_copy(
                update={"walls": [walls.with_layout(w, layout) if w.name == name else w for w in project.walls]}
            )
    return results


def _design_one(project: schema.Project, name: str, task: _Task) -> Designed:
    """Our own advisories are met too, except those that no layout can meet."""
    section = next(one for one in list[Section]((*project.walls, *project.slopes)) if one.name == name)
    advisories = []
    if isinstance(section, schema.Wall):
        advisories = [Kind.INCLINED_BEARING, *[OTHER_CASES] * any(joint.near for joint in _joints(project, section))]
    for size in reversed(range(len(advisories) + 1)):
        for heeded in combinations(advisories, size):
            result = _search(project, section, task, heeded)
            if result.layout:
                left = [f"No layout meets the advisory on {_ADVISORIES[id]}." for id in advisories if id not in heeded]
                return replace(result, note=" ".join(filter(None, [*left, result.note])))
    return result


def _search(project: schema.Project, section: Section, task: _Task, heeded: Sequence[str]) -> Designed:
    name = section.name
    names = list(task.products or section.design.products or project.products)
    problems: list[Problem]
    if isinstance(section, Slope):
        usable = [name for name in names if isinstance(project.products[name], Polymer)]
        problems = [
            slopes.SlopeProblem(project, section, subset)
            for family in families(project, usable)
            for subset in family.subsets(section.design.most_products)
        ]
    else:
        if refusal := _refusal(project, section, task):
            return Designed(name, None, refusal)
        usable = [name for name in names if not product_fault(section, project.products[name], project.basis)]
        project = _with_stand_in(project, section, usable or names)
        problems = [
            problem
            for family in families(project, usable, project.basis.steel_life(section))
            for within in {False, section.soil.improved is not None}
            for problem in walls.WallProblem(project, section, family, task.required, heeded, within).subsets(
                section.design.most_products
            )
        ]
    if not problems:
        fault = (
            product_fault(section, project.products[names[0]], project.basis)
            if isinstance(section, schema.Wall)
            else "is steel"
        )
        return Designed(name, None, f'No product suits it: "{names[0]}" {fault}.')
    outcome = cheapest(problems)
    if outcome.layout:
        return Designed(
            name,
            outcome.layout,
            "" if outcome.proved else "It passes, but the search was cut short and a cheaper layout may exist.",
        )
    if outcome.failure:
        tried = (
            "in every layout that is left"
            if outcome.proved
            else "in each of the layouts tried before the search gave up"
        )
        return Designed(name, None, describe(outcome.failure, None, tried))
    return Designed(name, None, outcome.obstacle)


def _joints(project: schema.Project, wall: schema.Wall) -> list[Joint]:
    """With the tiers just above it and just below."""
    pairs = [pair for pair in pairwise(project.stack(wall)) if any(one.name == wall.name for one in pair)]
    return [classify(Sheet(Graph(), ""), pair) for pair in pairs]


def _refusal(project: schema.Project, wall: schema.Wall, task: _Task) -> str:
    if any(tier.parts and tier.holds(wall.name) for tier in stack_of(wall, project, {})):
        return (
            "The tiers are so close that they act as one wall. Design one wall of their whole height, and split its "
            "layers."
        )
    levels = trial_levels(wall.design, walls.course_of(wall), wall.height.value, 1)
    if len(levels) > MOST_LEVELS:
        return f"It has more than the limit of {MOST_LEVELS} possible levels. Give a larger `level_step`."
    if not {round(level, 4) for level in task.required} <= {round(level, 4) for level in levels}:
        return "Its levels cannot run on from the tallest wall's. Step its `pad_level` by whole courses."
    return ""


def _with_stand_in(project: schema.Project, wall: schema.Wall, names: list[str]) -> schema.Project:
    """Each linked wall that is still to be designed gets layers that ask nothing of this one.

    A wall at the back is as short as it may be, so that it relieves least. A lower tier is as strong as it may be,
    since its own design will answer for the circles through both.
    """
    stack, stand_ins = project.stack(wall), {}
    for other in project.linked(wall)[1:]:
        if not other.layers:
            strongest = families(project, names, project.basis.steel_life(other))[-1].names[-1]
            length = 3 * sum(tier.height.value for tier in stack) if other in stack else 0.1
            levels = trial_levels(other.design, walls.course_of(other), other.height.value, 1) or [
                other.height.value / 2
            ]
            stand_ins[other.name] = walls.with_layout(
                other, Layout(length, tuple((level, strongest) for level in levels))
            )
    return project.model_copy(update={"walls": [stand_ins.get(one.name, one) for one in project.walls]})
