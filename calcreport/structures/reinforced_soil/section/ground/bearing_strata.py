"""Each soil that bears a base, at its own depth, and its capacity under the load that spreads to it."""

from dataclasses import dataclass, replace

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import PLANES, STRATA, ZONE
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.geotech import bearing
from calcreport.structures.reinforced_soil.section.ground.subsoil import Subsoil, Zone
from calcreport.structures.reinforced_soil.section.inputs import Soil


@dataclass(frozen=True)
class BearingFactors:
    N_q: Value
    N_c: Value
    N_gamma: Value


@dataclass(frozen=True)
class BearingStratum:
    id: str
    name: str
    soil: Soil
    N: BearingFactors
    #: The depth of its top below the pad, and the weight of the natural soil between; None at the pad.
    z: Value | None = None
    sigma: Value | None = None
    #: What the zone above it weighs more than the soil that it replaced.
    extra: Value | None = None
    #: Where its top is shallow enough to slide on: the share of the horizontal load that is taken to reach it.
    share: Value | None = None
    #: The natural soils between it and the pad.
    cover: tuple[Soil, ...] = ()


@dataclass(frozen=True)
class Slab:
    """What is left of one soil below the pad or the zone. It has no thickness `t` where it runs on downward."""

    id: str
    name: str
    strengths: list[Soil]
    #: Whether those are only the foundation soil's.
    is_borrowed: bool
    gamma: Value
    t: Expression | None
    z: Expression | None
    sigma: Expression | None
    #: True for one that a zone has replaced under the base, and that is left beside it.
    is_beside: bool = False
    cover: tuple[Soil, ...] = ()


@dataclass(frozen=True)
class BearingStrata:
    """`base` is the zone, if that reaches under the whole base, or else the foundation soil."""

    base: Soil | None
    zone: Zone | None
    slabs: list[Slab]
    others: list[BearingStratum]
    #: The strata that the zone goes right through.
    replaced: list[Slab]

    @property
    def at_the_pad(self) -> list[BearingStratum]:
        return [one for one in self.others if one.z is None]

    @property
    def planes(self) -> list[BearingStratum]:
        """Those below the pad that the block could slide on."""
        return [one for one in self.others if one.share is not None]

    def spread(self, stratum: BearingStratum, B: Value, L: Value) -> Expression:
        """The width that a load of width B has reached."""
        if stratum.z is None or self.zone is None:
            return B if stratum.z is None else B + stratum.z
        depth, reach = self.zone.depth, self.zone.reach(L)
        return B + stratum.z - depth + minimum(depth / 2, reach) + minimum(depth / 2, self.zone.width - reach - B)


def work_factors(part: Sheet, phi: Value) -> BearingFactors:
    clause = irc.BEARING_FACTORS
    N_q = part.step("N_q", "Bearing capacity factor for overburden", bearing.n_q(phi), "", clause)
    N_c = part.step("N_c", "Bearing capacity factor for cohesion", bearing.n_c(phi, N_q), "", clause)
    return BearingFactors(
        N_q, N_c, part.step("N_gamma", "Bearing capacity factor for self weight", bearing.n_gamma(phi, N_q), "", clause)
    )


