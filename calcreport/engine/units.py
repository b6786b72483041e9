"""Units as engineers spell them, resolved in a small pint registry in which angle is a dimension.

pint never sees users' text: it would read T as tesla and kNm as a yarn count. A unit is first cut into known
symbols here. Numbers are held in kN, m, degrees and seconds, so that a substituted line needs no conversion.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import pint

from calcreport.engine.errors import QuantityError

STANDARD_GRAVITY = 9.80665
DAYS_IN_A_YEAR = 365.25

Dimension = tuple[int | Fraction, ...]
_BASES = {"[force]": "kN", "[length]": "m", "[angle]": "deg", "[time]": "s"}
PLAIN: Dimension = (0, 0, 0, 0)
USUAL_UNITS = "kN, m"
LENGTH: Dimension = (0, 1, 0, 0)
ANGLE: Dimension = (0, 0, 1, 0)

# symbol: (definition, the working unit of its kind, other spellings)
_SYMBOLS = {
    "kN": ("[force]", "kN", "kilonewton"),
    "m": ("[length]", "m", "metre meter mtr rm rmt"),
    "deg": ("[angle]", "deg", "degree °"),
    "s": ("[time]", "s", "sec second"),
    "N": ("kN / 1000", "kN", "newton"),
    "MN": ("1000 * kN", "kN", ""),
    "kgf": (f"{STANDARD_GRAVITY} * N", "kN", "kg"),
    "gf": ("kgf / 1000", "kN", "g gm"),
    "tf": ("1000 * kgf", "kN", "t mt tonne"),
    "Mg": ("tf", "kN", "megagram"),
    "lbf": ("0.45359237 * kgf", "kN", "lb"),
    "kip": ("1000 * lbf", "kN", ""),
    "cm": ("m / 100", "m", "centimetre centimeter"),
    "mm": ("m / 1000", "m", "millimetre millimeter"),
    "micron": ("m / 1000000", "m", "μm um"),
    "km": ("1000 * m", "m", ""),
    "ft": ("0.3048 * m", "m", "foot feet"),
    "inch": ("ft / 12", "m", "in inches"),
    "kPa": ("kN / m ** 2", "kPa", "kilopascal"),
    "Pa": ("kPa / 1000", "kPa", ""),
    "MPa": ("1000 * kPa", "kPa", ""),
    "GPa": ("1000 * MPa", "kPa", ""),
    "psf": ("lbf / ft ** 2", "kPa", ""),
    "ksf": ("1000 * psf", "kPa", ""),
    "psi": ("lbf / inch ** 2", "kPa", ""),
    "ksi": ("1000 * psi", "kPa", ""),
    "rad": ("57.29577951308232 * deg", "deg", "radian"),
    "percent": ("0.01", "", "%"),
    "min": ("60 * s", "s", "minute"),
    "h": ("60 * min", "s", "hr hour"),
    "day": ("24 * h", "s", "d"),
    "year": (f"{DAYS_IN_A_YEAR} * day", "s", "y yr annum"),
}
_MASSES = {"kgf", "gf", "tf", "Mg"}
_LONG_TIMES = {"min", "h", "day", "year"}
_TONS = "a tonne (1000 kg), a short ton (2000 lb) or a long ton (2240 lb). Write it in t, kip or kN"
_AMBIGUOUS = {
    **dict.fromkeys(("ton", "tonf"), f"{_TONS}, or for a pressure in t/m2, ksf or kPa"),
    "tsf": "short tons (2 ksf, 95.76 kPa) or long tons (2.24 ksf, 107.25 kPa) per square foot. Write it in ksf or kPa",
    "tsi": "short tons (2 ksi) or long tons (2.24 ksi) per square inch. Write it in ksi or MPa",
    "mg": "milligrams or megagrams. Write Mg, with a capital M, or t",
    "ms": "metres or milliseconds. Write it in m or s",
    "month": "from 28 to 31 days. Write it in days or years",
}
_SPELLINGS = {
    spelling: symbol for symbol, (_, _, others) in _SYMBOLS.items() for spelling in (symbol.lower(), *others.split())
}
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\bper\b", "/"),
        (r"\s+(run|width)$", ""),
        (r"\b(?:cubic|cu)\.?\s*([a-z]+)", r"\g<1>3"),
        (r"\b(?:square|sq)\.?\s*([a-z]+)", r"\g<1>2"),
        (r"\bkm?ph\b", "km/h"),
        (r"\bcc\b", "cm3"),
        (r"\bcft\b", "ft3"),
        (r"\bpcf\b", "lbf/ft3"),
        (r"\b(kn|mn|n)(m|mm)\b", r"\1 \2"),
    )
]
_FACTOR = re.compile(r"\s*(/?)\s*([a-zμ]+|°|%)(?:(?:\^|\*\*)?(-?[1-9]))?(?:\s*[·⋅*.×-])?")
_OPENING = re.compile(r"\s*(/?)\s*\(")
_CLOSING = re.compile(r"\s*\)(?:(?:\^|\*\*)?(-?[1-9]))?(?:\s*[·⋅*.×-])?")
_LONGEST_UNIT = 40

_REGISTRY: Any = pint.UnitRegistry(None)
for _symbol, (_definition, _, _) in _SYMBOLS.items():
    _REGISTRY.define(f"{_symbol} = {_definition}")


@dataclass(frozen=True)
class Unit:
    """A unit that keeps its spelling: kN·m/m does not collapse to kN."""

    text: str
    working_text: str
    factor: float
    dimension: Dimension
    #: Each symbol, with its power.
    powers: tuple[tuple[str, int], ...]
    uses_gravity: bool

    def __repr__(self) -> str:
        return self.text


@lru_cache(maxsize=512)
def read_unit(text: str) -> Unit:
    """Read a unit in any letter case. Everything after a slash divides, up to a closing bracket."""
    powers = _powers(text)
    pint_unit = _REGISTRY.Unit("")
    for symbol, power in powers:
        pint_unit *= _REGISTRY.Unit(symbol) ** power
    factor = float(_REGISTRY.get_root_units(pint_unit)[0])
    working = spell([(_SYMBOLS[symbol][1], power) for symbol, power in powers if _SYMBOLS[symbol][1]])
    return Unit(
        text=spell(powers).replace("percent", "%"),
        working_text="kPa" if working == "kN/m2" else working,
        factor=factor,
        dimension=tuple(int(pint_unit.dimensionality.get(base, 0)) for base in _BASES),
        powers=tuple(powers),
        uses_gravity=any(symbol in _MASSES for symbol, _ in powers),
    )


def heading_unit(text: str) -> Unit:
    """The unit in a column's heading, where H, d and min are symbols or words, and not times."""
    unit = read_unit(text)
    if any(symbol in _LONG_TIMES for symbol, _ in unit.powers):
        raise QuantityError(f'"{text}" is not a unit for this column')
    return unit


