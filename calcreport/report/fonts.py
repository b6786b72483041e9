"""The report's fonts. They come with the package and are embedded, so that no machine's own fonts matter.

STIX sets the text and the formulas: its italic γ cannot be taken for a y. The others supply what it lacks, and
are embedded only where they are needed.
"""

import io
import logging
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from calcreport.engine.errors import ReportError

FOLDER = Path(__file__).with_name("typefaces")
MOST_GIVEN = 4
# WeasyPrint takes faces of one family for one font, so each has a name of its own.
FALLBACK_FAMILIES = [f"Calc{number}" for number in range(1, 15 + MOST_GIVEN)]
FAMILY = ", ".join(["CalcSerif", *FALLBACK_FAMILIES, "serif"])
REGULAR, ITALIC, BOLD = "STIXGeneral.ttf", "STIXGeneralItalic.ttf", "STIXGeneralBol.ttf"
# What the templates and formulas use beyond ASCII. A test holds that STIX has it; the font is then opened
# only for other characters.
KNOWN_CHARACTERS = frozenset("\u00a0\u2002\u2003\u2009°±·×−–≤≥√′²³αβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩć")
LARGEST_FONT = 50_000_000

_SCRIPTS = {
    "DEVANAGARI": "NotoSerifDevanagari",
    "BENGALI": "NotoSerifBengali",
    "GURMUKHI": "NotoSerifGurmukhi",
    "GUJARATI": "NotoSerifGujarati",
    "ORIYA": "NotoSansOriya",
    "TAMIL": "NotoSerifTamil",
    "TELUGU": "NotoSansTelugu",
    "KANNADA": "NotoSerifKannada",
    "MALAYALAM": "NotoSerifMalayalam",
    "OL": "NotoSansOlChiki",
    "MEETEI": "NotoSansMeeteiMayek",
    "ARABIC": "NotoNaskhArabic",
}
_OTHER_SCRIPTS = "FiraGO-Regular.ttf"
# Joiners and selectors, which shape their neighbours and need no glyph of their own.
_JOINERS = frozenset("\u200c\u200d" + "".join(map(chr, range(0xFE00, 0xFE10))))
_ASCII = bytes(range(128))
_UNPRINTED = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u206f\ufeff]")
_SPACES = re.compile("[\u2000\u2001\u2004-\u2008\u200a\u2028\u2029\u202f\u205f\u3000]")


class Face(NamedTuple):
    family: str
    content: bytes


class Fallbacks(NamedTuple):
    """The faces that a text needs beside STIX, and the characters that none has."""

    faces: list[Face]
    missing: list[str]


def printed_form(text: str) -> str:
    """Without the control characters and odd spaces that come with pasted text, which no font has."""
    if text.isascii() and text.isprintable():
        return text
    return _SPACES.sub(" ", _UNPRINTED.sub("", text))


def beyond_ascii(utf_8: bytes) -> set[str]:
    """Those of its characters. This is many times as fast as a set of them all."""
    return set(utf_8.translate(None, _ASCII).decode(errors="surrogatepass"))


def fallbacks(used: Iterable[str], given: Sequence[str | Path] = ()) -> Fallbacks:
    """For the characters `used`. Ours come before those `given`, so that giving one changes nothing else."""
    if len(given) > MOST_GIVEN:
        raise ReportError(
            f"{len(given)} fonts are more than the limit of {MOST_GIVEN}. Give only those that are needed."
        )
    unusual = {one for one in set(used) - KNOWN_CHARACTERS - _JOINERS if not one.isascii() and printed_form(one) == one}
    names, lacking = dict[str, None](), []
    for character in sorted(unusual - characters(BOLD) if unusual else ()):
        if name := next((name for name in _candidates(character) if character in characters(name)), None):
            names[name] = None
        else:
            lacking.append(character)
    lacking += sorted(unusual & characters(BOLD) - characters(REGULAR) if unusual else ())
    faces = [Face(_family(name), font(name)) for name in sorted(names, key=_OTHER_SCRIPTS.__eq__)]
    for number, path in enumerate(given, 1):
        if supplied := _supplied(_read(Path(path)), Path(path), "".join(lacking), f"CalcGiven{number}"):
            faces.append(supplied[0])
            lacking = [one for one in lacking if one not in supplied[1]]
    return Fallbacks(faces, lacking)


