"""A reinforced slope's inputs, entered on its sheet."""

from dataclasses import dataclass

from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lectures
from calcreport.codes.irc_readings import GLOBAL
from calcreport.codes.lectures import LECTURE_23
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import minimum, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import materials, slopes
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.products import Polymer
from calcreport.structures.reinforced_soil.section.ground.subsoil import Subsoil, enter_subsoil
from calcreport.structures.reinforced_soil.section.inputs import Soil
from calcreport.structures.reinforced_soil.section.products import Fill, Product, enter_products
from calcreport.structures.reinforced_soil.section.seismic.acceleration import enter_acceleration

GIVEN = LECTURE_23.at("design example")


@dataclass(frozen=True)
class Body:
    """What the wedges need to know. A value that is None is zero."""

    H: Expression
    beta: Value
    phi: Value
    gamma: Value
    sliding: Value
    c: Value | None = None
    r_u: Value | None = None
    roughness: Value | None = None
    q: Value | None = None
    k_h: Value | None = None


@dataclass(frozen=True)
class Grade:
    """A product, with its design strength and its grip for each metre of length and of cover."""

    product: Product
    T_D: Value
    grip: Value


@dataclass(frozen=True)
class Layer:
    number: int
    E: Value
    L: Value
    grade: Grade


@dataclass(frozen=True)
class Inputs:
    typed: slopes.Slope
    body: Body
    H: Value
    q_d: Value | None
    q_l: Value | None
    lift: Value
    widest: Value
    grades: list[Grade]
    layers: list[Layer]
    k_h: Value | None
    #: On pull-out, under earthquake.
    reduction: Value | None
    retained: Soil | None
    foundation: Soil | None
    #: The depth of firm ground, where it is given.
    z_b: Value | None
    subsoil: Subsoil

    @property
    def base(self) -> Value:
        """The width of the block at the toe."""
        return min((layer.L for layer in self.layers[:2]), key=lambda L: L.value)


def enter_slope(chapter: Sheet, typed: slopes.Slope, project: schema.Project) -> Inputs:
    part, fill, loads = chapter.part("Slope, soil and loads", "slope"), typed.soil.reinforced, typed.loads

    def optional(id: str, label: str, quantity: Quantity | None, unit: str) -> Value | None:
        return part.input(id, label, quantity, GIVEN, unit=unit) if quantity and quantity.value else None

    def usual(id: str, label: str, quantity: Quantity | None, default: str, unit: str) -> Value:
        return (
            part.input(id, label, quantity, GIVEN, unit=unit)
            if quantity
            else part.factor(id, f"{label}, as in the lecture", default, GIVEN)
        )

    H = part.input("H", "Height of the slope", typed.height, GIVEN, unit="m")
    beta = part.input("beta", "Angle of the face to the horizontal", typed.angle, GIVEN, unit="deg")
    phi = part.input("phi_1", "Fill: angle of internal friction", fill.friction_angle, GIVEN, unit="deg")
    gamma = part.input("gamma_1", "Fill: unit weight", fill.unit_weight, GIVEN, unit="kN/m3")
    c = optional("c_1", "Fill: cohesion", fill.cohesion, "kPa")
    r_u = optional("r_u", "Pore pressure ratio", typed.pore_pressure_ratio, "")
    roughness = optional("f_delta", "Roughness between the wedges", typed.inter_wedge_roughness, "")
    q_l = optional("q_l", "Traffic surcharge", loads.traffic, "kPa")
    q_d = optional("q_d", "Dead surcharge", loads.dead_surcharge, "kPa")
    t_c = optional("t_c", "Thickness of the road crust, which weighs as fill", loads.crust_thickness, "m")
    lift = usual("t_l", "Compaction layer", typed.compaction_layer, "0.25 m", "m")
    widest = usual("S_max", "Greatest spacing", typed.greatest_spacing, "1 m", "m")
    sliding = usual("lambda_0", "Sliding factor along a layer", typed.base_sliding_factor, "0.8", "")
    L = optional("L", "Length of reinforcement", typed.reinforcement_length, "m")
    if t_c is not None:
        q_d = part.step(
            "q_c", "Dead surcharge with the crust", total([gamma * t_c, *([] if q_d is None else [q_d])]), "kPa", GIVEN
        )
    surcharges = [q for q in (q_d, q_l) if q is not None]
    q = part.step("q", "Whole surcharge", total(surcharges), "kPa", GIVEN) if surcharges else None

    retained, foundation, z_b, subsoil = enter_ground(chapter, typed)
    part = chapter.part("Reinforcement")
    used = {layer.product for layer in typed.layers}
    chosen = {name: p for name, p in project.products.items() if name in used or (not used and isinstance(p, Polymer))}
    grades = {name: _grade(part, product, H, phi, gamma, r_u) for name, product in enter_products(part, chosen).items()}
    if rough := [grade.product.given["a_prime"] for grade in grades.values()]:
        least = min(rough, key=lambda value: value.value)
        sliding = part.step(
            "slope.lambda",
            "Sliding factor, at most the products' own",
            minimum(sliding, least),
            "",
            lectures.TWO_PART_WEDGE,
        )
    layers = []
    for number, layer in enumerate(sorted(typed.layers, key=lambda layer: layer.elevation.value), 1):
        E = part.input(
            f"layer.{number}.E",
            f"Level of layer {number}",
            layer.elevation,
            GIVEN,
            unit="m",
            symbol=f"E_{number}",
            listed=False,
        )
        length = (
            part.input(
                f"layer.{number}.L",
                f"Length of layer {number}",
                layer.length,
                GIVEN,
                unit="m",
                symbol=f"L_{number}",
                listed=False,
            )
            if layer.length
            else L
        )
        assert length is not None
        grade = grades[layer.product]
        if layer.horizontal_spacing:
            spaced = grade.product.spaced(part, f"layer.{number}", f"layer {number}", layer.horizontal_spacing)
            grade = _grade(part.part("", f"layer.{number}", detail="full"), spaced, H, phi, gamma, r_u)
        layers.append(Layer(number, E, length, grade))
    k_h = reduction = None
    if project.seismic:
        part = chapter.part("Earthquake")
        k_h = enter_acceleration(part, project.seismic)
        reduction = part.factor(
            "factor.seismic.r", "Share of pull-out relied on", 0.8, irc.IRC.at("Eqn A3.24"), symbol="r_E"
        )
        part.assume(
            "Under earthquake a slope needs 75% of the static factors of safety in sliding and pull-out.", irc.A3
        )
    body = Body(H, beta, phi, gamma, sliding, c, r_u, roughness, q)
    return Inputs(
        typed,
        body,
        H,
        q_d,
        q_l,
        lift,
        widest,
        list(grades.values()),
        layers,
        k_h,
        reduction,
        retained,
        foundation,
        z_b,
        subsoil,
    )


