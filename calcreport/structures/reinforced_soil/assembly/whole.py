"""What a record gains once all its sections are worked: the package, and a long wall's overview and short sections."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from calcreport.engine.calculation import Calculation
from calcreport.engine.checks import severity
from calcreport.engine.roles import has_role
from calcreport.record.types import PartBlock, Record, Section, StandardCited, ValueEntry
from calcreport.record.walking import all_blocks
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.ramp.typical import section_names
from calcreport.structures.reinforced_soil.road.basis import Properties, inputs_of, write_basis
from calcreport.structures.reinforced_soil.road.compact_tables import HOW_TO_READ
from calcreport.structures.reinforced_soil.road.formulas import Shown, forms_of, worked
from calcreport.structures.reinforced_soil.road.governing import with_one_layer
from calcreport.structures.reinforced_soil.road.overview import write_overview
from calcreport.structures.reinforced_soil.road.package import figures_of, package_of
from calcreport.structures.reinforced_soil.road.places import Place, places_of
from calcreport.structures.reinforced_soil.road.short_sections import Brief, digest, printed
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.site import Site, wall_name


def distinct(standards: list[StandardCited]) -> list[StandardCited]:
    return list({standard["code"]: standard for standard in standards}.values())


class SectionFigures(NamedTuple):
    """What the whole wall needs of one section's values. Only one that lies along the wall needs a `brief`."""

    figures: dict[str, float]
    brief: Brief | None

    @property
    def often_read(self) -> Iterable[str]:
        return self.brief.values if self.brief else ()


def figures_of_section(section: Section, is_along: bool, is_compact: bool) -> SectionFigures:
    return SectionFigures(figures_of(section["values"]), Brief.of(section, is_compact) if is_along else None)


def has_typical_sections(project: schema.Project) -> bool:
    """Its report is then a compact one."""
    return any(wall.typical_section and wall.stations for wall in project.walls)


def lie_along(project: schema.Project, names: Iterable[str]) -> list[str]:
    """Those of these sections that have chainages."""
    sections = section_names(project)
    placed = {sections[place.name] for place in places_of(project) if place.ends}
    return [name for name in names if name in placed or wall_name(name) in placed]


def completed(
    record: Record,
    project: schema.Project,
    shapes: Mapping[str, str],
    gists: Mapping[str, SectionFigures] | None = None,
) -> Record:
    """Walls with chainages are one long wall, of which only the governing section is worked in full.

    Sections with the same `shapes`, by name, are identical. `gists`, by name, are for those whose values are packed.
    """
    places = places_of(project)
    sections = {section["name"]: section for section in record["sections"] if section["name"] in shapes}
    # A tier that is worked with the one below has that one's section.
    worked_in = section_names(project)
    worked_in |= {wall.name: Site(project, wall).wall.name for wall in project.walls if wall.stands_on}
    heights = {
        worked_in[place.name] if place.wall.typical_section else place.name: place.wall.height.value
        for place in places
        if place.ends and not place.cover.closing
    }
    along = lie_along(project, sections)
    governing = max(along, key=lambda name: _claim(sections[name], heights), default=None)
    shortener = _Shortener(sections, shapes, gists or {}, governing, has_typical_sections(project))
    boreholes = {worked_in[wall.name]: wall.profile for wall in project.walls}
    # A section of another kind has no figures.
    figures: dict[str, dict[str, float]] = {section["name"]: {} for section in record["sections"]}
    figures |= {name: shortener.take(name, name in along, boreholes.get(wall_name(name))) for name in sections}
    places = places_of(project, figures)
    if governing:
        overview = _overview(places, project, sections, worked_in, shortener)
        record |= {
            "overview": overview["sections"][0],
            "standards": distinct(record["standards"] + overview["standards"]),
        }
    return record | {"package": package_of(project, places, worked_in, figures, governing)}


def _claim(section: Section, heights: Mapping[str, float]) -> tuple[tuple[int, float], float]:
    failures = [
        severity("fail", check["utilisation"]) for check in section["checks"].values() if check["status"] == "fail"
    ]
    return max(failures, default=(0, 0)), heights.get(section["name"], 0)


class _Shortener:
    def __init__(
        self,
        sections: Mapping[str, Section],
        shapes: Mapping[str, str],
        gists: Mapping[str, SectionFigures],
        governing: str | None,
        is_compact: bool,
    ) -> None:
        self.is_compact = is_compact
        self._sections, self._shapes, self._gists, self.governing = sections, shapes, gists, governing or ""
        self._first: dict[str, str] = {}
        self._figures: dict[str, dict[str, float]] = {}
        self._shown = Shown()
        own = sections[governing] if governing else None
        if own and is_compact:
            own["outline"] = with_one_layer(own)
        self._solved = dict(own["values"].items()) if own else {}
        self.basis: dict[str, ValueEntry] = {**self._solved, **(own["unsolved"] if own else {})}
        steps = {block["id"] for block in printed(own["outline"] if own else []) if block["kind"] == "value"}
        self._shown.new_steps(forms_of(self.basis, steps))
        self._unworked = worked(self._shown.new_steps(forms_of(self.basis)))
        #: The inputs of every product along the wall.
        self.properties: Properties = {}

    def take(self, name: str, is_along: bool, borehole: str | None) -> dict[str, float]:
        """Shortens a section that lies along the wall, and gives its figures."""
        section = self._sections[name]
        if is_along and (twin := self._first.setdefault(self._shapes[name], name)) != name:
            section |= {"same_as": twin, "outline": [{"kind": "text", "text": f"This section is identical to {twin}."}]}
            return self._figures[twin]
        self._figures[name], brief = self._gists.get(name) or figures_of_section(section, is_along, self.is_compact)
        if not (is_along and brief):
            return self._figures[name]
        self.properties |= brief.properties
        if name == self.governing:
            note = "This is the governing section: the worst that fails, or else the tallest."
            if any("closing.length" in one["checks"] for one in self._sections.values()):
                note = "This is the governing section: the worst that fails, or else the tallest of the side walls."
            section["outline"] = [{"kind": "text", "text": note}, *section["outline"]]
            if self._unworked:
                part: PartBlock = {
                    "kind": "part",
                    "title": "Formulas that only the tables use",
                    "detail": "standard",
                    "brief": True,
                    "blocks": self._unworked,
                }
                section["outline"].append(part)
        else:
            governing = self._sections[self.governing] | {"values": self._solved}
            section["outline"] = digest(section, brief, governing, self._shown, borehole)
            if self.is_compact:
                section["runs_on"] = True
        return self._figures[name]


def _overview(
    places: list[Place],
    project: schema.Project,
    sections: Mapping[str, Section],
    worked_in: Mapping[str, str],
    shortener: _Shortener,
) -> Record:
    of_wall: dict[str, list[Section]] = {}
    for name, section in sections.items():
        of_wall.setdefault(name if name in worked_in.values() else wall_name(name), []).append(section)
    overview = Calculation("")
    basis = write_overview(
        overview.section("The whole wall"), places, project, {wall: of_wall[name] for wall, name in worked_in.items()}
    )
    write_basis(basis, shortener.governing, inputs_of(shortener.basis), shortener.properties, project)
    if not shortener.is_compact:
        return overview.record()
    basis.part("How the sections are set out").text(HOW_TO_READ)
    record = overview.record()
    for block in all_blocks(record["sections"][0]["outline"]):
        if block["kind"] == "table" and not has_role(block, roles.BILL):
            block["is_dense"] = block["runs_on"] = True
    return record
