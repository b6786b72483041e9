"""What a project file gives for the cover, the drawings and the bill. None of it changes a check."""

from typing import Annotated

from calcreport.engine.quantities import Quantity
from calcreport.project.fields import Choice, Measure, Percentage, Table, Text
from calcreport.structures.reinforced_soil.schema import measures as m

Rate = Annotated[Quantity, Measure("a rate, as a plain number", "", 0, 1e9, 450)]


class Details(Table):
    paper: Annotated[str, Choice(("A3", "A1"))] = "A3"
    drawing_number: Annotated[str, Text(40)] = ""
    #: Between the backs of the left and the right facings, at their pads.
    width_between_faces: m.Length | None = None
    pad_width: Annotated[Quantity, Measure("a pad's width (a length)", "m", 0.1, 5, 0.6)] | None = None
    unit_length: Annotated[Quantity, Measure("a facing unit's length", "m", 0.05, 10, 0.45)] | None = None
    panel_height: Annotated[Quantity, Measure("a panel's height (a length)", "m", 0.1, 20, 1.5)] | None = None
    allowance: Annotated[Quantity, Percentage("an allowance, in per cent", "", 0, 100, 5)] | None = None


class Rates(Table):
    """For a square metre, a cubic metre or a metre, as the bill measures each."""

    facing: Rate | None = None
    pad_concrete: Rate | None = None
    excavation: Rate | None = None
    improved_ground: Rate | None = None
    reinforced_fill: Rate | None = None
    drainage_fill: Rate | None = None
    separator: Rate | None = None
    pipe: Rate | None = None
    coping: Rate | None = None
    barrier: Rate | None = None
