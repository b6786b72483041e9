"""A whole calculation: its title block and its sections."""

from functools import cache
from importlib.metadata import version

from calcreport.engine.checks import overall
from calcreport.engine.display import Displayed
from calcreport.engine.errors import CalculationError
from calcreport.engine.logo import logo_uri
from calcreport.engine.recorder import FORMAT, SectionRecorder
from calcreport.engine.references import Standard
from calcreport.engine.sheet import Graph, Sheet
from calcreport.record.types import Office, Record, Status, TitleBlock

# The title block repeats on every page, so its texts must leave room for the page.
LONGEST_TITLE = 200
LONGEST_FIELD = 80


@cache
def _release() -> str:
    return version("calcreport")


class Calculation(Displayed):
    """One report. Add sections to it, then pass it to `write_report`. `logo` is a PNG or JPEG file's bytes."""

    def __init__(
        self,
        title: str,
        *,
        reference: str = "",
        date: str = "",
        revision: str = "",
        designed_by: str = "",
        checked_by: str = "",
        approved_by: str = "",
        office: str = "",
        logo: bytes | None = None,
    ) -> None:
        self._title_block: TitleBlock = {
            "title": title,
            "reference": reference,
            "date": date,
            "revision": revision,
            "designed_by": designed_by,
            "checked_by": checked_by,
            "approved_by": approved_by,
        }
        for name, text in {**self._title_block, "office": office}.items():
            longest = LONGEST_TITLE if name == "title" else LONGEST_FIELD
            if not isinstance(text, str) or len(text) > longest:
                raise CalculationError(f"{name} must be text of at most {longest} characters.")
        self._office: Office = {"name": office, "logo": None if logo is None else logo_uri(logo)}
        self._inputs: dict[str, tuple[str, bytes]] = {}
        self._sections: dict[str, Sheet] = {}

    def __repr__(self) -> str:
        return f"<Calculation {self._title_block['title']!r}: {self.status}>"

    def section(self, name: str) -> Sheet:
        """Start a section: a graph of its own, with its own ids and verdict."""
        if name in self._sections:
            raise CalculationError(f'There is already a section "{name}". Give each its own name.')
        self._sections[name] = Sheet(Graph(), name)
        return self._sections[name]

    @property
    def sections(self) -> dict[str, Sheet]:
        """The sections by name."""
        return dict(self._sections)

    @property
    def status(self) -> Status:
        """The verdict: "fail" if any section fails, "pass" if some check was made, else "not checked"."""
        return overall(sheet._graph.status for sheet in self._sections.values())

    def record(self) -> Record:
        """Everything that was computed, as strict JSON data. Every output is made from this alone."""
        standards: dict[Standard, None] = {}
        sections = [SectionRecorder(sheet, standards).record(name) for name, sheet in self._sections.items()]
        return {
            "format": FORMAT,
            "status": self.status,
            "program": {"name": "calcreport", "version": _release()},
            "project": self._title_block.copy(),
            "office": self._office.copy(),
            "standards": [{"code": s.code, "title": s.title, "edition": s.edition} for s in standards],
            "sections": sections,
        }
