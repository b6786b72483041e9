import multiprocessing
import os

import pytest

from calcreport.engine.errors import CalcReportError
from calcreport.runtime import workers as parallel


@pytest.mark.parametrize(("pool", "times"), [(True, 1), (False, 0)])
def test_spare_time_is_used_once_and_only_beside_a_pool(monkeypatch, pool, times):
    monkeypatch.setattr(parallel, "core_count", lambda: 2)
    chores, tasks = [], [(-number, "", 1) for number in range(5)]
    with parallel.Workers(len(tasks), None, "", pool, joins_in=True) as workers:
        assert workers.map(abs, tasks, lambda: chores.append("done")) == [0, 1, 2, 3, 4]
    assert len(chores) == times


def test_long_results_come_back_whole_and_in_order(monkeypatch):
    monkeypatch.setattr(parallel, "core_count", lambda: 2)
    sizes = [3_000_000, 0, 70_000, 1]
    with parallel.Workers(len(sizes), None, "") as workers:
        assert workers.map(bytes, [(size, "", 1) for size in sizes]) == [b"\0" * size for size in sizes]


class Unrepeatable(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


def trouble(kind):
    if kind == "dies":
        os._exit(9)
    raise Unrepeatable("one", "two") if kind == "odd" else CalcReportError("It is too high.")


@pytest.mark.parametrize(
    ("kind", "error", "words"),
    [("dies", CalcReportError, "died"), ("odd", RuntimeError, "one and two"), ("ours", CalcReportError, "too high")],
)
def test_trouble_in_a_worker_is_raised_here_and_leaves_no_process(monkeypatch, kind, error, words):
    monkeypatch.setattr(parallel, "core_count", lambda: 2)
    before = set(multiprocessing.active_children())
    with pytest.raises(error, match=words), parallel.Workers(6, None, "") as workers:
        workers.map(trouble, [(kind, "", 1)] * 6)
    assert set(multiprocessing.active_children()) <= before