def working_units(text: str) -> str:
    """A part's units of force, length and perhaps time, as the record spells them."""
    found = [read_unit(name.strip()).text for name in str(text).split(",")]
    kinds = [
        [name for name in found if name in kind] for kind in (("N", "kN", "MN"), ("mm", "cm", "m"), ("s", *_LONG_TIMES))
    ]
    if list(map(len, kinds)) != [1, 1, len(found) - 2] or len(found) > 3:
        raise QuantityError(
            f'A part cannot be shown in "{text}". Name a force (N, kN or MN) and a length (mm, cm or m), and a time if '
            'you need one: "N, mm" or "kN, m, year".'
        )
    return ", ".join(name for (name,) in filter(None, kinds) if name != "s")


def symbol_sized(factor: float, dimension: Dimension) -> str:
    """Our symbol for the unit of this size, if we have one."""
    units = map(read_unit, _SYMBOLS)
    return next((one.text for one in units if one.dimension == dimension and math.isclose(one.factor, factor)), "")


def describe(dimension: Dimension) -> str:
    """Name a dimension for an error message."""
    if dimension == PLAIN:
        return "a plain number"
    return "an angle" if dimension == ANGLE else working_text(dimension)


def working_text(dimension: Dimension) -> str:
    """The working unit of a dimension."""
    text = spell(list(zip(_BASES.values(), dimension, strict=True)))
    return "kPa" if text == "kN/m2" else text


def normalise(text: str) -> str:
    """Fold look-alike characters, odd spaces and superscripts into plain ones."""
    text = text.translate(str.maketrans("º˚′’″”−–⁻", "°°''\"\"---"))
    return " ".join(unicodedata.normalize("NFKC", text).replace("\u200b", "").split())


def _powers(text: str) -> list[tuple[str, int]]:
    unknown = QuantityError(
        f'"{text[:_LONGEST_UNIT]}" is not a known unit. Use units such as m, mm, kN/m, kPa, kN/m3 or deg'
    )
    if len(text) > _LONGEST_UNIT:
        raise unknown
    rest = re.sub(r"\bM[gG]\b", "megagram", normalise(text)).lower()
    for pattern, replacement in _REWRITES:
        rest = pattern.sub(replacement, rest)
    rest = rest.removeprefix("1") if rest.startswith("1/") else rest
    powers: list[tuple[str, int]] = []
    sign, position = 1, 0
    # For each bracket that is open: the sign outside it, and where its symbols start.
    brackets: list[tuple[int, int]] = []
    while position < len(rest):
        # With no division, what stands in brackets is more likely a remark.
        if "/" in rest and (found := _OPENING.match(rest, position)):
            brackets.append((-1 if found[1] else sign, len(powers)))
            sign = 1
        elif brackets and brackets[-1][1] < len(powers) and (found := _CLOSING.match(rest, position)):
            sign, start = brackets.pop()
            powers[start:] = [(symbol, sign * power * int(found[1] or 1)) for symbol, power in powers[start:]]
        elif found := _FACTOR.match(rest, position):
            slash, name, power = found.groups()
            if doubt := _AMBIGUOUS.get(name) or _AMBIGUOUS.get(name.removesuffix("s")):
                raise QuantityError(f'"{name}" could mean {doubt}')
            if (symbol := _SPELLINGS.get(name) or _SPELLINGS.get(name.removesuffix("s"))) is None:
                raise unknown
            sign = -1 if slash else sign
            powers.append((symbol, sign * int(power or 1)))
        else:
            raise unknown
        position = found.end()
    if brackets:
        raise unknown
    return powers


def spell(powers: list[tuple[str, Any]]) -> str:
    def factor(symbol: str, power: int | Fraction) -> str:
        return symbol if power == 1 else f"{symbol}{power}" if power % 1 == 0 else f"{symbol}^({power})"

    above = "·".join(factor(symbol, power) for symbol, power in powers if power > 0)
    below = "".join("/" + factor(symbol, -power) for symbol, power in powers if power < 0)
    return (above or "1") + below if below else above
