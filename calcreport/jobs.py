"""The whole jobs that the commands do, for Python programs too."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from calcreport.engine.calculation import Calculation
from calcreport.engine.errors import ReportError
from calcreport.kinds.calculating import calculation_of
from calcreport.project.reader import read_project
from calcreport.record.types import Detail, Record
from calcreport.report.attachments.bundle import Files
from calcreport.report.files import temporary_space, write_all
from calcreport.report.html.page import replaceable_templates, web_page
from calcreport.report.options import Engine, Options
from calcreport.report.pdf.engines import render_pdf
from calcreport.report.replacing import keep_others_work, keep_signatures, spare
from calcreport.report.report import Report
from calcreport.runtime.collector import free_recent_cycles
from calcreport.runtime.workers import Progress

FORMATS = ("pdf", "html", "json")
ALL_FORMATS = (*FORMATS, "xlsx", "docx", "dxf", "drawings")
_NAMES = {
    "html": "the web page",
    "json": "the record",
    "xlsx": "the workbook",
    "docx": "the Word document",
    "dxf": "the DXF file",
    "drawings": "the drawings",
}


def calculate_project(path: str | Path) -> Calculation:
    """Read a project file and work every section of it. Raises ProjectError with all the file's faults."""
    return calculation_of(read_project(Path(path)))


def write_report(
    calculation: Calculation,
    folder: str | Path,
    stem: str,
    *,
    formats: Iterable[str] = FORMATS,
    detail: Detail = "standard",
    templates: str | Path | None = None,
    overwrite: bool = False,
    engine: Engine = "auto",
    fonts: Iterable[str | Path] = (),
    progress: Progress | None = None,
) -> list[Path]:
    """Write `stem`.pdf, .html and .json into a folder, all of them or none, and return their paths.

    A file that calcreport did not write is replaced only with `overwrite`; an input or a signed PDF never is.
    `engine` sets the PDF. `fonts` are files that supply characters which our own fonts lack.
    `progress` is told of each step as it starts.
    """
    if not stem or Path(stem).name != stem:
        raise ReportError(f'"{stem}" cannot name a report. Give a file name with no folder in it.')
    formats, options = chosen_formats(formats), Options(detail, templates, engine=engine, fonts=tuple(fonts))
    guard_outputs(Path(folder), stem, formats, template_files(templates), calculation._inputs, overwrite)
    return write_outputs(
        render_outputs(calculation.record(), formats, options, calculation._inputs, progress),
        Path(folder),
        stem,
        progress,
    )


def chosen_formats(formats: Iterable[str]) -> list[str]:
    chosen = list(dict.fromkeys(formats))
    if not chosen or set(chosen) - set(ALL_FORMATS):
        raise ReportError(f'"{",".join(chosen)}" is not a list of formats. Choose from {", ".join(ALL_FORMATS)}.')
    return chosen


def template_files(folder: str | Path | None) -> list[Path]:
    """Those of an office's folder that a report reads."""
    return [Path(folder) / name for name in replaceable_templates()] if folder else []


def guard_outputs(
    folder: Path, stem: str, formats: Iterable[str], paths: Iterable[Path], inputs: Files, overwrite: bool
) -> None:
    """`paths` and `inputs` are what was read."""
    outputs = {format: folder / output_name(stem, format) for format in formats}
    spare(paths, outputs.values(), inputs)
    for format in outputs.keys() & {"pdf", "drawings"}:
        keep_signatures(outputs[format])
    for format, output in () if overwrite else outputs.items():
        keep_others_work(output, format)


def render_outputs(
    record: Record,
    formats: Iterable[str],
    options: Options | None = None,
    inputs: Files | None = None,
    progress: Progress | None = None,
) -> dict[str, Iterable[bytes]]:
    """Each file in pieces. `inputs` are the files that the record was computed from, for the PDF to carry.

    `progress` is told of each step as it starts, in a short sentence.
    """
    report, formats, outputs = Report(record, options, progress), chosen_formats(formats), dict[str, Iterable[bytes]]()

    def render_the_rest() -> None:
        # In this order the drawings come last, which is best since Typst does not give back their memory.
        for format in ALL_FORMATS:
            if format in formats and format != "pdf" and format not in outputs:
                if report.is_huge:
                    free_recent_cycles()
                report.tell(f"Writing {_NAMES[format]}")
                outputs[format] = _rendered(report, format, inputs or {})

    with temporary_space():
        if "pdf" in formats:
            report.tell("Writing the report")
            outputs["pdf"] = render_pdf(report, inputs or {}, meanwhile=render_the_rest)
        render_the_rest()
    return {format: outputs[format] for format in formats}


def output_name(stem: str, format: str) -> str:
    return f"{stem}.{format}{'.pdf' * (format == 'drawings')}"


def _rendered(report: Report, format: str, inputs: Files) -> Iterable[bytes]:
    """Some formats' libraries are slow to import, so each is imported only when it is asked for."""
    if format == "json":
        return report.record_file()
    if format == "html":
        return web_page(report, signed_off=True)
    if format == "xlsx":
        from calcreport.report.workbook.book import render_xlsx

        return [render_xlsx(report)]
    if format == "docx":
        from calcreport.report.word.document import render_docx

        return [render_docx(report)]
    if format == "dxf":
        from calcreport.report.cad.dxf import render_dxf

        return [render_dxf(report)]
    from calcreport.report.cad.pdf import render_drawings

    return [render_drawings(report, inputs)]


def write_outputs(
    outputs: Mapping[str, Iterable[bytes]], folder: Path, stem: str, progress: Progress | None = None
) -> list[Path]:
    if progress:
        progress("Saving the files")
    contents = {folder / output_name(stem, format): content for format, content in outputs.items()}
    write_all(contents)
    return list(contents)
