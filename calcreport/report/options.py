"""What a user can ask of a report."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from calcreport.engine.errors import ReportError
from calcreport.engine.sheet import DETAILS
from calcreport.record.types import Detail
from calcreport.report.checking import Changes, Review

Engine = Literal["auto", "weasyprint", "typst"]
ENGINES = get_args(Engine)


@dataclass(frozen=True)
class Options:
    """`changes` is a difference from an earlier revision, and `review` a checker's marks."""

    detail: Detail = "standard"
    templates: str | Path | None = None
    changes: Changes | None = None
    review: Review | None = None
    engine: Engine = "auto"
    #: Files, for characters that our own fonts lack.
    fonts: Sequence[str | Path] = ()

    def __post_init__(self) -> None:
        for name, choice, choices in (("detail", self.detail, DETAILS), ("engine", self.engine, ENGINES)):
            if choice not in choices:
                raise ReportError(f"{name} must be one of {', '.join(choices)}, not {choice!r}.")

    @property
    def marks(self) -> dict[tuple[str, str], list[str]]:
        """What the margin shows, by section name and id."""
        marks: dict[tuple[str, str], list[str]] = {}
        for section in self.changes["sections"] if self.changes else []:
            marks |= {(section["name"], id): ["revised"] for id in section["marked"]}
        for mark in self.review["marks"] if self.review else []:
            if mark["ticked"]:
                marks.setdefault((mark["section"], mark["id"]), []).append("stale" if mark["stale"] else "ticked")
        return marks
