"""The forces of an earthquake on the block, where its whole thrust is Mononobe and Okabe's."""

from collections.abc import Iterator
from dataclasses import replace

from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.cases import factored
from calcreport.engine.expression import Expression
from calcreport.engine.functions import cos, maximum, total
from calcreport.structures.reinforced_soil.section.forces import Back, Body, Force, Role
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake, Thrust
from calcreport.structures.reinforced_soil.walls.model import Wall

_CLAUSE = lrfd.SHAKEN


def back_of(wall: Wall, body: Body, still: Back, thrust: Thrust) -> Back:
    dip = thrust.delta if body.omega is None else maximum(thrust.delta - body.omega, 0)
    h = wall.section.ground.seismic_height(body)
    return Back(h, thrust.K_AE * cos(dip), _CLAUSE, dip, still.surcharges, still.K)


def thrusts(wall: Wall, body: Body, back: Back) -> Iterator[Force]:
    assert back.dip is not None
    whole = body.K_a * wall.given.retained.gamma * back.h**2 / 2
    P_AE = body.part.step("P_AE", "Whole thrust of the retained fill", whole, "kN/m", lrfd.EARTHQUAKE)
    yield Force("P_1", "Its horizontal part", P_AE * cos(back.dip), back.h / 2, lrfd.EARTHQUAKE, Role.EARTH)
    if back.surcharges:
        label = "Earth pressure from the surcharge behind the block"
        yield Force("P_2", label, body.K_a * total(back.surcharges) * back.h, back.h / 2, _CLAUSE, Role.RETAINED)


def raised(added: Force, wall: Wall, thrust: Thrust) -> Force:
    """The static thrust of loads behind the block rises as the coefficient does."""
    size = added.size * thrust.K_AE / wall.K.K_a2
    return replace(added, id="P_3", label="That thrust under earthquake", size=size, clause=_CLAUSE, role=Role.RETAINED)


def inertia(wall: Wall, body: Body, earthquake: Earthquake) -> Iterator[Force]:
    """Half that of the block, and of each lasting weight on it at its own height."""
    section, half = wall.section, earthquake.A_m / 2
    block = half * wall.given.reinforced.gamma * body.h * body.L
    yield Force("P_IR", "Half the inertia of the block", block, body.h / 2, lrfd.EARTHQUAKE)
    # Inertia comes from the mass, so it takes no load factor even where the weights do.
    body, number = replace(body, case=earthquake.case), 0
    for one in section.placed:
        if (own := one.agitation(body, earthquake)) is not None:
            yield from own
            continue
        for weight in (weight for weight in one.weights(body) if Role.LIVE not in weight.role):
            heights: list[Expression] = [body.h, *([section.bridge.cover] if section.bridge else [])]
            if (rise := section.ground.height_at(weight.arm)) is not None:
                heights = [body.h, rise / 2] if one is section.ground else [*heights, rise]
            label, size = (
                f"Half the inertia: {weight.label[0].lower()}{weight.label[1:]}",
                factored(weight.factor, weight.size),
            )
            yield Force(f"P_I{(number := number + 1)}", label, half * size, total(heights), lrfd.EARTHQUAKE)
