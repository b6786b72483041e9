"""Engineering calculations that print as a hand calculation, and can be redone on a calculator.

The names in `__all__` are the public interface; every submodule is private. See docs/api.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from calcreport.runtime.importing import collector_paused

if TYPE_CHECKING:
    from calcreport.engine.calculation import Calculation
    from calcreport.engine.checks import Check
    from calcreport.engine.errors import (
        CalcReportError,
        CalcReportWarning,
        CalculationError,
        DimensionError,
        NoSolutionError,
        ProjectError,
        QuantityError,
        ReportError,
    )
    from calcreport.engine.expression import Comparison, Expression, Value
    from calcreport.engine.figures import Chart, Drawing
    from calcreport.engine.functions import (
        PI,
        acos,
        asin,
        atan,
        constant,
        cos,
        cot,
        degrees,
        exp,
        ln,
        log10,
        maximum,
        minimum,
        sin,
        sqrt,
        tan,
        total,
    )
    from calcreport.engine.references import Clause, Standard
    from calcreport.engine.sheet import Sheet
    from calcreport.engine.tables import Column, Symbol
    from calcreport.jobs import calculate_project, write_report
    from calcreport.report.html.page import render_html

__all__ = [
    "PI",
    "CalcReportError",
    "CalcReportWarning",
    "Calculation",
    "CalculationError",
    "Chart",
    "Check",
    "Clause",
    "Column",
    "Comparison",
    "DimensionError",
    "Drawing",
    "Expression",
    "NoSolutionError",
    "ProjectError",
    "QuantityError",
    "ReportError",
    "Sheet",
    "Standard",
    "Symbol",
    "Value",
    "acos",
    "asin",
    "atan",
    "calculate_project",
    "constant",
    "cos",
    "cot",
    "degrees",
    "exp",
    "ln",
    "log10",
    "maximum",
    "minimum",
    "render_html",
    "sin",
    "sqrt",
    "tan",
    "total",
    "write_report",
]

_HOMES = (
    *(f"engine.{name}" for name in ("errors", "expression", "functions", "references", "checks", "tables", "figures")),
    *("engine.sheet", "engine.calculation", "report.html.page", "jobs"),
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Nothing heavy is imported until it is asked for, so that a command can hear an interrupt from its start."""
        with collector_paused():
            for home in _HOMES if name in __all__ else ():
                if name in vars(module := import_module(f"{__name__}.{home}")):
                    return globals().setdefault(name, vars(module)[name])
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
