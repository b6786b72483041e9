"""FHWA's worked examples, to 1%."""

import pytest

from tests.validation.lrfd_examples import DIFFERENT, EXAMPLES, RECOMPUTED, rows


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_figure_is_met(example):
    missed = {
        name: (published, ours)
        for name, published, ours in rows(example)
        if ours != pytest.approx((RECOMPUTED | DIFFERENT).get((example, name), published), rel=0.01)
    }
    assert rows(example) and missed == {}


def test_where_we_differ_we_are_safer():
    for (example, name), ours in DIFFERENT.items():
        assert ours < next(published for own, published, _ in rows(example) if own == name)
