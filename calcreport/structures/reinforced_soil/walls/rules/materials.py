"""The guideline's rules on the fills, the drainage and the protection of steel. Without data: not checked."""

from collections.abc import Mapping

from calcreport.codes import fhwa_2009
from calcreport.codes import irc_readings as readings
from calcreport.codes.irc_sp102 import IRC
from calcreport.engine.expression import Value
from calcreport.engine.functions import constant, degrees, minimum, sqrt, total
from calcreport.engine.quantities import Quantity
from calcreport.engine.references import Clause
from calcreport.engine.roles import DETAILING
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema import materials
from calcreport.structures.reinforced_soil.section.inputs import Inputs, optional
from calcreport.structures.reinforced_soil.section.products import Polymer
from calcreport.structures.reinforced_soil.walls.rules.layout import rule

_FILL, _RETAINED, _DRAIN = IRC.clause("3.2"), IRC.clause("3.1"), IRC.clause("3.3")
RETAINED_CAP = _FILL.interpreted(
    "The clause limits the friction angle of the reinforced fill to 34°, and calls the same approach desirable for the "
    "retained fill. A higher angle in the retained fill lowers the thrust on the wall, so it is reported as an "
    "advisory. The clause allows up to 38° for a GM or GC gravel that has been tested in a large shear box."
)
THIN_ZINC = IRC.clause("3.5").interpreted(
    "On this design basis the loss of steel is calculated from the zinc coating that is given. A coating thinner than "
    "the guideline's 140 microns therefore lowers the strength, and is reported as an advisory."
)
# sieve: the least and the most that should pass, per cent
_FILL_BANDS = {"75 mm": (100, 100), "4.75 mm": (85, 100), "425 micron": (60, 90)}
_DRAIN_BANDS = {"37.5 mm": (90, 100), "20 mm": (80, 100), "12.5 mm": (0, 20)}


def check_materials(part: Sheet, given: Inputs, has_own_sizes: bool) -> None:
    """A basis that `has_own_sizes` has its own cap on the friction of the reinforced fill."""
    soil = given.typed.soil
    fill, gravel = soil.reinforced, soil.reinforced.classification != "other"
    label = "Cap on the design friction angle" + (f" of {fill.classification} soil" if gravel else "")
    if not has_own_sizes:
        rule(part, "friction_cap", label, given.reinforced.phi <= degrees(38 if gravel else 34), _FILL)
    rule(
        part,
        "retained_friction",
        "Recommended friction angle of the retained fill",
        given.retained.phi >= degrees(25),
        _RETAINED,
        binding=False,
    )
    _retained_cap(part, given)
    _friction_tests(part, "friction_tests", "reinforced fill", fill, given.reinforced.phi)
    _friction_tests(part, "retained_tests", "retained fill", soil.retained, given.retained.phi)
    PI = optional(part, "PI", "Reinforced fill: plasticity index", fill.plasticity_index, "", _FILL)
    _limit(part, "plasticity", "Plasticity of the reinforced fill", PI, 6, _FILL)
    PI_2 = optional(part, "PI_2", "Retained fill: plasticity index", soil.retained.plasticity_index, "", _RETAINED)
    _limit(part, "retained_plasticity", "Plasticity of the retained fill", PI_2, 20, _RETAINED, binding=False)
    if given.C_u is None:
        _no_data(part, "uniformity", "Uniformity of the reinforced fill", _FILL)
    else:
        rule(part, "uniformity", "Uniformity of the reinforced fill", given.C_u > 2, _FILL)
    passing = _gradation(part, "gradation", "reinforced fill", fill.passing, _FILL_BANDS, IRC.at("Table 1"))
    _fines(part, given, passing, PI, gravel)
    _gradation(part, "drain_gradation", "drainage bay", soil.drainage.passing, _DRAIN_BANDS, IRC.at("Table 2"))
    width = optional(part, "b_d", "Width of the drainage bay", soil.drainage.width, "m", _DRAIN)
    if width is None:
        _no_data(part, "drain_width", "Width of the drainage bay", _DRAIN)
    else:
        rule(
            part, "drain_width", "Usual width of the drainage bay", width >= constant(600, "mm"), _DRAIN, binding=False
        )
    _steel(part, given)


def _retained_cap(part: Sheet, given: Inputs) -> None:
    label = "Recommended cap on the friction angle of the retained fill"
    # The clause does not require it, so a fill within the cap has no line in the report.
    if not part.holds(within := given.retained.phi <= degrees(34)):
        rule(part, "retained_cap", label, within, RETAINED_CAP, binding=False)


def _no_data(part: Sheet, id: str, label: str, clause: Clause) -> None:
    part.not_checked(id, label, "No data are given.", clause, group="Tests on fills and drainage")


def _limit(
    part: Sheet, id: str, label: str, value: Value | None, most: float, clause: Clause, binding: bool = True
) -> None:
    if value is None:
        _no_data(part, id, label, clause)
    else:
        rule(part, id, label, value <= most, clause, binding)


