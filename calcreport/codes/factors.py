"""The factors of a basis, and a client's or an office's own in their place."""

from collections.abc import Mapping
from typing import NamedTuple

from calcreport.codes.additions import OWN_FACTORS
from calcreport.codes.easing import eased_checks
from calcreport.codes.kinds import FACTORS_TABLE
from calcreport.engine.expression import Value
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Clause
from calcreport.engine.roles import LESS_SAFE_FACTORS
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column


class Sort(NamedTuple):
    """The range refuses the absurd."""

    noun: str
    low: float
    high: float
    more_is_safer: bool
    unit: str = ""

    def given(self, number: float) -> str | float:
        return f"{number} {self.unit}" if self.unit else number

    def printed(self, number: float) -> str:
        return f"{number:.4g} {self.unit}".strip()


DRIVING = Sort("a load factor", 0.9, 3, True)
RESISTING = Sort("a least load factor", 0, 1.5, False)
SHARE = Sort("a share of the traffic", 0, 1, True)
SAFETY = Sort("a factor of safety", 1, 5, True)
RESISTANCE = Sort("a resistance factor", 0.2, 1.5, False)
_ECCENTRICITY = Sort("a share of the base", 0.05, 0.45, False)
_LENGTH_RATIO = Sort("a share of the height", 0.3, 3, True)


class Factor(NamedTuple):
    label: str
    standard: float
    sort: Sort


GLOBAL_FACTORS = {
    "global_static": Factor("Least factor of safety on a slip surface", 1.3, SAFETY),
    "global_seismic": Factor("Least factor of safety on a slip surface, earthquake", 1.1, SAFETY),
}


def limits(eccentricity: float, length: float) -> dict[str, Factor]:
    """The limits that every basis has. A wall may have another standard value, such as on rock or under a bridge."""
    return {
        "eccentricity": Factor("Greatest eccentricity, as a share of the base", eccentricity, _ECCENTRICITY),
        "eccentricity_seismic": Factor(
            "Greatest eccentricity in an earthquake, as a share of the base", 1 / 3, _ECCENTRICITY
        ),
        "least_embedment": Factor("Least embedment", 0.6, Sort("an embedment (a length)", 0, 5, True, "m")),
        "embedment_ratio": Factor(
            "Least embedment, as a share of the height", 0.05, Sort("a share of the height", 0, 0.5, True)
        ),
        "least_length": Factor("Least length of reinforcement", length, Sort("a length", 1, 20, True, "m")),
        "length_ratio": Factor("Least length of reinforcement, as a share of the height", 0.7, _LENGTH_RATIO),
        "tier_length_ratio": Factor(
            "Least length in a lower tier, as a share of the height of both tiers", 0.6, _LENGTH_RATIO
        ),
    }


GUIDELINE_LIMITS = limits(1 / 6, 3)


class _Replaced(NamedTuple):
    #: A factor is entered once for each case that has its own copy.
    values: list[Value]
    standard: float
    clause: Clause


class Factors:
    """Enters factors by the names that a project file gives them, and remembers those that were replaced."""

    def __init__(self, standard: Mapping[str, Factor], own: Mapping[str, Quantity]) -> None:
        self._standard, self.own = standard, own
        self._replaced: dict[str, _Replaced] = {}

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
        label, usual, sort = self._standard[name]
        standard = standard or usual
        if name not in self.own:
            return part.factor(id, label, sort.given(standard), clause, symbol=symbol, listed=listed)
        label = f"{label}, in place of the standard's {sort.printed(standard)}"
        value = part.input(id, label, self.own[name], OWN_FACTORS, unit=sort.unit, symbol=symbol, listed=listed)
        self._replaced.setdefault(name, _Replaced([], standard, clause)).values.append(value)
        return value

    def enter_own(
        self, part: Sheet, name: str, clause: Clause, symbol: str, standard: float | None = None
    ) -> Value | None:
        """For one that has no line in the report unless the project gives its own."""
        return self.enter(part, name, name, clause, symbol, standard=standard) if name in self.own else None

    def write(self, sheet: Sheet) -> None:
        """Each beside the standard's own, once all the checks have been made."""
        if not self._replaced:
            return
        part, rows, faults = sheet.part("The project's own factors"), dict[str, list[list[Cell]]](), []
        eased = eased_checks(sheet, {name: (one.values, one.standard) for name, one in self._replaced.items()})
        for name, ((value, *_), number, clause) in self._replaced.items():
            label, _, sort = self._standard[name]
            usual = part.factor(f"standard.{name}", label, sort.given(number), clause, listed=False)
            is_worse = part.holds(value < usual if sort.more_is_safer else value > usual)
            verdict = "LESS SAFE" if is_worse else "LESS SAFE in some checks" if name in eased else "As safe, or safer"
            rows.setdefault(sort.unit, []).append([label, usual, value, verdict])
            if is_worse or name in eased:
                fault = f"`{name}` is {sort.printed(value.value)} in place of {sort.printed(number)}"
                faults.append(f"{fault}, which {eased[name]}" if name in eased else fault)
        for unit, like in rows.items():
            noun = "Limit" if unit else "Factor"
            columns = [Column(noun, width=5), Column("Standard"), Column("Used"), Column("", width=1.8)]
            part.table(f"{noun}s that replace the standard's", columns, like, role=FACTORS_TABLE)
        part.text(
            "The checks were calculated again with the standard's value of each factor in turn, without repeating "
            "the searches for slip surfaces. A factor is called safer only if it is the stricter of the two and "
            "it lowers no utilisation."
        )
        if faults:
            label = "Factors that are less safe than the standard's"
            part.rule(
                "factors.less_safe", label, False, ". ".join(faults), OWN_FACTORS, binding=False, role=LESS_SAFE_FACTORS
            )
