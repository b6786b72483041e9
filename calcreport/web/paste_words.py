"""How one pasted heading is taken apart."""

import re
import unicodedata

from calcreport.engine.errors import QuantityError
from calcreport.engine.units import heading_unit

#: Known, and no input of any table.
IDLE = "no|s no|sl no|sr no|serial no|sn|#|layer no|stratum no|remark|remarks|note|notes|comment|comments"
#: Over several columns, these add nothing to the headings beneath.
GROUPS = "shear parameters|shear strength parameters|strength parameters|soil parameters|design parameters|properties"

_GREEK = {"γ": "gamma", "ɣ": "gamma", "φ": "phi", "ø": "phi", "∅": "phi", "ρ": "rho", "σ": "sigma"}
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def spelling(name: str) -> str:
    """The same for each way to write one name. E is a modulus and e a void ratio, so those keep their case."""
    text = unicodedata.normalize("NFKC", name)
    letters = re.sub(r"[^\w#%∅]|_", "", text)
    return letters if letters == "E" else "".join(_GREEK.get(one, one) for one in letters.casefold())


def is_blank(text: str) -> bool:
    """As a table marks a figure that it does not have."""
    return bool(re.fullmatch(r"(?i)[-–—]*|n[./]?a\.?", text))


def name_and_unit(heading: str) -> tuple[str, str]:
    """What is not surely a unit stays in the name, which is then not understood."""
    heading = heading[:200]
    for bracket in _BRACKET.finditer(heading):
        if unit := unit_in(bracket[1]):
            return f"{heading[: bracket.start()]} {heading[bracket.end() :]}".strip(), unit
    for gap in re.finditer(r"[\s,_]+(?:in )?|(?=°)", heading):
        if gap.start() and (unit := unit_in(heading[gap.end() :])):
            return heading[: gap.start()], unit
    return heading, ""


def unit_in(text: str) -> str:
    text = re.sub(r"^in (?=\S)", "", text.strip(" ()[]"))
    try:
        # Any other lone letter is more likely a symbol.
        return heading_unit(text).text if len(text) > 1 or text in ("m", "°") else ""
    except QuantityError:
        return ""
