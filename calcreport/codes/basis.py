"""What a design basis gives the checks: its load cases, and the few choices that they look up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from calcreport.codes.cases import Case, Reinforcement
from calcreport.engine.expression import Value


@dataclass(frozen=True)
class Materials:
    """What the factors depend on."""

    products: Sequence[Reinforcement]


@dataclass(frozen=True)
class Basis:
    static: list[Case]
    service: Case
    #: Whether inextensible reinforcement is worked by coherent gravity, or by a raised K on a bilinear zone.
    coherent_gravity: bool = True
    stiffness: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    counts_embedment: bool = True
    wedge_loads_have_inertia: bool = False
    least_anchorage: Value | None = None
    seismic_overturning: float | None = None
    #: Under a bridge seat: the depth at which K and F* stop changing, and any greater factor on global stability.
    settled_under_seat: float = 6
    global_under_seat: float | None = None
