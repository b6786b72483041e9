"""The depths of standing water over a level of the wall."""

from dataclasses import dataclass, replace

from calcreport.codes import irc_readings as readings
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum
from calcreport.engine.sheet import Sheet
from calcreport.geotech import water


@dataclass(frozen=True)
class Heads:
    """The depth of water over some level, in the fill and in front, and over the pad."""

    gamma_w: Value
    h_w: Value
    h_o: Value
    z_w: Value
    z_o: Value
    #: Those stop at the top of the wall. Where the water does not: its depth over that top, in front and in the fill.
    over: tuple[Value, Value] | None = None

    @property
    def pore_pressure(self) -> Expression:
        return self.gamma_w * self.h_w

    def above(self, part: Sheet, E: Value) -> "Heads":
        h_w = part.step(
            "h_w", "Depth of water over the layer, in the fill", maximum(self.z_w - E, 0), "m", readings.WATER
        )
        h_o = part.step("h_o", "Depth of water over the layer, in front", maximum(self.z_o - E, 0), "m", readings.WATER)
        return replace(self, h_w=h_w, h_o=h_o)

    def dynamic_forces(self, k_h: Value) -> list[tuple[Expression, Expression]]:
        """From the open water, and from the pore water, each with its height."""
        (z_o, h_o), (z_w, h_w) = self._to_the_surface()
        return [
            (water.hydrodynamic_force(k_h, self.gamma_w, z_o, h_o), 0.4 * h_o),
            (water.PORE_SHARE * water.hydrodynamic_force(k_h, self.gamma_w, z_w, h_w), 0.4 * h_w),
        ]

    def dynamic_pressure(self, k_h: Value) -> Expression:
        in_front, in_pores = (water.hydrodynamic_pressure(k_h, self.gamma_w, *one) for one in self._to_the_surface())
        return in_front + water.PORE_SHARE * in_pores

    def _to_the_surface(self) -> list[tuple[Expression, Expression]]:
        if self.over is None:
            return [(self.z_o, self.h_o), (self.z_w, self.h_w)]
        t_o, t_w = self.over
        return [(self.z_o + t_o, self.h_o + t_o), (self.z_w + t_w, self.h_w + t_w)]


def effective(stress: Expression, heads: Heads | None) -> Expression:
    return stress - heads.pore_pressure if heads else stress
