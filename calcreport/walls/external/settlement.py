"""Serviceability: settlement of the given strata under the block, in combination C."""

import math

from calcreport.codes import irc_readings as readings
from calcreport.codes import irc_sp102 as irc
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import log10, maximum, minimum, total
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.project import facings, materials, schema
from calcreport.soil.elastic import f_b
from calcreport.walls.external.block import Block
from calcreport.walls.model import Wall

_CLAUSE, _THEORY = irc.IRC.clause("5.4"), readings.SETTLEMENT
_MOST_SLICES = 12

# key in the project file: (symbol, label, unit)
_PROPERTIES = {
    "thickness": ("t", "thickness", "m"),
    "unit_weight": ("gamma_s", "unit weight", "kN/m3"),
    "elastic_modulus": ("E_s", "modulus", "kPa"),
    "compression_index": ("C_c", "compression index", ""),
    "void_ratio": ("e_0", "void ratio", ""),
    "recompression_index": ("C_r", "recompression index", ""),
    "preconsolidation_pressure": ("sigma_p", "preconsolidation pressure", "kPa"),
}


def check_serviceability(chapter: Sheet, wall: Wall) -> None:
    settlement = _check_settlement(chapter, wall)
    if neighbour := wall.given.typed.neighbour:
        _check_differential(chapter.part("Differential settlement", "service"), wall, settlement, neighbour)


def _check_settlement(chapter: Sheet, wall: Wall) -> Value:
    given, section = wall.given, wall.section
    part = chapter.part("Strata", "service")
    strata = [_enter(part, number, stratum) for number, stratum in enumerate(given.typed.soil.strata, 1)]
    part = chapter.part(f"Pressure on the ground, {wall.basis.service.title}", "external.C")
    block = Block.whole(part, wall, wall.basis.service)
    B = block.effective_width(part, *block.eccentricities(part, *block.moments(part)))
    q_r = part.step("q_r", "Bearing pressure", block.R_v / B, "kPa", irc.A5)
    behind = [given.retained.gamma * section.ground.raised(wall.H, given.L)]
    behind += [pressure for one in section.placed for pressure in one.lasting_pressures(given.L)]
    q_b = part.step("q_b", "Pressure of the fill behind the block", total(behind), "kPa", _THEORY)

    part = chapter.part("Settlement", "service")
    rows: list[list[Cell]] = []
    settlements = []
    for index, stratum in enumerate(strata):
        # Strain changes fastest just under the pad, so the first stratum has more slices, thinnest at its top.
        count, power = (_MOST_SLICES, 2) if index == 0 else (min(math.ceil(stratum["t"].value), _MOST_SLICES), 1)
        for place in range(count):
            number = len(rows) + 1
            # The first slice of each stratum shows its formulas.
            working = part.part("", f"slice.{number}", detail="full" if place else "summary")
            top, bottom, whole = place**power, (place + 1) ** power, count**power
            depth = (top + bottom) / 2 * stratum["t"] / whole
            z = working.step(
                "z",
                f"Slice {number}, in stratum {index + 1}: depth of its middle below the pad",
                total([*(above["t"] for above in strata[:index]), depth]),
                "m",
                _THEORY,
            )
            stress = total(
                [
                    given.foundation.gamma * given.D_m,
                    *(above["gamma_s"] * above["t"] for above in strata[:index]),
                    stratum["gamma_s"] * depth,
                ]
            )
            stress = section.water.effective(stress, z, given.D_m)
            sigma_0 = working.step(
                "sigma_0",
                "Effective stress before the wall",
                stress,
                "kPa",
                _THEORY,
                requires=stress > 0,
                otherwise="a stratum is lighter than water",
            )
            share = working.step("I", "Share of the bearing pressure felt there", f_b(B / (2 * z)), "", _THEORY)
            added = working.step("Delta_sigma", "Added stress", q_r * share + q_b * (1 - share) / 2, "kPa", _THEORY)
            settlements.append(
                working.step(
                    "s",
                    "Its compression",
                    (bottom - top) * stratum["t"] / whole * _strain(stratum, sigma_0, added),
                    "mm",
                    _THEORY,
                    symbol=f"s_{number}",
                )
            )
            rows.append([f"{number}", f"{index + 1}", z, sigma_0, share, added, settlements[-1]])
    symbols = {"z": 2, "sigma_0": 2, "I": 3, "Delta_sigma": 2, "s": 2}
    part.table(
        "Compression of each slice", ["Slice", "Stratum", *(Column("", *column) for column in symbols.items())], rows
    )
    s = part.step("s", "Total settlement", total(settlements), "mm", _THEORY)
    limit = part.factor("s_max", "Greatest settlement allowed", "100 mm", _CLAUSE)
    part.check(
        "settlement",
        "Total settlement",
        s <= limit,
        _CLAUSE,
        group="Settlement",
        subject="the settlement is {} acceptable",
        kind=Kind.SETTLEMENT,
    )
    return s


def _check_differential(part: Sheet, wall: Wall, s: Value, neighbour: schema.Neighbour) -> None:
    s_n = part.input("s_n", "Settlement at another point along the wall", neighbour.settlement, _CLAUSE, unit="mm")
    x_n = part.input("x_n", "Distance to that point", neighbour.distance, _CLAUSE, unit="m")
    facing = wall.given.typed.facing
    panels = isinstance(facing, facings.Panels)
    run = 500 if isinstance(facing, facings.Panels) and facing.full_height else 100
    part.check(
        "differential",
        "Differential settlement",
        abs(s - s_n) <= x_n / run,
        _CLAUSE if panels else readings.DIFFERENTIAL,
        group="Settlement",
        subject=f"it is {{}} within 1 in {run}",
        kind=Kind.SETTLEMENT,
    )


def _enter(part: Sheet, number: int, stratum: materials.Stratum) -> dict[str, Value]:
    return {
        symbol: part.input(
            f"stratum.{number}.{symbol}",
            f"Stratum {number}: {label}",
            given,
            _CLAUSE,
            unit=unit,
            symbol=f"{symbol}_{number}",
        )
        for key, (symbol, label, unit) in _PROPERTIES.items()
        if (given := getattr(stratum, key)) is not None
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
