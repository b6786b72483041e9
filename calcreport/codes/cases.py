"""A load case, with the factors that it puts on loads and asks of resistances."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import mul
from typing import Literal, Protocol

from calcreport.engine.expression import Comparison, Expression, Operand, Value, reaches, with_margin
from calcreport.engine.references import Clause

Limit = Literal["base sliding", "overturning", "bearing", "layer sliding", "rupture", "pullout", "connection"]


class Reinforcement(Protocol):
    @property
    def type(self) -> str: ...
    @property
    def held_to_yield(self) -> bool: ...


@dataclass(frozen=True)
class Case:
    """Without load factors, a case is checked by factors of safety, and its traffic never resists."""

    name: str
    title: str
    safety: Mapping[Limit, tuple[Value, ...]]
    #: Cited by every check of the case, in place of the check's own clause.
    clause: Clause | None = None
    dead: Value | None = None
    lateral: Value | None = None
    traffic_on: Value | None = None
    traffic_behind: Value | None = None
    on_cohesion: Value | None = None
    on_undrained: Value | None = None
    #: For steel that is held to its yield stress, by type: the factor of safety in place of that on rupture.
    on_yield: Mapping[str, Value] = field(default_factory=dict)
    seismic: bool = False
    #: Whether it seeks the greatest weight, where the others seek the least.
    heaviest: bool = False
    #: Where it does not, the limit on eccentricity is an advisory.
    binds_eccentricity: bool = True
    #: One row of the summary for all its checks.
    row: str = ""

    @property
    def unfactored(self) -> bool:
        return self.dead is None

    @property
    def heading(self) -> str:
        return self.title[0].upper() + self.title[1:]

    def group(self, check: str) -> str:
        """The row of the summary on which a check of this case competes."""
        return self.row or f"{check}, {'earthquake' if self.seismic else 'static'}"

    def of(self, product: Reinforcement) -> "Case":
        """With the factor on rupture that this product takes."""
        if not product.held_to_yield:
            return self
        return replace(self, safety={**self.safety, "rupture": (self.on_yield[product.type],)})

    def cohesion(self, c: Value | None, phi: Value) -> Expression | None:
        """The design value. With no friction it is an undrained strength."""
        factor = self.on_cohesion if phi.value else self.on_undrained
        return c if c is None or factor is None else c / factor

    def holds(self, limit: Limit, demand: Expression, capacity: Expression) -> Comparison:
        """The requirement, in the form that Annexure A5 gives it for such a case."""
        factors = self.safety[limit]
        if self.unfactored and demand.solved and demand.value > 0:
            return reaches(capacity / demand, factors[0])
        return with_margin(reduce(mul, [*factors, demand]) <= capacity, demand, capacity, self.required(limit))

    def required(self, limit: Limit) -> Operand:
        return reduce(mul, self.safety[limit]) if self.safety[limit] else 1

    def reduced(self, limit: Limit, capacity: Expression) -> Expression:
        return capacity / reduce(mul, self.safety[limit]) if self.safety[limit] else capacity


def factored(factor: Value | None, load: Expression) -> Expression:
    return load if factor is None else factor * load


def factored_loads(*loads: tuple[Value | None, Expression | None]) -> list[Expression]:
    """Each (factor, load) whose load is given."""
    return [factored(factor, load) for factor, load in loads if load is not None]
