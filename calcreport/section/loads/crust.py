"""The road crust, where it lies at the face and so is part of the wall's height."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcreport.engine.expression import Expression, Value
from calcreport.section.placed import Crest, Placed


@dataclass(frozen=True)
class Crust(Placed):
    gamma: Value
    t_c: Value

    def on_crest(self, crest: Crest) -> tuple[Sequence[Expression], Sequence[Expression]]:
        return () if crest.shield else [self.gamma * self.t_c], ()
