"""The design bases: each is a set of factors, and a few choices that the checks look up."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calcreport.codes import bs8006, fhwa_2009, fhwa_asd
from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Value
from calcreport.engine.quantities import Quantity, read_quantity
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column, Symbol
from calcreport.project import schema
from calcreport.section.inputs import Inputs
from calcreport.walls.cases import Case, Limit


@dataclass(frozen=True)
class Basis:
    static: list[Case]
    service: Case
    #: Whether inextensible reinforcement is worked by coherent gravity, or by a raised K on a bilinear zone.
    coherent_gravity: bool = True
    stiffness: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    counts_embedment: bool = True
    wedge_loads_have_inertia: bool = False
    least_anchorage: Value | None = None
    seismic_overturning: float | None = None
    #: The kind of test that a friction connection is taken to come from, where the designer does not say.
    friction_test: str = "long-term"
    #: Under a bridge seat: the depth at which K and F* stop changing, and any greater factor on global stability.
    settled_under_seat: float = 6
    global_under_seat: float | None = None


def steel_life(basis: schema.Basis, wall: schema.Wall) -> Quantity | None:
    """The years for which steel corrodes, where the basis counts them."""
    if not basis.is_fhwa:
        return None
    usual = fhwa_2009.LIFE_UNDER_A_BRIDGE if wall.loads.bridge_seat else fhwa_2009.DESIGN_LIFE
    return basis.design_life or read_quantity(f"{usual}")


def enter_basis(part: Sheet, code: str, given: Inputs) -> Basis:
    undrained = given.foundation.phi.value == 0
    if code == "fhwa-asd":
        return _allowable_stress(part, given)
    if code == "bs8006":
        return _limit_state(part, undrained, bs8006.BEARING, bs8006.FACTORS)
    return _limit_state(part, undrained, 1.4, None)


def _limit_state(part: Sheet, undrained: bool, on_bearing: float, source: Clause | None) -> Basis:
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
        Case(
            name, f"combination {name}", safety, None, dead, lateral, on, behind, total_stress if undrained else drained
        )
        for name, (dead, lateral, on, behind) in _load_factors(part, annexure).items()
    )
    return Basis([A, B], C)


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


def _allowable_stress(part: Sheet, given: Inputs) -> Basis:
    F = {
        name: (
            part.factor(
                name,
                f"Least factor of safety: {name.replace('pullout', 'pull-out')}",
                number,
                fhwa_asd.FACTORS,
                symbol=f"F_{name}",
            ),
        )
        for name, number in fhwa_asd.SAFETY.items()
    }
    safety: dict[Limit, tuple[Value, ...]] = {
        "base sliding": F["sliding"],
        "layer sliding": F["sliding"],
        "overturning": F["overturning"],
        "bearing": F["bearing"],
        "rupture": F["strength"],
        "connection": F["strength"],
        "pullout": F["pullout"],
    }
    return Basis(
        [Case("static", "static loads", safety, fhwa_asd.FACTORS, on_yield=_on_yield(part, given))],
        Case("C", "service loads", safety),
        coherent_gravity=False,
        stiffness=fhwa_asd.STIFFNESS,
        counts_embedment=False,
        wedge_loads_have_inertia=True,
        least_anchorage=part.factor("L_e_min", "Least anchored length", fhwa_asd.LEAST_ANCHORAGE, fhwa_asd.ANCHORAGE),
        seismic_overturning=0.75 * fhwa_asd.SAFETY["overturning"],
        friction_test="quick",
        settled_under_seat=fhwa_2009.TWENTY_FEET,
        global_under_seat=fhwa_2009.GLOBAL_UNDER_A_SEAT,
    )


def _on_yield(part: Sheet, given: Inputs) -> dict[str, Value]:
    factors, clause = {}, fhwa_2009.YIELD
    for kind in dict.fromkeys(product.type for product in given.products if product.held_to_yield):
        id = kind.split()[-1]
        share = part.factor(
            f"{id}.share", f"Share of yield allowed in a {kind}", fhwa_2009.SHARE_OF_YIELD[kind], clause, symbol="r_y"
        )
        factors[kind] = part.step(
            f"{id}.F_y", "Least factor of safety on its yield", 1 / share, "", clause, symbol="F_yield"
        )
    return factors
