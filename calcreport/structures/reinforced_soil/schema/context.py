"""What the file has said so far.

A rule between two keys reads the other key from here, not from the finished table, so that it is still applied when
something else in the file is wrong, and all faults are reported at once.
"""

from dataclasses import dataclass, field

from pydantic import ValidationInfo


@dataclass
class Context:
    """The file's products and section names, and the sizes and levels of the wall being read."""

    products: list[str]
    names: set[str] = field(default_factory=set)
    sizes: dict[str, float] = field(default_factory=dict)
    levels: list[float] = field(default_factory=list)


def context_of(info: ValidationInfo) -> Context:
    assert isinstance(info.context, Context)
    return info.context
