"""The sheet of one cross-section, with its tables of layers and of levels for setting out."""

from collections.abc import Sequence

from calcreport.project.fields import chainage_text
from calcreport.record import package as facts
from calcreport.record.types import Record, Status
from calcreport.record.walking import predates_roles
from calcreport.report.cad.flow import GUTTER, Flow, columns_of
from calcreport.report.cad.sheet import Paper, Sheet
from calcreport.report.content.working import VERDICTS
from calcreport.report.figures.lettering import Box
from calcreport.structures.reinforced_soil.construction import (
    ON_A_PAD,
    PAD_THICKNESS,
    band_heading,
    length_text,
    place_text,
)
from calcreport.structures.reinforced_soil.drawings.section_view import SectionView

_BLANK = facts.NOT_GIVEN.upper()


def section_sheets(wall: facts.Wall, record: Record, paper: Paper) -> list[Sheet]:
    package = record["package"]
    column, title = columns_of(paper)[0], f"Section {wall['name']}"
    column = Box(paper.room.right - (column.right - column.left), column.low, paper.room.right, column.high)
    # A closing wall is built to whole courses, which may stand above its levels.
    built = wall.copy()
    if "closes" in wall and wall["steps"]:
        built["heights"] = [wall["steps"][0][2], wall["steps"][-1][2]]
    view = SectionView(built, package, paper.room._replace(right=column.left - GUTTER), predates_roles(record))
    sheet = Sheet.blank(paper, "Section", title)
    sheet.views.append(view.pane)
    flow = Flow(paper, sheet, [column], lambda: Sheet.blank(paper, "Section", f"{title}, continued"))
    flow.heading(title)
    flow.paragraph(_about(wall, record))
    flow.table({"Key": 0.7, "": 11}, [[f"{number}", text] for number, text in view.key])
    flow.heading("Setting out")
    _setting_out(flow, wall, package["walls"])
    if wall["steps"][1:]:
        _steps(flow, wall)
    flow.heading("Layers")
    _layers(flow, wall)
    return flow.sheets


def status_of(section: str, record: Record) -> Status:
    """With those of its other water levels."""
    own = (one for one in record["sections"] if one["name"] == section or one["name"].startswith(f"{section} (water "))
    statuses = {one["status"] for one in own}
    return "fail" if "fail" in statuses else min(statuses)


def product_of(layer: facts.Layer) -> str:
    return layer["product"] + (f" at {layer['spacing']:g} m" if layer["spacing"] else "")


def _about(wall: facts.Wall, record: Record) -> str:
    own = wall["section"]
    figures = record["package"]["figures"][own]
    ends = f", {' to '.join(map(chainage_text, wall['ends']))}" if wall["ends"] and "closes" not in wall else ""
    where = "" if wall["heights"][0] == wall["heights"][1] else " at its higher end,"
    sentences = [
        f"{wall['face'][0].upper()}{wall['face'][1:]}{ends}.",
        f"It is drawn{where} with its face to the left.",
        f"The unfactored bearing pressure is {figures['unfactored']:.0f} kPa."
        if "unfactored" in figures and own == wall["name"]
        else "",
        (
            "No crash barrier is given."
            if wall["roads"] and "closes" not in wall and not any(load["is_barrier"] for load in wall["loads"])
            else ""
        ),
        f"Its calculation{f', as {own},' if own != wall['name'] else ''} is {VERDICTS[status_of(own, record)]}",
    ]
    return " ".join(filter(None, sentences))


