"""A client's or an office's own factors, by the names that the design bases give them."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import create_model

from calcreport.codes.bases import CODES
from calcreport.engine.quantities import Quantity
from calcreport.project.fields import Measure
from calcreport.structures.reinforced_soil.schema import measures as m

EVERY_FACTOR = {name: factor for code in CODES.values() for name, factor in code.factors.items()}
_FIELDS: dict[str, Any] = {
    name: (Annotated[Quantity, Measure(sort.noun, sort.unit, sort.low, sort.high, standard)] | None, None)
    for name, (_, standard, sort) in EVERY_FACTOR.items()
}


class _Given(m.Sourced):
    @property
    def given(self) -> dict[str, Quantity]:
        return {name: factor for name, factor in self if isinstance(factor, Quantity)}


if TYPE_CHECKING:
    OwnFactors = _Given
else:
    OwnFactors = create_model("OwnFactors", __base__=_Given, __module__=__name__, **_FIELDS)
