"""Levels that a heading does not explain. Beside one, a height may be measured from the ground and not the pad."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import permutations

from calcreport.project.tables.account import Account, quoted
from calcreport.project.tables.cells import letters, text_of
from calcreport.project.tables.finding import Table
from calcreport.project.tables.headings import Column, Vocabulary
from calcreport.project.tables.rows import Line
from calcreport.project.tables.words import read_words
from calcreport.structures.reinforced_soil.schedule.heights import CRUST, Road
from calcreport.structures.reinforced_soil.schedule.vocabulary import LEVELS, base

_LEVEL = re.compile(r"level|grade$|formation|datum|^(top|bottom|toe|crest|base|soffit|ground|[a-z]{1,2}[fgr]l|bow)$")
# No wall is measured to or from one of these.
_ELSEWHERE = re.compile(r"water|flood|drain|invert|pipe|rock|bench|^(hfl|lwl|gwl|gwt|fsl|hwl|mwl|wl|gw|tbm|bm)$")
_FIGURE = re.compile(r"(?i)(?:(?:rl|el)\W*?)?([+-]?\d+(?:[.,]\d+)?) ?(?:m|mm|ft|')?")
# Of a height's unit to a level's: the same, or millimetres to metres.
_SCALES = (1, 1000)


def is_formation(column: Column) -> bool:
    return base(column.quantity) == "road level" and "formation" in read_words(column.heading).words


def may_hide_a_level(table: Table) -> bool:
    return any(not column.quantity or is_formation(column) for column in table.columns)


def with_formation(table: Table, lines: Sequence[Line], road: Road, told: Vocabulary, account: Account) -> Table:
    """The formation is the top of an embankment in some offices, and the bottom of a dig in others."""
    columns = list(table.columns)
    for at, column in enumerate(columns):
        if not is_formation(column) or _is_told(column, told):
            continue
        beside = [one for one in table.columns if _share_a_side(one, column) and not is_formation(one)]
        own, place = _figures(table, lines, column), table.grid.place(column.row, column.index)
        rises = [
            own[row] - low
            for one in beside
            if base(one.quantity) in ("ground level", "pad level")
            for row, low in _figures(table, lines, one).items()
            if row in own
        ]
        letter, heading = letters(column.index), quoted(column.heading)
        if any(base(one.quantity) in ("road level", "top level") for one in beside):
            columns[at] = replace(column, quantity="")
        elif 2 * sum(rise > 0 for rise in rises) <= len(rises):
            account.fault(
                place,
                f"{heading} could be the level of the road or that of the wall's pad, since no ground level lies "
                f'below it. Head it "Road level" or "Pad level", or give {_naming(letter, "road", "pad")} or '
                f'ignore = ["{letter}"] under [schedule]',
            )
        elif road.above and road.reason == CRUST:
            account.fault(
                place,
                f"{heading} could be the finished road, which is {road.above:g} m above the facing, or the underside "
                f'of the road crust, where the facing stops. Head it "Road level" or "Top level", or give '
                f"{_naming(letter, 'road', 'top')} under [schedule]",
            )
    return replace(table, columns=columns)


def check_heights(
    table: Table, lines: Sequence[Line], strange: Collection[int], told: Vocabulary, account: Account
) -> None:
    """Asks what a level is, where that decides whether the height has the embedment in it.

    `strange` are the columns that were never understood, unlike those that gave way to another.
    """
    for height in (one for one in table.columns if base(one.quantity) == "height"):
        beside = [one for one in table.columns if one is not height and _share_a_side(one, height)]
        if not _is_plainly_measured(height, beside, lines):
            unknown = [one for one in beside if one.index in strange and not _is_told(one, told) and _may_matter(one)]
            levels = [one for one in beside if base(one.quantity) in LEVELS]
            figures = {one: _figures(table, lines, one) for one in [height, *unknown, *levels]}
            if doubt := _doubt(height, unknown, levels, figures, told):
                _ask(table, doubt[0], height, doubt[1], account)


def _is_plainly_measured(height: Column, beside: Sequence[Column], lines: Sequence[Line]) -> bool:
    """Whether its heading says where it is measured from, or the columns that are understood will check it."""
    known = {base(one.quantity) for one in beside if any(line.cells.get(one.index, "") != "" for line in lines)}
    has_levels = bool(known & {"road level", "top level"} and known & {"ground level", "pad level"})
    return has_levels or "height above ground" in known or "pad" in read_words(height.heading).words


def _doubt(
    height: Column,
    unknown: Sequence[Column],
    levels: Sequence[Column],
    figures: Mapping[Column, dict[int, float]],
    told: Vocabulary,
) -> tuple[Column, str] | None:
    """The unknown column that puts a height in doubt, and how."""
    pairs = [
        (top, bottom)
        for top, bottom in permutations([*unknown, *levels], 2)
        if (top in unknown or bottom in unknown) and _is_difference(figures[height], figures[top], figures[bottom])
    ]
    if any(base(bottom.quantity) == "pad level" for _, bottom in pairs):
        return None
    if pairs:
        top, bottom = pairs[0]
        doubt = f"is {quoted(top.heading)} less {quoted(bottom.heading)}, so it may leave out the embedment"
        return top if top in unknown else bottom, doubt
    level = next((one for one in unknown if figures[one] and _is_a_level(one)), None)
    if level and not _is_told(height, told):
        return level, "may be measured from the ground, without the embedment"
    return None


def _ask(table: Table, column: Column, height: Column, doubt: str, account: Account) -> None:
    letter = letters(column.index)
    account.fault(
        table.grid.place(column.row, column.index),
        f"the level {quoted(column.heading)} is not understood, and {quoted(height.heading)} beside it {doubt}. "
        'Head the level "Road level", "Top level", "Ground level" or "Pad level", or name it under [schedule], as '
        f'in {_naming(letter, "road")}. If the height is measured from the pad, head it "Height above pad", or give '
        f'ignore = ["{letter}"]',
    )


def _naming(letter: str, *levels: str) -> str:
    return " or ".join(f'columns = {{ {level}_level = "{letter}" }}' for level in levels)


def _is_told(column: Column, told: Vocabulary) -> bool:
    return told.told_of(column) is not None


def _share_a_side(one: Column, other: Column) -> bool:
    return not one.side or not other.side or one.side == other.side


def _may_matter(column: Column) -> bool:
    return not any(map(_ELSEWHERE.search, read_words(column.heading).words))


def _is_a_level(column: Column) -> bool:
    words = read_words(column.heading)
    return any(map(_LEVEL.search, [*words.words, *read_words(words.bracketed).words]))


def _figures(table: Table, lines: Sequence[Line], column: Column) -> dict[int, float]:
    """By row. They are only compared, so their unit and their decimal mark need not be settled."""
    cells = {line.row: line.cells.get(column.index, table.grid.at(line.row, column.index)) for line in lines}
    return {
        row: float(found[1].replace(",", "."))
        for row, cell in cells.items()
        if (found := _FIGURE.fullmatch(text_of(cell)))
    }


def _is_difference(heights: dict[int, float], tops: dict[int, float], bottoms: dict[int, float]) -> bool:
    """In most rows, to the tenth that a height may be rounded to."""
    rows = [row for row in heights.keys() & tops.keys() & bottoms.keys() if heights[row] > 0]
    return any(
        2 * sum(abs(tops[row] - bottoms[row] - heights[row] / scale) < 0.1 for row in rows) > len(rows)
        and any(bottoms[row] for row in rows)
        for scale in _SCALES
    )
