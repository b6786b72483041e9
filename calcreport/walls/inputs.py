"""A wall's design inputs, entered on its sheet."""

import re
from dataclasses import dataclass

from calcreport.codes import irc_sp102 as irc
from calcreport.engine.expression import Value
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column, Symbol
from calcreport.project import materials, schema


@dataclass(frozen=True)
class Soil:
    phi: Value
    gamma: Value
    c: Value | None = None


@dataclass(frozen=True)
class Strip:
    number: int
    name: str
    Q: Value
    b: Value
    d: Value
    F_L: Value | None


@dataclass(frozen=True)
class Product:
    name: str
    T_ult: Value
    RF_D: Value
    RF_ID: Value
    RF_CR: Value
    a_prime: Value
    C_i: Value
    alpha: Value
    R_c: Value | None
    a_cs: Value
    lambda_cs: Value


@dataclass(frozen=True)
class Layer:
    """A layer of reinforcement, numbered from the lowest of its kind."""

    number: int
    E: Value
    product: Product
    length: Value


@dataclass(frozen=True)
class Inputs:
    reinforced: Soil
    retained: Soil
    foundation: Soil
    H_f: Value
    L: Value
    D_m: Value
    h_u: Value
    W_u: Value
    gamma_u: Value
    omega: Value | None
    q_l: Value | None
    q_d: Value | None
    t_c: Value | None
    strips: list[Strip]
    layers: list[Layer]
    secondary_layers: list[Layer]


def enter_inputs(sheet: Sheet, wall: schema.Wall, products: dict[str, materials.Product]) -> Inputs:
    soils = sheet.part("Soils", "wall")
    reinforced = _soil(soils, wall.soil.reinforced, "Reinforced fill", 1, irc.IRC.clause("3.2"))
    retained = _soil(soils, wall.soil.retained, "Retained fill", 2, irc.IRC.clause("3.1"))
    foundation = _soil(soils, wall.soil.foundation, "Foundation soil", 3, irc.A5)

    part, facing = sheet.part("Wall and facing", "wall"), wall.facing
    H_f = part.input("H_f", "Height of the facing above the levelling pad", wall.height, irc.A5, unit="m")
    L = part.input("L", "Length of reinforcement", wall.reinforcement_length, irc.A5, unit="m")
    D_m = part.input("D_m", "Depth of embedment", wall.embedment, irc.A5, unit="m")
    h_u = part.input("h_u", "Height of a facing block", facing.block_height, irc.A5, unit="m")
    W_u = part.input("W_u", "Width of a facing block, front to back", facing.block_width, irc.A5, unit="m")
    gamma_u = part.input("gamma_u", "Unit weight of the facing", facing.unit_weight, irc.A5, unit="kN/m3")
    omega = _optional(part, "omega", "Batter of the face, from the vertical", facing.batter, "deg")

    loads_part, loads = sheet.part("Loads"), wall.loads
    q_l = _optional(loads_part, "wall.q_l", "Traffic surcharge", loads.traffic, "kPa")
    q_d = _optional(loads_part, "wall.q_d", "Dead surcharge", loads.dead_surcharge, "kPa")
    t_c = _optional(loads_part, "wall.t_c", "Thickness of the road crust", loads.crust_thickness, "m")
    strips = [_strip(loads_part, strip, number) for number, strip in enumerate(loads.strips, 1)]
    if not (loads.traffic or loads.dead_surcharge or loads.crust_thickness or strips):
        loads_part.text("No load on top of the wall is given.")

    part = sheet.part("Reinforcement")
    used = {layer.product for layer in (*wall.layers, *wall.secondary_layers)}
    entered = _products(part, {name: product for name, product in products.items() if name in used})
    layers = _layers(part, wall.layers, entered, L)
    secondary = _layers(part, wall.secondary_layers, entered, L)
    return Inputs(
        reinforced,
        retained,
        foundation,
        H_f,
        L,
        D_m,
        h_u,
        W_u,
        gamma_u,
        omega,
        q_l,
        q_d,
        t_c,
        strips,
        layers,
        secondary,
    )


def _optional(part: Sheet, id: str, label: str, quantity: Quantity | None, unit: str, symbol: str = "") -> Value | None:
    return None if quantity is None else part.input(id, label, quantity, irc.A5, unit=unit, symbol=symbol)


