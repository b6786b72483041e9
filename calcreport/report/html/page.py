"""A record as one HTML file that needs nothing else."""

import base64
import hashlib
import traceback
import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib.metadata import version
from itertools import chain
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from calcreport.engine.errors import CalcReportWarning, ReportError
from calcreport.record.types import Detail, Record
from calcreport.record.walking import assumptions_of
from calcreport.report import fonts
from calcreport.report.content import front, symbols
from calcreport.report.content.wording import Wording
from calcreport.report.content.working import VERDICTS
from calcreport.report.files import Spool
from calcreport.report.html.dialect import HTML, TRACED_HTML
from calcreport.report.html.fonts import font_faces
from calcreport.report.html.tracing import trace_data
from calcreport.report.options import Options
from calcreport.report.report import TEMPLATES, Report

#: Which fonts are needed is known only once the page is written, so this holds their place.
FONT_SLOT = "<style data-fonts></style>"
_MARK = '<meta name="generator" content="calcreport '
_PIECE = 1 << 17


def render_html(record: Record, *, detail: Detail = "standard", templates: str | Path | None = None) -> str:
    """The report of a record. A file in the folder `templates` replaces ours of the same name."""
    return b"".join(web_page(Report(record, Options(detail, templates)))).decode()


def web_page(report: Report, signed_off: bool = False) -> Iterable[bytes]:
    """With its review tool, in pieces: a long wall's would take gigabytes as one string.

    An office's template may lack the line by which a later build knows the page for ours; `signed_off` adds it.
    """
    head, rest, is_marked = list[bytes](), Spool(), False
    # Each character beyond ASCII, with the text around its first use.
    used: dict[str, str] = {}
    for text in _pieces(report, interactive=True):
        piece, is_marked = text.encode(errors="replace"), is_marked or _MARK in text
        for character in fonts.beyond_ascii(piece) - used.keys():
            used[character] = text[max((at := text.index(character)) - 30, 0) : at + 30]
        if head and FONT_SLOT.encode() in head[-1]:
            rest.file.write(piece)
        else:
            head.append(piece)
    faces, missing = fonts.fallbacks(used, report.options.fonts)
    if missing:
        advice = "A browser may show a box instead; `build --font FILE` embeds a font of yours."
        warnings.warn(f"{fonts.lack_of(missing, used[missing[0]])} {advice}", CalcReportWarning, stacklevel=2)
    head[-1:] = [
        piece.replace(FONT_SLOT.encode(), f"<style>{font_faces(faces)}</style>".encode(), 1) for piece in head[-1:]
    ]
    mark = f'<!-- {_MARK}{version("calcreport")}"> -->\n' * (signed_off and not is_marked)
    return chain(head, rest, [mark.encode()])


def printed_page(report: Report) -> Iterator[str]:
    """For a PDF, in pieces, with FONT_SLOT unfilled. It has no links on its numbers, which would slow its layout."""
    return _pieces(report, interactive=False)


def replaceable_templates() -> list[str]:
    return sorted(path.name for path in TEMPLATES.iterdir() if path.suffix in (".html", ".css"))


def check_templates(folder: Path) -> None:
    if not any((folder / name).is_file() for name in replaceable_templates()):
        names = ", ".join(replaceable_templates())
        raise ReportError(f"{folder}: no template is here. Name a folder that holds one of {names}.")


def _pieces(report: Report, interactive: bool) -> Iterator[str]:
    context = report.context(TRACED_HTML if interactive else HTML) | {
        "assumptions": assumptions_of(report.record),
        "fingerprint": report.fingerprint,
        "fonts": Markup(FONT_SLOT),
        "tool": _Tool(report) if interactive else None,
    }
    if report.options.templates is None:
        return _stream(_own_environment(), context)
    return _stream_with_overrides(Path(report.options.templates), context)


def _stream(environment: Environment, context: dict[str, Any]) -> Iterator[str]:
    waiting, size = list[str](), 0
    for text in environment.get_template("report.html").generate(context):
        waiting.append(text)
        if (size := size + len(text)) > _PIECE:
            yield "".join(waiting)
            waiting, size = [], 0
    yield "".join(waiting)


def render_template(name: str, **context: Any) -> str:
    return _own_environment().get_template(name).render(context)


@cache
def _script() -> str:
    return "\n".join((TEMPLATES / name).read_text(encoding="utf-8") for name in ("formulas.js", "review.js"))


def script_hash() -> str:
    return base64.b64encode(hashlib.sha256(_script().encode()).digest()).decode()


class _Tool:
    """The review tool: its script, the hash by which the page allows that script alone, and its data."""

    def __init__(self, report: Report) -> None:
        self._report, review = report, report.options.review
        self.script = Markup(_script())
        self.hash = script_hash()
        self.record, self.marks = report.digest, review["marks"] if review else []
        project = report.record["project"]
        self.about = {
            "title": project["title"],
            "reference": project["reference"],
            "revision": project["revision"],
            "reviewer": review["reviewer"] if review else "",
            "date": review["date"] if review else "",
        }

    def sections(self) -> Iterator[Mapping[str, object]]:
        return trace_data(self._report.shown)

    @property
    def data(self) -> Mapping[str, object]:
        """All at once, for offices' copies of tool.html."""
        return {"record": self.record, "sections": list(self.sections()), "marks": self.marks, "about": self.about}


def _stream_with_overrides(folder: Path, context: dict[str, Any]) -> Iterator[str]:
    check_templates(folder)
    try:
        yield from _stream(_environment(ImmutableSandboxedEnvironment, [folder, TEMPLATES]), context)
    except TemplateSyntaxError as error:
        raise ReportError(f"{error.filename}:{error.lineno}: {error.message} Mend the template.") from None
    except Exception as error:
        frames = [
            frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith((".html", ".css"))
        ]
        place = f"{frames[-1].filename}:{frames[-1].lineno}" if frames else folder
        raise ReportError(f"{place}: {error}. Mend the template, and save it as UTF-8.") from None


@cache
def _own_environment() -> Environment:
    return _environment(Environment, [TEMPLATES])


def _environment(kind: type[Environment], folders: list[Path]) -> Environment:
    environment = kind(
        loader=FileSystemLoader(folders, encoding="utf-8-sig"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    words = Wording(HTML)
    environment.globals |= {"VERDICTS": VERDICTS, "FONT_FAMILY": fonts.FAMILY, "words": words}
    # Offices' copies of our templates use these.
    environment.filters |= {
        "symbol": words.symbol,
        "number": lambda text: Markup(symbols.set_number(str(text), HTML)),
        "unit": symbols.unit_text,
        "result": words.result,
        "outcome": words.outcome,
        "bar": front.bar,
    }
    return environment
