"""Values that came from a sample or a new project, and that the user has neither changed nor confirmed."""

from collections.abc import Mapping
from typing import Any

from calcreport.project.common import flattened

_OF_THE_JOB = ("soil", "facing", "loads", "seismic", "backfill", "front", "water", "reinforcement", "rates", "details")


def as_examples(typed: Mapping[str, Any]) -> dict[str, Any]:
    """The table [unconfirmed] for every figure of a project's soils, facing, loads and products."""
    own = {key: typed[key] for key in _OF_THE_JOB if key in typed}
    return {key: value for key, value in flattened(own) if not key.endswith((".type", ".name"))}
