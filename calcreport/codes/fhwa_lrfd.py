"""FHWA's load and resistance factor design, of 2009."""

from dataclasses import replace
from functools import partial

from calcreport.codes import fhwa_2009
from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.basis import Basis, Materials, SeismicCase
from calcreport.codes.cases import Case, Limit
from calcreport.codes.factors import DRIVING, GLOBAL_FACTORS, RESISTANCE, RESISTING, SHARE, Factor, limits
from calcreport.codes.kinds import FACTORS_TABLE
from calcreport.engine.expression import Value, as_expression
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column, Symbol

# The greatest and the least.
_PERMANENT = {
    "EV": ("Weight of fill", 1.35, 1.0),
    "EH": ("Active thrust", 1.5, 0.9),
    "ES": ("Surcharge that is not soil", 1.5, 0.75),
    "DC": ("Weight of a structure", 1.25, 0.9),
}
# Static, under earthquake, and under impact.
_RESISTANCES = {
    "sliding": ("sliding", "s", (1.0, 1.0)),
    "bearing": ("bearing", "b", (0.65, 1.0)),
    "strip": ("a steel strip, or a grid on a flexible facing, and its connector", "t", (0.75, 1.0, 1.0)),
    "grid": ("a steel grid on a rigid facing, and its connector", "t", (0.65, 0.85, 0.85)),
    "polymer": ("a geosynthetic and its connector", "t", (0.9, 1.2, 1.2)),
    "pullout": ("pull-out", "p", (0.9, 1.2, 1.0)),
    "footing": ("a footing that slides on the fill", "f", (0.8,)),
}
_WHEN = {"": "", "_seismic": ", earthquake", "_impact": ", impact"}
LRFD_FACTORS = {
    **{
        f"{name}_{end}": Factor(f"{label}, {word}", number, sort)
        for name, (label, most, least) in _PERMANENT.items()
        for end, word, number, sort in (("max", "greatest", most, DRIVING), ("min", "least", least, RESISTING))
    },
    "LS": Factor("Traffic and other live loads", 1.75, DRIVING),
    "LS_inside": Factor("Traffic on the block, in the tension of the layers", 1.35, DRIVING),
    "FR": Factor("Friction of a bridge's bearings", 1.0, DRIVING),
    "EQ": Factor("Traffic with earthquake", 0.5, SHARE),
    **{
        f"phi_{name}{end}": Factor(f"Resistance factor for {what}{when}", number, RESISTANCE)
        for name, (what, _, numbers) in _RESISTANCES.items()
        for (end, when), number in zip(_WHEN.items(), numbers, strict=False)
    },
    "seismic_grip": Factor("Share of friction relied on in pull-out and at a connection", 0.8, RESISTANCE),
    **GLOBAL_FACTORS,
    # The least length is 8 ft.
    **limits(1 / 4, 2.4384),
}
_STRAPS = (1.2, 1.0)
#: On the two highest layers, in lb/ft: for rupture and the connection, and for pull-out.
IMPACTS = ((2300, 1300), (600, 600))


def enter_lrfd(part: Sheet, materials: Materials) -> Basis:
    most, least = _load_factors(part, materials)
    resistance, by_product = _resistances(part, materials, "", lrfd.RESISTANCE_FACTORS)
    other = part.factor(
        "phi_o", "Resistance factor for toppling, and shear between courses", 0.9, lrfd.RESISTANCE_FACTORS
    )
    resistance |= {"overturning": other, "connection": other}
    within = as_expression(3) / 8 if materials.is_on_rock else as_expression(1) / 4
    if (limit := materials.factors.enter_own(part, "eccentricity", lrfd.EXTERNAL, "n_e", within.value)) is not None:
        within = limit
    inside = materials.factors.enter_own(part, "LS_inside", lrfd.INTERNAL, "gamma_LSi")

    def case(name: str, title: str, resisting: dict[str, Value], driving: dict[str, Value]) -> Case:
        return Case(
            name,
            title,
            {},
            lrfd.EXTERNAL,
            resisting["EV"],
            driving["EH"],
            most["LS"],
            most["LS"],
            resistance=resistance,
            by_product=by_product,
            surcharge=resisting["ES"],
            structure=resisting.get("DC"),
            friction=most.get("FR"),
            eccentricity=within,
        )

    greatest = replace(case("max", "greatest factors", most, most), heaviest=True)
    critical = case("critical", "critical factors", least, most)
    strength = replace(greatest, name="strength", title="Strength I", clause=lrfd.INTERNAL, for_sliding=critical)
    strength = replace(strength, traffic_inside=inside)
    impact = on_footing = None
    if materials.has_barrier:
        own, by_type = _resistances(part, materials, "_impact", lrfd.IMPACT)
        impact = replace(strength, name="impact", title="impact", row="Impact", clause=lrfd.IMPACT)
        impact = replace(impact, resistance=resistance | own, by_product=by_type)
    if materials.has_seat:
        on_footing = materials.factors.enter(part, "phi_footing", "phi_footing", lrfd.FOOTING, "phi_f")
    stiffness = {kind: (*ratios, lrfd.COEFFICIENT) for kind, ratios in fhwa_2009.STIFFNESS.items()}
    stiffness["polymer strap"] = (*_STRAPS, lrfd.STRAPS)
    for product in (one for one in materials.products if one.inextensible and not one.held_to_yield):
        stiffness[product.type] = (*fhwa_2009.STIFFNESS["steel strip"], lrfd.STRAPS)
    return Basis(
        [greatest, case("min", "least factors", least, least), critical],
        Case("C", "service loads", {}),
        materials.factors,
        partial(_enter_seismic, materials),
        simplified=strength,
        impact=impact,
        on_footing=on_footing,
        coherent_gravity=False,
        stiffness=stiffness,
        counts_embedment=False,
        slides_with_cohesion=False,
        has_water_coefficient=True,
        checks_overturning=False,
        wedge_loads_have_inertia=True,
        shakes_whole_thrust=True,
        has_own_sizes=True,
        least_anchorage=part.factor("L_e_min", "Least anchored length", "3 ft", lrfd.PULLOUT),
        settled=fhwa_2009.TWENTY_FEET,
        settled_under_seat=fhwa_2009.TWENTY_FEET,
        slip_convention=(lrfd.SLIP_CONVENTION, lrfd.COMPOUND),
        global_under_seat=fhwa_2009.GLOBAL_UNDER_A_SEAT,
        global_under_tier=fhwa_2009.GLOBAL_UNDER_A_SEAT,
    )


