"""A project file, a record or one of our PDFs, as a record."""

from pathlib import Path

from calcreport.engine.errors import ProjectError
from calcreport.kinds.calculating import record_of
from calcreport.project.fields import suggestion
from calcreport.project.reader import read_project
from calcreport.project.text import read_bytes
from calcreport.record.io import is_record
from calcreport.record.types import Record, Section
from calcreport.record.validation import parse_record
from calcreport.report.attachments.bundle import LARGEST_RECORD, Bundle, Files, is_pdf
from calcreport.runtime.workers import Progress


def load(path: Path, progress: Progress | None = None) -> tuple[Record, Files]:
    """The record, and the files that it was computed from where those are to hand."""
    start = read_bytes(path, 1024)
    if is_pdf(start) or path.suffix.lower() == ".pdf":
        bundle = Bundle.read(path).whole(path)
        return parse_record(bundle.record, path), bundle.inputs
    if is_record(start) or path.suffix.lower() == ".json":
        if path.stat().st_size > LARGEST_RECORD:
            raise ProjectError(f"{path}: the file is larger than the limit of 500 MB for a record. Split the project.")
        return parse_record(path.read_bytes(), path), {}
    source = read_project(path)
    return record_of(source, progress, pool=True), source.files


def section_named(record: Record, name: str | None, ids: set[str]) -> Section:
    """With no name: the only section, or the only one that has these ids."""
    sections = record["sections"]
    names = [section["name"] for section in sections]
    if name:
        found = [s for s in sections if s["name"] == name] or [
            s for s in sections if s["name"].casefold() == name.casefold()
        ]
        if len(found) != 1:
            raise ProjectError(
                f'There is no section "{name}".{suggestion(name, names)} Use one of {"; ".join(names[:20])}.'
            )
        return found[0]
    found = (
        [s for s in sections if all(id in s["values"] or id in s["checks"] for id in ids)] if sections[1:] else sections
    )
    if len(found) != 1:
        raise ProjectError(
            f"Name the section, which is one of {'; '.join(names[:20])}{' and more' if names[20:] else ''}."
        )
    return found[0]
