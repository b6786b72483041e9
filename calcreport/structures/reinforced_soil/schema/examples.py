"""Values that came from a sample or a new project, and that the user has neither changed nor confirmed."""

from collections.abc import Iterator, Mapping
from typing import Any

_OF_THE_JOB = ("soil", "facing", "loads", "seismic", "backfill", "front", "water", "reinforcement", "rates", "details")


def flattened(tree: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Each single value under its dotted key. Rows count from 0."""
    if isinstance(tree, dict | list):
        for key, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from flattened(branch, f"{path}.{key}" if path else f"{key}")
    else:
        yield path, tree


def as_examples(typed: Mapping[str, Any]) -> dict[str, Any]:
    """The table [unconfirmed] for every figure of a project's soils, facing, loads and products."""
    own = {key: typed[key] for key in _OF_THE_JOB if key in typed}
    return {key: value for key, value in flattened(own) if not key.endswith((".type", ".name"))}


def unconfirmed(typed: Mapping[str, Any]) -> list[str]:
    """A key is confirmed by changing its value, or by taking it out of that table."""
    if not isinstance(listed := typed.get("unconfirmed"), dict):
        return []
    values = dict(flattened({key: value for key, value in typed.items() if key != "unconfirmed"}))
    return [key for key, value in listed.items() if values.get(key) == value]
