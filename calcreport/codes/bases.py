"""The design bases, by the name that a project file gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from calcreport.codes import bs8006, fhwa_2009, fhwa_asd, irc_sp102
from calcreport.codes.basis import Basis, Materials
from calcreport.codes.limit_state import enter_limit_state
from calcreport.engine.sheet import Sheet


@dataclass(frozen=True)
class Code:
    """What is known of a basis before its factors are entered."""

    title: str
    enter: Callable[[Sheet, Materials], Basis]
    #: Where steel corrodes by the year and is held to its yield: the usual design life, and that under a bridge.
    lives: tuple[int, int] | None = None
    allows_front_resistance: bool = False
    #: The kind of test that a friction connection is taken to come from, where the designer does not say.
    friction_test: str = "long-term"


CODES = {
    "irc": Code("IRC:SP:102", partial(enter_limit_state, irc_sp102.BEARING, None)),
    "bs8006": Code("BS 8006", partial(enter_limit_state, bs8006.BEARING, bs8006.FACTORS), allows_front_resistance=True),
    "fhwa-asd": Code(
        "FHWA's allowable stress design",
        fhwa_asd.enter_allowable_stress,
        (fhwa_2009.DESIGN_LIFE, fhwa_2009.LIFE_UNDER_A_BRIDGE),
        friction_test="quick",
    ),
}
