"""The tables in which every layer appears, from the top of the wall down."""

from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.walls.factors import Case
from calcreport.walls.inputs import Layer
from calcreport.walls.model import Wall

_LENGTHS = {"E", "L", "h", "S_v", "S_vc", "L_e", "e", "mu"}
_CHECKS = {"sliding": "Sliding", "rupture": "Rupture", "pullout": "Pull-out", "connection": "Conn."}


def tabulate_levels(part: Sheet, wall: Wall) -> None:
    names = ["E", "h", "S_v", "L_e", "mu", "T_D", "S_vc", "W_w", "T_conn"]
    _table(part, "Primary layers: geometry and strengths", "layer", wall.given.layers, names, products=True)


def tabulate_case(part: Sheet, wall: Wall, case: Case) -> None:
    def of_case(*names: str) -> list[str]:
        return [f"{case.name}.{name}" for name in names]

    if case.seismic:
        forces = of_case("V_1", "R_v", "P_1", "P_2", "P_IR", "P_AE", "T_f", "T_max", "T_md", "T", "T_req")
    else:
        forces = of_case("V_1", "R_v", "P_1", "P_2", "M_o", "M_R", "e", "sigma_v", "T_p", "T_s", "T_f", "T")
    _table(part, f"{case.heading}: forces at each layer", "layer", wall.given.layers, forces)
    checks = [
        *of_case("R_h", "R_s", "sliding", "T"),
        "T_D",
        *of_case("rupture", "P_r", "pullout", "T_c"),
        "T_conn",
        *of_case("connection"),
    ]
    caption = f"{case.heading}: checks of each layer. A shaded column is a utilisation, which passes at 1 or less"
    _table(part, caption, "layer", wall.given.layers, checks)


def tabulate_secondary(part: Sheet, wall: Wall) -> None:
    layers = wall.given.secondary_layers
    names = ["E", "L", "T_D", "S_vc", "W_w", "T_conn"]
    _table(part, "Secondary layers: geometry and strengths", "secondary", layers, names, products=True)
    names = [f"{case.name}.{name}" for case in wall.cases for name in ("T_c", "connection", "rupture")]
    _table(part, "Secondary layers: tension and utilisations in each case", "secondary", layers, names, cases=True)


def _table(
    part: Sheet,
    caption: str,
    kind: str,
    layers: list[Layer],
    names: list[str],
    products: bool = False,
    cases: bool = False,
) -> None:
    nodes: dict[str, Cell] = {**part.values, **part.checks}
    names = [name for name in names if f"{kind}.1.{name}" in nodes]
    columns = [Column("Layer", width=0.7), *([Column("Product", width=1.3)] if products else [])]
    for name in names:
        case, _, word = name.rpartition(".")
        title = f"{case.capitalize()}:" if cases else ""
        if word in _CHECKS:
            columns.append(Column(f"{title} {_CHECKS[word]}".strip(), width=1.15))
        else:
            columns.append(Column(title, word, 3 if word in _LENGTHS else 1 if word.startswith("M_") else 2))
    rows = [
        [
            f"{layer.number}",
            *([layer.product.name] if products else []),
            *(nodes[f"{kind}.{layer.number}.{name}"] for name in names),
        ]
        for layer in reversed(layers)
    ]
    part.table(caption, columns, rows)
