"""Every load on the face reaches a connection, and no connection is given strength that it lacks."""

import math

import pytest

from tests.support import numbers, section
from tests.walls.false_passes import false_pass


def tan(degrees):
    return math.tan(math.radians(degrees))


def test_a_push_on_a_narrow_strip_reaches_the_top_layer():
    text = false_pass("narrow_strip_shear")
    assert numbers(text)["layer.10.A.T_f"] == pytest.approx(1.5 * 15)
    assert section(text)["checks"]["layer.10.A.connection"]["utilisation"] == pytest.approx(1.7, abs=0.05)
    assert section(text)["status"] == "fail"
