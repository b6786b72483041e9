"""A recorded section on two or three sheets, from which a checker can redo it beside the governing one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from calcreport.engine.references import DESIGNER
from calcreport.record.types import Block, Entry, Section, SolvedValue, ValueBlock, ValueEntry
from calcreport.report.content.symbols import unit_text
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.road import cells
from calcreport.structures.reinforced_soil.road.basis import OF_THE_SECTION, Properties, inputs_of, properties_of
from calcreport.structures.reinforced_soil.road.cells import column, number, table, words
from calcreport.structures.reinforced_soil.road.compact_tables import CompactTables
from calcreport.structures.reinforced_soil.road.formulas import Forms, Shown, forms_of, worked
from calcreport.structures.reinforced_soil.road.own_tables import OwnTables

_COEFFICIENTS = (
    "wall.",
    "seismic.",
    "strip.",
    "pad.",
    "seat.",
    "backfill.",
    "front.",
    "water.",
    "tiers.",
    "back_to_back.",
    "ground.",
    "internal.seismic.",
)


@dataclass(frozen=True)
class Brief:
    """All that a digest needs of a section's own values. It is made where they are worked, before they are packed."""

    #: Its inputs, its coefficients, and all that the lines among `results` print.
    values: dict[str, SolvedValue]
    properties: Properties
    forms: Forms
    opening: list[Block]
    results: list[Block]
    is_compact: bool

    @classmethod
    def of(cls, section: Section, is_compact: bool) -> Self:
        values, tables = section["values"], (CompactTables if is_compact else OwnTables)(section)
        results = list(tables.results())
        wanted = {*inputs_of(values), *OF_THE_SECTION, *read_by(results, section)}
        kept = {id: value for id, value in values.items() if id in wanted or _is_coefficient(id, value)}
        forms = forms_of({**values, **section["unsolved"]})
        return cls(kept, properties_of(section), forms, tables.opening(), results, is_compact)


def digest(section: Section, brief: Brief, governing: Section, shown: Shown, borehole: str | None) -> list[Block]:
    """A full report prints the whole working in place of this."""
    compared = _Compared(section, brief, governing)
    differences = compared.in_one_table(borehole) if brief.is_compact else compared.differences()
    blocks = [*brief.opening, *differences]
    if new := worked(shown.new_steps(brief.forms)):
        blocks += [{"kind": "text", "text": "No earlier section has these formulas."}, *new]
    blocks += [*brief.results, *compared.omissions()]
    return [
        {"kind": "part", "title": "", "detail": "summary", "brief": True, "blocks": blocks},
        {"kind": "part", "title": "", "detail": "full", "blocks": section["outline"]},
    ]


def printed(blocks: list[Block]) -> Iterator[Block]:
    """At the usual detail."""
    for block in blocks:
        if block["kind"] != "part":
            yield block
        elif block["detail"] != "full":
            yield from printed(block["blocks"])


def steps_of(blocks: list[Block], section: Section) -> list[str]:
    """The solved values that these blocks print."""
    ids = (block["id"] for block in printed(blocks) if block["kind"] == "value")
    return [id for id in ids if id not in section["unsolved"]]


def read_by(blocks: list[Block], section: Section) -> list[str]:
    """The few solved values that the printed lines of these blocks use."""
    ids = steps_of(blocks, section)
    lines: list[Entry] = [section["values"][id] for id in ids]
    lines += [section["checks"][block["id"]] for block in printed(blocks) if block["kind"] == "check"]
    return ids + [id for line in lines for id in line["inputs"]]


def _is_coefficient(id: str, value: ValueEntry) -> bool:
    is_worked = id.startswith(_COEFFICIENTS) and value["kind"] in ("step", "found")
    return is_worked and "wedge" not in id and ".other_case." not in id


class _Compared:
    """How a section differs from the governing one."""

    def __init__(self, section: Section, brief: Brief, governing: Section) -> None:
        self._values: dict[str, ValueEntry] = {**brief.values, **section["unsolved"]}
        self._basis: dict[str, ValueEntry] = {**governing["values"], **governing["unsolved"]}
        self._checks = section["checks"]
        self._is_compact = brief.is_compact
        self._omitted = {id for id, check in governing["checks"].items() if check["status"] == "not checked"}

    def _differs(self, id: str) -> bool:
        own, theirs = self._values[id], self._basis.get(id)
        # Each typical section names its own opposite wall in these labels.
        if theirs and self._is_compact and id.startswith("back_to_back."):
            return own.get("value") != theirs.get("value")
        return theirs is None or (own.get("value"), own["label"]) != (theirs.get("value"), theirs["label"])

    def differences(self) -> Iterator[Block]:
        yield {"kind": "text", "text": "Its inputs are those of the design basis, apart from these."}
        yield from (ValueBlock(kind="value", id=id) for id in self._inputs())
        yield from self._lacking()
        caption, title = "Coefficients and sizes that differ", "Worked as in the governing section"
        yield from self._in_pairs(caption, title, self._coefficients(), (4.2, 0.8, 1, 0.7))

    def in_one_table(self, borehole: str | None) -> Iterator[Block]:
        inputs = self._inputs()
        caption = "Inputs that differ from the design basis, and the coefficients and sizes that then differ"
        caption += f". The ground is that of {borehole}" if borehole else ""
        yield from self._in_pairs(caption, "Quantity", [*inputs, *self._coefficients()], (5.6, 0.8, 1.3, 1))
        # A table has no margin for them.
        stated = dict.fromkeys(self._values[id]["clause"] or "" for id in inputs if self._is_newly_cited(id))
        if stated:
            yield {"kind": "text", "text": f"Further sources of these inputs: {'; '.join(stated)}."}
        yield from self._lacking()

    def _is_newly_cited(self, id: str) -> bool:
        theirs = self._basis.get(id)
        return self._values[id]["clause"] not in (None, "", DESIGNER, theirs["clause"] if theirs else "")

    def _inputs(self) -> list[str]:
        return [id for id in inputs_of(self._values) if id in OF_THE_SECTION or self._differs(id)]

    def _lacking(self) -> Iterator[Block]:
        own = inputs_of(self._values)
        if lacking := [entry["label"] for id, entry in inputs_of(self._basis).items() if id not in own]:
            yield {"kind": "text", "text": f"It has none of these: {'; '.join(dict.fromkeys(lacking))}."}

    def _coefficients(self) -> list[str]:
        return [id for id, value in self._values.items() if _is_coefficient(id, value) and self._differs(id)]

    def _in_pairs(self, caption: str, title: str, ids: list[str], widths: Sequence[float]) -> Iterator[Block]:
        rows = [
            [
                words(self._values[id]["label"]),
                cells.symbol(self._values[id]["symbol"]),
                number(self._values, id),
                words(unit_text(cells.unit_of(self._values[id]))),
            ]
            for id in ids
        ]
        columns = [column(head, width=width) for head, width in zip((title, "", "Value", "Unit"), widths, strict=True)]
        half = (len(rows) + 1) // 2
        paired = [first + second for first, second in zip(rows[:half], [*rows[half:], [words("")] * 4], strict=False)]
        yield from table(caption, columns * 2, paired, role=roles.COEFFICIENTS)

    def omissions(self) -> Iterator[Block]:
        """Those that the governing section does not have."""
        own = [
            check["label"]
            for id, check in self._checks.items()
            if check["status"] == "not checked" and id not in self._omitted
        ]
        if own:
            yield {
                "kind": "text",
                "text": f"Not checked here, besides what the governing section lists: {'; '.join(own)}.",
            }
