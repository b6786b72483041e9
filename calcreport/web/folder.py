"""The one folder that the application reads and writes, and the samples."""

import re
from hashlib import sha256
from pathlib import Path
from threading import Lock
from typing import Any

from calcreport.engine.errors import CalcReportError, ProjectError, ReportError
from calcreport.engine.logo import logo_uri
from calcreport.project.reader import Source, read_project
from calcreport.project.reading import Purpose
from calcreport.project.text import LARGEST_FILE, decode_text, read_bytes
from calcreport.project.toml import parse
from calcreport.report.files import harmless, write_all
from calcreport.report.report import TEMPLATES
from calcreport.web.document import as_data
from calcreport.web.editor import editors_in

SAMPLES = TEMPLATES.with_name("sample_projects")


class ChangedOnDisk(ReportError):
    """`stamp` is that of the file as it now is: saving with it overwrites."""

    def __init__(self, message: str, stamp: str) -> None:
        super().__init__(message)
        self.stamp = stamp


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self._saving = Lock()

    def __reduce__(self) -> tuple[type["Folder"], tuple[Path]]:
        return Folder, (self.path,)

    def keep_logo(self, content: bytes, label: str) -> str:
        """Gives the name that it now has in the folder, which comes from its content."""
        try:
            ending = "png" if logo_uri(content).startswith("data:image/png") else "jpg"
        except CalcReportError as error:
            raise ProjectError(f"{label}: {error}") from None
        name = f"logo-{_stamp(content)[:12]}.{ending}"
        write_all({self._inside(Path(name)): content})
        return name

    def projects(self) -> list[str]:
        return sorted(path.name for path in self.path.iterdir() if path.suffix.lower() == ".toml" and path.is_file())

    def open(self, name: str) -> dict[str, Any]:
        content = read_bytes(self._project(name), LARGEST_FILE)
        return document(name, decode_text(content, Path(name))) | {"stamp": _stamp(content)}

    def save(self, name: str, text: str, stamp: str | None) -> str:
        """`stamp` is that of the file when it was opened, or None for a new one. Returns the new stamp."""
        path = self._project(name)
        with self._saving:
            earlier = read_bytes(path, LARGEST_FILE) if path.exists() else None
            if earlier is not None and _stamp(earlier) != stamp:
                fault = "was changed by another program since you opened it" if stamp else "already exists"
                raise ChangedOnDisk(f"{name} {fault}.", _stamp(earlier))
            content = text.replace("\n", "\r\n" if b"\r\n" in (earlier or b"") else "\n").encode()
            if len(content) > LARGEST_FILE:
                raise ReportError(f"{name}: the project is larger than the limit of 2 MB. Split it.")
            write_all({path: content})
        return _stamp(content)

    def read(self, name: str, text: str, purpose: Purpose = "edit") -> Source:
        def fetch(role: str, path: Path, limit: int) -> bytes:
            return read_bytes(self._inside(path), limit)

        return read_project(Path(self._project(name).name), purpose, text.encode(), fetch)

    def _project(self, name: str) -> Path:
        if not re.search(r"(?i).\.toml$", name) or name != harmless(name):
            raise ProjectError(
                f'"{name[:80]}" cannot name a project. Give a file name ending in .toml, with no folder.'
            )
        self._inside(Path(name))
        return self.path / name

    def _inside(self, relative: Path) -> Path:
        # Looked at as text first, since even resolving a path can reach another machine on Windows.
        if not relative.anchor and (path := (self.path / relative).resolve()).is_relative_to(self.path):
            return path
        raise ProjectError(f"{relative} is outside the project's folder, which alone is read here. Move it inside")


def document(name: str, text: str) -> dict[str, Any]:
    return {"name": name, "base": text, "data": as_data(parse(text, Path(name))), "stamp": None}


def samples() -> dict[str, Path]:
    paths = sorted([*SAMPLES.glob("*.toml"), *SAMPLES.glob("*/*.toml")])
    # A folder with this file is a package, which may not be installed.
    paths = [path for path in paths if not path.with_name("pyproject.toml").exists()]
    return {path.stem if path.parent == SAMPLES else path.parent.name: path for path in paths}


def open_sample(name: str) -> dict[str, Any]:
    if (path := samples().get(name)) is None:
        raise ProjectError(f'There is no sample "{name[:80]}". Choose one from the list.')
    text = decode_text(read_bytes(path, LARGEST_FILE), path)
    for editor in editors_in(parse(text, path)):
        text = editor.sample_text(path, text)
    return document(f"{name}.toml", text)


def _stamp(content: bytes) -> str:
    return sha256(content).hexdigest()
