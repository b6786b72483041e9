"""The factors of a basis, and a client's or an office's own in their place."""

from collections.abc import Mapping
from typing import NamedTuple

from calcreport.codes.additions import OWN_FACTORS
from calcreport.engine.expression import Value
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column

LESS_SAFE = "factors.less_safe"


class Sort(NamedTuple):
    """The range refuses the absurd."""

    noun: str
    low: float
    high: float
    more_is_safer: bool


DRIVING = Sort("a load factor", 0.9, 3, True)
RESISTING = Sort("a least load factor", 0, 1.5, False)
SHARE = Sort("a share of the traffic", 0, 1, True)
SAFETY = Sort("a factor of safety", 1, 5, True)
RESISTANCE = Sort("a resistance factor", 0.2, 1.5, False)


class Factor(NamedTuple):
    label: str
    standard: float
    sort: Sort


GLOBAL_FACTORS = {
    "global_static": Factor("Least factor of safety on a slip surface", 1.3, SAFETY),
    "global_seismic": Factor("Least factor of safety on a slip surface, earthquake", 1.1, SAFETY),
}


class Factors:
    """Enters factors by the names that a project file gives them, and remembers those that were replaced."""

    def __init__(self, standard: Mapping[str, Factor], own: Mapping[str, Quantity]) -> None:
        self._standard, self.own = standard, own
        self._replaced: dict[str, tuple[Value, float, Clause]] = {}

    def number(self, name: str, standard: float | None = None) -> float:
        """`standard` is the basis's own, where this wall's differs from the usual."""
        return self.own[name].value if name in self.own else standard or self._standard[name].standard

    def enter(
        self,
        part: Sheet,
        name: str,
        id: str,
        clause: Clause,
        symbol: str = "",
        listed: bool = True,
        standard: float | None = None,
    ) -> Value:
        label, standard = self._standard[name].label, standard or self._standard[name].standard
        if name not in self.own:
            return part.factor(id, label, standard, clause, symbol=symbol, listed=listed)
        label = f"{label}, in place of the standard's {standard:g}"
        value = part.input(id, label, self.own[name], OWN_FACTORS, unit="", symbol=symbol, listed=listed)
        self._replaced.setdefault(name, (value, standard, clause))
        return value

    def write(self, sheet: Sheet) -> None:
        """Each beside the standard's own, once all have been entered."""
        if not self._replaced:
            return
        part, rows, worse = sheet.part("The project's own factors"), list[list[Cell]](), []
        for name, (value, number, clause) in self._replaced.items():
            label, _, sort = self._standard[name]
            usual = part.factor(f"standard.{name}", label, number, clause, listed=False)
            is_worse = part._chooses(value < usual if sort.more_is_safer else value > usual)
            rows.append([label, usual, value, "LESS SAFE" if is_worse else "As safe, or safer"])
            worse += [f"{name} {value.value:g} for {number:g}"] * is_worse
        columns = [Column("Factor", width=5), Column("Standard"), Column("Used"), Column("", width=1.8)]
        part.table("Factors that replace the standard's", columns, rows)
        if worse:
            label = "Factors that are less safe than the standard's"
            part.rule(LESS_SAFE, label, False, "; ".join(worse), OWN_FACTORS, binding=False)
