"""The calculation as a workbook of live formulas, written from the same expression trees as the page."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from calcreport.engine.expression import TOLERANCE
from calcreport.engine.notation import spreadsheet, symbolic
from calcreport.engine.operations import evaluate
from calcreport.engine.roles import DETAILING, has_role
from calcreport.engine.selections import position
from calcreport.record.graph import live_trees
from calcreport.record.types import Case, CheckEntry, Record, Section, Tree, ValueEntry
from calcreport.record.walking import has_ratios
from calcreport.report.content.symbols import unit_text
from calcreport.report.content.working import VERDICTS
from calcreport.report.workbook import code_tables

_FIRST_ROW = 2
_LONGEST_FORMULA = 8000
_CHANGED = "Inputs!$D$1"
_RUN_AGAIN = "RUN CALCREPORT AGAIN"


class LiveWorkbook:
    """`book` is a `workbook.Book`."""

    def __init__(self, book: Any, record: Record) -> None:
        self._book, self._tables = book, code_tables.TablesSheet(book)
        add = book.workbook.add_format
        self._typed, self._fixed = (add(book.TYPED), add({"bg_color": "#D9D9D9", "italic": True}))
        self._failing, self._ratio = (
            add({"bg_color": "#000000", "font_color": "#FFFFFF", "bold": True}),
            add({"num_format": "0.000"}),
        )
        headings = {
            "Id": 28,
            "Input": 56,
            "Symbol": 11,
            "Value": 13,
            "Unit": 9,
            "Clause": 36,
            "As issued": 12,
            "Section": 22,
        }
        self._inputs, self._input_row = book.sheet("Inputs", headings, record["project"]["title"]), _FIRST_ROW
        every = (check for section in record["sections"] for check in section["checks"].values())
        headings = {
            "Id": 28,
            "Check": 56,
            "Left": 12,
            "Must be": 8,
            "Right": 12,
            "Utilisation": 11,
            "Result": 25,
            "Clause": 36,
            "Section": 22,
            "CDR, or factor of safety" if has_ratios(every) else "Factor of safety": 10,
        }
        self._checks, self._check_row = book.sheet("Checks", headings), _FIRST_ROW
        #: The results of each section's checks, as a range.
        self._results: dict[str, str] = {}
        for section in record["sections"]:
            first = self._check_row + 1
            if "same_as" not in section:
                self._section(section)
            self._results[section["name"]] = self._results.get(
                section.get("same_as", ""), f"Checks!$G${first}:$G${max(self._check_row, first)}"
            )
        self._finish(record)

    def write_verdict(self, sheet: Any, row: int, column: int, sections: Iterable[str] | None, issued: str) -> None:
        """Of these sections, or of all. It fails as soon as a live check does, and is stale after any other change."""
        ranges = (
            [self._results[name] for name in sections] if sections else [f"Checks!$G$3:$G${max(self._check_row, 3)}"]
        )
        failures = "+".join(f'COUNTIF({cells},"{VERDICTS["fail"]}")' for cells in ranges)
        formula = f'=IF({failures}>0,"{VERDICTS["fail"]}",IF({_CHANGED}>0,"{_RUN_AGAIN}","{issued}"))'
        sheet.write_formula(row, column, formula, self._book.bold, issued)
        self._mark_failures(sheet, row, row, column)

    def write_until_changed(self, sheet: Any, row: int, column: int, number: float) -> None:
        sheet.write_formula(row, column, f'=IF({_CHANGED}>0,"",{number!r})', self._ratio, number)

    def _section(self, section: Section) -> None:
        headings = {"Id": 28, "Step": 56, "Symbol": 11, "Value": 13, "Unit": 9, "Clause": 36, "Formula": 70}
        entries: dict[str, ValueEntry] = {**section["values"], **section["unsolved"]}
        if any("lookup" in entry for entry in entries.values()):
            headings |= code_tables.HEADINGS
        sheet, row = self._book.sheet(f"Steps {section['name']}", headings, section["name"]), _FIRST_ROW
        cells: dict[str, str] = {}
        searched: set[str] = set()
        for id, entry in entries.items():
            if "value" in entry and entry["kind"] in ("input", "factor"):
                cells[id] = f"Inputs!$D${self._input_row + 1}"
                self._describe(self._inputs, self._input_row, id, entry)
                self._inputs.write_number(self._input_row, 3, entry["value"], self._typed)
                self._inputs.write_number(self._input_row, 6, entry["value"])
                self._inputs.write_string(self._input_row, 7, section["name"])
                self._input_row += 1
                continue
            cells[id] = f"$D${row + 1}"
            self._describe(sheet, row, id, entry)
            if "lookup" in entry:
                formula = self._lookup(sheet, row, entry, cells, entries)
            else:
                formula = _formula(entry, cells) if entry["kind"] == "step" else ""
            if 0 < len(formula) < _LONGEST_FORMULA:
                sheet.write_formula(row, 3, formula, None, entry.get("value", "#N/A"))
                sheet.write_string(row, 6, _in_symbols(entry, entries)[:30_000])
            else:
                searched.add(id)
                if "value" in entry:
                    sheet.write_number(row, 3, entry["value"], self._fixed)
                else:
                    sheet.write_formula(row, 3, "=NA()", self._fixed, "#N/A")
                sheet.write_string(
                    row,
                    6,
                    f"FIXED: found by {entry['method']}" if "method" in entry else "FIXED: too long for one cell",
                )
            if not searched.isdisjoint(entry["inputs"]):
                searched.add(id)
            row += 1
        qualified = {id: cell if "!" in cell else f"'{sheet.name}'!{cell}" for id, cell in cells.items()}
        broken = self._choices(sheet, row, section, cells)
        sheet.flush()
        for id, check in section["checks"].items():
            # A rule is often held against the widest gap or the shortest layer, whichever that was.
            stale = _CHANGED if has_role(check, DETAILING) else broken
            self._check(id, check, section["name"], qualified, not searched.isdisjoint(check["inputs"]), stale)

    def _lookup(
        self, sheet: Any, row: int, step: ValueEntry, cells: Mapping[str, str], entries: Mapping[str, ValueEntry]
    ) -> str:
        """Writes the cells that find its place in the table, and gives its own formula."""
        lookup = step["lookup"]
        at = [spreadsheet(tree, cells.__getitem__) for tree in lookup["at"]]
        formula, beside = self._tables.formulas(lookup["table"], step["clause"], at, row)
        numbers = dict.fromkeys(entries, np.nan) | {id: one["value"] for id, one in entries.items() if "value" in one}
        results: list[float] = []
        for axis, tree in zip(lookup["table"]["axes"], lookup["at"], strict=True):
            index, share = position(axis, np.asarray(number := evaluate(tree, numbers)))
            results += [number, float(index + 1), float(share)]
        for column, (text, result) in enumerate(zip(beside, results, strict=True), code_tables.FIRST_COLUMN):
            sheet.write_formula(row, column, f"={text}", None, "#N/A" if np.isnan(result) else result)
        return f"={formula}*({spreadsheet(lookup['times'], cells.__getitem__)})"

    def _choices(self, sheet: Any, first: int, section: Section, cells: Mapping[str, str]) -> str:
        """Writes the conditions by which formulas were chosen, and gives the cell that counts the broken ones."""
        choices = section.get("choices", [])
        if not choices:
            return "0"
        for row, (relation, *sides) in enumerate(choices, first + 2):
            left, right = (f"({spreadsheet(side, cells.__getitem__)})" for side in sides)
            sheet.write_formula(row, 3, f"=IFERROR(IF({_holds(left, relation, right)},0,1),1)", None, 0)
            left, right = (symbolic(side, lambda id: section["values"][id]["symbol"]) for side in sides)
            sheet.write_string(row, 6, f"{left} {relation} {right}")
        sheet.write_string(first + 1, 1, "Formulas were chosen by the conditions below. Those that no longer hold:")
        sheet.write_formula(first + 1, 3, f"=SUM(D{first + 3}:D{first + 2 + len(choices)})", self._book.bold, 0)
        return f"'{sheet.name}'!$D${first + 2}"

    def _describe(self, sheet: Any, row: int, id: str, entry: ValueEntry) -> None:
        for column, text in {
            0: id,
            1: entry["label"],
            2: entry["symbol"],
            4: unit_text(entry["unit"]),
            5: entry["clause"] or "",
        }.items():
            sheet.write_string(row, column, text)

    def _check(
        self, id: str, check: CheckEntry, section: str, cells: Mapping[str, str], searched: bool, stale: str
    ) -> None:
        """`stale` is a cell that is more than 0 when the check's formula may no longer be the right one."""
        sheet, row, verdict = self._checks, self._check_row, VERDICTS[check["status"]]
        self._check_row += 1
        label = check["label"] + (f": {check['reason']}" if "reason" in check and "relation" not in check else "")
        for column, text in {0: id, 1: label, 3: check.get("relation", ""), 7: check["clause"], 8: section}.items():
            sheet.write_string(row, column, text)
        if "relation" not in check:
            if check["status"] == "not checked":
                sheet.write_string(row, 6, verdict)
            else:
                sheet.write_formula(row, 6, f'=IF({_CHANGED}>0,"{_RUN_AGAIN}","{verdict}")', None, verdict)
            return
        for column, side, tree in zip((2, 4), (check["left"], check["right"]), live_trees(check), strict=True):
            sheet.write_formula(
                row, column, "=" + spreadsheet(tree, cells.__getitem__), None, side.get("value", "#N/A")
            )
        left, right = f"C{row + 1}", f"E{row + 1}"
        demand, capacity = (left, right) if check["relation"][0] == "<" else (right, left)
        used = "" if check["utilisation"] is None else check["utilisation"]
        sheet.write_formula(row, 5, f'=IFERROR(IF({capacity}>0,{demand}/{capacity},""),"")', self._ratio, used)
        if safety := check.get("safety"):
            formula = f'=IFERROR({spreadsheet(safety["expression"], cells.__getitem__)},"")'
            sheet.write_formula(row, 9, formula, self._ratio, safety["value"])
        exceeded = VERDICTS["fail" if check["binding"] else "advisory"]
        holds = _holds(left, check["relation"], right)
        passed = f'IF({stale}>0,"{_RUN_AGAIN}","{VERDICTS["pass"]}")'
        result = f'IFERROR(IF({holds},{passed},"{exceeded}"),"{VERDICTS["fail"]}")'
        # A fixed circle or wedge is no longer the critical one, so its check must not read as passed.
        sheet.write_formula(
            row, 6, f'=IF({_CHANGED}>0,"{_RUN_AGAIN}",{result})' if searched else f"={result}", None, verdict
        )

    def _finish(self, record: Record) -> None:
        rows = f"{_FIRST_ROW + 1}:{{0}}{max(self._input_row, _FIRST_ROW + 1)}"
        self._inputs.write_string(0, 2, "Changed:")
        self._inputs.write_formula(
            0, 3, f"=SUMPRODUCT(--(D{rows.format('D')}<>G{rows.format('G')}))", self._book.bold, 0
        )
        warning = (
            "Inputs differ from those issued. Searches, and choices such as the widest gap, stay as they were: "
            "confirm with calcreport."
        )
        self._checks.write_formula(0, 1, f'=IF({_CHANGED}>0,"{warning}","")', self._book.bold, "")
        self._inputs.write_string(0, 4, "Verdict:")
        self.write_verdict(self._inputs, 0, 5, None, VERDICTS[record["status"]])
        self._mark_failures(self._checks, _FIRST_ROW, self._check_row, 6)
        self._checks.autofilter(1, 0, max(self._check_row - 1, 1), 9)

    def _mark_failures(self, sheet: Any, first: int, last: int, column: int) -> None:
        for text in (VERDICTS["fail"], _RUN_AGAIN):
            rule = {"type": "cell", "criteria": "==", "value": f'"{text}"', "format": self._failing}
            sheet.conditional_format(first, column, last, column, rule)


