"""A record as one HTML file that needs nothing else."""

import base64
import hashlib
import math
import traceback
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from calcreport.engine.errors import ReportError
from calcreport.engine.packed import fingerprint, short
from calcreport.engine.sheet import DETAILS, Detail
from calcreport.report import symbols, working
from calcreport.report.fonts import FAMILY, font_faces
from calcreport.report.html.tracing import trace_data
from calcreport.report.outline import Marks, Outline
from calcreport.report.summary import Summary, summarise
from calcreport.report.walking import assumptions_of

Record = dict[str, Any]

# Inside the package in a wheel; beside it in a checkout.
_PACKAGE = Path(__file__).resolve().parents[2]
TEMPLATES = next(folder for folder in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if folder.is_dir())
_FONT_SLOT = Markup("<style data-fonts></style>")


@dataclass(frozen=True)
class Options:
    """`changes` is a difference from an earlier revision, and `review` a checker's marks."""

    detail: Detail = "standard"
    templates: str | Path | None = None
    changes: Record | None = None
    review: Record | None = None


def render_html(record: Record, *, detail: Detail = "standard", templates: str | Path | None = None) -> str:
    """The report of a record. A file in the folder `templates` replaces ours of the same name."""
    return render_page(record, Options(detail, templates), interactive=True)


def render_page(record: Record, options: Options, interactive: bool) -> str:
    """The page for a PDF is not `interactive`, since links on every number would slow its layout."""
    if options.detail not in DETAILS:
        raise ReportError(f"detail must be one of {', '.join(DETAILS)}, not {options.detail!r}.")
    digest = fingerprint(record)
    context = {
        "record": record,
        "summary": summary_of(record),
        "outline": Outline(record, options.detail, interactive, _marks(options)),
        "assumptions": assumptions_of(record),
        "header_height": _header_height(record),
        "fingerprint": short(digest),
        "changes": options.changes,
        "review": options.review,
        "fonts": _FONT_SLOT,
        "tool": _tool(record, digest, options) if interactive else None,
    }
    if options.templates is None:
        page = render_template("report.html", **context)
    else:
        page = _render_with_overrides(Path(options.templates), context)
    # Which fonts are needed is known only once the page is written.
    return page.replace(_FONT_SLOT, f"<style>{font_faces(page)}</style>", 1)


def summary_of(record: Record) -> Summary:
    return summarise(record, _header_height(record))


def render_template(name: str, **context: Any) -> str:
    return _own_environment().get_template(name).render(context)


def _marks(options: Options) -> Marks:
    marks: dict[tuple[str, str], list[str]] = {}
    for section in options.changes["sections"] if options.changes else []:
        marks |= {(section["name"], id): ["revised"] for id in section["marked"]}
    for mark in options.review["marks"] if options.review else []:
        if mark["ticked"]:
            marks.setdefault((mark["section"], mark["id"]), []).append("stale" if mark["stale"] else "ticked")
    return marks


@cache
def _script() -> str:
    return "\n".join((TEMPLATES / name).read_text(encoding="utf-8") for name in ("formulas.js", "review.js"))


def _tool(record: Record, digest: str, options: Options) -> Record:
    """The review tool: its script, the hash by which the page allows that script alone, and its data."""
    data = {
        "record": digest,
        "sections": trace_data(record),
        "marks": options.review["marks"] if options.review else [],
    }
    allowed = base64.b64encode(hashlib.sha256(_script().encode()).digest()).decode()
    return {"script": Markup(_script()), "hash": allowed, "data": data}


def _render_with_overrides(folder: Path, context: dict[str, Any]) -> str:
    ours = sorted(path.name for path in TEMPLATES.iterdir() if path.suffix != ".js")
    if not any((folder / name).is_file() for name in ours):
        raise ReportError(f"{folder}: no template is here. Name a folder that holds one of {', '.join(ours)}.")
    try:
        return (
            _environment(ImmutableSandboxedEnvironment, [folder, TEMPLATES]).get_template("report.html").render(context)
        )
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
    environment.globals |= {"VERDICTS": working.VERDICTS, "FONT_FAMILY": FAMILY}
    environment.filters |= {
        "symbol": lambda symbol: Markup(symbols.symbol_html(symbol)),
        "number": lambda text: Markup(symbols.number_html(text)),
        "unit": symbols.unit_text,
        "result": working.result_html,
        "outcome": working.outcome_html,
        "bar": lambda utilisation: f"{100 * min(max(utilisation, 0), 1):.0f}%",
    }
    return environment


def _header_height(record: Record) -> int:
    """The top margin in millimetres: enough for the title block however its texts wrap."""

    def lines(text: str, across: int) -> int:
        return max(1, math.ceil((len(text) + 0.45 * sum(map(str.isupper, text))) / across))

    project, office = record["project"], record["office"]
    first = max(lines(project["title"], 64), lines(office["name"], 24) + (2 if office["logo"] else 0))
    second = max(lines(project["reference"], 26), lines(project["date"], 30), lines(project["revision"], 12))
    third = max(lines(project[role], 24) for role in ("designed_by", "checked_by", "approved_by"))
    return math.ceil(21.5 + 4.4 * first + 4.0 * (second + third))
