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
    chapter: Sheet,
    subsoil: Subsoil,
    zone: Zone | None,
    before: Callable[[list[Expression], Value], Expression],
    added: Callable[[Sheet, Value], list[Value]],
    binding: bool = True,
) -> Value:
    """`before` turns the weights of the strata above a depth into the effective stress there.

    `added` works the stress that the structure adds at a depth, and gives it last among the values to tabulate.
    """
    part, rows, settlements = chapter.part("Settlement", "service"), list[list[Cell]](), list[Value]()
    beds = [(bed, bed.t) for bed in subsoil.beds if bed.t is not None]
    lasting: list[Expression] = []
    for index, (bed, t) in enumerate(beds):
        if not bed.typed.can_settle:
            continue
        stratum, is_granular = _enter(part, bed), drains_freely(bed.typed)
        # Strain changes fastest just under the pad, so the first stratum has more slices, thinnest at its top.
        count, power = (_MOST_SLICES, 2) if index == 0 else (min(math.ceil(t.value), _MOST_SLICES), 1)
        for place in range(count):
            number = len(rows) + 1
            # The first slice of each stratum shows its formulas.
            working = part.part("", f"slice.{number}", detail="full" if place else "summary")
            top, bottom, whole = place**power, (place + 1) ** power, count**power
            depth, label = (
                (top + bottom) / 2 * t / whole,
                f"Slice {number}, in stratum {bed.number}: depth of its middle below the pad",
            )
            z = working.step("z", label, total([*(above for _, above in beds[:index]), depth]), "m", THEORY)
            stress = before([*(one.gamma * above for one, above in beds[:index]), bed.gamma * depth], z)
            sigma_0 = working.step(
                "sigma_0",
                "Effective stress before the wall",
                stress,
                "kPa",
                THEORY,
                requires=stress > 0,
                otherwise="a stratum is lighter than water",
            )
            *shown, more = added(working, z)
            height, strain = (bottom - top) * t / whole, _strain(stratum, sigma_0, more)
            if zone and zone.E is not None and working.holds(z - height / 2 < zone.depth):
                share = minimum((zone.depth - z) / height + 0.5, 1)
                k_z = working.step("k_z", "Share of it that is replaced ground", share, "", ZONE)
                strain = k_z * more / zone.E + (1 - k_z) * strain
                if is_granular and not _is_granular(zone):
                    lasting.append(_of_the_zone(working, number, height * k_z * more / zone.E))
            settlements.append(
                working.step("s", "Its compression", height * strain, "mm", THEORY, symbol=f"s_{number}")
            )
            lasting += [] if is_granular else settlements[-1:]
            rows.append([f"{number}", f"{bed.number}", z, sigma_0, *shown, more, settlements[-1]])
    symbols = {"z": 2, "sigma_0": 2, **({"I": 3} if shown else {}), "Delta_sigma": 2, "s": 2}
    part.table(
        "Compression of each slice",
        ["Slice", "Stratum", *(Column("", *column) for column in symbols.items())],
        rows,
        role=roles.COMPRESSION,
    )
    lacking = [bed.name for bed, _ in beds if not bed.typed.can_settle]
    label = "Settlement of the strata that have a stiffness" if lacking else "Total settlement"
    s = part.step("s", label, total(settlements), "mm", THEORY)
    _check_after_construction(part, s, lasting, [bed for bed, _ in beds if bed.typed.can_settle], binding)
    if lacking:
        part.not_checked(
            "rest", f"Settlement of {', '.join(lacking)}", "No modulus or compression index is given.", CLAUSE
        )
    return s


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
