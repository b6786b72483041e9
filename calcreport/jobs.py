"""The whole jobs that the commands do, for Python programs too."""

from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from calcreport.engine.calculation import Calculation
from calcreport.engine.errors import ReportError
from calcreport.engine.packed import record_bytes
from calcreport.engine.sheet import Detail
from calcreport.project.reader import read_project
from calcreport.report.bundle import Files, attachments
from calcreport.report.files import write_all
from calcreport.report.html.page import TEMPLATES, Options, render_page
from calcreport.report.pdf.weasy import html_to_pdf
from calcreport.report.replacing import keep_others_work, keep_signatures, spare
from calcreport.whole.assembly import calculation_faults, calculation_of

FORMATS = ("pdf", "html", "json")
# format: the module whose render_<format> writes it. Their libraries are slow to import, so each waits to be asked.
_EXPORTS = {
    "xlsx": "calcreport.report.workbook.book",
    "docx": "calcreport.report.word.document",
    "dxf": "calcreport.report.cad.dxf",
}
ALL_FORMATS = (*FORMATS, *_EXPORTS)


def calculate_project(path: str | Path) -> Calculation:
    """Read a project file and work every section of it. Raises ProjectError with all the file's faults."""
    return calculation_of(read_project(Path(path), calculation_faults))


def write_report(
    calculation: Calculation,
    folder: str | Path,
    stem: str,
    *,
    formats: Iterable[str] = FORMATS,
    detail: Detail = "standard",
    templates: str | Path | None = None,
    overwrite: bool = False,
) -> list[Path]:
    """Write `stem`.pdf, .html and .json into a folder, all of them or none, and return their paths.

    A file that calcreport did not write is replaced only with `overwrite`; an input or a signed PDF never is.
    """
    if not stem or Path(stem).name != stem:
        raise ReportError(f'"{stem}" cannot name a report. Give a file name with no folder in it.')
    formats = chosen_formats(formats)
    guard_outputs(Path(folder), stem, formats, template_files(templates), calculation._inputs, overwrite)
    return write_outputs(
        render_outputs(calculation.record(), formats, Options(detail, templates), calculation._inputs),
        Path(folder),
        stem,
    )


def chosen_formats(formats: Iterable[str]) -> list[str]:
    chosen = list(dict.fromkeys(formats))
    if not chosen or set(chosen) - set(ALL_FORMATS):
        raise ReportError(f'"{",".join(chosen)}" is not a list of formats. Choose from {", ".join(ALL_FORMATS)}.')
    return chosen


def template_files(folder: str | Path | None) -> list[Path]:
    """Those of an office's folder that a report reads."""
    return [Path(folder) / ours.name for ours in TEMPLATES.iterdir()] if folder else []


def guard_outputs(
    folder: Path, stem: str, formats: Iterable[str], paths: Iterable[Path], inputs: Files, overwrite: bool
) -> None:
    """`paths` and `inputs` are what was read."""
    outputs = {format: folder / f"{stem}.{format}" for format in formats}
    spare(paths, outputs.values(), inputs)
    if "pdf" in outputs:
        keep_signatures(outputs["pdf"])
    for format, output in () if overwrite else outputs.items():
        keep_others_work(output, format)


def render_outputs(
    record: dict[str, Any], formats: Iterable[str], options: Options | None = None, inputs: Files | None = None
) -> dict[str, bytes]:
    """`inputs` are the files that the record was computed from, for the PDF to carry."""
    options = options or Options()

    def pdf() -> bytes:
        page = render_page(record, options, interactive=False)
        return html_to_pdf(
            page,
            lambda boxes: attachments(record, inputs or {}, options.detail, bool(options.templates), boxes),
            record["project"]["date"],
        )

    writers: dict[str, Callable[[], bytes]] = {
        "pdf": pdf,
        "html": lambda: _marked(render_page(record, options, interactive=True)).encode(),
        "json": lambda: record_bytes(record),
    }
    return {
        format: writers[format]()
        if format in writers
        else getattr(import_module(_EXPORTS[format]), f"render_{format}")(record, options.detail)
        for format in chosen_formats(formats)
    }


def _marked(page: str) -> str:
    """An office's own template may lack the line by which a later build knows the page for ours."""
    mark = '<meta name="generator" content="calcreport '
    return page if mark in page else f'{page}<!-- {mark}{version("calcreport")}"> -->\n'


def write_outputs(outputs: Mapping[str, bytes], folder: Path, stem: str) -> list[Path]:
    contents = {folder / f"{stem}.{format}": content for format, content in outputs.items()}
    write_all(contents)
    return list(contents)