def enter_ground(chapter: Sheet, slope: slopes.Slope) -> tuple[Soil | None, Soil | None, Value | None, Subsoil]:
    """The retained soil, the foundation soil, the depth of firm ground, and the strata."""
    soils = slope.soil
    part = chapter.part("Soil behind and below" if soils.retained or soils.foundation else "", "global")

    def soil(name: str, index: int, typed: materials.Fill | materials.Foundation | None) -> Soil | None:
        if typed is None:
            return None
        phi = part.input(f"phi_{index}", f"Friction angle of the {name}", typed.friction_angle, GLOBAL, unit="deg")
        gamma = part.input(f"gamma_{index}", f"Unit weight of the {name}", typed.unit_weight, GLOBAL, unit="kN/m3")
        return Soil(phi, gamma, given(f"c_{index}", f"Cohesion of the {name}", typed.cohesion, "kPa"))

    def given(id: str, label: str, quantity: Quantity | None, unit: str) -> Value | None:
        return None if quantity is None else part.input(id, label, quantity, GLOBAL, unit=unit)

    retained, foundation = soil("retained fill", 2, soils.retained), soil("foundation soil", 3, soils.foundation)
    depth = soils.foundation.depth if soils.foundation else None
    z_b = given("z_b", "Depth of firm ground below the toe", depth, "m")
    return retained, foundation, z_b, enter_subsoil(chapter, soils, slope.profile, foundation, None)


def _grade(part: Sheet, product: Product, H: Value, phi: Value, gamma: Value, r_u: Value | None) -> Grade:
    id = product.given["a_prime"].id.removesuffix(".a_prime")
    strength, clause = product.strength()
    T_D = part.step(f"{id}.T_D", f"Design strength of {product.name}", strength, "kN/m", clause)
    grip = 2 * product.per_metre_of_wall(product.friction(Fill(phi, None), H)[0] * gamma)
    label = f"Grip of {product.name}, for each metre of length and of cover"
    return Grade(
        product,
        T_D,
        part.step(f"{id}.g_r", label, grip if r_u is None else grip * (1 - r_u), "kN/m3", lectures.SLOPE_PULLOUT),
    )
