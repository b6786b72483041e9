"""A closing wall in plan: on the plan of its ramp, and on a sheet of its own with the detail of a corner."""

from collections.abc import Callable, Iterator, Sequence

from calcreport.project.fields import chainage_text
from calcreport.record import package as facts
from calcreport.report.cad.flow import GUTTER, Flow, columns_of
from calcreport.report.cad.sheet import SCALES, SMALL, USUAL, Line, Pane, Paper, Sheet, Words
from calcreport.report.figures.lettering import Box, Point
from calcreport.structures.reinforced_soil.construction import (
    CROSSING_RULE,
    FALLING_ROAD_RULE,
    corner_row,
    longest_layer,
)
from calcreport.structures.reinforced_soil.drawings.strips import span_of
from calcreport.structures.reinforced_soil.drawings.styles import PRODUCT

Pair = tuple[float, float]

# In millimetres: room for the lettering round a view.
_MARGIN = 20.0
# In metres: how much of each wall the detail shows, the length of a corner unit's leg in it, and between its layers.
_SHOWN, _LEG, _HATCH = 2.2, 0.7, 0.5
_NOTES = (
    "The closing wall is at right angles to the side walls. Its face covers the ends of their facings.",
    "Raise the three walls together, course by course. All the fill within the reach of any layer is reinforced fill.",
    "Where the pad of a side wall is higher than the closing wall's, build the closing wall's fill up to it first.",
    CROSSING_RULE,
    "The drainage bay and its pipe run on round each corner.",
    "The corner units and their joints are by the supplier of the facing.",
    "The abutment, and whatever retains the end of the road crust, are by others.",
)


def draw_on_plan(pane: Pane, walls: Sequence[facts.Wall], span: Pair) -> None:
    """The part of each closing wall that lies between two chainages, on a plan whose x is the chainage."""
    for wall in walls:
        closes = wall["closes"]
        at, way, half, thick = closes["chainage"], closes["way"], closes["width"] / 2, wall["facing"]["thickness"]
        near, far = (min(max(x, span[0]), span[1]) for x in (at, at + way * longest_layer(wall)))
        if abs(far - near) < 1e-6:
            continue
        # Its fill goes under all else, and shows between the layers of the two sides.
        pane.shapes.insert(0, Line(_box(pane.at, (near, far), (-half, half)), "RULES", True, "FILL-REINFORCED"))
        pane.area(_box(pane.at, (near, far), (-half, half)), "CLOSING-LAYERS")
        if near == at:
            pane.area(_box(pane.at, (at, at + way * wall["bay"]), (-half, half)), "RULES", "FILL-DRAINAGE")
            pane.area(_box(pane.at, (at - way * thick, at), (-half - thick, half + thick)), "FACING", "FILL-FACING")
            pane.write_if_room(
                Words(pane.at(x, 0), wall["name"], size, "middle", 90, is_bold=True, is_backed=True)
                for size in (SMALL, 1.9, 1.5)
                for x in (at + way * (wall["bay"] + 2 * (pane.scale or 1) / 1000), (near + far) / 2)
            )
        if abs(far - near) > longest_layer(wall) - 1e-6:
            pane.dimension((near, half / 2), (far, half / 2), 0.01)


def corner_sheets(wall: facts.Wall, walls: Sequence[facts.Wall], paper: Paper) -> list[Sheet]:
    title, room, column = f"{wall['name']}: plan and corners", paper.room, columns_of(paper)[0]
    column = Box(room.right - (column.right - column.left), column.low, room.right, column.high)
    middle, end = room.left + 0.48 * (column.left - room.left), _End(wall, walls)
    sheet = Sheet.blank(paper, "Corners", title)
    sheet.views += [
        end.plan(room._replace(right=middle)),
        end.corner(room._replace(left=middle, right=column.left - GUTTER)),
    ]
    flow = Flow(paper, sheet, [column], lambda: Sheet.blank(paper, "Corners", f"{title}, continued"))
    flow.heading(title)
    for number, note in enumerate([*_NOTES, *[FALLING_ROAD_RULE] * wall["closes"]["has_falling_road"]], 1):
        flow.paragraph(note, lead=f"{number}.")
    heads = {"Corner with": 3.4, "Corner units": 1.4, "Least fill between layers, mm": 2.6, "Layers to ease down": 2.4}
    flow.table(heads, [corner_row(corner) for corner in wall["closes"]["corners"]])
    return flow.sheets


def _box(at: Callable[[float, float], Point], xs: Pair, ys: Pair) -> list[Point]:
    return [at(xs[0], ys[0]), at(xs[1], ys[0]), at(xs[1], ys[1]), at(xs[0], ys[1])]


def _view(frame: Box, xs: Pair, ys: Pair, title: str) -> Pane:
    """At the largest scale at which these extents fit, with its title above."""
    sizes = xs[1] - xs[0], ys[1] - ys[0]
    rooms = frame.right - frame.left - _MARGIN, frame.high - frame.low - 2 * _MARGIN
    scale = next(
        one for one in SCALES if all(1000 * size / one <= room for size, room in zip(sizes, rooms, strict=True))
    )
    x, y = (frame.left + frame.right) / 2, frame.high - _MARGIN - 500 * sizes[1] / scale
    pane = Pane(frame, scale, (x - 500 * sum(xs) / scale, y - 500 * sum(ys) / scale))
    pane.write(Words((x, frame.high - 3), f"{title}, 1:{scale:g}", USUAL, "middle", is_bold=True))
    return pane


