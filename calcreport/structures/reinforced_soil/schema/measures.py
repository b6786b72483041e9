"""The physical range of each kind of input. The ranges refuse the absurd; they are not design limits."""

from typing import Annotated

from calcreport.engine.quantities import Quantity
from calcreport.project import common
from calcreport.project.fields import Choice, Gradient, Measure, OrElse, Percentage, Table, Text

Line = common.Line
Source = common.Source
SectionName = common.SectionName
Name = Annotated[str, Text(60, may_be_empty=False)]

FillAngle = Annotated[Quantity, Measure("a fill's friction angle", "deg", 10, 55, 32)]
FrictionAngle = Annotated[Quantity, Measure("a friction angle", "deg", 0, 55, 30)]
SoilWeight = Annotated[Quantity, Measure("a soil's unit weight", "kN/m3", 3, 30, 18.5)]
FacingWeight = Annotated[Quantity, Measure("a facing's unit weight", "kN/m3", 5, 30, 24)]
Cohesion = Annotated[Quantity, Measure("a cohesion (a pressure)", "kPa", 0, 2000, 10)]
Pressure = Annotated[Quantity, Measure("a pressure", "kPa", 0, 2000, 23)]
LineLoad = Annotated[Quantity, Measure("a force per length", "kN/m", 0, 2000, 20)]
Strength = Annotated[Quantity, Measure("a strength (a force per length)", "kN/m", 1, 3000, 80)]

Height = Annotated[Quantity, Measure("a wall's height (a length)", "m", 0.3, 60, 8)]
Length = Annotated[Quantity, Measure("a length", "m", 0.1, 100, 7.6)]
Distance = Annotated[Quantity, Measure("a length", "m", 0, 100, 1)]
Thickness = Annotated[Quantity, Measure("a thickness (a length)", "m", 0, 3, 0.6)]
BlockSize = Annotated[Quantity, Measure("a facing unit's size (a length)", "m", 0.05, 3, 0.3)]
Batter = Annotated[Quantity, Gradient("a batter (an angle from the vertical)", "deg", 0, 20, 4, from_vertical=True)]

ReductionFactor = Annotated[Quantity, Measure("a reduction factor", "", 1, 10, 1.15)]
Interaction = Annotated[Quantity, Measure("an interaction coefficient", "", 0.1, 1.5, 0.8)]
Fraction = Annotated[Quantity, Measure("a ratio", "", 0.01, 1, 1)]
Acceleration = Annotated[Quantity, Measure("an acceleration as a fraction of g", "", 0, 0.7, 0.1)]

Slope = Annotated[Quantity, Gradient("a slope (an angle from the horizontal)", "deg", 0, 45, 26.6)]
Section = Annotated[Quantity, Measure("a size of steel (a length)", "m", 0.002, 0.5, 0.05)]
Spacing = Annotated[Quantity, Measure("a spacing (a length)", "m", 0.02, 5, 0.75)]
_FORCE = Measure("a force", "kN", 0.1, 5000, 100)
Force = Annotated[Quantity, _FORCE]
#: For a metre of product, or a force for one strap.
StrapStrength = Annotated[Quantity, OrElse("a strength (a force per length)", "kN/m", 1, 3000, 80, _FORCE)]
SteelStress = Annotated[Quantity, Measure("a steel's ultimate stress", "kPa", 200_000, 2_000_000, 490_000)]
Percent = Annotated[Quantity, Percentage("a percentage", "", 0, 100, 10)]
Level = Annotated[Quantity, Measure("a level (a length)", "m", -500, 9000, 245.3)]
Side = Annotated[str, Choice(("left", "right"), (("LHS", "left"), ("RHS", "right"), ("L", "left"), ("R", "right")))]


class Sourced(Table):
    """A table whose values may name where they came from: a ground report, or a test certificate."""

    source: Source = ""
