"""Long work on all cores, with progress."""

import os
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context
from typing import Self, TypeVar

from calcreport.engine.errors import CalcReportError

#: Told a line of news, such as "Designed 3 of 12: S3". It may raise, to stop the work.
Progress = Callable[[str], None]
Task = TypeVar("Task")
Result = TypeVar("Result")

# Starting a process takes about as long as working one section.
_FEWEST_FOR_A_POOL = 4


class Workers:
    """Use in a `with`, which stops the processes at once on any exception."""

    def __init__(self, total: int, progress: Progress | None, verb: str, pool: bool = True) -> None:
        self._total, self._progress, self._verb, self._may_pool = total, progress, verb, pool
        self._done = 0
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if self._pool:
            processes = list((self._pool._processes or {}).values())
            self._pool.shutdown(wait=kind is None, cancel_futures=True)
            for process in processes if kind else []:
                process.terminate()

    def done(self, name: str, count: int = 1) -> None:
        self._done += count
        if self._progress and self._total > 1:
            self._progress(f"{self._verb} {self._done} of {self._total}: {name}")

    def map(self, work: Callable[[Task], Result], tasks: Sequence[tuple[Task, str, int]]) -> list[Result]:
        """Each task comes with its name and the number of sections that it stands for. Results are in their order."""
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        if not self._may_pool or cores == 1 or len(tasks) < _FEWEST_FOR_A_POOL:
            results = []
            for task, name, count in tasks:
                results.append(work(task))
                self.done(name, count)
            return results
        # Spawned, as on Windows: forking is unsafe beside threads. Windows allows 61 processes at most.
        self._pool = ProcessPoolExecutor(
            min(cores, len(tasks), 61), get_context("spawn"), _leave_interrupts_to_the_parent
        )
        futures = {self._pool.submit(work, task): (name, count) for task, name, count in tasks}
        try:
            for future in as_completed(futures):
                future.result()
                self.done(*futures[future])
        except BrokenProcessPool:
            raise CalcReportError("A worker process died, perhaps for want of memory. Split the project.") from None
        return [future.result() for future in futures]


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
