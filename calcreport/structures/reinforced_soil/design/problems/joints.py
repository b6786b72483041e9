"""Keeping the layers that are held by friction in the joints between courses."""

from collections.abc import Sequence

from calcreport.codes.kinds import Kind
from calcreport.engine.quantities import metres
from calcreport.structures.reinforced_soil.design.brief import Family
from calcreport.structures.reinforced_soil.design.diagnosis.advice import Obstacle
from calcreport.structures.reinforced_soil.design.problems.linked import Setting
from calcreport.structures.reinforced_soil.schema import project as schema
from calcreport.structures.reinforced_soil.schema.courses import cut_course, is_in_a_joint
from calcreport.structures.reinforced_soil.schema.facings import Stacked

_RULE = "A layer that is held by friction must lie in a joint of the facing"


def course_for(wall: schema.Wall, family: Family) -> float | None:
    """The height of a course, where these products are held by friction."""
    facing = wall.facing
    return facing.block_height.value if isinstance(facing, Stacked) and "a_cs" in family.products[0].given else None


def in_whole_courses(wall: schema.Wall, project: schema.Project) -> schema.Wall:
    """With its `level_step` as the nearest whole number of courses, where friction may hold a layer."""
    design, facing = wall.design, wall.facing
    products = [project.products[name] for name in design.products or project.products]
    if design.levels or not (design.level_step and isinstance(facing, Stacked)):
        return wall
    course = facing.block_height.value
    step = round(course * max(round(design.level_step.value / course - 1e-6), 1), 6)
    by_friction = all(getattr(product, "connection_intercept", None) for product in products)
    if not by_friction or abs(step - design.level_step.value) < 1e-6:
        return wall
    return wall.model_copy(update={"design": design.model_copy(update={"level_step": metres(step)})})


def levels_in_joints(setting: Setting, levels: Sequence[float], course: float) -> tuple[list[float], Obstacle | None]:
    """Those of the levels that are joints; and the obstacle, where the designer has fixed one that is not."""
    kept, obstacle = list[float](), None
    for part, pad in setting.parts or [(setting.wall, 0.0)]:
        foot, top = pad + (part.embedment.value if pad else 0), pad + part.height.value
        own = [level - pad for level in levels if foot - 1e-6 <= level < top - 1e-9]
        is_fixed = bool(part.layers or part.design.levels)
        first = cut_course(part, own) if is_fixed else 0.0
        if is_fixed and (strays := [level for level in own if not is_in_a_joint(level, course, first)]):
            how = f"but the level {strays[0]:g} m is not a joint between courses that are {course:g} m high"
            obstacle = Obstacle(f"{_RULE},", Kind.SPACING, how)
        kept += [round(pad + level, 6) for level in own if is_in_a_joint(level, course, first)]
    return kept, obstacle


def too_tall(course: float) -> Obstacle:
    return Obstacle(f"{_RULE},", Kind.JOINT, f"and courses that are {course:g} m high cannot meet the rules of spacing")
