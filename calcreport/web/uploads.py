"""Files that the user drops on the page. Each is kept under a name of ours, and its own name is only a label."""

import re
from dataclasses import dataclass
from pathlib import Path
from secrets import token_hex
from threading import Lock
from typing import Any

from calcreport.engine.errors import ProjectError
from calcreport.project.tables.cells import text_of
from calcreport.project.tables.files import readings
from calcreport.report.attachments.bundle import printable
from calcreport.report.files import temporary_space

_MOST_KEPT = 8
_MOST_ROWS, _MOST_COLUMNS, _MOST_SHEETS, _LONGEST_CELL = 200, 52, 50, 200
# The readers set their limits of size by these.
_ENDINGS = (".pdf", ".json", ".xlsx", ".xlsm", ".xls", ".ods", ".xml", ".landxml")


@dataclass(frozen=True)
class Upload:
    path: Path
    name: str

    @property
    def label(self) -> Path:
        """For the messages of a reader that is given the content. It is never opened."""
        return Path(re.sub(r"[/\\:]", "_", self.name))

    def named(self, message: str) -> str:
        return message.replace(str(self.path), self.name)


class Uploads:
    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, Lock()
        self._kept: dict[str, Upload] = {}

    def add(self, name: str, content: bytes) -> str:
        id, name = token_hex(8), printable(name)[-120:].strip() or "The file"
        upload = Upload(self._folder / (id + next((one for one in _ENDINGS if name.lower().endswith(one)), "")), name)
        with temporary_space():
            upload.path.write_bytes(content)
        with self._lock:
            self._kept[id] = upload
            for old in list(self._kept)[:-_MOST_KEPT]:
                self._kept.pop(old).path.unlink(missing_ok=True)
        return id

    def __getitem__(self, id: str) -> Upload:
        with self._lock:
            if id not in self._kept:
                raise ProjectError("That file is no longer held. Choose it again.")
            self._kept[id] = self._kept.pop(id)
            return self._kept[id]


def sheets_of(upload: Upload) -> list[dict[str, Any]]:
    """The first rows of each sheet, as text. Delimited text is cut wherever that gives most columns."""
    grids = max(
        readings(upload.label, upload.path.read_bytes()),
        key=lambda grids: sum(len(row) for grid in grids for row in grid.rows),
    )
    return [
        {
            "name": grid.name,
            "rows": [[text_of(cell)[:_LONGEST_CELL] for cell in row[:_MOST_COLUMNS]] for row in grid.rows[:_MOST_ROWS]],
            "is_cut": len(grid.rows) > _MOST_ROWS and any(map(any, grid.rows[_MOST_ROWS:])),
        }
        for grid in grids[:_MOST_SHEETS]
    ]
