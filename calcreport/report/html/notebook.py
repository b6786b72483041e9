"""A value, a check, a sheet, a figure or a calculation as the output of a Jupyter notebook's cell."""

from copy import copy
from itertools import islice

from calcreport.engine.calculation import Calculation
from calcreport.engine.checks import Check
from calcreport.engine.expression import Margin, Value
from calcreport.engine.figures import Chart, Drawing
from calcreport.engine.sheet import Graph, Sheet
from calcreport.engine.units import USUAL_UNITS
from calcreport.report.content.outline import Outline
from calcreport.report.content.us_units import as_shown
from calcreport.report.html.dialect import HTML
from calcreport.report.html.page import render_template

# A whole wall has tens of thousands of lines, which would stall the notebook.
_MOST_ITEMS = 400


def notebook_html(thing: Value | Check | Sheet | Calculation | Drawing | Chart) -> str:
    """As the report prints it, with its own styles, and with no script, font or link."""
    calculation = thing if isinstance(thing, Calculation) else _holding(thing)
    record = as_shown(calculation.record())
    items = list(islice(Outline(record, "standard" if calculation is thing else "full", HTML), _MOST_ITEMS + 1))
    return render_template(
        "notebook/output.html",
        title=record["project"]["title"] or ("Calculation" if calculation is thing else ""),
        status=record["status"],
        # Only the whole report can number its headings.
        items=[item | {"number": ""} if item["kind"] == "heading" else item for item in items[:_MOST_ITEMS]],
        is_cut=len(items) > _MOST_ITEMS,
    )


def _holding(thing: Value | Check | Sheet | Drawing | Chart) -> Calculation:
    """A calculation that prints nothing else."""
    sheet = Sheet(thing._graph if isinstance(thing, Sheet) else Graph(), "")
    if isinstance(thing, Sheet):
        sheet._blocks.append(thing)
    elif isinstance(thing, Value | Check):
        graph = sheet._graph
        used = [thing] if isinstance(thing, Value) else list(thing.inputs)
        if isinstance(thing, Check) and isinstance(thing.comparison, Margin):
            used += thing.comparison.safety._operands.values()
        graph.values = _with_sources(used)
        graph.checks = {thing.id: thing} if isinstance(thing, Check) else {}
        graph.setting = copy(next((value._setting for value in graph.values.values()), graph.setting))
        part = sheet.part("", units=graph.setting.units.get(thing.id, USUAL_UNITS))
        part._blocks.append({"kind": "check", "id": thing.id} if graph.checks else {"kind": "value", "id": thing.id})
    else:
        sheet.figure(thing)
    calculation = Calculation("")
    calculation._sections[""] = sheet
    return calculation


def _with_sources(waiting: list[Value]) -> dict[str, Value]:
    """These values and all that they came from, in the order in which they were written."""
    found: dict[str, Value] = {}
    while waiting:
        if (value := waiting.pop()).id not in found:
            found[value.id] = value
            waiting += value.inputs
    return dict(sorted(found.items(), key=lambda item: item[1]._serial))
