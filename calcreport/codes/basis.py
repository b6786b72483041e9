"""What a design basis gives the checks: its load cases, and the few choices that they look up."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from calcreport.codes.cases import Case, Reinforcement
from calcreport.codes.factors import Factors
from calcreport.engine.expression import Value
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet


@dataclass(frozen=True)
class Materials:
    """What the factors depend on."""

    products: Sequence[Reinforcement]
    factors: Factors
    has_rigid_facing: bool = True
    is_on_rock: bool = False
    has_seat: bool = False
    has_barrier: bool = False
    has_traffic: bool = True


class SeismicCase(NamedTuple):
    case: Case
    #: The share of friction that is relied on.
    reduction: Value


@dataclass(frozen=True)
class Basis:
    #: For the block as a whole.
    static: list[Case]
    service: Case
    factors: Factors
    enter_seismic: Callable[[Sheet, "Basis"], SeismicCase]
    #: Where the layers are worked by FHWA's Simplified Method: their one static case.
    simplified: Case | None = None
    #: Where a blow on the barrier is added to factored loads.
    impact: Case | None = None
    #: Where a bridge seat is worked as a footing: the factor on its sliding.
    on_footing: Value | None = None
    #: Whether inextensible reinforcement is worked by coherent gravity, or by a raised K on a bilinear zone.
    coherent_gravity: bool = True
    #: By type of product: K over the active coefficient at the top and deep down, and where that comes from.
    stiffness: Mapping[str, tuple[float, float, Clause]] = field(default_factory=dict)
    counts_embedment: bool = True
    #: Whether a soil that has friction also resists sliding by its cohesion.
    slides_with_cohesion: bool = True
    #: Whether water lessens bearing by a coefficient, in place of a buoyant weight.
    has_water_coefficient: bool = False
    #: Where it does not, only a resultant in front of the centre counts.
    checks_overturning: bool = True
    wedge_loads_have_inertia: bool = False
    #: Whether an earthquake's thrust is Mononobe and Okabe's whole, in place of an increment.
    shakes_whole_thrust: bool = False
    #: Whether FHWA's rules of size take the place of the guideline's.
    has_own_sizes: bool = False
    least_anchorage: Value | None = None
    #: The depth at which K and F* stop changing, and that under a bridge seat.
    settled: float = 6
    settled_under_seat: float = 6
    #: For the report's assumptions: what strength the layers have on a slip surface.
    slip_convention: tuple[str, Clause] | None = None
    #: Any greater factor on global stability.
    global_under_seat: float | None = None
    global_under_tier: float | None = None
