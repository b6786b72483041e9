"""Engineering calculations that print as a hand calculation, and can be redone on a calculator.

The names in `__all__` are the public interface; every submodule is private. See docs/api.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from calcreport.engine.calculation import Calculation
    from calcreport.engine.checks import Check
    from calcreport.engine.code_tables import Axis, CodeTable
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
    from calcreport.engine.expression import (
        Comparison,
        Expression,
        Value,
        factor_of_safety,
        reaches,
        with_margin,
        with_ratio,
    )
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
        empirical,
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
    "Axis",
    "CalcReportError",
    "CalcReportWarning",
    "Calculation",
    "CalculationError",
    "Chart",
    "Check",
    "Clause",
    "CodeTable",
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
    "empirical",
    "exp",
    "factor_of_safety",
    "ln",
    "log10",
    "maximum",
    "minimum",
    "reaches",
    "render_html",
    "sin",
    "sqrt",
    "tan",
    "total",
    "with_margin",
    "with_ratio",
    "write_report",
]

# The module of each name. A new name goes here, in `__all__`, and in the imports above, which type checkers read.
_NAMES_IN = {
    "engine.calculation": ["Calculation"],
    "engine.checks": ["Check"],
    "engine.code_tables": ["Axis", "CodeTable"],
    "engine.errors": [
        *("CalcReportError", "CalcReportWarning", "CalculationError", "DimensionError", "NoSolutionError"),
        *("ProjectError", "QuantityError", "ReportError"),
    ],
    "engine.expression": [
        "Comparison",
        "Expression",
        "Value",
        "factor_of_safety",
        "reaches",
        "with_margin",
        "with_ratio",
    ],
    "engine.figures": ["Chart", "Drawing"],
    "engine.functions": [
        *("PI", "acos", "asin", "atan", "constant", "cos", "cot", "degrees", "exp", "ln", "log10", "maximum"),
        *("minimum", "sin", "sqrt", "tan", "total", "empirical"),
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
