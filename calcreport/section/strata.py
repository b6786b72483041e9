"""Strata count for settlement, and not yet for strength."""

from collections.abc import Sequence

from calcreport.codes.additions import STRATA
from calcreport.engine.sheet import Sheet
from calcreport.project.materials import Stratum


def warn_of_strata(part: Sheet, strata: Sequence[Stratum]) -> None:
    """Written before all else that is not checked, so that it leads that list on the first page."""
    if strata:
        part.not_checked(
            "strata.strength",
            "Strength of the strata: a soft stratum can fail in bearing or by a deep slip",
            "Bearing, sliding and the slip circles take all the ground to be the foundation soil. Check any weaker "
            "stratum separately, in a ground model or by giving its strength as the foundation's.",
            STRATA,
        )
