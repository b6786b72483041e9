"""Long work on all cores, with progress. Workers are spawned on every system, as they must be on Windows."""

import os
import pickle
import threading
import traceback
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, nullcontext, suppress
from functools import partial
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import Empty, SimpleQueue
from typing import TypeVar, cast

from calcreport.engine.errors import CalcReportError
from calcreport.runtime.collector import tune_collector
from calcreport.runtime.signals import interrupts_held, leave_interrupts_to_parent

#: Is given a line of news, such as "Designed 3 of 12: S3". It may raise, to stop the work.
Progress = Callable[[str], None]
Task = TypeVar("Task")
Result = TypeVar("Result")

# Starting a process takes about as long as calculating one section.
FEWEST_FOR_A_POOL = 4


def on_all_cores(
    work: Callable[[Task], Result],
    tasks: Sequence[tuple[Task, str, int]],
    progress: Progress | None,
    verb: str,
    pool: bool = True,
) -> list[Result]:
    """The results, in the order of the tasks. Each task comes with its name and the number of sections it stands for.

    This process takes tasks too, and all of them if `pool` is false. Any exception stops the workers at once.
    """
    calls = [partial(work, task) for task, _, _ in tasks]
    workers = min(core_count(), len(tasks)) - 1 if pool and len(tasks) >= FEWEST_FOR_A_POOL else 0
    results: dict[int, Result] = {}
    done, total = 0, sum(count for _, _, count in tasks)
    with ExitStack() as stopping:
        with interrupts_held() if workers else nullcontext():
            started = [stopping.enter_context(closing(Worker())) for _ in range(workers)]
        for index, result in _as_finished(calls, started):
            results[index] = result
            _, name, count = tasks[index]
            done += count
            if progress and total > 1:
                progress(f"{verb} {done} of {total}: {name}")
    return [results[index] for index in range(len(tasks))]


def _as_finished(calls: Sequence[Callable[[], Result]], workers: list["Worker"]) -> Iterator[tuple[int, Result]]:
    """A thread gives each worker one call at a time, so that no call waits behind another while a core is idle."""
    waiting = deque(range(len(calls)))
    finished = SimpleQueue[tuple[int, Result] | Exception]()

    def take() -> int | None:
        try:
            return waiting.popleft()
        except IndexError:
            return None

    def feed(worker: Worker, index: int | None) -> None:
        try:
            while index is not None:
                finished.put((index, worker.run(calls[index])))
                index = take()
        except Exception as error:
            finished.put(error)

    for worker in workers:
        threading.Thread(target=feed, args=(worker, take()), daemon=True).start()
    for _ in calls:
        if finished.empty() and (index := take()) is not None:
            yield index, calls[index]()
        elif isinstance(answer := _next_of(finished), Exception):
            raise answer
        else:
            yield answer


def _next_of(queue: SimpleQueue[Result]) -> Result:
    """Windows cannot interrupt a wait that has no end."""
    while True:
        with suppress(Empty):
            return queue.get(timeout=0.2)


class WorkerDied(CalcReportError):
    pass


class Worker:
    """A process with a pipe of its own, which closes when it dies. It runs `prepare` as it starts.

    The standard library's pools share one pipe, and wait for good on a worker that was killed while it wrote to it.
    """

    def __init__(self, prepare: Callable[[], None] | None = None) -> None:
        context = get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, prepare))
        with theirs:
            self._process.start()

    def run(self, call: Callable[[], Result]) -> Result:
        """Waits for the result, or raises what the call raised. Only one thread may use a worker at a time."""
        try:
            self._pipe.send(call)
            result, error = pickle.loads(self._pipe.recv_bytes())
        except (EOFError, OSError):
            raise WorkerDied("A worker process died, perhaps for want of memory. Split the project.") from None
        if error:
            raise error
        return cast("Result", result)

    def close(self) -> None:
        """Ends it at once, whatever it is doing."""
        self._process.kill()
        self._process.join()


def _serve(pipe: Connection, prepare: Callable[[], None] | None) -> None:
    start_worker()
    if prepare:
        prepare()
    # These mean that the parent has gone.
    with suppress(EOFError, OSError):
        while True:
            pipe.send_bytes(_answer_to(pipe.recv_bytes()))


def _answer_to(request: bytes) -> bytes:
    try:
        return pickle.dumps((pickle.loads(request)(), None))
    except Exception as error:
        error.add_note(traceback.format_exc())
        try:
            # Not every exception can be made again from its pickle.
            pickle.loads(answer := pickle.dumps((None, error)))
        except Exception:
            return pickle.dumps((None, RuntimeError(f"{type(error).__name__}: {error}")))
        return answer


def start_worker() -> None:
    """For a child process, which ends with its parent however that ends."""
    tune_collector()
    warnings.filterwarnings("ignore", module="pyhanko")
    leave_interrupts_to_parent()
    if parent := parent_process():
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: BaseProcess) -> None:
    parent.join()
    os._exit(1)


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