def _setting_out(flow: Flow, wall: facts.Wall, walls: Sequence[facts.Wall]) -> None:
    pad, facing, steps = wall["pad"], wall["facing"], wall["steps"]
    heights, lean = [steps[0][2], steps[-1][2]] if steps else wall["heights"], facing["lean"]

    def levels(own: Sequence[float] | None) -> list[str]:
        return [_BLANK] * 2 if pad is None or own is None else sizes([pad + height for height in own])

    def sizes(own: Sequence[float]) -> list[str]:
        return [f"{size:.3f}" for size in own]

    rows = [
        [
            band_heading(wall, "Chainage"),
            *((place_text(wall, end) for end in wall["ends"]) if wall["ends"] else [_BLANK] * 2),
        ],
        ["Road level", *levels(wall["roads"])],
        ["Top of the facing", *levels(heights)],
        ["Ground in front", *levels(wall["grounds"])],
        ["Base of the fill" + (", and top of the pad" if facing["type"] in ON_A_PAD else ""), *levels([0, 0])],
        *([["Underside of the pad", *levels([-PAD_THICKNESS] * 2)]] * (facing["type"] in ON_A_PAD)),
        ["Height of the facing", *sizes(heights)],
        ["Embedment", *sizes(wall["grounds"])],
    ]
    if lean:
        each = f" ({1000 * lean * facing['course']:.1f} mm a course)" if facing["course"] else ""
        rows.append([f"Top behind the foot{each}", *sizes([height * lean for height in heights])])
    if len(widths := set(wall["opposite"].values())) == 1:
        width, others = min(widths), [other for other in walls if other["name"] in wall["opposite"]]
        rows.append(["Between the backs of the facings, at the pads", *sizes([width] * 2)])
        if lean and len(others) == 1 and others[0]["ends"] == wall["ends"] and (theirs := others[0]["steps"]):
            tops = [
                width - lean * own - others[0]["facing"]["lean"] * step[2]
                for own, step in zip(heights, (theirs[0], theirs[-1]), strict=True)
            ]
            rows.append(["The same, at the tops", *sizes(tops)])
    if wall["tier"] > 1:
        rows.append(["Foot behind that of the lowest tier", *sizes([wall["foot"][0]] * 2)])
    flow.table({"": 6.6, "At the start": 2.2, "At the end": 2.2}, rows)


def _steps(flow: Flow, wall: facts.Wall) -> None:
    course, pad = wall["facing"]["course"], wall["pad"]
    rows = [
        [
            _run(wall, [first, last]),
            f"{height:.3f}",
            "–" if pad is None else f"{pad + height:.3f}",
            f"{round(height / course, 2):g}" if course else "–",
        ]
        for first, last, height in wall["steps"]
    ]
    flow.heading("Steps in the top of the facing")
    flow.table(
        {"From the left end" if "closes" in wall else "Chainages": 4, "Height": 2, "Level": 2, "Courses": 2}, rows
    )


def _layers(flow: Flow, wall: facts.Wall) -> None:
    heads = {
        "No.": 0.7,
        "Above the pad": 1.2,
        "Level": 1.4,
        "On course": 1.15,
        "Product": 1.8,
        "Length": 1.25,
        "To cut": 1,
        "Runs": 3.8,
    }
    rows = [
        [
            layer["mark"],
            f"{layer['level']:.3f}",
            "–" if wall["pad"] is None else f"{wall['pad'] + layer['level']:.3f}",
            layer["course"],
            product_of(layer),
            length_text(layer["length"]),
            length_text(layer["length"] + layer["tail"]),
            "The whole section" if layer["run"] in (None, wall["ends"]) else _run(wall, layer["run"] or []),
        ]
        for layer in reversed(wall["layers"])
    ]
    flow.table(heads, rows)
    warn_of_part_courses(flow, wall)


def warn_of_part_courses(flow: Flow, wall: facts.Wall) -> None:
    if any(layer["course"] != "–" and 0.03 < float(layer["course"]) % 1 < 0.97 for layer in wall["layers"]):
        flow.paragraph("A layer whose course is not a whole number is not on a joint. Ask the designer.", is_bold=True)


def _run(wall: facts.Wall, ends: Sequence[float]) -> str:
    return " to ".join(place_text(wall, round(end, 2)) for end in ends)
