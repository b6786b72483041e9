"""The whole jobs that the commands do, for Python programs too."""

from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from calcreport.engine.calculation import Calculation
from calcreport.engine.errors import ReportError
from calcreport.engine.packed import record_bytes
from calcreport.engine.sheet import Detail
from calcreport.project.reader import read_project
from calcreport.report.bundle import Files, attachments
from calcreport.report.files import write_all
from calcreport.report.html import Options, render_page
from calcreport.report.pdf import html_to_pdf
from calcreport.whole.assembly import calculation_faults, calculation_of

FORMATS = ("pdf", "html", "json")
# format: the module whose render_<format> writes it. Their libraries are slow to import, so each waits to be asked.
_EXPORTS = {"xlsx": "calcreport.report.workbook", "docx": "calcreport.report.word", "dxf": "calcreport.report.dxf"}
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
) -> list[Path]:
    """Write `stem`.pdf, .html and .json into a folder, all of them or none, and return their paths."""
    if not stem or Path(stem).name != stem:
        raise ReportError(f'"{stem}" cannot name a report. Give a file name with no folder in it.')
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
        "html": lambda: render_page(record, options, interactive=True).encode(),
        "json": lambda: record_bytes(record),
    }
    return {
        format: writers[format]()
        if format in writers
        else getattr(import_module(_EXPORTS[format]), f"render_{format}")(record, options.detail)
        for format in chosen_formats(formats)
    }


def write_outputs(outputs: Mapping[str, bytes], folder: Path, stem: str) -> list[Path]:
    contents = {folder / f"{stem}.{format}": content for format, content in outputs.items()}
    write_all(contents)
    return list(contents)
