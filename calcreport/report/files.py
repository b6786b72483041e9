"""Writing a set of files so that either all are new or all are as they were."""

import contextlib
import os
import re
from collections.abc import Mapping
from pathlib import Path
from secrets import token_hex

from calcreport.engine.errors import ReportError

_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")


def write_all(contents: Mapping[Path, bytes]) -> None:
    drafts = {path: path.with_name(f".{token_hex(6)}.new") for path in contents}
    earlier: dict[Path, Path] = {}
    placed: list[Path] = []
    try:
        for path, content in contents.items():
            if path.is_dir():
                raise IsADirectoryError(0, "it is a folder")
            path.parent.mkdir(parents=True, exist_ok=True)
            with drafts[path].open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            if path.exists():
                earlier[path] = draft.with_suffix(".old")
                _keep(path, earlier[path])
            draft.replace(path)
            placed.append(path)
    except BaseException as error:
        for done in placed:
            with contextlib.suppress(OSError):
                if done in earlier:
                    earlier.pop(done).replace(done)
                else:
                    done.unlink()
        if isinstance(error, OSError):
            raise ReportError(
                f"{path}: cannot be written ({error.strerror}). Close it if another program has it open, or "
                "choose another folder. Nothing was changed."
            ) from None
        raise
    finally:
        for leftover in (*drafts.values(), *earlier.values()):
            with contextlib.suppress(OSError):
                leftover.unlink()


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
