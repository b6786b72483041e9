"""Tiers near a boundary of Annexure A4, worked again as the case across it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from calcreport.codes.additions import OTHER_TIER_CASE
from calcreport.codes.kinds import OF_DETAIL, Kind
from calcreport.engine.borrowing import Borrower
from calcreport.engine.checks import Check, governing
from calcreport.engine.sheet import Sheet
from calcreport.section.cross_section import CrossSection
from calcreport.section.neighbours.joints import Joint, indexed
from calcreport.section.neighbours.stack import above_its_foot, one_wall_fault
from calcreport.section.site import Site

OTHER_CASES = "tiers.other_case"


@dataclass(frozen=True)
class OtherCase:
    """A wall to work as that case; or why it cannot be."""

    case: str
    id: str
    title: str
    site: Site | None
    obstacle: str = ""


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


def counts(check: Check) -> bool:
    """Of the other case's checks. Its rules on detail are the same, or concern the joint that it does not have."""
    return check.binding and check.comparison is not None and check.kind not in OF_DETAIL


def report_other_case(chapter: Sheet, other: OtherCase, worked: Sheet | None) -> None:
    """Brings over the worst check, and the worst of each kind that fails."""
    part, group = chapter.part(other.title, f"{OTHER_CASES}.{other.id}"), f"Tiers worked as case {other.case}"
    if worked is None:
        part.not_checked("worked", group, f"The setback is near that case, but {other.obstacle}.", OTHER_TIER_CASE)
        return
    checks = [check for check in worked.checks.values() if counts(check)]
    worst, borrower = governing(checks), Borrower()
    kinds = dict.fromkeys(check.group for check in checks if check.status == "fail" or check is worst)
    shown = [governing(check for check in checks if check.group == kind) for kind in kinds]
    part.text(f"Of the {len(checks)} checks made so, these are the worst, and the worst of each kind that fails.")
    for check in sorted(shown, key=lambda check: check is not worst):
        id, label = check.id.replace(".", "_"), f"{other.title}: {check.label[0].lower()}{check.label[1:]}"
        if check.reason or check.comparison is None:
            part.rule(
                id,
                label,
                False,
                f"There is no solution: {check.reason}",
                OTHER_TIER_CASE,
                binding=False,
                group=group,
                kind=Kind.OTHER_CASE,
            )
        else:
            comparison = borrower.comparison(
                part.part("", detail="standard" if check is worst else "full"), check.comparison
            )
            part.check(id, label, comparison, OTHER_TIER_CASE, binding=False, group=group, kind=Kind.OTHER_CASE)


def _as_one(site: Site, joint: Joint) -> OtherCase:
    # Layers of the upper tier that lie below the top of the lower have no place in one wall.
    upper = above_its_foot(joint.upper)
    fault = (
        one_wall_fault(upper, joint.lower, site.project).partition(". ")[0]
        if upper.layers
        else "the upper has no layer above the lower"
    )
    return OtherCase("i", indexed("one_wall", joint.index), "The tiers as one wall", None if fault else site, fault)
