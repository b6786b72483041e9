"""The sheet of a typical section: drawn once at its full height, with tables of its layers and its stretches."""

from collections.abc import Sequence

from calcreport.record import package as facts
from calcreport.record.types import Record
from calcreport.report.cad.flow import GUTTER, Flow, columns_of
from calcreport.report.cad.sheet import Paper, Sheet
from calcreport.report.content.working import VERDICTS
from calcreport.report.figures.lettering import Box
from calcreport.structures.reinforced_soil.construction import length_text, steps_text
from calcreport.structures.reinforced_soil.drawings.section import product_of, status_of, warn_of_part_courses
from calcreport.structures.reinforced_soil.drawings.section_view import SectionView

# In millimetres: the heights that are tried for tables under the view.
_TABLES = (80, 100, 125)


def typical_sheets(section: facts.TypicalSection, record: Record, paper: Paper) -> list[Sheet]:
    """Its tables go beside the view or under it, whichever needs fewer sheets and then gives the larger scale."""
    room, columns = paper.room, columns_of(paper)
    beside = room._replace(left=room.right - (columns[0].right - columns[0].left))
    drawn = _Typical(section, record, paper)
    choices = [drawn.sheets(room._replace(right=beside.left - GUTTER), [beside])]
    for height in _TABLES:
        under = [column._replace(high=room.low + height) for column in columns]
        choices.append(drawn.sheets(room._replace(low=room.low + height + 3), under))
        if len(choices[-1]) == 1:
            break
    return min(choices, key=lambda sheets: (len(sheets), sheets[0].views[0].scale))


def _at_full_height(section: facts.TypicalSection, stretch: facts.Wall, name: str) -> facts.Wall:
    """As a wall with no place and no levels."""
    height, road = section["height"], section["road"]
    wall = stretch.copy()
    wall["name"], wall["stack"], wall["opposite"], wall["pad"] = name, [name], {}, None
    wall["heights"], wall["grounds"] = [height] * 2, [section["embedment"]] * 2
    wall["roads"], wall["layers"] = None if road is None else [road] * 2, section["steps"][0]["layers"]
    return wall


class _Typical:
    def __init__(self, section: facts.TypicalSection, record: Record, paper: Paper) -> None:
        package = record["package"]
        self._section, self._record, self._paper = section, record, paper
        self._walls = {wall["name"]: wall for wall in package["walls"]}
        self._stretches = [wall for wall in package["walls"] if wall["section"] == section["name"]]
        self._wall = _at_full_height(section, self._stretches[0], section["name"])
        self._package = package | {"walls": [self._wall, *self._opposite()]}

    def _opposite(self) -> list[facts.Wall]:
        """The nearest of the walls that it faces, and of those the tallest."""
        facing = [(width, self._walls[name]) for own in self._stretches for name, width in own["opposite"].items()]
        if not facing:
            return []
        width, other = min(facing, key=lambda one: (one[0], -max(one[1]["heights"])))
        typical = {one["name"]: one for one in self._record["package"]["typical_sections"]}
        if theirs := typical.get(other["section"]):
            other = _at_full_height(theirs, other, f"The opposite side, {theirs['name']}")
        self._wall["opposite"] = {other["name"]: width}
        return [other]

    def sheets(self, frame: Box, columns: Sequence[Box]) -> list[Sheet]:
        paper, title = self._paper, f"Typical section {self._section['name']}"
        view = SectionView(self._wall, self._package, frame, is_older=False, is_typical=True)
        sheet = Sheet.blank(paper, "Section", title)
        sheet.views.append(view.pane)
        flow = Flow(paper, sheet, columns, lambda: Sheet.blank(paper, "Section", f"{title}, continued"))
        flow.heading(title)
        flow.paragraph(self._about())
        flow.table({"Key": 0.7, "": 11}, [[f"{number}", text] for number, text in view.key])
        self._layers(flow)
        self._where(flow)
        self._lower(flow)
        return flow.sheets

    def _about(self) -> str:
        wall, name = self._wall, self._section["name"]
        figures, lean = self._record["package"]["figures"][name], wall["facing"]["lean"]
        sentences = [
            "It is drawn at its full height and its least embedment, with its face to the left.",
            "The opposite side is drawn where it is nearest, with its top level with this one."
            * bool(wall["opposite"]),
            "Add the pad level of the stretch to a height to get its reduced level.",
            f"The facing leans back by {1000 * lean:.1f} mm in each metre of height." * bool(lean),
            f"The unfactored bearing pressure is {figures['unfactored']:.0f} kPa." if "unfactored" in figures else "",
            "No crash barrier is given." * bool(wall["roads"] and not any(one["is_barrier"] for one in wall["loads"])),
            f"Its calculation is {VERDICTS[status_of(name, self._record)]}",
        ]
        return " ".join(filter(None, sentences))

    def _layers(self, flow: Flow) -> None:
        rows = [
            [
                layer["mark"],
                f"{layer['level']:.3f}",
                layer["course"],
                product_of(layer),
                length_text(layer["length"]),
                length_text(layer["length"] + layer["tail"]),
            ]
            for layer in reversed(self._wall["layers"])
        ]
        flow.heading("Layers at the full height")
        flow.table({"No.": 0.8, "Above the pad": 2, "On course": 1.6, "Product": 4, "Length": 1.4, "To cut": 1.4}, rows)
        warn_of_part_courses(flow, self._wall)

    def _where(self, flow: Flow) -> None:
        rows = [
            [
                wall["name"],
                facts.NOT_GIVEN.upper() if wall["pad"] is None else f"{wall['pad']:.3f}",
                ", ".join(dict.fromkeys(self._walls[name]["section"] for name in wall["opposite"])) or "–",
                steps_text(wall["steps"]),
            ]
            for wall in self._stretches
        ]
        flow.heading("The stretches that it covers")
        flow.table(
            {"Stretch": 3.1, "Pad level": 1.4, "Opposite": 1.4, "Height of the facing, from each chainage": 6.3}, rows
        )

    def _lower(self, flow: Flow) -> None:
        full = {layer["mark"]: layer for layer in self._wall["layers"]}
        built = {step[2] for wall in self._stretches for step in wall["steps"]}
        rows = []
        for step in (step for step in self._section["steps"][1:] if step["height"] in built):
            laid = {layer["mark"]: layer for layer in step["layers"]}
            changes = [_change(mark, laid.get(mark)) for mark in reversed(full) if laid.get(mark) != full[mark]]
            rows.append([length_text(step["height"]), "; ".join(changes)])
        if rows:
            flow.heading("Where the facing is lower")
            flow.table({"Height": 1.2, "Layers that change. The others run on at the same height": 11}, rows)


def _change(mark: str, layer: facts.Layer | None) -> str:
    if layer is None:
        return f"No. {mark} is left out"
    cut = f" ({length_text(layer['length'] + layer['tail'])} to cut)" if layer["tail"] else ""
    return f"No. {mark} at {layer['level']:.3f}, {length_text(layer['length'])} long{cut}"
