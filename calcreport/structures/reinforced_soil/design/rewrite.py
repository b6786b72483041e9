"""Writing designed layouts into the user's own text, comments and all."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

import tomlkit

from calcreport.engine.quantities import metres
from calcreport.project.fields import chainage_text, tidy
from calcreport.project.reader import Source
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from calcreport.structures.reinforced_soil.design.long_wall.courses import lowered
from calcreport.structures.reinforced_soil.design.search.grid import Layout, Pick
from calcreport.structures.reinforced_soil.design.section import Designed
from calcreport.structures.reinforced_soil.ramp.plan import LAYOUT, Plan


def planned(source: Source, plan: Plan, out: Path) -> str:
    """The project with a ramp's stretches in place of the walls that they came from, and with inherited layouts."""
    document, schedule = _standing_alone(source, out, plan.replaced)
    append_walls(document, plan.stretches)
    for table in document.get("walls", []):
        if earlier := plan.inherited.get(tidy(str(table["name"]))):
            table.update({key: _value(earlier.typed[key]) for key in LAYOUT if key in earlier.typed})
    return tomlkit.dumps(document) + schedule


def rewritten(source: Source, results: Sequence[Designed], out: Path) -> str:
    """The project with these layouts."""
    document, schedule = _standing_alone(source, out)
    designed = {name: result for result in results for name in result.stretches or [result.name]}
    typed = {wall.name: wall for wall in soil_structures(source).project.walls}
    for table in (*document.get("walls", []), *document.get("slopes", [])):
        if (result := designed.get(name := tidy(str(table["name"])))) and result.layout:
            if result.drop:
                wall = lowered(typed[name], result.drop)
                for key in ("height", "embedment", "pad_level"):
                    table[key] = getattr(wall, key).typed
            _fill(table, result.layout)
    return tomlkit.dumps(document) + schedule


def append_walls(document: tomlkit.TOMLDocument, rows: Sequence[dict[str, Any]]) -> None:
    walls = document.setdefault("walls", tomlkit.aot()) if rows else []
    for row in rows:
        is_inline = isinstance(walls, tomlkit.items.Array)
        walls.append(inline(row) if is_inline else {key: _value(value) for key, value in row.items()})


def _standing_alone(source: Source, out: Path, without: Collection[str] = ()) -> tuple[tomlkit.TOMLDocument, str]:
    """With its schedule's rows as walls of its own, wherever it is put; and a closing comment on that schedule."""
    document = tomlkit.parse(source.text if source.text.endswith("\n") else source.text + "\n")
    structures, kept = soil_structures(source), ""
    walls = document.get("walls", [])
    for at in reversed([at for at, table in enumerate(walls) if tidy(str(table["name"])) in without]):
        del walls[at]
    if "schedule" in document:
        lines = tomlkit.dumps({"schedule": document["schedule"]}).splitlines()
        kept = "\n# The walls above were read from this schedule:\n" + "".join(
            f"# {line}\n" for line in lines if line.strip()
        )
        del document["schedule"]
        append_walls(document, [row for row in structures.scheduled if tidy(row["name"]) not in without])
        if (widths := structures.project.ramp.widths) and not document.get("ramp", {}).get("widths"):
            rows = [{"chainage": chainage_text(one.chainage), "width": one.width.typed} for one in widths]
            document.setdefault("ramp", tomlkit.table())["widths"] = _rows(rows)
        document.pop("schedule_account", None)
        account = tomlkit.array()
        account.extend(structures.schedule_lines)
        document["schedule_account"] = {"lines": account.multiline(True)}
    office = document.get("office")
    if office and str(office.get("logo", "")).strip():
        office["logo"] = _from(out.parent, source.path.parent / str(office["logo"]).strip().replace("\\", "/"))
    return document, kept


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
    array.extend(map(inline, rows))
    return array.multiline(True)


def _value(value: Any) -> Any:
    return _rows(value) if isinstance(value, list) and value and isinstance(value[0], dict) else inline(value)


def inline(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(inline, value))
    if not isinstance(value, dict):
        return value
    table = tomlkit.inline_table()
    table.update({key: inline(item) for key, item in value.items()})
    return table


def _from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:
        # On another drive.
        return file.resolve().as_posix()
