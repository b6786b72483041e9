import multiprocessing
import os
import subprocess
import sys

import pytest

from calcreport.engine.errors import CalcReportError
from calcreport.runtime import workers
from calcreport.web.work import Searchers
from tests.support import ROOT


@pytest.fixture(autouse=True)
def two_cores_and_no_process_left(monkeypatch):
    monkeypatch.setattr(workers, "core_count", lambda: 2)
    before = set(multiprocessing.active_children())
    yield
    assert set(multiprocessing.active_children()) <= before


def test_long_results_come_back_whole_and_in_order():
    sizes, news = [3_000_000, 0, 70_000, 1], []
    results = workers.on_all_cores(bytes, [(size, "S", 2) for size in sizes], news.append, "Made")
    assert results == [b"\0" * size for size in sizes]
    assert news == [f"Made {done} of 8: S" for done in (2, 4, 6, 8)]


def process_id(_):
    return os.getpid()


@pytest.mark.parametrize(("count", "pool", "processes"), [(4, True, 2), (3, True, 1), (4, False, 1)])
def test_a_worker_is_started_only_for_enough_tasks(count, pool, processes):
    assert len(set(workers.on_all_cores(process_id, [(0, "", 1)] * count, None, "", pool))) == processes


class Unrepeatable(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


def trouble(kind):
    if not multiprocessing.parent_process():
        return
    if kind == "dies":
        os._exit(9)
    raise Unrepeatable("one", "two") if kind == "odd" else CalcReportError("It is too high.")


@pytest.mark.parametrize(
    ("kind", "error", "words"),
    [("dies", CalcReportError, "died"), ("odd", RuntimeError, "one and two"), ("ours", CalcReportError, "too high")],
)
def test_trouble_in_a_worker_is_raised_here(kind, error, words):
    with pytest.raises(error, match=words):
        workers.on_all_cores(trouble, [(kind, "", 1)] * 6, None, "")


def test_a_searcher_outlives_an_error_and_is_replaced_when_it_dies():
    searchers = Searchers(2)
    first = searchers.run(os.getpid)
    with pytest.raises(ZeroDivisionError):
        searchers.run(divmod, 1, 0)
    assert searchers.run(os.getpid) == first != os.getpid()
    with pytest.raises(CalcReportError, match="The work stopped"):
        searchers.run(os._exit, 9)
    assert searchers.run(os.getpid) not in (first, os.getpid())
    searchers.stop()


def test_a_program_that_leaves_its_searchers_running_still_ends():
    script = "from calcreport.web.work import Searchers; searchers = Searchers(1)"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True, timeout=300)
