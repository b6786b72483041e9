"""What surely fits, judged from its letters. Typst measures the rest, which takes it twice as long."""

from functools import lru_cache
from typing import Any

Entry = dict[str, Any]

# The greatest width in STIX, regular or bold, of each kind of letter, in ems.
_WIDTHS = {
    **dict.fromkeys(" \u00a0.,:;'/()-|ijlft·", 0.34),
    **dict.fromkeys("0123456789abcdeghknopqrsuvxyzIJ°²³–", 0.56),
    **dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZw−+×=", 0.8),
}
_WIDEST = 1.1
# No block of fewer characters of source than this can fill a sheet.
_SURELY_SHORT = 1500
# In ems, and in lines: the margin beside the shortest step.
_MARGIN, _MARGIN_LINES = 10.9, 3
# Lines of a table that fit below the tallest title block.
_TABLE_LINES = 36


@lru_cache(maxsize=16384)
def width(text: str) -> float:
    """In ems, and never too small."""
    return sum(_WIDTHS.get(letter, _WIDEST if letter < "\u0900" else 2 * _WIDEST) for letter in text)


def is_one_line(row: list[Entry], table: Entry) -> bool:
    return not table["marks"] and all(
        _lines(cell, column) == 1 for cell, column in zip(row, table["columns"], strict=True)
    )


def is_long(item: Entry) -> bool:
    """Whether it might be taller than a sheet, or its clause taller than its working."""
    if item["kind"] == "table":
        columns = item["columns"]
        heights = [
            max(map(_lines, row, columns)) for row in [[{"text": one["title"]} for one in columns], *item["rows"]]
        ]
        return sum(heights[:31]) + width(item["caption"]) / 25 > _TABLE_LINES or max(heights) > _TABLE_LINES
    entry, reference = item["entry"], item["reference"]
    words = sum(len(entry.get(key, "")) for key in ("label", "reason", "method", "conclusion"))
    cited = (
        sum(_wrapped(reference[key], _MARGIN) for key in ("standard", "place")) + bool(item["reading"])
        if reference
        else 0
    )
    return bool(words + sum(map(len, item.get("lines", ()))) > _SURELY_SHORT or cited > _MARGIN_LINES)


def _lines(cell: Entry, column: Entry) -> int:
    below = bool(cell.get("status", "pass") != "pass" or ("status" in cell and not cell["text"]))
    # A power of ten is wider in print.
    return _wrapped(cell["text"].replace("e", " × 10") if "id" in cell else cell["text"], column["room"]) + 2 * below


def _wrapped(text: str, room: float) -> int:
    """Any two lines together hold more than one line's width."""
    wide = width(text)
    return 1 if wide <= room else 2 * int(wide / max(room, 0.5)) + 1
