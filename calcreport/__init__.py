"""Engineering calculations that print as a hand calculation, and can be redone on a calculator.

The names in `__all__` are the public interface; every submodule is private. See docs/api.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING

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
    from calcreport.kinds.keys import Inputs, Key
    from calcreport.kinds.structure import StructureKind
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
    "Inputs",
    "Key",
    "NoSolutionError",
    "ProjectError",
    "QuantityError",
    "ReportError",
    "Sheet",
    "Standard",
    "StructureKind",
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

# The module of each name. A new name goes here, in `__all__`, and in the imports above, which type checkers read.
_NAMES_IN = {
    "engine.calculation": ["Calculation"],
    "engine.checks": ["Check"],
    "engine.errors": [
        *("CalcReportError", "CalcReportWarning", "CalculationError", "DimensionError", "NoSolutionError"),
        *("ProjectError", "QuantityError", "ReportError"),
    ],
    "engine.expression": ["Comparison", "Expression", "Value"],
    "engine.figures": ["Chart", "Drawing"],
    "engine.functions": [
        *("PI", "acos", "asin", "atan", "constant", "cos", "cot", "degrees", "exp", "ln", "log10", "maximum"),
        *("minimum", "sin", "sqrt", "tan", "total"),
    ],
    "engine.references": ["Clause", "Standard"],
    "engine.sheet": ["Sheet"],
    "engine.tables": ["Column", "Symbol"],
    "jobs": ["calculate_project", "write_report"],
    "kinds.keys": ["Inputs", "Key"],
    "kinds.structure": ["StructureKind"],
    "report.html.page": ["render_html"],
}
_MODULE_OF = {name: f"{__name__}.{module}" for module, names in _NAMES_IN.items() for name in names}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Nothing heavy is imported until it is asked for, so that a command can hear an interrupt from its start."""
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals().setdefault(name, getattr(import_module(_MODULE_OF[name]), name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
