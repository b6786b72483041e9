"""The depths of standing water over a level of the wall."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum
from calcreport.engine.sheet import Sheet
from calcreport.soil import water


@dataclass(frozen=True)
class Heads:
    """The depth of water over some level, in the fill and in front, and over the pad."""

    gamma_w: Value
    h_w: Value
    h_o: Value
    z_w: Value
    z_o: Value

    @property
    def pore_pressure(self) -> Expression:
        return self.gamma_w * self.h_w

    def above(self, part: Sheet, E: Value) -> "Heads":
        h_w = part.step(
            "h_w", "Depth of water over the layer, in the fill", maximum(self.z_w - E, 0), "m", readings.WATER
        )
        h_o = part.step("h_o", "Depth of water over the layer, in front", maximum(self.z_o - E, 0), "m", readings.WATER)
        return Heads(self.gamma_w, h_w, h_o, self.z_w, self.z_o)

    def dynamic_force(self, k_h: Value) -> tuple[Expression, Expression]:
        """From the open water, and from the pore water."""
        return (
            water.hydrodynamic_force(k_h, self.gamma_w, self.z_o, self.h_o),
            water.PORE_SHARE * water.hydrodynamic_force(k_h, self.gamma_w, self.z_w, self.h_w),
        )

    def dynamic_pressure(self, k_h: Value) -> Expression:
        open_water = water.hydrodynamic_pressure(k_h, self.gamma_w, self.z_o, self.h_o)
        return open_water + water.PORE_SHARE * water.hydrodynamic_pressure(k_h, self.gamma_w, self.z_w, self.h_w)


def effective(stress: Expression, heads: Heads | None) -> Expression:
    return stress - heads.pore_pressure if heads else stress
