"""A reinforced slope's inputs, entered on its sheet."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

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
from calcreport.structures.reinforced_soil.schema.products import AnyProduct, Polymer
from calcreport.structures.reinforced_soil.section.ground.subsoil import Subsoil, enter_subsoil
from calcreport.structures.reinforced_soil.section.inputs import Soil
from calcreport.structures.reinforced_soil.section.products import Fill, Product, enter_products
from calcreport.structures.reinforced_soil.section.seismic.acceleration import enter_acceleration

GIVEN = LECTURE_23.at("design example")


@dataclass(frozen=True)
class SlopeBody:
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
class SlopeLayer:
    number: int
    E: Value
    L: Value
    grade: Grade


@dataclass(frozen=True)
class SlopeInputs:
    typed: slopes.Slope
    body: SlopeBody
    H: Value
    q_d: Value | None
    q_l: Value | None
    lift: Value
    widest: Value
    grades: list[Grade]
    layers: list[SlopeLayer]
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


def enter_slope(chapter: Sheet, typed: slopes.Slope, project: schema.Project) -> SlopeInputs:
    part, fill, loads = chapter.part("Slope, soil and loads", "slope"), typed.soil.reinforced, typed.loads
    H = part.input("H", "Height of the slope", typed.height, GIVEN, unit="m")
    beta = part.input("beta", "Angle of the face to the horizontal", typed.angle, GIVEN, unit="deg")
    phi = part.input("phi_1", "Fill: angle of internal friction", fill.friction_angle, GIVEN, unit="deg")
    gamma = part.input("gamma_1", "Fill: unit weight", fill.unit_weight, GIVEN, unit="kN/m3")
    c = _optional(part, "c_1", "Fill: cohesion", fill.cohesion, "kPa")
    r_u = _optional(part, "r_u", "Pore pressure ratio", typed.pore_pressure_ratio, "")
    roughness = _optional(part, "f_delta", "Roughness between the wedges", typed.inter_wedge_roughness, "")
    q_l = _optional(part, "q_l", "Traffic surcharge", loads.traffic, "kPa")
    q_d = _optional(part, "q_d", "Dead surcharge", loads.dead_surcharge, "kPa")
    t_c = _optional(part, "t_c", "Thickness of the road crust, which weighs as fill", loads.crust_thickness, "m")
    lift = _or_usual(part, "t_l", "Compaction layer", typed.compaction_layer, "0.25 m", "m")
    widest = _or_usual(part, "S_max", "Greatest spacing", typed.greatest_spacing, "1 m", "m")
    sliding = _or_usual(part, "lambda_0", "Sliding factor along a layer", typed.base_sliding_factor, "0.8", "")
    L = _optional(part, "L", "Length of reinforcement", typed.reinforcement_length, "m")
    q_d, q = _surcharges(part, q_d, q_l, t_c, gamma)
    body = SlopeBody(H, beta, phi, gamma, sliding, c=c, r_u=r_u, roughness=roughness, q=q)
    retained, foundation, z_b, subsoil = enter_ground(chapter, typed)

    part = chapter.part("Reinforcement")
    products = enter_products(part, _products_of(typed, project))
    grades = {name: _grade(part, product, H, body) for name, product in products.items()}
    body = replace(body, sliding=_sliding_factor(part, sliding, products.values()))
    layers = list(_enter_layers(part, typed, H, L, grades, body))
    k_h, reduction = _enter_earthquake(chapter, project)
    return SlopeInputs(
        typed=typed,
        body=body,
        H=H,
        q_d=q_d,
        q_l=q_l,
        lift=lift,
        widest=widest,
        grades=list(grades.values()),
        layers=layers,
        k_h=k_h,
        reduction=reduction,
        retained=retained,
        foundation=foundation,
        z_b=z_b,
        subsoil=subsoil,
    )


def _optional(part: Sheet, id: str, label: str, quantity: Quantity | None, unit: str) -> Value | None:
    """None where it is not given, or is zero."""
    return part.input(id, label, quantity, GIVEN, unit=unit) if quantity and quantity.value else None


def _or_usual(part: Sheet, id: str, label: str, quantity: Quantity | None, usual: str, unit: str) -> Value:
    if quantity:
        return part.input(id, label, quantity, GIVEN, unit=unit)
    return part.factor(id, f"{label}, as in the lecture", usual, GIVEN)


def _surcharges(
    part: Sheet, q_d: Value | None, q_l: Value | None, t_c: Value | None, gamma: Value
) -> tuple[Value | None, Value | None]:
    """The dead surcharge with the road crust, and the whole surcharge."""
    if t_c is not None:
        dead = gamma * t_c if q_d is None else total([gamma * t_c, q_d])
        q_d = part.step("q_c", "Dead surcharge with the crust", dead, "kPa", GIVEN)
    surcharges = [q for q in (q_d, q_l) if q is not None]
    return q_d, part.step("q", "Whole surcharge", total(surcharges), "kPa", GIVEN) if surcharges else None


def _products_of(typed: slopes.Slope, project: schema.Project) -> dict[str, AnyProduct]:
    """Those that its layers use. With no layers, all that it could use."""
    if used := {layer.product for layer in typed.layers}:
        return {name: product for name, product in project.products.items() if name in used}
    return {name: product for name, product in project.products.items() if isinstance(product, Polymer)}


def _sliding_factor(part: Sheet, given: Value, products: Collection[Product]) -> Value:
    if not products:
        return given
    smoothest = min((product.given["a_prime"] for product in products), key=lambda value: value.value)
    label = "Sliding factor, at most the products' own"
    return part.step("slope.lambda", label, minimum(given, smoothest), "", lectures.TWO_PART_WEDGE)


def _enter_layers(
    part: Sheet, typed: slopes.Slope, H: Value, L: Value | None, grades: Mapping[str, Grade], body: SlopeBody
) -> Iterator[SlopeLayer]:
    """From the lowest. `L` is the length of each that has none of its own."""

    def enter(number: int, symbol: str, what: str, size: Quantity) -> Value:
        id, label = f"layer.{number}.{symbol}", f"{what} of layer {number}"
        return part.input(id, label, size, GIVEN, unit="m", symbol=f"{symbol}_{number}", listed=False)

    for number, layer in enumerate(sorted(typed.layers, key=lambda layer: layer.elevation.value), 1):
        E, grade = enter(number, "E", "Level", layer.elevation), grades[layer.product]
        length = enter(number, "L", "Length", layer.length) if layer.length else L
        assert length is not None
        if layer.horizontal_spacing:
            spaced = grade.product.spaced(part, f"layer.{number}", f"layer {number}", layer.horizontal_spacing)
            grade = _grade(part.part("", f"layer.{number}", detail="full"), spaced, H, body)
        yield SlopeLayer(number, E, length, grade)


def _enter_earthquake(chapter: Sheet, project: schema.Project) -> tuple[Value | None, Value | None]:
    """The acceleration, and the share of pull-out that is relied on."""
    if not project.seismic:
        return None, None
    part = chapter.part("Earthquake")
    k_h, clause = enter_acceleration(part, project.seismic), irc.IRC.at("Eqn A3.24")
    reduction = part.factor("factor.seismic.r", "Share of pull-out relied on", 0.8, clause, symbol="r_E")
    part.assume("Under earthquake a slope needs 75% of the static factors of safety in sliding and pull-out.", irc.A3)
    return k_h, reduction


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


def _grade(part: Sheet, product: Product, H: Value, body: SlopeBody) -> Grade:
    id, r_u = product.given["a_prime"].id.removesuffix(".a_prime"), body.r_u
    strength, clause = product.strength()
    T_D = part.step(f"{id}.T_D", f"Design strength of {product.name}", strength, "kN/m", clause)
    grip = 2 * product.per_metre_of_wall(product.friction(Fill(body.phi, None), H)[0] * body.gamma)
    label = f"Grip of {product.name}, for each metre of length and of cover"
    return Grade(
        product,
        T_D,
        part.step(f"{id}.g_r", label, grip if r_u is None else grip * (1 - r_u), "kN/m3", lectures.SLOPE_PULLOUT),
    )
