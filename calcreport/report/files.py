"""Writing a set of files so that either all are new or all are as they were."""

import contextlib
import os
import re
import sys
import tempfile
import time
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from secrets import token_hex
from typing import IO

from calcreport.engine.errors import ReportError

_MOST_IN_MEMORY = 32 << 20
_LOCKS_OPEN_FILES = os.name == "nt"
# Seconds between tries. A virus scanner or a sync client holds a file for a moment; a viewer holds it for good.
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")


class Spool:
    """A file's content, which moves from memory to a nameless file once it is large. Iterates in pieces."""

    def __init__(self) -> None:
        self.file = tempfile.SpooledTemporaryFile(_MOST_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self.file.close)

    def __iter__(self) -> Iterator[bytes]:
        self.file.seek(0)
        return iter(lambda: self.file.read(1 << 20), b"")


@contextlib.contextmanager
def temporary_space() -> Iterator[None]:
    """Around work that uses a Spool or a temporary folder."""
    try:
        yield
    except OSError as error:
        raise ReportError(
            f"The report cannot be made ({error.strerror}). Make room in the folder for temporary files, or name "
            "another in TMPDIR. Nothing was changed."
        ) from None


def write_all(contents: Mapping[Path, bytes | Iterable[bytes]]) -> None:
    """A large file's content may come in pieces."""
    with contextlib.ExitStack() as cleanup:
        drafts = [cleanup.enter_context(contextlib.closing(_Draft(path))) for path in contents]
        try:
            for draft in drafts:
                draft.write(contents[draft.path])
            for draft in drafts:
                draft.put_in_place()
        except BaseException as error:
            for one in drafts:
                with contextlib.suppress(OSError):
                    one.undo()
            if isinstance(error, OSError):
                raise ReportError(
                    f"{draft.path}: cannot be written ({error.strerror}). Close it if another program has it open, or "
                    "choose another folder. Nothing was changed."
                ) from None
            raise


class _Draft:
    """The new content of one file, written beside it. The old content keeps a second name until all is done."""

    def __init__(self, path: Path) -> None:
        self.path, self._new = path, path.with_name(f".{token_hex(6)}.new")
        self._old: Path | None = None
        self._nameless: IO[bytes] | None = None
        self._may_be_in_place = False

    def write(self, content: bytes | Iterable[bytes]) -> None:
        if self.path.is_dir():
            raise IsADirectoryError(0, "it is a folder")
        if _LOCKS_OPEN_FILES and self.path.exists():
            # Found out now: a second name for an open file could not be removed again.
            _patiently(partial(_try_to_open, self.path))
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self._nameless = _nameless_in(self.path.parent)
        if self._nameless:
            _fill(self._nameless, content)
        else:
            with self._new.open("xb") as file:
                _fill(file, content)

    def put_in_place(self) -> None:
        if self._nameless:
            _name(self._nameless, self._new)
        if self.path.exists():
            self._old = self._new.with_suffix(".old")
            _keep(self.path, self._old)
        # Set first, since an interrupt may come just after the file has moved.
        self._may_be_in_place = True
        _replace(self._new, self.path)

    def undo(self) -> None:
        if not self._may_be_in_place or self._new.exists():
            return
        # Forgotten first, so that an old file that cannot be put back stays under its second name.
        old, self._old = self._old, None
        if old:
            _replace(old, self.path)
        else:
            self.path.unlink()

    def close(self) -> None:
        for leftover in filter(None, (self._new, self._old)):
            with contextlib.suppress(OSError):
                leftover.unlink()
        if self._nameless:
            with contextlib.suppress(OSError):
                self._nameless.close()


def _patiently(action: Callable[[], object]) -> None:
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            action()
            return
        time.sleep(pause)
    action()


def _replace(source: Path, target: Path) -> None:
    _patiently(partial(source.replace, target))


def _try_to_open(path: Path) -> None:
    path.open("r+b").close()


def _fill(file: IO[bytes], content: bytes | Iterable[bytes]) -> None:
    file.writelines([content] if isinstance(content, bytes) else content)
    file.flush()
    os.fsync(file.fileno())


def _nameless_in(folder: Path) -> IO[bytes] | None:
    """Where the system has such files, even a process that is killed leaves no draft behind."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "r+b")
    return None


def _name(file: IO[bytes], path: Path) -> None:
    try:
        # Only with a descriptor does Python use the call that follows this link.
        os.link(f"/proc/self/fd/{file.fileno()}", path, src_dir_fd=file.fileno())
    except OSError:
        file.seek(0)
        with path.open("xb") as copy:
            _fill(copy, file)


def _keep(path: Path, copy: Path) -> None:
    """A second name for the old file, so that its own name is never without a whole file."""
    try:
        copy.hardlink_to(path)
    except OSError:
        copy.write_bytes(path.read_bytes())


def harmless(name: str) -> str:
    """One file name that means nothing special on Windows or elsewhere."""
    name = re.sub(r'[\x00-\x1f\x7f<>:"/\\|?*]', "_", name).strip(". ")[-200:]
    return f"_{name}" if not name or _DEVICE.match(name) else name
