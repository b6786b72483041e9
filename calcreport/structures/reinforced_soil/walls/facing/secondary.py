"""Secondary layers: their own share of the face, and what they give back when they cannot hold it."""

from collections.abc import Mapping

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import SECONDARY
from calcreport.codes.cases import Case
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Comparison, Expression, Value
from calcreport.engine.functions import maximum, minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.inputs import Layer
from calcreport.structures.reinforced_soil.walls.facing.connections import (
    check_connection,
    neighbours,
    relied_on,
    work_connection,
)
from calcreport.structures.reinforced_soil.walls.internal.checks import LayerChecks, grip_in
from calcreport.structures.reinforced_soil.walls.internal.levels import work_buried, work_strength
from calcreport.structures.reinforced_soil.walls.model import Wall


class Secondaries:
    """`checked` holds the checks of the primary layers, by the name of each case."""

    def __init__(self, wall: Wall, checked: Mapping[str, list[LayerChecks]]) -> None:
        self._wall, self._checked = wall, checked
        self._returned: dict[LayerChecks, list[Expression]] = {}
        self._anchorages: list[tuple[float, str, Comparison]] = []

    def check(self, part: Sheet, layer: Layer) -> None:
        wall, name = self._wall, f"secondary layer {layer.number}"
        T_D = work_strength(part, layer.product)
        connection = work_connection(part, wall, layer, T_D)
        buried, heights = work_buried(part, wall, layer), self._heights_taken(part, layer, connection.S_vc)
        for case in wall.inner_cases:
            working = part.part(case.heading, case.name)
            beside = {self._checked[case.name][number - 1]: height for number, height in heights.items()}
            tension = connection.S_vc * maximum(*(_facing_pressure(working, primary) for primary in beside))
            T_c = working.step("T_c", "Tension at the connection", tension, "kN/m", irc.SECONDARY_SHARE)
            check_connection(working, wall, case, name, T_c, connection)
            own = case.of(layer.product)
            working.check(
                "rupture",
                f"Rupture of {name}, {case.title}",
                own.holds("rupture", T_c, T_D),
                irc.SECONDARY_RUPTURE,
                binding=False,
                group="Rupture of a secondary layer",
                subject="the layer is {} safe against rupture",
                kind=Kind.RUPTURE,
            )
            grip = grip_in(working, wall, case, buried).over(layer.L)
            P_r = working.step("P_r", "Resistance to pull-out over its own length", grip, "kN/m", SECONDARY)
            self._note_anchorage(name, case, T_c, P_r)
            fixed = [] if connection.T_conn is None else [relied_on(wall, case, connection.T_conn, connection.limit)]
            least = minimum(
                *(own.reduced(connection.limit, strength) for strength in fixed),
                own.reduced("rupture", T_D),
                own.reduced("pullout", P_r),
            )
            T_h = working.step("T_h", "The most that it can hold", least, "kN/m", SECONDARY)
            k = working.step(
                "k",
                "Share of its load that it holds",
                minimum(T_h / T_c, 1),
                "",
                SECONDARY,
                symbol=f"k_s{layer.number}",
            )
            for primary, height in beside.items():
                self._returned.setdefault(primary, []).append((1 - k) * height)

    def check_anchorage(self, part: Sheet) -> None:
        """Of the worst. It need not bind, since what a layer cannot hold is given back."""
        _, place, safe = max(self._anchorages, key=lambda one: one[0])
        part.check(
            "secondary.anchorage",
            f"Pull-out of {place}",
            safe,
            SECONDARY,
            binding=False,
            group="Pull-out of a secondary layer",
            subject="the secondary layers are {} safe against pull-out",
            kind=Kind.PULLOUT,
        )

    def give_back(self) -> None:
        for primary, heights in self._returned.items():
            part, level = primary.part, primary.level
            label = "Height of facing on the connection, with what secondary layers cannot hold"
            S_vn = part.step("S_vn", label, total([level.connection.S_vc, *heights]), "m", SECONDARY)
            T_cn = part.step(
                "T_cn",
                "Tension at the connection, with that",
                primary.tension.on_face(S_vn, level.S_v),
                "kN/m",
                SECONDARY,
            )
            check_connection(part, self._wall, primary.case, level.name, T_cn, level.connection, net=True)
            primary.face_height = S_vn

    def _heights_taken(self, part: Sheet, layer: Layer, S_vc: Value) -> dict[int, Value]:
        """Of its height of facing, how much is each primary neighbour's, by that layer's number."""
        given, index = self._wall.given, f"s{layer.number}"
        below, above = neighbours(layer, given.layers)
        if below and above:
            nearest = neighbours(layer, [*given.layers, *given.secondary_layers])[0]
            assert nearest
            height = minimum(maximum((below.E + above.E) / 2 - (nearest.E + layer.E) / 2, 0), S_vc)
            if nearest is below:
                height = minimum((above.E - layer.E) / 2, S_vc)
            S_b = part.step(
                "S_b", f"Part of it that is layer {below.number}'s", height, "m", SECONDARY, symbol=f"S_b{index}"
            )
            S_a = part.step(
                "S_a", f"Part that is layer {above.number}'s", S_vc - S_b, "m", SECONDARY, symbol=f"S_a{index}"
            )
            return {below.number: S_b, above.number: S_a}
        only, id = (below, "S_b") if below else (above, "S_a")
        assert only
        return {
            only.number: part.step(id, f"All of it is layer {only.number}'s", S_vc, "m", SECONDARY, symbol=id + index)
        }

    def _note_anchorage(self, name: str, case: Case, T_c: Value, P_r: Value) -> None:
        reserve = case.reduced("pullout", P_r) / T_c
        self._anchorages.append(
            (-reserve.value if reserve.solved else 0, f"{name}, {case.title}", case.holds("pullout", T_c, P_r))
        )


def _facing_pressure(part: Sheet, primary: LayerChecks) -> Value:
    level = primary.level
    pressure = primary.tension.even / level.S_v
    return part.step(
        f"sigma_h_{level.layer.number}", f"Pressure on the facing at {level.name}", pressure, "kPa", irc.A5
    )
