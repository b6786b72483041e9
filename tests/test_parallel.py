import pytest

from calcreport import parallel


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
