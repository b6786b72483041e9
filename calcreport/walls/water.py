"""Water: a table in the foundation, or standing in and before the wall."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum
from calcreport.engine.sheet import Sheet
from calcreport.project import loads as typed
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


@dataclass(frozen=True)
class Water:
    """Either `d_w`, the depth of a water table below the pad, or `flood` is given."""

    gamma_w: Value
    d_w: Value | None = None
    flood: Heads | None = None

    def bearing_weight(self, gamma: Value, B: Value) -> Expression:
        return gamma - (self.gamma_w if self.d_w is None else self.gamma_w * maximum(1 - self.d_w / B, 0))

    def buoyancy_at(self, z: Value, D_m: Value) -> Expression:
        """What water takes from the ground's own vertical stress, at a depth below the pad."""
        if self.flood:
            return self.gamma_w * (z + minimum(self.flood.z_w, D_m))
        assert self.d_w is not None
        return self.gamma_w * maximum(z - self.d_w, 0)


def enter_water(part: Sheet, given: typed.Water) -> Water:
    clause = irc.IRC.clause("3.3")
    gamma_w = part.factor("gamma_w", "Unit weight of water", water.UNIT_WEIGHT, clause)
    if given.depth_below_pad:
        return Water(
            gamma_w,
            part.input("d_w", "Depth of the water table below the pad", given.depth_below_pad, clause, unit="m"),
        )
    assert given.level and given.level_in_front
    z_w = part.input("z_w", "Level of water in the fill, above the pad", given.level, clause, unit="m")
    z_o = part.input("z_o", "Level of water in front, above the pad", given.level_in_front, clause, unit="m")
    return Water(gamma_w, flood=Heads(gamma_w, z_w, z_o, z_w, z_o))
