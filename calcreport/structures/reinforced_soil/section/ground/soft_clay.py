"""The limit of fill on soft clay, and the squeeze of a thin layer of it."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from itertools import groupby
from operator import mul

from calcreport.codes import fhwa_2009 as fhwa
from calcreport.codes.cases import factored
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Comparison, Expression, Value, reaches
from calcreport.engine.functions import cot, degrees, maximum, minimum, tan, total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.ground.bearing_strata import BearingStrata, Slab
from calcreport.structures.reinforced_soil.section.inputs import Soil


def check_soft_clay(
    sheet: Sheet,
    slabs: list[Slab],
    H: Value,
    gamma: Value,
    pressure: Callable[[], Expression],
    firm: Value | None = None,
    beta: Value | None = None,
    with_bank: Callable[[], Expression] | None = None,
) -> None:
    """`firm` is the depth of firm ground, and `beta` the angle of a slope's face.

    `with_bank` gives the pressure under the whole height of a wall and the bank above it.
    """
    size = H if beta is None else maximum(H, H * cot(beta))
    runs = _runs_of_clay(slabs)
    near = [(slab, run) for run in runs for slab in run if slab.z is None or sheet.holds(slab.z < size)]
    if not near:
        return
    chapter, clause = sheet.part("Soft ground", "ground"), fhwa.SOFT_CLAY
    sigma = chapter.step(
        "sigma", "Lasting pressure of the fill on the ground", pressure(), "kPa", clause, symbol="sigma_f"
    )
    ratio = chapter.factor("N_s", "Most pressure for each unit of undrained strength", fhwa.SOFT_CLAY_RATIO, clause)
    whole = chapter.step("sigma_b", "The same under the whole bank", with_bank(), "kPa", clause) if with_bank else None
    binding, F_min = beta is None or chapter.holds(beta >= degrees(fhwa.AS_A_WALL)), None
    for slab, run in near:
        part = chapter.part("", slab.id)
        c_u, k = _undrained(part, slab, sigma), _share(part, slab, size)
        _check_limit(part, slab, factored(k, sigma) <= ratio * c_u, binding)
        if slab.is_beside:
            continue
        if whole is not None:
            _check_under_the_bank(
                part, slab, factored(k, whole) <= ratio * _undrained(part.part("", "bank"), slab, whole)
            )
        if (thickness := _thickness(slab, firm)) is not None and part.holds(thickness <= size):
            if F_min is None:
                F_min = part.factor("F_min", "Least factor of safety against squeeze", fhwa.LEAST_SQUEEZE, fhwa.SQUEEZE)
            terms = [4.14 * c_u / factored(k, sigma)]
            if beta is not None and (D_s := _whole_thickness(part, run, firm)) is not None:
                terms.insert(0, 2 * c_u * cot(beta) / (gamma * D_s))
            _check_squeeze(part, slab, total(terms), F_min)


def _runs_of_clay(slabs: list[Slab]) -> list[list[Slab]]:
    """Clays that follow one another. Those beside the replaced ground are apart from those under it."""
    runs = groupby(slabs, lambda slab: (_weakest(slab) is not None, slab.is_beside))
    return [list(run) for (is_clay, _), run in runs if is_clay]


def _check_limit(part: Sheet, slab: Slab, limit: Comparison, binding: bool) -> None:
    part.check(
        "soft_clay",
        f"Soft clay limit, {slab.name}",
        limit,
        fhwa.SOFT_CLAY,
        binding=binding and not slab.is_beside,
        group="Soft clay beside the replaced ground" if slab.is_beside else "Soft clay limit",
        subject="the clay is {} strong enough for this fill",
        kind=Kind.SOFT_GROUND,
    )


def _check_under_the_bank(part: Sheet, slab: Slab, limit: Comparison) -> None:
    part.check(
        "soft_clay_bank",
        f"Soft clay limit under the whole bank, {slab.name}",
        limit,
        fhwa.SOFT_CLAY,
        binding=False,
        group="Soft clay limit under the whole bank",
        subject="the clay is {} strong enough for the bank",
        kind=Kind.SOFT_GROUND,
    )


def _whole_thickness(part: Sheet, run: list[Slab], firm: Value | None) -> Value | None:
    """None where the clay has no known bottom."""
    thicknesses = [one for slab in run if (one := _thickness(slab, firm)) is not None]
    if len(thicknesses) < len(run):
        return None
    return part.step("D_s", "Thickness of the soft ground", total(thicknesses), "m", fhwa.SQUEEZE)


def _check_squeeze(part: Sheet, slab: Slab, formula: Expression, F_min: Value) -> None:
    F = part.step("F", "Factor of safety against squeeze", formula, "", fhwa.SQUEEZE, symbol="F_sq")
    label, subject = f"Squeeze of {slab.name}", "the layer is {} safe against squeezing out"
    part.check(
        "squeeze", label, reaches(F, F_min), fhwa.SQUEEZE, group="Squeeze", subject=subject, kind=Kind.SOFT_GROUND
    )


def soft_slabs(bearing_strata: BearingStrata, is_improved: bool) -> list[Slab]:
    """Ground that has a ratio of improvement is left out."""
    slabs = [slab for slab in bearing_strata.slabs if not (is_improved and slab.is_borrowed)]
    if bearing_strata.zone:
        soil = bearing_strata.zone.soil
        beside = [
            replace(slab, name=f"{slab.name}, beside the replaced ground", is_beside=True)
            for slab in bearing_strata.replaced
        ]
        return [
            Slab("zone", "the replaced ground", [soil], False, soil.gamma, bearing_strata.zone.depth, None, None),
            *slabs,
            *beside,
        ]
    return slabs


def _weakest(slab: Slab) -> Soil | None:
    """Its strength with next to no friction, if it has one."""
    return next((soil for soil in slab.strengths if soil.phi.value < fhwa.NOT_AS_CLAY), None)


def _share(part: Sheet, slab: Slab, size: Expression) -> Value | None:
    """Of the pressure, which fades with the depth of the soil and with its friction; or None for all of it."""
    soil, shares = _weakest(slab), [] if slab.z is None else [minimum(2 - 2 * slab.z / size, 1)]
    assert soil
    if soil.phi.value:
        span = degrees(fhwa.NOT_AS_CLAY - fhwa.AS_CLAY)
        shares.append(minimum(maximum((degrees(fhwa.NOT_AS_CLAY) - soil.phi) / span, 0), 1))
    label = f"Share of that pressure which can squeeze out {slab.name}"
    return part.step("k_z", label, reduce(mul, shares), "", fhwa.SOFT_CLAY) if shares else None


def _undrained(part: Sheet, slab: Slab, sigma: Value) -> Value:
    soil = _weakest(slab)
    assert soil
    if soil.c is not None and not soil.phi.value:
        return soil.c
    strength = total([*([] if soil.c is None else [soil.c]), sigma * tan(soil.phi)])
    return part.step("s_u", f"Strength of {slab.name} under the fill", strength, "kPa", fhwa.SOFT_CLAY)


def _thickness(slab: Slab, firm: Value | None) -> Expression | None:
    if slab.t is not None or firm is None:
        return slab.t
    rest = firm if slab.z is None else firm - slab.z
    return rest if rest.value > 0 else None
