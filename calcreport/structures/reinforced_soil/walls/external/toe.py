"""What may help at the toe: the soil in front of it, and the dowelled beam of Annexure A0."""

from calcreport.codes import bs8006, lectures
from calcreport.codes import irc_readings as readings
from calcreport.codes.cases import Case
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Value
from calcreport.engine.functions import minimum
from calcreport.engine.sheet import Sheet
from calcreport.geotech.earth_pressure import at_rest, curved_passive, rankine_passive, seismic_passive
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.walls.model import Wall


class Toe:
    """Enters what is given for the toe, on a part of its own where there is anything."""

    def __init__(self, sheet: Sheet, wall: Wall, basis: schema.Basis) -> None:
        self._wall = wall
        self._coefficients: dict[bool, Value] = {}
        self._dowel: tuple[Value, Value] | None = None
        if beam := wall.given.typed.toe_beam:
            part, clause = sheet.part("Toe beam", "toe"), readings.TOE_BEAM
            self._dowel = (
                part.input("S_d", "Spacing of the dowels", beam.dowel_spacing, clause, unit="m"),
                part.input(
                    "V_Rd",
                    "Design shear resistance of a dowel and its anchorage",
                    beam.dowel_capacity,
                    clause,
                    unit="kN",
                ),
            )
        if basis.front_resistance != "none":
            self._work_coefficients(sheet.part("Soil in front of the toe", "toe"), basis)

    def front_resistance(self, part: Sheet, case: Case) -> list[Value]:
        if (K := self._coefficients.get(case.seismic)) is None:
            return []
        given, flood = self._wall.given, self._wall.section.water.heads
        depth = self._wall.section.front.embedment_left(given.D_m)
        weight = given.foundation.gamma * depth**2
        if flood:
            weight -= flood.gamma_w * minimum(flood.z_w, depth) ** 2
        return [part.step("P_p", "Resistance of the soil in front", K * weight / 2, "kN/m", bs8006.FRONT_RESISTANCE)]

    def check_dowels(self, part: Sheet, case: Case, R_h: Value) -> None:
        if self._dowel:
            spacing, capacity = self._dowel
            F_d = part.step("F_d", "Shear on one dowel of the toe beam", R_h * spacing, "kN", readings.TOE_BEAM)
            safe = case.holds("base sliding", F_d, capacity)
            part.check(
                "dowels",
                f"Dowels of the toe beam, {case.title}",
                safe,
                readings.TOE_BEAM,
                group="Dowels",
                kind=Kind.DOWELS,
                subject="the dowels are {} safe",
            )

    def _work_coefficients(self, part: Sheet, basis: schema.Basis) -> None:
        """At rest the soil is not counted under earthquake, when it moves with the wall."""
        phi, earthquake = self._wall.given.foundation.phi, self._wall.earthquake
        if basis.front_wall_friction is None:
            self._coefficients[False] = part.step(
                "K_f", "Coefficient at rest, for static loads alone", at_rest(phi), "", bs8006.FRONT_RESISTANCE
            )
            return
        delta = part.input(
            "delta",
            "Friction between that soil and the facing",
            basis.front_wall_friction,
            bs8006.FRONT_RESISTANCE,
            unit="deg",
        )
        passive = curved_passive(phi, delta) if phi.value else rankine_passive(phi)
        self._coefficients[False] = part.step(
            "K_f",
            "Passive coefficient, horizontal",
            passive,
            "",
            bs8006.CURVED_PASSIVE,
            requires=delta <= phi,
            otherwise="the friction on the facing exceeds that of the soil in front",
        )
        if earthquake and part.holds(earthquake.tilt <= phi):
            self._coefficients[True] = part.step(
                "K_PE",
                "Passive coefficient under earthquake",
                seismic_passive(phi, earthquake.tilt),
                "",
                lectures.SEISMIC_PASSIVE,
            )
        elif earthquake:
            part.text("Under earthquake the soil in front has no passive resistance, and none is counted.")
