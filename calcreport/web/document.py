"""The form's data and the project file's text: each made from the other, with the file's comments kept."""

import json
import math
import re
import tomllib
from difflib import SequenceMatcher
from typing import Any, cast

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable

Data = dict[str, Any]

_LONGEST_INLINE = 3


def as_data(typed: Any) -> Any:
    """What JSON can carry: a date, or a number that is not finite, becomes its text."""
    if isinstance(typed, dict):
        return {key: as_data(value) for key, value in typed.items()}
    if isinstance(typed, list):
        return [as_data(value) for value in typed]
    is_plain = isinstance(typed, str | int) or (isinstance(typed, float) and math.isfinite(typed))
    return typed if is_plain else str(typed)


def as_written(data: Data, base: str) -> Data:
    """The page turns 1.0 into 1. This puts back what the text `base` has, as `merged` does."""

    def restored(new: Any, old: Any) -> Any:
        if isinstance(new, dict) and isinstance(old, dict):
            return {key: restored(value, old.get(key)) for key, value in new.items()}
        if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
            return list(map(restored, new, old))
        return old if type(new) is int and type(old) is float and new == old else new

    try:
        return cast("Data", restored(data, tomllib.loads(base)))
    except (tomllib.TOMLDecodeError, RecursionError):
        return data


def plain_text(data: Data) -> str:
    """With no comments or layout. It is many times quicker than `merged`, and is what a preview reads."""
    return "".join(f"{_inline(key)} = {_inline(value)}\n" for key, value in data.items())


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(key)} = {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def merged(base: str, data: Data) -> str:
    """The text `base`, changed only where `data` differs from it."""
    try:
        document = tomlkit.parse(base if base.endswith("\n") or not base else base + "\n")
        _merge_table(document, as_data(tomllib.loads(base)), data, inline=False)
        if as_data(tomllib.loads(text := tomlkit.dumps(document))) == data:
            return text
    except (TOMLKitError, ValueError, KeyError, TypeError):
        pass
    # A layout that tomlkit cannot edit is written afresh. The comments move to the top, and none is lost.
    comments = re.findall(r"""(?m)^(?:[^#"'\n]|"(?:\\.|[^"\\\n])*"|'[^'\n]*')*(#.*)$""", base)
    return "".join(f"{comment}\n" for comment in comments) + tomlkit.dumps(data)


def _merge_table(table: Any, old: Data, new: Data, inline: bool) -> None:
    for key in old.keys() - new.keys():
        del table[key]
    for key, value in new.items():
        if key in old:
            _merge_item(table, key, old[key], value, inline)
        else:
            table[key] = _fresh(value, inline or ("name" in new and _is_plain_rows(value)))


def _is_plain_rows(value: Any) -> bool:
    """Within a structure these are written one to a line."""
    return isinstance(value, list) and all(
        isinstance(row, dict) and not any(isinstance(cell, dict | list) for cell in row.values()) for row in value
    )


def _merge_item(container: Any, key: str | int, old: Any, new: Any, inline: bool) -> None:
    if old == new and isinstance(old, bool) == isinstance(new, bool):
        return
    item = container[key]
    if isinstance(old, dict) and isinstance(new, dict):
        _merge_table(item, old, new, inline or isinstance(item, InlineTable))
    elif isinstance(old, list) and isinstance(new, list) and isinstance(item, AoT | Array) and new:
        _merge_list(item, old, new)
    else:
        container[key] = _fresh(new, inline)


def _merge_list(items: Any, old: list[Any], new: list[Any]) -> None:
    """Rows are matched by name or content, so that each keeps its own comment when another is removed."""

    def identities(rows: list[Any]) -> list[str]:
        return [json.dumps(row.get("name", row) if isinstance(row, dict) else row, sort_keys=True) for row in rows]

    inline = isinstance(items, Array)
    matcher = SequenceMatcher(None, identities(old), identities(new), autojunk=False)
    for _, start, end, new_start, new_end in reversed(matcher.get_opcodes()):
        shared = min(end - start, new_end - new_start)
        for at in reversed(range(start + shared, end)):
            del items[at]
        for at in range(shared, new_end - new_start):
            items.insert(start + at, _fresh(new[new_start + at], inline))
        for at in range(shared):
            _merge_item(items, start + at, old[start + at], new[new_start + at], inline)


def _fresh(value: Any, inline: bool) -> Any:
    if isinstance(value, dict):
        table: Any = tomlkit.inline_table() if inline else tomlkit.table()
        _merge_table(table, {}, value, inline)
        return table
    if not isinstance(value, list):
        return value
    has_tables = bool(value) and all(isinstance(row, dict) for row in value)
    rows: Any = tomlkit.aot() if has_tables and not inline else tomlkit.array()
    for row in value:
        rows.append(_fresh(row, isinstance(rows, Array)))
    return rows.multiline(True) if has_tables and inline and len(value) > _LONGEST_INLINE else rows
