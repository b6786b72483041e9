"""The compression of the strata, slice by slice."""

import math
from collections.abc import Callable

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.additions import ZONE
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import log10, maximum, minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.section.ground.granular import (
    AFTER_CONSTRUCTION,
    drains_freely,
    has_granular_strength,
)
from calcreport.structures.reinforced_soil.section.ground.subsoil import Subsoil, SubsoilStratum, Zone

CLAUSE, THEORY = irc.IRC.clause("5.4"), readings.SETTLEMENT
_MOST_SLICES = 12

#: Turns the weights of the strata above a depth into the effective stress there.
StressBefore = Callable[[list[Expression], Value], Expression]
#: Calculates the stress that the structure adds at a depth, and gives it last among the values to tabulate.
StressAdded = Callable[[Sheet, Value], list[Value]]

# key in the project file: (symbol, label, unit)
_PROPERTIES = {
    "elastic_modulus": ("E_s", "modulus", "kPa"),
    "compression_index": ("C_c", "compression index", ""),
    "void_ratio": ("e_0", "void ratio", ""),
    "recompression_index": ("C_r", "recompression index", ""),
    "preconsolidation_pressure": ("sigma_p", "preconsolidation pressure", "kPa"),
}


def can_settle(subsoil: Subsoil) -> bool:
    return any(bed.typed.can_settle for bed in subsoil.beds)


def check_settlement(
    chapter: Sheet, subsoil: Subsoil, zone: Zone | None, before: StressBefore, added: StressAdded, binding: bool = True
) -> Value:
    part, beds = chapter.part("Settlement", "service"), [(bed, bed.t) for bed in subsoil.beds if bed.t is not None]
    slices = _Slices(part, zone, before, added)
    for index, (bed, t) in enumerate(beds):
        if bed.typed.can_settle:
            slices.add_stratum(bed, t, beds[:index])
    symbols = {"z": 2, "sigma_0": 2, **({"I": 3} if slices.has_influence else {}), "Delta_sigma": 2, "s": 2}
    part.table(
        "Compression of each slice",
        ["Slice", "Stratum", *(Column("", *column) for column in symbols.items())],
        slices.rows,
        role=roles.COMPRESSION,
    )
    lacking = [bed.name for bed, _ in beds if not bed.typed.can_settle]
    label = "Settlement of the strata that have a stiffness" if lacking else "Total settlement"
    s = part.step("s", label, total(slices.settlements), "mm", THEORY)
    _check_after_construction(part, s, slices.lasting, [bed for bed, _ in beds if bed.typed.can_settle], binding)
    if lacking:
        part.not_checked(
            "rest", f"Settlement of {', '.join(lacking)}", "No modulus or compression index is given.", CLAUSE
        )
    return s


class _Slices:
    """The slices of the strata, from the top down."""

    def __init__(self, part: Sheet, zone: Zone | None, before: StressBefore, added: StressAdded) -> None:
        self._part, self._zone, self._before, self._added = part, zone, before, added
        self.rows, self.settlements, self.has_influence = list[list[Cell]](), list[Value](), False
        #: The compressions that are not over by the end of construction.
        self.lasting: list[Expression] = []

    def add_stratum(self, bed: SubsoilStratum, t: Value, above: list[tuple[SubsoilStratum, Value]]) -> None:
        """`t` is its thickness, and `above` holds each stratum over it with its own."""
        properties = _enter(self._part, bed)
        # Strain changes fastest just under the pad, so the first stratum has more slices, thinnest at its top.
        count, power = (min(math.ceil(t.value), _MOST_SLICES), 1) if above else (_MOST_SLICES, 2)
        for place in range(count):
            number, top, bottom, whole = len(self.rows) + 1, place**power, (place + 1) ** power, count**power
            # The first slice of each stratum shows its formulas.
            working = self._part.part("", f"slice.{number}", detail="full" if place else "summary")
            depth, height = (top + bottom) / 2 * t / whole, (bottom - top) * t / whole
            label = f"Slice {number}, in stratum {bed.number}: depth of its middle below the pad"
            z = working.step("z", label, total([*(t_i for _, t_i in above), depth]), "m", THEORY)
            sigma_0 = self._stress_before(working, [*(one.gamma * t_i for one, t_i in above), bed.gamma * depth], z)
            *influence, increase = self._added(working, z)
            strain = _strain(properties, sigma_0, increase)
            strain = self._with_the_zone(working, bed, z, height, strain, increase)
            s = working.step("s", "Its compression", height * strain, "mm", THEORY, symbol=f"s_{number}")
            self.settlements.append(s)
            if not drains_freely(bed.typed):
                self.lasting.append(s)
            self.rows.append([f"{number}", f"{bed.number}", z, sigma_0, *influence, increase, s])
            self.has_influence = bool(influence)

    def _stress_before(self, working: Sheet, weights: list[Expression], z: Value) -> Value:
        stress, label = self._before(weights, z), "Effective stress before the wall"
        fault = "a stratum is lighter than water"
        return working.step("sigma_0", label, stress, "kPa", THEORY, requires=stress > 0, otherwise=fault)

    def _with_the_zone(
        self, working: Sheet, bed: SubsoilStratum, z: Value, height: Expression, strain: Expression, increase: Value
    ) -> Expression:
        """The strain of a slice, of which some may be replaced ground."""
        zone = self._zone
        if not (zone and zone.E is not None and working.holds(z - height / 2 < zone.depth)):
            return strain
        share = minimum((zone.depth - z) / height + 0.5, 1)
        k_z = working.step("k_z", "Share of it that is replaced ground", share, "", ZONE)
        if drains_freely(bed.typed) and not _is_granular(zone):
            self.lasting.append(_of_the_zone(working, len(self.rows) + 1, height * k_z * increase / zone.E))
        return k_z * increase / zone.E + (1 - k_z) * strain


