"""The ground below the pad, entered on the sheet: its strata, and a zone that is replaced or improved."""

from dataclasses import dataclass

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import STRATA, ZONE
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import total
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.schema import materials
from calcreport.structures.reinforced_soil.section.ground_model.regions import name_of
from calcreport.structures.reinforced_soil.section.inputs import Soil, optional

_SETTLEMENT = irc.IRC.clause("5.4")


@dataclass(frozen=True)
class SubsoilStratum:
    """A stratum. `strengths` holds none, one, or the undrained and then the drained."""

    number: int
    typed: materials.Stratum
    name: str
    thickness: Value
    #: How much of it is below the pad, if any.
    t: Value | None
    gamma: Value
    strengths: list[Soil]


@dataclass(frozen=True)
class Zone:
    soil: Soil
    depth: Value
    width: Value
    in_front: Value | None
    E: Value | None

    def reach(self, L: Value) -> Expression:
        """In front of the base."""
        return (self.width - L) / 2 if self.in_front is None else self.in_front

    def covers(self, part: Sheet, L: Value) -> bool:
        return part.holds(self.width >= (L if self.in_front is None else self.in_front + L))


@dataclass(frozen=True)
class Subsoil:
    #: It stands beside the pad and below the strata, and for any stratum that has no strength.
    foundation: Soil | None
    logged: list[SubsoilStratum]
    zone: Zone | None
    #: Further soils that lie directly under the base: the id, the name and the soil of each.
    others: tuple[tuple[str, str, Soil], ...] = ()

    @property
    def beds(self) -> list[SubsoilStratum]:
        """Those below the pad."""
        return [bed for bed in self.logged if bed.t is not None]

    @property
    def is_layered(self) -> bool:
        return self.zone is not None or any(bed.strengths for bed in self.logged)

    @property
    def conditions(self) -> list[str]:
        return ["undrained", "drained"] if any(len(bed.strengths) > 1 for bed in self.logged) else [""]

    @property
    def bottom(self) -> Expression | None:
        """The depth of the lowest stratum's bottom."""
        thicknesses = [bed.t for bed in self.beds if bed.t is not None]
        return total(thicknesses) if thicknesses else None

    @property
    def depths(self) -> list[Expression]:
        """To which the slip surfaces must be able to go."""
        known = [self.bottom, self.zone.depth if self.zone else None]
        return [depth for depth in known if depth is not None] if self.is_layered else []

    @property
    def geometry(self) -> list[Value]:
        zone = self.zone
        values = [*(bed.thickness for bed in self.logged), *([zone.depth, zone.width, zone.in_front] if zone else [])]
        return [value for value in values if value is not None] if self.is_layered else []


def enter_subsoil(
    inputs: Sheet, typed: materials.Ground, profile: str | None, foundation: Soil | None, D_m: Value | None
) -> Subsoil:
    part = inputs.part("The ground below" if typed.strata or typed.improved else "")
    if profile:
        part.text(f"The ground is that of the profile {profile}.")
    start = D_m if typed.strata_from == "ground" else None
    beds: list[SubsoilStratum] = []
    for number, stratum in enumerate(typed.strata, 1):
        beds.append(_bed(part, number, stratum, beds, start))
    if beds:
        _tabulate(part, beds, "the pad" if start is None else "ground level")
    subsoil = Subsoil(foundation, beds, _zone(part.part("", "zone"), typed.improved) if typed.improved else None)
    if beds and subsoil.is_layered:
        below = "firm ground" if foundation is None else "the foundation soil"
        part.assume(f"Below {beds[-1].name} lies {below}. If that stratum runs deeper, give all its thickness.", STRATA)
    return subsoil


def _bed(
    part: Sheet, number: int, typed: materials.Stratum, above: list[SubsoilStratum], start: Value | None
) -> SubsoilStratum:
    def given(id: str, label: str, key: str, unit: str, symbol: str) -> Value:
        clause = _SETTLEMENT if id.startswith("service") else STRATA
        label = f"Stratum {number}: {label}"
        return part.input(id, label, getattr(typed, key), clause, unit=unit, symbol=f"{symbol}_{number}", listed=False)

    id, strengths = f"stratum.{number}", []
    thickness = given(f"service.{id}.t", "thickness", "thickness", "m", "t")
    gamma = given(f"service.{id}.gamma_s", "unit weight", "unit_weight", "kN/m3", "gamma_s")
    if typed.undrained_strength:
        label = f"Stratum {number}: friction angle when undrained"
        phi_u = part.factor(f"{id}.phi_u", label, "0 deg", STRATA, symbol=f"phi_u_{number}", listed=False)
        strengths.append(
            Soil(phi_u, gamma, given(f"{id}.c_u", "undrained strength", "undrained_strength", "kPa", "c_u"))
        )
    if typed.friction_angle and (typed.friction_angle.value or not strengths):
        phi = given(f"{id}.phi", "friction angle", "friction_angle", "deg", "phi_s")
        label = "cohesion" if part.holds(phi > 0) else "undrained strength"
        strengths.append(
            Soil(phi, gamma, given(f"{id}.c", label, "cohesion", "kPa", "c_s") if typed.cohesion else None)
        )
    t = thickness
    if start is not None and all(bed.t is None for bed in above):
        bottom = total([*(bed.thickness for bed in above), thickness])
        if not part.holds(bottom > start):
            return SubsoilStratum(number, typed, name_of(number, typed), thickness, None, gamma, strengths)
        label = f"Stratum {number}: thickness below the pad"
        t = part.step(f"{id}.t", label, bottom - start, "m", STRATA, symbol=f"t_b_{number}")
    return SubsoilStratum(number, typed, name_of(number, typed), thickness, t, gamma, strengths)


def _tabulate(part: Sheet, beds: list[SubsoilStratum], start: str) -> None:
    rows: list[list[Cell]] = []
    for bed in beds:
        drained = next((soil for soil in bed.strengths if soil.phi.value), None)
        undrained = next((soil.c for soil in bed.strengths if not soil.phi.value), None)
        strength = [drained.phi, drained.c] if drained else [None, None]
        values = [bed.thickness, bed.gamma, *strength, undrained]
        rows.append([f"{bed.number}  {bed.typed.name}".strip(), *("–" if value is None else value for value in values)])
    columns = [Column("", symbol) for symbol in ("t", "gamma_s", "phi_s", "c_s", "c_u")]
    part.table(f"Strata, from {start} down", [Column("Stratum", width=3), *columns], rows, role=roles.STRATA)


def _zone(part: Sheet, typed: materials.Zone) -> Zone:
    name = "Replaced or improved ground"
    phi = part.input("phi_z", f"{name}: friction angle", typed.friction_angle, ZONE, unit="deg")
    gamma = part.input("gamma_z", f"{name}: unit weight", typed.unit_weight, ZONE, unit="kN/m3")
    c = optional(
        part,
        "c_z",
        f"{name}: {'cohesion' if part.holds(phi > 0) else 'undrained strength'}",
        typed.cohesion,
        "kPa",
        ZONE,
    )
    return Zone(
        Soil(phi, gamma, c),
        part.input("d_z", "Its depth below the pad", typed.depth, ZONE, unit="m"),
        part.input("b_z", "Its width", typed.width, ZONE, unit="m"),
        optional(part, "x_z", "Its reach in front of the base", typed.in_front, "m", ZONE),
        optional(part, "E_z", "Its modulus", typed.elastic_modulus, "kPa", ZONE),
    )
