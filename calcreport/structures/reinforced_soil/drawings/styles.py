"""The layers of a wall's drawings, and how each looks."""

from calcreport.report.cad.styles import STYLES, Style

_OF_WALLS = {
    "FACING": Style("#000000", 7, 0.18),
    "TOP": Style("#000000", 7, 0.25, legend="Outline of the facing"),
    "PAD": Style("#000000", 7, 0.25),
    "ROAD": Style("#000000", 7, 0.5, legend="Road or finished surface"),
    "GROUND": Style("#7a4a12", 32, 0.35, True, "Ground in front"),
    "SEPARATOR": Style("#000000", 7, 0.35, True, "Separator"),
    "BY-OTHERS": Style("#555555", 8, 0.18, True, "By others; outline not to scale"),
    "OTHER-WALLS": Style("#999999", 9, 0.13, legend="A neighbouring wall"),
    "FILL-REINFORCED": Style("#f3f0e8", 41, 0, legend="Reinforced fill"),
    "FILL-SHARED": Style("#e2d9bf", 43, 0, legend="Layers of both sides"),
    "FILL-DRAINAGE": Style("#cfdde8", 151, 0, legend="Drainage bay"),
    "FILL-IMPROVED": Style("#dfe6d2", 71, 0, legend="Replaced or improved ground"),
    "FILL-FACING": Style("#d9d9d9", 9, 0, legend="Facing"),
    "FILL-CONCRETE": Style("#8c8c8c", 8, 0, legend="Levelling pad"),
}
#: Only a set that has a closing wall has these.
OF_CLOSING_WALLS = {
    "CLOSING-LAYERS": Style("#000000", 7, 0.35, True, "Reach of a closing wall's layers"),
    "FILL-CROSSED": Style("#e8d5c4", 33, 0, legend="Layers that cross at a corner"),
    "FILL-CORNER": Style("#b0b0b0", 8, 0, legend="Corner unit"),
}
#: Leads the name of each product's layer.
PRODUCT = "REINF-"
_OF_PRODUCTS = (("#c00000", 1), ("#0050b4", 5), ("#007a33", 3), ("#a000a0", 6), ("#c05a00", 30), ("#007c86", 134))


def styles_of(products: list[str]) -> dict[str, Style]:
    return (
        STYLES
        | _OF_WALLS
        | {
            PRODUCT + name: Style(*_OF_PRODUCTS[at % len(_OF_PRODUCTS)], 0.35, legend=name)
            for at, name in enumerate(products)
        }
    )
