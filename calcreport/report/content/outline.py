"""A record's outline as the flat run of numbered headings and blocks that the templates print."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count, groupby
from typing import Literal, TypedDict

from calcreport.engine.roles import DESIGN_BASIS, has_role
from calcreport.engine.sheet import DETAILS
from calcreport.record.types import (
    Block,
    ChartBlock,
    CheckBlock,
    Detail,
    DrawingBlock,
    Entry,
    Record,
    Status,
    TableBlock,
    TextBlock,
    ValueBlock,
)
from calcreport.record.walking import all_blocks, is_submission, printed_sections
from calcreport.report.content.appendix import appendix, standards
from calcreport.report.content.dialect import PLAIN, Dialect
from calcreport.report.content.items import (
    CheckItem,
    CitedItem,
    FigureItem,
    HeadingItem,
    InputRow,
    Item,
    OmissionRow,
    PrintedColumn,
    StepItem,
    TableItem,
    TextItem,
)
from calcreport.report.content.wording import room_in
from calcreport.report.content.working import Working
from calcreport.report.figures.layout import lay_out
from calcreport.report.presentation import presentation_of

#: By section name and id.
Marks = Mapping[tuple[str, str], Sequence[str]]

_DEEPEST_NUMBER = 2


class _Hidden(TypedDict):
    """The blocks of a part that is not printed at this detail."""

    kind: Literal["hidden"]
    blocks: list[Block]


_Shown = HeadingItem | ValueBlock | CheckBlock | TextBlock | TableBlock | DrawingBlock | ChartBlock
_Flat = _Shown | _Hidden
Run = tuple[int, list[_Flat]]


class Outline:
    """Iterates over the things to print, making each when it is asked for, since a long wall's would fill the memory.

    `contents` are the numbered headings, and `anchors` where each id is shown, by its section's index and the id.
    """

    def __init__(self, record: Record, detail: Detail, dialect: Dialect = PLAIN, marks: Marks | None = None) -> None:
        """`marks` are what the margin shows beside an id."""
        self._dialect, self._marks = dialect, marks or {}
        self._shown = DETAILS[: DETAILS.index(detail) + 1]
        self._sections = printed_sections(record)
        # The overview, if there is one, has the index −1.
        self._first_index = -("overview" in record)
        self.interpretations: dict[tuple[str, str], int] = {}
        for reading in (reading for section in self._sections for reading in section["interpretations"]):
            self.interpretations.setdefault((reading["text"], reading["clause"]), len(self.interpretations) + 1)
        #: In the order of print: the place of a section in `printed_sections`, and some of its blocks.
        self._runs = list(self._submission(record) if is_submission(record) else self._plain())
        headings = [(place, one) for place, blocks in self._runs for one in blocks if one["kind"] == "heading"]
        self.contents = [heading for _, heading in headings if heading["number"]]
        #: Where each section starts, by its index.
        self.starts = {place + self._first_index: heading["anchor"] for place, heading in reversed(headings)}
        self.anchors = self._anchors()

    @cached_property
    def items(self) -> list[Item]:
        return list(self)

    @property
    def size(self) -> int:
        """How many steps, checks, headings and rows of tables are printed."""
        blocks = (block for _, blocks in self._runs for block in blocks)
        return sum(1 + (len(block["rows"]) if block["kind"] == "table" else 0) for block in blocks)

    def __iter__(self) -> Iterator[Item]:
        numbers = {"table": count(1), "figure": count(1)}
        for place, blocks in self._runs:
            working = Working(self._sections[place], self._dialect)
            items = (self._item(block, place, working, numbers) for block in blocks if block["kind"] != "hidden")
            for kind, run in groupby(items, lambda item: item["kind"]):
                # Inputs, and omissions, that follow one another share a table.
                if kind == "inputs":
                    yield {"kind": "inputs", "section": place, "rows": [one for one in run if one["kind"] == "inputs"]}
                elif kind == "omissions":
                    rows = [one for one in run if one["kind"] == "omissions"]
                    yield {"kind": "omissions", "section": place, "rows": rows}
                else:
                    yield from (one for one in run if one["kind"] != "inputs" and one["kind"] != "omissions")

    def _plain(self) -> Iterator[Run]:
        if len(self._sections) == 1:
            yield 0, list(self._flattened(self._sections[0]["outline"], 0, (), 1, count(1)))
        else:
            yield from (self._section(place, place + 1) for place in range(len(self._sections)))

    def _submission(self, record: Record) -> Iterator[Run]:
        """The design basis, the governing section, the others, the schedules and the bill, and the appendix."""
        chapters, parts = count(1), record["overview"]["outline"]
        basis = [part for part in parts if part["kind"] == "part" and has_role(part, DESIGN_BASIS)]

        def chapter(part: Block) -> Run:
            return 0, _on_a_new_sheet(list(self._flattened([part], 0, (), 1, chapters)))

        for part in basis:
            yield chapter(part | {"blocks": [standards(record), *part["blocks"]]})
        governing = presentation_of(record).governing_section(record)
        for place in sorted(range(1, len(self._sections)), key=lambda at: self._sections[at]["name"] != governing):
            _, blocks = self._section(place, next(chapters))
            section = self._sections[place]
            runs_on = "same_as" in section or (section.get("runs_on") and "full" not in self._shown)
            yield place, blocks if runs_on else _on_a_new_sheet(blocks)
        yield from (chapter(part) for part in parts if part not in basis)
        yield chapter(appendix(record, self.interpretations))

    def _section(self, place: int, number: int) -> Run:
        section = self._sections[place]
        heading = _heading(section["name"], place, (number,), 1, section["status"] if section["checks"] else "")
        return place, [heading, *self._flattened(section["outline"], place, (number,), 2, count(1))]

    def _flattened(
        self, blocks: list[Block], place: int, number: tuple[int, ...], level: int, parts: Iterator[int]
    ) -> Iterator[_Flat]:
        for block in blocks:
            if block["kind"] != "part":
                yield block
            elif block["detail"] not in self._shown or (block.get("brief") and "full" in self._shown):
                yield {"kind": "hidden", "blocks": block["blocks"]}
            elif not block["title"]:
                yield from self._flattened(block["blocks"], place, number, level, parts)
            else:
                inner = (*number, next(parts))
                yield _heading(block["title"], place, inner, level)
                yield from self._flattened(block["blocks"], place, inner, level + 1, count(1))

    def _anchors(self) -> dict[tuple[int, str], str]:
        """A check that is not printed has the anchor of the heading under which it would be."""
        anchors, hidden, tables, heading = {}, dict[tuple[int, str], str](), count(1), "basis"
        for place, blocks in self._runs:
            index = place + self._first_index
            for block in blocks:
                if block["kind"] == "value" or block["kind"] == "check":
                    anchors[index, block["id"]] = f"s{index + 1}-{block['id']}"
                elif block["kind"] == "table":
                    anchor = f"table-{next(tables)}"
                    for cell in (cell for row in block["rows"] for cell in row if "status" in cell):
                        anchors.setdefault((index, cell["id"]), anchor)
                elif block["kind"] == "heading":
                    heading = block["anchor"]
                elif block["kind"] == "hidden":
                    hidden |= {
                        (index, one["id"]): heading for one in all_blocks(block["blocks"]) if one["kind"] == "check"
                    }
        return hidden | anchors

    def _item(
        self, block: _Shown, place: int, working: Working, numbers: Mapping[str, Iterator[int]]
    ) -> HeadingItem | TextItem | InputRow | OmissionRow | StepItem | CheckItem | TableItem | FigureItem:
        match block["kind"]:
            case "heading":
                return block
            case "text":
                return {"kind": "text", "text": block["text"], "section": place}
            case "value":
                return self._value(block["id"], place, working)
            case "check":
                return self._check(block["id"], place, working)
            case "table":
                return self._table(block, next(numbers["table"]), place)
            case "drawing" | "chart":
                return {
                    "kind": "figure",
                    "caption": block["caption"],
                    "picture": lay_out(block, not self._dialect.turns_labels),
                    "number": next(numbers["figure"]),
                    "section": place,
                }

    def _value(self, id: str, place: int, working: Working) -> InputRow | StepItem:
        value = working.values[id]
        cited = self._cited(id, value, place, working)
        if "value" in value and value["kind"] in ("input", "factor"):
            return InputRow(**cited, kind="inputs", entry=value)
        return StepItem(**cited, kind="step", entry=value, lines=working.step(value))

    def _check(self, id: str, place: int, working: Working) -> OmissionRow | CheckItem:
        check = self._sections[place]["checks"][id]
        cited = self._cited(id, check, place, working)
        if check["status"] == "not checked":
            return OmissionRow(**cited, kind="omissions", entry=check)
        return CheckItem(**cited, kind="check", entry=check, lines=working.check(check))

    def _cited(self, id: str, entry: Entry, place: int, working: Working) -> CitedItem:
        section, reference, reading = self._sections[place], entry["reference"], None
        if reference and "interpretation" in reference:
            found = section["interpretations"][reference["interpretation"]]
            reading = self.interpretations[found["text"], found["clause"]]
        return {
            "id": id,
            "anchor": self.anchors[place + self._first_index, id],
            "section": place,
            "reference": reference,
            "reading": reading,
            "values": working.values,
            "marks": self._marks.get((section["name"], id), ()),
        }

    def _table(self, table: TableBlock, number: int, place: int) -> TableItem:
        name = self._sections[place]["name"]
        whole = sum(column["width"] for column in table["columns"])
        columns, is_dense = list[PrintedColumn](), bool(table.get("is_dense"))
        for index, column in enumerate(table["columns"]):
            cells, percent = [row[index] for row in table["rows"]], 100 * column["width"] / whole
            align = (
                "u" if any("status" in c for c in cells) else "v" if any("id" in c or "of" in c for c in cells) else "t"
            )
            room = round(room_in(percent, is_dense), 1)
            columns.append({**column, "percent": f"{percent:.2f}", "align": align, "room": room})
        marks = {
            cell["id"]: found
            for row in (table["rows"] if self._marks else ())
            for cell in row
            if (found := self._marks.get((name, cell.get("id", ""))))
        }
        return {
            "kind": "table",
            "caption": table["caption"],
            "rows": table["rows"],
            "section": place,
            "number": number,
            "anchor": f"table-{number}",
            "columns": columns,
            "marks": marks,
            "is_dense": is_dense,
            "runs_on": bool(table.get("runs_on") or table["rows"][30:]),
        }


def _on_a_new_sheet(blocks: list[_Flat]) -> list[_Flat]:
    first = blocks[0]
    return [first | {"new_sheet": True}, *blocks[1:]] if first["kind"] == "heading" else blocks


def _heading(
    title: str, place: int, number: tuple[int, ...], level: int, status: Status | Literal[""] = ""
) -> HeadingItem:
    dotted = ".".join(map(str, number))
    shown = dotted if level <= _DEEPEST_NUMBER else ""
    anchor = f"part-{dotted}"
    return {
        "kind": "heading",
        "title": title,
        "number": shown,
        "level": min(level, 4),
        "anchor": anchor,
        "status": status,
        "new_sheet": False,
        "section": place,
    }
