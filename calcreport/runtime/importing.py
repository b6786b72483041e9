"""Importing makes many objects and frees none, so a search for cycles meanwhile only costs time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        # This ages all that was made, or the first search would go through it after all.
        if not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()
        if was_running:
            gc.enable()
