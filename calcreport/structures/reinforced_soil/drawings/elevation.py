"""The elevation of one face, in strips, with bands of chainages and levels beneath."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise

from calcreport.record import package as facts
from calcreport.record.package import is_secondary, is_typical
from calcreport.report.cad.sheet import SCALES, SMALL, Pane, Paper, Sheet, Words
from calcreport.report.figures.lettering import Box
from calcreport.structures.reinforced_soil.construction import (
    ON_A_PAD,
    PAD_THICKNESS,
    band_heading,
    length_text,
    place_text,
)
from calcreport.structures.reinforced_soil.drawings.strips import (
    HEADINGS,
    Stretch,
    Strip,
    on_sheets,
    reach_of,
    span_of,
    stations_of,
)
from calcreport.structures.reinforced_soil.drawings.styles import PRODUCT

# heading: the wall's pair of heights
_LEVELS = {"Road level": "roads", "Top of facing": "steps", "Ground level": "grounds", "Top of pad": ""}
_BANDS = ("Section", "Chainage", *_LEVELS, "Section on sheet")
# In millimetres.
_BAND, _BELOW, _ABOVE = 4.0, 5.0, 4.0
_LETTERS = 2.1
# Of a strip.
_SLIVER = 0.14


def elevation_sheets(walls: Sequence[facts.Wall], paper: Paper, sheets: Mapping[str, str]) -> list[Sheet]:
    """`sheets` gives the number of each wall's section."""
    walls = sorted(walls, key=span_of)
    tallest = paper.room.high - paper.room.low - _BELOW - _ABOVE - _BAND * len(_BANDS)
    length = sum(end - start for start, end in map(span_of, walls))
    for scale in (one for one in SCALES if one >= 50 and one not in (75, 150)):
        reach, highest = reach_of(paper, scale), tallest * scale / 1000
        is_short = (
            span_of(walls[-1])[1] - span_of(walls[0])[0] <= reach
            if scale == 50
            else length <= reach * (3 * len(walls) + 20)
        )
        if is_short and all(_depth([Stretch(wall, *span_of(wall))]) <= highest for wall in walls):
            break
    runs = _runs(walls, reach, highest)
    strips = [
        Strip(
            1000 * _depth(run) / scale + _BELOW + _ABOVE + _BAND * len(_BANDS),
            partial(_draw, run, scale, sheets),
            (run[0].start, run[-1].end),
        )
        for run in runs
    ]
    title = f"Elevation of {walls[0]['face']}"
    if "closes" in walls[0]:
        return on_sheets(strips, paper, "Elevation", f"{title}, left side on the left", has_chainages=False)
    return on_sheets(strips, paper, "Elevation", title)


def _runs(walls: Sequence[facts.Wall], reach: float, highest: float) -> list[list[Stretch]]:
    """What each strip shows. A section is cut at a whole metre, where both parts have room for their lettering."""
    runs: list[list[Stretch]] = [[]]
    for wall in walls:
        start, end = span_of(wall)
        while end - start > 1e-9:
            run = runs[-1]
            limit = (run[0].start if run else start) + reach
            cut = end if end <= limit + 1e-6 else float(math.floor(min(limit, end - _SLIVER * reach)))
            piece = Stretch(wall, start, cut)
            is_apart = bool(run) and (
                _depth([*run, piece]) > highest or (wall["pad"] is None) != (run[0].wall["pad"] is None)
            )
            if is_apart or (run and cut < end and cut - start < _SLIVER * reach):
                runs.append([])
            else:
                run.append(piece)
                start = cut
    return runs


def _base(wall: facts.Wall) -> float:
    return wall["foot"][1] if wall["pad"] is None else wall["pad"]


def _extremes(wall: facts.Wall, *keys: str) -> list[float]:
    """Every height that is given, at its ends or its stations."""
    ends = {"heights": wall["heights"], "grounds": wall["grounds"], "roads": wall["roads"] or []}
    return [height for key in keys for height in (*ends[key], *(own for _, own in stations_of(wall, key)))]


def _lowest(run: Sequence[Stretch]) -> float:
    return min(_base(one.wall) + min(-PAD_THICKNESS, *_extremes(one.wall, "grounds")) for one in run)


def _depth(run: Sequence[Stretch]) -> float:
    tops = (_base(wall) + max(_extremes(wall, "heights", "grounds", "roads")) for wall, *_ in run)
    return max(tops) - _lowest(run)


def _draw(run: Sequence[Stretch], scale: float, sheets: Mapping[str, str], frame: Box) -> Pane:
    bands = frame.low + _BAND * len(_BANDS)
    origin = frame.left + HEADINGS - 1000 * run[0].start / scale, bands + _BELOW - 1000 * _lowest(run) / scale
    pane = Pane(frame, scale, origin)
    right = pane.at(run[-1].end, 0)[0]
    first = "Typical section" if any(is_typical(one.wall) for one in run) else _BANDS[0]
    for row, heading in enumerate((first, *_BANDS[1:], "")):
        pane.line([(frame.left, bands - row * _BAND), (right, bands - row * _BAND)], "RULES")
        pane.write(Words((frame.left + 1, bands - (row + 0.5) * _BAND), band_heading(run[0].wall, heading)))
    pane.line([(frame.left, bands), (frame.left, frame.low)], "RULES")
    for stretch in run:
        _outline(pane, stretch)
        _bands(pane, stretch, bands, sheets[stretch.wall["name"]])
        _layers(pane, stretch)
    for before, after in pairwise(run):
        _riser(pane, before, after)
    return pane


