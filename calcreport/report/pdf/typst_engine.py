"""A report set by Typst, which needs no system library. A long one is set in parts, which are then bound."""

import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import Self

import typst

from calcreport.engine.errors import ReportError
from calcreport.report import fonts
from calcreport.report.attachments.bundle import Attachments
from calcreport.report.files import Spool
from calcreport.report.pdf.typst_source import Source, Sources
from calcreport.report.report import Report
from calcreport.runtime.collector import free_recent_cycles

#: Steps, checks and rows of tables: about 25,000 sheets, which is nearly the largest PDF that `verify` reads.
MOST_LINES = 480_000
# About 150 sheets.
_MOST_LINES_AT_ONCE = 4000
_FRAMES_AT_ONCE = 1000
# Typst keeps what it has laid out until this many later documents have had no use for it.
_REMEMBERED = 11


def typst_pdf(report: Report, attached: Attachments, when: datetime, meanwhile: Callable[[], None]) -> Spool:
    """As PDF/A-3b. `meanwhile` is other work, which is done while Typst sets a short report on other cores."""
    sources = Sources(report)
    if sources.outline.size > MOST_LINES:
        raise ReportError(
            "The report is too long for one PDF (the limit is about 25,000 pages). Use --detail standard, or split "
            "the project."
        )
    # A short report's parts may all be in memory at once; a long one's are set and forgotten one by one.
    is_long = sources.outline.size > _MOST_LINES_AT_ONCE or (report.is_compact and report.is_huge)
    pdf, parts = Spool(), sources.parts()
    with _Compositor(when, is_long) as compositor:
        first = next(parts)
        # A report of one part waits for nothing, not even for the binder to be imported.
        opening = compositor.set(sources.of_part(first, {})) if first.is_last else None
        later = compositor.set_each(map(sources.of_part, parts))
        from calcreport.report.pdf.binding import Binder

        binder = Binder(pdf.file)
        if not is_long:
            meanwhile()
        for number, content in enumerate(later, 1):
            binder.add_part(content)
            report.tell(f"Writing the report: part {number} is done, {len(binder.sheets)} sheets so far")
        opening = opening or compositor.set(sources.of_part(first, binder.later))
        attached.pack()
        binder.add_part(opening(), is_first=True)
        total = len(binder.sheets)
        report.tell(f"Writing the report: numbering its {total} sheets")
        runs = (range(at, min(at + _FRAMES_AT_ONCE, total + 1)) for at in range(1, total + 1, _FRAMES_AT_ONCE))
        for content in compositor.set_each(sources.of_frames(run, total) for run in runs):
            binder.add_frames(content)
        binder.close(sources.bookmarks, attached.attachments, when)
        return pdf


def set_pages(source: Source, when: datetime) -> bytes:
    with _Compositor(when, False) as compositor:
        return compositor.set(source)()


class _Compositor:
    """Sets documents on other cores. Typst sees only their files and fonts."""

    def __init__(self, when: datetime, one_by_one: bool) -> None:
        self._when, self._one_by_one = when, one_by_one
        self._pool, self._folders = ThreadPoolExecutor(1 if one_by_one else 2), ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._folders:
            self._pool.shutdown(cancel_futures=True)

    def set(self, source: Source) -> Callable[[], bytes]:
        """Starts on it, and gives a function that waits for the PDF."""
        # The files are written here: the other thread would wait its turn in Python after each.
        space = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        folder = Path(self._folders.enter_context(space))
        faces = [*map(fonts.font, (fonts.REGULAR, fonts.ITALIC, fonts.BOLD)), *(face.content for face in source.faces)]
        for number, content in enumerate(faces):
            (folder / f"{number:02}.ttf").write_bytes(content)
        for file, content in source.files.items():
            (folder / file).write_bytes(content)
        waiting = [self._pool.submit(self._compile, folder)]

        def result() -> bytes:
            content = waiting.pop().result()
            space.cleanup()
            return content

        return result

    def set_each(self, sources: Iterable[Source]) -> Iterator[bytes]:
        """Starts on all at once. If they go one by one, each is written, and the last one read, while one is set."""
        started = map(self.set, sources)
        waiting = deque(islice(started, 1 if self._one_by_one else None))

        def results() -> Iterator[bytes]:
            while waiting:
                waiting.extend(islice(started, 1))
                yield waiting.popleft()()
                if self._one_by_one:
                    # Jinja and pypdf leave a part's source and its PDF in cycles.
                    free_recent_cycles()

        return results()

    def _compile(self, folder: Path) -> bytes:
        shelf = typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=[str(folder)])
        compiler = typst.Compiler(folder / "main.typ", folder, shelf, package_path=folder, package_cache_path=folder)
        try:
            pdf = compiler.compile(pdf_standards="a-3b", timestamp=int(self._when.timestamp()), pdf_tags=False)
        except typst.TypstError as error:
            raise ReportError(f"Typst could not set the PDF: {error.message[:200]}. Try --engine weasyprint.") from None
        for _ in range(_REMEMBERED * self._one_by_one):
            compiler.compile(b"", format="svg")
        assert isinstance(pdf, bytes)
        return pdf