def _friction_tests(part: Sheet, id: str, name: str, fill: materials.Fill, phi: Value) -> None:
    label, clause = f"Friction angle of the {name} against its tests", readings.FRICTION_TESTS
    if fill.friction_tests is None:
        _no_data(part, id, label, _FILL)
        return
    tests = [
        part.input(f"{id}.phi_t{number}", f"Peak friction angle of the {name}, test {number}", test, _FILL, unit="deg")
        for number, test in enumerate(fill.friction_tests, 1)
    ]
    mean = part.step(f"{id}.phi_m", "Their mean", total(tests) / len(tests), "deg", clause)
    spread = sqrt(total((test - mean) ** 2 for test in tests) / (len(tests) - 1))
    rule(
        part,
        id,
        label,
        phi <= mean - 2 * part.step(f"{id}.s", "Their standard deviation", spread, "deg", clause),
        clause,
    )


def _gradation(
    part: Sheet, id: str, name: str, typed: Mapping[str, Quantity], bands: Mapping[str, tuple[int, int]], clause: Clause
) -> dict[str, Value]:
    """The guideline calls its bands desirable, so they are advisories."""
    words = {sieve: sieve.replace(" ", "").replace(".", "_") for sieve in (*bands, *typed)}
    passing = {
        sieve: part.input(
            f"{id}.p_{words[sieve]}", f"Per cent of the {name} finer than {sieve}", share, clause, unit="", symbol="p"
        )
        for sieve, share in typed.items()
    }
    for sieve, (least, most) in bands.items():
        label = f"Desirable gradation of the {name} at {sieve}"
        if sieve not in passing:
            _no_data(part, f"{id}.at_{words[sieve]}", label, clause)
            continue
        p = passing[sieve]
        # The nearer limit is the one that tells.
        nearer_least = most == 100 or (least > 0 and p.value < (least + most) / 2)
        rule(part, f"{id}.at_{words[sieve]}", label, p >= least if nearer_least else p <= most, clause, binding=False)
    return passing


def _fines(part: Sheet, given: Inputs, passing: dict[str, Value], PI: Value | None, gravel: bool) -> None:
    fines, finest, label = passing.get("75 micron"), passing.get("15 micron"), "Fines in the reinforced fill"
    if fines is None:
        _no_data(part, "fines", label, _FILL)
    elif gravel and (fines <= 20).holds:
        rule(part, "fines", f"{label}, a gravel", fines <= 20, _FILL)
    elif (fines < 15).holds or finest is None or PI is None:
        rule(part, "fines", label, fines < 15, _FILL)
    else:
        rule(part, "fines", "With more fines: share finer than 15 micron", finest < 10, _FILL)
        rule(part, "fines_plasticity", "With more fines: plasticity", PI < 6, _FILL)
        rule(part, "fines_friction", "With more fines: friction angle", given.reinforced.phi >= degrees(30), _FILL)


def _steel(part: Sheet, given: Inputs) -> None:
    steel = [product for product in given.products if not isinstance(product, Polymer)]
    fill = given.typed.soil.reinforced
    if not steel and fill.resistivity_ohm_cm is None:
        return
    if unknown := [product.name for product in steel if "t_r" in product.given and not product.held_to_yield]:
        statement = (
            f"FHWA limits steel by its yield stress, which is not given for {', '.join(unknown)}. The ultimate stress "
            "over 1.5 stands in for it, and may be unsafe. Give `yield_stress`"
        )
        part.rule(
            "yield_stress",
            "Yield stress of the steel",
            False,
            statement,
            fhwa_2009.YIELD,
            binding=False,
            role=DETAILING,
        )
    if steel and all("t_z" in product.given for product in steel):
        thinnest = minimum(*(product.given["t_z"] for product in steel))
        # Where the loss of steel is calculated from the coating, a thin coating is already paid for in strength.
        binds = not all("t_r" in product.given for product in steel)
        clause = IRC.clause("3.5") if binds else THIN_ZINC
        rule(part, "zinc", "Least zinc coating", thinnest >= constant(140, "micron"), clause, binds)
    elif steel:
        part.not_checked("zinc", "Zinc coating", "It is not given for every product.", IRC.clause("3.5"))
    rho = optional(part, "rho", "Resistivity of the saturated fill, ohm-cm", fill.resistivity_ohm_cm, "", _FILL)
    if rho is None:
        part.not_checked("resistivity", "Corrosion of steel in the fill", "No resistivity is given.", _FILL)
        return
    rule(part, "resistivity", "Least resistivity around steel", rho >= 1000, _FILL)
    if (rho >= 5000).holds:
        return
    _limit(
        part,
        "chlorides",
        "Chlorides",
        optional(part, "Cl", "Chlorides, ppm", fill.chlorides_ppm, "", _FILL),
        100,
        _FILL,
    )
    _limit(
        part,
        "sulphates",
        "Sulphates",
        optional(part, "SO_4", "Sulphates, ppm", fill.sulphates_ppm, "", _FILL),
        200,
        _FILL,
    )
    pH = optional(part, "pH", "pH of the fill", fill.ph, "", _FILL)
    if pH is None:
        _no_data(part, "acidity", "pH", _FILL)
    else:
        rule(part, "acidity", "pH, from 5 to 10", pH >= 5 if pH.value < 7.5 else pH <= 10, _FILL)
