"""Ctrl+C, and a request from the system to end: in a command, and in its workers."""

import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_SECONDS_TO_TIDY = 2


class Stopping:
    """Each of them becomes a KeyboardInterrupt, so that drafts are removed and workers stopped on the way out."""

    def __init__(self, is_own_process: bool) -> None:
        #: As a shell reports the signal; 0 until one comes.
        self.status = 0
        self._heard = -float("inf")
        # One that was ignored, as nohup does, stays ignored.
        self._signals = [one for one in _SIGNALS if is_own_process and signal.getsignal(one) != signal.SIG_IGN]
        self._handle(self._leave)

    def start_work(self) -> None:
        self._handle(self._interrupt)
        if self._signals:
            sys.unraisablehook = self._raise_again

    def finish(self) -> None:
        self._handle(signal.SIG_IGN)

    def _handle(self, handler: Callable[[int, Any], None] | signal.Handlers) -> None:
        for number in self._signals:
            signal.signal(number, handler)

    def _leave(self, number: int, _: object) -> None:
        """While it is starting there is nothing to tidy."""
        with contextlib.suppress(OSError):
            os.write(2, b"Interrupted. Nothing was done.\n")
        os._exit(128 + number)

    def _interrupt(self, number: int, _: object) -> None:
        if time.monotonic() - self._heard > _SECONDS_TO_TIDY:
            self.status, self._heard = 128 + number, time.monotonic()
            raise KeyboardInterrupt

    def _raise_again(self, lost: Any) -> None:
        """Python drops an exception that is raised within a finaliser."""
        if self.status and issubclass(lost.exc_type, KeyboardInterrupt):
            self._heard = -float("inf")
            threading.Timer(0.05, signal.raise_signal, [self.status - 128]).start()


@contextlib.contextmanager
def interrupts_held() -> Iterator[None]:
    """A process that is started meanwhile cannot be interrupted until it calls `leave_interrupts_to_parent`."""
    if sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker

    # The first worker would start it, and starting it lets interrupts through again.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def leave_interrupts_to_parent() -> None:
    """A terminal sends Ctrl+C to every worker too, but it is the parent that stops them."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)
