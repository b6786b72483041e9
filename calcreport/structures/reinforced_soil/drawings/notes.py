"""The sheet of notes: what IRC:SP:102-2014 asks of the work, the products, and what the ground must carry."""

from collections.abc import Iterator
from itertools import count

from calcreport.record import package as facts
from calcreport.record.package import is_typical
from calcreport.record.types import Record
from calcreport.report.cad.flow import Flow, columns_of
from calcreport.report.cad.sheet import Paper, Sheet
from calcreport.report.content.appendix import named
from calcreport.report.content.cover import revisions
from calcreport.report.content.summary import omitted
from calcreport.report.content.working import VERDICTS
from calcreport.structures.reinforced_soil.construction import FOLLOWS_THE_TOP

_GENERAL = (
    "Lengths and levels are in metres unless a unit is given. Clauses are those of IRC:SP:102-2014.",
    "Chainage increases to the right on every elevation and plan. A layer's length is behind the facing, and a pad's "
    "level is that of its top.",
    "The line of the wall in plan, its benchmark, ends and corners, the risers of the pad's steps, and all "
    "that is marked BY OTHERS are not designed here.",
    "Do not change the layout of the reinforcement, or its connection from the one that was tested (clause 3.4).",
)
_OVERLAP = "Where the layers of two sides overlap, they are not joined. Keep fill between them."
_FILL = (
    "Reinforced fill: passing 75 mm, 100%; 4.75 mm, 85 to 100%; 425 micron, 60 to 90%; 75 micron, under 15%. "
    "Plasticity index at most 6, and uniformity coefficient over 2 (clause 3.2, Table 1).",
    "But against the reinforcement, unless it is bare steel, no particle may exceed 19 mm, unless damage "
    "tests allow it (clause 3.2).",
)
_WITH_STEEL = (
    "Fill around steel: resistivity at least 5000 ohm-cm; or from 1000, with chlorides at most 100 ppm, sulphates at "
    "most 200 ppm and pH from 5 to 10 (clause 3.2)."
)
_DRAINAGE = (
    "The drainage bay is as wide as drawn, and usually 600 mm or more. It is of aggregate passing 37.5 mm, 90 to "
    "100%; 20 mm, 80 to 100%; 12.5 mm, 0 to 20% (clause 3.3, Table 2).",
    "A non-woven geotextile separates the bay from the fill (clause 6). Its grade, and the pipe's size, falls and "
    "outlets, are BY OTHERS.",
)
_BLOCKS = (
    "Blocks are of M35 concrete. Hollows are at most 40% of the section, and are filled with aggregate of 20 mm down "
    "(clause 3.4)."
)
_COURSES = (
    "Courses count from the pad, and a layer lies on top of its course. Its length to cut includes the depth of the "
    "block. A part of a course at the top is a cut block, fixed to the one below."
)
_PANELS = "Panels are of M35 concrete, and at least 140 mm thick (clause 3.4). Their steel is BY OTHERS."
_FACING = {"block": _BLOCKS, "panel": _PANELS}
_PAD = "The levelling pad is 150 mm thick, of M15 concrete (clause 6). Its width is {}."
_BUILDING = (
    "Compact the base to 95% of the modified Proctor density (clause 6).",
    "Compact the fill in layers of at most 200 mm, to 95% of the modified Proctor density or a relative density of 80% "
    "(clause 6).",
    "Keep heavy plant 1.5 m from the face, and all plant off bare reinforcement. Pull each layer taut before covering "
    "it (clause 6).",
)
_TOLERANCES = (
    "Settlement of the ground after construction: at most 100 mm; and along the wall 1 in 100, or 1 in 500 for "
    "full-height panels. The facing must take a vertical movement of 1 in 150 (clause 5.4).",
    "Tolerances of construction are those of MORTH 2013, 3106.6, to which clause 5.4.1 refers. It gives no figures of "
    "its own.",
)


