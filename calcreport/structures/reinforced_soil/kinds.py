"""Walls, slopes and ground models as kinds of structure. Every command loads this, so all that is slow waits."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcreport.kinds.family import Family, Starter, Structures, Tracing
from calcreport.kinds.structure import FamilyKind

if TYPE_CHECKING:
    from calcreport.project.reading import Reading
    from calcreport.record.types import Record
    from calcreport.report.presentation import Presentation
    from calcreport.web.editor import Editor

_HERE = Path(__file__).parent


class ReinforcedSoil(Family):
    sources = ("walls", "slopes", "ground_models", "schedule")
    tables = (
        *("basis", "seismic", "reinforcement", "profiles", "ramp", "details", "rates", "schedule", "schedule_account"),
        *("walls", "slopes", "ground_models", "soil", "facing", "loads", "backfill", "front", "water", "design"),
    )
    tracing = Tracing(
        measured=("global.other.", "global.z_t", "global.H_all", "water.z_w", "water.z_o", "water.d_w"),
        factors_of_safety=r"(global|layout)\..*\.F",
        searches=r"global\.\w+",
    )

    def read(self, typed: dict[str, Any], reading: "Reading") -> Structures | None:
        from calcreport.structures.reinforced_soil.assembly.structures import read_structures

        return read_structures(typed, reading)

    def starters(self) -> Mapping[str, Starter]:
        projects = {path.stem: Starter(path.read_bytes) for path in sorted(_HERE.glob("starters/*.toml"), reverse=True)}
        return projects | {"schedule": Starter(_blank_schedule, ".xlsx")}

    def add_commands(self, choices: Any) -> None:
        from calcreport.structures.reinforced_soil import commands

        commands.add_commands(choices)

    def presentation(self, record: "Record") -> "Presentation | None":
        from calcreport.record.walking import predates_roles
        from calcreport.structures.reinforced_soil.presentation import WallPresentation

        return WallPresentation() if "package" in record or "overview" in record or predates_roles(record) else None

    def editor(self) -> "Editor":
        from calcreport.structures.reinforced_soil.application.editor import WallEditor

        return WallEditor(WALLS)

    def is_derived(self, section: str) -> bool:
        from calcreport.structures.reinforced_soil.section.site import wall_name

        return wall_name(section) != section


def _blank_schedule() -> bytes:
    from calcreport.structures.reinforced_soil.schedule.blank import blank_schedule

    return blank_schedule()


_FAMILY, _CORRECTIONS = ReinforcedSoil(), _HERE / "corrections.toml"

WALLS = FamilyKind(key="walls", title="Reinforced soil wall", corrections=_CORRECTIONS, _family=_FAMILY)
SLOPES = FamilyKind(key="slopes", title="Reinforced slope", corrections=_CORRECTIONS, _family=_FAMILY)
GROUND_MODELS = FamilyKind(key="ground_models", title="Ground model", corrections=_CORRECTIONS, _family=_FAMILY)
