"""A pad footing, such as a gantry's or a mast's: a strip of limited length along the wall."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from calcreport.codes.fhwa_2009 import FHWA
from calcreport.engine.expression import Value
from calcreport.structures.reinforced_soil.section.component import Component, InCase, LayerPoint, Stress
from calcreport.structures.reinforced_soil.section.forces import Body, Force, Role
from calcreport.structures.reinforced_soil.section.loads.setting import Setting
from calcreport.structures.reinforced_soil.section.loads.strips import Entry, Strip

_CLAUSE = FHWA.at("Section 4.4.7").interpreted(
    "Our addition to the guideline. A pad is taken as a strip, over its own length of wall. At a layer it has also "
    "spread along the wall, by its depth; that is from memory, so confirm it. The wall beside it has no such weight, "
    "so it never resists. Its concrete, and any moment on it, are not designed here."
)


@dataclass(frozen=True, kw_only=True)
class Pad(Strip):
    length: Value

    def weights(self, body: Body) -> Iterator[Force]:
        for force in super().weights(body):
            label = f"{self.at.name}: its load on the block"
            yield replace(force, id=f"V_{self.at.index}", label=label, clause=_CLAUSE, role=force.role | Role.UNSURE)

    def at_layer(self, point: LayerPoint) -> Stress:
        strip = super().at_layer(point)
        spread, spread_to = strip.spread, strip.spread_to
        if spread is None or spread_to is None:
            return Stress()
        label = f"{self.at.name}: share left after spreading along"
        share = self.length / (self.length + self._depth(point.h))
        k = point.part.step(f"k_{self.at.index}", label, share, "", _CLAUSE)

        def thinned(stress: InCase) -> InCase:
            return lambda case, width: k * stress(case, width)

        return Stress(spread=thinned(spread), spread_to=lambda *place: thinned(spread_to(*place)))


def enter(setting: Setting) -> list[Component]:
    pads: list[Component] = []
    for number, pad in enumerate(setting.typed.pads, 1):
        entry = Entry(setting, number, pad.name, _CLAUSE, "pad")
        P = entry.input("P", "load", pad.force, "kN")
        length = entry.input("L_f", "length along the wall", pad.length, "m")
        at, S_L = entry.place(pad, entry.push(pad), pad.live), entry.step("S_L", "load on a metre of wall", P / length)
        dead, live = (None, S_L) if pad.live else (S_L, None)
        pads.append(Pad(at, dead, live, P, on=setting.ground.given, length=length))
    return pads
