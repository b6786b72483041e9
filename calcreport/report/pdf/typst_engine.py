"""A report set by Typst, which needs no system library. A long one is set in parts, which are then bound."""

import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

import typst

from calcreport.engine.errors import ReportError
from calcreport.report import fonts
from calcreport.report.bundle import Cargo
from calcreport.report.files import Spool
from calcreport.report.pdf.typst_source import Source, Sources
from calcreport.report.report import Report

#: Steps, checks and rows of tables: about 25,000 sheets, which is nearly the largest PDF that `verify` reads.
MOST_LINES = 480_000
_FRAMES_AT_ONCE = 250
# Typst keeps what it has laid out until this many later documents have had no use for it.
_REMEMBERED = 11


def typst_pdf(report: Report, cargo: Cargo, when: datetime, meanwhile: Callable[[], None]) -> Spool:
    """As PDF/A-3b. `meanwhile` is other work, which is done while Typst sets the pages on another core."""
    sources = Sources(report)
    if sources.outline.size > MOST_LINES:
        raise ReportError(
            "The report is too long for one PDF (the limit is about 25,000 pages). Use --detail standard, or split "
            "the project."
        )
    pool, pdf = ThreadPoolExecutor(1), Spool()

    def in_turn(documents: Iterable[Source], forget: bool) -> Iterator[bytes]:
        """Each is written, and the one before it bound, while another is being set."""
        waiting = deque[Future[bytes]]()
        for source in documents:
            waiting.append(pool.submit(set_pages, source, when, forget))
            if len(waiting) > 1:
                cargo.pack()
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)

    try:
        parts = sources.parts()
        first = next(parts)
        # A report of one part waits for nothing, not even for the binder to be imported.
        opening = pool.submit(set_pages, sources.of_part(first, {}), when) if first.is_last else None
        from calcreport.report.pdf.binding import Binder

        binder = Binder(pdf.file)
        for content in in_turn(map(sources.of_part, parts), forget=True):
            binder.add_part(content)
        opening = opening or pool.submit(set_pages, sources.of_part(first, binder.later), when, True)
        cargo.pack()
        meanwhile()
        binder.add_part(opening.result(), is_first=True)
        total = len(binder.sheets)
        runs = (range(at, min(at + _FRAMES_AT_ONCE, total + 1)) for at in range(1, total + 1, _FRAMES_AT_ONCE))
        for content in in_turn((sources.of_frames(run, total) for run in runs), forget=not first.is_last):
            binder.add_frames(content)
        binder.close(sources.bookmarks, cargo.attachments, when)
        return pdf
    finally:
        pool.shutdown(cancel_futures=True)


def set_pages(source: Source, when: datetime, forget: bool = False) -> bytes:
    """Typst sees only these files and fonts. `forget` frees its memory afterwards."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        faces = [*map(fonts.font, (fonts.REGULAR, fonts.ITALIC, fonts.BOLD)), *(face.content for face in source.faces)]
        for number, content in enumerate(faces):
            (folder / f"{number:02}.ttf").write_bytes(content)
        for file, content in source.files.items():
            (folder / file).write_bytes(content)
        shelf = typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=[name])
        compiler = typst.Compiler(folder / "main.typ", folder, shelf, package_path=folder, package_cache_path=folder)
        try:
            pdf = compiler.compile(pdf_standards="a-3b", timestamp=int(when.timestamp()), pdf_tags=False)
        except typst.TypstError as error:
            raise ReportError(f"Typst could not set the PDF: {error.message[:200]}. Try --engine weasyprint.") from None
        for _ in range(_REMEMBERED * forget):
            compiler.compile(b"", format="svg")
    assert isinstance(pdf, bytes)
    return pdf
