"""The least embedment and length that a wall must have: the standard's, or the project's own."""

from calcreport.codes.factors import Factors
from calcreport.engine.expression import Expression, Operand
from calcreport.engine.functions import maximum
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.walls.model import Wall

_SYMBOLS = {
    "least_embedment": "D_min",
    "embedment_ratio": "n_D",
    "least_length": "L_min",
    "length_ratio": "n_L",
    "tier_length_ratio": "n_T",
}


def limit_of(basis: schema.Basis, name: str) -> float:
    """For `design`, which needs the number before it has a wall."""
    return Factors(basis.rules.factors, basis.factors.given).number(name)


class Minimums:
    """Writes each of the project's own limits on the sheet when it is first needed."""

    def __init__(self, part: Sheet, wall: Wall) -> None:
        self._part, self._wall = part, wall
        self._entered: dict[str, Expression | None] = {}

    def embedment(self, least: Expression, parts: int, clause: Clause) -> Expression:
        """The standard asks for `least`, and for the height divided by `parts`."""
        H, depth = self._wall.H, self._own("least_embedment", least.value, clause)
        ratio = self._own("embedment_ratio", 1 / parts, clause)
        return maximum(least if depth is None else depth, H / parts if ratio is None else ratio * H)

    def length(self, height: Expression, least: Expression, clause: Clause) -> Expression:
        ratio, section = self._ratio("length_ratio", 0.7, clause), self._wall.section
        if section.stepped and not self._wall.given.typed.soil.foundation.firm and isinstance(ratio, Expression):
            # Its block was widened to the equal rectangle, on which a shorter base may rely only on firm ground.
            self._part.text(
                "The base is stepped and the ground is not stated to be `firm`, so the project's own ratio of length "
                "to height cannot go below the standard's."
            )
            ratio = maximum(ratio, 0.7)
        return maximum(ratio * height, self._shortest(least, clause))

    def tier_length(self, height: Expression, least: Expression, clause: Clause) -> Expression:
        """Of a lower tier, for the height of both."""
        return maximum(self._ratio("tier_length_ratio", 0.6, clause) * height, self._shortest(least, clause))

    def _ratio(self, name: str, standard: float, clause: Clause) -> Operand:
        own = self._own(name, standard, clause)
        return standard if own is None else own

    def _shortest(self, least: Expression, clause: Clause) -> Expression:
        own = self._own("least_length", least.value, clause)
        return least if own is None else own

    def _own(self, name: str, standard: float, clause: Clause) -> Expression | None:
        if name not in self._entered:
            self._entered[name] = self._wall.basis.factors.enter_own(self._part, name, clause, _SYMBOLS[name], standard)
        return self._entered[name]
