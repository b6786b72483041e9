"""Superimposed walls: the four cases of Annexure A4, by which two tiers are related."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import degrees, tan
from calcreport.engine.sheet import Graph, Sheet
from calcreport.project import schema
from calcreport.section.inputs import optional

_MEANINGS = {
    "i": "the tiers are so close that they act as one wall",
    "ii": "the tiers are so far apart that each stands alone",
    "iii": "the whole weight of the upper wall presses on every layer of the lower",
    "iv": "the weight of the upper wall reaches the lower face only at depth",
}


@dataclass(frozen=True)
class Joint:
    upper: schema.Wall
    lower: schema.Wall
    case: str
    D: Value
    H_1: Value
    H_2: Value
    #: The level of the upper pad above the lower.
    E_0: Value
    phi: Value
    #: The cases that lie across a boundary within a tenth of the setback.
    near: list[str]

    @property
    def height(self) -> Expression:
        """From the lower pad to the top of the upper wall."""
        return self.H_1 + self.H_2


def classify(part: Sheet, upper: schema.Wall, lower: schema.Wall, case: str = "") -> Joint:
    """With `case`, the tiers are taken to be of that one."""
    clause = readings.A4_3
    assert upper.setback
    D = part.input("D", "Setback of the upper face behind the lower", upper.setback, clause, unit="m")
    H_2 = part.input("H_2", f"Lower wall, {lower.name}: height", lower.height, clause, unit="m")
    phi = part.input(
        "phi_r", "Lower wall: friction angle of its fill", lower.soil.reinforced.friction_angle, clause, unit="deg"
    )
    H_fu = part.input("H_fu", f"Upper wall, {upper.name}: height of the facing", upper.height, clause, unit="m")
    D_mu = part.input("D_mu", "Upper wall: embedment", upper.embedment, clause, unit="m")
    t_cu = optional(part, "t_cu", "Upper wall: road crust", upper.loads.crust_thickness, "m", clause)
    H_1 = part.step(
        "H_1", "Height of the upper wall above the lower", (H_fu if t_cu is None else H_fu + t_cu) - D_mu, "m", clause
    )
    E_0 = part.step("E_0", "Level of the upper pad above the lower", H_2 - D_mu, "m", clause)
    limits = {
        name: part.step(f"D_{name}", f"Greatest setback of case {name}", limit, "m", clause)
        for name, limit in (
            ("i", (H_1 + H_2) / 20),
            ("iii", H_2 * tan(degrees(45) - phi / 2)),
            ("iv", H_2 * tan(degrees(90) - phi)),
        )
    }

    def case_at(setback: Expression) -> str:
        return next((name for name, limit in limits.items() if (setback <= limit).holds), "ii")

    case = case or next((name for name, limit in limits.items() if part._chooses(D <= limit)), "ii")
    close = [limit for limit in limits.values() if part._chooses(abs(D - limit) <= limit / 10)]
    near = {case_at(limit * side) for limit in close for side in (0.999, 1.001)} - {case}
    part.text(f"This is case {case}: {_MEANINGS[case]}.")
    return Joint(upper, lower, case, D, H_1, H_2, E_0, phi, sorted(near))


def case_of(upper: schema.Wall, lower: schema.Wall) -> str:
    return classify(Sheet(Graph(), ""), upper, lower).case
