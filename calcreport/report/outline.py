"""A record's outline as the flat run of numbered headings and blocks that the templates print."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from calcreport.engine.sheet import DETAILS, Detail
from calcreport.report.drawings import lay_out
from calcreport.report.walking import printed_sections
from calcreport.report.working import Working

Entry = dict[str, Any]

#: By section name and id.
Marks = Mapping[tuple[str, str], Sequence[str]]

_DEEPEST_NUMBER = 2


class Outline:
    """`items` are the things to print, `contents` the numbered headings, `anchors` where each id is shown."""

    def __init__(self, record: Entry, detail: Detail, linked: bool = False, marks: Marks | None = None) -> None:
        """`linked` makes each number and symbol name its value. `marks` are what the margin shows beside an id."""
        self._marks = marks or {}
        self.items: list[Entry] = []
        self.contents: list[Entry] = []
        self.anchors: dict[tuple[int, str], str] = {}
        self.interpretations: dict[tuple[str, str], int] = {}
        self._shown = DETAILS[: DETAILS.index(detail) + 1]
        self._numbers = {"table": count(1), "figure": count(1)}
        sections = printed_sections(record)
        for place, section in enumerate(sections, 1):
            self._place = place - 1
            # The overview, if there is one, has the index −1.
            self._index, self._section, self._working = (
                place - 1 - ("overview" in record),
                section,
                Working(section, linked),
            )
            for reading in section["interpretations"]:
                self.interpretations.setdefault((reading["text"], reading["clause"]), len(self.interpretations) + 1)
            if len(sections) == 1:
                self._blocks(section["outline"], (), 1)
            else:
                self._heading(section["name"], (place,), 1, status=section["status"] if section["checks"] else "")
                self._blocks(section["outline"], (place,), 2)

    def _blocks(
        self, blocks: list[Entry], number: tuple[int, ...], level: int, parts: Iterator[int] | None = None
    ) -> None:
        parts = parts or count(1)
        for block in blocks:
            match block["kind"]:
                case "part" if block["detail"] in self._shown and not block["title"]:
                    self._blocks(block["blocks"], number, level, parts)
                case "part" if block["detail"] in self._shown:
                    inner = (*number, next(parts))
                    self._heading(block["title"], inner, level)
                    self._blocks(block["blocks"], inner, level + 1)
                case "value":
                    self._value(block["id"])
                case "check":
                    self._check(block["id"])
                case "table":
                    self._table(block)
                case "drawing" | "chart":
                    self._add(
                        "figure", caption=block["caption"], picture=lay_out(block), number=next(self._numbers["figure"])
                    )
                case "text":
                    self._add("text", text=block["text"])

    def _add(self, kind: str, **details: Any) -> Entry:
        self.items.append({"kind": kind, "section": self._place, **details})
        return self.items[-1]

    def _add_row(self, kind: str, row: Entry) -> None:
        """Inputs, and omissions, that follow one another share a table."""
        if not self.items or self.items[-1]["kind"] != kind:
            self._add(kind, rows=[])
        self.items[-1]["rows"].append(row)

    def _heading(self, title: str, number: tuple[int, ...], level: int, status: str = "") -> None:
        dotted = ".".join(map(str, number))
        shown = dotted if level <= _DEEPEST_NUMBER else ""
        heading = self._add(
            "heading", title=title, number=shown, level=min(level, 4), anchor=f"part-{dotted}", status=status
        )
        if shown:
            self.contents.append(heading)

    def _entry(self, id: str, entry: Entry) -> Entry:
        anchor = self.anchors[self._index, id] = f"s{self._index + 1}-{id}"
        reference, reading = entry["reference"], None
        if reference and "interpretation" in reference:
            found = self._section["interpretations"][reference["interpretation"]]
            reading = self.interpretations[found["text"], found["clause"]]
        return {
            "id": id,
            "anchor": anchor,
            "entry": entry,
            "reference": reference,
            "reading": reading,
            "values": self._working.values,
            "marks": self._marks.get((self._section["name"], id), ()),
        }

    def _value(self, id: str) -> None:
        value = self._working.values[id]
        if value["kind"] in ("input", "factor"):
            self._add_row("inputs", self._entry(id, value))
        else:
            self._add("step", lines=self._working.step(value), **self._entry(id, value))

    def _check(self, id: str) -> None:
        check = self._section["checks"][id]
        if check["status"] == "not checked":
            self._add_row("omissions", self._entry(id, check))
        else:
            self._add("check", lines=self._working.check(check), **self._entry(id, check))

    def _table(self, table: Entry) -> None:
        number = next(self._numbers["table"])
        whole = sum(column["width"] for column in table["columns"])
        columns = []
        for index, column in enumerate(table["columns"]):
            cells = [row[index] for row in table["rows"]]
            align = "u" if any("status" in c for c in cells) else "v" if any("id" in c for c in cells) else "t"
            columns.append(column | {"percent": f"{100 * column['width'] / whole:.2f}", "align": align})
        for row in table["rows"]:
            for cell in row:
                if "status" in cell:
                    self.anchors.setdefault((self._index, cell["id"]), f"table-{number}")
        self._add(
            "table",
            caption=table["caption"],
            number=number,
            columns=columns,
            rows=table["rows"],
            marks={
                cell["id"]: found
                for row in table["rows"]
                for cell in row
                if (found := self._marks.get((self._section["name"], cell.get("id", ""))))
            },
        )
