"""The partial factors of the guideline's limit states, which BS 8006 shares."""

from dataclasses import replace

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.basis import Basis, Materials
from calcreport.codes.cases import Case, Limit
from calcreport.engine.expression import Value
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column, Symbol


def enter_limit_state(on_bearing: float, source: Clause | None, part: Sheet, materials: Materials) -> Basis:
    """`source` is cited for the factors where it is not the guideline."""
    rows: list[list[Cell]] = []

    def partial(id: str, symbol: str, label: str, ultimate: float, service: str, clause: Clause) -> Value:
        value = part.factor(id, label, ultimate, clause, symbol=symbol, listed=False)
        rows.append([label, Symbol(symbol), value, service, str(clause)])
        return value

    table, annexure = source or irc.TABLE_3, source or irc.A5
    partial("friction", "f_ms", "Soil material factor on tan φ", 1.0, "1.0", table)
    drained = partial("cohesion", "f_ms", "Soil material factor on c′", 1.6, "1.0", annexure)
    total_stress = partial("undrained", "f_ms", "Soil material factor on undrained strength", 1.0, "1.0", annexure)
    f_n = partial("ramifications", "f_n", "Ramifications of failure", 1.1, "–", irc.RAMIFICATIONS)
    safety: dict[Limit, tuple[Value, ...]] = {
        "layer sliding": (partial("layer_sliding", "f_s", "Sliding across reinforcement", 1.3, "1.0", table),),
        "pullout": (partial("pullout", "f_p", "Pull-out of reinforcement", 1.3, "1.0", table), f_n),
        "bearing": (partial("bearing", "f_b", "Bearing capacity of the foundation", on_bearing, "–", table),),
        "base sliding": (partial("base_sliding", "f_s", "Sliding along the base", 1.2, "–", table),),
        "overturning": (partial("overturning", "f_o", "Overturning", 1.2, "–", irc.IRC.clause("5.1 b")),),
        "rupture": (f_n,),
        "connection": (),
    }
    columns = [
        Column("Partial factor", width=4),
        Column("Symbol"),
        Column("Ultimate", decimals=1),
        Column("Service"),
        Column("Source", width=3.2),
    ]
    part.table("Partial factors on materials and resistances", columns, rows)
    A, B, C = (
        Case(name, f"combination {name}", safety, None, dead, lateral, on, behind, drained, total_stress)
        for name, (dead, lateral, on, behind) in _load_factors(part, annexure).items()
    )
    return Basis([replace(A, heaviest=True), replace(B, binds_eccentricity=False)], C)


def _load_factors(part: Sheet, clause: Clause) -> dict[str, list[Value]]:
    effects = {
        "f_fs": "Weight of the reinforced soil, and dead loads on it",
        "f_fh": "Earth pressure behind the block, from soil and dead loads",
        "f_q": "Traffic on the block",
        "f_qb": "Traffic behind the block",
    }
    by_case = {
        name: [
            part.factor(f"{name}.{symbol}", f"{label}, combination {name}", number, clause, listed=False)
            for (symbol, label), number in zip(effects.items(), numbers, strict=True)
        ]
        for name, numbers in irc.LOAD_FACTORS.items()
    }
    part.table(
        f"Partial load factors by combination ({clause})",
        [Column("Effect", width=6), Column("Symbol"), *(Column(name, decimals=1) for name in by_case)],
        [
            [label, Symbol(symbol), *(values[row] for values in by_case.values())]
            for row, (symbol, label) in enumerate(effects.items())
        ],
    )
    return by_case