def _check_after_construction(
    part: Sheet, s: Value, lasting: list[Expression], beds: list[SubsoilStratum], binding: bool
) -> None:
    """`lasting` holds the compressions that are not over by the end of construction."""
    granular, label = [bed.name for bed in beds if drains_freely(bed.typed)], "Settlement after construction"
    if granular:
        part.assume(
            f"The settlement of free-draining granular soil is over by the end of construction: {', '.join(granular)}.",
            AFTER_CONSTRUCTION,
        )
    else:
        part.text("No stratum is known to be free-draining sand or gravel, so all of it is taken to come afterwards.")
    s_after = part.step("s_after", label, total(lasting or [0 * s]) if granular else s, "mm", AFTER_CONSTRUCTION)
    limit = part.factor("s_max", "Greatest settlement allowed", "100 mm", CLAUSE)
    subject, kind = "the settlement is {} acceptable", Kind.SETTLEMENT
    part.check(
        "settlement", label, s_after <= limit, CLAUSE, binding=binding, group="Settlement", subject=subject, kind=kind
    )
    if granular:
        label, subject = "Total settlement, with that during construction", "the total is {} within the same limit"
        part.check("total", label, s <= limit, AFTER_CONSTRUCTION, binding=False, subject=subject, kind=kind)


def _is_granular(zone: Zone) -> bool:
    return has_granular_strength(zone.soil.phi.value, 0.0 if zone.soil.c is None else zone.soil.c.value)


def _of_the_zone(part: Sheet, number: int, compression: Expression) -> Value:
    label = "Compression of the replaced ground in it, which is not granular"
    return part.step("s_z", label, compression, "mm", AFTER_CONSTRUCTION, symbol=f"s_z{number}")


def _enter(part: Sheet, bed: SubsoilStratum) -> dict[str, Value]:
    return {
        symbol: part.input(
            f"stratum.{bed.number}.{symbol}",
            f"Stratum {bed.number}: {label}",
            given,
            CLAUSE,
            unit=unit,
            symbol=f"{symbol}_{bed.number}",
        )
        for key, (symbol, label, unit) in _PROPERTIES.items()
        if (given := getattr(bed.typed, key)) is not None
    }


def _strain(stratum: dict[str, Value], sigma_0: Value, added: Value) -> Expression:
    strains = [added / stratum["E_s"]] if "E_s" in stratum else []
    final = sigma_0 + added
    if "C_r" in stratum:
        yields_at = maximum(stratum["sigma_p"], sigma_0)
        reloading = stratum["C_r"] * log10(minimum(final, yields_at) / sigma_0)
        strains.append((reloading + stratum["C_c"] * log10(maximum(final / yields_at, 1))) / (1 + stratum["e_0"]))
    elif "C_c" in stratum:
        strains.append(stratum["C_c"] * log10(final / sigma_0) / (1 + stratum["e_0"]))
    return total(strains)
