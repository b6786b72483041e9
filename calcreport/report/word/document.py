"""The report as a Word document, with native equations, tables and figures."""

import datetime
import io
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.shared import Mm, Pt, RGBColor

from calcreport.engine.notation import ATOM
from calcreport.record.types import CheckEntry, Record, TableCell, Tree
from calcreport.report.content.formulas import set_numbers, set_symbols
from calcreport.report.content.front import Front
from calcreport.report.content.items import (
    CheckItem,
    FigureItem,
    HeadingItem,
    InputRow,
    InputsItem,
    Item,
    OmissionRow,
    OmissionsItem,
    StepItem,
    TableItem,
    TextItem,
)
from calcreport.report.content.outline import Outline
from calcreport.report.content.symbols import unit_text
from calcreport.report.content.wording import Wording
from calcreport.report.content.working import VERDICTS, outcome_sign, set_notes
from calcreport.report.logo import logo_size, plain_logo
from calcreport.report.report import Report
from calcreport.report.word import elements as w
from calcreport.report.word import equations as m
from calcreport.report.word.dialect import WORD, runs
from calcreport.report.word.figures import figure
from calcreport.report.word.front import front_sheet, links_of

_RELATIONS = {"<=": "≤", ">=": "≥", "<": "<", ">": ">"}


def render_docx(report: Report) -> bytes:
    record, document, context = report.record, docx.Document(), report.context(WORD)
    front: Front = context["front"]
    outline: Outline = context["outline"]
    _set_styles(document)
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.bottom_margin, page.header_distance, page.footer_distance = (
        Mm(20),
        Mm(15),
        Mm(16),
        Mm(10),
        Mm(8),
    )
    header = page.header.paragraphs[0]
    _insert(header._p, _title_block(record))
    if logo := record["office"]["logo"]:
        header.add_run().add_picture(io.BytesIO(png := plain_logo(logo)), height=Mm(logo_size(png)[1]))
    page.footer.paragraphs[
        0
    ].text = f"Editable copy of calculation {report.fingerprint}; the PDF is the one that can be verified."
    summary = list(front.summary())
    targets = links_of(summary)
    body = front_sheet(front.cover()) + front_sheet(summary, front.has_cover) + front_sheet(front.contents(), True)
    body += front_sheet(front.changes()) + front_sheet(front.basis())
    body += "".join(_calculations(outline, targets))
    _insert(document.element.body.sectPr, body + front_sheet(front.comments(), True) + w.paragraph(""))
    _update_fields_on_opening(document)
    properties = document.core_properties
    properties.title, properties.author, properties.comments, properties.last_modified_by = (
        record["project"]["title"],
        record["project"]["designed_by"],
        "",
        "",
    )
    properties.created = properties.modified = datetime.datetime(2000, 1, 1)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _update_fields_on_opening(document: Any) -> None:
    """Only Word knows on which of its sheets things fall."""
    settings = document.settings.element
    later = settings.xpath("w:hdrShapeDefaults | w:footnotePr | w:endnotePr | w:compat")
    _insert(later[0], '<w:updateFields w:val="true"/>')


def _insert(before: Any, xml: str) -> None:
    for element in list(parse_xml(f"<w:body {w.NAMESPACES}>{xml}</w:body>")):
        before.addprevious(element)


