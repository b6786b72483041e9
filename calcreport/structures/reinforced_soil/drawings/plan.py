"""The plan, developed along the chainage: the faces, and how far the layers reach."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, pairwise

import numpy as np

from calcreport.project.fields import chainage_text
from calcreport.record import package as facts
from calcreport.record.package import is_typical
from calcreport.report.cad.sheet import SCALES, SMALL, Pane, Paper, Sheet, Words
from calcreport.report.figures.lettering import Box
from calcreport.structures.reinforced_soil.construction import longest_layer
from calcreport.structures.reinforced_soil.drawings.closing import draw_on_plan
from calcreport.structures.reinforced_soil.drawings.strips import HEADINGS, Stretch, Strip, on_sheets, reach_of, span_of

# In millimetres: room for lettering outside each face.
_MARGIN = 11.0
# In metres: between the layers of two sides whose width is not known.
_GAP = 2.0


def plan_sheets(walls: Sequence[facts.Wall], paper: Paper, widths: Sequence[Sequence[float]] = ()) -> Iterator[Sheet]:
    """`widths` are chainages and the width between the left and right faces at each, where that varies."""
    closing, walls = [one for one in walls if "closes" in one], [one for one in walls if "closes" not in one]
    sides = sorted(
        {wall["side"] for wall in walls}, key=lambda side: (side != "left", side != "right", len(side), side)
    )
    for at in range(0, len(sides), 2):
        two = sides[at : at + 2]
        own = [wall for wall in walls if wall["side"] in two]
        is_ramp = two == ["left", "right"]
        yield from _Plan(own, two, widths if is_ramp else (), closing if is_ramp else ()).sheets(paper)


def _reach(wall: facts.Wall) -> float:
    return wall["foot"][0] + longest_layer(wall)


class _Plan:
    """y is up the sheet. The left side, or the first, is at the top, with its layers running down."""

    def __init__(
        self,
        walls: Sequence[facts.Wall],
        sides: Sequence[str],
        widths: Sequence[Sequence[float]],
        closing: Sequence[facts.Wall],
    ) -> None:
        self._walls, self._sides, self._widths, self._closing = walls, sides, widths, closing
        self._ways = {side: -1 if side == "right" or (at and side != "left") else 1 for at, side in enumerate(sides)}
        reaches = [max(_reach(wall) for wall in walls if wall["side"] == side) for side in sides]
        self._known = {
            wall["name"]: max(wall["opposite"].values())
            for wall in walls
            if wall["opposite"] and wall["tier"] == 1 and sides[1:]
        }
        self._usual = max(self._known.values(), default=sum(reaches) + _GAP * (len(sides) - 1))
        if widths:
            self._usual = max(self._width_at(x) for wall in walls for x in self._bends(*span_of(wall)))
        self._half = max(self._usual / 2, max(reaches) - self._usual / 2) + max(
            wall["facing"]["thickness"] for wall in walls
        )

    def sheets(self, paper: Paper) -> list[Sheet]:
        spans = sorted(map(span_of, self._walls))
        first, last = spans[0][0], max(end for _, end in spans)
        covered = sum(end - start for start, end in spans)
        for scale in (one for one in SCALES if one >= 100 and one != 150):
            reach, height = reach_of(paper, scale), 2000 * self._half / scale + 2 * _MARGIN
            is_short = last - first <= 2 * reach if scale == 100 else covered <= reach * (len(spans) + 20)
            if is_short and height <= paper.room.high - paper.room.low:
                break
        reach = math.floor(reach / 10) * 10 or reach
        starts = sorted(
            {
                at
                for start, end in spans
                for at in range(int((start - first) // reach), math.ceil((end - first) / reach - 1e-9))
            }
        )
        ends = [(first + at * reach, min(first + (at + 1) * reach, last)) for at in starts]
        return on_sheets(
            (Strip(height, partial(self._draw, span, scale), span) for span in ends),
            paper,
            "Plan",
            "Developed plan at the pads",
        )

    def _draw(self, span: tuple[float, float], scale: float, frame: Box) -> Pane:
        pane = Pane(frame, scale, (frame.left + HEADINGS - 1000 * span[0] / scale, (frame.low + frame.high) / 2))
        cut = (Stretch(wall, max(span_of(wall)[0], span[0]), min(span_of(wall)[1], span[1])) for wall in self._walls)
        stretches = [one for one in cut if one.end - one.start > 1e-6]
        for stretch in stretches:
            pane.area(
                self._band(pane, stretch, stretch.wall["foot"][0], _reach(stretch.wall)), "RULES", "FILL-REINFORCED"
            )
        self._overlaps(pane, stretches)
        for side, way in self._ways.items():
            title = f"{side.capitalize()} side" if side in ("left", "right") else side.capitalize()
            pane.write(Words((frame.left + 1, pane.at(0, way * self._usual / 2)[1] + 2 * way), title, is_bold=True))
        if self._widths:
            given = [at for at, _ in self._widths if any(one.start <= at <= one.end for one in stretches)]
            for x in dict.fromkeys([min(one.start for one in stretches), *given] if stretches else []):
                pane.dimension((x, -self._width_at(x) / 2), (x, self._width_at(x) / 2), 4)
        elif self._known:
            width = max((self._known.get(one.wall["name"], 0) for one in stretches if one.start == span[0]), default=0)
            pane.dimension((span[0], -width / 2), (span[0], width / 2), 4)
        elif self._sides[1:]:
            pane.fit(
                Box(frame.left + 1, pane.origin[1] - 4, frame.left + HEADINGS - 1, pane.origin[1] + 4),
                "Width between the faces NOT GIVEN",
                SMALL,
            )
        for stretch in stretches:
            self._face(pane, stretch)
        draw_on_plan(pane, self._closing, span)
        return pane

    def _overlaps(self, pane: Pane, stretches: Sequence[Stretch]) -> None:
        for first, second in combinations(stretches, 2):
            start, end = max(first.start, second.start), min(first.end, second.end)
            if end > start and (width := first.wall["opposite"].get(second.wall["name"])):
                if self._widths and first.wall["tier"] == 1:
                    self._tapering_overlap(pane, Stretch(first.wall, start, end), longest_layer(second.wall))
                    continue
                near, far = width - longest_layer(second.wall), longest_layer(first.wall)
                if far > near and first.wall["tier"] == 1:
                    pane.area(self._band(pane, Stretch(first.wall, start, end), near, far), "RULES", "FILL-SHARED")

    def _tapering_overlap(self, pane: Pane, stretch: Stretch, theirs: float) -> None:
        wall, own = stretch.wall, longest_layer(stretch.wall)
        for start, end in pairwise(self._bends(stretch.start, stretch.end)):
            first, last = (own + theirs - self._width_at(x) for x in (start, end))
            if max(first, last) <= 0:
                continue
            meet = start + (end - start) * first / (first - last) if min(first, last) < 0 else None
            xs = (start, end) if meet is None else (start, meet) if first > 0 else (meet, end)
            near = [pane.at(x, self._y(wall, self._width_at(x) - theirs, x)) for x in xs]
            pane.area([*near, *(pane.at(x, self._y(wall, own, x)) for x in xs[::-1])], "RULES", "FILL-SHARED")

    def _width_at(self, chainage: float) -> float:
        return float(np.interp(chainage, [at for at, _ in self._widths], [width for _, width in self._widths]))

    def _bends(self, start: float, end: float) -> list[float]:
        """With the two ends."""
        return [start, *(at for at, _ in self._widths if start < at < end), end]

    def _y(self, wall: facts.Wall, behind: float, chainage: float) -> float:
        width = self._width_at(chainage) if self._widths else self._known.get(wall["stack"][0], self._usual)
        return self._ways[wall["side"]] * (width / 2 - behind)

    def _band(self, pane: Pane, stretch: Stretch, near: float, far: float) -> list[tuple[float, float]]:
        wall, start, end = stretch
        xs = self._bends(start, end)
        return [pane.at(x, self._y(wall, behind, x)) for behind, run in ((near, xs), (far, xs[::-1])) for x in run]

    def _face(self, pane: Pane, stretch: Stretch) -> None:
        wall, start, end = stretch
        foot, way, thick = wall["foot"][0], self._ways[wall["side"]], wall["facing"]["thickness"]
        pane.area(self._band(pane, stretch, foot, _reach(wall)), "OUTLINE")
        pane.area(self._band(pane, stretch, foot, foot + wall["bay"]), "RULES", "FILL-DRAINAGE" if wall["bay"] else "")
        pane.area(self._band(pane, stretch, foot - thick, foot), "FACING", "FILL-FACING")
        (left, first), (_, y), (right, last) = (
            pane.at(x, self._y(wall, foot - thick, x)) for x in (start, (start + end) / 2, end)
        )
        within = pane.frame._replace(left=left, right=right)
        names = (
            Words(
                ((left + right) / 2, y + way * 2.2),
                wall["section" if is_typical(wall) else "name"],
                size,
                "middle",
                is_bold=True,
            )
            for size in (SMALL, 1.9, 1.5)
        )
        pane.write_if_room(names, within)
        for x, at, y in ((start, left, first), (end, right, last)) if wall["tier"] == 1 else ():
            pane.line([(at, y), (at, y + way * 5)], "LEADERS")
            pane.write_if_room(
                Words((at, y + way * 6.6), chainage_text(x), SMALL, anchor)
                for anchor in ("middle", "end")[: 1 + (at + 12 > pane.frame.right)]
            )
        if right - left > 16:
            # The two sides' dimensions stand apart, since their layers may overlap.
            x = start + (end - start) * (0.5 - way * 0.2 + 0.08 * (wall["tier"] - 1) % 0.2)
            pane.dimension((x, self._y(wall, foot, x)), (x, self._y(wall, _reach(wall), x)), 0.01)
