"""The hook by which a Jupyter notebook shows our objects."""

from importlib import import_module


class Displayed:
    __slots__ = ()

    def _repr_html_(self) -> str:
        # Found by name when a notebook asks, since the engine must not depend on the code that prints.
        return str(import_module("calcreport.report.html.notebook").notebook_html(self))
