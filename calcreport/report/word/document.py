"""The report as a Word document, with native equations, tables and figures."""

import datetime
import io
import zlib
from collections.abc import Mapping
from itertools import groupby
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.shared import Mm, Pt, RGBColor

from calcreport.engine.notation import ATOM
from calcreport.engine.packed import fingerprint, short
from calcreport.engine.sheet import Detail
from calcreport.report.formulas import set_numbers, set_symbols
from calcreport.report.logo import logo_size, plain_logo
from calcreport.report.outline import Outline
from calcreport.report.summary import governing_rows, summarise
from calcreport.report.symbols import unit_text
from calcreport.report.walking import Entry, assumptions_of
from calcreport.report.word import elements as w
from calcreport.report.word import equations as m
from calcreport.report.word.figures import figure
from calcreport.report.working import VERDICTS, outcome_sign

_GRID = ("top", "left", "bottom", "right", "insideH", "insideV")
_RELATIONS = {"<=": "≤", ">=": "≥", "<": "<", ">": ">"}


def render_docx(record: Mapping[str, Any], detail: Detail) -> bytes:
    document, outline = docx.Document(), Outline(dict(record), detail)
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
    ].text = f"Editable copy of calculation {short(fingerprint(record))}; the PDF is the one that can be verified."
    body = _front(record, outline)
    for kind, items in groupby(outline, lambda item: "working" if item["kind"] in ("step", "check") else item["kind"]):
        if kind == "working":
            body += w.table([5, 1], [[_working(item), _cite(item)] for item in items], lines=["insideV"])
        else:
            body += "".join(map(_block, items))
    _insert(document.element.body.sectPr, body + w.paragraph(""))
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


def _insert(before: Any, xml: str) -> None:
    for element in list(parse_xml(f"<w:body {w.NAMESPACES}>{xml}</w:body>")):
        before.addprevious(element)


