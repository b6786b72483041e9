"""What a kind of load is given to enter itself, and how the kinds are found."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module

from calcreport.engine.expression import Value
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.schema.loads import Loads
from calcreport.structures.reinforced_soil.section import loads
from calcreport.structures.reinforced_soil.section.component import Component
from calcreport.structures.reinforced_soil.section.ground.level import Ground


@dataclass(frozen=True)
class Setting:
    part: Sheet
    ground: Ground
    #: The length to which `design` may cut the layers back.
    shortest: float
    #: The thickness of crust that lies on the fill above the wall.
    crust: Value | None

    @property
    def typed(self) -> Loads:
        return self.ground.given.typed.loads


def enter_loads(setting: Setting) -> list[Component]:
    return [placed for enter in _kinds() for placed in enter(setting)]


@cache
def _kinds() -> list[Callable[[Setting], list[Component]]]:
    """The `enter` of each module of this package that has one, the road's first."""
    names = sorted((module.name for module in pkgutil.iter_modules(loads.__path__)), key=lambda name: name != "road")
    modules = [import_module(f"{loads.__name__}.{name}") for name in names]
    return [module.enter for module in modules if hasattr(module, "enter")]
