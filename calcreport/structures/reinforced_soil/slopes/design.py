"""What a slope needs before any layout is given: force and spacing, with no margin."""

import math
from dataclasses import dataclass, replace

from calcreport.codes import lectures
from calcreport.engine.expression import Value
from calcreport.engine.functions import constant, cos, cot, maximum, minimum, sin, tan
from calcreport.engine.sheet import Sheet
from calcreport.engine.tables import Cell, Column
from calcreport.structures.reinforced_soil import roles
from calcreport.structures.reinforced_soil.slopes.charts import design_charts
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeBody, SlopeInputs
from calcreport.structures.reinforced_soil.slopes.two_part import (
    Mechanism,
    Trial,
    Wedges,
    enter_mechanism,
    sliding_length,
)

PULLOUT_SAFETY = 1.5


@dataclass(frozen=True)
class Need:
    """`wedges` is the critical mechanism of the slope with its surcharge as extra height."""

    K: Value
    wedges: Wedges
    L_s: Value
    trial: Trial


def sources_of(body: SlopeBody) -> list[Value]:
    return [value for member in vars(body).values() if member is not None for value in member._operands.values()]


def work_planar_wedge(part: Sheet, body: SlopeBody) -> None:
    H, phi, clause = body.H, body.phi, lectures.PLANAR_WEDGE
    part.text(
        "The plane lies at the angle of repose. This is the lecture's first estimate: it leaves out cohesion, water "
        "and earthquake, and no check rests on it."
    )
    F = part.factor("F", "Factor of safety sought", 1.5, clause)
    column = body.gamma * H**2 / 2 if body.q is None else body.gamma * H**2 / 2 + body.q * H
    R_v = part.step("R_v", "Vertical load on the wedge", column * maximum(cot(phi) - cot(body.beta), 0), "kN/m", clause)
    part.step(
        "T_added",
        "Force needed if the layers only add to the resistance",
        (F - 1) * R_v * tan(phi),
        "kN/m",
        clause,
        symbol="sum_T_1",
    )
    resolved = (F - 1) * R_v * sin(phi) / (F * cos(phi) + sin(phi) * tan(phi))
    part.step("T", "Force needed with their normal and shear components", resolved, "kN/m", clause, symbol="sum_T_2")


def work_force(part: Sheet, body: SlopeBody) -> tuple[Value, Wedges, Trial]:
    """The force coefficient and its mechanism, with the surcharge as extra height."""
    height, example = (
        body.H if body.q is None else body.H + body.q / body.gamma,
        lectures.LECTURE_23.at("design example"),
    )
    H = part.step("H", "Height with the surcharge as soil", height, "m", example, symbol="H_prime")
    body = replace(body, H=H, q=None)
    trial = Trial(part, body, lambda wedges: wedges.T)
    wedges = enter_mechanism(part, body, trial.greatest({})[1], sources_of(body), "the greatest force")
    K = part.step("K", "Force coefficient", maximum(2 * wedges.T / (body.gamma * H**2), 0), "", lectures.TWO_PART_WEDGE)
    return K, wedges, trial


def work_need(part: Sheet, body: SlopeBody, with_charts: bool) -> Need:
    K, wedges, trial = work_force(part, body)
    body, H = wedges.body, wedges.body.H
    length, theta = sliding_length(trial, {}, H.value, body.beta.value)
    base = part.part("", "base")
    sliding = enter_mechanism(
        base.part("", detail="full"),
        body,
        Mechanism(length, 0, theta),
        sources_of(body),
        "the base at which no force is needed",
    )
    L_s = base.step(
        "L_s",
        "Base on which the slope just does not slide, where the force needed is nil",
        sliding.X,
        "m",
        lectures.SLOPE_LENGTH,
        requires=sliding.T <= 1e-3 * body.gamma * H**2,
        otherwise="the slope slides on a base of any length",
    )
    if with_charts:
        for chart in design_charts(trial, body, K, L_s):
            part.figure(chart)
    return Need(K, wedges, L_s, trial)


def work_spacing(part: Sheet, given: SlopeInputs, K: Value) -> None:
    body, clause = given.body, lectures.SPACING
    P = part.step("P", "Force to be shared by the layers", K * body.gamma * part["wedge.H"] ** 2 / 2, "kN/m", clause)
    if P.value == 0:
        part.text("The slope needs no force from reinforcement, so the greatest spacing governs.")
        return
    part.text(
        "These spacings use all of a layer's strength, and leave no margin on the soil's. They are a first estimate, "
        "not a layout: the slip circles usually ask for closer or stronger layers."
    )
    step = math.ceil(given.H.value / 15)
    for index, grade in enumerate(given.grades[:4], 1):
        rows: list[list[Cell]] = []
        for number in range(1, math.ceil(given.H.value / step) + 1):
            row = part.part("", f"{index}.{number}", detail="full" if rows or index > 1 else "summary")
            z = row.step("z", "Depth", minimum(constant(number * step, "m"), given.H), "m", clause)
            sigma_v = row.step(
                "sigma_v",
                "Vertical pressure",
                body.gamma * z if body.q is None else body.gamma * z + body.q,
                "kPa",
                clause,
            )
            S = row.step("S", f"Permissible spacing of {grade.product.name}", grade.T_D / (K * sigma_v), "m", clause)
            lifts = math.floor(min(S.value, given.widest.value) / given.lift.value + 1e-9)
            n = row.found(
                "n",
                "Whole compaction layers within it and the greatest spacing",
                lifts,
                "",
                clause,
                method="rounding down",
                inputs=[S, given.widest, given.lift],
            )
            rows.append(
                [
                    z,
                    sigma_v,
                    S,
                    row.step("S_v", "That spacing; 0 means too weak a product", n * given.lift, "m", clause),
                ]
            )
        part.table(
            f"Spacing of {grade.product.name} by depth",
            [
                Column("Depth", "z", 2),
                Column("Pressure", "sigma_v", 1),
                Column("Permissible", "S", 2),
                Column("In whole layers", "S_v", 2),
            ],
            rows,
            role=roles.SPACING,
        )
