"""How walls, slopes and ground models appear in the report, the drawings and the workbook.

Its imports are made where they are needed, so that checking a project loads neither the drawings nor the workbook.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from calcreport.engine.roles import has_role
from calcreport.project.fields import chainage_text
from calcreport.record.walking import all_blocks, printed_sections
from calcreport.report.presentation import Presentation, VerdictCell
from calcreport.structures.reinforced_soil import legacy_roles, roles

if TYPE_CHECKING:
    from calcreport.record.types import DrawingBlock, Record
    from calcreport.report.cad.sheet import DrawingSet
    from calcreport.report.checking import RevisionTable
    from calcreport.report.content.blocks import FrontBlock
    from calcreport.report.content.dialect import Dialect
    from calcreport.report.content.outline import Outline
    from calcreport.report.workbook.book import Book

_UNITS_OF_FIGURES = {"H": "m", "L": "m", "static": "kPa", "earthquake": "kPa", "unfactored": "kPa"}
_MOST_RUNS = 4


def _chainages(spans: list[list[float]], shows_gaps: bool) -> str:
    runs: list[list[float]] = []
    for start, end in sorted(spans):
        if runs and start < runs[-1][1] + 0.011:
            runs[-1][1] = max(runs[-1][1], end)
        else:
            runs.append([start, end])
    runs = runs if shows_gaps and len(runs) <= _MOST_RUNS else [[runs[0][0], runs[-1][1]]]
    return ", and ".join(" to ".join(map(chainage_text, run)) for run in runs)


class WallPresentation(Presentation):
    subtitle = "Design calculations for a reinforced soil wall"

    def with_roles(self, record: Record) -> Record:
        blocks = (block for section in printed_sections(record) for block in all_blocks(section["outline"]))
        return record if any("role" in block for block in blocks) else legacy_roles.with_roles(record)

    def particulars(self, record: Record) -> dict[str, str]:
        faces: dict[str, list[list[float]]] = {}
        for wall in record["package"]["walls"]:
            if wall["ends"] and "closes" not in wall:
                faces.setdefault(wall["face"].removeprefix("the "), []).append(wall["ends"])
        shows_gaps = "typical_sections" in record["package"]
        return {"Structure": record["package"]["structure"]} | {
            f"Chainages, {face}": _chainages(spans, shows_gaps) for face, spans in faces.items()
        }

    def revisions(self, record: Record) -> list[list[str]]:
        return [[one["revision"], one["date"], one["description"]] for one in record["package"]["revisions"]]

    def governing_section(self, record: Record) -> str | None:
        return record["package"]["governing"]

    def sections_table(self, record: Record, outline: Outline, dialect: Dialect) -> Iterable[FrontBlock]:
        from calcreport.structures.reinforced_soil.submission.sections_table import sections_table

        return sections_table(record, outline, dialect)

    def sections_figures(self, record: Record) -> Iterator[tuple[str, list[str], str]]:
        from calcreport.structures.reinforced_soil.submission.factors import factor_tables

        for case, rows in factor_tables(record):
            for row in rows:
                yield f"the {case} row of section {row.section + 1}", [*row.sizes, *row.printed], row.status

    def revision_table(self, old: Record, new: Record) -> RevisionTable | None:
        from calcreport.structures.reinforced_soil.revisions.records import revision_table

        return revision_table(self.with_roles(old), self.with_roles(new))

    def stays_metric(self, id: str) -> bool:
        # The schedules and the bill go with the drawings, and their rates are for metres.
        return id.startswith("quantities.")

    def unit_of_label(self, drawing: DrawingBlock, symbol: str) -> str:
        if not has_role(drawing, roles.FORCE_DIAGRAM):
            return ""
        # The eccentricity is the only length among the forces.
        return "m" if symbol == "e" else "kN/m"

    def in_us_units(self, record: Record, size_of: Callable[[str], float]) -> Record:
        if not (package := record.get("package")):
            return record
        figures = {
            name: {key: size / size_of(_UNITS_OF_FIGURES.get(key, "")) for key, size in own.items()}
            for name, own in package["figures"].items()
        }
        return {**record, "package": {**package, "figures": figures}}

    def drawings(self, record: Record) -> DrawingSet:
        from calcreport.structures.reinforced_soil.drawings.wall_set import wall_set

        return wall_set(record)

    def add_worksheets(self, book: Book, record: Record) -> list[VerdictCell]:
        from calcreport.structures.reinforced_soil.submission.workbook import OverviewSheets

        return OverviewSheets(book, record).verdicts if "overview" in record else []
