"""Long work on all cores, with progress."""

import gc
import os
import pickle
import signal
import sys
import tempfile
import threading
import traceback
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing import get_context, parent_process, resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.context import SpawnContext
from multiprocessing.process import BaseProcess
from queue import Empty, SimpleQueue
from typing import Self, TypeVar, cast

from isal import isal_zlib

from calcreport.engine.errors import CalcReportError

#: Told a line of news, such as "Designed 3 of 12: S3". It may raise, to stop the work.
Progress = Callable[[str], None]
Chore = Callable[[], None]
Task = TypeVar("Task")
Result = TypeVar("Result")

# Starting a process takes about as long as working one section.
FEWEST_FOR_A_POOL = 4
# It only waits, and holds no lock.
_WATCHER = "watches the parent"
_DIED = "A worker process died, perhaps for want of memory. Split the project."
_is_ours = threading.Event()


class Workers:
    """Use in a `with`, which stops the processes at once on any exception."""

    def __init__(
        self, total: int, progress: Progress | None, verb: str, pool: bool = True, joins_in: bool = False
    ) -> None:
        """With `joins_in` this process takes tasks too, which suits short ones: it cannot be stopped within one."""
        self._joins_in = joins_in
        self._total, self._progress, self._verb, self._may_pool = total, progress, verb, pool
        self._done = 0
        self._workers: list[_Worker] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def _stop(self) -> None:
        for worker in self._workers:
            worker.process.kill()
        while self._workers:
            self._workers.pop().wait()

    def done(self, name: str, count: int = 1) -> None:
        self._done += count
        if self._progress and self._total > 1:
            self._progress(f"{self._verb} {self._done} of {self._total}: {name}")

    def map(
        self, work: Callable[[Task], Result], tasks: Sequence[tuple[Task, str, int]], spare_time: Chore | None = None
    ) -> list[Result]:
        """Each task comes with its name and the number of sections that it stands for. Results are in their order.

        `spare_time` is done here as a pool runs out of tasks, when a core would be idle. With no pool it is not done.
        """
        cores = core_count()
        alone = not self._may_pool or cores == 1 or len(tasks) < FEWEST_FOR_A_POOL
        waiting, results = deque(range(len(tasks))), dict[int, Result]()
        finished = SimpleQueue[tuple[int, bytes | Exception]]()

        def feed(pipe: Connection, at: int | None) -> None:
            """One task at a time, so that none waits behind another while a core is idle."""
            while at is not None:
                try:
                    pipe.send((work, tasks[at][0]))
                    finished.put((at, pipe.recv_bytes()))
                except Exception as error:
                    finished.put((at, CalcReportError(_DIED) if isinstance(error, EOFError | OSError) else error))
                    return
                at = _first_of(waiting)

        if not alone:
            forks = self._joins_in and _may_fork()
            if not forks and sys.platform != "win32":
                # Starting it unblocks interrupts.
                resource_tracker.ensure_running()
            with interrupts_held():
                for _ in range(min(cores - self._joins_in, len(tasks))):
                    self._workers.append(_Worker(forks))
                # Only now, because a fork is unsafe beside threads.
                for worker, first in [(worker, waiting.popleft()) for worker in self._workers]:
                    worker.feed_with(partial(feed, worker.pipe, first))
        while len(results) < len(tasks):
            if spare_time and not alone and len(waiting) <= 1:
                spare_time()
                spare_time = None
            if (alone or self._joins_in) and finished.empty() and (at := _first_of(waiting)) is not None:
                results[at] = work(tasks[at][0])
            else:
                at, answer = _next_of(finished)
                results[at] = cast("Result", _unpacked(answer))
            self.done(*tasks[at][1:])
        self._stop()
        return [results[at] for at in range(len(tasks))]


class _Worker:
    """A process with a pipe of its own, which closes when it dies.

    The standard library's pools share one pipe, and wait for good on a worker that was killed while it wrote to it.
    """

    def __init__(self, forks: bool) -> None:
        context = cast("SpawnContext", get_context("fork" if forks else "spawn"))
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,))
        self._feeder: threading.Thread | None = None
        with theirs:
            self.process.start()

    def feed_with(self, feed: Chore) -> None:
        self._feeder = threading.Thread(target=feed, daemon=True)
        self._feeder.start()

    def wait(self) -> None:
        self.process.join()
        if self._feeder:
            self._feeder.join()
        self.pipe.close()


