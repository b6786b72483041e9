"""Reinforcement products, reduced to what a metre of wall gets from them."""

import math
from dataclasses import dataclass

from .coefficients import tan, tapered
from .table import Table

POLYMERS = ["geogrid", "geotextile", "polymer strap"]
# A default meant for another type of product is not an unread key.
SHARED_DEFAULTS = {
    *("ultimate_strength", "durability_factor", "installation_factor", "manufacturing_factor", "creep_factor"),
    *("creep_reduction_factor", "pullout_interaction", "scale_correction", "coverage_ratio", "inextensible"),
    *("connection_intercept", "connection_angle", "connection_limit", "connection_strength", "connection_test"),
    *("width", "thickness", "horizontal_spacing", "surface", "bar_diameter", "bar_spacing", "cross_bar_diameter"),
    *("cross_bar_spacing", "ultimate_stress", "yield_stress", "sacrificial_thickness", "zinc_coating"),
}


@dataclass(frozen=True)
class Connection:
    intercept: float
    friction: float = 0.0
    limit: float = math.inf
    scale: float = 1.0
    by_friction: bool = False

    def strength(self, normal_load):
        return self.scale * min(self.intercept + normal_load * self.friction, self.limit)


@dataclass(frozen=True)
class Product:
    T_D: float
    coverage: float
    F_star: tuple[float, float]
    sliding_interaction: float
    connection: Connection | None
    inextensible: bool = False
    K_r_top: float = 1.7
    # FHWA's allowable steel stress already holds the overall factor of 1.5.
    margin_included: float = 1.0
    steel: bool = False
    lacks_yield_stress: bool = False

    def grip(self, depth):
        """Pull-out resistance of a metre's length, for each kPa of overburden."""
        return 2 * self.coverage * tapered(*self.F_star, depth)

    def strength(self, case):
        return self.T_D * self.margin_included / case.rupture


def steel_loss(zinc, years):
    """FHWA-NHI-10-024: zinc goes at 15 µm a year for two years and then at 4; bare steel at 12."""
    zinc_life = zinc / 15e-6 if zinc < 30e-6 else 2 + (zinc - 30e-6) / 4e-6
    return 12e-6 * max(years - zinc_life, 0)


def read_product(reinforcement, name, fill, code, years):
    own = reinforcement["products"][name]
    defaults = {key: value for key, value in reinforcement.items() if key != "products"}
    with Table(f"product {name}", defaults | own) as table:
        table.accept("price", *(SHARED_DEFAULTS - set(own)))
        kind = table.choice("type", [*POLYMERS, "steel strip", "welded mesh"])
        if kind in POLYMERS:
            return polymer(table, fill, code == "fhwa-asd")
        return steel(table, kind, fill, code == "fhwa-asd", years)


def polymer(table, fill, fhwa):
    creep = table.get("creep_factor") if "creep_factor" in table else 1 / table.get("creep_reduction_factor")
    if "creep_factor" in table and "creep_reduction_factor" in table:
        raise NotImplementedError(f"{table.name} with both forms of creep factor")
    ageing = creep * table.get("durability_factor")
    damage = table.get("installation_factor") * table.get("manufacturing_factor", default=1)
    coverage = table.get("coverage_ratio", default=1)
    F_star = table.get("pullout_interaction") * table.get("scale_correction") * tan(fill.phi)
    return Product(
        T_D=coverage * table.get("ultimate_strength", "line load") / (ageing * damage),
        coverage=coverage,
        F_star=(F_star, F_star),
        sliding_interaction=table.get("sliding_interaction"),
        connection=polymer_connection(table, coverage, ageing, fhwa),
        inextensible=table.get("inextensible", default=False),
    )


def polymer_connection(table, coverage, ageing, fhwa):
    by_friction = "connection_intercept" in table
    if by_friction and "connection_strength" in table:
        raise NotImplementedError(f"{table.name} with both kinds of connection")
    test = table.choice("connection_test", ["quick", "long-term"], "quick" if fhwa and by_friction else "long-term")
    scale = coverage / ageing if test == "quick" else coverage
    if by_friction:
        intercept, angle = table.get("connection_intercept", "line load"), table.get("connection_angle", "angle")
        return Connection(intercept, tan(angle), table.get("connection_limit", "line load", math.inf), scale, True)
    if "connection_strength" in table:
        return Connection(table.get("connection_strength", "line load"), scale=scale)
    return None


def steel(table, kind, fill, fhwa, years):
    # With no coating stated, FHWA's standard one is assumed.
    zinc = table.get("zinc_coating", "length", 86e-6)
    loss = table.get("sacrificial_thickness", "length", 0 if fhwa else 0.5e-3)
    if fhwa:
        loss = max(loss, steel_loss(zinc, years))
    if kind == "steel strip":
        width, spacing = table.get("width", "length"), table.get("horizontal_spacing", "length")
        area = max(table.get("thickness", "length") - 2 * loss, 0) * (width if fhwa else width - 2 * loss) / spacing
        coverage, F_star = width / spacing, strip_friction(table, fill)
        connection = table.get("connection_strength", "force") / spacing
        share_of_yield, K_r_top = 0.55, 1.7
    else:
        coverage, diameter = table.get("coverage_ratio"), max(table.get("bar_diameter", "length") - 2 * loss, 0)
        area = coverage * math.pi * diameter**2 / 4 / table.get("bar_spacing", "length")
        bearing = table.get("cross_bar_diameter", "length") / table.get("cross_bar_spacing", "length")
        F_star = (20 * bearing, 10 * bearing)
        connection = coverage * table.get("connection_strength", "line load")
        share_of_yield, K_r_top = 0.48, 2.5
    F_y, F_u = table.get("yield_stress", "stress", None), table.get("ultimate_stress", "stress", None)
    by_yield = fhwa and F_y is not None
    if not by_yield and F_u is None:
        raise NotImplementedError(f"{table.name} without ultimate_stress")
    return Product(
        T_D=area * (share_of_yield * F_y if by_yield else F_u / 1.5),
        coverage=coverage,
        F_star=F_star,
        sliding_interaction=table.get("sliding_interaction"),
        connection=Connection(connection),
        inextensible=True,
        K_r_top=K_r_top,
        margin_included=1.5 if by_yield else 1.0,
        steel=True,
        lacks_yield_stress=fhwa and F_y is None,
    )


def strip_friction(table, fill):
    if table.choice("surface", ["ribbed", "plain"]) == "plain":
        F_star = table.get("pullout_interaction") * tan(fill.phi)
        return F_star, F_star
    if fill.C_u is None:
        raise NotImplementedError("ribbed strips without the fill's uniformity_coefficient")
    return min(2, 1.2 + math.log10(fill.C_u)), tan(fill.phi)
