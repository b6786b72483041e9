"""A face that is steeper than 70° is a wall, and the rules for walls apply to it."""

from calcreport.codes.irc_sp102 import IRC
from calcreport.codes.kinds import Kind
from calcreport.engine.expression import Value
from calcreport.engine.functions import degrees
from calcreport.engine.roles import DETAILING
from calcreport.engine.sheet import Sheet

# In degrees.
_STEEPEST = 70

_CLAUSE = IRC.clause("2").interpreted(
    "The clause leaves out structures that are flatter than 70°, so one that is steeper is a wall, and must meet the "
    "guideline's rules on length, embedment, berms and bearing. A face of exactly 70° may be entered as either."
)


def too_steep(angle: float) -> str:
    """What to tell the designer of a slope that is a wall; or nothing."""
    if angle <= _STEEPEST + 1e-9:
        return ""
    return (
        f"A face at {angle:g}° is steeper than {_STEEPEST}°, so clause 2 of IRC:SP:102 makes it a wall. Enter it as a "
        f"wall, under [[walls]], with a facing whose batter is {90 - angle:g}°"
    )


def check_steepness(part: Sheet, beta: Value) -> None:
    part.holds(beta <= degrees(_STEEPEST))
    if statement := too_steep(beta.value):
        part.rule(
            "rules.face_angle", "Greatest angle of a slope", False, statement, _CLAUSE, kind=Kind.RULE, role=DETAILING
        )
    elif beta.value >= 0.8 * _STEEPEST:
        reason = (
            f"The face is within a fifth of {_STEEPEST}°, beyond which it would be a wall. The least length, the "
            "embedment and the berms that a wall needs are not asked of it."
        )
        part.not_checked("rules.as_a_wall", "The guideline's rules for walls", reason, _CLAUSE)
