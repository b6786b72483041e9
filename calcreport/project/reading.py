"""One reading of a project file, as the families of structure share it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from calcreport.engine.errors import ProjectError
from calcreport.project.faults import Fault, Located
from calcreport.project.tables.account import Account

#: Gives a file that the project names: its role ("logo" or "schedule"), its path, and the most bytes wanted.
Fetch = Callable[[str, Path, int], bytes]
#: Each asks more than the one before. A project that is yet to be designed can be edited and previewed.
Purpose = Literal["edit", "preview", "calculate"]


@dataclass
class Reading:
    path: Path
    purpose: Purpose
    fetch: Fetch
    #: By role: the name and the bytes of each file that has been read.
    files: dict[str, tuple[str, bytes]]
    #: Every key that may stand at the top of the file.
    top_keys: list[str] = field(default_factory=list)
    is_of_one_family: bool = True
    faults: list[Fault | Located] = field(default_factory=list)
    #: How any spreadsheet was read.
    account: Account = field(default_factory=Account)

    def beside(self, role: str, name: object, limit: int) -> bytes:
        """A file that the project names."""
        relative = str(name).strip().replace("\\", "/")
        # On Windows such a path opens a connection to another machine.
        if relative.startswith("//"):
            raise ProjectError("a network path is not read. Copy the file beside the project")
        self.files[role] = Path(relative).name, self.fetch(role, self.path.parent / relative, limit)
        return self.files[role][1]
