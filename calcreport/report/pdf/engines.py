"""Which engine sets a PDF, and what every PDF is given whichever does."""

import contextlib
import warnings
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from pathlib import Path

from calcreport.engine.errors import CalcReportWarning
from calcreport.report.attachments.bundle import Attachments, Files
from calcreport.report.html.page import check_templates
from calcreport.report.options import Engine
from calcreport.report.pdf.weasy import has_pango, weasyprint_pdf
from calcreport.report.report import Report


def render_pdf(report: Report, inputs: Files, meanwhile: Callable[[], None] = lambda: None) -> Iterable[bytes]:
    """The same report and inputs give the same bytes. `meanwhile` is other work, which may be done on the way."""
    engine, options, when = chosen_engine(report), report.options, moment_of(report.record["project"]["date"])
    attached = Attachments(
        report.packed_record, inputs, options.detail, engine, bool(options.templates) and engine != "typst"
    )
    if engine == "weasyprint":
        return [weasyprint_pdf(report, attached.attachments, when)]
    from calcreport.report.pdf.typst_engine import typst_pdf

    if options.templates:
        check_templates(Path(options.templates))
        warnings.warn(
            f"{options.templates}: these templates are not used in the PDF, since Typst sets it. They need "
            "--engine weasyprint, and its Pango library.",
            CalcReportWarning,
            stacklevel=2,
        )
    return typst_pdf(report, attached, when, meanwhile)


def chosen_engine(report: Report) -> Engine:
    options = report.options
    if options.engine != "auto":
        return options.engine
    suits_weasyprint = options.templates or len(report.record["sections"]) <= 1
    return "weasyprint" if suits_weasyprint and has_pango() else "typst"


def moment_of(date: str) -> datetime:
    """The project's date. One that is missing, or in a form of its own, stands as the first day of 2000."""
    for form in ("%Y-%m-%d", "%d-%m-%Y", "%d/%m/%Y", "%d.%m.%Y", "%d %B %Y", "%d %b %Y", "%d-%b-%Y"):
        with contextlib.suppress(ValueError):
            if (moment := datetime.strptime(date, form).replace(tzinfo=UTC)).year >= 1970:
                return moment
    return datetime(2000, 1, 1, tzinfo=UTC)
