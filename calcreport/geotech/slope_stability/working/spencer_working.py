"""Spencer's balance of each slice through the graph, at the F and θ that were found."""

from dataclasses import replace

from calcreport.codes.irc_readings import SPENCER
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import cos, sin, tan, total
from calcreport.engine.roles import QUANTITIES
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.noncircular.spencer import water_at_ends
from calcreport.geotech.slope_stability.working.slice_working import LevelForce, Slice, SliceWorking


class SpencerWorking:
    """The layers must have been cut. `prefix` leads the ids of the sums."""

    def __init__(self, part: Sheet, slices: SliceWorking, F: Value, theta: Value, prefix: str = "") -> None:
        self._part, self._slices, self._F, self._theta = part, slices, F, theta
        self._sums = part.part("", prefix, detail="full")
        self._water(part.part("", prefix))
        for one in slices.each:
            self._balance(one)
        self._add_up("Z", "net forces", "kN/m")

    def take_moments(self, balanced: bool) -> None:
        """About the toe."""
        slices, theta = self._slices.slices, self._theta
        toe = 0 if slices.way[0] > 0 else -1
        for at, one in enumerate(self._slices.each):
            s, t = abs(slices.x[0, at] - slices.edges[0, toe]), slices.y[0, at] - slices.levels[0, toe]
            one.row["s"] = self._slices.measure(one.quiet, "s", "Middle of its base: distance from the toe", s)
            one.row["t"] = self._slices.measure(one.quiet, "t", "Middle of its base: height above the toe", t)
            moment = one.row["Z"] * (one.row["t"] * cos(theta) - one.row["s"] * sin(theta))
            for force in self._level_forces(one):
                if abs(arm := force.y - slices.y[0, at]) > 1e-9:
                    label = f"Height of {force.name} above the middle of the base"
                    moment -= force.size * self._slices.measure(one.quiet, force.id, label, arm)
            label = "Moment about the toe of the forces from its neighbours"
            one.row["M"] = one.part.step("M", label, moment, "kN·m/m", SPENCER, symbol=f"M_{one.number}")
        self._add_up("M", "moments", "kN·m/m", balanced)

    def _level_forces(self, one: Slice) -> list[LevelForce]:
        active = self._slices.section.active_reinforcement
        return [*one.pushes, *(replace(T, size=-(T.size if active else T.size / self._F)) for T in one.holds)]

    def _water(self, part: Sheet) -> None:
        working, slices, gamma_w = self._slices, self._slices.slices, self._slices.section.gamma_w
        if gamma_w is None:
            return
        heads, depths, levels = (array[0] for array in water_at_ends(slices))
        for one, head, y in zip(working.each, heads, slices.y[0], strict=True):
            if head > 0:
                h_p = working.measure(one.quiet, "h_p", "Depth of its base below the water at the toe", head)
                one.pushes.append(LevelForce(-(gamma_w * h_p * one.row["b"] * tan(one.row["alpha"])), y, "", ""))
        upper = working.each[-1 if slices.way[0] > 0 else 0]
        if abs(depths[0] - depths[1]) > 1e-9:
            labels = {
                "z_w": "Depth of water against the upper end",
                "z_p": "Depth of that end below the water at the toe",
            }
            for (id, label), depth, level in zip(labels.items(), depths, levels, strict=True):
                if depth > 0:
                    thrust = gamma_w * working.measure(part, id, label, depth) ** 2 / 2
                    upper.pushes.append(
                        LevelForce(thrust if id == "z_w" else -thrust, level, f"e_{id[-1]}", "that water")
                    )

    def _balance(self, one: Slice) -> None:
        part, row, stratum, F, theta = one.part, one.row, one.stratum, self._F, self._theta
        alpha, W = row["alpha"], row["W"]
        normal, along = W * cos(alpha), W * sin(alpha)
        if forces := [force.size for force in self._level_forces(one)]:
            label = "For Spencer's method: level force on it, the way of sliding"
            row["H"] = H = part.step("H", label, total(forces), "kN/m", SPENCER)
            normal, along = normal - H * sin(alpha), along + H * cos(alpha)
        if "u" in row:
            normal -= row["u"] * row["b"] / cos(alpha)
        row["N"] = part.step("N", "Its loads across the base, less the pore force", normal, "kN/m", SPENCER)
        row["V"] = part.step("V", "Its loads along the base", along, "kN/m", SPENCER)
        strength: Expression = row["N"] * tan(stratum.phi)
        if stratum.c is not None:
            strength += stratum.c * row["b"] / cos(alpha)
        net = (strength / F - row["V"]) / (cos(alpha - theta) + sin(alpha - theta) * tan(stratum.phi) / F)
        label = "Net force that its neighbours put on it, by Spencer's method"
        row["Z"] = part.step("Z", label, net, "kN/m", SPENCER, symbol=f"Z_{one.number}")

    def _add_up(self, symbol: str, things: str, unit: str, balanced: bool = True) -> None:
        sums = []
        for name, sign, word in (("up", 1, "positive"), ("down", -1, "negative")):
            if terms := [one.row[symbol] for one in self._slices.each if sign * one.row[symbol].value > 0]:
                whole = self._sums.step(
                    f"sum_{symbol}_{name}", f"Sum of the {word} {things}", total(terms), unit, SPENCER
                )
                sums.append(f"the {word} ones add up to {abs(whole.value):.2f} {unit}")
        verdict = "balance" if balanced else "do not balance"
        self._part.text(
            f"The {things} {symbol} of the table {verdict}{': ' if sums else ''}{', and '.join(sums)}.",
            role=QUANTITIES if sums else "",
        )
