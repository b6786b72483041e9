"""The ground below a wall or a slope, as strata of its slip model."""

from collections.abc import Callable
from dataclasses import replace

from calcreport.engine.expression import Value
from calcreport.section.inputs import Soil
from calcreport.section.subsoil import Subsoil
from calcreport.stability.model import ENDLESS, Line, columns, lower_of
from calcreport.stability.slip_section import Stratum


def slip_strata(
    subsoil: Subsoil, foundation: Stratum, face: float, L: float, condition: str, own: Callable[[Value], Value]
) -> list[Stratum]:
    """From the `foundation` down. The pad is at y = 0, and the ground in front meets the face at x = `face`."""
    if not subsoil.is_layered:
        return [foundation]

    def of(name: str, soil: Soil) -> Stratum:
        c = None if soil.c is None else own(soil.c)
        return replace(foundation, name=name, phi=own(soil.phi), gamma=own(soil.gamma), c=c)

    slabs: list[tuple[float, Stratum]] = []
    for bed in subsoil.logged:
        strength = bed.strengths[-1 if condition == "drained" else 0] if bed.strengths else None
        stratum = of(bed.name, strength) if strength else replace(foundation, name=bed.name, gamma=own(bed.gamma))
        slabs.append((bed.level, stratum))
    floor = slabs[-1][0] - subsoil.logged[-1].thickness.value if slabs else 0.0
    if subsoil.foundation is not None or subsoil.zone:
        slabs.append((floor, replace(foundation, name=f"{foundation.name}, below")))
    notch: Line = ((0.0, ENDLESS), (1.0, ENDLESS))
    strata = [foundation] if subsoil.foundation is not None else []
    if zone := subsoil.zone:
        start = -(zone.width.value - L) / 2 if zone.in_front is None else -zone.in_front.value
        end, depth = start + zone.width.value, zone.depth.value
        notch = (start, ENDLESS), (start, -depth), (end, -depth), (end, ENDLESS)
        above = [(level, stratum) for level, stratum in slabs if level > 0]
        strata += [replace(stratum, top=_level(level, face)) for level, stratum in above]
        strata.append(replace(of("replaced or improved ground", zone.soil), top=_level(0, face)))
        slabs = slabs[len(above) :]
        if above and not (slabs and slabs[0][0] == 0):
            slabs.insert(0, (0, replace(above[-1][1], name=f"{above[-1][1].name}, below the pad")))
    for level, stratum in slabs:
        xs, ys = lower_of(columns(_level(level, face)), columns(notch))
        strata.append(replace(stratum, top=tuple(zip(xs.tolist(), ys.tolist(), strict=True))))
    return strata


def _level(y: float, face: float) -> Line:
    """Above the pad, it stops at the face."""
    return ((face - 1, y), (face, y), (face, 0.0)) if y > 0 else ((face - 1, y), (face, y))
