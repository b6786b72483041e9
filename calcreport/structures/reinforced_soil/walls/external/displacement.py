"""How far a block slides in an earthquake, from the acceleration at which it yields."""

from collections.abc import Callable, Mapping

import numpy as np

from calcreport.codes import lrfd_readings as lrfd
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Expression, Value, recompute
from calcreport.engine.functions import constant, maximum, minimum
from calcreport.engine.operations import Array, evaluate_arrays
from calcreport.engine.search import first_root
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.seismic.earthquake import Earthquake
from calcreport.structures.reinforced_soil.section.seismic.whole_thrust import (
    LOGARITHM,
    NEARLY_ONE,
    at_acceleration,
    displacement,
    log_displacement,
)
from calcreport.structures.reinforced_soil.walls.external.block import Block
from calcreport.structures.reinforced_soil.walls.model import Wall

_CLAUSE = lrfd.DISPLACEMENT


def check_displacement(
    chapter: Sheet, wall: Wall, full: Earthquake, resistance: Callable[[Sheet, Block], Value]
) -> None:
    """`resistance` writes what holds a block against sliding."""
    assert full.thrust and full.movement
    k_max, (PGV, allowed, _) = full.thrust.k_h, full.movement

    def reserve(part: Sheet, k: Value) -> Expression:
        earthquake = at_acceleration(part, wall.section, full, k)
        block = Block(part, wall, full.case, wall.H, None, wall.section.water.heads, earthquake)
        return full.case.reduced("base sliding", resistance(part, block)) - block.R_h

    part, scratch = chapter.part("Displacement"), chapter._scratch().part("", "trial")
    trial = scratch.input("k", "", 0.0)
    k_y = _yield_acceleration(part, reserve(scratch, trial), trial, k_max)
    working = part.part("The block at that acceleration", "yielding", detail="standard")
    working.step("Delta_R", "Resistance that is left", reserve(working, k_y), "kN/m", _CLAUSE)
    r = part.step("r", "Yield acceleration over the peak", minimum(k_y / k_max, NEARLY_ONE), "", _CLAUSE)
    logarithm = part.step(
        "n_d",
        LOGARITHM,
        log_displacement(r, k_max, PGV),
        "",
        _CLAUSE,
        requires=r > 0,
        otherwise="the block slides with no earthquake",
    )
    moved = maximum(displacement(logarithm), constant(1, "mm"))
    d = part.step("d", "Displacement, taken as at least 1 mm", moved, "mm", _CLAUSE)
    if allowed is not None:
        subject = "the movement is {} within what is allowed"
        part.check(
            "displacement", "Displacement, earthquake", d <= allowed, _CLAUSE, subject=subject, kind=Kind.SLIDING
        )


def _yield_acceleration(part: Sheet, reserve: Expression, trial: Value, k_max: Value) -> Value:
    """No more than the peak. `recompute` finds it afresh."""
    sources, waiting, seen = {k_max.id: k_max}, list(reserve._operands.values()), {trial.id}
    for value in waiting:
        if part.values.get(value.id) is value:
            sources[value.id] = value
        elif value.id not in seen:
            seen.add(value.id)
            waiting += value.inputs

    def again(arrays: Mapping[str, Array]) -> Array:
        known = {id: arrays[id] for id in sources}

        def left(k: Array) -> Array:
            return evaluate_arrays(
                reserve._tree, recompute(reserve._operands.values(), known | {trial.id: k}, strict=False)
            )

        return first_root(left, np.zeros(()), known[k_max.id])[0]

    k = float(again({id: np.asarray(value._number) for id, value in sources.items()}))
    method = "halving the range up to the peak, for no resistance left"
    found = part.found("k_y", "Yield acceleration", k, "", _CLAUSE, method=method, inputs=sources.values())
    found._origin = found._origin._replace(again=again)
    return found
