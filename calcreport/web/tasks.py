"""The long work that the page can start. Each runs in a process of its own, and gives what the page is told."""

import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from calcreport.engine.errors import CalcReportError
from calcreport.engine.rounding import format_number
from calcreport.jobs import output_name, render_outputs
from calcreport.kinds.calculating import record_of
from calcreport.project.reader import Source
from calcreport.project.text import LARGEST_FILE, decode_text, read_bytes
from calcreport.record.io import is_record
from calcreport.record.types import Record
from calcreport.report.attachments.bundle import is_pdf
from calcreport.report.content.us_units import as_shown
from calcreport.report.files import temporary_space
from calcreport.report.options import Options
from calcreport.review.compare import compare
from calcreport.review.diff import diff, for_the_report
from calcreport.review.sources import load
from calcreport.web.folder import Folder
from calcreport.web.uploads import Upload
from calcreport.web.work import RESULT, Answer, Bench


class Typed(NamedTuple):
    """A project as the form holds it."""

    name: str
    text: str


#: Where a calculation comes from.
Origin = Typed | Upload


def make_outputs(
    bench: Bench, folder: Folder, project: Typed, formats: Sequence[str], fonts: Sequence[Path], earlier: Upload | None
) -> Answer:
    """One file, or a zip of several with the project. An `earlier` revision gives the report a page of changes."""
    source, stem = folder.read(*project, "calculate"), Path(project.name).stem
    record = record_of(source, bench.progress, pool=True, store=bench.shelf)
    changes = None
    if earlier:
        bench.progress("Comparing with the earlier revision")
        changes = for_the_report(
            diff(as_shown(_record(bench, folder, earlier), record.get("units", "SI")), as_shown(record))
        )
    options = Options(changes=changes, engine="typst", fonts=fonts)
    outputs = render_outputs(record, formats, options, source.files, bench.progress)
    bench.progress("Saving the files")
    with temporary_space(), (bench.folder / RESULT).open("wb") as file:
        if len(outputs) > 1:
            _zip(file, {output_name(stem, format): pieces for format, pieces in outputs.items()}, source)
        else:
            file.writelines(*outputs.values())
    return {"name": f"{stem}.zip" if len(outputs) > 1 else output_name(stem, formats[0]), "status": record["status"]}


def _zip(file: Any, outputs: dict[str, Any], source: Source) -> None:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        for name, pieces in (outputs | {name: [content] for name, content in source.files.values()}).items():
            with package.open(name, "w", force_zip64=name.endswith((".json", ".html"))) as member:
                member.writelines(pieces)


def verify_report(bench: Bench, upload: Upload, trusted: Sequence[bytes]) -> Answer:
    from asn1crypto.x509 import Certificate

    from calcreport.archive.verify import verify
    from calcreport.archive.words import in_words

    bench.progress("Checking the signatures and the pages")
    result = verify(upload.label, list(map(Certificate.load, trusted)), upload.path.read_bytes(), bench.progress)
    return {"state": result.state, "words": in_words(result)}


def make_page(bench: Bench, folder: Folder, origin: Origin, fonts: Sequence[Path]) -> Answer:
    record = _record(bench, folder, origin)
    bench.progress("Writing the page")
    with temporary_space(), (bench.folder / RESULT).open("wb") as file:
        file.writelines(render_outputs(record, ["html"], Options(fonts=fonts))["html"])
    return {"is_page": True}


def compare_revisions(bench: Bench, folder: Folder, old: Origin, new: Origin) -> Answer:
    records = _record(bench, folder, old), _record(bench, folder, new)
    bench.progress("Comparing the two revisions")
    changes: Mapping[str, Any] = for_the_report(diff(*records))
    kept = ("name", "inputs", "verdicts", "results", "others")
    return {**changes, "sections": [{key: section[key] for key in kept} for section in changes["sections"]]}


def compare_figures(bench: Bench, folder: Folder, origin: Origin, claims: Upload, sheet: str) -> Answer:
    record = _record(bench, folder, origin)
    with _by_its_name(claims), warnings.catch_warnings(record=True) as caught:
        results = compare(record, claims.path, sheet=sheet)
    rows = [
        asdict(one)
        | {
            key: "–" if (number := getattr(one, key)) is None else format_number(number, exact_up_to=7)
            for key in ("theirs", "ours", "redone")
        }
        for one in results
    ]
    return {"rows": rows, "notes": [claims.named(str(warning.message)) for warning in caught]}


def _record(bench: Bench, folder: Folder, origin: Origin) -> Record:
    if isinstance(origin, Upload):
        with _by_its_name(origin):
            start = read_bytes(origin.path, 1024)
            if is_pdf(start) or is_record(start):
                return load(origin.path, bench.progress)[0]
            if origin.path.suffix:
                raise CalcReportError(
                    f"{origin.name}: this is no report. Choose a PDF that calcreport built, or its record."
                )
            # What a dropped project names is looked for in the job's folder alone.
            origin = Typed("The dropped project.toml", decode_text(read_bytes(origin.path, LARGEST_FILE), origin.label))
    return record_of(folder.read(*origin, "calculate"), bench.progress, pool=True, store=bench.shelf)


@contextmanager
def _by_its_name(upload: Upload) -> Iterator[None]:
    try:
        yield
    except CalcReportError as error:
        raise CalcReportError(upload.named(str(error))) from None
