"""Random walls, written in random layouts, are read back as they were, with every row and column accounted for."""

import csv
import io
import re

from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils import get_column_letter

from tests.project.schedules import book, read

HEADINGS = {
    "from": ["From", "Chainage from", "Ch. From", "FROM CH.", "Start chainage"],
    "to": ["To", "Chainage to", "Ch. To", "TO CH.", "End chainage"],
    "range": ["Chainage", "Stretch", "Ch."],
    "height": ["Height", "Ht. of Wall", "WALL HEIGHT", "Height of RE wall", "H"],
    "top": ["Top level", "Top of wall RL", "TOW"],
    "road": ["FRL", "F.R.L.", "Finished road level"],
    "ground": ["OGL", "NGL", "E.G.L.", "Ground level"],
    "embedment": ["Embedment", "Depth of embedment", "Dm"],
    "side": ["Side", "LHS/RHS"],
    "serial": ["Sl. No.", "S.No"],
    "remarks": ["Remarks", "Drain type"],
}
SIDES = {"left": ["LHS", "L.H.S.", "Left"], "right": ["RHS", "R.H.S.", "Right"]}
CRUST = 0.5


class Layout:
    """Draws one way of writing, and writes walls in it. Sizes are in whole millimetres, and chainages in metres."""

    def __init__(self, draw, sides):
        self.pick = pick = lambda *choices: draw(st.sampled_from(choices))
        self.file = pick("xlsx", ",", ";", "\t")
        self.arrangement = (
            pick("column", "banners", "stacked", "abreast", "subcolumns", *["sheets"] * (self.file == "xlsx"))
            if sides
            else ""
        )
        self.chainage, self.size = pick("plus", "km", "m"), pick("m", "mm")
        self.units_below, self.ditto = pick(False, True), pick("", "-do-", '"')
        self.of_side = pick(["height"], ["top", "ground"], ["road", "ground"])
        keys = [
            *pick(["from", "to"], ["range"]),
            *self.of_side,
            "embedment",
            *pick([], ["serial"]),
            *pick([], ["remarks"]),
        ]
        self.keys = draw(st.permutations(keys + ["side"] * (self.arrangement == "column")))
        self.headings = {key: pick(*HEADINGS[key]) for key in self.keys}
        self.marks = {side: pick(*SIDES[side]) for side in sides}

    def number(self, value):
        return value if self.file == "xlsx" else f"{value:.10g}".replace(".", "," if self.file == ";" else ".")

    def unit(self, key):
        chainage = dict.fromkeys(("from", "to", "range"), "" if self.chainage == "plus" else self.chainage)
        return (chainage | {"height": self.size, "embedment": self.size}).get(key, "")

    def place(self, metres):
        if self.chainage == "plus":
            return f"{metres // 1000}+{metres % 1000:03}"
        return self.number(metres / 1000 if self.chainage == "km" else metres)

    def cell(self, key, wall, before, number):
        side, start, end, height, embedment = wall
        top = 245_300 + height - embedment
        if key == "embedment" and before and before[4] == embedment and self.ditto:
            return self.ditto
        scale = 1000 if self.size == "m" else 1
        sizes = {"height": height / scale, "embedment": embedment / scale, "ground": 245.3}
        sizes |= {"top": top / 1000, "road": top / 1000 + CRUST, "serial": number}
        texts = {"from": self.place(start), "to": self.place(end), "range": f"{self.place(start)} to {self.place(end)}"}
        texts |= {"side": self.marks.get(side), "remarks": "Note: total drain" if number == 2 else ""}
        return self.number(sizes[key]) if key in sizes else texts[key]

    def head(self, keys):
        units = [f"({unit})" if (unit := self.unit(key)) else "" for key in keys]
        names = [self.headings[key] for key in keys]
        return (
            [names, units]
            if self.units_below
            else [[f"{name} {unit}".strip() for name, unit in zip(names, units, strict=True)]]
        )

    def body(self, walls, keys=None):
        pairs = zip(walls, [None, *walls], strict=False)
        return [
            [self.cell(key, wall, before, at) for key in keys or self.keys]
            for at, (wall, before) in enumerate(pairs, 1)
        ]

    def sheets(self, walls):
        by_side = {mark: [wall for wall in walls if wall[0] == side] for side, mark in self.marks.items()}
        head, blank = self.head(self.keys), [""] * len(self.keys)
        if self.arrangement == "sheets":
            return {mark: head + self.body(some) for mark, some in by_side.items()}
        if self.arrangement == "banners":
            return {"Wall": head + [row for mark, some in by_side.items() for row in ([mark], *self.body(some))]}
        if self.arrangement == "stacked":
            return {
                "Wall": [
                    row
                    for mark, some in by_side.items()
                    for row in ([f"RE wall ({mark})"], *head, *self.body(some), [])
                ]
            }
        if self.arrangement == "abreast":
            left, right = ([[mark, *blank[1:]], *head, *self.body(some)] for mark, some in by_side.items())
            return {"Wall": [[*one, "", *other] for one, other in zip(left, right, strict=True)]}
        if self.arrangement == "subcolumns":
            shared = [key for key in self.keys if key not in self.of_side]
            (left, right), count = by_side.values(), len(self.of_side)
            marks = [*[""] * len(shared), *(text for mark in by_side for text in (mark, *[""] * (count - 1)))]
            rows = zip(self.body(left, shared + self.of_side), self.body(right, self.of_side), strict=True)
            return {"Wall": [marks, *self.head(shared + 2 * self.of_side), *([*one, *other] for one, other in rows)]}
        return {"Wall": head + self.body(walls)}

    def written(self, walls):
        above = self.pick([], [["Four-laning of NH-66: schedule of walls"], []])
        below = self.pick([], [["Total"]], [[], ["Note: levels are as surveyed on site"]])
        margin = [""] * self.pick(0, 2)
        sheets = {name: [margin + row for row in (*above, *rows, *below)] for name, rows in self.sheets(walls).items()}
        if self.file == "xlsx":
            return book(
                **{
                    name: [[cell if cell != "" else None for cell in row] for row in rows]
                    for name, rows in sheets.items()
                }
            ), sheets
        csv.writer(text := io.StringIO(), delimiter=self.file).writerows(sheets["Wall"])
        return text.getvalue().encode(self.pick("utf-8", "utf-8-sig", "utf-16")), sheets