def _set_styles(document: Any) -> None:
    document.styles.add_style("Cell", WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
    contents = document.styles.add_style("Contents", WD_STYLE_TYPE.PARAGRAPH)
    contents.base_style = document.styles["Cell"]
    contents.paragraph_format.tab_stops.add_tab_stop(Mm(175), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    sizes = {
        "Normal": (10, 0, 3),
        "Cell": (9, 0, 1),
        "Footer": (7.5, 0, 0),
        "Header": (4, 0, 0),
        "Caption": (9.5, 5, 3),
    }
    sizes |= {"Heading 1": (13, 12, 4), "Heading 2": (11, 8, 3), "Heading 3": (10, 6, 2), "Heading 4": (10, 5, 2)}
    for name, (size, before, after) in sizes.items():
        style = document.styles[name]
        for fonts in style.element.xpath(".//w:rFonts"):
            fonts.getparent().remove(fonts)
        style.font.name, style.font.size, style.font.color.rgb = "Times New Roman", Pt(size), RGBColor(0, 0, 0)
        style.paragraph_format.space_before, style.paragraph_format.space_after, style.paragraph_format.line_spacing = (
            Pt(before),
            Pt(after),
            1,
        )


def _verdict(status: str, size: float = 0) -> str:
    return w.run(f" {VERDICTS[status]} ", bold=True, white=status == "fail", size=size)


def _title_block(record: Record) -> str:
    project = record["project"]

    def entry(label: str, text: str, bold: bool = False) -> str:
        return w.cell(w.run(f"{label} ", size=7.5) + w.run(text, bold=bold))

    sheet = w.cell(w.run("sheet ") + w.field("PAGE", "1") + w.run(" of ") + w.field("NUMPAGES", "1"))
    rows = [
        [
            entry("Title", project["title"], bold=True),
            entry("Reference", project["reference"]),
            w.cell(w.run(record["office"]["name"])) if record["office"]["name"] else w.cell(""),
        ],
        [entry("Date", project["date"]), entry("Revision", project["revision"]), sheet],
        [
            entry("Designed by", project["designed_by"]),
            entry("Checked by", project["checked_by"]),
            entry("Approved by", project["approved_by"]),
        ],
    ]
    return w.table([1.5, 1, 1], rows, lines=w.GRID)


def _outcome(check: CheckEntry) -> str:
    if "numbers" not in check:
        return check["reason"]
    return f"{check['left']['printed']} {outcome_sign(check)} {check['right']['printed']}"


def _cite(item: InputRow | OmissionRow | StepItem | CheckItem) -> str:
    reading = f", interpretation {item['reading']}" if item["reading"] else ""
    return w.cell(w.run((item["entry"]["clause"] or "") + reading, size=7))


def _calculations(items: Iterable[Item], targets: set[str]) -> Iterator[str]:
    """Steps and checks that follow one another share a table, whose second column is the margin."""
    for is_working, run in groupby(items, lambda item: item["kind"] in ("step", "check")):
        rows = []
        for item in run:
            if item["kind"] == "step" or item["kind"] == "check":
                rows.append([_working(item, item["anchor"] in targets), _cite(item)])
            else:
                yield _block(item)
        if is_working:
            yield w.table([5, 1], rows, lines=["insideV"])


def _block(item: HeadingItem | TextItem | InputsItem | OmissionsItem | TableItem | FigureItem) -> str:
    match item["kind"]:
        case "heading":
            title = w.run(f"{item['number']}  {item['title']}".strip()) + (
                _verdict(item["status"]) if item["status"] else ""
            )
            return w.paragraph(
                w.bookmark(item["anchor"], title), style=f"Heading{item['level']}", new_sheet=item["new_sheet"]
            )
        case "inputs":
            rows = [
                [
                    w.cell(w.run(r["entry"]["label"])),
                    w.cell(w.symbol(r["entry"]["symbol"])),
                    w.cell(w.run(f"{r['entry']['printed']} {unit_text(r['entry']['unit'])}")),
                    _cite(r),
                ]
                for r in item["rows"]
            ]
            return w.table([5, 1, 2, 3], rows, lines=["bottom", "insideH"]) + w.cell("")
        case "omissions":
            rows = [
                [
                    w.cell(w.run(f"{r['entry']['label']}. {r['entry']['reason']}")),
                    w.cell(_verdict("not checked")),
                    _cite(r),
                ]
                for r in item["rows"]
            ]
            return w.table([6, 2, 3], rows, lines=["bottom", "insideH"]) + w.cell("")
        case "table":
            caption = w.paragraph(
                w.bookmark(item["anchor"], w.run(f"Table {item['number']}. {item['caption']}")),
                style="Caption",
                keep=True,
            )
            heads = [
                w.cell(
                    w.run(f"{c['title']} ")
                    + (w.symbol(c["symbol"]) if c["symbol"] else "")
                    + w.run(f" {unit_text(c['unit'])}"),
                    "center",
                )
                for c in item["columns"]
            ]
            rows = [[_table_cell(cell) for cell in row] for row in item["rows"]]
            return (
                caption
                + w.table([column["width"] for column in item["columns"]], [heads, *rows], lines=w.GRID, heading=True)
                + w.cell("")
            )
        case "figure":
            caption = w.run(f"Figure {item['number']}. {item['caption']}. {item['picture'].scale}")
            return w.paragraph(
                figure(item["picture"], item["number"] + 1000, item["caption"]), align="center", keep=True
            ) + w.paragraph(caption, style="Caption", align="center")
    return w.paragraph(w.run(item["text"]))


def _table_cell(cell: TableCell) -> str:
    if "symbol" in cell:
        return w.cell(w.symbol(cell["text"]))
    flag = _verdict(cell["status"], 7) if "status" in cell and (cell["status"] != "pass" or not cell["text"]) else ""
    return w.cell(w.run(cell["text"], size=8) + flag, "right" if "id" in cell or "of" in cell else "")


def _working(item: StepItem | CheckItem, is_target: bool) -> str:
    entry, values = item["entry"], item["values"]

    def symbol(id: str) -> m.Piece:
        return m.symbol(values[id]["symbol"]), ATOM

    def number(id: str) -> m.Piece:
        return m.number(numbers[id], "deg" if values[id]["unit"] == "deg" else "")

    def width_of(tree: Tree, times: str) -> float:
        if times == "·":
            return set_symbols(tree, lambda id: values[id]["symbol"]).width
        if times:
            return set_numbers(tree, lambda id: (numbers[id], "")).width
        # A result in N and mm has many more digits.
        return 24 if "display" in entry else 12

    def paragraphs(parts: list[Any], start: str = "") -> str:
        return "".join(
            w.paragraph(f"<m:oMath>{omml}</m:oMath>" + w.run(" "), style="Cell", indent=True)
            for omml in m.wrapped(parts, width_of, start)
        )

    title = runs(Wording(WORD).check_title(entry)) if "status" in entry else w.run(entry["label"])
    lines = w.cell(w.bookmark(item["anchor"], title) if is_target else title)
    display = entry.get("display")
    for at, condition in enumerate(display["conditions"] if display else ()):
        sides, numbers = (
            [("", condition["left"]), (_RELATIONS[condition["relation"]], condition["right"])],
            condition["numbers"],
        )
        for lead, leaf, times in [("and " if at else "Since ", symbol, "·"), ("that is, ", number, "×")]:
            lines += paragraphs([(sign, side["expression"], leaf, times) for sign, side in sides], m.upright(lead))
    if display and "outcome" in display:
        return lines + w.paragraph(w.run(f"{display['outcome']}.", bold=True), style="Cell", indent=True)
    numbers = entry.get("numbers", {})
    notes = "".join(w.paragraph(runs(note), style="Cell", indent=True) for note in set_notes(entry, WORD))
    if "status" in entry:
        if "relation" in entry:
            sides = [("", entry["left"]), (_RELATIONS[entry["relation"]], entry["right"])]
            for leaf, times in [(symbol, "·"), (number, "×")][: 1 + ("numbers" in entry)]:
                lines += paragraphs([(sign, side["expression"], leaf, times) for sign, side in sides])
        closing = (
            w.run(f"{_outcome(entry)}  ", bold=True)
            + _verdict(entry["status"])
            + w.run(f" {entry.get('conclusion', '')}")
        )
        return lines + notes + w.paragraph(closing, style="Cell", indent=True)
    tree = entry.get("expression")
    parts: list[Any] = [("=", tree, symbol, "·")] if isinstance(tree, list | str) else []
    parts += [("=", tree, number, "×")] if isinstance(tree, list) and entry.get("numbers") else []
    if "printed" in entry:
        result = m.number(entry["printed"], entry["unit"])
        parts.append(("=", "result", lambda _: result, ""))
    if display and "converted" in entry:
        asked = m.number(entry["converted"]["printed"], entry["converted"]["unit"])
        parts.append(("=", "result", lambda _: asked, ""))
    lines += paragraphs(parts, m.symbol(entry["symbol"])) + notes
    note = (
        f"No solution: {entry['reason']}."
        if "reason" in entry
        else f"Found by {entry['method']}."
        if "method" in entry
        else ""
    )
    return lines + w.paragraph(w.run(note), style="Cell", indent=True) * bool(note)