def _load_factors(part: Sheet, materials: Materials) -> tuple[dict[str, Value], dict[str, Value]]:
    def entered(name: str, id: str) -> Value:
        return materials.factors.enter(part, id, id, lrfd.LOAD_FACTORS, f"gamma_{name}", listed=False)

    names = [name for name in _PERMANENT if name != "DC" or materials.has_seat]
    most, least = ({name: entered(name, f"{name}_{end}") for name in names} for end in ("max", "min"))
    rows: list[list[Cell]] = [[_PERMANENT[name][0], Symbol(f"gamma_{name}"), most[name], least[name]] for name in names]
    for name in ("LS", "FR")[: 1 + materials.has_seat]:
        most[name] = entered(name, name)
        rows.append([LRFD_FACTORS[name].label, Symbol(f"gamma_{name}"), most[name], most[name]])
    columns = [
        Column("Load", width=5),
        Column("Symbol"),
        *(Column(title, decimals=2) for title in ("Greatest", "Least")),
    ]
    part.table(f"Load factors of Strength I ({lrfd.LOAD_FACTORS})", columns, rows, role=FACTORS_TABLE)
    return most, least


def _resistances(
    part: Sheet, materials: Materials, end: str, clause: Clause
) -> tuple[dict[Limit, Value], dict[str, Value]]:
    """By limit state, and by type of product."""

    def entered(name: str) -> Value:
        id = f"phi_{name}{end}"
        return materials.factors.enter(part, id, id, clause, f"phi_{_RESISTANCES[name][1]}")

    steel = {"steel strip": "strip", "welded mesh": "grid" if materials.has_rigid_facing else "strip"}
    names = {product.type: steel.get(product.type, "polymer") for product in materials.products}
    outside: dict[Limit, Value] = {}
    if f"phi_sliding{end}" in LRFD_FACTORS:
        sliding = entered("sliding")
        outside = {"base sliding": sliding, "layer sliding": sliding, "bearing": entered("bearing")}
    on_strength = {name: entered(name) for name in dict.fromkeys(names.values())}
    return outside | {"pullout": entered("pullout")}, {kind: on_strength[name] for kind, name in names.items()}


def _enter_seismic(materials: Materials, sheet: Sheet, basis: Basis) -> SeismicCase:
    part = sheet.part("", "factor")
    traffic = materials.factors.enter(part, "EQ", "EQ", lrfd.SHAKEN, "gamma_EQ")
    resistance, by_product = _resistances(part, materials, "_seismic", lrfd.EARTHQUAKE)
    third = as_expression(1) / 3
    label = "Greatest eccentricity, as a share of the base"
    share = third + (0.4 - third) * traffic if materials.has_traffic else third
    within = part.step("seismic.n_e", label, share, "", lrfd.EARTHQUAKE)
    own = materials.factors.enter_own(part, "eccentricity_seismic", lrfd.EARTHQUAKE, "n_eE", within.value)
    case = Case(
        "seismic",
        "earthquake",
        {},
        lrfd.EARTHQUAKE,
        traffic_on=traffic,
        traffic_behind=traffic,
        resistance={**basis.static[0].resistance, **resistance},
        by_product=by_product,
        eccentricity=within if own is None else own,
        seismic=True,
    )
    most = basis.static[0]
    heavy = replace(case, title="earthquake with the greatest weights", clause=lrfd.SHAKEN_BEARING, heaviest=True)
    case = replace(case, for_bearing=replace(heavy, dead=most.dead, surcharge=most.surcharge))
    return SeismicCase(case, materials.factors.enter(part, "seismic_grip", "seismic.r", lrfd.EARTHQUAKE, "r_E"))
