"""TOML with helpful syntax errors, and the line of every key, which tomllib does not keep."""

import re
import tomllib
from pathlib import Path
from typing import Any

from calcreport.engine.errors import ProjectError

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''(?P<skip>[ \t]+|\#[^\n]*)
      |"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\])*"|\'[^\']*\'
      |[\[\]{}=,\n]|[^\s\[\]{}=,\#"\']+''',
    re.VERBOSE | re.DOTALL,
)
_MENDS = (
    (r"^```", "Remove the lines of backticks that came with the pasted text."),
    (r"[“”‘’]", 'Replace the curly quotes with straight ones (").'),
    (r"[\u2000-\u200b\ufeff]", "The line holds an invisible or non-breaking space. Type it again."),
    (r'"[^"]*\\', "Write a path with / between folders, not \\."),
    (r"=\s*-?\d+,\d+\s*(#.*)?$", "Write a decimal point, not a comma."),
    (r"=\s*-?\.\d", "Write a 0 before the decimal point."),
    (r"=\s*(True|False|TRUE|FALSE)", "Write true and false in small letters."),
    (r"=\s*-?[\d.]+\s*[A-Za-z°]", 'Put a number and its unit in quotes, such as "7.6 m".'),
    (r"=\s*([A-Za-z]|\d+[/-]\d)", 'Put text in quotes, such as "block".'),
)


def parse(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise ProjectError(_syntax_fault(str(error), text, path)) from None
    except (RecursionError, ValueError):
        raise ProjectError(f"{path}: brackets are nested too deep, or a number is too long. Remove it.") from None


def _syntax_fault(message: str, text: str, path: Path) -> str:
    lines = text.split("\n")
    at = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    number = int(at[1]) if at and at[1] else len(text.rstrip("\n").split("\n"))
    line, fault = lines[number - 1].strip(" \t")[:200], message[: at.start()] if at else message
    mend = "Look on this line and the one before for a missing quote, comma, bracket or = sign."
    if re.search("overwrite|twice|Duplicate", fault):
        mend = "This key or table is given twice. Remove one."
    else:
        mend = next((advice for pattern, advice in _MENDS if re.search(pattern, line)), mend)
    return f"{path}:{number}: `{line}` is not valid TOML ({fault}). {mend}"


class KeyLines:
    """The line on which each key and array item of a valid TOML text stands."""

    def __init__(self, text: str) -> None:
        self._lines: dict[KeyPath, int] = {}
        self._tokens: list[tuple[str, int]] = []
        line = 1
        for token in _TOKEN.finditer(text + "\n"):
            if not token["skip"]:
                self._tokens.append((token[0], line))
            line += token[0].count("\n")
        self._tokens.reverse()
        self._counts: dict[KeyPath, int] = {}
        table: KeyPath = ()
        while self._tokens:
            if self._next() == "\n":
                self._tokens.pop()
            elif self._next() == "[":
                table = self._header()
            else:
                self._pair(table)

    def line(self, path: KeyPath) -> int:
        """The key's line, or that of the nearest table around it."""
        while path and path not in self._lines:
            path = path[:-1]
        return self._lines.get(path, 1)

    def _next(self) -> str:
        return self._tokens[-1][0]

    def _header(self) -> KeyPath:
        line = self._tokens.pop()[1]
        is_array = self._next() == "["
        if is_array:
            self._tokens.pop()
        *parents, last = self._key("]")
        if is_array:
            self._tokens.pop()
        path: KeyPath = ()
        for name in parents:
            path += (name,)
            path += (self._counts[path] - 1,) if path in self._counts else ()
        path += (last,)
        if is_array:
            self._counts[path] = self._counts.get(path, 0) + 1
            path += (self._counts[path] - 1,)
        self._mark(path, line)
        return path

    def _key(self, end: str) -> list[str]:
        text = ""
        while (token := self._tokens.pop()[0]) != end:
            text += token
        names, table = [], tomllib.loads(f"{text} = 0")
        while table:
            ((name, table),) = table.items()
            names.append(name)
        return names

    def _pair(self, table: KeyPath) -> None:
        line = self._tokens[-1][1]
        path = (*table, *self._key("="))
        self._mark(path, line)
        self._value(path)

    def _value(self, path: KeyPath) -> None:
        closer = {"[": "]", "{": "}"}.get(self._tokens.pop()[0])
        if closer is None:
            while self._next() not in ("\n", ",", "]", "}"):
                self._tokens.pop()
            return
        index = 0
        while self._next() != closer:
            if self._next() in ("\n", ","):
                self._tokens.pop()
            elif closer == "}":
                self._pair(path)
            else:
                self._mark((*path, index), self._tokens[-1][1])
                self._value((*path, index))
                index += 1
        self._tokens.pop()

    def _mark(self, path: KeyPath, line: int) -> None:
        for length in range(1, len(path) + 1):
            self._lines.setdefault(path[:length], line)