def required_fallbacks(text: str, given: Sequence[str | Path] = ()) -> list[Face]:
    """PDF/A allows no empty box in place of a character."""
    faces, missing = fallbacks(beyond_ascii(text.encode(errors="surrogatepass")), given)
    if missing:
        raise no_glyph(missing, text)
    return faces


def no_glyph(missing: Sequence[str], text: str) -> ReportError:
    return ReportError(
        f"{lack_of(missing, text)} Give a .ttf, .otf or .ttc font that has it with --font FILE, or change the text."
    )


def lack_of(missing: Sequence[str], text: str) -> str:
    named = (f"U+{ord(one):04X} {unicodedata.name(one, '')}".strip() for one in missing[:5])
    near = re.search(f'[^<>"\n]{{0,25}}{re.escape(missing[0])}[^<>"\n]{{0,25}}', text)
    where = f', in "{near[0].strip().encode(errors="replace").decode()}"' if near else ""
    return f"The report's fonts have no glyph for {', '.join(named)}{' and more' if missing[5:] else ''}{where}."


@cache
def font(name: str) -> bytes:
    return (FOLDER / name).read_bytes()


@cache
def characters(name: str) -> frozenset[str]:
    from fontTools.ttLib import TTFont

    return frozenset(map(chr, TTFont(io.BytesIO(font(name)), lazy=True).getBestCmap()))


@cache
def _family(name: str) -> str:
    from fontTools.ttLib import TTFont

    return str(TTFont(io.BytesIO(font(name)), lazy=True)["name"].getDebugName(1))


def _candidates(character: str) -> Iterator[str]:
    yield REGULAR
    if script := _SCRIPTS.get(unicodedata.name(character, "").partition(" ")[0]):
        yield f"{script}-Regular.ttf"
    yield _OTHER_SCRIPTS
    yield from (f"{script}-Regular.ttf" for script in _SCRIPTS.values())


def _read(path: Path) -> bytes:
    try:
        if path.stat().st_size > LARGEST_FONT:
            raise ReportError(f"{path}: the font is larger than the limit of 50 MB. Give another.")
        return path.read_bytes()
    except OSError as error:
        raise ReportError(
            f"{path}: the font cannot be read ({error.strerror}). Give a .ttf, .otf or .ttc file."
        ) from None


@lru_cache(maxsize=4)
def _supplied(content: bytes, path: Path, wanted: str, family: str) -> tuple[Face, set[str]] | None:
    """A user's font cut down to the characters wanted of it, as plain outlines under a name of ours."""
    from fontTools import subset
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    try:
        whole = TTFont(io.BytesIO(content), fontNumber=0, recalcTimestamp=False)
        has = set(wanted) & set(map(chr, whole.getBestCmap()))
        if "glyf" not in whole and "CFF " not in whole:
            raise ValueError("it has no plain outlines")
        if whole["OS/2"].fsType & 0xF == 2:
            raise ValueError("its licence forbids embedding")
        if not has:
            return None
        options = subset.Options(layout_features=["*"], notdef_outline=True)
        options.drop_tables += [
            "COLR",
            "CPAL",
            "SVG",
            "CBDT",
            "CBLC",
            "sbix",
            "fvar",
            "gvar",
            "avar",
            "HVAR",
            "MVAR",
            "STAT",
        ]
        cutter = subset.Subsetter(options)
        cutter.populate(text="".join(has) + " \u200c\u200d\u25cc")
        cutter.subset(whole)
        whole.flavor = None
        for name in whole["name"].names:
            name.string = family if name.nameID in (1, 4, 6) else name.string
        whole.save(buffer := io.BytesIO())
    except Exception as error:
        raise ReportError(
            f"{path}: this font cannot be used ({str(error)[:80] or 'it is damaged'}). Give a .ttf, .otf or .ttc file."
        ) from None
    return Face(family, buffer.getvalue()), has
