"""Giving back a report's inputs, only ever inside the folder named."""

import re
import warnings
from pathlib import Path, PurePosixPath

from calcreport.engine.errors import CalcReportWarning, ProjectError
from calcreport.project.text import decode_text
from calcreport.project.toml import parse
from calcreport.report.attachments.bundle import MANIFEST, RECORD, Bundle
from calcreport.report.files import harmless

_NAMED_AT = {"schedule": ("schedule", "file"), "logo": ("office", "logo")}


def extracted(path: Path, folder: Path) -> dict[Path, bytes]:
    """The files to write. A schedule or logo goes where the project looks for it, if that is inside the folder."""
    bundle = Bundle.read(path).whole(path)
    files = {folder / RECORD: bundle.record, folder / MANIFEST: bundle.files[MANIFEST]}
    inputs, typed = bundle.inputs, {}
    if "project" in inputs:
        typed = parse(decode_text(inputs["project"][1], path), path)
    for role, (name, content) in inputs.items():
        table, key = _NAMED_AT.get(role, ("", ""))
        asked = str(typed[table].get(key, "")).strip() if isinstance(typed.get(table), dict) else ""
        parts = PurePosixPath(asked.replace("\\", "/")).parts
        if not parts or any(part != harmless(part) for part in parts):
            parts = (harmless(re.split(r"[/\\]", name)[-1]),)
            if asked:
                advice = f'To use it, write {key} = "{parts[0]}" under [{table}].'
                warnings.warn(f"The {role} was outside the project's folder. {advice}", CalcReportWarning, 2)
        target = folder.joinpath(*parts)
        if not target.resolve().is_relative_to(folder.resolve()) or target in files:
            raise ProjectError(f"{target}: this leads outside {folder}, or is named twice. Choose an empty folder.")
        files[target] = content
    for target, content in files.items():
        if target.is_symlink() or (target.exists() and (not target.is_file() or target.read_bytes() != content)):
            raise ProjectError(f"{target}: this already exists, and is not overwritten. Choose an empty folder.")
    return files