def _serve(pipe: Connection) -> None:
    start_worker()
    # The parent has gone.
    with suppress(EOFError, OSError):
        while True:
            pipe.send_bytes(_answer_to(pipe.recv_bytes()))


def _answer_to(request: bytes) -> bytes:
    """Compressed, since a section is megabytes and its worker is idle until the last has gone through the pipe."""
    try:
        work, task = pickle.loads(request)
        answer = pickle.dumps((work(task), None))
    except Exception as error:
        error.add_note(traceback.format_exc())
        try:
            pickle.loads(answer := pickle.dumps((None, error)))
        except Exception:
            answer = pickle.dumps((None, RuntimeError(f"{type(error).__name__}: {error}")))
    return isal_zlib.compress(answer, 1)


def _unpacked(answer: bytes | Exception) -> object:
    result, error = (None, answer) if isinstance(answer, Exception) else pickle.loads(isal_zlib.decompress(answer))
    if error:
        raise error
    return result


@contextmanager
def aside(work: Callable[[], Result], is_long: bool) -> Iterator[Callable[[], Result]]:
    """Starts long work on another core, where a fork can share its data. Else it is done when its result is asked."""
    if not (is_long and core_count() > 1 and _may_fork()):
        yield work
        return
    context = get_context("fork")
    ours, theirs = context.Pipe(duplex=False)

    def run(folder: str) -> None:
        start_worker()
        # The parent clears this, however the child ends.
        tempfile.tempdir = folder
        try:
            theirs.send((work(), None))
        except Exception as error:
            theirs.send((None, error))

    def result() -> Result:
        try:
            answer, error = ours.recv()
        except EOFError:
            raise CalcReportError(_DIED) from None
        if error:
            raise error
        return cast("Result", answer)

    with ours, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        child = context.Process(target=run, args=(folder,), daemon=True)
        try:
            with theirs, interrupts_held():
                child.start()
            yield result
        finally:
            if child.pid:
                child.kill()
                child.join()


@contextmanager
def interrupts_held() -> Iterator[None]:
    """A process that is started meanwhile cannot be interrupted before `start_worker` has chosen how."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _may_fork() -> bool:
    """A fork saves importing everything again, but is unsafe beside threads, or in a program that is not ours."""
    threads = [thread for thread in threading.enumerate() if thread.name != _WATCHER]
    return sys.platform == "linux" and _is_ours.is_set() and len(threads) == 1


def _first_of(waiting: deque[int]) -> int | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _next_of(queue: SimpleQueue[Result]) -> Result:
    """Windows cannot interrupt a wait that has no end."""
    while True:
        with suppress(Empty):
            return queue.get(timeout=0.2)


def take_over_process() -> None:
    """Tunes a process that runs nothing but one of our commands."""
    _is_ours.set()
    # Once it has freed one large block, glibc stops handing each array's pages back to the system.
    bytes(16 << 20)
    # A calculation makes millions of objects and frees few, so each search for cycles is nearly all waste.
    gc.freeze()
    gc.set_threshold(400_000, 20, 20)
    # The thread that reads a worker's result waits its turn for each 64 kB.
    sys.setswitchinterval(0.0005)


def leave_to_exit(data: object) -> None:
    """In a command's own process it is never freed, nor searched for cycles. A long wall has millions of objects."""
    if _is_ours.is_set():
        cycle = [data]
        cycle.append(cycle)
        gc.freeze()


def start_worker() -> None:
    """For a child process, which ends with its parent however that ends."""
    take_over_process()
    warnings.filterwarnings("ignore", module="pyhanko")
    # Interrupts are the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(number := getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(number, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM, signal.SIGHUP})
    if parent := parent_process():
        threading.Thread(target=_end_with, args=(parent,), name=_WATCHER, daemon=True).start()


def _end_with(parent: BaseProcess) -> None:
    parent.join()
    os._exit(1)


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
