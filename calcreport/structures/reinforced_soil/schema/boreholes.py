"""Faults in the boreholes that walls and slopes name."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence

from calcreport.project.faults import Fault
from calcreport.project.fields import fold, suggestion
from calcreport.project.toml import KeyPath
from calcreport.structures.reinforced_soil.schema.project import Project, Wall
from calcreport.structures.reinforced_soil.schema.slopes import Slope
from calcreport.structures.reinforced_soil.schema.stations import spans_text

_Naming = dict[KeyPath, Wall | Slope]

_STRATA = 'strata = [{ thickness = "5 m", unit_weight = "18 kN/m3", friction_angle = "30 deg" }]'
_MOST_NAMES = 20


def borehole_faults(project: Project, cells: Mapping[KeyPath, str]) -> Iterator[Fault]:
    """`cells` says where a schedule names the borehole of each of its walls."""
    known: dict[str, str] = {}
    for name in project.profiles:
        if (twin := known.setdefault(fold(name), name)) != name:
            yield ("profiles", name), f'this cannot be told from "{twin}". Rename one'
    mend = f"Use one of {', '.join(list(project.profiles)[:_MOST_NAMES])}" if known else "Add it as [profiles.NAME]"
    sections: _Naming = {("walls", at): wall for at, wall in enumerate(project.walls)}
    sections |= {("slopes", at): slope for at, slope in enumerate(project.slopes)}
    missing: dict[str, _Naming] = {}
    for path, section in sections.items():
        if isinstance(section, Wall) and section.stands_on:
            if section.profile or section.soil.is_layered:
                where = "profile" if section.profile else "soil"
                yield (*path, where), "the ground of an upper tier is the tier below. Give it to the lowest"
        elif section.profile and fold(section.profile) not in known:
            missing.setdefault(fold(section.profile), {})[path] = section
        elif isinstance(section, Slope) and section.profile and project.profiles[known[fold(section.profile)]].water:
            yield (
                (*path, "profile"),
                f'"{section.profile}" has `water`, which a slope does not take. Give it a profile without, and a '
                "`pore_pressure_ratio`; or use a ground model",
            )
        elif known and not (section.profile or section.soil.strata):
            how = ", in a column of boreholes or in `ranges` under [schedule]" if path in cells else ""
            yield (*path, "profile"), f"this is missing, and the project has no strata of its own. {mend}{how}"
    shared = []
    for naming in missing.values():
        (path, section), *others = naming.items()
        if others or path in cells:
            shared.append(naming)
        else:
            hint = suggestion(str(section.profile), project.profiles)
            yield (*path, "profile"), f'there is no profile "{section.profile}".{hint} {mend}'
    if shared:
        yield _lacking(shared, project, cells)
    yield from _without_strata(project)


def _lacking(missing: Sequence[_Naming], project: Project, cells: Mapping[KeyPath, str]) -> Fault:
    """One fault for them all, at the place where they are to be entered."""
    names = [str(next(iter(naming.values())).profile) for naming in missing]
    listed = [f'"{name}" ({_where(list(naming.values()))})' for name, naming in zip(names, missing, strict=True)]
    cell = next((cells[path] for naming in missing for path in naming if path in cells), "")
    source = f"the schedule ({cell}) names" if cell else "the sections name"
    key = names[0] if re.fullmatch(r"[A-Za-z0-9_-]+", names[0]) else json.dumps(names[0], ensure_ascii=False)
    others = f" The project has {', '.join(list(project.profiles)[:_MOST_NAMES])}." if project.profiles else ""
    return (
        ("profiles",) if names[1:] else ("profiles", names[0]),
        f"{source} {f'{len(names)} boreholes' if names[1:] else 'a borehole'} that the project lacks. There is no "
        f"profile {' or '.join(listed[:_MOST_NAMES])}.{others} Enter {'each' if names[1:] else 'it'} with its strata. "
        f"In a project file, type [profiles.{key}], and under it a line such as {_STRATA}",
    )


def _without_strata(project: Project) -> Iterator[Fault]:
    """Only typical sections are refused. The report of any other wall lists its settlement as not checked."""
    for name, profile in project.profiles.items():
        bare = [
            wall
            for wall in project.walls
            if fold(wall.profile or "") == fold(name) and (wall.design.typical_sections or wall.typical_section)
        ]
        # One that only adds water or replaced ground to the project's own strata is complete.
        adds_to_strata = (profile.water or profile.improved) and all(wall.soil.strata for wall in bare)
        if bare and not (profile.strata or profile.foundation or adds_to_strata):
            yield (
                ("profiles", name, "strata"),
                f'the borehole "{name}" has no strata, so nothing describes its ground ({_where(bare)}). Enter them. '
                f"In a project file, add a line such as {_STRATA}",
            )


def _where(sections: Sequence[Wall | Slope]) -> str:
    ends = ((one.chainage_from, one.chainage_to) for one in sections if isinstance(one, Wall))
    spans = [(min(start, end), max(start, end)) for start, end in ends if start is not None and end is not None]
    more = f" and {len(sections) - 1} more" if sections[1:] else ""
    return f"at {spans_text(spans)}" if spans else f'for "{sections[0].name}"{more}'