def work_bearing_strata(chapter: Sheet, subsoil: Subsoil, L: Value, H: Value) -> BearingStrata:
    zone = subsoil.zone if subsoil.zone and subsoil.zone.covers(chapter, L) else None
    natural = slabs = _slabs(subsoil)
    others, extra = list[BearingStratum](), None
    if zone and slabs:
        slabs = _beneath(chapter, slabs, zone)
        if slabs and slabs[0].sigma is not None:
            label = "Weight that the replaced ground adds"
            extra = chapter.step(
                "zone.Delta", label, zone.soil.gamma * zone.depth - slabs[0].sigma, "kPa", ZONE, symbol="Delta_z"
            )
        if subsoil.foundation and len(slabs) == len(natural) and not slabs[0].is_borrowed:
            # Annexure A5 has the foundation soil at the pad, and a skin of better soil must not hide it.
            name, soils = "the foundation soil, taken just under the replaced ground", [subsoil.foundation]
            others += _strata_of(chapter, replace(slabs[0], id="under_zone", name=name, strengths=soils), extra, H)
    elif subsoil.zone and not zone:
        chapter.assume("The replaced ground is narrower than the base, so only the slip surfaces gain by it.", ZONE)
        slab = Slab(
            "zone", "the replaced ground", [subsoil.zone.soil], False, subsoil.zone.soil.gamma, None, None, None
        )
        others += _strata_of(chapter, slab, None, H)
    for id, name, soil in subsoil.others:
        if not (zone and id.startswith("stratum")):
            others += _strata_of(chapter, Slab(id, name, [soil], False, soil.gamma, None, None, None), None, H)
    # The foundation soil is checked at the pad, which is worse than at any depth, unless a zone has taken its place.
    others += [one for slab in slabs if zone or not slab.is_borrowed for one in _strata_of(chapter, slab, extra, H)]
    return BearingStrata(
        zone.soil if zone else subsoil.foundation, zone, slabs, others, natural[: len(natural) - len(slabs)]
    )


def _slabs(subsoil: Subsoil) -> list[Slab]:
    slabs, depths, weights = list[Slab](), list[Expression](), list[Expression]()
    borrowed = [subsoil.foundation] if subsoil.foundation else []

    def add(id: str, name: str, strengths: list[Soil], gamma: Value, t: Value | None) -> None:
        z, sigma = (total(terms) if terms else None for terms in (depths, weights))
        own = strengths or [replace(soil, gamma=gamma) for soil in borrowed]
        cover = tuple(soil for above in slabs for soil in above.strengths)
        slabs.append(Slab(id, name, own, not strengths, gamma, t, z, sigma, cover=cover))

    for bed in subsoil.beds if subsoil.is_layered else []:
        assert bed.t is not None
        add(f"stratum.{bed.number}", bed.name, bed.strengths, bed.gamma, bed.t)
        depths.append(bed.t)
        weights.append(bed.gamma * bed.t)
    if subsoil.foundation:
        add("foundation", "the foundation soil", [], subsoil.foundation.gamma, None)
    return slabs


def _beneath(part: Sheet, slabs: list[Slab], zone: Zone) -> list[Slab]:
    for at, slab in enumerate(slabs):
        bottom = None if slab.t is None else slab.t if slab.z is None else slab.z + slab.t
        if bottom is None or part.holds(bottom > zone.depth):
            lost = slab.gamma * (zone.depth if slab.z is None else zone.depth - slab.z)
            sigma, t = (
                lost if slab.sigma is None else slab.sigma + lost,
                None if bottom is None else bottom - zone.depth,
            )
            return [
                replace(slab, t=t, z=zone.depth, sigma=sigma, cover=(*slab.cover, *slab.strengths)),
                *slabs[at + 1 :],
            ]
    return []


def _strata_of(chapter: Sheet, slab: Slab, extra: Value | None, H: Value) -> list[BearingStratum]:
    if not slab.strengths:
        return []
    part, z, sigma, share = chapter.part(f"For bearing on {slab.name}", slab.id, detail="standard"), None, None, None
    if slab.z is not None and slab.sigma is not None:
        z = part.step("z", "Depth of its top below the pad", slab.z, "m", STRATA, symbol="z_s")
        sigma = part.step("sigma", "Weight of the natural soil between", slab.sigma, "kPa", STRATA, symbol="sigma_s")
        if part.holds(z < 0.75 * H):
            number = slab.id.removeprefix("stratum.")[:2]
            label = "Share of the horizontal load that is taken to reach it"
            share = part.step("k_p", label, minimum(1.5 - 2 * z / H, 1), "", PLANES, symbol=f"k_p{number}")

    def stratum(how: str, soil: Soil) -> BearingStratum:
        id, name = (f"{slab.id}.{how}", f"{slab.name}, {how}") if how else (slab.id, slab.name)
        return BearingStratum(
            id, name, soil, work_factors(part.part("", how), soil.phi), z, sigma, extra, share, slab.cover
        )

    return list(map(stratum, ("undrained", "drained") if slab.strengths[1:] else ("",), slab.strengths))