def _formula(step: ValueEntry, cells: Mapping[str, str]) -> str:
    def written(tree: Tree) -> str:
        return spreadsheet(tree, cells.__getitem__)

    cases: list[Case] = (
        step["choice"]["cases"]
        if "choice" in step
        else [{"when": step.get("requires"), "expression": live_trees(step)[0]}]
    )
    formula = "NA()"
    for case in reversed(cases):
        if case["when"] is None:
            formula = written(case["expression"])
        else:
            relation, left, right = case["when"]
            holds = _holds(f"({written(left)})", relation, f"({written(right)})")
            formula = f"IF({holds},{written(case['expression'])},{formula})"
    return f"={formula}"


def _in_symbols(step: ValueEntry, entries: Mapping[str, ValueEntry]) -> str:
    def written(tree: Tree) -> str:
        return symbolic(tree, lambda id: entries[id]["symbol"])

    if "lookup" in step:
        return f'Read from "{step["lookup"]["table"]["caption"]}" at {" and ".join(map(written, step["lookup"]["at"]))}'
    if "choice" not in step:
        notes = step["display"]["notes"] if "display" in step else []
        return ". ".join([step["formula"], *map("".join, notes)])
    outcomes = step["choice"].get("outcomes")
    return "; ".join(
        written(case["expression"])
        + (f" ({outcomes[at]})" if outcomes else "")
        + (f" if {written(when[1])} {when[0]} {written(when[2])}" if (when := case["when"]) else " otherwise")
        for at, case in enumerate(step["choice"]["cases"])
    )


def _holds(left: str, relation: str, right: str) -> str:
    low, high = (left, right) if relation[0] == "<" else (right, left)
    return (
        f"{low}<={high}+{TOLERANCE:G}*ABS({high})"
        if relation.endswith("=")
        else f"{low}<{high}-{TOLERANCE:G}*ABS({high})"
    )
