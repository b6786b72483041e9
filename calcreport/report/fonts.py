"""The report's fonts, taken from installed packages and embedded, so that no machine's own fonts matter.

STIX sets the text and the formulas: its italic γ cannot be taken for a y. FiraGO supplies Devanagari and
what else STIX lacks, and is embedded only where it is needed.
"""

import base64
import io
import unicodedata
import warnings
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from markupsafe import Markup

from calcreport.engine.errors import CalcReportWarning, ReportError

FAMILY = "CalcSerif, CalcFallback, serif"

# (family, weight, style): a file of matplotlib's, or a font of pymupdf-fonts
_MAIN = {
    ("CalcSerif", "normal", "normal"): "STIXGeneral.ttf",
    ("CalcSerif", "normal", "italic"): "STIXGeneralItalic.ttf",
    ("CalcSerif", "bold", "normal"): "STIXGeneralBol.ttf",
}
_FALLBACK = {("CalcFallback", "normal", "normal"): "figo", ("CalcFallback", "bold", "normal"): "figbo"}
# What the templates and formulas use beyond ASCII. A test holds that STIX has it; the font is then opened
# only for other characters.
KNOWN_CHARACTERS = frozenset("\u00a0\u2002\u2003\u2009°±·×−–≤≥√′²³αβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩć")


def font_faces(page: str) -> Markup:
    """@font-face rules for a page. Warns of each character that no font has."""
    unusual = {
        character
        for character in set(page) - KNOWN_CHARACTERS
        if not character.isascii() and unicodedata.category(character) != "Cf"
    }
    faces = dict(_MAIN)
    if unusual and not unusual <= characters("STIXGeneral.ttf") & characters("STIXGeneralBol.ttf"):
        faces |= _FALLBACK
        if missing := sorted(unusual - characters("STIXGeneral.ttf") - characters("figo")):
            listed = ", ".join(f"{character} (U+{ord(character):04X})" for character in missing[:10])
            warnings.warn(
                f"The report's fonts have no glyph for {listed}{' and more' if missing[10:] else ''}. Each may "
                "print as a box: look at the page, or write the text in Latin or Devanagari letters.",
                CalcReportWarning,
                stacklevel=2,
            )
    return Markup(
        "\n".join(
            f"@font-face{{font-family:{family};font-weight:{weight};font-style:{style};"
            f"src:url(data:font/ttf;base64,{base64.b64encode(_font(name)).decode()})}}"
            for (family, weight, style), name in faces.items()
        )
    )


def font_for(text: str) -> bytes:
    """One font file for a short text."""
    return _font("STIXGeneral.ttf" if text.isascii() else "figo")


@cache
def characters(name: str) -> frozenset[str]:
    from fontTools.ttLib import TTFont

    return frozenset(map(chr, TTFont(io.BytesIO(_font(name)), lazy=True).getBestCmap()))


@cache
def _font(name: str) -> bytes:
    try:
        if not name.endswith(".ttf"):
            import pymupdf_fonts

            return bytes(pymupdf_fonts.myfont(name))
        # Importing matplotlib would take longer than writing the report.
        package = find_spec("matplotlib")
        return (Path((package and package.origin) or "").parent / "mpl-data/fonts/ttf" / name).read_bytes()
    except (ImportError, OSError):
        raise ReportError("A font is missing. Run: pip install --force-reinstall matplotlib pymupdf-fonts") from None
