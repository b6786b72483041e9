"""Reinforcement products: what each kind is given, how strong it is, and how it grips the soil."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce
from operator import mul

from calcreport.codes import fhwa_2009, lectures
from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes import lrfd_readings as lrfd
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import PI, constant, log10, maximum, minimum, tan
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column, Symbol
from calcreport.geotech import bearing
from calcreport.geotech.earth_pressure import falling_with_depth, rankine_passive
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.schema import products as typed
from calcreport.structures.reinforced_soil.section.corrosion import work_loss

SIX_METRES = constant(6, "m")
_ACROSS = 6

# key in the project file: (symbol, label, unit)
_PROPERTIES = {
    "ultimate_strength": ("T_ult", "Ultimate strength", "kN/m"),
    "design_strength": ("T_al", "Long-term design strength", "kN/m"),
    "manufacturing_factor": ("RF_M", "Reduction for manufacture", ""),
    "durability_factor": ("RF_D", "Reduction for durability", ""),
    "installation_factor": ("RF_ID", "Reduction for installation damage", ""),
    "creep_factor": ("RF_CR", "Reduction for creep", ""),
    "creep_reduction_factor": ("CRF", "Share of strength left by creep", ""),
    "ultimate_stress": ("sigma_u", "Ultimate stress", "kPa"),
    "yield_stress": ("f_y", "Yield stress", "kPa"),
    "width": ("b_s", "Width of a strip", "m"),
    "thickness": ("t", "Thickness of a strip", "m"),
    "bar_diameter": ("d_b", "Diameter of the main bars", "m"),
    "bar_spacing": ("S_b", "Spacing of the main bars", "m"),
    "bars_per_mat": ("N_b", "Number of main bars in a mat", ""),
    "mat_spacing": ("S_m", "Horizontal spacing of the mats", "m"),
    "cross_bar_diameter": ("d_t", "Diameter of the cross bars", "m"),
    "cross_bar_spacing": ("S_t", "Spacing of the cross bars", "m"),
    "sacrificial_thickness": ("t_s", "Lost to corrosion on each face", "m"),
    "zinc_coating": ("t_z", "Zinc coating", "m"),
    "horizontal_spacing": ("S_h", "Horizontal spacing", "m"),
    "anchor_width": ("B_a", "Width of the end anchor", "m"),
    "anchor_height": ("t_a", "Height of the end anchor", "m"),
    "sliding_interaction": ("a_prime", "Interaction in sliding", ""),
    "pullout_interaction": ("C_i", "Interaction in pull-out", ""),
    "scale_correction": ("alpha", "Scale correction", ""),
    "coverage_ratio": ("R_c", "Coverage ratio", ""),
    "connection_intercept": ("a_cs", "Connection strength with no load", "kN/m"),
    "connection_angle": ("lambda_cs", "Connection friction angle", "deg"),
    "connection_limit": ("T_cap", "Greatest connection strength", "kN/m"),
    "connection_strength": ("T_m", "Mechanical connection strength", "kN/m"),
    "lot_strength": ("T_lot", "Strength of the lot in the connection test", "kN/m"),
}
# The labels of those that are given as a force.
_PER_STRIP = {
    "T_ult": "Ultimate strength of a strip",
    "T_al": "Long-term design strength of a strip",
    "T_m": "Connection strength of a strip",
    "T_lot": "Strength of a strip of the lot in the connection test",
}
_PER_MAT = {"T_m": "Connection strength of a mat"}


@dataclass(frozen=True)
class Fill:
    """What grip depends on."""

    phi: Value
    C_u: Value | None
    #: The depth below which it stops changing.
    settled: Expression = SIX_METRES
    #: Whether a cross bar bears as it does in FHWA's examples: uncorroded, and whatever the fill.
    has_whole_bars: bool = False


@dataclass(frozen=True)
class Product:
    """`given` holds its values by symbol."""

    name: str
    type: str
    given: Mapping[str, Value]
    inextensible: bool
    #: What the designer says of the test behind its connection strength.
    connection_test: str | None = None

    @property
    def held_to_yield(self) -> bool:
        return "f_y" in self.given and "f_5" not in self.given

    def strength(self) -> tuple[Expression, Clause]:
        """The design strength for a metre of wall."""
        raise NotImplementedError

    def friction(self, fill: Fill, h: Value) -> tuple[Expression, Clause]:
        """The coefficient of friction on each face, at the depth h."""
        raise NotImplementedError

    def per_metre_of_wall(self, strength: Expression) -> Expression:
        return self.given["R_c"] * strength if "R_c" in self.given else strength

    def is_per_strip(self, symbol: str) -> bool:
        return self.given[symbol]._unit.working_text == "kN"

    def along_wall(self, symbol: str) -> Expression:
        """One of its strengths, for a metre of wall."""
        strength = self.given[symbol]
        return strength / self.given["S_h"] if self.is_per_strip(symbol) else self.per_metre_of_wall(strength)

    def spaced(self, part: Sheet, id: str, name: str, spacing: Quantity | None) -> "Product":
        """As it is laid in one layer, which may have a horizontal spacing of its own."""
        if spacing is None:
            return self
        quiet = part.part("", id, detail="full")
        S_h = quiet.input("S_h", f"Horizontal spacing in {name}", spacing, irc.IRC.clause("3.5"), unit="m")
        R_c = quiet.step("R_c", f"Coverage ratio of {name}", self.given["b_s"] / S_h, "", irc.IRC.clause("A3.1.2"))
        return replace(self, given={**self.given, "S_h": S_h, "R_c": R_c})

    def gripping_length(self, anchored: Expression) -> Expression:
        return anchored

    def anchor(self, phi: Value, sigma_v: Expression) -> Expression | None:
        """The resistance of its end anchors that may be counted, for a metre of wall."""
        if "B_a" not in self.given:
            return None
        given = self.given
        return 0.2 * (4 * rankine_passive(phi) * given["B_a"] * given["t_a"] * sigma_v / given["S_h"])


class Polymer(Product):
    def short_term_reduction(self) -> Expression:
        return reduce(mul, [self.given[symbol] for symbol in ("RF_M", "RF_D", "RF_ID") if symbol in self.given])

    def without_creep(self, tension: Expression) -> Expression:
        """The long-term strength that a passing tension uses up."""
        if "CRF" in self.given:
            return self.given["CRF"] * tension
        return tension / self.given["RF_CR"] if "RF_CR" in self.given else tension

    def with_creep(self, tension: Expression) -> Expression:
        """The short-term strength that a lasting tension uses up."""
        return tension / self.given["CRF"] if "CRF" in self.given else self.given["RF_CR"] * tension

    def lasting(self, quick: Expression) -> Expression:
        """The long-term strength of a connection, from its strength in a quick test."""
        given = self.given
        if "T_lot" in given:
            quick = quick * minimum(given["T_ult"] / given["T_lot"], 1)
        return given["CRF"] * quick / given["RF_D"] if "CRF" in given else quick / (given["RF_CR"] * given["RF_D"])

    def strength(self) -> tuple[Expression, Clause]:
        if "T_al" in self.given:
            return self.along_wall("T_al"), readings.DESIGN_STRENGTH
        ultimate = self.along_wall("T_ult")
        if "CRF" in self.given:
            strength, clause = self.given["CRF"] * ultimate / self.short_term_reduction(), lectures.CREEP_REDUCTION
        else:
            strength, clause = ultimate / (self.short_term_reduction() * self.given["RF_CR"]), irc.IRC.clause("3.5")
        return strength, irc.COVERAGE if "R_c" in self.given and not self.is_per_strip("T_ult") else clause

    def friction(self, fill: Fill, h: Value) -> tuple[Expression, Clause]:
        return self.given["C_i"] * self.given["alpha"] * tan(fill.phi), irc.A5


class Steel(Product):
    def corroded(self, size: str) -> Expression:
        if "t_r" in self.given:
            return maximum(self.given[size] - 2 * self.given["t_r"], 0)
        return self.given[size] - 2 * self.given["t_s"]

    def carried(self, area: Expression, spacing: Value) -> tuple[Expression, Clause]:
        if self.held_to_yield:
            return area * self.given["f_y"] / spacing, fhwa_2009.CORROSION
        return area * self.given["sigma_u"] / (self.given["f_5"] * spacing), readings.STEEL


class PlainStrip(Steel):
    def strength(self) -> tuple[Expression, Clause]:
        width = self.given["b_s"] if "t_r" in self.given else self.corroded("b_s")
        return self.carried(width * self.corroded("t"), self.given["S_h"])

    def friction(self, fill: Fill, h: Value) -> tuple[Expression, Clause]:
        return self.given["C_i"] * tan(fill.phi), irc.A5


class RibbedStrip(PlainStrip):
    def friction(self, fill: Fill, h: Value) -> tuple[Expression, Clause]:
        assert fill.C_u is not None
        return falling_with_depth(minimum(2, 1.2 + log10(fill.C_u)), tan(fill.phi), h, fill.settled), readings.RIBBED


class Mesh(Steel):
    def strength(self) -> tuple[Expression, Clause]:
        area = PI * self.corroded("d_b") ** 2 / 4
        if "N_b" in self.given:
            return self.carried(self.given["N_b"] * area, self.given["S_m"])
        return self.carried(self.per_metre_of_wall(area), self.given["S_b"])

    def along_wall(self, symbol: str) -> Expression:
        return self.given[symbol] / self.given["S_m"] if self.is_per_strip(symbol) else super().along_wall(symbol)

    def friction(self, fill: Fill, h: Value) -> tuple[Expression, Clause]:
        if fill.has_whole_bars:
            return falling_with_depth(20, 10, h, fill.settled) * self.given["d_t"] / self.given["S_t"], lrfd.BAR_MAT
        # Bearing acts once on a cross bar, where friction acts on two faces.
        factor = minimum(falling_with_depth(20, 10, h, fill.settled), bearing.n_q(fill.phi) / 2)
        return factor * self.corroded("d_t") / self.given["S_t"], lectures.MESH

    def gripping_length(self, anchored: Expression) -> Expression:
        return maximum(anchored - self.given["S_t"], 0)


def enter_products(
    part: Sheet, products: Mapping[str, typed.AnyProduct], life: Quantity | None = None
) -> dict[str, Product]:
    """With a design `life` in years, steel is worked by FHWA's rules; without, by the guideline's."""
    ids = _ids(list(products))
    values = {
        name: _enter(part, ids[name], name, product, at) for at, (name, product) in enumerate(products.items(), 1)
    }
    _tabulate_all(part, products, values)
    steel = {name: values[name] for name, product in products.items() if not isinstance(product, typed.Polymer)}
    _enter_steel(part, steel, ids, life)
    for name, given in values.items():
        _enter_coverage(part, ids[name], name, given)
    _state_uncounted_bars(part, products)
    return {
        name: _kind(product)(
            name, product.type, values[name], typed.is_inextensible(product), getattr(product, "connection_test", None)
        )
        for name, product in products.items()
    }


def _tabulate_all(
    part: Sheet, products: Mapping[str, typed.AnyProduct], values: Mapping[str, dict[str, Value]]
) -> None:
    for kind in dict.fromkeys(product.type for product in products.values()):
        names = [name for name, product in products.items() if product.type == kind]
        for start in range(0, len(names), _ACROSS):
            _tabulate(part, kind, {name: values[name] for name in names[start : start + _ACROSS]})
    for source in dict.fromkeys(product.source for product in products.values() if product.source):
        part.text(f"Source for {', '.join(name for name in products if products[name].source == source)}: {source}")


def _enter_steel(
    part: Sheet, steel: Mapping[str, dict[str, Value]], ids: Mapping[str, str], life: Quantity | None
) -> None:
    """Adds the factor on the ultimate stress, and the loss by corrosion, to the values of each that needs them."""
    if by_ultimate := [given for given in steel.values() if life is None or "f_y" not in given]:
        f_5 = part.factor("factor.steel", "Factor on the ultimate stress of steel", 1.5, irc.TABLE_3, symbol="f_5")
        for given in by_ultimate:
            given["f_5"] = f_5
    if steel and life is not None:
        years = part.input("factor.life", "Design life, in years", life, fhwa_2009.CORROSION, unit="", symbol="Y")
        for name, given in steel.items():
            given["t_r"] = work_loss(part.part("", ids[name]), name, given, years)


def _enter_coverage(part: Sheet, id: str, name: str, given: dict[str, Value]) -> None:
    """Adds the coverage ratio to the values of a strip, or of a mat whose bars are counted."""
    if "b_s" in given:
        label, clause = f"{name}: coverage ratio", irc.IRC.clause("A3.1.2")
        given["R_c"] = part.step(f"{id}.R_c", label, given["b_s"] / given["S_h"], "", clause)
    elif "N_b" in given:
        width = (given["N_b"] - 1) * given["S_b"]
        label = f"{name}: coverage ratio, from the width between the outer bars"
        given["R_c"] = part.step(f"{id}.R_c", label, width / given["S_m"], "", lrfd.MAT_WIDTH)


def _state_uncounted_bars(part: Sheet, products: Mapping[str, typed.AnyProduct]) -> None:
    """One ratio fits 4 bars at 5 ft and 7 bars at 10 ft, which differ in strength, so the bars are never inferred."""
    names = [
        name
        for name, product in products.items()
        if isinstance(product, typed.WeldedMesh) and product.coverage_ratio and product.coverage_ratio.value < 1
    ]
    if not names:
        return
    reading = (
        f"Only a coverage ratio is given for {', '.join(names)}. It is read as the width between the outer bars of a "
        "mat, divided by the spacing of the mats. Grip and the connection are calculated on that width. Strength is "
        "calculated with one bar for each bar spacing in that width, which is one bar fewer than each mat has. Do not "
        "raise the ratio to count that bar, because that overstates the resistance to pull-out. To count every bar, "
        "give `bars_per_mat` and `mat_spacing` in place of `coverage_ratio`."
    )
    part.not_checked("product.mats.bars", "Number of bars in each mat", reading, lrfd.MAT_WIDTH)


def _per_piece(kind: str) -> Mapping[str, str]:
    return _PER_MAT if kind == "welded mesh" else _PER_STRIP


def _kind(product: typed.AnyProduct) -> type[Product]:
    if isinstance(product, typed.SteelStrip):
        return RibbedStrip if product.surface == "ribbed" else PlainStrip
    return Polymer if isinstance(product, typed.Polymer) else Mesh


def _ids(names: list[str]) -> dict[str, str]:
    ids: dict[str, str] = {}
    for name in names:
        id = "product." + re.sub(r"\W", "_", name, flags=re.ASCII)
        while id in ids.values():
            id += "_"
        ids[name] = id
    return ids


def _enter(part: Sheet, id: str, name: str, product: typed.AnyProduct, number: int) -> dict[str, Value]:
    # Every product's zinc stands in one formula, so each needs a symbol of its own.
    symbols = {"t_z": f"t_z{number}"}
    values = {}
    for key, (symbol, label, unit) in _PROPERTIES.items():
        if (given := getattr(product, key, None)) is not None:
            label, unit = (_per_piece(product.type)[symbol], "kN") if typed.is_force(given) else (label, unit)
            label, shown = f"{name}: {label.lower()}", symbols.get(symbol, "")
            values[symbol] = part.input(
                f"{id}.{symbol}", label, given, irc.IRC.clause("3.5"), unit=unit, symbol=shown, listed=False
            )
    return values


def _tabulate(part: Sheet, kind: str, products: dict[str, dict[str, Value]]) -> None:
    rows: list[list[Cell]] = []
    for symbol, label, unit in _PROPERTIES.values():
        for per_strip in (False, True):
            cells: list[Cell] = [
                given[symbol] if symbol in given and (given[symbol]._unit.working_text == "kN") == per_strip else "–"
                for given in products.values()
            ]
            if any(isinstance(cell, Value) for cell in cells):
                shown = "kN" if per_strip else "°" if unit == "deg" else unit
                rows.append([_per_piece(kind)[symbol] if per_strip else label, Symbol(symbol), shown, *cells])
    heads = [Column("Property", width=3.4), Column("Symbol", width=0.9), Column("Unit", width=0.8)]
    part.table(
        f"Reinforcement: {kind}",
        [*heads, *(Column(name, shows_unit=False) for name in products)],
        rows,
        role=roles.PRODUCT_PROPERTIES,
    )
