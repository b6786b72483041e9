"""The sheet of one cross-section, with its tables of layers and of levels for setting out."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from calcreport.project.fields import chainage_text
from calcreport.report import facts
from calcreport.report.cad.flow import GUTTER, Flow, columns_of
from calcreport.report.cad.section_view import SectionView
from calcreport.report.cad.sheet import Paper, Sheet
from calcreport.report.lettering import Box
from calcreport.report.working import VERDICTS

_BLANK = facts.NOT_GIVEN.upper()


def section_sheets(wall: facts.Wall, record: Mapping[str, Any], paper: Paper) -> list[Sheet]:
    package: facts.Package = record["package"]
    column, title = columns_of(paper)[0], f"Section {wall['name']}"
    column = Box(paper.room.right - (column.right - column.left), column.low, paper.room.right, column.high)
    view = SectionView(wall, package, paper.room._replace(right=column.left - GUTTER))
    sheet = Sheet.blank(paper, "Section", title)
    sheet.views.append(view.pane)
    flow = Flow(paper, sheet, [column], lambda: Sheet.blank(paper, "Section", f"{title}, continued"))
    flow.heading(title)
    flow.paragraph(_about(wall, record))
    flow.table({"Key": 0.7, "": 11}, [[f"{number}", text] for number, text in enumerate(view.key, 1)])
    flow.heading("Setting out")
    _setting_out(flow, wall)
    flow.heading("Layers")
    _layers(flow, wall)
    return flow.sheets


def _about(wall: facts.Wall, record: Mapping[str, Any]) -> str:
    own = wall["section"]
    statuses = {
        one["status"] for one in record["sections"] if one["name"] == own or one["name"].startswith(f"{own} (water ")
    }
    figures = record["package"]["figures"][own]
    ends = f", {' to '.join(map(chainage_text, wall['ends']))}" if wall["ends"] else ""
    sentences = [
        f"{wall['face'][0].upper()}{wall['face'][1:]}{ends}.",
        "It is drawn at its higher end." * (wall["heights"][0] != wall["heights"][1]),
        f"The unfactored bearing pressure is {figures['unfactored']:.0f} kPa."
        if "unfactored" in figures and own == wall["name"]
        else "",
        "No crash barrier is given." * (bool(wall["roads"]) and not any(load["is_barrier"] for load in wall["loads"])),
        f"Its calculation{f', as {own},' * (own != wall['name'])} is "
        f"{VERDICTS['fail' if 'fail' in statuses else min(statuses)]}",
    ]
    return " ".join(filter(None, sentences))


def _setting_out(flow: Flow, wall: facts.Wall) -> None:
    pad, facing = wall["pad"], wall["facing"]

    def levels(heights: Sequence[float] | None) -> list[str]:
        return [_BLANK if pad is None or heights is None else f"{pad + heights[at]:.3f}" for at in (0, 1)]

    def sizes(of: Callable[[float], float], key: Sequence[float]) -> list[str]:
        return [f"{of(height):.3f}" for height in key]

    rows = [
        ["Chainage", *(map(chainage_text, wall["ends"]) if wall["ends"] else [_BLANK] * 2)],
        ["Road level", *levels(wall["roads"])],
        ["Top of the facing", *levels(wall["heights"])],
        ["Ground in front", *levels(wall["grounds"])],
        ["Top of the pad" if facing["type"] in facts.ON_A_PAD else "Base of the wall", *levels([0, 0])],
        ["Height of the facing", *sizes(float, wall["heights"])],
        ["Embedment", *sizes(float, wall["grounds"])],
    ]
    if course := facing["course"]:
        rows.append(
            ["Courses, with any part of one", *(f"{round(height / course, 2):g}" for height in wall["heights"])]
        )
    if facing["lean"]:
        rows.append(
            ["The foot stands out from the top by", *sizes(lambda height: height * facing["lean"], wall["heights"])]
        )
    if widths := sorted(set(wall["opposite"].values())):
        rows.append(
            ["Between the backs of the facings, at the pad", *[" or ".join(f"{width:.3f}" for width in widths[:4])] * 2]
        )
    if wall["tier"] > 1:
        rows.append(["The foot stands behind the lowest tier's by", *sizes(float, [wall["foot"][0]] * 2)])
    flow.table({"": 6, "At the start": 2.5, "At the end": 2.5}, rows)


def _layers(flow: Flow, wall: facts.Wall) -> None:
    heads = {
        "No.": 0.7,
        "Above the pad": 1.2,
        "Level": 1.4,
        "On course": 1.15,
        "Product": 2.0,
        "Length": 1.25,
        "To cut": 1.1,
        "Runs": 3.4,
    }
    rows = [
        [
            layer["mark"],
            f"{layer['level']:.3f}",
            "–" if wall["pad"] is None else f"{wall['pad'] + layer['level']:.3f}",
            layer["course"],
            layer["product"] + (f" at {layer['spacing']:g} m" if layer["spacing"] else ""),
            facts.length_text(layer["length"]),
            facts.length_text(layer["length"] + layer["tail"]),
            _run(wall, layer),
        ]
        for layer in reversed(wall["layers"])
    ]
    flow.table(heads, rows)
    top = next((layer for layer in wall["layers"] if layer["is_top"]), wall["layers"][-1])
    if wall["heights"][0] != wall["heights"][1]:
        depth = max(wall["heights"]) - top["level"]
        flow.paragraph(
            f"Layer {top['mark']} has that level at the higher end. It steps down with the top of the facing, "
            f"{depth:.3f} m below it."
        )
    if any(layer["course"] != "–" and 0.03 < float(layer["course"]) % 1 < 0.97 for layer in wall["layers"]):
        flow.paragraph(
            "A layer whose course is not a whole number does not lie on a joint. Ask the designer.", is_bold=True
        )


def _run(wall: facts.Wall, layer: facts.Layer) -> str:
    if layer["share"] >= 1 or not wall["ends"]:
        return "The whole section"
    high, low = wall["ends"] if wall["heights"][0] > wall["heights"][1] else wall["ends"][::-1]
    return " to ".join(chainage_text(round(end, 2)) for end in sorted((high, high + (low - high) * layer["share"])))
