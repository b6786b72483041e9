"""Sliding of a reinforced slope: the lecture's check of its base, and ours of the block."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calcreport.codes import lectures
from calcreport.codes.additions import SLOPE_BLOCK
from calcreport.codes.kinds import Kind
from calcreport.engine.checks import Check
from calcreport.engine.expression import Expression, Value, recompute, with_margin
from calcreport.engine.functions import cot, maximum, minimum, tan, total
from calcreport.engine.operations import Array
from calcreport.engine.search import highest
from calcreport.engine.sheet import Sheet
from calcreport.structures.reinforced_soil.section.ground.bearing_strata import BearingStrata
from calcreport.structures.reinforced_soil.section.inputs import Soil
from calcreport.structures.reinforced_soil.slopes.design import sources_of
from calcreport.structures.reinforced_soil.slopes.inputs import SlopeBody, SlopeInputs, SlopeLayer
from calcreport.structures.reinforced_soil.slopes.two_part import UpperWedge, area_to, surface_level

SLIDING_SAFETY = 1.5
_ANGLES = (5, 89)


def weaker_fill(given: SlopeInputs, body: SlopeBody) -> SlopeBody:
    """The slope as if it were all of the worse of the two fills."""
    retained = given.retained
    if retained is None:
        return body
    return replace(
        body,
        phi=min(body.phi, retained.phi, key=_size),
        gamma=max(body.gamma, retained.gamma, key=_size),
        c=None if body.c is None or retained.c is None else min(body.c, retained.c, key=_size),
    )


def has_weaker_fill(given: SlopeInputs) -> bool:
    return any(
        theirs is not ours
        for theirs, ours in zip(vars(weaker_fill(given, given.body)).values(), vars(given.body).values(), strict=True)
    )


class Sliding:
    """One load case. `K` is the force coefficient of the weaker fill, and `relief` scales the factor of safety."""

    def __init__(
        self, given: SlopeInputs, bearing_strata: BearingStrata, body: SlopeBody, K: Value, title: str, relief: float
    ) -> None:
        self._grounds = [
            *([bearing_strata.base] if bearing_strata.base else []),
            *(one.soil for one in bearing_strata.at_the_pad),
        ]
        self._planes = bearing_strata.planes
        self._given, self._body, self._K, self._title = given, body, K, title
        self._safety = SLIDING_SAFETY * relief

    def check(self, chapter: Sheet, case: str) -> None:
        given, title = self._given, self._title
        L = given.base
        part = chapter.part(f"Sliding on the base, {title}", f"base.{case}")
        self._base(part, L)
        soils = [*self._grounds, *(plane.soil for plane in self._planes)]
        if has_weaker_fill(given) or any(soil.phi.value < self._body.phi.value for soil in soils):
            self._block(part.part("Sliding of the block", "block"), self._body, L, None)
        for layer in _shorter(given.layers, L):
            part = chapter.part(f"Sliding on layer {layer.number}, {title}", f"layer.{layer.number}.{case}.block")
            H = part.step("H", "Height above the layer", given.H - layer.E, "m", SLOPE_BLOCK, symbol="H_b")
            self._block(part, replace(self._body, H=H), layer.L, layer)

    def _base(self, part: Sheet, L: Value) -> None:
        body, clause, K = self._body, lectures.SLOPE_SLIDING, self._K
        thrust, mean = K * weaker_fill(self._given, body).gamma * body.H**2 / 2, body.gamma * body.H / 2
        if body.q is not None:
            thrust, mean = thrust + K * body.q * body.H, mean + body.q
        P = part.step("P", "Lateral force", thrust, "kN/m", clause)
        weight = minimum(mean * L, body.gamma * area_to(body, L, surface_level(body, L)))
        W = part.step("W", "Weight on the base", weight, "kN/m", clause)
        R = part.step("R", "Resistance", self._resistance(W, L, on_ground=True), "kN/m", clause)
        label = f"Sliding of the slope on its base, {self._title}"
        part.check(
            "sliding",
            label,
            with_margin(self._safety * P <= R, P, R, self._safety),
            clause,
            subject="the slope is {} safe against sliding",
            kind=Kind.SLIDING,
        )

    def _block(self, part: Sheet, body: SlopeBody, L: Value, layer: SlopeLayer | None) -> None:
        behind, q_d, clause = weaker_fill(self._given, body), self._given.q_d, SLOPE_BLOCK
        wedge = UpperWedge(part, behind, L, None, _worst_angle(part, behind, L))
        W = part.step("W", "Weight of the block", body.gamma * wedge.A, "kN/m", clause)
        on_top = [] if q_d is None else [q_d * maximum(L - body.H * cot(body.beta), 0)]
        N = part.step("N", "Load on its base", total([W, *on_top, *wedge.drags]), "kN/m", clause)
        inertia = [] if body.k_h is None else [body.k_h * W]
        P = part.step("P", "Lateral force", total([wedge.T_1, *inertia]), "kN/m", clause)
        R = part.step("R", "Resistance", self._resistance(N, L, on_ground=layer is None), "kN/m", clause)
        part.check(
            "sliding",
            f"Sliding of the block on {f'layer {layer.number}' if layer else 'its base'}, {self._title}",
            with_margin(self._safety * P <= R, P, R, self._safety),
            clause,
            group=f"Sliding of a slope's block, {self._title}",
            subject="the block is {} safe against sliding",
            kind=Kind.LAYER_SLIDING if layer else Kind.SLIDING,
        )

    def _resistance(self, load: Value, L: Value, on_ground: bool) -> Expression:
        body = self._body

        def friction(phi: Value) -> Expression:
            whole = body.sliding * load * tan(phi)
            return whole if body.r_u is None else whole * (1 - body.r_u)

        def grip(soil: Soil) -> Expression:
            return total([*([friction(soil.phi)] if soil.phi.value else []), *([] if soil.c is None else [soil.c * L])])

        if not on_ground:
            return friction(body.phi)
        # A soil at a shallow depth is taken as if the base lay on it, under the share of the thrust that reaches it.
        below = [grip(plane.soil) / plane.share for plane in self._planes if plane.share is not None]
        return minimum(friction(body.phi), *map(grip, self._grounds), *below)


def used_at(check: Check, L: Value, lengths: Array) -> Array:
    """The utilisation of a check at other lengths. A block's wedge is found afresh for each."""
    angle = {f"{check.id.removesuffix('.sliding')}.theta_1": np.linspace(*_ANGLES, 169)}
    arrays = recompute(check.inputs, {L.id: lengths[:, None], **angle}, strict=False)
    used = np.broadcast_to(check._utilisation(arrays), (len(lengths), 169))
    # An angle at which the wedge does not reach the crest is no mechanism.
    most = np.where(np.isfinite(used), used, -1).max(axis=1)
    return np.where(most < 0, np.inf, most)


def _worst_angle(part: Sheet, body: SlopeBody, L: Value) -> Value:
    scratch = part._scratch()
    trial = UpperWedge(scratch, body, L, None, scratch.input("theta_1", "", _ANGLES[0], unit="deg"))
    angle = float(highest(lambda angles: trial.T_1.evaluate({"theta_1": angles}), *_ANGLES)[0])
    label, method = "Angle of the wedge behind the block", "searching for the greatest thrust"
    return part.found("theta_1", label, angle, "deg", SLOPE_BLOCK, method=method, inputs=[L, *sources_of(body)])


def _shorter(layers: list[SlopeLayer], base: Value) -> Iterator[SlopeLayer]:
    """Each layer that is shorter than all below it."""
    least = base.value
    for layer in layers:
        if layer.L.value < least:
            least = layer.L.value
            yield layer


def _size(value: Value) -> float:
    return value.value