def notes_sheets(record: Record, paper: Paper, remarks: list[str], others: list[Sheet]) -> list[Sheet]:
    """`remarks` say what the set lacks, and why. `others` are the rest of its sheets."""
    package = record["package"]
    flow = Flow(
        paper,
        Sheet.blank(paper, "Notes", "Notes"),
        columns_of(paper),
        lambda: Sheet.blank(paper, "Notes", "Notes, continued"),
    )
    numbers = count(1)
    for title, notes in _notes(package, remarks):
        flow.heading(title)
        for note in notes:
            flow.paragraph(note, 3.1, lead=f"{next(numbers)}.")
    flow.heading("What the calculation relies on")
    flow.table({"Of": 2.4, "Value": 5.6, "Sections": 3}, _specified(_one_of_each(package)))
    flow.heading("Products")
    rows = [
        [name, f"{one['type']}; {one['strength']}", one["connection"], one["source"] or facts.NOT_GIVEN]
        for name, one in package["products"].items()
    ]
    flow.table({"Product": 1.6, "Type, strength and size": 4, "Connection": 2.8, "Source": 2.6}, rows)
    flow.paragraph(
        "Lay each with its strong direction at right angles to the face, in one piece from the facing to its end."
    )
    flow.heading("Bearing pressure that the ground must carry, in kPa")
    flow.table(
        {"Section": 4.6, "Unfactored": 1.6, "Design, static": 1.6, "Earthquake": 1.6, "Calculation": 1.8},
        _pressures(record),
    )
    flow.heading("Not checked by the calculation")
    flow.paragraph(f"{'; '.join(omitted(record)) or 'Nothing is listed'}.")
    flow.heading("Revisions")
    flow.table({"Revision": 1.5, "Date": 2, "Description": 7}, revisions(record))
    flow.heading("Drawings")
    flow.table({"Number": 3, "Title": 8}, [[sheet.number, sheet.title] for sheet in others])
    return flow.sheets


def _notes(package: facts.Package, remarks: list[str]) -> Iterator[tuple[str, list[str]]]:
    walls, width = package["walls"], package["pad_width"]
    slopes = any(wall["heights"][0] != wall["heights"][1] for wall in walls)
    yield (
        "General",
        [
            *_general(walls),
            *[FOLLOWS_THE_TOP] * slopes,
            *[_OVERLAP] * any(wall["opposite"] for wall in walls),
            *remarks,
        ],
    )
    has_steel = any(one["type"] in ("steel strip", "welded mesh") for one in package["products"].values())
    yield "Fill", [*_FILL, *[_WITH_STEEL] * has_steel]
    if any(wall["bay"] for wall in walls):
        yield "Drainage", list(_DRAINAGE)
    if units := [_FACING[kind] for kind in _FACING if any(wall["facing"]["type"] == kind for wall in walls)]:
        yield (
            "Facing and pad",
            [
                *units,
                *[_COURSES] * (_BLOCKS in units),
                _PAD.format(f"{1000 * width:g} mm" if width else facts.NOT_GIVEN.upper()),
            ],
        )
    yield "Compaction", list(_BUILDING)
    yield "Tolerances", list(_TOLERANCES)


def _one_of_each(package: facts.Package) -> list[facts.Wall]:
    """A typical section stands for all its stretches."""
    stretches = {wall["section"]: wall for wall in package["walls"] if is_typical(wall)}
    typical = [stretches[one["name"]] | {"name": one["name"]} for one in package.get("typical_sections", ())]
    return [*typical, *(wall for wall in package["walls"] if not is_typical(wall))]


def _specified(walls: list[facts.Wall]) -> list[list[str]]:
    where: dict[tuple[str, str], list[str]] = {}
    for wall in walls:
        for said in (wall["specified"] | {"Facing": wall["facing"]["description"]}).items():
            where.setdefault(said, []).append(wall["name"])
    names = [wall["name"] for wall in walls]
    # A long list is cut into rows, each of which fits a column.
    return [
        [*said, named(some[at : at + 12], names)] if len(some) < len(names) else [*said, "All"]
        for said, some in where.items()
        for at in range(0, len(some) if len(some) < len(names) else 1, 12)
    ]


def _pressures(record: Record) -> list[list[str]]:
    figures = record["package"]["figures"]
    return [
        [
            section["name"],
            *(f"{own[case]:.0f}" if case in own else "–" for case in ("unfactored", "static", "earthquake")),
            VERDICTS[section["status"]],
        ]
        for section in record["sections"]
        if "L" in (own := figures[section["name"]])
    ]


def _general(walls: list[facts.Wall]) -> list[str]:
    """The ends and the corners that a closing wall makes have sheets of their own."""
    is_closed = any("closes" in wall for wall in walls)
    return [note.replace("ends and corners", "open ends") if is_closed else note for note in _GENERAL]
