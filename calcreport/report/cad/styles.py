"""The layers of any drawing, and how each looks."""

from typing import NamedTuple


class Style(NamedTuple):
    colour: str
    #: The nearest colour of a CAD program's index.
    cad_colour: int
    #: Of a line, in millimetres. A fill has none.
    width: float
    is_dashed: bool = False
    #: What the legend calls it.
    legend: str = ""


STYLES = {
    "BORDER": Style("#000000", 7, 0.5),
    "RULES": Style("#000000", 7, 0.13),
    "TEXT": Style("#000000", 7, 0.18),
    "LEADERS": Style("#777777", 8, 0.09),
    "DIMENSIONS": Style("#000000", 7, 0.13),
    "OUTLINE": Style("#000000", 7, 0.25),
    "BOLD": Style("#000000", 1, 0.5),
    "DASHED": Style("#000000", 7, 0.25, True),
}
