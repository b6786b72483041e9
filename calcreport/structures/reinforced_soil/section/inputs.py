"""A wall's design inputs, entered on its sheet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from calcreport.codes import fhwa_2009
from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import OURS
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import cot, degrees, tan
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import facings, materials, sections
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.products import AnyProduct
from calcreport.structures.reinforced_soil.section.products import Product, enter_products

#: From this batter, in degrees, earth pressure is Coulomb's.
STEEP_BATTER = 10
#: From this batter, a fifth below the manual's threshold, the hinge height begins to count.
HINGE_BEGINS = round(0.8 * fhwa_2009.HINGE_BATTER, 6)

NEAR_HINGE = OURS.at("batter near 8°").interpreted(
    "FHWA limits the facing that presses on a joint to the hinge height from a batter of 8°, but the courses lean on "
    "the fill at a slightly smaller batter too. So the limit is brought in gradually: none of the facing above the "
    "hinge height is left out at 6.4°, and all of it at 8°. Between those batters the connections are also calculated "
    "with a batter of 8°, and what fails there is an advisory."
)


@dataclass(frozen=True)
class Soil:
    phi: Value
    gamma: Value
    c: Value | None = None


@dataclass(frozen=True)
class Units:
    """The blocks or gabions of a stacked facing."""

    h_u: Value
    W_u: Value
    gamma_u: Value
    a_u: Value | None
    lambda_u: Value | None
    W_c: Value | None
    #: The most facing that can press on a joint, where the batter limits it.
    H_h: Value | None
    #: The share of the facing above that height that is left out, where it is not all of it.
    k_H: Value | None


@dataclass(frozen=True)
class Facing:
    type: str
    omega: Value | None
    units: Units | None = None
    t_p: Value | None = None
    L_r: Value | None = None

    @property
    def steep_omega(self) -> Value | None:
        """The batter, where it is large enough to change the earth pressure."""
        return self.omega if self.omega is not None and self.omega.value >= STEEP_BATTER else None

    @property
    def lean(self) -> float:
        """How far the face moves back for each metre of height."""
        return 0.0 if self.omega is None else math.tan(math.radians(self.omega.value))

    def run(self, h: Expression, theta: Expression) -> Expression:
        """From the face to a plane at theta, at the height h above that plane's toe."""
        omega = self.steep_omega
        return h * (cot(theta) if omega is None else cot(theta) - tan(omega))


@dataclass(frozen=True)
class Layer:
    """A layer of reinforcement, numbered from the lowest of its kind."""

    number: int
    E: Value
    product: Product
    L: Value


@dataclass(frozen=True)
class Inputs:
    typed: schema.Wall
    reinforced: Soil
    retained: Soil
    foundation: Soil
    C_u: Value | None
    BCR: Value | None
    H_f: Value
    D_m: Value
    facing: Facing
    layers: list[Layer]
    secondary_layers: list[Layer]

    @property
    def L(self) -> Value:
        """The width of the block at its base."""
        return self.width_at(self.layers[0])

    @property
    def shortest(self) -> Value:
        return min((layer.L for layer in self.layers), key=lambda L: L.value)

    def width_at(self, layer: Layer) -> Value:
        """Of the block above a layer: one long layer cannot widen it, so the shortest in its lowest third."""
        reach = layer.E.value + (self.H_f.value - layer.E.value) / 3
        above = self.layers[layer.number - 1 :]
        return min(
            (other.L for at, other in enumerate(above) if at < 2 or other.E.value <= reach), key=lambda L: L.value
        )

    @property
    def products(self) -> list[Product]:
        return list({layer.product.name: layer.product for layer in (*self.layers, *self.secondary_layers)}.values())

    @property
    def inextensible(self) -> bool:
        return self.layers[0].product.inextensible


def optional(
    part: Sheet, id: str, label: str, quantity: Quantity | None, unit: str, clause: Clause = irc.A5, symbol: str = ""
) -> Value | None:
    return None if quantity is None else part.input(id, label, quantity, clause, unit=unit, symbol=symbol)


def enter_inputs(sheet: Sheet, wall: schema.Wall, products: Mapping[str, AnyProduct], life: Quantity | None) -> Inputs:
    part, soil = sheet.part("Soils", "wall"), wall.soil
    reinforced = _soil(part, soil.reinforced, "Reinforced fill", 1, irc.IRC.clause("3.2"))
    C_u = optional(
        part,
        "C_u",
        "Reinforced fill: uniformity coefficient",
        soil.reinforced.uniformity_coefficient,
        "",
        irc.IRC.clause("3.2"),
    )
    retained = _soil(part, soil.retained, "Retained fill", 2, irc.IRC.clause("3.1"))
    foundation = _soil(part, soil.foundation, "Foundation soil", 3, irc.A5)
    BCR = optional(
        part,
        "BCR",
        "Bearing capacity ratio of the improved ground",
        soil.foundation.bearing_capacity_ratio,
        "",
        irc.IRC.annexure("A1"),
    )

    part = sheet.part(f"Wall and {wall.facing.type} facing", "wall")
    H_f = part.input("H_f", "Height of the facing above the levelling pad", wall.height, irc.A5, unit="m")
    L = optional(part, "L", "Length of reinforcement", wall.reinforcement_length, "m")
    D_m = part.input("D_m", "Depth of embedment", wall.embedment, irc.A5, unit="m")
    facing = _facing(part, wall.facing)

    part = sheet.part("Reinforcement")
    used = {layer.product for layer in (*wall.layers, *wall.secondary_layers)}
    entered = enter_products(part, {name: product for name, product in products.items() if name in used}, life)
    layers = _layers(part, wall.layers, entered, L)
    secondary = _layers(part, wall.secondary_layers, entered, L)
    _note_choices(part, foundation, facing, layers, secondary)
    given = Inputs(wall, reinforced, retained, foundation, C_u, BCR, H_f, D_m, facing, layers, secondary)
    if L is None:
        # The summary and the figures quote this id.
        part.step("wall.L", "Length of reinforcement at the base", given.L, "m", readings.STEPPED)
    return given


