"""What surely fits, judged from its letters. Typst measures the rest, which takes it twice as long."""

from functools import lru_cache

from calcreport.record.types import TableCell
from calcreport.report.content.items import CheckItem, PrintedColumn, StepItem, TableItem
from calcreport.report.content.symbols import split_symbol, unit_text

# The greatest width in STIX, regular or bold, of each kind of letter, in ems.
_WIDTHS = {
    **dict.fromkeys(" \u00a0.,:;'/()-|ijlft·", 0.34),
    **dict.fromkeys("0123456789abcdeghknopqrsuvxyzIJ°²³–", 0.56),
    **dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZw−+×=", 0.8),
}
WIDEST = 1.1
# No block of fewer characters of source than this can fill a sheet.
_SURELY_SHORT = 1500
# In ems, and in lines: the margin beside the shortest step.
_MARGIN, _MARGIN_LINES = 10.9, 3
# Lines of a table that fit below the tallest title block.
_TABLE_LINES = 36


@lru_cache(maxsize=16384)
def width(text: str) -> float:
    """In ems, and never too small."""
    return sum(map(_width_of_letter, text))


@lru_cache(maxsize=4096)
def _width_of_letter(letter: str) -> float:
    return _WIDTHS.get(letter, WIDEST if letter < "\u0900" else 2 * WIDEST)


def lines_of(row: list[TableCell], columns: list[PrintedColumn]) -> int:
    """At most."""
    return max(map(_lines, row, columns))


def lines_of_head(columns: list[PrintedColumn]) -> int | None:
    """Exactly, where no heading can wrap."""
    for column in columns:
        name = f"{column['title']} {''.join(split_symbol(column['symbol']))}".strip()
        if max(width(name), width(unit_text(column["unit"]))) > column["room"]:
            return None
    return 1 + any(column["unit"] for column in columns)


def is_long_table(table: TableItem, lines: list[int]) -> bool:
    """Whether it might be taller than a sheet. `lines` are those of its rows."""
    heights = [lines_of([{"text": one["title"]} for one in table["columns"]], table["columns"]), *lines]
    return sum(heights[:31]) + width(table["caption"]) / 25 > _TABLE_LINES or max(heights) > _TABLE_LINES


def is_long(item: StepItem | CheckItem) -> bool:
    """Whether a step or a check might be taller than a sheet, or its clause taller than its working."""
    entry, reference = item["entry"], item["reference"]
    words = sum(len(str(entry.get(key, ""))) for key in ("label", "reason", "method", "conclusion"))
    cited = (
        sum(_wrapped(reference[key], _MARGIN) for key in ("standard", "place")) + bool(item["reading"])
        if reference
        else 0
    )
    return bool(words + sum(map(len, item.get("lines", ()))) > _SURELY_SHORT or cited > _MARGIN_LINES)


def _lines(cell: TableCell, column: PrintedColumn) -> int:
    below = bool(cell.get("status", "pass") != "pass" or ("status" in cell and not cell["text"]))
    # A power of ten is wider in print.
    return _wrapped(cell["text"].replace("e", " × 10") if "id" in cell else cell["text"], column["room"]) + 2 * below


def _wrapped(text: str, room: float) -> int:
    """Any two lines together hold more than one line's width."""
    wide = width(text)
    return 1 if wide <= room else 2 * int(wide / max(room, 0.5)) + 1
