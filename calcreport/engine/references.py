"""Where a formula or a factor comes from."""

from dataclasses import dataclass, replace

#: Stands in place of a clause for a typed value whose source is not given.
DESIGNER = "Designer's input"


@dataclass(frozen=True)
class Standard:
    """One edition of a document. `code` is how the margin cites it, such as "IRC:SP:102-2014"."""

    code: str
    title: str
    edition: str

    def clause(self, number: str) -> "Clause":
        """A numbered clause: `clause("5.1 b")`."""
        return Clause(self, f"Clause {number}")

    def annexure(self, name: str) -> "Clause":
        """An annexure: `annexure("A5")`."""
        return Clause(self, f"Annexure {name}")

    def at(self, place: str) -> "Clause":
        """Any other place, in its own words: `at("Table 3")`."""
        return Clause(self, place)


@dataclass(frozen=True)
class Clause:
    """A place in a standard, with our reading of it where its words leave a choice."""

    standard: Standard
    place: str
    interpretation: str = ""

    def interpreted(self, reading: str) -> "Clause":
        """The same place with a reading. A report that uses it lists the reading and marks each use."""
        return replace(self, interpretation=reading)

    def __str__(self) -> str:
        return f"{self.standard.code} {self.place}".strip()
