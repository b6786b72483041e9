"""One trial layout of a wall, worked by the ordinary check."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from calcreport.codes.kinds import OF_LAYERS
from calcreport.engine.checks import Check
from calcreport.engine.expression import Value
from calcreport.engine.operations import Array
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.structures.reinforced_soil.walls.external.global_stability import global_sections
from calcreport.structures.reinforced_soil.walls.external.slip_model import Worked
from calcreport.structures.reinforced_soil.walls.internal.levels import Level
from calcreport.structures.reinforced_soil.walls.model import Wall
from calcreport.structures.reinforced_soil.walls.other_cases import OtherCase
from calcreport.structures.reinforced_soil.walls.wall import all_tiers


@dataclass(frozen=True)
class Trial:
    sheet: Sheet
    wall: Wall
    levels: list[Level]
    #: How many of the levels are the layout's. In tiers worked as one wall, the rest are the upper's.
    own: int
    #: Where this is the section calculated on the other side of a threshold.
    other: OtherCase | None = None

    @property
    def is_section(self) -> bool:
        return self.other is None

    @property
    def checks(self) -> list[Check]:
        return [check for check in self.sheet.checks.values() if self._counts(check)]

    def failures(self, heeded: Collection[str]) -> list[Check]:
        """With the advisories of these kinds."""
        return [one for one in self.checks if one.status == "fail" or (one.status == "advisory" and one.kind in heeded)]

    def binding(self, kinds: Collection[str], part: Sheet | None = None) -> list[Check]:
        checks = self.sheet.checks.values() if part is None else part._own_checks()
        return [one for one in checks if one.binding and one.kind in kinds and self._counts(one)]

    def _counts(self, check: Check) -> bool:
        return self.other is None or self.other.counts(check)

    @cached_property
    def of_impact(self) -> list[Check]:
        """On the lowest layer, which stands for any."""
        return [check for part in self.levels[0].impacts for check in self.binding(OF_LAYERS, part)]

    @cached_property
    def stack(self) -> list[Worked]:
        return all_tiers((self.wall, self.levels))

    def slip_sections(self) -> list[SlipSection]:
        part = self.sheet._scratch().part("", "global")
        return global_sections(part, self.stack, self.wall.section.site.at)

    def band_top(self, levels: Array, top: Value) -> Array | float:
        """Where the share of the layout's highest layer ends."""
        return (levels + self.levels[self.own].layer.E.value) / 2 if self.levels[self.own :] else top.value
