"""Superimposed walls: the four cases of Annexure A4, by which two tiers are related."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from calcreport.codes import irc_readings as readings
from calcreport.codes.additions import OURS
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import degrees, tan
from calcreport.engine.quantities import Quantity, metres
from calcreport.engine.sheet import Graph, Sheet
from calcreport.structures.reinforced_soil.schema import levels
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.section.loads.crust import crust_in_height

# Within this share of a boundary between cases, the case across it counts too.
_NEAR = 0.2

_MEANINGS = {
    "i": "the tiers are so close that they act as one wall",
    "ii": "the tiers are so far apart that each stands alone",
    "iii": "the whole weight of the upper wall presses on every layer of the lower",
    "iv": "the weight of the upper wall reaches the lower face only at depth",
}


@dataclass(frozen=True)
class Joint:
    part: Sheet
    #: Ends its symbols, and the ids of the forces that it brings.
    index: str
    upper: schema.Wall
    lower: schema.Wall
    adjacent: bool
    case: str
    D: Value
    H_1: Value
    #: The levels of the ground at the upper wall's foot, and of its pad, above the lower pad.
    H_2: Value
    E_0: Value
    phi: Value
    #: The cases that lie across a boundary within a fifth of the setback.
    near: list[str]

    @property
    def bears(self) -> bool:
        """Whether the tiers are two walls, and the upper loads the lower."""
        return self.case in ("iii", "iv")

    @property
    def height(self) -> Expression:
        """From the lower pad to the top of the upper wall."""
        return self.H_1 + self.H_2


def foot_of(upper: schema.Wall, lower: schema.Wall) -> float:
    """The height of the ground at the upper wall's face, above the lower facing."""
    assert upper.setback
    return lower.surface_at(upper.setback.value)


def classify(part: Sheet, walls: Sequence[schema.Wall], case: str = "", index: str = "") -> Joint:
    """Of the last of some tiers on the first. With `case`, they are taken to be of that one."""
    lower, *between, upper = walls
    clause = readings.MANY_TIERS if between else readings.A4_3

    def given(symbol: str, label: str, quantity: Quantity, unit: str = "m") -> Value:
        return part.input(symbol, label, quantity, clause, unit=unit, symbol=indexed(symbol, index))

    def step(symbol: str, label: str, formula: Expression) -> Value:
        return part.step(symbol, label, formula, "m", clause, symbol=indexed(symbol, index))

    setbacks = [wall.setback for wall in walls[1:] if wall.setback]
    setback = metres(sum(one.value for one in setbacks)) if between else setbacks[0]
    D = given("D", "Setback of the upper face behind the lower", setback)
    H_2 = given("H_2", f"Lower wall, {lower.name}: height", lower.height)
    foot = sum(foot_of(above, below) for below, above in pairwise(walls))
    if foot := foot + sum(wall.height.value - wall.embedment.value for wall in between):
        y = given("y_u", "Height of the ground at the upper face, above the lower facing", metres(foot))
        H_2 = step("H_u", "Level of that ground above the lower pad", H_2 + y)
    phi = given("phi_r", "Lower wall: friction angle of its fill", lower.soil.reinforced.friction_angle, "deg")
    H_fu = given("H_fu", f"Upper wall, {upper.name}: height of the facing", upper.height)
    D_mu = given("D_mu", "Upper wall: embedment", upper.embedment)
    crust = crust_in_height(upper)
    top = H_fu + given("t_cu", "Upper wall: road crust", crust) if crust else H_fu
    H_1 = step("H_1", "Height of the upper wall above the lower", top - D_mu)
    E_0 = step("E_0", "Level of the upper pad above the lower", H_2 - D_mu)
    formulas = {"i": (H_1 + H_2) / 20, "iii": H_2 * tan(degrees(45) - phi / 2), "iv": H_2 * tan(degrees(90) - phi)}
    names = ["iii"] if between else list(formulas)
    limits = {name: step(f"D_{name}", f"Greatest setback of case {name}", formulas[name]) for name in names}
    if between:
        case, near = "iii" if part.holds(D <= (1 + _NEAR) * limits["iii"]) else "iv", []
    else:
        case = case or next((name for name, limit in limits.items() if part.holds(D <= limit)), "ii")
        close = [limit for limit in limits.values() if part.holds(abs(D - limit) <= _NEAR * limit)]
        near = sorted({_case_at(limit * side, limits) for limit in close for side in (0.999, 1.001)} - {case})
    part.text(f"This is case {case}: {_MEANINGS[case]}.")
    if not between:
        _check_pads(part, upper, lower, E_0.value)
    return Joint(part, index, upper, lower, not between, case, D, H_1, H_2, E_0, phi, near)


def _check_pads(part: Sheet, upper: schema.Wall, lower: schema.Wall, rise: float) -> None:
    """Where both tiers have levels, those must put the upper one where it is calculated."""
    above, below = levels.known_pad(upper), levels.known_pad(lower)
    if above is not None and below is not None and abs(above - below - rise) > levels.SPARE:
        statement = (
            f"The levels put the pad of {upper.name} {above - below:.3f} m above that of {lower.name}, but the "
            f"heights and the embedment put it {rise:.3f} m above. Correct one of them"
        )
        part.rule("pad_level", "Tiers against the levels", False, statement, OURS.at("levels"), kind=Kind.ROAD_LEVELS)


def case_of(upper: schema.Wall, lower: schema.Wall) -> str:
    return classify(Sheet(Graph(), ""), [lower, upper]).case


def indexed(symbol: str, index: str) -> str:
    return f"{symbol}_{index}" if index else symbol


def _case_at(setback: Expression, limits: dict[str, Value]) -> str:
    return next((name for name, limit in limits.items() if (setback <= limit).holds), "ii")