def _note_choices(part: Sheet, foundation: Soil, facing: Facing, layers: list[Layer], secondary: list[Layer]) -> None:
    """What the form of the checks rests on: drainage, a steep batter, and the order of levels and of lengths."""
    part.holds(foundation.phi > 0)
    if facing.omega is not None:
        part.holds(facing.omega >= degrees(STEEP_BATTER))
    for below, above in pairwise(sorted((layer.E for layer in (*layers, *secondary)), key=lambda E: E.value)):
        part.holds(below < above)
    lengths = sorted({layer.L.id: layer.L for layer in layers}.values(), key=lambda L: L.value)
    for shorter, longer in pairwise(lengths):
        if not part.holds(shorter < longer):
            part.holds(shorter <= longer)


def _soil(part: Sheet, soil: materials.Fill | materials.Foundation, name: str, index: int, clause: Clause) -> Soil:
    phi = part.input(f"phi_{index}", f"{name}: angle of internal friction", soil.friction_angle, clause, unit="deg")
    gamma = part.input(f"gamma_{index}", f"{name}: unit weight", soil.unit_weight, clause, unit="kN/m3")
    kind = "undrained strength" if phi.value == 0 else "cohesion"
    kind += " (ignored)" if isinstance(soil, materials.Fill) else ""
    return Soil(phi, gamma, optional(part, f"c_{index}", f"{name}: {kind}", soil.cohesion, "kPa"))


def _facing(part: Sheet, facing: facings.AnyFacing) -> Facing:
    omega = optional(part, "omega", "Batter of the face, from the vertical", facing.batter, "deg")
    clause = irc.IRC.clause("3.4")
    if isinstance(facing, facings.Panels):
        return Facing(
            facing.type, omega, t_p=part.input("t_p", "Thickness of a panel", facing.thickness, clause, unit="m")
        )
    if isinstance(facing, facings.Wrapped):
        return Facing(
            facing.type, omega, L_r=part.input("L_r", "Length of the return", facing.return_length, clause, unit="m")
        )
    if isinstance(facing, facings.SteelMesh):
        return Facing(facing.type, omega)
    h_u = part.input("h_u", f"Height of a {facing.type}", facing.block_height, irc.A5, unit="m")
    W_u = part.input("W_u", f"Width of a {facing.type}, front to back", facing.block_width, irc.A5, unit="m")
    units = Units(
        h_u,
        W_u,
        part.input("gamma_u", "Unit weight of the facing", facing.unit_weight, irc.A5, unit="kN/m3"),
        optional(part, "a_u", "Shear strength between courses with no load", facing.shear_intercept, "kN/m", clause),
        optional(part, "lambda_u", "Friction angle between courses", facing.shear_angle, "deg", clause),
        optional(part, "W_c", "Weight of the coping", facing.coping_weight, "kN/m", clause),
        *_hinge(part, W_u, omega),
    )
    return Facing(facing.type, omega, units)


def _hinge(part: Sheet, W_u: Value, omega: Value | None) -> tuple[Value | None, Value | None]:
    begins, whole = degrees(HINGE_BEGINS), degrees(fhwa_2009.HINGE_BATTER)
    if omega is None or not part.holds(omega > begins):
        return None, None
    H_h = part.step("H_h", "Hinge height", W_u / tan(omega), "m", fhwa_2009.HINGE)
    if part.holds(omega >= whole):
        return H_h, None
    label = "Share of the facing above the hinge height that is left out"
    return H_h, part.step("k_H", label, (omega - begins) / (whole - begins), "", NEAR_HINGE)


def _layers(part: Sheet, typed: Sequence[sections.Layer], products: dict[str, Product], L: Value | None) -> list[Layer]:
    layers = []
    for number, layer in enumerate(sorted(typed, key=lambda layer: layer.elevation.value), 1):
        prefix, name, index, length = f"layer.{number}", f"layer {number}", f"{number}", L
        if isinstance(layer, schema.SecondaryLayer):
            prefix, name, index = f"secondary.{number}", f"secondary layer {number}", f"s{number}"
        if layer.length:
            length = part.input(
                f"{prefix}.L", f"Length of {name}", layer.length, irc.A5, unit="m", symbol=f"L_{index}", listed=False
            )
        assert length is not None
        E = part.input(
            f"{prefix}.E", f"Level of {name}", layer.elevation, irc.A5, unit="m", symbol=f"E_{index}", listed=False
        )
        layers.append(
            Layer(number, E, products[layer.product].spaced(part, prefix, name, layer.horizontal_spacing), length)
        )
    return layers
