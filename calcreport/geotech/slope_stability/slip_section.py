"""A cross-section for slip surfaces, made of values of the graph, and the solver's model of it."""

from dataclasses import dataclass, field
from typing import Literal

from calcreport.engine.expression import Expression, Value
from calcreport.geotech.slope_stability import model
from calcreport.geotech.slope_stability.model import Line

LEAST_STATIC, LEAST_SEISMIC = 1.3, 1.1


@dataclass(frozen=True)
class SlipStratum:
    name: str
    top: Line
    phi: Value
    gamma: Value
    c: Value | None = None
    r_u: Value | None = None


@dataclass(frozen=True)
class SlipLoad:
    """A `pressure` from `start` to `end`, or forces spread over that width. See `model.Load`."""

    name: str
    start: float
    end: float
    pressure: Expression | None = None
    vertical: Expression | None = None
    horizontal: Expression | None = None
    y: float = 0.0
    live: bool = False


@dataclass(frozen=True)
class SlipLayer:
    """With no `bond` and no `bond_per_depth` it is fully anchored. See `model.Layer`."""

    name: str
    y: float
    start: float
    end: float
    strength: Value
    bond: Expression | None = None
    bond_per_depth: Expression | None = None
    anchor: Expression | None = None
    slack: Value | None = None


@dataclass(frozen=True)
class SlipSection:
    """`geometry` holds the values from which its lines were drawn."""

    strata: list[SlipStratum]
    base: float
    geometry: list[Value]
    water: Line | None = None
    gamma_w: Value | None = None
    loads: list[SlipLoad] = field(default_factory=list)
    layers: list[SlipLayer] = field(default_factory=list)
    active_reinforcement: bool = False
    k_h: Value | None = None
    crack_depth: Value | None = None
    crack_is_wet: bool = False
    minimum_depth: Value | None = None
    far_side: float = float("inf")
    slices: int = 50
    #: Whether `base` was given or assumed, where a surface that touches it is to be reported.
    firm_ground: Literal["", "given", "assumed"] = ""
    focus: float = model.ENDLESS
    steps: int = 3
    must_reach: float = -float("inf")
    blocks: tuple[model.Block, ...] = ()
    crest: float = float("inf")
    #: The least factor of safety, where it is not the guideline's.
    least: float | None = None
    #: For a clay with two strengths: "undrained" or "drained".
    condition: str = ""
    #: The user's own slip surface.
    surface: Line | None = None
    #: For a general slope: each way that it may slide, from its toe. A wall slides left, from its own origin.
    viewpoints: tuple[model.Viewpoint, ...] = ()

    @property
    def case(self) -> str:
        return "seismic" if self.k_h is not None else "drained" if self.condition == "drained" else "static"

    @property
    def title(self) -> str:
        return ", ".join(filter(None, ["static" if self.k_h is None else "earthquake", self.condition]))

    @property
    def required(self) -> float:
        return self.least or (LEAST_STATIC if self.k_h is None else LEAST_SEISMIC)

    def model(self) -> model.Model:
        return model.Model(
            tuple(model.Stratum(s.top, number(s.c), s.phi.value, s.gamma.value, number(s.r_u)) for s in self.strata),
            self.base,
            self.water,
            number(self.gamma_w),
            tuple(
                model.Load(
                    a.start,
                    a.end,
                    number(a.vertical) + number(a.pressure) * (a.end - a.start),
                    number(a.horizontal),
                    a.y,
                    a.live,
                )
                for a in self.loads
            ),
            tuple(
                model.Layer(
                    a.y,
                    a.start,
                    a.end,
                    a.strength.value,
                    None if a.bond is None and a.bond_per_depth is None else number(a.bond),
                    number(a.bond_per_depth),
                    number(a.anchor),
                    number(a.slack),
                )
                for a in self.layers
            ),
            self.active_reinforcement,
            number(self.k_h),
            number(self.crack_depth),
            self.crack_is_wet,
            number(self.minimum_depth),
            self.far_side,
            self.slices,
            self.focus,
            self.steps,
            self.must_reach,
            self.blocks,
            self.required,
            self.crest,
        )

    def sources(self) -> list[Value]:
        """Every value on which the critical surface depends."""
        found = {value.id: value for value in self.geometry}
        for holder in (self, *self.strata, *self.loads, *self.layers):
            for member in vars(holder).values():
                if isinstance(member, Expression):
                    found |= member._operands
        return list(found.values())

    def unsolved(self) -> list[Value]:
        """Those of its sources that have no solution. With any, it cannot be searched."""
        return [value for value in self.sources() if not value.solved]


def number(value: Expression | None) -> float:
    return 0.0 if value is None else value.value
