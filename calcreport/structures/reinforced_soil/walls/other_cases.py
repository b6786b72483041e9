"""A section near a threshold, calculated again on the other side: a boundary of Annexure A4, or a limit of batter."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from calcreport.codes.additions import OURS
from calcreport.codes.fhwa_2009 import HINGE_BATTER
from calcreport.codes.kinds import OF_DETAIL, OF_THE_TOP, Kind
from calcreport.engine.borrowing import Borrower
from calcreport.engine.checks import Check, governing
from calcreport.engine.quantities import read_quantity
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.cross_section import CrossSection
from calcreport.structures.reinforced_soil.section.inputs import NEAR_HINGE, STEEP_BATTER
from calcreport.structures.reinforced_soil.section.neighbours.joints import Joint, indexed
from calcreport.structures.reinforced_soil.section.neighbours.stack import above_its_foot, one_wall_fault
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.facing.connections import holds_by_friction

_OTHER_TIER_CASE = OURS.at("tiers").interpreted(
    "The forces of Annexure A4 jump at each boundary between its cases, though those in the wall do not. So within a "
    "fifth of a boundary the case across it is calculated too. What fails there is an advisory."
)
_NEAR_STEEP = OURS.at("batter near 10°").interpreted(
    "From a batter of 10° the earth pressure is Coulomb's, which is less, but the failure plane is flatter and can "
    "leave less of a layer anchored. So within a fifth below 10° the anchorage is also calculated with a batter of "
    "10°, and what fails there is an advisory."
)
# What each threshold of batter can make worse.
_OF_THE_HINGE, _OF_THE_PLANE = (Kind.CONNECTION, Kind.BULGING), (Kind.PULLOUT, Kind.ANCHORAGE)


@dataclass(frozen=True)
class OtherCase:
    """A wall to work as that case; or why it cannot be."""

    case: str
    id: str
    title: str
    site: Site | None
    obstacle: str = ""
    kind: Kind = Kind.OTHER_CASE
    clause: Clause = _OTHER_TIER_CASE
    #: The kinds of check that are taken from it, where that is not all.
    only: Collection[Kind] = ()

    def counts(self, check: Check) -> bool:
        """Its rules on detail are the same as the section's, or concern a joint that it does not have."""
        is_wanted = check.kind in self.only if self.only else check.kind not in OF_DETAIL | OF_THE_TOP
        return check.binding and check.comparison is not None and is_wanted


def other_cases(section: CrossSection) -> Iterator[OtherCase]:
    """Those that this section answers for."""
    for joint in section.joints:
        upper, lower, is_upper = joint.upper.name, joint.lower.name, joint.upper is section.given.typed
        for case in joint.near:
            site, index = replace(section.site, cases={upper: case}), joint.index
            if case == "i":
                if not is_upper:
                    yield _as_one(site, joint)
                continue
            if not is_upper:
                yield OtherCase(case, indexed(f"lower_{case}", index), f"{lower} as case {case}", site.of(lower))
            if joint.case == "i" or (is_upper and case == "iii"):
                yield OtherCase(case, indexed(f"upper_{case}", index), f"{upper} as case {case}", site.of(upper))
    given, units = section.given, section.given.facing.units
    by_friction = any(holds_by_friction(given, layer) for layer in (*given.layers, *given.secondary_layers))
    if units and units.k_H is not None and (by_friction or units.a_u is not None):
        yield _leaning(section.site, HINGE_BATTER, "hinge", NEAR_HINGE, _OF_THE_HINGE)
    if given.facing.omega is not None and 0.8 * STEEP_BATTER <= given.facing.omega.value < STEEP_BATTER:
        yield _leaning(section.site, STEEP_BATTER, "steep", _NEAR_STEEP, _OF_THE_PLANE)


def report_other_case(chapter: Sheet, other: OtherCase, worked: Sheet | None) -> None:
    """Brings over the worst check, and the worst of each kind that fails."""
    prefix, group, clause = "tiers", f"Tiers calculated as case {other.case}", other.clause
    if other.kind == Kind.OTHER_BATTER:
        prefix, group = "batter", f"The wall calculated with a batter of {other.case}"
        chapter.title = "The other side of a nearby threshold"
    part = chapter.part(other.title, f"{prefix}.other_case.{other.id}")
    if worked is None:
        part.not_checked("worked", group, f"The setback is near that case, but {other.obstacle}.", clause)
        return
    checks = [check for check in worked.checks.values() if other.counts(check)]
    if not checks:
        return
    worst, borrower = governing(checks), Borrower()
    kinds = dict.fromkeys(check.group for check in checks if check.status == "fail" or check is worst)
    shown = [governing(check for check in checks if check.group == kind) for kind in kinds]
    part.text(f"Of the {len(checks)} checks made so, these are the worst, and the worst of each kind that fails.")
    for check in sorted(shown, key=lambda check: check is not worst):
        id, label = check.id.replace(".", "_"), f"{other.title}: {check.label[0].lower()}{check.label[1:]}"
        if check.reason or check.comparison is None:
            statement = f"There is no solution: {check.reason}"
            part.rule(id, label, False, statement, clause, binding=False, group=group, kind=other.kind)
        else:
            comparison = borrower.comparison(
                part.part("", detail="standard" if check is worst else "full"), check.comparison
            )
            part.check(id, label, comparison, clause, binding=False, group=group, kind=other.kind)


def _leaning(site: Site, batter: float, id: str, clause: Clause, only: Collection[Kind]) -> OtherCase:
    change, own = {"batter": read_quantity(f"{batter} deg")}, [wall.name for wall in site.parts]
    walls = [
        wall.model_copy(update={"facing": wall.facing.model_copy(update=change)}) if wall.name in own else wall
        for wall in site.project.walls
    ]
    project, title = site.project.model_copy(update={"walls": walls}), f"With a batter of {batter}°"
    leaning = replace(site, project=project, typed=next(wall for wall in walls if wall.name == site.typed.name))
    return OtherCase(f"{batter}°", id, title, leaning, kind=Kind.OTHER_BATTER, clause=clause, only=only)


def _as_one(site: Site, joint: Joint) -> OtherCase:
    # Layers of the upper tier that lie below the top of the lower have no place in one wall.
    upper = above_its_foot(joint.upper)
    fault = (
        one_wall_fault(upper, joint.lower, site.project).partition(". ")[0]
        if upper.layers
        else "the upper has no layer above the lower"
    )
    return OtherCase("i", indexed("one_wall", joint.index), "The tiers as one wall", None if fault else site, fault)
