"""What the application asks of a family of structures. The defaults serve any kind that is typed in one table."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

from calcreport.engine.sheet import Sheet
from calcreport.kinds.family import Family, Job, Structures
from calcreport.kinds.keys import examples_of
from calcreport.kinds.registry import KindError, family_of_table, installed, kind_keys
from calcreport.kinds.standalone import Standalone
from calcreport.kinds.structure import FamilyKind, StructureKind
from calcreport.project.common import flattened
from calcreport.project.toml import KeyPath
from calcreport.record.types import FigureBlock
from calcreport.report.figures.layout import Picture
from calcreport.web.document import Data
from calcreport.web.fields import Describer, Node
from calcreport.web.pasting import Pasted, PasteReader
from calcreport.web.work import Answer

if TYPE_CHECKING:
    from flask import Blueprint

    from calcreport.web.desk import Desk


class Mark(TypedDict):
    """The index of a picture, and points in its own coordinates."""

    figure: int
    points: list[list[float]]


class Editor:
    #: A module of the page, whose default export extends `Family` of families.js. Its folder is served too.
    script: Path | None = None
    #: The key that names a further file of inputs, at which that file's faults are shown.
    file_key: KeyPath = ()

    def __init__(self, kind: StructureKind | FamilyKind) -> None:
        self.kind, self.family = kind, kind._family
        #: The tables whose rows are sections.
        self.lists: Sequence[str] = (kind.key,)
        #: The tables on each tab of the form. Tabs of the same name are joined.
        self.tabs: Mapping[str, Sequence[str]] = {kind.title: self.lists}

    @property
    def _standalone(self) -> Standalone:
        assert isinstance(self.family, Standalone)
        return self.family

    def form(self) -> Node:
        """The `fields` of its tables, and anything else that its script needs."""
        key = self.kind.key
        help = "One row for each. Press Show to edit one, or paste rows from Excel with their headings."
        return {"fields": {key: Describer().fields(self._standalone.model)[key] | {"help": help}}}

    def questions(self) -> dict[str, list[str]]:
        """What New asks, with the possible answers."""
        return {}

    def started(self, answers: Mapping[str, object]) -> Data:
        """Its tables for one new structure, with those of their values that are `unconfirmed`."""
        examples = examples_of(self._standalone.kind.schema)
        marks = dict(flattened(examples, f"{self.kind.key}.0"))
        return {self.kind.key: [{"name": "Section 1", **examples}], "unconfirmed": marks}

    def sample_text(self, path: Path, text: str) -> str:
        """A sample project, so written that it can be saved anywhere."""
        return text

    def sample_examples(self, data: Data) -> Data:
        """Those values of a sample that are to be marked as unconfirmed."""
        return {}

    def read_pasted(self, asked: Mapping[str, Any]) -> Answer:
        return PasteReader(Pasted.model_validate(asked)).read()

    def jobs(self, share: Structures, is_part: bool = False) -> list[Job]:
        """With `is_part`, the page has sent only some of the project's sections."""
        return share.jobs()

    def section_of(self, share: Structures, name: str) -> str:
        """The section in which the row of this name is calculated."""
        return name

    def quick_job(self, share: Structures, name: str) -> Job | None:
        """A section without its slow searches, which can fail but never pass."""
        return None

    def unfinished(self, share: Structures, name: str) -> Answer | None:
        """The `status` and the `advice` of a section that cannot be calculated yet."""
        return None

    def sections(self, share: Structures) -> list[Answer]:
        """The `name` of each, and anything else that its script shows.

        The page keeps a section's results while its `hash`, if it has one, stays the same. An `answer` is its preview.
        """
        return [{"name": job.name} for job in self.jobs(share)]

    def notes(self, share: Structures) -> Answer:
        """Added to each preview and survey, for its script."""
        return {}

    def figure_name(self, figure: FigureBlock) -> str:
        return figure["caption"]

    def mark(self, id: str, sheet: Sheet, figures: Sequence[FigureBlock], pictures: Sequence[Picture]) -> Mark | None:
        """What a check is about, as a line on one of the pictures."""
        return None

    def routes(self, desk: "Desk") -> "Sequence[Blueprint]":
        """Those that its script needs."""
        return ()


def editor_of(key: str) -> Editor:
    """Raises KindError if that kind of structure cannot be used."""
    return _editor(installed(key).family)


@cache
def _editor(family: Family) -> Editor:
    editor = Editor(family.kind) if isinstance(family, Standalone) else family.editor()
    assert editor is not None
    return editor


def editors() -> tuple[list[Editor], dict[str, str]]:
    """One for each family that can be used, calcreport's own first; and by key, why each other kind cannot."""
    usable, faults = list[Editor](), dict[str, str]()
    for key in kind_keys():
        try:
            usable.append(editor_of(key))
        except KindError as error:
            faults[key] = str(error)
    return list(dict.fromkeys(usable)), faults


def editors_in(data: Data) -> list[Editor]:
    """Of the families that a project has. No other package's code is run, and one that is broken is passed over."""
    found = []
    for key in data:
        with suppress(KindError):
            found += [_editor(family)] if (family := family_of_table(key)) else []
    return list(dict.fromkeys(found))
