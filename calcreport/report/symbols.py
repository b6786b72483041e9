"""Symbols and units as they are set in print."""

import re
from functools import lru_cache

from markupsafe import escape

_GREEK_NAMES = """alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega
    Gamma Delta Theta Lambda Sigma Phi Psi Omega"""
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξρστφχψωΓΔΘΛΣΦΨΩ", strict=True))
_PREFIXES = {"sum": "Σ", "Delta": "Δ"}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def split_symbol(symbol: str) -> tuple[str, str, str, str]:
    """Upright prefix, letter, prime and subscript: "sum_L_e" gives Σ, L, nothing and e."""
    words = symbol.split("_")
    prefix = _PREFIXES[words.pop(0)] if len(words) > 1 and words[0] in _PREFIXES and words[1][:1].isalpha() else ""
    letter, *rest = (_GREEK.get(word, word) for word in words)
    return prefix, letter, "′" * rest.count("prime"), ",".join(word for word in rest if word != "prime")


@lru_cache(maxsize=4096)
def symbol_html(symbol: str) -> str:
    prefix, letter, prime, subscript = split_symbol(str(escape(symbol)))
    return f"{prefix}<i>{letter}</i>{prime}" + (f"<sub>{subscript}</sub>" if subscript else "")


def unit_text(unit: str) -> str:
    if unit == "deg":
        return "°"
    return re.sub(r"(?<=[A-Za-z])\d+", lambda power: power[0].translate(_SUPERSCRIPTS), unit)


def number_html(text: str) -> str:
    mantissa, _, exponent = str(escape(text)).replace("-", "−").partition("e")
    return f"{mantissa}\u00a0×\u00a010<sup>{exponent}</sup>" if exponent else mantissa


def quantity_html(text: str, unit: str) -> str:
    gap = "" if unit in ("", "deg") else "\u00a0"
    return f"{number_html(text)}{gap}{escape(unit_text(unit))}"
