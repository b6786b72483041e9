"""One section's drawing and checks, quickly: straight from its graph, with no record made."""

from collections.abc import Iterator
from typing import NamedTuple

from calcreport.engine.calculation import Calculation
from calcreport.engine.errors import ProjectError
from calcreport.engine.roles import DRAWING, PREVIEW, SECTION, has_role
from calcreport.engine.sheet import Sheet
from calcreport.kinds.calculating import sheet_of
from calcreport.kinds.family import Job, Structures
from calcreport.project.reader import ProjectFaults, Source
from calcreport.record.types import FigureBlock
from calcreport.report.content.restating import restated
from calcreport.report.figures.layout import lay_out
from calcreport.report.html.tracing import trace_of
from calcreport.web.document import Data, plain_text
from calcreport.web.editor import Editor, editor_of, editors_in
from calcreport.web.folder import Folder
from calcreport.web.results import rows_of
from calcreport.web.shelf import Shelf
from calcreport.web.work import Answer


class _Section(NamedTuple):
    editor: Editor
    share: Structures
    job: Job


def preview(
    folder: Folder, name: str, data: Data, wanted: str, with_searches: bool, is_part: bool, shelf: Shelf | None = None
) -> Answer:
    """Of the section `wanted`, or else the first. Only a `complete` one has a verdict that can be a pass.

    With `is_part` the data hold only some of the sections, so a default that none of them uses is not named.
    A section that has been searched is left on the `shelf`.
    """
    if not isinstance(source := _read(folder, name, data, with_searches), Source):
        return source
    sections = _sections(source, is_part)
    editor, share, job = _wanted(sections, wanted)
    answer: Answer = {"sections": list(sections), "name": job.name, "complete": True, "figures": [], "checks": []}
    answer |= editor.notes(share)
    if unfinished := editor.unfinished(share, job.name):
        return answer | unfinished
    quick = None if with_searches else editor.quick_job(share, job.name)
    sheet = sheet_of(quick or job, shelf if with_searches else None)
    status, shown = sheet._graph.status, _shown(list(figures_of(sheet)))
    pictures = list(map(lay_out, shown))
    return answer | {
        "complete": quick is None,
        "status": status if quick is None or status == "fail" else "working",
        "figures": [
            {"name": editor.figure_name(one), "caption": one["caption"], "svg": picture.canvas.svg(one["caption"], 1)}
            for one, picture in zip(shown, pictures, strict=True)
        ],
        "checks": [row | {"mark": editor.mark(row["id"], sheet, shown, pictures)} for row in rows_of(sheet)],
    }


def survey(folder: Folder, name: str, data: Data) -> Answer:
    """The whole project's faults, or else its sections."""
    if not isinstance(source := _read(folder, name, data, True), Source):
        return source
    answer: Answer = {"sections": []}
    for editor, share in _shares(source):
        answer |= {"sections": answer["sections"] + editor.sections(share)} | editor.notes(share)
    return answer


def working(folder: Folder, name: str, data: Data, section: str) -> Answer:
    """Every line of a section, as the HTML report's trace has them."""
    found = _sections(folder.read(name, plain_text(data))).get(section)
    if found is None or found.editor.unfinished(found.share, section):
        raise ProjectError(f'There is no calculated section "{section[:80]}". Choose one from the list.')
    calculation = Calculation("")
    found.job.work(calculation.section(section))
    return trace_of(restated(calculation.record()["sections"][0]))


def _shares(source: Source) -> Iterator[tuple[Editor, Structures]]:
    for share in source.shares:
        _, (kind, *_) = next(iter(share.names()))
        yield editor_of(str(kind)), share


def _sections(source: Source, is_part: bool = False) -> dict[str, _Section]:
    return {
        job.name: _Section(editor, share, job)
        for editor, share in _shares(source)
        for job in editor.jobs(share, is_part)
    }


def _wanted(sections: dict[str, _Section], name: str) -> _Section:
    if name in sections:
        return sections[name]
    shares = {one.editor: one.share for one in sections.values()}
    names = (editor.section_of(share, name) for editor, share in shares.items())
    return next((sections[own] for own in names if own in sections), next(iter(sections.values())))


def _read(folder: Folder, name: str, data: Data, thoroughly: bool) -> Source | Answer:
    file_key = next((one.file_key for one in editors_in(data) if one.file_key and one.file_key[0] in data), ())
    try:
        return folder.read(name, plain_text(data), "preview" if thoroughly else "edit")
    except ProjectFaults as error:
        # A line of the preview's own text means nothing to the user, but a cell of a spreadsheet does.
        faults = [
            {"path": one.path, "message": one.message}
            if one.place.startswith(name)
            else {"path": file_key, "message": str(one)}
            for one in error.faults
        ]
        return {"faults": faults, "schedule": error.account.whole}
    except ProjectError as error:
        if not file_key:
            raise
        return {"faults": [{"path": file_key, "message": line} for line in str(error).splitlines()]}


def _shown(figures: list[FigureBlock]) -> list[FigureBlock]:
    """The main drawing, and then each other figure that is meant for the preview or for a drawing sheet."""
    drawings = [one for one in figures if one["kind"] == "drawing"]
    main: list[FigureBlock] = [*([one for one in drawings if has_role(one, SECTION)] or drawings)[:1]]
    return main + [one for one in figures if (has_role(one, PREVIEW) or has_role(one, DRAWING)) and one not in main]


def figures_of(sheet: Sheet) -> Iterator[FigureBlock]:
    for block in sheet._blocks:
        if isinstance(block, Sheet):
            yield from figures_of(block)
        elif block["kind"] == "drawing" or block["kind"] == "chart":
            yield block