@st.composite
def schedules(draw):
    sides, start, stretches = draw(st.sampled_from([[], ["left", "right"]])), draw(st.integers(0, 500_000)), []
    for length in draw(st.lists(st.integers(5, 60), min_size=1, max_size=5)):
        stretches.append((start, start := start + length, draw(st.sampled_from([600, 1000, 1250]))))
    walls = [
        (side, start, end, draw(st.integers(1500, 14_000)), depth)
        for side in sides or [""]
        for start, end, depth in stretches
    ]
    return walls, *Layout(draw, sides).written(walls)


def metres(chainage):
    kilometres, rest = chainage.split("+")
    return 1000 * int(kilometres) + float(rest)


@settings(max_examples=250)
@given(schedules())
def test_random_walls_in_random_layouts_are_read_back(drawn):
    walls, content, sheets = drawn
    found, account = read(content, CRUST)
    millimetres = [[round(1000 * float(wall[key].split()[0])) for key in ("height", "embedment")] for wall in found]
    assert [
        (wall.get("side", ""), metres(wall["chainage_from"]), metres(wall["chainage_to"]), *sizes)
        for wall, sizes in zip(found, millimetres, strict=True)
    ] == walls
    assert f"{sum(end - start for _, start, end, *_ in walls)} m long" in account
    for rows in sheets.values():
        for column in {
            at
            for row in rows[-9:]
            for at, cell in enumerate(row)
            if isinstance(cell, float) or re.search(r"\d", str(cell))
        }:
            assert re.search(rf'\b{get_column_letter(column + 1)}(\d+: the column| ")', account) or "NH-66" in str(
                [row[column:][:1] for row in rows]
            )
        for text in ("Total", "Note: levels"):
            assert not any(str(cell).startswith(text) for row in rows for cell in row) or f'"{text}' in account