def _riser(pane: Pane, before: Stretch, after: Stretch) -> None:
    """Where the pad steps, it is carried down under the end of the higher length."""
    walls = before.wall, after.wall
    low, high = sorted(map(_base, walls))
    has_pads = all("profile" in wall and wall["facing"]["type"] in ON_A_PAD for wall in walls)
    if has_pads and high > low and abs(after.start - before.end) < 0.011:
        far = after.start + PAD_THICKNESS * (1 if _base(after.wall) == high else -1)
        outline = (after.start, low), (far, low), (far, high), (after.start, high)
        pane.area([pane.at(x, y - PAD_THICKNESS) for x, y in outline], "PAD", "FILL-CONCRETE")


def _outline(pane: Pane, stretch: Stretch) -> None:
    wall, start, end = stretch
    base = _base(wall)

    def along(key: str) -> list[tuple[float, float]]:
        return [pane.at(x, base + stretch.height(key, x)) for x in (start, *stretch.stations, end)]

    foot = [pane.at(end, base), pane.at(start, base)]
    steps = [(max(first, start), min(last, end), height) for first, last, height in wall["steps"]]
    top = [pane.at(x, base + height) for first, last, height in steps if last > first for x in (first, last)]
    pane.area([*foot, *top], "TOP")
    if wall["facing"]["type"] in ON_A_PAD:
        pane.area([*foot, *(pane.at(x, base - PAD_THICKNESS) for x in (start, end))], "PAD", "FILL-CONCRETE")
    pane.line(along("grounds"), "GROUND")
    if wall["roads"]:
        pane.line(along("roads"), "ROAD")


def _bands(pane: Pane, stretch: Stretch, top: float, sheet: str) -> None:
    wall, start, end = stretch
    left, right = pane.at(start, 0)[0], pane.at(end, 0)[0]
    for x in (start, end):
        pane.line([(pane.at(x, 0)[0], top), pane.at(x, _base(wall))], "LEADERS")
        pane.line([(pane.at(x, 0)[0], top), (pane.at(x, 0)[0], pane.frame.low)], "RULES")
    for x in stretch.stations:
        pane.line([(pane.at(x, 0)[0], top), (pane.at(x, 0)[0], top + _BELOW / 2)], "LEADERS")
    within = pane.frame._replace(left=left, right=right)
    whole = {0: wall["section" if is_typical(wall) else "name"], len(_BANDS) - 1: sheet}
    for row, heading in enumerate(_BANDS):
        y = top - (row + 0.5) * _BAND
        if heading in _LEVELS and (wall["pad"] is None or (heading == "Road level" and not wall["roads"])):
            whole[row] = facts.NOT_GIVEN.upper()
        if row in whole:
            sizes = (
                Words(((left + right) / 2, y), whole[row], size, "middle", is_bold=not row)
                for size in (SMALL, 1.9, 1.5)
            )
            pane.write_if_room(sizes, within)
            continue
        between = ((x, pane.at(x, 0)[0], "middle") for x in stretch.stations)
        for x, at, anchor in ((start, left + 0.7, "start"), (end, right - 0.7, "end"), *between):
            level = _base(wall) + _height(stretch, _LEVELS.get(heading, ""), x)
            pane.write_if_room(
                [Words((at, y), f"{level:.3f}" if heading in _LEVELS else place_text(wall, x), SMALL, anchor)], within
            )


def _height(stretch: Stretch, key: str, chainage: float) -> float:
    if key != "steps":
        return stretch.height(key, chainage) if key else 0
    inside = chainage + (1e-3 if chainage == stretch.start else -1e-3)
    return next((height for _, last, height in stretch.wall["steps"] if inside <= last), max(stretch.wall["heights"]))


def _layers(pane: Pane, stretch: Stretch) -> None:
    """Each is named on its own line, near the higher end."""
    wall, way = stretch.wall, 1 if stretch.wall["heights"][0] > stretch.wall["heights"][1] else -1
    for layer in wall["layers"]:
        start, end = layer["run"] or span_of(wall)
        (left, y), (right, _) = (
            pane.at(x, _base(wall) + layer["level"]) for x in (max(start, stretch.start), min(end, stretch.end))
        )
        if right - left < 1e-3:
            continue
        pane.line([(left, y), (right, y)], PRODUCT + layer["product"], is_secondary(layer["mark"]))
        text, x = (f"{layer['mark']}: {layer['product']}, {length_text(layer['length'])} m", left if way > 0 else right)
        places = (
            Words((x + way * step, y), text, _LETTERS, "start" if way > 0 else "end", is_backed=True)
            for step in range(3, min(int(right - left), 160), 3)
        )
        pane.write_if_room(places, pane.frame._replace(left=left, right=right))
