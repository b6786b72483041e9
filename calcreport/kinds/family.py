"""How the core reads, calculates and presents structures, whatever their kind.

A family is one or more kinds that are read together. Most kinds are a family on their own: see standalone.py.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from calcreport.project.toml import KeyPath

if TYPE_CHECKING:
    from calcreport.engine.sheet import Sheet
    from calcreport.project.common import CommonTables
    from calcreport.project.reading import Reading
    from calcreport.record.types import Record, Section
    from calcreport.report.presentation import Presentation
    from calcreport.web.editor import Editor


class SectionSummary(Protocol):
    @property
    def often_read(self) -> Iterable[str]:
        """The ids of the values that the report reads too often to unpack them each time."""


@dataclass(frozen=True)
class Job:
    """One section to calculate, perhaps in another process. Jobs with the same `shape` give the same result."""

    kind: str
    name: str
    shape: str
    work: "Callable[[Sheet], object]"
    #: Takes from the recorded section what `Structures.complete` needs, while its values are at hand.
    summarise: "Callable[[Section], SectionSummary] | None" = None


class Structures(ABC):
    """One family's share of a checked project."""

    @property
    @abstractmethod
    def common(self) -> "CommonTables":
        """The tables that every project has."""

    @abstractmethod
    def names(self) -> Iterable[tuple[str, KeyPath]]:
        """Each name that one of its sections may have, and where that was typed."""

    @abstractmethod
    def jobs(self) -> list[Job]:
        """Its sections, in the order of the report."""

    def complete(self, record: "Record", summaries: Mapping[str, Any]) -> "Record":
        """Adds what belongs to its sections as a whole. `summaries` are what `Job.summarise` gave, by section."""
        return record


class Starter(NamedTuple):
    """A file that `init` can write."""

    content: Callable[[], bytes]
    suffix: str = ".toml"


class Tracing(NamedTuple):
    """What `verify` needs to know of a family's ids, to follow a correction through a record."""

    #: The beginnings of the ids of inputs that are measured from other inputs, and not typed.
    measured: tuple[str, ...] = ()
    #: A pattern for the values that are factors of safety, whose movement a correction's bound limits.
    factors_of_safety: str = "(?!)"
    #: A pattern for the beginning that the ids of one search share.
    searches: str = "(?!)"


class Family(ABC):
    #: Its keys at the top of a project file: its kinds, and any tables that they share.
    tables: tuple[str, ...]
    #: Those of `tables` that give structures. The others serve only these.
    sources: tuple[str, ...]
    tracing = Tracing()

    @abstractmethod
    def read(self, typed: dict[str, Any], reading: "Reading") -> Structures | None:
        """Checks a file that holds no other family's tables. Each fault is added to `reading`."""

    @abstractmethod
    def starters(self) -> Mapping[str, Starter]:
        """By the name that `init` takes."""

    def add_commands(self, choices: Any) -> None:  # noqa: B027
        """Adds its own commands to argparse's."""

    def presentation(self, record: "Record") -> "Presentation | None":
        """What it adds to the report, the drawings and the workbook, if the record is one of its own."""
        return None

    def editor(self) -> "Editor | None":
        """Its own part of the browser application. With None, that is made from its schema."""
        return None

    def is_derived(self, section: str) -> bool:
        """Whether a section is a further state of another, which a correction may add to a report."""
        return False
