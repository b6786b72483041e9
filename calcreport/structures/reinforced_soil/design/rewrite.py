"""Writing designed layouts into the user's own text, comments and all."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import tomlkit

from calcreport.engine.quantities import metres
from calcreport.project.fields import tidy
from calcreport.project.reader import Source
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.design.long_wall.courses import lowered
from calcreport.structures.reinforced_soil.design.search.grid import Layout, Pick
from calcreport.structures.reinforced_soil.design.section import Designed


def rewritten(source: Source, results: Sequence[Designed], out: Path) -> str:
    """The project with its schedule's rows as walls of its own, so that it stands alone wherever it is put."""
    document = tomlkit.parse(source.text if source.text.endswith("\n") else source.text + "\n")
    structures, kept = soil_structures(source), ""
    if "schedule" in document:
        kept = "".join(
            f"# {line}\n" for line in tomlkit.dumps({"schedule": document["schedule"]}).splitlines() if line.strip()
        )
        del document["schedule"]
        walls = document.setdefault("walls", tomlkit.aot())
        for row in structures.scheduled:
            walls.append(
                _inline(row)
                if isinstance(walls, tomlkit.items.Array)
                else {key: _inline(value) for key, value in row.items()}
            )
        document.pop("schedule_account", None)
        account = tomlkit.array()
        account.extend(structures.schedule_lines)
        document["schedule_account"] = {"lines": account.multiline(True)}
    office = document.get("office")
    if office and str(office.get("logo", "")).strip():
        office["logo"] = _from(out.parent, source.path.parent / str(office["logo"]).strip().replace("\\", "/"))
    designed, typed = (
        {result.name: result for result in results},
        {wall.name: wall for wall in structures.project.walls},
    )
    for table in (*document.get("walls", []), *document.get("slopes", [])):
        if (result := designed.get(tidy(str(table["name"])))) and result.layout:
            if result.drop:
                wall = lowered(typed[result.name], result.drop)
                for key in ("height", "embedment", "pad_level"):
                    table[key] = getattr(wall, key).typed
            _fill(table, result.layout)
    text = tomlkit.dumps(document)
    return f"{text}\n# The walls above were read from this schedule:\n{kept}" if kept else text


def _fill(table: Any, layout: Layout) -> None:
    if "reinforcement_length" not in table:
        table["reinforcement_length"] = metres(layout.length).typed
    table["layers"] = _rows([_layer(*one) for one in layout.layers])
    if layout.secondaries:
        length = metres(layout.secondary_length).typed
        table["secondary_layers"] = _rows([_layer(*one) | {"length": length} for one in layout.secondaries])


def _layer(level: float, pick: Pick) -> dict[str, str]:
    spacing = {} if pick.spacing is None else {"horizontal_spacing": metres(pick.spacing).typed}
    return {"elevation": metres(level).typed, "product": pick.name} | spacing


def _rows(rows: list[dict[str, str]]) -> Any:
    array = tomlkit.array()
    array.extend(map(_inline, rows))
    return array.multiline(True)


def _inline(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    table = tomlkit.inline_table()
    table.update({key: _inline(item) for key, item in value.items()})
    return table


def _from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:
        # On another drive.
        return file.resolve().as_posix()
