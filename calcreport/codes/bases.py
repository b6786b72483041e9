"""The design bases, by the name that a project file gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from calcreport.codes import bs8006, fhwa_2009, fhwa_asd, fhwa_lrfd, irc_sp102, lrfd_readings
from calcreport.codes.basis import Basis, Materials
from calcreport.codes.factors import Factor
from calcreport.codes.limit_state import enter_limit_state, limit_state_factors
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet


@dataclass(frozen=True)
class Code:
    """What is known of a basis before its factors are entered."""

    title: str
    enter: Callable[[Sheet, Materials], Basis]
    #: By the names under which a project may give its own.
    factors: Mapping[str, Factor]
    #: Where steel corrodes by the year and is held to its yield: the usual design life, and that under a bridge.
    lives: tuple[int, int] | None = None
    allows_front_resistance: bool = False
    #: The kind of test that a friction connection is taken to come from, where the designer does not say.
    friction_test: str = "long-term"
    needs_yield_stress: bool = False
    #: Its own clauses for the formulas that it shares with the guideline.
    citations: Mapping[Clause, Clause] = field(default_factory=dict)


CODES = {
    "irc": Code("IRC:SP:102", partial(enter_limit_state, None), limit_state_factors(irc_sp102.BEARING)),
    "bs8006": Code(
        "BS 8006",
        partial(enter_limit_state, bs8006.FACTORS),
        limit_state_factors(bs8006.BEARING),
        allows_front_resistance=True,
    ),
    "fhwa-asd": Code(
        "FHWA's allowable stress design",
        fhwa_asd.enter_allowable_stress,
        fhwa_asd.ALLOWABLE_FACTORS,
        (fhwa_2009.DESIGN_LIFE, fhwa_2009.LIFE_UNDER_A_BRIDGE),
        friction_test="quick",
    ),
    "fhwa-lrfd": Code(
        "FHWA's load and resistance factor design",
        fhwa_lrfd.enter_lrfd,
        fhwa_lrfd.LRFD_FACTORS,
        (fhwa_2009.DESIGN_LIFE, fhwa_2009.LIFE_UNDER_A_BRIDGE),
        friction_test="quick",
        needs_yield_stress=True,
        citations=lrfd_readings.CITATIONS,
    ),
}