def _set_styles(document: Any) -> None:
    document.styles.add_style("Cell", WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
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


def _cell(runs: str, align: str = "") -> str:
    return w.paragraph(runs, style="Cell", align=align)


def _verdict(status: str, size: float = 0) -> str:
    return w.run(f" {VERDICTS[status]} ", bold=True, white=status == "fail", size=size)


def _title_block(record: Mapping[str, Any]) -> str:
    project = record["project"]

    def entry(label: str, key: str) -> str:
        return _cell(w.run(f"{label} ", size=7.5) + w.run(project[key], bold=key == "title"))

    sheet = _cell(w.run("sheet ") + w.field("PAGE", "1") + w.run(" of ") + w.field("NUMPAGES", "1"))
    rows = [
        [
            entry("Title", "title"),
            entry("Reference", "reference"),
            _cell(w.run(record["office"]["name"])) if record["office"]["name"] else _cell(""),
        ],
        [entry("Date", "date"), entry("Revision", "revision"), sheet],
        [entry("Designed by", "designed_by"), entry("Checked by", "checked_by"), entry("Approved by", "approved_by")],
    ]
    return w.table([1.5, 1, 1], rows, lines=_GRID)


def _outcome(check: Entry) -> str:
    if "numbers" not in check:
        return str(check["reason"])
    return f"{check['left']['printed']} {outcome_sign(check)} {check['right']['printed']}"


def _front(record: Mapping[str, Any], outline: Outline) -> str:
    """The summary, the contents and the basis."""
    whole = dict(record)
    summary, sections = summarise(whole, 0), record["sections"]

    def heading(title: str, level: int) -> str:
        return w.paragraph(w.run(title), style=f"Heading{level}")

    def name(row: Any) -> str:
        return str(row.check["label"] + (f" ({sections[row.section]['name']})" if sections[1:] else ""))

    def numbered(items: list[tuple[str, str | None]]) -> str:
        return "".join(
            w.paragraph(w.run(f"{at}. {text}" + (f" ({clause})" if clause else "")))
            for at, (text, clause) in enumerate(items, 1)
        )

    counts = (
        f" Checks made: {summary.made}. Checks that fail: {summary.failed}. The verdict does not cover what is "
        "not checked."
    )
    rows = [[_cell(w.run(title)) for title in ("Worst check of each kind", "Comparison", "Utilisation", "Result")]]
    rows += [
        [
            _cell(w.run(name(row))),
            _cell(w.run(_outcome(row.check)), "center"),
            _cell(w.run(row.check.get("printed", "–")), "right"),
            _cell(_verdict(row.check["status"]), "center"),
        ]
        for row in summary.governing.shown
    ]
    advisories = [
        w.paragraph(w.run(f"{name(row)}: {_outcome(row.check)}.")) for row in governing_rows(whole, ("advisory",))
    ]
    omissions = "; ".join(row.check["group"] for row in governing_rows(whole, ("not checked",))) or "Nothing is listed"
    contents = "".join(
        w.paragraph(
            f'<w:hyperlink w:anchor="{_bookmark(item)}">{w.run(item["number"] + "  " + item["title"])}</w:hyperlink>',
            style="Cell",
            indent=item["level"] > 1,
        )
        for item in outline.contents
    )
    return "".join(
        [
            heading("Summary", 1),
            w.paragraph(_verdict(record["status"], 14) + w.run(counts)),
            w.table([5, 2.5, 1.2, 1.3], rows, lines=_GRID, heading=True),
            heading("Advisories", 2),
            *(advisories or [w.paragraph(w.run("None."))]),
            heading("Not checked", 2),
            w.paragraph(w.run(f"{omissions}.") + '<w:r><w:br w:type="page"/></w:r>'),
            heading("Contents", 1),
            contents,
            heading("Standards, assumptions and interpretations", 1),
            *(
                w.paragraph(w.run(f"{one['code']}. ", bold=True) + w.run(f"{one['title']}. Edition: {one['edition']}."))
                for one in record["standards"]
            ),
            heading("How the schedule was read, when the walls were taken from it", 2) * ("schedule" in record),
            *(w.paragraph(w.run(line)) for line in record.get("schedule", ())),
            heading("Assumptions", 2),
            numbered(assumptions_of(record)),
            heading("Interpretations", 2) * bool(outline.interpretations),
            numbered(list(outline.interpretations)),
        ]
    )


def _bookmark(heading: Entry) -> str:
    return str(heading["anchor"]).replace("-", "_").replace(".", "_")


def _cite(item: Entry) -> str:
    reading = f", interpretation {item['reading']}" if item["reading"] else ""
    return _cell(w.run((item["entry"]["clause"] or "") + reading, size=7))


def _block(item: Entry) -> str:
    match item["kind"]:
        case "heading":
            mark = f'w:id="{zlib.crc32(item["anchor"].encode()) % 10**9}"'
            title = w.run(f"{item['number']}  {item['title']}".strip()) + (
                _verdict(item["status"]) if item["status"] else ""
            )
            return w.paragraph(
                f'<w:bookmarkStart {mark} w:name="{_bookmark(item)}"/>{title}<w:bookmarkEnd {mark}/>',
                style=f"Heading{item['level']}",
            )
        case "inputs":
            rows = [
                [
                    _cell(w.run(r["entry"]["label"])),
                    _cell(w.symbol(r["entry"]["symbol"])),
                    _cell(w.run(f"{r['entry']['printed']} {unit_text(r['entry']['unit'])}")),
                    _cite(r),
                ]
                for r in item["rows"]
            ]
            return w.table([5, 1, 2, 3], rows, lines=["bottom", "insideH"]) + _cell("")
        case "omissions":
            rows = [
                [
                    _cell(w.run(f"{r['entry']['label']}. {r['entry']['reason']}")),
                    _cell(_verdict("not checked")),
                    _cite(r),
                ]
                for r in item["rows"]
            ]
            return w.table([6, 2, 3], rows, lines=["bottom", "insideH"]) + _cell("")
        case "table":
            caption = w.paragraph(w.run(f"Table {item['number']}. {item['caption']}"), style="Caption", keep=True)
            heads = [
                _cell(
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
                + w.table([column["width"] for column in item["columns"]], [heads, *rows], lines=_GRID, heading=True)
                + _cell("")
            )
        case "figure":
            caption = w.run(f"Figure {item['number']}. {item['caption']}. {item['picture'].scale}")
            return w.paragraph(
                figure(item["picture"], item["number"] + 1000, item["caption"]), align="center", keep=True
            ) + w.paragraph(caption, style="Caption", align="center")
    return w.paragraph(w.run(item["text"]))


def _table_cell(cell: Entry) -> str:
    if "symbol" in cell:
        return _cell(w.symbol(cell["text"]))
    flag = _verdict(cell["status"], 7) if "status" in cell and (cell["status"] != "pass" or not cell["text"]) else ""
    return _cell(w.run(cell["text"], size=8) + flag, "right" if "id" in cell else "")


def _working(item: Entry) -> str:
    entry, values = item["entry"], item["values"]

    def symbol(id: str) -> m.Piece:
        return m.symbol(values[id]["symbol"]), ATOM

    def number(id: str) -> m.Piece:
        return m.number(entry["numbers"][id], "deg" if values[id]["unit"] == "deg" else "")

    def width_of(tree: Any, times: str) -> float:
        if times == "·":
            return set_symbols(tree, lambda id: values[id]["symbol"]).width
        return set_numbers(tree, lambda id: (entry["numbers"][id], "")).width if times else 12

    def paragraphs(parts: list[Any], start: str = "") -> str:
        return "".join(
            w.paragraph(f"<m:oMath>{omml}</m:oMath>" + w.run(" "), style="Cell", indent=True)
            for omml in m.wrapped(parts, width_of, start)
        )

    lines = _cell(w.run(entry["label"], bold=item["kind"] == "check"))
    if item["kind"] == "check":
        if "relation" in entry:
            signs = {"left": "", "right": _RELATIONS[entry["relation"]]}
            for leaf, times in [(symbol, "·"), (number, "×")][: 1 + ("numbers" in entry)]:
                lines += paragraphs([(sign, entry[side]["expression"], leaf, times) for side, sign in signs.items()])
        closing = (
            w.run(f"{_outcome(entry)}  ", bold=True)
            + _verdict(entry["status"])
            + w.run(f" {entry.get('conclusion', '')}")
        )
        return lines + w.paragraph(closing, style="Cell", indent=True)
    tree = entry.get("expression")
    parts: list[Any] = [("=", tree, symbol, "·")] if isinstance(tree, list | str) else []
    parts += [("=", tree, number, "×")] if isinstance(tree, list) and entry.get("numbers") else []
    parts += [("=", "result", lambda _: m.number(entry["printed"], entry["unit"]), "")] if "printed" in entry else []
    lines += paragraphs(parts, m.symbol(entry["symbol"]))
    note = (
        f"No solution: {entry['reason']}."
        if "reason" in entry
        else f"Found by {entry['method']}."
        if "method" in entry
        else ""
    )
    return lines + w.paragraph(w.run(note), style="Cell", indent=True) * bool(note)
