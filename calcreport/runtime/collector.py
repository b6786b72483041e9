"""All tuning of Python's garbage collector. docs/speed.md gives what each measure saves."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Calculating and setting pages make millions of objects and free few, so nearly every search for cycles finds nothing.
_SELDOM = (400_000, 20, 20)


def tune_collector() -> None:
    """For a process that runs nothing but calcreport. Call it before the large imports."""
    gc.set_threshold(*_SELDOM)
    # The searches that Python makes as it exits are of no use either.
    atexit.register(gc.freeze)


@contextmanager
def seldom_collected() -> Iterator[None]:
    """For long work within somebody else's program, whose own setting is then put back."""
    before = gc.get_threshold()
    gc.set_threshold(*_SELDOM)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def free_recent_cycles() -> None:
    """Between the steps of a long report, whose large leavings would otherwise wait for the next search."""
    gc.collect(1)
