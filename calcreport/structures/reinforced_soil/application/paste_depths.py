"""A bore log's depths, as the thickness of each stratum."""

import re

from calcreport.engine.errors import QuantityError
from calcreport.engine.quantities import metres, read_quantity
from calcreport.engine.units import read_unit

DEPTHS = {"depth from": "Depth to the top", "depth to": "Depth to the bottom", "depth range": "Depths, as 0 - 4"}
RANGE = re.compile(r"(\d[\d.,]* ?[a-z]*?) ?(?:[-–—−]|to) ?(\d[\d.,]*) ?([a-z]*)")
_CLOSE = 0.0051


class Depths:
    """Takes the rows from the top down."""

    def __init__(self) -> None:
        self.start: float | None = None
        self._reached: float | None = None

    def thickness(self, cells: dict[str, tuple[str, str]]) -> str:
        """`cells` has a text and a unit by key. Strata are stacked, so a gap would lift all that lie below it."""
        given = {key: _length(*cells[key]) for key in ("depth from", "depth to", "thickness") if _has(cells, key)}
        if _has(cells, "depth range"):
            text, unit = cells["depth range"]
            if not (parts := RANGE.fullmatch(text)):
                raise QuantityError(f'"{text[:40]}" is not two depths. Write them as 0 - 4')
            given["depth from"], given["depth to"] = (_length(parts[at], parts[3] or unit) for at in (1, 2))
        top = given.get("depth from", self._reached or 0.0)
        if "depth to" not in given and "thickness" not in given:
            raise QuantityError("this stratum has no depth to its bottom. Give that, or its thickness")
        bottom = given["depth to"] if "depth to" in given else top + given["thickness"]
        above, self._reached = self._reached, bottom
        self.start = top if self.start is None else self.start
        if above is not None and abs(top - above) > _CLOSE:
            raise QuantityError(f"this stratum starts at {top:g} m, but the one above ends at {above:g} m. Mend one")
        if bottom <= top:
            raise QuantityError(f"this stratum runs from {top:g} m to {bottom:g} m. Give depths, from the top down")
        if abs(given.get("thickness", bottom - top) - (bottom - top)) > _CLOSE:
            raise QuantityError(f"the depths are {bottom - top:g} m apart, which is not the thickness given. Mend one")
        return metres(bottom - top).typed


def _has(cells: dict[str, tuple[str, str]], key: str) -> bool:
    return key in cells and bool(cells[key][0])


def _length(text: str, unit: str) -> float:
    quantity = read_quantity(text)
    if not quantity.unit.text:
        quantity = read_quantity(f"{text} {unit or 'm'}")
    if quantity.unit.dimension != read_unit("m").dimension:
        raise QuantityError(f'"{quantity.typed}" is not a depth. Give it in metres')
    return quantity.value
