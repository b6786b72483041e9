import pytest

from tests.validation.published_slopes import figures


@pytest.mark.parametrize("figure", figures(), ids=lambda figure: f"{figure[0]}: {figure[1]}")
def test_a_published_figure(figure):
    *_, published, computed, tolerance = figure
    assert computed == pytest.approx(published, abs=tolerance)
