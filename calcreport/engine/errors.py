"""The errors that calcreport raises on purpose. Each message says how to mend the fault."""


class CalcReportError(Exception):
    """Base of every error that calcreport raises on purpose."""


class CalculationError(CalcReportError):
    """A calculation is written wrongly: a repeated id, say, or a value from another section."""


class DimensionError(CalculationError):
    """The dimensions of an expression do not agree."""


class NoSolutionError(CalculationError):
    """A number was asked of a value that has no solution."""


class QuantityError(CalcReportError, ValueError):
    """Text cannot be read as a number or a unit."""


class ProjectError(CalcReportError):
    """A project file cannot be used. The message lists every fault, one to a line."""


class ReportError(CalcReportError):
    """A report cannot be rendered or written."""


class CalcReportWarning(UserWarning):
    """The work was done, but something in it deserves a look: a missing glyph, a guessed encoding."""
