"""Internal stability: sliding, rupture, pull-out and connection of one layer in one load case."""

from dataclasses import dataclass

from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.codes.cases import Case, factored
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Comparison, Expression, Value
from calcreport.engine.functions import constant, minimum, tan
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.section.products import Product
from calcreport.structures.reinforced_soil.walls.external.block import Block
from calcreport.structures.reinforced_soil.walls.facing.connections import check_connection
from calcreport.structures.reinforced_soil.walls.internal.inertia import WedgeInertia
from calcreport.structures.reinforced_soil.walls.internal.levels import BuriedLayer, Level
from calcreport.structures.reinforced_soil.walls.internal.tension import (
    Anchorage,
    Tension,
    seismic_tension,
    static_tension,
)
from calcreport.structures.reinforced_soil.walls.model import Wall

NO_ANCHORAGE = "the layer ends inside the active zone, so it has no anchorage"
_ROLES = {
    Kind.LAYER_SLIDING: roles.LAYER_SLIDING,
    Kind.RUPTURE: roles.RUPTURE,
    Kind.PULLOUT: roles.PULLOUT,
    Kind.ANCHORAGE: roles.PULLOUT,
}


@dataclass(frozen=True)
class Grip:
    """A layer's hold on the soil in one case: for each metre of length, and from its anchors."""

    product: Product
    p_r: Value
    P_a: Value | None
    #: Whether a mesh grips over all of a length, and not only from its first cross bar.
    is_whole: bool = False

    def over(self, length: Expression) -> Expression:
        friction = self.p_r * (length if self.is_whole else self.product.gripping_length(length))
        return friction + self.P_a if self.P_a is not None and length.solved and length.value > 0 else friction

    def behind_a_plane(self, length: Expression) -> Expression:
        """As `over`, in one formula for any plane: an anchor counts once the plane passes in front of it."""
        friction = self.p_r * self.product.gripping_length(length)
        return friction if self.P_a is None else friction + self.P_a * minimum(length / constant(1, "mm"), 1)


def work_grip(part: Sheet, wall: Wall, level: BuriedLayer, factor: Value | None, clause: Clause) -> Grip:
    """`factor` is that on dead load, or the reduction under earthquake."""
    product, stress = level.layer.product, factored(factor, level.overburden)
    p_r = part.step(
        "p_r", "Grip of each metre of anchored length", 2 * product.per_metre_of_wall(level.mu * stress), "kPa", clause
    )
    anchor = product.anchor(wall.given.reinforced.phi, stress)
    return Grip(
        product,
        p_r,
        None if anchor is None else part.step("P_a", "Resistance of the anchors", anchor, "kN/m", lectures.ANCHOR),
        bool(wall.basis.simplified),
    )


def grip_in(part: Sheet, wall: Wall, case: Case, level: BuriedLayer) -> Grip:
    if earthquake := wall.shaking(case):
        return work_grip(part, wall, level, earthquake.reduction, irc.SEISMIC_PULLOUT)
    return work_grip(part, wall, level, case.gripping, irc.A2)


class LayerChecks:
    """Works one layer in one load case. `inertia` is given under earthquake alone."""

    def __init__(self, part: Sheet, wall: Wall, case: Case, level: Level, inertia: WedgeInertia | None) -> None:
        self.part, self.wall, self.case, self.level = part, wall, case, level
        level.in_cases[case.name] = part
        movement = wall.earthquake.movement if wall.earthquake and case.seismic else None
        yielding = movement.yielding if movement else None
        block = Block(part, wall, case.for_sliding or case, level.h, level.layer, level.heads, yielding)
        self._sliding(block)
        self.tension = self._tension(block, inertia)
        safe = case.of(level.layer.product).holds("rupture", self.tension.greatest, level.T_D)
        self._check(
            Kind.RUPTURE, "rupture", "Rupture of", safe, irc.IRC.clause("5.2"), "the layer is {} safe against rupture"
        )
        self.grip = grip_in(part, wall, case, level)
        for anchorage in self.tension.anchorages:
            self._pullout(anchorage)
        #: The height of facing on the connection, until secondary layers give some back.
        self.face_height = level.connection.S_vc
        self.T_c = self._on_connection()
        check_connection(part, wall, case, level.name, self.T_c, level.connection)

    def _tension(self, block: Block, inertia: WedgeInertia | None) -> Tension:
        if inertia:
            return seismic_tension(self.part, self.wall, self.case, self.level, inertia)
        return static_tension(self.part, block, self.level)

    def _on_connection(self) -> Value:
        share = self.tension.on_face(self.level.connection.S_vc, self.level.S_v)
        return self.part.step("T_c", "Tension at the connection", share, "kN/m", irc.A5)

    def _check(
        self, kind: Kind, id: str, name: str, comparison: Comparison, clause: Clause, subject: str, place: str = ""
    ) -> None:
        label = f"{name} {self.level.name}{place}, {self.case.title}"
        self.part.check(
            id,
            label,
            comparison,
            self.case.clause or clause,
            group=self.case.group(f"{name} a layer"),
            subject=subject,
            kind=kind,
            role=_ROLES[kind],
        )

    def _sliding(self, block: Block) -> None:
        friction = (
            block.holding_weight * self.level.layer.product.given["a_prime"] * tan(self.wall.given.reinforced.phi)
        )
        R_s = self.part.step(
            "R_s",
            "Resistance to sliding on the layer",
            friction,
            "kN/m",
            irc.SEISMIC_LAYER_SLIDING if self.case.seismic else irc.A5,
        )
        safe = self.case.holds("layer sliding", block.R_h, R_s)
        self._check(
            Kind.LAYER_SLIDING,
            "sliding",
            "Sliding on",
            safe,
            irc.A5,
            "the wall is {} safe against sliding on this layer",
        )

    def _pullout(self, anchorage: Anchorage) -> None:
        suffix, place, L_e = anchorage.suffix, anchorage.place, anchorage.L_e
        P_r = self.part.step(
            f"P_r{suffix}",
            f"Resistance to pull-out{place}",
            self.grip.over(L_e),
            "kN/m",
            irc.A2,
            requires=L_e > 0,
            otherwise=NO_ANCHORAGE,
        )
        safe = self.case.holds("pullout", anchorage.T, P_r)
        kind = Kind.ANCHORAGE if suffix else Kind.PULLOUT
        self._check(
            kind, f"pullout{suffix}", "Pull-out of", safe, irc.A2, "the layer is {} safe against pull-out", place
        )
