"""What a schedule's columns are called."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from calcreport.project.fields import fold
from calcreport.project.tables.cells import Grid, column_of, text_of
from calcreport.project.tables.headings import Vocabulary
from calcreport.structures.reinforced_soil.schedule.keys import Schedule

WIDTH = "width between faces"
# quantity: (its usual unit, its headings). The order of words, their case and the usual short forms do not matter.
QUANTITIES = {
    "name": (
        "",
        "name|section|section name|section no|section id|id|wall|wall no|wall name|wall id|mark|sec|sec no|segment",
    ),
    "side": ("", "side|lhs/rhs|left/right|l/r|side (lhs/rhs)|road side"),
    "chainage from": (
        "m",
        "chainage from|from|from chainage|ch from|from ch|section from|stretch from|location from|station from",
    ),
    "chainage to": ("m", "chainage to|to|to chainage|ch to|to ch|section to|stretch to|location to|station to"),
    "chainage": (
        "m",
        "chainage|chainage range|chainage from to|from to|stretch|station|chainage location|station range",
    ),
    "length": ("m", "length|section length|stretch length"),
    "height": (
        "m",
        "height|h|height h|wall height|facing height|total height|max height|maximum height|height above pad",
    ),
    "height above ground": (
        "m",
        "height above ground|exposed height|height above ground level|height above ogl|height above gl|"
        "height above ngl|height above egl",
    ),
    "embedment": (
        "m",
        "embedment|dm|embedment depth|embedment dm|foundation depth|depth below ground|depth below ground "
        "level|depth below gl|depth below ogl|depth below ngl|depth below egl",
    ),
    "road level": (
        "m",
        "road level|frl|frl level|finished road level|road top level|road top|top of road|road|"
        "formation level|formation|road formation level|top of formation|formation top level|finished formation level",
    ),
    "top level": ("m", "top level|top|tow|tow level|wall top|facing top level|top of facing"),
    "ground level": (
        "m",
        "ground level|ground|gl|ogl|egl|ngl|ogl level|egl level|ngl level|ogl/ngl|ogl/egl|ngl/egl|existing "
        "ground level|"
        "original ground level|natural ground level",
    ),
    "pad level": (
        "m",
        "pad level|pad|levelling pad level|levelling pad|top of levelling pad|levelling pad top level|founding level",
    ),
    "reinforcement length": ("m", "reinforcement length|length of reinforcement"),
    "traffic": ("kPa", "traffic|live load|traffic surcharge|traffic load|live load surcharge|live surcharge"),
    "dead surcharge": ("kPa", "dead surcharge|dead load|dead load surcharge"),
    "foundation friction angle": (
        "deg",
        "foundation friction angle|foundation phi|foundation soil phi|foundation soil friction angle",
    ),
    "profile": (
        "",
        "profile|soil profile|ground profile|borehole|bore hole|bh|borehole no|bore hole no|bh no|borehole id|bh id|"
        "borehole ref|bh ref|bore log|borelog|reference borehole|nearest borehole",
    ),
    "foundation cohesion": ("kPa", "foundation cohesion|foundation c|foundation soil c|foundation soil cohesion"),
    # A plain "Width" may be a carriageway's, or a wall's own.
    WIDTH: (
        "m",
        "width between faces|width between wall faces|width between facings|width between walls|width of ramp|"
        "face to face width|distance between faces|distance between walls",
    ),
}
LEVELS = ("road level", "top level", "ground level", "pad level")
HEIGHTS = ("height", "height above ground")
#: A height or a level may be given at each end of a section.
ENDS = {" at the start": "from", " at the end": "to"}
_AT_ENDS = {
    quantity + end: "|".join(f"{phrase} {word}" for phrase in QUANTITIES[quantity][1].split("|"))
    for quantity in (*HEIGHTS, *LEVELS)
    for end, word in ENDS.items()
}
_AT_ENDS["height at the start"] += "|h1|height h1"
_AT_ENDS["height at the end"] += "|h2|height h2"
_HEADED_WITHIN = 60


def base(quantity: str) -> str:
    """Without the end that it is at."""
    return quantity.partition(" at the ")[0]


def _is_a_schedule(quantities: Collection[str]) -> bool:
    known = {base(quantity) for quantity in quantities} - {""}
    return len(known) >= 2 and not known.isdisjoint({*HEIGHTS, "top level", "road level"})


SCHEDULE = Vocabulary(
    {quantity: phrases for quantity, (_, phrases) in QUANTITIES.items()} | _AT_ENDS,
    _is_a_schedule,
    'a "height (m)" column, or levels such as FRL and OGL, beside names or chainages. Other headings can be named '
    'under [schedule], as in columns = { height = "D" }',
    keys=("name", "chainage", "chainage from", "chainage to"),
    texts=("name", "side", "profile"),
    essentials=(*HEIGHTS, *LEVELS, *_AT_ENDS),
    idle=frozenset(
        {
            "wall",
            "walls",
            "re",
            "rs",
            "rsw",
            "rew",
            "design",
            "proposed",
            "adopted",
            "provided",
            "reinforced",
            "earth",
            "retaining",
            "edge",
            "revised",
            "final",
            "modified",
        }
    ),
)


def as_told(vocabulary: Vocabulary, schedule: Schedule, grid: Grid) -> Vocabulary:
    """With the columns that the user names. A heading that is on the sheet comes before a column's letter."""
    meant = dict.fromkeys(schedule.ignore, ("", ""))
    for key, column in schedule.columns:
        side, _, rest = key.partition("_")
        if column:
            meant[column] = (rest, side) if side in ("left", "right") else (key.replace("_", " "), "")
    top = [cells for cells in grid.rows if cells][:_HEADED_WITHIN]
    headings = {fold(text_of(cell)) for cells in top for cell in cells} if meant else set()
    named: Mapping[int | str, tuple[str, str]] = {
        column_of(text)
        if text.isascii() and text.isalpha() and len(text) <= 2 and fold(text) not in headings
        else fold(text): meaning
        for text, meaning in meant.items()
    }
    return replace(vocabulary, named=named) if named else vocabulary
