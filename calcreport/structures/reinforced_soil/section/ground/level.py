"""The ground line behind the wall, where it is level."""

from collections.abc import Iterator
from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import cot
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import active, rankine_active
from calcreport.structures.reinforced_soil.section.component import Component
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Role
from calcreport.structures.reinforced_soil.section.inputs import Inputs
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake

RETAINED_COEFFICIENT = "Active earth pressure coefficient of the retained fill"


@dataclass(frozen=True)
class Ground(Component):
    """Besides what all things answer, it gives the shape of the surface and the pressure of the soil itself."""

    given: Inputs

    @property
    def angle(self) -> float:
        """Of the surface at the face, in degrees."""
        return 0.0

    @property
    def crest(self) -> Value | None:
        """Where the level top starts, if not at the face."""
        return None

    @property
    def true_slope(self) -> Value | None:
        return None

    @property
    def pressing_slope(self) -> Value | None:
        """The slope that earth pressure is worked for."""
        return None

    def seismic_height(self, body: Body) -> Value:
        """Over which the fill presses under earthquake."""
        return body.h

    def raised(self, height: Expression, x: Expression | None = None) -> Expression:
        """A height to the top of the wall, carried on to the surface at x, or to the level top."""
        return height

    def height_at(self, x: Expression) -> Expression | None:
        """Of the surface above the top of the wall, at a distance behind the face, unless it is level."""
        return None

    def rise_at(self, x: float) -> float:
        return 0.0

    def coefficient(self, part: Sheet) -> Value:
        phi, omega = self.given.retained.phi, self.given.facing.steep_omega
        if omega is None:
            return part.step("wall.K_a2", RETAINED_COEFFICIENT, rankine_active(phi), "", irc.IRC.clause("5.2 a"))
        return part.step("wall.K_a2", RETAINED_COEFFICIENT, active(phi, omega=omega), "", readings.COULOMB)

    def under(self, part: Sheet, earthquake: Earthquake, K_a: Value) -> Earthquake:
        """The earthquake, with what it adds to the coefficient where that needs working."""
        return earthquake

    def back(self, body: Body) -> Back:
        return Back(body.h, body.K_a)

    def inertia(self, body: Body, earthquake: Earthquake) -> Iterator[Force]:
        thrust = 0.375 * earthquake.A_m * self.given.retained.gamma * body.h**2
        return self._seismic_thrusts(body, earthquake, body.h, thrust, irc.SEISMIC_THRUST)

    def wedge_top(self, h: Expression, theta: Expression) -> Expression:
        """How far behind the top of the face a plane at theta, from the face at the depth h, comes out."""
        return self.given.facing.run(h, theta)

    def wedge_weight(self, h: Expression, theta: Expression, x: Expression) -> Expression:
        """The soil above that plane, where x is its `wedge_top`."""
        return self.given.reinforced.gamma * h * x / 2

    def wedge_behind(self, body: Body, h_t: Value, theta: Expression) -> tuple[Expression, Expression]:
        """The width and the area of a wedge from the block's heel, where its back is h_t high."""
        return h_t * cot(theta), h_t**2 * cot(theta) / 2

    def zone_height(self, part: Sheet, H: Value) -> Value:
        """Where the active zone of inextensible reinforcement meets the surface."""
        return H

    def _seismic_thrusts(
        self, body: Body, earthquake: Earthquake, h_2: Value, thrust: Expression, clause: Clause
    ) -> Iterator[Force]:
        h, weight = body.h, earthquake.A_m * self.given.reinforced.gamma
        P_AE = body.part.step("P_AE", "Dynamic thrust of the retained fill", thrust, "kN/m", clause)
        if earthquake.whole_block:
            yield Force("", "", P_AE, 0.6 * h_2, role=Role.RETAINED)
            yield Force(
                "P_IR", "Half the inertia of the whole block", weight * h * body.L / 2, h / 2, lectures.WHOLE_BLOCK
            )
        else:
            yield Force(
                "P_E", "Half of it, which acts together with the inertia", 0.5 * P_AE, 0.6 * h_2, irc.A3, Role.RETAINED
            )
            yield Force(
                "P_IR", "Inertia of the reinforced soil", weight * (h**2 if h_2 is h else h_2 * h) / 2, h / 2, irc.A3
            )
