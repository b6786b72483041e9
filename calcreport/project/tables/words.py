"""The text of one heading, as its words, its unit and its side of the road."""

import re
from dataclasses import dataclass
from functools import lru_cache

from calcreport.engine.errors import QuantityError
from calcreport.engine.units import heading_unit, normalise

_SIDES = {"lhs": "left", "left": "left", "rhs": "right", "right": "right"}
_SHORT = {
    **dict.fromkeys(("ch", "chn", "chg", "chainages"), "chainage"),
    **dict.fromkeys(("ht", "hgt", "heights"), "height"),
    **dict.fromkeys(("rl", "lvl", "levels", "elev", "elevation", "elevations", "el"), "level"),
    **dict.fromkeys(("reinf", "rft", "geogrid", "grid", "strap"), "reinforcement"),
    **dict.fromkeys(("embed", "emb", "embedded", "embedement"), "embedment"),
    **dict.fromkeys(("start", "starting", "begin"), "from"),
    **dict.fromkeys(("end", "ending", "upto"), "to"),
    **dict.fromkeys(("sta", "stn", "stations", "stationing"), "station"),
    "leveling": "levelling",
    "len": "length",
    "number": "no",
    "units": "unit",
    "values": "value",
}
_FILLERS = {"of", "the", "at", "in", "hand", "reduced"}
_BRACKET = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LAST_UNIT = re.compile(
    r"(?:^|[\s,_/-])(m|mm|cm|kms?|ft|feet|mtrs?|met(?:re|er)s?|kpa|deg(?:rees?)?|°|(?:kn|t) ?/ ?\S+)\.?$"
)
_SIDE_IN_A_TITLE = re.compile(
    r"(?<![a-z])([lr]hs)(?![a-z])|\b(left|right)[ -]+(?:hand|side|(?:r[es] )?wall|carriageway)|(?:wall|"
    r"side)\W+(left|right)\b|^\W*(left|right)\W*$"
)


@dataclass(frozen=True)
class Words:
    words: frozenset[str]
    #: What stood in brackets and was neither a unit nor a side.
    bracketed: str
    unit: str
    side: str
    #: All its letters run together, for a heading that was typed so.
    joined: str


@lru_cache(maxsize=4096)
def read_words(text: str) -> Words:
    text, unit, brackets = _plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:120])), "", list[str]()
    for inside in _BRACKET.findall(text):
        for part in inside.split(","):
            if found := _unit(part):
                unit = found
            elif not re.fullmatch(r"\W*(km ?\+ ?m|\d*)\W*", part):
                brackets.append(part)
    text = _BRACKET.sub(" ", text).strip(" *:")
    if last := _LAST_UNIT.search(text):
        text, unit = text[: last.start()], _unit(last[1]) or unit
    tokens, bracketed = re.findall(r"[a-z0-9]+|#", text), re.findall(r"[a-z0-9]+", " ".join(brackets))
    if "km" in tokens:
        tokens, unit = [token.replace("km", "chainage") for token in tokens], "km"
    sides = {_SIDES[token] for token in tokens + bracketed if token in _SIDES}
    if len(sides) == 1:
        tokens, bracketed = (
            [token for token in some if token not in (*_SIDES, "side")] for some in (tokens, bracketed)
        )
    words = frozenset(_SHORT.get(token, token) for token in tokens) - _FILLERS
    return Words(words, " ".join(bracketed), unit, sides.pop() if len(sides) == 1 else "", "".join(tokens))


def side_in(title: str) -> str:
    """The one side that a title or a sheet's name speaks of."""
    sides = {_SIDES["".join(found)] for found in _SIDE_IN_A_TITLE.findall(_plain(title))}
    both = re.search(r"left\W+(and\W+)?right", _plain(title))
    return sides.pop() if len(sides) == 1 and not both else ""


def _plain(text: str) -> str:
    text = re.sub(r"[φϕøØΦ]['′]?", " phi ", normalise(text)).lower().replace("_", " ")
    text = re.sub(r"[\"'“‘](\w{1,2})[\"'”’]", r"(\1)", text)
    return re.sub(r"\b(?:[a-z]\.)+[a-z]\b\.?", lambda found: found[0].replace(".", ""), text)


def _unit(text: str) -> str:
    text = re.sub(r"^in (?=\S)|\b(above )?(rl|a?msl)\b", "", text.strip().replace("mrl", "m")).strip(" .")
    text = re.sub(r"\bk (?=pa\b|n\b)", "k", text)
    try:
        # Alone, these are more likely a symbol than a tonne, a gram or a second.
        return (
            "" if text in ("t", "g", "s", "n") else heading_unit(text.removesuffix("s") if text == "kms" else text).text
        )
    except QuantityError:
        return ""
