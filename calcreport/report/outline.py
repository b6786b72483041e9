"""A record's outline as the flat run of numbered headings and blocks that the templates print."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count, groupby
from typing import Any

from calcreport.engine.sheet import DETAILS, Detail
from calcreport.report.dialect import PLAIN, Dialect
from calcreport.report.drawings import lay_out
from calcreport.report.walking import printed_sections
from calcreport.report.wording import room_in
from calcreport.report.working import Working

Entry = dict[str, Any]

#: By section name and id.
Marks = Mapping[tuple[str, str], Sequence[str]]

_DEEPEST_NUMBER = 2


class Outline:
    """Iterates over the things to print, making each when it is asked for, since a long wall's would fill the memory.

    `contents` are the numbered headings, and `anchors` where each id is shown, by its section's index and the id.
    """

    def __init__(self, record: Entry, detail: Detail, dialect: Dialect = PLAIN, marks: Marks | None = None) -> None:
        """`marks` are what the margin shows beside an id."""
        self._dialect, self._marks = dialect, marks or {}
        self._shown = DETAILS[: DETAILS.index(detail) + 1]
        self._sections = printed_sections(record)
        # The overview, if there is one, has the index −1.
        self._first_index = -("overview" in record)
        self._blocks = [list(self._section(place)) for place in range(len(self._sections))]
        self.contents = [one for blocks in self._blocks for one in blocks if one["kind"] == "heading" and one["number"]]
        self.interpretations: dict[tuple[str, str], int] = {}
        for reading in (reading for section in self._sections for reading in section["interpretations"]):
            self.interpretations.setdefault((reading["text"], reading["clause"]), len(self.interpretations) + 1)
        self.anchors = self._anchors()

    @cached_property
    def items(self) -> list[Entry]:
        return list(self)

    @property
    def size(self) -> int:
        """How many steps, checks, headings and rows of tables are printed."""
        return sum(len(block.get("rows", ())) + 1 for blocks in self._blocks for block in blocks)

    def __iter__(self) -> Iterator[Entry]:
        numbers = {"table": count(1), "figure": count(1)}
        for place, blocks in enumerate(self._blocks):
            working = Working(self._sections[place], self._dialect)
            items = (self._item(block, place, working, numbers) | {"section": place} for block in blocks)
            for kind, run in groupby(items, lambda item: item["kind"]):
                found = list(run)
                # Inputs, and omissions, that follow one another share a table.
                shared = kind in ("inputs", "omissions")
                yield from [{"kind": kind, "section": place, "rows": found}] if shared else found

    def _section(self, place: int) -> Iterator[Entry]:
        section = self._sections[place]
        if len(self._sections) == 1:
            yield from self._flattened(section["outline"], (), 1, count(1))
        else:
            yield _heading(section["name"], (place + 1,), 1, section["status"] if section["checks"] else "")
            yield from self._flattened(section["outline"], (place + 1,), 2, count(1))

    def _flattened(
        self, blocks: list[Entry], number: tuple[int, ...], level: int, parts: Iterator[int]
    ) -> Iterator[Entry]:
        for block in blocks:
            if block["kind"] != "part":
                yield block
            elif block["detail"] in self._shown and not block["title"]:
                yield from self._flattened(block["blocks"], number, level, parts)
            elif block["detail"] in self._shown:
                inner = (*number, next(parts))
                yield _heading(block["title"], inner, level)
                yield from self._flattened(block["blocks"], inner, level + 1, count(1))

    def _anchors(self) -> dict[tuple[int, str], str]:
        anchors, tables = {}, count(1)
        for index, blocks in enumerate(self._blocks, self._first_index):
            for block in blocks:
                if block["kind"] in ("value", "check"):
                    anchors[index, block["id"]] = f"s{index + 1}-{block['id']}"
                elif block["kind"] == "table":
                    anchor = f"table-{next(tables)}"
                    for cell in (cell for row in block["rows"] for cell in row if "status" in cell):
                        anchors.setdefault((index, cell["id"]), anchor)
        return anchors

    def _item(self, block: Entry, place: int, working: Working, numbers: Mapping[str, Iterator[int]]) -> Entry:
        match block["kind"]:
            case "value":
                item = self._entry(block["id"], value := working.values[block["id"]], place, working)
                if value["kind"] in ("input", "factor"):
                    return item | {"kind": "inputs"}
                return item | {"kind": "step", "lines": working.step(value)}
            case "check":
                item = self._entry(block["id"], check := self._sections[place]["checks"][block["id"]], place, working)
                if check["status"] == "not checked":
                    return item | {"kind": "omissions"}
                return item | {"kind": "check", "lines": working.check(check)}
            case "table":
                return self._table(block, next(numbers["table"]), self._sections[place]["name"])
            case "drawing" | "chart":
                number = next(numbers["figure"])
                return {"kind": "figure", "caption": block["caption"], "picture": lay_out(block), "number": number}
        return block

    def _entry(self, id: str, entry: Entry, place: int, working: Working) -> Entry:
        section, reference, reading = self._sections[place], entry["reference"], None
        if reference and "interpretation" in reference:
            found = section["interpretations"][reference["interpretation"]]
            reading = self.interpretations[found["text"], found["clause"]]
        return {
            "id": id,
            "anchor": self.anchors[place + self._first_index, id],
            "entry": entry,
            "reference": reference,
            "reading": reading,
            "values": working.values,
            "marks": self._marks.get((section["name"], id), ()),
        }

    def _table(self, table: Entry, number: int, name: str) -> Entry:
        whole = sum(column["width"] for column in table["columns"])
        columns = []
        for index, column in enumerate(table["columns"]):
            cells, percent = [row[index] for row in table["rows"]], 100 * column["width"] / whole
            align = "u" if any("status" in c for c in cells) else "v" if any("id" in c for c in cells) else "t"
            columns.append(column | {"percent": f"{percent:.2f}", "align": align, "room": round(room_in(percent), 1)})
        marks = {
            cell["id"]: found
            for row in (table["rows"] if self._marks else ())
            for cell in row
            if (found := self._marks.get((name, cell.get("id", ""))))
        }
        return table | {"number": number, "anchor": f"table-{number}", "columns": columns, "marks": marks}


def _heading(title: str, number: tuple[int, ...], level: int, status: str = "") -> Entry:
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
    }
