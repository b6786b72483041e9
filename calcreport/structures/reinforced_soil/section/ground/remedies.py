"""When the ground governs: the strength that would do, and the depth to replace. Each is proved by the checks."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol, TypeVar, cast

from calcreport.codes.additions import REMEDY
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check
from calcreport.engine.expression import Value
from calcreport.engine.quantities import Quantity, metres, read_quantity
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.critical import CriticalSurfaces
from calcreport.geotech.slope_stability.known_surfaces import KnownSurfaces, least_passing
from calcreport.geotech.slope_stability.model import TOUCHING
from calcreport.geotech.slope_stability.noncircular.slide import Slide
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.schema import materials, slopes
from calcreport.structures.reinforced_soil.section.ground.open_points import natural_soils

Soils = TypeVar("Soils", materials.Soils, slopes.SlopeSoils)
_Given = TypeVar("_Given", contravariant=True)

# In kPa, and in half degrees.
_STRONGEST, _STEEPEST = 500, 90
_OF_THE_GROUND = (Kind.SLIDING, Kind.BEARING, Kind.SOFT_GROUND)
#: Enters a figure that the search found: its id, label, number, unit and symbol.
_Enter = Callable[[str, str, float, str, str], None]
_METHOD = "raising it in steps until every check of the ground's strength passes"


class Structure(Protocol[_Given]):
    """A wall or a slope, worked afresh on other ground."""

    def checks(self, soils: _Given) -> Iterable[Check]:
        """Among them, all that are formulas of the ground's strength."""

    def sections(self, soils: _Given) -> Iterable[SlipSection]: ...


@dataclass(frozen=True)
class Size:
    height: float
    base: float


def say_what_would_do(
    sheet: Sheet, structure: Structure[Soils], soils: Soils, sections: Sequence[SlipSection], size: Size
) -> None:
    """`sections` are those that the sheet has checked."""
    slips = any(check.kind == Kind.GLOBAL and check.status == "fail" for check in sheet.checks.values())
    if not (_failures(sheet.checks.values()) or (slips and any(map(_goes_deep, sections)))):
        return
    judge = _Judge(structure, soils, sections)
    if not judge.is_the_ground_at_fault:
        return
    part = sheet.part("What would do", "remedy", role=roles.REMEDIES)
    part.text(
        "The ground governs. Each figure below was proved by checking the section again with it: bearing, sliding, "
        "soft clay and every slip surface that goes below the base then pass. Settlement, and any other failure, may "
        "remain."
    )
    checks: list[Check] = [check for check in sheet.checks.values() if check.kind in _OF_THE_GROUND]
    sources = list({value.id: value for value in _sources(checks, sections[0]) if value.solved}.values())

    def found(id: str, label: str, number: float, unit: str, symbol: str) -> None:
        part.found(id, label, number, unit, REMEDY, method=_METHOD, inputs=sources, symbol=symbol)

    # In tenths of a metre.
    most = math.ceil(10 * max(size.height, 3))
    stronger, replaced = _by_strength(judge, soils, found), _by_replacing(judge, soils, size.base, most, found)
    part.rule("ground", "The ground governs", False, _statement(stronger, replaced, most / 10), REMEDY, binding=False)


def _by_strength(judge: "_Judge", soils: Soils, found: _Enter) -> str | None:
    """The strength that would do, in words."""
    if not (strength := _strength_needed(judge, soils)):
        return None
    c_u, phi, ways = strength[0], strength[1] / 2, []
    for id, key, unit, number, words in (
        ("c_u", "undrained strength", "kPa", c_u, f"c_u = {c_u:g} kPa"),
        ("phi", "friction angle", "deg", phi, f"φ = {phi:g}°"),
    ):
        if raised := [name for name, soil in natural_soils(soils) if _raised(soil, **{id: number}) is not soil]:
            found(id, f"The {key} needed in {', '.join(raised)}", number, unit, f"{id}_req")
            ways.append(f"{words} in {', '.join(raised)}")
    return " with ".join(ways)


def _by_replacing(judge: "_Judge", soils: Soils, base: float, most: int, found: _Enter) -> str | None:
    """The ground to replace, in words. `most` is the greatest depth to try, in tenths of a metre."""
    first = math.floor(10 * soils.improved.depth.value) if soils.improved else 1
    if not (steps := judge.least(first, max(most, first), lambda steps: _replaced(soils, steps / 10, base))):
        return None
    zone = _replaced(soils, steps / 10, base).improved
    assert zone
    fill = "the replaced ground's soil" if soils.improved else "the reinforced fill"
    found("depth", f"Depth below the base to replace with {fill}", zone.depth.value, "m", "d_req")
    found("width", "Width to replace, centred on the base", zone.width.value, "m", "b_req")
    return f"{fill} in place of the ground, {zone.depth.value:g} m deep and {zone.width.value:g} m wide"


def _statement(stronger: str | None, replaced: str | None, deepest: float) -> str:
    if replaced is None:
        lack = f"Replacing it to {deepest:g} m would not do"
        return f"{lack}, nor would a stronger soil alone" if stronger is None else f"This would do: {stronger}. {lack}"
    return f"This would do: {replaced}" if stronger is None else f"Either of these would do: {stronger}; or {replaced}"


