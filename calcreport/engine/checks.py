"""Checks and their verdicts."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calcreport.engine.display import Displayed
from calcreport.engine.errors import CalculationError
from calcreport.engine.expression import Comparison, Margin, Value, recompute
from calcreport.engine.operations import Array, apply
from calcreport.engine.references import Clause
from calcreport.engine.rounding import format_utilisation
from calcreport.record.types import Status

_SEVERITY = {"not checked": 0, "pass": 1, "advisory": 2, "fail": 3}


@dataclass(frozen=True, eq=False)
class Check(Displayed):
    """A requirement and its verdict, made by `Sheet.check` or `Sheet.not_checked`."""

    id: str
    label: str
    clause: Clause
    status: Status
    utilisation: float | None = None
    reason: str = ""
    inputs: tuple[Value, ...] = ()
    comparison: Comparison | None = None
    group: str = ""
    subject: str = ""
    binding: bool = True
    kind: str = ""
    role: str = ""

    @property
    def factor_of_safety(self) -> float | None:
        """Or its capacity to demand ratio. None unless it was written with one, and something is demanded."""
        margin = self.comparison
        return margin.safety.value if isinstance(margin, Margin) and margin.safety.solved else None

    def __repr__(self) -> str:
        if self.utilisation is None:
            return f"<Check {self.id}: {self.status}>"
        used = format_utilisation(self.utilisation, self.status == "pass")
        return f"<Check {self.id}: {self.status}, utilisation {used}>"

    def evaluate(self, changes: Mapping[str, ArrayLike]) -> Array:
        """Utilisations with arrays in place of some values; infinite without a solution or a capacity."""
        if self.comparison is None:
            raise CalculationError(f'"{self.id}" was not checked, so it has nothing to evaluate.')
        return self._utilisation(recompute(self.inputs, changes))

    def _utilisation(self, arrays: Mapping[str, Array]) -> Array:
        assert self.comparison is not None
        sides = self.comparison._sides(arrays)
        demand, capacity = sides if self.comparison.relation[0] == "<" else sides[::-1]
        with np.errstate(all="ignore"):
            return np.where((capacity > 0) & ~np.isnan(demand), demand / capacity, np.inf)


def judge(comparison: Comparison, binding: bool) -> tuple[Status, float | None, str]:
    """The status, the utilisation if there is one, and the reason if there is no solution."""
    sides = (comparison.left, comparison.right)
    if problem := sides[0]._problem or sides[1]._problem:
        return "fail", None, problem
    demand, capacity = sides if comparison.relation[0] == "<" else sides[::-1]
    ratio = apply("/", [demand.value, capacity.value])
    utilisation = ratio if capacity.value > 0 and math.isfinite(ratio) else None
    return "pass" if comparison.holds else "fail" if binding else "advisory", utilisation, ""


def severity(status: str, utilisation: float | None) -> tuple[int, float]:
    """Orders checks from best to worst. A failure with no utilisation is the worst of all."""
    if utilisation is None:
        return _SEVERITY[status], 0.0 if status == "pass" else np.inf
    return _SEVERITY[status], utilisation


def governing(checks: Iterable[Check]) -> Check:
    """The worst of some checks; the first of equals."""
    return max(checks, key=lambda check: severity(check.status, check.utilisation))


def overall(statuses: Iterable[str]) -> Status:
    """The verdict on a set of checks. With no check made, it is not a pass."""
    found = set(statuses)
    if "fail" in found:
        return "fail"
    return "pass" if found & {"pass", "advisory"} else "not checked"
