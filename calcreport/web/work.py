"""Long work, in processes of its own: the page stays quick, and Cancel can stop it at once."""

import atexit
import contextlib
import os
import shutil
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from queue import LifoQueue
from secrets import token_hex
from threading import Lock, Thread
from typing import Any, NamedTuple

from calcreport.engine.errors import CalcReportError, CalcReportWarning, ProjectError
from calcreport.runtime.signals import interrupts_held
from calcreport.runtime.workers import Progress, Worker, WorkerDied, core_count, start_worker
from calcreport.web.shelf import Shelf

Answer = dict[str, Any]

#: What a task leaves for the page to fetch, in its folder.
RESULT = "result"
_MOST_KEPT = 8
_DIED = "The work stopped on a fault in calcreport, or for want of memory. Nothing was changed."


class Bench(NamedTuple):
    """What a task is given besides its own arguments."""

    progress: Progress
    folder: Path
    shelf: Shelf


class Work:
    """`state` is what the page is told."""

    def __init__(self, folder: Path, shelf: Shelf, task: Callable[..., Answer], arguments: tuple[Any, ...]) -> None:
        self.folder, self.state = folder, dict[str, Any](running=True, news="Starting")
        folder.mkdir()
        context = get_context("spawn")
        news, sender = context.Pipe(duplex=False)
        self._process = context.Process(target=_run, args=(sender, folder, shelf, task, arguments))
        self._process.start()
        sender.close()
        Thread(target=self._listen, args=(news,), daemon=True).start()

    def cancel(self) -> None:
        """Its own workers end with it."""
        if self.state["running"]:
            self.state = {"running": False, "error": "Cancelled."}
            self._process.kill()

    def _listen(self, news: Connection) -> None:
        with news, contextlib.suppress(EOFError, OSError):
            while (state := news.recv()) and self.state["running"]:
                self.state = state
        self._process.join()
        if self.state["running"]:
            self.state = {"running": False, "error": _DIED}


def _run(
    sender: Connection, folder: Path, shelf: Shelf, task: Callable[..., Answer], arguments: tuple[Any, ...]
) -> None:
    start_worker()
    # What it leaves behind when it is killed then goes with its folder.
    tempfile.tempdir = str(folder)
    try:
        with warnings.catch_warnings(record=True, action="ignore") as caught:
            warnings.simplefilter("always", CalcReportWarning)
            bench = Bench(lambda news: sender.send({"running": True, "news": news}), folder, shelf)
            answer = task(bench, *arguments)
        answer["warnings"] = list(dict.fromkeys(str(warning.message) for warning in caught or ()))
    except CalcReportError as error:
        answer = {"error": str(error)}
    sender.send({"running": False, **answer})


class Works:
    def __init__(self, folder: Path, shelf: Shelf) -> None:
        self._folder, self._shelf, self._lock = folder, shelf, Lock()
        self._kept: dict[str, Work] = {}

    def start(self, task: Callable[..., Answer], *arguments: Any) -> str:
        """One runs at a time, since a long wall's report takes much memory."""
        with self._lock:
            self.stop()
            id = token_hex(8)
            self._kept[id] = Work(self._folder / id, self._shelf, task, arguments)
            for old in list(self._kept)[:-_MOST_KEPT]:
                shutil.rmtree(self._kept.pop(old).folder, ignore_errors=True)
        return id

    def stop(self) -> None:
        for work in list(self._kept.values()):
            work.cancel()

    def __getitem__(self, id: str) -> Work:
        if (work := self._kept.get(id)) is None:
            raise ProjectError("That work is no longer held. Start it again.")
        return work


class Searchers:
    """Processes for the slip searches that follow each edit. With a `count` of 0, the caller does them itself."""

    def __init__(self, count: int | None = None) -> None:
        self.count = min(max(core_count() - 1, 1), 3) if count is None else count
        self._started: list[Worker] = []
        # None stands for one that is started when it is first needed. The one that was used last is used next.
        self._idle = LifoQueue[Worker | None]()
        for place in reversed(range(self.count)):
            self._idle.put(None if place else self._start())
        # Python would otherwise wait for them as it exits.
        atexit.register(self.stop)

    def run(self, task: Callable[..., Answer], *arguments: Any) -> Answer:
        if not self.count:
            return task(*arguments)
        worker = self._idle.get()
        try:
            worker = worker or self._start()
            return worker.run(partial(task, *arguments))
        except WorkerDied:
            worker = None
            raise CalcReportError(_DIED) from None
        finally:
            self._idle.put(worker)

    def stop(self) -> None:
        for worker in self._started:
            worker.close()

    def _start(self) -> Worker:
        with interrupts_held():
            self._started.append(worker := Worker(_prepare_searcher))
        return worker


def _prepare_searcher() -> None:
    if hasattr(os, "nice"):
        os.nice(5)
    # Now, so that the first search need not wait for it.
    import calcreport.web.preview  # noqa: F401
    from calcreport.kinds.registry import own_families

    for family in own_families():
        family.editor()
