"""The chapters of a whole wall's report that are gathered from all its sections."""

from collections.abc import Mapping, Sequence

from calcreport.record.types import Block, PartBlock, Record, TableBlock, TableColumn, TextBlock
from calcreport.record.walking import printed_sections

_ROUNDING = (
    "Numbers are substituted in {} and degrees. Results and verdicts come from unrounded values, so a line "
    "redone from its printed numbers may differ by up to 0.1%."
)
_IN_FEET = " What a sentence quotes, and any schedule, bill or drawing sheet, stays in the units that it names."
READINGS = "These are readings of the sources, not their words. The margin of the working cites each by its number."
SCHEDULE = "As it stood when the walls were taken from it. Later edits to the walls are not shown here."
APPENDIX = "Appendix: readings and omissions"


def standards(record: Record) -> PartBlock:
    rows = [[one["code"], one["title"], one["edition"]] for one in record["standards"]]
    return _part("Standards", _table("Standards", {"Cited as": 2, "Title": 5, "Edition": 2.5}, rows))


def appendix(record: Record, readings: Mapping[tuple[str, str], int]) -> PartBlock:
    names = [section["name"] for section in record["sections"]]
    omitted: dict[tuple[str, str], list[str]] = {}
    assumed: dict[tuple[str, str], list[str]] = {}
    for section in printed_sections(record):
        own = [] if section is record["overview"] else [section["name"]]
        for check in (check for check in section["checks"].values() if check["status"] == "not checked"):
            omitted.setdefault((check["label"], check["reason"]), []).extend(own)
        for one in section["assumptions"]:
            assumed.setdefault((one["text"], one["clause"] or ""), []).extend(own)
    assumed[rounding(record), ""] = []
    omissions = [[label, reason, named(where, names)] for (label, reason), where in omitted.items()]
    assumptions = [[text, clause, named(where, names)] for (text, clause), where in assumed.items()]
    read = [[f"{number}", text, clause] for (text, clause), number in readings.items()]
    parts = [
        _part("Not checked", _table("What is not checked", {"Not checked": 3.5, "Why": 4, "Sections": 2.5}, omissions)),
        _part("Assumptions", _table("Assumptions", {"Assumption": 6, "Source": 2, "Sections": 2}, assumptions)),
        _part(
            "Interpretations", _text(READINGS), _table("Interpretations", {"No.": 0.5, "Reading": 7.5, "Of": 2}, read)
        ),
    ]
    if "schedule" in record:
        parts.append(_part("How the schedule was read", *map(_text, [SCHEDULE, *record["schedule"]])))
    return _part(APPENDIX, *(part for part in parts if not _is_empty(part)))


def _is_empty(part: PartBlock) -> bool:
    last = part["blocks"][-1]
    return last["kind"] == "table" and not last["rows"]


def named(some: Sequence[str], names: Sequence[str]) -> str:
    """Four or more in a row are a range, in the order of the summary."""
    if not some or len(set(some)) == len(names):
        return "All"
    chosen, runs = set(some), list[list[str]]([[]])
    for name in names:
        runs[-1].append(name) if name in chosen else runs.append([])
    return "; ".join(f"from {run[0]} through {run[-1]}" if run[3:] else "; ".join(run) for run in runs if run)


def _text(text: str) -> TextBlock:
    return {"kind": "text", "text": text}


def _part(title: str, *blocks: Block) -> PartBlock:
    return {"kind": "part", "title": title, "detail": "summary", "blocks": list(blocks)}


def _table(caption: str, widths: Mapping[str, float], rows: list[list[str]]) -> TableBlock:
    columns: list[TableColumn] = [
        {"title": title, "symbol": "", "unit": "", "width": width} for title, width in widths.items()
    ]
    return {
        "kind": "table",
        "caption": caption,
        "columns": columns,
        "rows": [[{"text": text} for text in row] for row in rows],
        "runs_on": True,
    }


def rounding(record: Record) -> str:
    if record.get("is_restated") and not record.get("units"):
        return _ROUNDING.format("kN, m, kPa") + " A part or a line that is worked in other units names them."
    return _ROUNDING.format("kips, ft, ksf") + _IN_FEET if record.get("units") else _ROUNDING.format("kN, m, kPa")
