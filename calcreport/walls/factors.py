"""The partial factors and the load cases."""

from dataclasses import dataclass

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Expression, Value
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column, Symbol


@dataclass(frozen=True)
class Case:
    """A load case. The seismic one has no load factors."""

    name: str
    title: str
    dead: Value | None = None
    lateral: Value | None = None
    traffic_on: Value | None = None
    traffic_behind: Value | None = None

    @property
    def seismic(self) -> bool:
        return self.name == "seismic"

    @property
    def heading(self) -> str:
        return self.title[0].upper() + self.title[1:]

    def group(self, check: str) -> str:
        """The row of the summary on which a check of this case competes."""
        return f"{check}, {'earthquake' if self.seismic else 'static'}"


EARTHQUAKE = Case("seismic", "earthquake")


@dataclass(frozen=True)
class Factors:
    cases: list[Case]
    cohesion: Value
    layer_sliding: Value
    pullout: Value
    bearing: Value
    base_sliding: Value
    overturning: Value
    ramifications: Value


def factored(factor: Value | None, load: Expression) -> Expression:
    return load if factor is None else factor * load


def list_factors(part: Sheet, undrained: bool) -> Factors:
    rows: list[list[Cell]] = []

    def partial(id: str, symbol: str, label: str, ultimate: float, service: str, clause: Clause) -> Value:
        value = part.factor(id, label, ultimate, clause, symbol=symbol, listed=False)
        rows.append([label, Symbol(symbol), value, service, clause.place])
        return value

    partial("friction", "f_ms", "Soil material factor on tan φ", 1.0, "1.0", irc.TABLE_3)
    drained_cohesion = partial("cohesion", "f_ms", "Soil material factor on c′", 1.6, "1.0", irc.A5)
    undrained_strength = partial("undrained", "f_ms", "Soil material factor on undrained strength", 1.0, "1.0", irc.A5)
    factors = Factors(
        cases=[],
        cohesion=undrained_strength if undrained else drained_cohesion,
        layer_sliding=partial("layer_sliding", "f_s", "Sliding across reinforcement", 1.3, "1.0", irc.TABLE_3),
        pullout=partial("pullout", "f_p", "Pull-out of reinforcement", 1.3, "1.0", irc.TABLE_3),
        bearing=partial("bearing", "f_b", "Bearing capacity of the foundation", 1.4, "–", irc.TABLE_3),
        base_sliding=partial("base_sliding", "f_s", "Sliding along the base", 1.2, "–", irc.TABLE_3),
        overturning=partial("overturning", "f_o", "Overturning", 1.2, "–", irc.IRC.clause("5.1 b")),
        ramifications=partial("ramifications", "f_n", "Ramifications of failure", 1.1, "–", irc.RAMIFICATIONS),
    )
    columns = [Column("Partial factor", width=4), Column("Symbol"), Column("Ultimate", decimals=1), Column("Service")]
    part.table("Partial factors on materials and resistances", [*columns, Column(irc.IRC.code, width=2)], rows)
    factors.cases.extend(_load_cases(part))
    return factors


def _load_cases(part: Sheet) -> list[Case]:
    effects = {
        "f_fs": "Weight of the reinforced soil, and dead loads on it",
        "f_fh": "Earth pressure behind the block, from soil and dead loads",
        "f_q": "Traffic on the block",
        "f_qb": "Traffic behind the block",
    }
    by_case = {
        name: [
            part.factor(f"{name}.{symbol}", f"{label}, combination {name}", number, irc.A5, listed=False)
            for (symbol, label), number in zip(effects.items(), numbers, strict=True)
        ]
        for name, numbers in irc.LOAD_FACTORS.items()
    }
    part.table(
        f"Partial load factors by combination ({irc.TABLE_3} and {irc.A5.place})",
        [Column("Effect", width=6), Column("Symbol"), *(Column(name, decimals=1) for name in by_case)],
        [
            [label, Symbol(symbol), *(values[row] for values in by_case.values())]
            for row, (symbol, label) in enumerate(effects.items())
        ],
    )
    return [Case(name, f"combination {name}", *by_case[name]) for name in "AB"]
