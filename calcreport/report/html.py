"""A record as one HTML file that needs nothing else."""

import math
import traceback
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from calcreport.engine.errors import ReportError
from calcreport.engine.sheet import DETAILS, Detail
from calcreport.report import symbols, working
from calcreport.report.fonts import FAMILY, font_faces
from calcreport.report.outline import Outline
from calcreport.report.summary import summarise
from calcreport.report.walking import printed_sections

Record = dict[str, Any]

# Inside the package in a wheel; beside it in a checkout.
_PACKAGE = Path(__file__).resolve().parents[1]
TEMPLATES = next(folder for folder in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if folder.is_dir())
_FONT_SLOT = Markup("<style data-fonts></style>")


def render_html(record: Record, *, detail: Detail = "standard", templates: str | Path | None = None) -> str:
    """The report of a record. A file in the folder `templates` replaces ours of the same name."""
    if detail not in DETAILS:
        raise ReportError(f"detail must be one of {', '.join(DETAILS)}, not {detail!r}.")
    assumptions = {
        (a["text"], a["clause"]): None for section in printed_sections(record) for a in section["assumptions"]
    }
    context = {
        "record": record,
        "summary": summarise(record, _header_height(record)),
        "outline": Outline(record, detail),
        "assumptions": list(assumptions),
        "header_height": _header_height(record),
        "fonts": _FONT_SLOT,
    }
    if templates is None:
        page = _own_environment().get_template("report.html").render(context)
    else:
        page = _render_with_overrides(Path(templates), context)
    # Which fonts are needed is known only once the page is written.
    return page.replace(_FONT_SLOT, f"<style>{font_faces(page)}</style>", 1)


def _render_with_overrides(folder: Path, context: dict[str, Any]) -> str:
    ours = sorted(path.name for path in TEMPLATES.iterdir())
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
    second = max(lines(project["reference"], 26), lines(project["date"], 30), lines(project["revision"], 28))
    third = max(lines(project[role], 24) for role in ("designed_by", "checked_by", "approved_by"))
    return math.ceil(21 + 4.4 * first + 4.0 * (second + third))
