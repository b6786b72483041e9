"""The tables in which every layer appears, from the top of the wall down."""

from collections.abc import Sequence

from calcreport.codes.cases import Case
from calcreport.engine.expression import Margin
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.schema.combinations import MOST_TIERS
from calcreport.structures.reinforced_soil.section.inputs import Layer
from calcreport.structures.reinforced_soil.walls.model import Wall

_THREE_DECIMALS = {
    "L_b",
    "S_h",
    "E",
    "L",
    "h",
    "S_v",
    "S_vc",
    "L_e",
    "L_eE",
    "e",
    "mu",
    "K",
    "a_0",
    "k_u",
    "h_w",
    "z_t",
    "z_b",
    "S_a",
    "S_b",
    "k",
    "h_K",
    "Z",
}
_CHECKS = {
    "sliding": "Sliding",
    "rupture": "Rupture",
    "pullout": "Pull-out",
    "connection": "Conn.",
    "bulging": "Bulging",
    "anchorage": "Anchor.",
}
_MOST_ACROSS = 12
_TIERS = ["", *(f"_{index}" for index in range(2, MOST_TIERS))]


def tabulate_levels(part: Sheet, wall: Wall) -> None:
    names = [
        "E",
        "L",
        "L_b",
        "S_h",
        "h",
        "h_K",
        "S_v",
        "z_t",
        "z_b",
        "Z",
        "K",
        "a_0",
        "h_w",
        "k_u",
        "L_e",
        "L_eE",
        "anchorage",
        "mu",
        "sigma_o",
        "T_D",
        "T_a",
    ]
    names += ["S_vc", "W_w", "T_q", "T_conn", "V_b"]
    _table(
        part,
        "Primary layers: geometry and strengths",
        roles.PRIMARY_LAYERS,
        "layer",
        wall.given.layers,
        names,
        products=True,
    )


def tabulate_case(part: Sheet, wall: Wall, case: Case) -> None:
    def of_case(names: str) -> list[str]:
        return [f"{case.name}.{name}" for name in names.split()]

    lines = [f"1_{at.index}" for at in wall.section.footprints]
    if case.seismic:
        forces = of_case("V_1 R_v P_1 P_2 behind.P_3 P_IR P_AE T_f T_u T_w T_wt T_max T_md T_wd T_eq T_req")
    else:
        forces = of_case("R_v P_1 P_2 behind.P_3 M_o M_R e sigma_v sigma_H T_p T_s T_f T_u T_w T_wt T_face T_2")
        forces += of_case(" ".join(f"T_{line}" for line in lines))
    _table(
        part,
        f"{case.heading}: forces at each layer",
        roles.LAYER_FORCES,
        "layer",
        wall.given.layers,
        forces + of_case("p_r"),
    )
    checks = of_case("R_h R_s sliding T rupture P_r pullout")
    checks += of_case(
        " ".join(f"P_r_{line} pullout_{line}" for line in lines)
        + " T_c connection bulging T_cn connection_net bulging_net"
    )
    caption = f"{case.heading}: checks of each layer. A shaded column is a utilisation, which passes at 1 or less"
    _table(part, caption, roles.LAYER_CHECKS, "layer", wall.given.layers, checks)
    if case.resistance:
        _tabulate_ratios(part, wall, case)


def _tabulate_ratios(part: Sheet, wall: Wall, case: Case) -> None:
    quiet, kinds = part.part("", "ratio", detail="full"), ("sliding", "rupture", "pullout", "connection")

    def ratio(layer: Layer, kind: str) -> Cell:
        check = part.checks[f"layer.{layer.number}.{case.name}.{kind}"]
        if not isinstance(margin := check.comparison, Margin):
            return "none" if check.status == "fail" else "–"
        label = f"{check.label}: capacity to demand ratio"
        return quiet.step(f"{layer.number}.{kind}", label, margin.safety, "", check.clause, symbol="CDR")

    rows = [[f"{layer.number}", *(ratio(layer, kind) for kind in kinds)] for layer in reversed(wall.given.layers)]
    columns = [Column("Layer"), *(Column(_CHECKS[kind]) for kind in kinds)]
    part.table(
        f"{case.heading}: capacity to demand ratios, which pass at 1 or more", columns, rows, role=roles.LAYER_RATIOS
    )


def tabulate_secondary(part: Sheet, wall: Wall) -> None:
    layers = wall.given.secondary_layers
    names = ["E", "L", "S_h", "T_D", "S_vc", "S_b", "S_a", "W_w", "T_q", "T_conn", "V_b", "mu", "sigma_o"]
    _table(
        part,
        "Secondary layers: geometry and strengths",
        roles.SECONDARY_LAYERS,
        "secondary",
        layers,
        names,
        products=True,
    )
    names = [
        f"{case.name}.{name}"
        for case in wall.inner_cases
        for name in ("T_c", "connection", "bulging", "rupture", "P_r", "k")
    ]
    _table(
        part,
        "Secondary layers: tension and utilisations in each case",
        roles.LAYER_CHECKS,
        "secondary",
        layers,
        names,
        cases=True,
    )


def _table(
    part: Sheet,
    caption: str,
    role: str,
    kind: str,
    layers: list[Layer],
    names: Sequence[str],
    products: bool = False,
    cases: bool = False,
) -> None:
    """Columns that no layer has are left out, and too many are split evenly over several tables."""

    def cell(layer: Layer, name: str) -> Cell | None:
        id = f"{kind}.{layer.number}.{name}"
        return part.checks.get(id) or part.values.get(id)

    def shown(layer: Layer, name: str) -> Cell:
        usual: dict[str, Cell] = {"L": layer.L, "L_b": layer.L, "S_h": layer.product.given.get("S_h", "–")}
        return usual.get(name, "–") if (node := cell(layer, name)) is None else node

    # Each further tier has columns of its own.
    names = [name + end for name in names for end in (_TIERS if name.endswith(("k_u", "T_u")) else [""])]
    names = [name for name in names if any(cell(layer, name) is not None for layer in layers)]
    tables = -(-len(names) // (_MOST_ACROSS - products))
    across = -(-len(names) // tables)
    for start in range(0, len(names), across):
        chosen, named = names[start : start + across], products and not start
        columns = [Column("Layer", width=0.75), *([Column("Product", width=1.3)] if named else [])]
        columns += [_column(name, cases) for name in chosen]
        rows = [
            [f"{layer.number}", *([layer.product.name] if named else []), *(shown(layer, name) for name in chosen)]
            for layer in reversed(layers)
        ]
        part.table(f"{caption} (continued)" if start else caption, columns, rows, role=role)


def _column(name: str, cases: bool) -> Column:
    case, _, word = name.rpartition(".")
    title = f"{case.capitalize()}:" if cases else ""
    if check := _CHECKS.get(word.partition("_")[0]):
        kind = ", net" if word.endswith("_net") else ", line 1" if "_" in word else ""
        return Column(f"{title} {check}{kind}".strip(), width=1.15)
    return Column(
        title, word, 3 if word in _THREE_DECIMALS or word.startswith("k_") else 1 if word.startswith("M_") else 2
    )
