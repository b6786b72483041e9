"""The sheets around the working: summary, contents, changes, basis and comments, as blocks for any engine to set."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Literal

from markupsafe import Markup

from calcreport.engine.roles import EXAMPLE_INPUTS, LESS_SAFE_FACTORS
from calcreport.record.types import Record
from calcreport.record.walking import any_check_has, assumptions_of, has_ratios, is_submission
from calcreport.report.checking import Change, ChangedLine, ReviewMark, RevisionTable
from calcreport.report.content.appendix import READINGS, SCHEDULE, rounding
from calcreport.report.content.blocks import (
    Cell,
    ContentsLine,
    FrontBlock,
    Head,
    NumberedList,
    Paragraph,
    Title,
    Verdict,
    grid,
    paragraph,
)
from calcreport.report.content.cover import cover
from calcreport.report.content.dialect import Dialect
from calcreport.report.content.outline import Outline
from calcreport.report.content.summary import Row, Summary
from calcreport.report.content.symbols import set_number, set_unit
from calcreport.report.content.wording import Wording, room_in
from calcreport.report.content.working import VERDICTS
from calcreport.report.options import Options
from calcreport.report.presentation import presentation_of

_TITLES = {
    "summary": "Summary",
    "contents": "Contents",
    "changes": "Changes from the previous revision",
    "basis": "Standards, assumptions and interpretations",
    "comments": "Comments and responses",
}
_LONGEST_NAME = 28
_SAFETY = "F is the factor of safety."
_RATIO = (
    "CDR is the capacity to demand ratio, which passes at 1 or more; for a slip surface or squeeze, the factor "
    "of safety."
)


class Front:
    """Each sheet is a run of blocks: a title, paragraph, verdict, numbered list, grid or entry of the contents."""

    def __init__(self, record: Record, options: Options, outline: Outline, summary: Summary, dialect: Dialect) -> None:
        self._record, self._options, self._outline, self._summary = record, options, outline, summary
        self._dialect, self._text, self._words = dialect, dialect.text, Wording(dialect)
        self._titles = count(1)
        self._several = len(record["sections"]) > 1
        #: Whether it has a cover, and its basis and readings are chapters of the outline.
        self.has_cover = is_submission(record)

    def cover(self) -> Iterator[FrontBlock]:
        if self.has_cover:
            yield from cover(self._record, self._verdict_block("in the summary"), self._dialect)

    def summary(self) -> Iterator[FrontBlock]:
        summary = self._summary
        yield _sheet_title("summary")
        yield self._verdict_block("below")
        if self.has_cover:
            yield self._title("Summary of all sections")
            yield from presentation_of(self._record).sections_table(self._record, self._outline, self._dialect)
        if summary.governing.shown:
            yield self._title("Governing checks")
            is_ratio = has_ratios(row.check for row in summary.governing.shown)
            heads = [
                Head("Worst check of each kind", (42.5,), "t"),
                Head("Comparison", (22,)),
                Head("CDR" if is_ratio else "F", (6,)),
                Head("Utilisation", (7, 5)),
            ]
            heads += [Head("Result", (11,)), Head("Sheet", (6.5,), "page")]
            yield grid(heads, [self._governing(row) for row in summary.governing.shown])
            more = f" Kinds of check that are not shown, none worse than these: {summary.governing.more}."
            note = (
                f"{_RATIO if is_ratio else _SAFETY} Utilisation is demand, with its required factor, over "
                f"capacity; it passes at 1 or less."
            )
            yield self._paragraph(note + more * bool(summary.governing.more), is_note=True)
        yield self._title("Advisories")
        yield from [self._advisory(row) for row in summary.advisories.shown] or [self._paragraph("None.")]
        if summary.advisories.more:
            yield self._paragraph(f"And {summary.advisories.more} more, marked ADVISORY in the working.")
        yield self._title("Not checked")
        more = (
            f"; and {summary.omissions.more} more, "
            f"{'in the appendix' if self.has_cover else 'marked NOT CHECKED in the working'}"
            * bool(summary.omissions.more)
        )
        yield self._paragraph(f"{'; '.join(summary.omissions.shown) or 'Nothing is listed'}{more}.")

    def contents(self) -> Iterator[FrontBlock]:
        def entry(anchor: str, text: Markup | None = None, level: int = 1) -> ContentsLine:
            return {"kind": "entry", "text": text or _TITLES[anchor], "link": anchor, "level": level}

        yield _sheet_title("contents")
        yield from map(
            entry, ["summary", *["changes"] * bool(self._options.changes), *["basis"] * (not self.has_cover)]
        )
        for heading in self._outline.contents:
            yield entry(heading["anchor"], self._words.heading(heading, with_verdict=False), heading["level"])
        if self._options.review:
            yield entry("comments")

    def changes(self) -> Iterator[FrontBlock]:
        if not (changes := self._options.changes):
            return
        yield _sheet_title("changes", f", {changes['revision']['old']}" if changes["revision"]["old"] else "")
        old, new = VERDICTS[changes["status"]["old"]], VERDICTS[changes["status"]["new"]]
        yield self._paragraph(
            f"The verdict was {old} and is {new} A bar in the left margin marks each line whose result has changed; "
            "in a table the figure is underlined."
            if changes["differs"]
            else "The calculation has not changed."
        )
        table = changes.get("table") if changes["differs"] else None
        if table:
            yield from self._revision_table(table)
        for one in changes["title_block"]:
            yield self._paragraph(
                f'Title block, {one["key"].replace("_", " ")}: was "{one["old"]}", is "{one["new"]}".'
            )
        for how, names in (("added", changes["sections_added"]), ("removed", changes["sections_removed"])):
            if names:
                yield self._paragraph(f"Sections {how}: {'; '.join(names)}.")
        for section in [] if table and table["has_typical_sections"] else changes["sections"]:
            yield self._title(section["name"])
            yield from self._listing("Inputs changed", section["inputs"], "Id", "id")
            yield from self._listing("Verdicts flipped", section["verdicts"], "Because of", "why")
            yield from self._listing("Results that moved most", section["results"], "Because of", "why")
            if section["others"]:
                yield self._paragraph(f"Other results that moved: {section['others']}.", is_note=True)

    def basis(self) -> Iterator[FrontBlock]:
        if self.has_cover:
            return
        yield _sheet_title("basis")
        yield self._title("Standards and sources")
        for standard in self._record["standards"]:
            code = self._dialect.bold(self._text(f"{standard['code']}."))
            yield paragraph(code + self._text(f" {standard['title']}. Edition: {standard['edition']}."))
        if "schedule" in self._record:
            yield self._title("How the schedule was read")
            yield self._paragraph(SCHEDULE, is_note=True)
            yield from map(self._paragraph, self._record["schedule"])
        yield self._title("Assumptions")
        yield self._numbered([*assumptions_of(self._record), (rounding(self._record), None)])
        if self._outline.interpretations:
            yield self._title("Interpretations")
            yield self._paragraph(READINGS)
            yield self._numbered(list(self._outline.interpretations))

    def comments(self) -> Iterator[FrontBlock]:
        if not (review := self._options.review):
            return
        yield _sheet_title("comments")
        ticks = [mark for mark in review["marks"] if mark["ticked"]]
        made_on = "this calculation" if review["current"] else f"another revision, calculation {review['record'][:16]}"
        yield self._paragraph(
            f"Reviewer: {review['reviewer'] or 'not named'}. Date: {review['date'] or 'not given'}. "
            f"The review was made on {made_on}. Lines ticked: {len(ticks)}. Of those, stale: "
            f"{sum(mark['stale'] for mark in ticks)}. A tick is stale when its line no longer prints as it did."
        )
        widths = {"No.": 5, "Line": 27, "Comment": 29, "Response": 28, "State": 11}
        marks = [
            one for one in review["marks"] if one["comment"] or one["response"] or (one["ticked"] and one["stale"])
        ]
        rows = [self._comment(number, mark) for number, mark in enumerate(marks, 1)]
        yield grid([Head(title, (percent,), "t") for title, percent in widths.items()], rows)

    def _verdict_block(self, where: str) -> Verdict:
        word, rest = self._verdict(where)
        verdict = self._dialect.bold(self._text(word)) + self._text(f" {rest}")
        return {"kind": "verdict", "text": Markup(verdict), "status": self._record["status"]}

    def _verdict(self, where: str) -> tuple[str, str]:
        summary, status = self._summary, self._record["status"]
        if status == "pass":
            caveat = f" This verdict does not cover what is listed {where} as not checked." * bool(
                summary.omissions.shown
            )
            if any_check_has(self._record, EXAMPLE_INPUTS):
                caveat += " SOME INPUTS ARE STILL AN EXAMPLE'S."
            if any_check_has(self._record, LESS_SAFE_FACTORS):
                caveat += " SOME FACTORS ARE LESS SAFE THAN THE STANDARD'S."
            return VERDICTS[status], f"Checks made: {summary.made}. None fails.{caveat}"
        if status != "fail":
            return "NOT CHECKED.", "This calculation makes no check."
        failing = summary.failing_sections
        sentences = [
            f"Checks that fail: {summary.failed} of {summary.made}." * bool(summary.failed),
            f"Values with no solution: {summary.unsolved}." * bool(summary.unsolved),
            f"Failing: {'; '.join(failing.shown)}{f' and {failing.more} more' * bool(failing.more)}." * self._several,
        ]
        return VERDICTS[status], " ".join(filter(None, sentences))

    def _name(self, row: Row) -> str:
        name = self._record["sections"][row.section]["name"]
        name = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..."
        return self._text(row.check["label"]) + (self._aside(name) if self._several else "")

    def _governing(self, row: Row) -> list[Cell]:
        check, anchor = row.check, self._outline.anchors.get((row.section, row.id))
        pressure = (
            set_unit(check["unit"], self._dialect) if check.get("unit") in ("kPa", "ksf") and "numbers" in check else ""
        )
        return [
            Cell(Markup(self._name(row)), "t", link=anchor),
            Cell(Markup(str(self._words.outcome(check)) + pressure), "c"),
            Cell(self._words.safety(check)),
            Cell(Markup(set_number(check.get("printed", "–"), self._dialect, room_in(7)))),
            Cell(bar=None if check["utilisation"] is None else bar(check["utilisation"])),
            Cell(Markup(self._text(VERDICTS[check["status"]])), "c", check["status"] == "fail"),
            Cell(align="page", link=anchor),
        ]

    def _advisory(self, row: Row) -> Paragraph:
        check = row.check
        if "relation" not in check:
            return paragraph(self._name(row) + self._text(f": {check['reason']} ({check['clause']})."))
        outcome = self._text(": ") + str(self._words.outcome(check)) + set_unit(check["unit"], self._dialect)
        note = self._text(f". The limit is exceeded but does not bind ({check['clause']}).")
        return paragraph(self._name(row) + outcome + note)

    def _revision_table(self, table: RevisionTable) -> Iterator[FrontBlock]:
        widths = (24, 30, 30, 16)

        def heads(first: str, last: str = "Difference") -> list[Head]:
            return [Head(title, (width,), "t") for title, width in zip((first, "Was", "Is", last), widths, strict=True)]

        def cells(*texts: str) -> list[Cell]:
            return [self._cell(text, width, "t") for text, width in zip(texts, widths, strict=True)]

        def row(line: ChangedLine, fails: bool = False) -> list[Cell]:
            what, old, new, change = cells(line["what"], line["old"], line["new"], line["change"])
            return [what, old, new._replace(failed=fails), change]

        yield self._paragraph(table["summary"])
        rows: list[list[Cell]] = []
        for one in table["stretches"]:
            heading = cells(one["name"], "", "", one["state"].capitalize())
            rows.append([cell._replace(text=Markup(cell.text and self._dialect.bold(cell.text))) for cell in heading])
            rows += [row(line, one["fails"] and line is one["lines"][-1]) for line in one["lines"]]
        if rows:
            yield grid(heads("Stretch"), rows, "What changed in each stretch", "dense")
            yield self._paragraph(table["note"], is_note=True)
        if any(line["change"] for line in table["bill"]):
            yield grid(heads("Item"), list(map(row, table["bill"])), "The bill of quantities", "dense")
        elif table["bill"]:
            yield self._paragraph("The bill of quantities has not changed.")
        if inputs := [cells(one["what"], one["old"], one["new"], one["where"]) for one in table["inputs"]]:
            yield grid(heads("Input", "Sections"), inputs, "Other inputs that changed", "dense")

    def _listing(
        self, caption: str, changes: list[Change], title: str, key: Literal["id", "why"]
    ) -> Iterator[FrontBlock]:
        heads = [Head("What", (42,), "t"), Head("Was", (16,)), Head("Is", (16,)), Head(title, (26,), "t")]
        rows = [
            [
                self._cell(one["label"], 42, "t"),
                self._cell(one["old_text"], 16),
                self._cell(one["new_text"], 16)._replace(failed=one.get("new_status") == "fail"),
                self._cell(one[key], 26, "t"),
            ]
            for one in changes
        ]
        if rows:
            yield grid(heads, rows, caption)

    def _comment(self, number: int, mark: ReviewMark) -> list[Cell]:
        place = self._dialect.small(self._text(f"{mark['section']}: " * self._several + mark["id"]))
        state = "Closed" if mark["closed"] else "Answered" if mark["response"] else "Open" if mark["comment"] else ""
        line = ("Ticked", "STALE TICK")[mark["stale"]] if mark["ticked"] else "The line has changed" * mark["stale"]
        return [
            self._cell(str(number), 5, "t"),
            Cell(Markup(self._text(mark["label"]) + self._dialect.new_line() + place), "t"),
            self._cell(mark["comment"], 29, "t"),
            self._cell(mark["response"], 28, "t"),
            self._cell("\n".join(filter(None, [state, line])), 11, "t")._replace(
                failed=mark["ticked"] and mark["stale"]
            ),
        ]

    def _cell(self, text: str, percent: float, align: str = "") -> Cell:
        lines = (self._text(line, room_in(percent)) for line in text.splitlines())
        return Cell(Markup(self._dialect.new_line().join(lines)), align)

    def _numbered(self, statements: Sequence[tuple[str, str | None]]) -> NumberedList:
        lines = [Markup(self._text(text) + (self._aside(clause) if clause else "")) for text, clause in statements]
        return {"kind": "numbered", "lines": lines}

    def _title(self, text: str) -> Title:
        return {"kind": "title", "text": text, "level": 2, "anchor": f"title-{next(self._titles)}"}

    def _aside(self, text: str) -> str:
        return self._text(" ") + self._dialect.small(self._text(f"({text})"))

    def _paragraph(self, text: str, is_note: bool = False) -> Paragraph:
        return paragraph(self._text(text), is_note)


def bar(utilisation: float) -> str:
    return f"{100 * min(max(utilisation, 0), 1):.0f}%"


def _sheet_title(anchor: str, more: str = "") -> Title:
    return {"kind": "title", "text": _TITLES[anchor] + more, "level": 1, "anchor": anchor}
