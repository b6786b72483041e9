"""The check of global stability in one case: by circles, by surfaces of any shape, and on the user's own."""

from collections.abc import Iterable

from calcreport.codes.irc_readings import GLOBAL
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Value
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.critical import CriticalSurfaces
from calcreport.geotech.slope_stability.slip_section import SlipSection
from calcreport.geotech.slope_stability.working import roles
from calcreport.geotech.slope_stability.working.circle_check import check_circles
from calcreport.geotech.slope_stability.working.circle_working import Circle
from calcreport.geotech.slope_stability.working.surface_check import check_given_surface, check_least_surface


def check_stability(
    chapter: Sheet,
    section: SlipSection,
    required: Value | None = None,
    circle: Circle | None = None,
    search: bool = True,
    peers: Iterable[SlipSection] = (),
) -> None:
    """Without `search`, only the `circle` and the section's own surface are worked. `peers` are all the cases."""
    id, title = f"global.{section.case}", section.title
    part = chapter.part(f"Slip circles, {title}" if search or circle else "", id)
    if required is None:
        required = part.factor("F_min", "Least factor of safety", section.required, GLOBAL)
    if unsolved := section.unsolved():
        reason = f"There is no solution, since {unsolved[0].label.lower()} has none"
        part.rule(
            "stability", f"Global stability, {title}", False, reason, GLOBAL, kind=Kind.GLOBAL, role=roles.STABILITY
        )
        return
    least = CriticalSurfaces(section, peers=[peer for peer in peers if not peer.unsolved()])
    if search or circle:
        check_circles(part, least, circle, required, is_alone=not (search or section.surface))
    if search:
        check_least_surface(chapter.part(f"Slip surfaces of any shape, {title}", f"{id}.noncircular"), least, required)
        _mind_the_depth(chapter.part("", id), least)
    if section.surface:
        part = chapter.part(f"The given surface, {title}", f"{id}.{'given' if search else 'noncircular'}")
        check_given_surface(part, least, required)
        if not search:
            part.not_checked("others", f"Other slip surfaces, {title}", "Only the given one is worked.", GLOBAL)


def _mind_the_depth(part: Sheet, least: CriticalSurfaces) -> None:
    section, critical = (
        least.section,
        [*([least.arc.slices] if least.arc else []), *(slide.slices for slide in least.surfaces.slides[:1])],
    )
    if not section.firm_ground or not any(
        slices.y.min() < section.base + 0.02 * (slices.surface.max() - section.base) for slices in critical
    ):
        return
    if section.firm_ground == "assumed":
        label = f"Slides deeper than the assumed firm ground, {section.title}"
        reason = "The critical surface touches it. Give the true `depth` of firm ground under [soil.foundation]."
    else:
        label = f"Slides below the firm ground that is given, which the critical surface touches, {section.title}"
        reason = "The factor of safety relies on it. Confirm its depth and its strength from the bore logs."
    part.not_checked("deeper", label, reason, GLOBAL)