class _Judge:
    def __init__(self, structure: Structure[Any], soils: Soils, sections: Sequence[SlipSection]) -> None:
        self._structure, self._known = structure, defaultdict[int, KnownSurfaces](KnownSurfaces)
        #: What fails even on the strongest ground is not the ground's doing.
        self._hopeless = _failures(structure.checks(_stronger(soils, _STRONGEST, _STEEPEST)))
        slips = [_goes_deep(section) for section in sections]
        self.is_the_ground_at_fault = any(slips) or bool(_failures(structure.checks(soils)) - self._hopeless)
        if any(slips):
            self._slips(soils)

    def least(self, low: int, high: int, ground: Callable[[int], Soils]) -> int | None:
        by_formula = cache(lambda step: self.fails_by_formula(ground(step)))
        return least_passing(
            low,
            high,
            lambda step: by_formula(step) or self._slips_as_before(ground(step)),
            lambda step: self._slips(ground(step)),
        )

    def fails_by_formula(self, soils: Soils) -> bool:
        return bool(_failures(self._structure.checks(soils)) - self._hopeless)

    def _slips_as_before(self, soils: Soils) -> bool:
        sections = enumerate(self._structure.sections(soils) if self._known else ())
        return any(at in self._known and self._known[at].refutes(one.model()) for at, one in sections)

    def _slips(self, soils: Soils) -> bool:
        for at, critical in enumerate(map(CriticalSurfaces, self._structure.sections(soils))):
            if slides := _slides(critical):
                self._known[at].learn(critical, slides)
                return True
        return False


def _sources(checks: Iterable[Check], section: SlipSection) -> list[Value]:
    return [*(value for check in checks for value in check.inputs), *section.sources()]


def _failures(checks: Iterable[Check]) -> set[str]:
    return {check.id for check in checks if check.status == "fail" and check.kind in _OF_THE_GROUND}


def _slides(critical: CriticalSurfaces) -> list[Slide]:
    """Those that fall short, and go below the base."""
    if critical.section.unsolved():
        return []
    # The circles are slower, and nearly always the higher.
    if slides := _below_the_base(slide for slide in critical.shapes.slides if slide.F < critical.model.required):
        return slides
    circles = [arc.slide for arc in critical.arcs.values() if not arc.F >= critical.model.required]
    return _below_the_base([*critical.short, *circles])


def _below_the_base(slides: Iterable[Slide]) -> list[Slide]:
    return [slide for slide in slides if slide.slices.levels.min() < -TOUCHING]


def _goes_deep(section: SlipSection) -> bool:
    """Whether it fails, and its worst surface is in the ground."""
    critical = CriticalSurfaces(section)
    return bool(_slides(critical)) and bool(_below_the_base(critical.surfaces.slides[:1]))


def _strength_needed(judge: _Judge, soils: Soils) -> tuple[int, int] | None:
    """The least c_u and φ, in half degrees, that every soil must have. One alone is raised, if that will do."""
    has_clay, has_sand = _stronger(soils, _STRONGEST, 0) != soils, _stronger(soils, 0, _STEEPEST) != soils
    if has_clay and (c_u := judge.least(1, _STRONGEST, lambda c_u: _stronger(soils, c_u, 0))):
        return c_u, 0
    most = _STRONGEST * has_clay
    if not (has_sand and (phi := judge.least(1, _STEEPEST, lambda phi: _stronger(soils, most, phi)))):
        return None
    # Where both must rise, the sand is given a degree to spare, so that the clay need not be rock.
    if has_clay and not judge.least(phi, phi, lambda phi: _stronger(soils, 0, phi)):
        phi += 2
        return (c_u, phi) if (c_u := judge.least(1, most, lambda c_u: _stronger(soils, c_u, phi))) else None
    return 0, phi


_Soil = TypeVar("_Soil", bound=materials.Foundation | materials.Stratum | materials.Zone)


def _raised(soil: _Soil, c_u: float = 0, phi: float = 0) -> _Soil:
    """Itself, where it has as much already."""
    undrained = "undrained_strength" if getattr(soil, "undrained_strength", None) else ""
    floors = {undrained: (c_u, "kPa")} if undrained else {}
    if soil.friction_angle and soil.friction_angle.value:
        floors["friction_angle"] = phi, "deg"
    elif soil.friction_angle and not undrained:
        floors["cohesion"] = c_u, "kPa"
    changes: dict[str, Quantity] = {
        key: read_quantity(f"{least:g} {unit}")
        for key, (least, unit) in floors.items()
        if getattr(soil, key).value < least
    }
    return cast("_Soil", soil.model_copy(update=changes)) if changes else soil


def _stronger(soils: Soils, c_u: int, half_degrees: int) -> Soils:
    phi = half_degrees / 2
    return soils.model_copy(
        update={
            "foundation": soils.foundation and _raised(soils.foundation, c_u, phi),
            "improved": soils.improved and _raised(soils.improved, c_u, phi),
            "strata": [_raised(stratum, c_u, phi) for stratum in soils.strata],
        }
    )


def _replaced(soils: Soils, depth: float, base: float) -> Soils:
    """It reaches as far in front of the base, and behind it, as it is deep."""
    fill, zone = soils.reinforced, soils.improved
    width = math.ceil(10 * (base + 2 * depth) - 1e-6) / 10
    if zone:
        width = max(width, zone.width.value, base + 2 * zone.in_front.value if zone.in_front else 0)
    else:
        zone = materials.Zone.model_construct(friction_angle=fill.friction_angle, unit_weight=fill.unit_weight)
    size = {"depth": metres(depth), "width": metres(round(width, 3)), "in_front": None}
    return soils.model_copy(update={"improved": zone.model_copy(update=size)})