def _soil(part: Sheet, soil: materials.Fill | materials.Foundation, name: str, index: int, clause: Clause) -> Soil:
    phi = part.input(f"phi_{index}", f"{name}: angle of internal friction", soil.friction_angle, clause, unit="deg")
    gamma = part.input(f"gamma_{index}", f"{name}: unit weight", soil.unit_weight, clause, unit="kN/m3")
    kind = "undrained strength" if phi.value == 0 else "cohesion"
    kind += " (ignored)" if isinstance(soil, materials.Fill) else ""
    return Soil(phi, gamma, _optional(part, f"c_{index}", f"{name}: {kind}", soil.cohesion, "kPa"))


def _strip(part: Sheet, strip: schema.Strip, number: int) -> Strip:
    def enter(symbol: str, label: str, quantity: Quantity, unit: str) -> Value:
        id, label = f"strip.{number}.{symbol}", f"{strip.name}: {label}"
        return part.input(id, label, quantity, irc.TIE_BACK, unit=unit, symbol=f"{symbol}_{number}")

    return Strip(
        number,
        strip.name,
        enter("Q", "pressure", strip.pressure, "kPa"),
        enter("b", "width", strip.width, "m"),
        enter("d", "back of the facing to its centre", strip.offset, "m"),
        enter("F_L", "horizontal load", strip.horizontal_load, "kN/m") if strip.horizontal_load else None,
    )


# symbol: (key in the project file, label, unit)
_PROPERTIES = {
    "T_ult": ("ultimate_strength", "Ultimate strength", "kN/m"),
    "RF_D": ("durability_factor", "Reduction for durability", ""),
    "RF_ID": ("installation_factor", "Reduction for installation damage", ""),
    "RF_CR": ("creep_factor", "Reduction for creep", ""),
    "a_prime": ("sliding_interaction", "Interaction in sliding", ""),
    "C_i": ("pullout_interaction", "Interaction in pull-out", ""),
    "alpha": ("scale_correction", "Scale correction", ""),
    "R_c": ("coverage_ratio", "Coverage ratio", ""),
    "a_cs": ("connection_intercept", "Connection strength with no load", "kN/m"),
    "lambda_cs": ("connection_angle", "Connection friction angle", "deg"),
}
_PRODUCTS_ACROSS = 6


def _products(part: Sheet, products: dict[str, materials.Product]) -> dict[str, Product]:
    values: dict[str, dict[str, Value]] = {}
    words: set[str] = set()
    for name, product in products.items():
        word = re.sub(r"\W", "_", name, flags=re.ASCII)
        while word in words:
            word += "_"
        words.add(word)
        values[name] = {
            symbol: part.input(
                f"product.{word}.{symbol}", f"{name}: {label.lower()}", given, irc.A5, unit=unit, listed=False
            )
            for symbol, (key, label, unit) in _PROPERTIES.items()
            if (given := getattr(product, key)) is not None
        }
    names = list(values)
    for start in range(0, len(names), _PRODUCTS_ACROSS):
        across = names[start : start + _PRODUCTS_ACROSS]
        rows: list[list[Cell]] = [
            [label, Symbol(symbol), "°" if unit == "deg" else unit, *(values[name].get(symbol, "–") for name in across)]
            for symbol, (_, label, unit) in _PROPERTIES.items()
            if any(symbol in values[name] for name in across)
        ]
        heads = [Column("Property", width=3.4), Column("Symbol", width=0.9), Column("Unit", width=0.8)]
        part.table("Reinforcement products", [*heads, *(Column(name, shows_unit=False) for name in across)], rows)
    return {name: Product(name, R_c=found.pop("R_c", None), **found) for name, found in values.items()}


def _layers(
    part: Sheet, typed: list[schema.Layer] | list[schema.SecondaryLayer], products: dict[str, Product], L: Value
) -> list[Layer]:
    layers = []
    for number, layer in enumerate(sorted(typed, key=lambda layer: layer.elevation.value), 1):
        prefix, name, index, length = f"layer.{number}", f"layer {number}", f"{number}", L
        if isinstance(layer, schema.SecondaryLayer):
            prefix, name, index = f"secondary.{number}", f"secondary layer {number}", f"s{number}"
            length = part.input(f"{prefix}.L", f"Length of {name}", layer.length, irc.A5, unit="m", listed=False)
        E = part.input(
            f"{prefix}.E", f"Level of {name}", layer.elevation, irc.A5, unit="m", symbol=f"E_{index}", listed=False
        )
        layers.append(Layer(number, E, products[layer.product], length))
    return layers
