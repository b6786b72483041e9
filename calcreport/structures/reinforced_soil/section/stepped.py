"""A stepped base: layers that lengthen upward, worked as the rectangle of equal area."""

from dataclasses import dataclass
from itertools import pairwise

from calcreport.codes import fhwa_2009 as fhwa
from calcreport.engine.expression import Expression, Value
from calcreport.engine.functions import constant, degrees, maximum, total
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.ground.open_points import too_weak_for_rock
from calcreport.structures.reinforced_soil.section.inputs import Inputs, Layer

_CLAUSE = fhwa.STEPPED_BASE


@dataclass(frozen=True)
class SteppedBase:
    """The widths of the whole block, and of the block above each layer."""

    whole: Value
    above: dict[int, Value]


def enter_stepped_base(inputs: Sheet, given: Inputs, H: Value, is_one_tier: bool) -> SteppedBase | None:
    """None where the lengths or the ground do not allow it. The block is then as wide as its shortest layers."""
    steps = [(below, above) for below, above in pairwise(given.layers) if above.L.value != below.L.value]
    if not steps or any(above.L.value < below.L.value for below, above in steps):
        return None
    # A base that has the guideline's length needs no such ground, and gains nothing unless the ground is vouched for.
    if not given.typed.soil.foundation.firm and not (is_one_tier and inputs.holds(given.shortest < 0.7 * H)):
        return None
    part = inputs.part("Stepped base")
    if obstacle := _obstacle(part, given, H, steps):
        part.text(f"The layers lengthen upward, but {obstacle}. So the shortest set the width of the block.")
        return None
    levels = [
        part.step(f"wall.E_s{number}", f"Level of step {number}", (below.E + above.E) / 2, "m", _CLAUSE)
        for number, (below, above) in enumerate(steps, 1)
    ]

    def width(layer: Layer, h: Expression) -> Expression:
        areas = [(b.L - a.L) * (H - E) for (a, b), E in zip(steps, levels, strict=True) if a.number >= layer.number]
        return layer.L + total(areas) / h

    whole = part.step("wall.L_eq", "Width of the rectangle of equal area", width(given.layers[0], H), "m", _CLAUSE)
    quiet, above = part.part("", detail="full"), {}
    for layer in given.layers[: steps[-1][0].number]:
        label = f"Equal width of the block above layer {layer.number}"
        above[layer.number] = quiet.step(f"layer.{layer.number}.L_b", label, width(layer, H - layer.E), "m", _CLAUSE)
    label = "Firm ground under the stepped base"
    if given.typed.soil.foundation.firm:
        part.rule("ground.firm", label, True, "The designer states that it is rock, or that N60 exceeds 50", _CLAUSE)
    else:
        reason = "It needs rock, or N60 over 50. Say whether it has that, with `firm` under [soil.foundation]."
        part.not_checked("ground.firm", label, reason, _CLAUSE)
    return SteppedBase(whole, above)


def _obstacle(part: Sheet, given: Inputs, H: Value, steps: list[tuple[Layer, Layer]]) -> str:
    soil = given.typed.soil
    is_doubtful = (
        soil.strata or soil.improved or given.BCR is not None or not part.holds(given.foundation.phi >= degrees(30))
    )
    if soil.foundation.firm is False:
        return "the ground is not firm"
    if soil.foundation.firm and given.typed.stands_on:
        return "this tier stands on fill, which is not `firm` ground"
    if soil.foundation.firm and (weak := too_weak_for_rock(soil)):
        return f"{weak} is too weak to count as firm ground"
    if soil.foundation.firm is None and is_doubtful:
        return "the ground is weak, improved or compressible, and is not said to be `firm`"
    if not part.holds(given.layers[0].L >= maximum(fhwa.LEAST_BASE * H, constant(fhwa.SHORTEST_BASE, "m"))):
        return f"the base is shorter than {fhwa.LEAST_BASE}·H or {fhwa.SHORTEST_BASE} m"
    if not all(part.holds(above.L - below.L < fhwa.GREATEST_STEP * H) for below, above in steps):
        return f"a step is {fhwa.GREATEST_STEP}·H or more"
    return ""
