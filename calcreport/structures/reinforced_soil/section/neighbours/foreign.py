"""A footing that stands on another wall, above this one or at its back, at its true place on this section."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from calcreport.codes.additions import OTHER_WALLS
from calcreport.codes.cases import Case
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import minimum
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.component import Crest, Footprint, LayerPoint, Stress
from calcreport.structures.reinforced_soil.section.forces import Body, Force, Patch, Role
from calcreport.structures.reinforced_soil.section.frame import Frame
from calcreport.structures.reinforced_soil.section.loads.strips import Strip
from calcreport.structures.reinforced_soil.section.pen import Pen


@dataclass(frozen=True, kw_only=True)
class Foreign(Strip):
    """Its own wall takes its horizontal load, and the report says the rest there."""

    #: On a wall above: from that wall's face to its centre.
    ledge: Expression | None

    @property
    def footprint(self) -> None:
        return None

    def weights(self, body: Body) -> Iterator[Force]:
        for force in super().weights(body):
            id = f"V_{self.at.index}{'Q' if Role.UNSURE in force.role else ''}"
            label = f"{self.at.name}: its share on the block"
            yield replace(force, id=id, label=label, clause=OTHER_WALLS, role=force.role | Role.UNSURE)

    def patches(self, case: Case) -> Iterator[Patch]:
        return (replace(patch, lift=self.at.y) for patch in super().patches(case))

    def at_layer(self, point: LayerPoint) -> Stress:
        return replace(super().at_layer(point), holding=())

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        if self.at.y is None:
            return super().on_crest(crest)
        if not crest.reaches(self.at.front):
            return (), ()
        return [self._pressing(None) / (self.at.b + self.at.y / 2)], ()

    def inertia_within(self, x: Expression, with_loads: bool) -> Iterator[Expression]:
        return super().inertia_within(x, with_loads or self.ledge is not None)

    def in_slip_model(self, frame: Frame) -> None:
        # A wall above is in the model with its own loads.
        if self.ledge is None:
            super().in_slip_model(frame)

    def make_room(self, pen: Pen) -> None:
        pass

    def draw(self, pen: Pen) -> None:
        pass

    def state_limits(self, part: Sheet) -> None:
        pass

    def _spread(self, h: Value) -> Expression:
        width, z = super()._spread(h), self._depth(h)
        return width if self.ledge is None else minimum(width, (z + self.at.b + h) / 2 + self.ledge)


@dataclass(frozen=True)
class Footing:
    """As its own wall has it. `d` is from that wall's face, and `y` above its top."""

    name: str
    b: Expression
    d: Expression
    dead: Expression | None
    live: Expression | None
    y: Expression | None = None


def place_foreign(part: Sheet, index: str, footing: Footing, d: Expression, y: Expression | None) -> Foreign:
    """At d behind this wall's face. On a wall above, y is that wall's top above this one's."""
    part = part.part("", index)

    def step(symbol: str, label: str, formula: Expression, unit: str = "m") -> Value:
        return part.step(symbol, f"{footing.name}: {label}", formula, unit, OTHER_WALLS, symbol=f"{symbol}_{index}")

    b, d = step("b", "width", footing.b), step("d", "back of this facing to its centre", d)
    rear = step("x_r", "back of this facing to its rear edge", d + b / 2)
    height = None if y is None else step("y_s", "height above this wall", y if footing.y is None else y + footing.y)
    dead = None if footing.dead is None else step("S_L", "dead load on a metre of wall", footing.dead, "kN/m")
    live = None if footing.live is None else step("S_Q", "live load on a metre of wall", footing.live, "kN/m")
    ledge = None if y is None else step("d_u", "back of its own facing to its centre", footing.d)
    return Foreign(Footprint("", index, footing.name, b, d, rear, passes=True, y=height), dead, live, ledge=ledge)
