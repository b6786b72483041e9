"""The partial factors of the guideline's limit states, which BS 8006 shares."""

from dataclasses import replace
from functools import partial

from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import OWN_FACTORS
from calcreport.codes.basis import Basis, Materials
from calcreport.codes.cases import Case, Limit
from calcreport.codes.factors import DRIVING, GLOBAL_FACTORS, GUIDELINE_LIMITS, RESISTING, SAFETY, Factor, Factors
from calcreport.codes.irc_seismic import SEISMIC_FACTORS, enter_seismic
from calcreport.codes.kinds import FACTORS_TABLE
from calcreport.engine.expression import Value
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column, Symbol

_EFFECTS = {
    "f_fs": ("dead", "Weight of the reinforced soil, and dead loads on it"),
    "f_fh": ("lateral", "Earth pressure behind the block, from soil and dead loads"),
    "f_q": ("traffic_on", "Traffic on the block"),
    "f_qb": ("traffic_behind", "Traffic behind the block"),
}


def limit_state_factors(on_bearing: float) -> dict[str, Factor]:
    loads = {
        f"{case}_{name}": Factor(
            f"{label}, combination {case}", number, RESISTING if case == "B" and symbol in ("f_fs", "f_q") else DRIVING
        )
        for case in "AB"
        for (symbol, (name, label)), number in zip(_EFFECTS.items(), irc.LOAD_FACTORS[case], strict=True)
    }
    partials = {
        "cohesion": ("Soil material factor on c′", 1.6),
        "undrained": ("Soil material factor on undrained strength", 1.0),
        "ramifications": ("Ramifications of failure", 1.1),
        "layer_sliding": ("Sliding across reinforcement", 1.3),
        "pullout": ("Pull-out of reinforcement", 1.3),
        "bearing": ("Bearing capacity of the foundation", on_bearing),
        "base_sliding": ("Sliding along the base", 1.2),
        "overturning": ("Overturning", 1.2),
    }
    on_resistance = {name: Factor(*one, SAFETY) for name, one in partials.items()}
    return loads | on_resistance | SEISMIC_FACTORS | GLOBAL_FACTORS | GUIDELINE_LIMITS


def enter_limit_state(source: Clause | None, part: Sheet, materials: Materials) -> Basis:
    """`source` is cited for the factors where it is not the guideline."""
    table, annexure, factors = source or irc.TABLE_3, source or irc.A5, materials.factors
    friction = part.factor("friction", "Soil material factor on tan φ", 1.0, table, symbol="f_ms", listed=False)
    rows: list[list[Cell]] = [[friction.label, Symbol("f_ms"), friction, "1.0", str(table)]]

    def entered(name: str, symbol: str, service: str, clause: Clause) -> Value:
        value = factors.enter(part, name, name, clause, symbol, listed=False)
        rows.append(
            [value.label, Symbol(symbol), value, service, "This project" if name in factors.own else str(clause)]
        )
        return value

    drained = entered("cohesion", "f_ms", "1.0", annexure)
    total_stress = entered("undrained", "f_ms", "1.0", annexure)
    f_n = entered("ramifications", "f_n", "–", irc.RAMIFICATIONS)
    safety: dict[Limit, tuple[Value, ...]] = {
        "layer sliding": (entered("layer_sliding", "f_s", "1.0", table),),
        "pullout": (entered("pullout", "f_p", "1.0", table), f_n),
        "bearing": (entered("bearing", "f_b", "–", table),),
        "base sliding": (entered("base_sliding", "f_s", "–", table),),
        "overturning": (entered("overturning", "f_o", "–", irc.IRC.clause("5.1 b")),),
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
    part.table("Partial factors on materials and resistances", columns, rows, role=FACTORS_TABLE)
    A, B, C = (
        Case(name, f"combination {name}", safety, None, dead, lateral, on, behind, drained, total_stress)
        for name, (dead, lateral, on, behind) in _load_factors(part, annexure, factors).items()
    )
    within = factors.enter_own(part, "eccentricity", irc.IRC.clause("5.1 a"), "n_e")
    heavy = _with_standard_weights(part, annexure, factors, replace(A, heaviest=True, eccentricity=within))
    light = replace(B, binds_eccentricity=False, eccentricity=within)
    return Basis([*heavy, light], C, factors, partial(enter_seismic, None))


def _with_standard_weights(part: Sheet, clause: Clause, factors: Factors, A: Case) -> list[Case]:
    """A weight also resists, so a stricter factor on it could turn a failure into a pass. This prevents that."""
    usual = dict(zip(_EFFECTS, irc.LOAD_FACTORS["A"], strict=True))

    def capped(symbol: str, own: Value | None) -> Value | None:
        name, label = _EFFECTS[symbol]
        if own is None or f"A_{name}" not in factors.own or not part.holds(own > usual[symbol]):
            return own
        return part.factor(f"A0.{symbol}", f"{label}, combination A0", usual[symbol], clause, symbol=f"{symbol}0")

    dead, traffic = capped("f_fs", A.dead), capped("f_q", A.traffic_on)
    if dead is A.dead and traffic is A.traffic_on:
        return [A]
    part.assume(
        "The project's factors on weight in combination A are greater than the standard's, and weight also helps the "
        "wall to stand. The grip of the layers is therefore calculated with no more than the standard's factor. "
        "Combination A is also repeated, as combination A0, with the standard's factors on weight.",
        OWN_FACTORS,
    )
    repeat = replace(A, name="A0", title="combination A0", dead=dead, traffic_on=traffic, is_repeat=True)
    return [replace(A, on_grip=dead), repeat]


def _load_factors(part: Sheet, clause: Clause, factors: Factors) -> dict[str, list[Value]]:
    by_case = {
        case: [
            part.factor(f"C.{symbol}", f"{label}, combination C", number, clause, listed=False)
            if case == "C"
            else factors.enter(part, f"{case}_{name}", f"{case}.{symbol}", clause, listed=False)
            for (symbol, (name, label)), number in zip(_EFFECTS.items(), numbers, strict=True)
        ]
        for case, numbers in irc.LOAD_FACTORS.items()
    }
    part.table(
        f"Partial load factors by combination ({clause})",
        [Column("Effect", width=6), Column("Symbol"), *(Column(name, decimals=1) for name in by_case)],
        [
            [label, Symbol(symbol), *(values[row] for values in by_case.values())]
            for row, (symbol, (_, label)) in enumerate(_EFFECTS.items())
        ],
        role=FACTORS_TABLE,
    )
    return by_case
