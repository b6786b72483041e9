"""Symbols and units as they are set in print."""

import re
from functools import lru_cache

from calcreport.report.content.dialect import USUAL_ROOM, Dialect

_GREEK_NAMES = """alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega
    Gamma Delta Theta Lambda Sigma Phi Psi Omega"""
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξρστφχψωΓΔΘΛΣΦΨΩ", strict=True))
_PREFIXES = {"sum": "Σ", "Delta": "Δ"}
# In ems: the column of symbols in a table of inputs.
_SYMBOL_ROOM = 4
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def split_symbol(symbol: str) -> tuple[str, str, str, str]:
    """Upright prefix, letter, prime and subscript: "sum_L_e" gives Σ, L, nothing and e."""
    words = symbol.split("_")
    prefix = _PREFIXES[words.pop(0)] if len(words) > 1 and words[0] in _PREFIXES and words[1][:1].isalpha() else ""
    letter, *rest = (_GREEK.get(word, word) for word in words)
    return prefix, letter, "′" * rest.count("prime"), ",".join(word for word in rest if word != "prime")


@lru_cache(maxsize=4096)
def set_symbol(symbol: str, dialect: Dialect) -> str:
    prefix, letter, prime, subscript = (dialect.text(part, _SYMBOL_ROOM) for part in split_symbol(symbol))
    return prefix + dialect.italic(letter) + prime + (dialect.subscript(subscript) if subscript else "")


@lru_cache(maxsize=256)
def unit_text(unit: str) -> str:
    if unit == "deg":
        return "°"
    return re.sub(r"(?<=[A-Za-z])\d+", lambda power: power[0].translate(_SUPERSCRIPTS), unit)


@lru_cache(maxsize=8192)
def set_number(text: str, dialect: Dialect, room: float = USUAL_ROOM) -> str:
    mantissa, _, exponent = text.replace("-", "−").partition("e")
    if not exponent:
        return dialect.text(mantissa, room)
    # In a narrow cell the power of ten may go below, or it would run into the next cell.
    gap = " " if room < USUAL_ROOM else "\u00a0"
    return dialect.text(f"{mantissa}{gap}×\u00a010", room) + dialect.superscript(dialect.text(exponent))


def set_unit(unit: str, dialect: Dialect) -> str:
    """As it follows a number."""
    return dialect.text(("" if unit in ("", "deg") else "\u00a0") + unit_text(unit))


def set_quantity(text: str, unit: str, dialect: Dialect) -> str:
    return set_number(text, dialect) + set_unit(unit, dialect) if unit else set_number(text, dialect)
