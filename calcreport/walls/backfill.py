"""Fill that slopes up from the top of the wall, and may level off."""

from dataclasses import dataclass

from calcreport.codes import irc_readings as readings
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import atan, minimum, tan
from calcreport.engine.references import Clause
from calcreport.engine.sheet import Sheet
from calcreport.project import loads as typed


@dataclass(frozen=True)
class Backfill:
    beta: Value
    #: The slope that earth pressure is worked for.
    inclination: Value
    rise: Value | None = None
    crest: Value | None = None

    @property
    def clause(self) -> Clause:
        return readings.SLOPING_FILL if self.rise is None else readings.BROKEN_SLOPE

    def capped(self, height: Expression) -> Expression:
        return height if self.rise is None else minimum(height, self.rise)

    def height_at(self, x: Expression) -> Expression:
        """Of the surface above the top of the wall, at a distance behind the face."""
        return self.capped(x * tan(self.beta))


def enter_backfill(part: Sheet, fill: typed.Backfill, H: Value) -> Backfill:
    beta = part.input("beta", "Slope of the backfill", fill.angle, readings.A4_1, unit="deg")
    if fill.rise is None:
        return Backfill(beta, beta)
    rise = part.input("rise", "Height at which it levels off", fill.rise, readings.A4_1, unit="m", symbol="h_b")
    crest = part.step(
        "crest", "Distance from the face to the crest", rise / tan(beta), "m", readings.A4_1, symbol="x_b"
    )
    inclination = part.step("I", "Equivalent slope", minimum(beta, atan(rise / (2 * H))), "deg", readings.BROKEN_SLOPE)
    return Backfill(beta, inclination, rise, crest)
