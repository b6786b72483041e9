"""The length that a slope needs. It is found with the slope's own checks, so that it passes when it is typed back."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from calcreport.codes import lectures
from calcreport.codes.additions import SLOPE_LENGTH_NEEDED
from calcreport.engine.checks import Check, governing
from calcreport.engine.expression import Value
from calcreport.engine.functions import cot, maximum
from calcreport.engine.sheet import Sheet
from calcreport.geotech.slope_stability.critical import CriticalSurfaces
from calcreport.geotech.slope_stability.known_surfaces import KnownSurfaces, least_passing
from calcreport.structures.reinforced_soil.schema.sections import MOST_LAYERS
from calcreport.structures.reinforced_soil.slopes.cases import SlopeCase
from calcreport.structures.reinforced_soil.slopes.circles import slope_sections
from calcreport.structures.reinforced_soil.slopes.design import PULLOUT_SAFETY, Need, sources_of
from calcreport.structures.reinforced_soil.slopes.ground import check_ground
from calcreport.structures.reinforced_soil.slopes.inputs import Grade, SlopeInputs, SlopeLayer
from calcreport.structures.reinforced_soil.slopes.sliding import used_at
from calcreport.structures.reinforced_soil.slopes.two_part import Mechanism, enter_mechanism, sliding_length

# Lengths are counted in steps of 0.1 m, up to the longest that a project file takes.
_STEPS_A_METRE, _LONGEST = 10, 1000


def work_length(part: Sheet, given: SlopeInputs, cases: list[SlopeCase]) -> None:
    need = cases[0].need
    least = _without_margin(part, given, need)
    if not least.solved:
        part.step(
            "L_ratio",
            "Its ratio to the height",
            part.step("L", "Length needed", least, "m", SLOPE_LENGTH_NEEDED) / given.H,
            "",
            SLOPE_LENGTH_NEEDED,
        )
        return
    steps, obstacle, layout = _search(part, given, cases, min(math.ceil(least.value * _STEPS_A_METRE - 1e-9), _LONGEST))
    if obstacle:
        label = "Length for sliding and pull-out alone; it does not make the slope pass"
        method = "lengthening every layer in steps of 0.1 m until those checks pass"
        part.text(f"No length was found that passes every check, with {layout}. What still fails: {obstacle}.")
    else:
        label, method = "Length needed", "lengthening every layer in steps of 0.1 m until every check passes"
        part.text(f"The length below passes every check, with {layout}. Type it in to see their working.")
    sources = [least, *(value for value in part.values.values() if value._origin.kind == "input")]
    L = part.found(
        "L", label, steps / _STEPS_A_METRE, "m", SLOPE_LENGTH_NEEDED, method=method, inputs=sources, symbol="L_req"
    )
    part.step(
        "L_ratio",
        "Its ratio to the height with surcharge",
        L / need.wedges.body.H,
        "",
        SLOPE_LENGTH_NEEDED,
        symbol="k_L",
    )


def _without_margin(part: Sheet, given: SlopeInputs, need: Need) -> Value:
    body, wedges, clause = given.body, need.wedges, lectures.SLOPE_LENGTH
    H, grade = wedges.body.H, min(given.grades, key=lambda grade: grade.grip.value)
    width = part.step("L_w", "Width of the critical wedges at the crest", wedges.X_t - H * cot(body.beta), "m", clause)
    stress = body.gamma * given.widest if body.q is None else body.gamma * given.widest + body.q
    label = f"Anchorage of a layer of {grade.product.name} at one spacing below the crest"
    L_a = part.step("L_a", label, PULLOUT_SAFETY * need.K * stress / grade.grip, "m", clause)
    working = part.part("", "longest", detail="full")
    rough = replace(wedges.body, sliding=working.factor("lambda", "Sliding factor of soil on soil", 1, clause))
    X, theta = sliding_length(need.trial, {body.sliding.id: 1}, H.value, body.beta.value)
    longest = enter_mechanism(
        working, rough, Mechanism(X, 0, theta), sources_of(rough), "the base at which no force is needed"
    )
    label = "Width at the crest of the longest mechanism that needs any force"
    L_c = part.step("L_c", label, maximum(longest.X_t - H * cot(body.beta), 0), "m", clause)
    part.step(
        "L_chart",
        "Its ratio to the height with surcharge, as the lecture's chart gives",
        L_c / H,
        "",
        clause,
        symbol="k_c",
    )
    return part.step(
        "L_0", "Length with no margin, from which the search starts", maximum(need.L_s, L_c, width + L_a), "m", clause
    )


@dataclass(frozen=True)
class _Layout:
    """Layers of one length, tried on a sheet that is thrown away."""

    sheet: Sheet
    given: SlopeInputs
    cases: list[SlopeCase]
    layers: list[tuple[float, Grade]]
    words: str
    memories: defaultdict[str, KnownSurfaces] = field(
        default_factory=lambda: defaultdict(lambda: KnownSurfaces(stretches=True))
    )
    #: What failed in each trial.
    failures: list[str] = field(default_factory=list)

    def by_formula(self, shortest: int) -> tuple[int, Check | None]:
        """The least length that sliding and pull-out allow, and the worst check that no length corrects."""
        scratch, given = self._worked(_LONGEST)
        steps, passes, stuck = np.arange(shortest, _LONGEST + 1), np.array(True), []
        for check in (check for check in scratch.checks.values() if check.binding and check.comparison is not None):
            holds = used_at(check, given.layers[0].L, steps / _STEPS_A_METRE) <= 1
            if holds.any():
                passes = passes & holds
            elif check.status == "fail":
                stuck.append(check)
        return int(steps[np.argmax(passes)]), governing(stuck) if stuck else None

    def refuted(self, steps: int) -> bool:
        """Quickly: by the formulas and the wedges, or by a slip surface that is known."""
        scratch, given = self._worked(steps)
        failed = [check for check in scratch.checks.values() if check.status == "fail"]
        labels = [governing(failed).label] if failed else []
        for section in [] if failed else slope_sections(scratch.part("", "ground"), given):
            if self.memories[section.case].refutes(section.model()):
                labels.append(f"Global stability, {section.title}")
        for case in self.cases:
            if not labels and case.layout(given).shortfall(scratch)(1)[0] > 0:
                labels.append(f"Two-part wedge, {case.title}")
        self.failures.extend(labels[:1])
        return bool(labels)

    def fails(self, steps: int) -> bool:
        """By searching for slip surfaces."""
        scratch, given = self._worked(steps)
        for section in slope_sections(scratch.part("", "ground"), given):
            critical = CriticalSurfaces(section)
            # The circles are slower, and nearly always the higher.
            short = [slide for slide in critical.shapes.slides if slide.F < section.required] or critical.short
            if short or not (critical.circles_pass and critical.surfaces.slides):
                self.memories[section.case].learn(critical, short)
                self.failures.append(f"Global stability, {section.title}")
                return True
        return False

    def _worked(self, steps: int) -> tuple[Sheet, SlopeInputs]:
        scratch = self.sheet._scratch().part("", "trial")
        L = scratch.input("L", "", steps / _STEPS_A_METRE, unit="m")
        layers = [
            SlopeLayer(number, scratch.input(f"E_{number}", "", level, unit="m"), L, grade)
            for number, (level, grade) in enumerate(self.layers, 1)
        ]
        given = replace(self.given, layers=layers)
        self.cases[0].layout(given).spacing(scratch)
        bearing_strata = check_ground(scratch, given)
        for case in self.cases:
            case.check_by_formula(scratch, given, bearing_strata)
        return scratch, given


def _search(sheet: Sheet, given: SlopeInputs, cases: list[SlopeCase], shortest: int) -> tuple[int, str, str]:
    """The length in steps, what still fails there, and the layout in words."""
    for layout in _layouts(sheet, given, cases):
        low, stuck = layout.by_formula(shortest)
        ample = max([3 * given.H.value, *(layer.L.value for layer in given.layers)])
        high = min(max(2 * low, math.ceil(ample * _STEPS_A_METRE)), _LONGEST)
        if not stuck and (steps := least_passing(low, high, layout.refuted, layout.fails)):
            return steps, "", layout.words
        obstacle = stuck.label if stuck else layout.failures[-1]
    return low, obstacle[:1].lower() + obstacle[1:], layout.words


def _layouts(sheet: Sheet, given: SlopeInputs, cases: list[SlopeCase]) -> Iterator[_Layout]:
    """The designer's; or else the strongest product at even spacings, from the widest."""
    if given.layers:
        yield _Layout(sheet, given, cases, [(layer.E.value, layer.grade) for layer in given.layers], "the given layers")
        return
    H, lift, grade = given.H.value, given.lift.value, max(given.grades, key=lambda grade: grade.T_D.value)
    closest = math.ceil(H / MOST_LAYERS / lift)
    widest = max(math.floor(given.widest.value / lift + 1e-9), closest)
    for lifts in sorted({widest, max(widest * 3 // 4, closest), max(widest // 2, closest), closest}, reverse=True):
        levels = [round(at * lifts * lift, 6) for at in range(math.ceil(H / (lifts * lift) - 1e-6))]
        words = f"{grade.product.name} at the toe and at every {lifts * lift:g} m above it"
        yield _Layout(sheet, given, cases, [(level, grade) for level in levels], words)
