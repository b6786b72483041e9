"""Which of Annexure A4's cases two superimposed walls make."""

from dataclasses import replace

from .coefficients import tan
from .model import NO_WATER, Tier
from .reading import refuse_if


def tier_case(lower, H_1, setback):
    if setback <= (H_1 + lower.H) / 20:
        return "i"
    if setback <= lower.H * tan(45 - lower.fill.phi / 2):
        return "iii"
    return "iv" if setback < lower.H * tan(90 - lower.fill.phi) else "ii"


def carrying(lower, upper, setback):
    """The lower wall, with the upper one on it."""
    refuse_if(lower.upper, "two walls on one")
    refuse_if(lower.beta or upper.beta or lower.seat or upper.seat, "tiers with sloping backfill or a bridge seat")
    refuse_if(lower.crust or upper.water > NO_WATER, "a crust on a lower tier, or water in an upper one")
    refuse_if(lower.retained != upper.retained, "tiers with different retained fills")
    case = tier_case(lower, upper.H - upper.embedment, setback)
    refuse_if(case == "i", "tiers so close that they are one wall")
    return replace(lower, upper=Tier(upper, setback, case))


def in_neighbouring_cases(lower):
    """The same wall under each other case whose boundary lies within a tenth of the setback."""
    tier = lower.upper
    cases = {tier_case(lower, tier.H_1, tier.setback / share) for share in (0.9, 1.1)} - {tier.case, "i"}
    return [replace(lower, upper=replace(tier, case=case)) for case in sorted(cases)]