class _End:
    """As on the ramp's plan, the chainage rises to the right and the left side is at the top."""

    def __init__(self, wall: facts.Wall, walls: Sequence[facts.Wall]) -> None:
        self._wall, self._walls, self._closes = wall, walls, wall["closes"]
        self._way, self._thick = wall["closes"]["way"], wall["facing"]["thickness"]
        self._left = next(one for one in walls if one["name"] == wall["closes"]["corners"][0]["wall"])

    def plan(self, frame: Box) -> Pane:
        wall, way, half, reach = self._wall, self._way, self._closes["width"] / 2, longest_layer(self._wall)
        shown, outer = 1.2 * reach, span_of(wall)[1] / 2
        first, last = sorted((-way * self._thick, way * shown))
        pane = _view(frame, (first, last), (-outer, outer), "Plan at the pads")

        def at(behind: float, y: float) -> Point:
            return pane.at(way * behind, y)

        sides = list(self._sides(shown))
        pane.area(_box(at, (0, reach), (-half, half)), "RULES", "FILL-REINFORCED")
        for side, up, along in sides:
            pane.area(_box(at, along, (up * half, up * (half - longest_layer(side)))), "RULES", "FILL-REINFORCED")
        for side, up, along in (one for one in sides if one[2][0] < reach):
            across = up * half, up * (half - longest_layer(side))
            pane.area(_box(at, (along[0], min(along[1], reach)), across), "RULES", "FILL-CROSSED")
        for side, up, along in sides:
            pane.area(_box(at, along, (up * half, up * (half - longest_layer(side)))), "OUTLINE")
            pane.area(_box(at, along, (up * half, up * (half - side["bay"]))), "RULES", "FILL-DRAINAGE")
            pane.area(_box(at, along, (up * half, up * (half + side["facing"]["thickness"]))), "FACING", "FILL-FACING")
            if not along[0]:
                x, y = at(shown / 2, up * outer)
                pane.write_if_room([Words((x, y + 3 * up), side["name"], SMALL, "middle", is_bold=True)])
        pane.area(_box(at, (0, wall["bay"]), (-half, half)), "RULES", "FILL-DRAINAGE")
        pane.area(_box(at, (0, reach), (-half, half)), "CLOSING-LAYERS")
        pane.area(_box(at, (-self._thick, 0), (-outer, outer)), "FACING", "FILL-FACING")
        x, y = at(0, -outer)
        pane.line([(x, y), (x, y - 7)], "LEADERS")
        pane.write_if_room([Words((x, y - 8.6), chainage_text(self._closes["chainage"]), SMALL, "middle")])
        pane.dimension((-way * self._thick, -outer), (-way * self._thick, outer), 4 * way)
        pane.dimension((way * shown, -half), (way * shown, half), -4 * way)
        pane.dimension((0, half / 2), (way * reach, half / 2), 0.01)
        return pane

    def corner(self, frame: Box) -> Pane:
        wall, side, way, thick = self._wall, self._left, self._way, self._thick
        outside, shown = side["facing"]["thickness"], min(_SHOWN, self._closes["width"] / 2)
        first, last = sorted((-way * thick, way * shown))
        pane = _view(frame, (first, last), (-shown, outside), "Left corner in plan (the right is its mirror image)")

        def at(behind: float, inside: float) -> Point:
            return pane.at(way * behind, -inside)

        pane.area(_box(at, (0, shown), (0, shown)), "RULES", "FILL-CROSSED")
        bay = [(0, 0), (shown, 0), (shown, side["bay"]), (wall["bay"], side["bay"]), (wall["bay"], shown), (0, shown)]
        pane.area([at(*point) for point in bay], "RULES", "FILL-DRAINAGE")
        pane.area(_box(at, (0, shown), (-outside, 0)), "FACING", "FILL-FACING")
        pane.area(_box(at, (-thick, 0), (-outside, shown)), "FACING", "FILL-FACING")
        unit = [(-thick, -outside), (_LEG, -outside), (_LEG, 0), (0, 0), (0, _LEG), (-thick, _LEG)]
        pane.area([at(*point) for point in unit], "BY-OTHERS", "FILL-CORNER")
        places = [_HATCH * (count + 0.5) for count in range(int(shown / _HATCH))] or [shown / 2]
        for place in places:
            pane.line([at(0, place), at(shown, place)], PRODUCT + wall["layers"][0]["product"])
            pane.line([at(place, 0), at(place, shown)], PRODUCT + side["layers"][0]["product"])
        keyed = {
            "Corner unit, by the supplier of the facing" if thick else "The two faces are lapped at the corner": (
                -thick / 2,
                -outside / 2,
            ),
            "Facing of the closing wall": (-thick / 2, 0.7 * shown),
            "Facing of the side wall": (0.7 * shown, -outside / 2),
            "Layers of the closing wall, along the road (spacing not to scale)": (places[-1] - _HATCH / 2, places[-1]),
            "Layers of the side wall, across the road, with fill between the two": (
                places[-1],
                places[-1] - _HATCH / 2,
            ),
        }
        left, low = min(at(-thick, 0)[0], at(shown, 0)[0]), at(0, shown)[1]
        for number, (text, point) in enumerate(keyed.items(), 1):
            pane.write(Words(at(*point), f"{number}", USUAL, "middle", is_bold=True, is_backed=True))
            pane.write(Words((max(left - 6, frame.left), low - 3 - 4 * number), f"{number}  {text}", SMALL))
        return pane

    def _sides(self, shown: float) -> Iterator[tuple[facts.Wall, int, Pair]]:
        """Each side wall that is in view, with 1 for the left and -1 for the right, and where it starts and stops."""
        for side in (
            one for one in self._walls if one["side"] in ("left", "right") and one["ends"] and one["tier"] == 1
        ):
            near, far = sorted(round(self._way * (at - self._closes["chainage"]), 2) for at in span_of(side))
            if 0 <= near < shown:
                yield side, 1 if side["side"] == "left" else -1, (near, min(far, shown))
