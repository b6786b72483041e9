"""The questions that ground, water, loads and neighbouring walls all answer. The checks sum the answers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calcreport.codes.basis import Basis
from calcreport.codes.cases import Case
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import maximum, minimum
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Patch
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.ground.water_depths import Heads
from calcreport.structures.reinforced_soil.section.pen import Pen
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake

APART = "Show this by a separate calculation."

#: A vertical stress in a case, or unfactored without one, where the block's weight bears on this width.
InCase = Callable[[Case | None, Expression], Expression]


class Simplified(NamedTuple):
    """What FHWA's Simplified Method needs of a layer: the wall's height, and the length that is anchored."""

    H: Value
    L_e: Expression


@dataclass(frozen=True)
class LayerPoint:
    """A layer at the depth h. Steps go on `part`. A secondary layer asks only what holds it."""

    part: Sheet
    h: Value
    L: Value
    heads: Heads | None
    primary: bool = True
    simplified: Simplified | None = None


@dataclass(frozen=True)
class Stress:
    """What one thing adds at a layer."""

    #: Permanent stress, on which grip may rely.
    holding: Sequence[Expression] = ()
    #: Unfactored stress that the block's weight already has, for the cases that work no block.
    even: Sequence[Expression] = ()
    #: Stress that is left out of the block's weight, by the tie-back wedge method.
    spread: InCase | None = None
    #: The same by coherent gravity, given a key for ids, the place in words, and its distance from the facing.
    spread_to: Callable[[str, str, Expression | None], InCase] | None = None
    #: Writes a tension of its own, given the case, K and S_v.
    tension: Callable[[Sheet, Case | None, Value, Value], Value] | None = None
    #: Writes a tension under earthquake, given the acceleration and S_v.
    seismic_tension: Callable[[Sheet, Value, Value], Value] | None = None


@dataclass(frozen=True)
class Footprint:
    """Where a load of limited width stands. `id` leads the ids of its values, and `index` ends their symbols."""

    id: str
    index: str
    name: str
    b: Value
    d: Value
    rear: Value
    #: Its horizontal load, which the layers share.
    F: Value | None = None
    #: Whether it may reach beyond a layer.
    passes: bool = False
    #: Its height above the top of the wall, on a slope.
    y: Value | None = None
    #: Where its effective width ends, if its load is off its centre.
    loaded_rear: Value | None = None
    is_live: bool = False

    @property
    def front(self) -> Expression:
        return self.d - self.b / 2

    def share_within(self, x: Expression) -> Expression:
        """How much of it lies within x of the facing."""
        return minimum(maximum(1 - (self.rear - x) / self.b, 0), 1)

    def on_block(self, load: Expression, L: Expression) -> Expression:
        return load * self.share_within(L) if self.passes else load

    def rear_within(self, L: Expression) -> Expression:
        return minimum(self.rear, L) if self.passes else self.rear

    def passed(self, L: Expression) -> Expression:
        """From 0 to 1, as its rear edge goes beyond L by its own width, or by L."""
        return minimum(maximum((self.rear - L) / minimum(self.b, L), 0), 1)


@dataclass(frozen=True)
class Bridge:
    """The failure line reaches a bridge's `heel`, and depth is measured from its road, `cover` above the wall."""

    heel: Value
    cover: Expression


@dataclass(frozen=True)
class Wedge:
    """The soil in front of a plane that comes out x behind the top of the face."""

    case: Case
    x: Expression
    heads: Heads | None


@dataclass(frozen=True)
class Crest:
    """The courses of height z above the highest layer, which is at the depth h."""

    z: Value
    h: Value
    #: Whether their active wedge reaches so far behind the face.
    reaches: Callable[[Expression], bool]
    #: A slab at the face that keeps the road off them.
    shield: Footprint | None


@dataclass(frozen=True)
class FailureLine:
    """A failure line besides the wall's own. `behind` is as `Component.failure_line` says."""

    clause: Clause
    behind: Callable[["Behind", Expression, Expression, Expression], Expression]


#: What is left of a length L at the level E behind a wall's own line, in a wall of height H.
Behind = Callable[[Expression, Expression, Expression], Expression]


class Component:
    """Anything on or around the wall. Every answer is nothing, until a kind says otherwise."""

    @property
    def footprint(self) -> Footprint | None:
        return None

    @property
    def slab(self) -> Value | None:
        """Its weight, where it is rigid enough to retain a crust and to shield the top courses."""
        return None

    @property
    def bridge(self) -> Bridge | None:
        return None

    def by_basis(self, sheet: Sheet, basis: Basis) -> "Component":
        """As a basis sees it, once that has its factors."""
        return self

    # Its forces on the block, down to a depth.

    def weights(self, body: Body) -> Iterable[Force]:
        return ()

    def surcharges(self, case: Case, x: Expression | None, h: Expression) -> Iterable[Expression]:
        """Uniform pressures behind a plane of height h, at x or at the face, with the factors of their thrust."""
        return ()

    def patches(self, case: Case) -> Iterable[Patch]:
        return ()

    def thrusts(self, body: Body, back: Back) -> Iterable[Force]:
        return ()

    def inertia(self, body: Body, earthquake: Earthquake) -> Iterable[Force]:
        return ()

    def agitation(self, body: Body, earthquake: Earthquake) -> Iterable[Force] | None:
        """Its forces under earthquake, where they are not just the inertia of its weights."""
        return None

    def at_base(self, body: Body) -> Iterable[Expression]:
        """The pressures of its weights that spread to the base by themselves."""
        return ()

    def lasting_pressures(self, x: Expression) -> Iterable[Expression]:
        """Permanent, on the fill at x behind the face and beyond."""
        return ()

    def pressures_below(self, body: Body, x: Expression) -> Iterable[Expression]:
        """As even pressures on a wall below, of all that lies within x of the face. `body` is unfactored."""
        return [force.size / body.L for force in self.weights(body)]

    # The stress that it adds at a layer, and at the face.

    def at_layer(self, point: LayerPoint) -> Stress:
        return Stress()

    def holding_within(self, x: Expression) -> Iterable[Expression]:
        """Permanent pressures, each as its mean between the face and x behind it."""
        return ()

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        """Dead and live stresses at the top of the facing."""
        return (), ()

    # Its share of a wedge.

    def on_wedge(self, wedge: Wedge) -> Iterable[Expression]:
        return ()

    def against_wedge(self, wedge: Wedge) -> Iterable[Expression]:
        """Horizontal forces."""
        return ()

    def inertia_within(self, x: Expression, with_loads: bool) -> Iterable[Expression]:
        """Weights that move with an active zone x wide. Loads do so only `with_loads`."""
        return ()

    def failure_line(self) -> FailureLine | None:
        """Given the wall's own line, L, E and H: what is left of L behind this one."""
        return None

    # Its place in a slip model, and in the drawing.

    def in_slip_model(self, frame: Frame) -> None:
        pass

    def make_room(self, pen: Pen) -> None:
        pass

    def draw(self, pen: Pen) -> None:
        pass

    # What the report says of it alone.

    def check(self, sheet: Sheet, case: Case, earthquake: Earthquake | None) -> "Impact | None":
        """Its own checks in the first static case, and any impact that it passes to the highest layers."""
        return None

    def state_limits(self, part: Sheet) -> None:
        """Its assumptions, and what is not checked."""


@dataclass(frozen=True)
class Impact:
    """A force for a metre of wall, and the part on which the layers are checked for it."""

    part: Sheet
    force: Expression
