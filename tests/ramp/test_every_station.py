"""A typical section must be safe along the whole of its stretches."""

import pytest

from tests.ramp.stations import Ramp, designed


@pytest.mark.parametrize("seed", [0, 1])
def test_every_station_and_step_of_a_random_ramp_passes_as_a_wall_of_its_own(seed, tmp_path):
    ramp = Ramp(seed, 3)
    record = designed(ramp, tmp_path)
    assert not isinstance(record, str), record
    assert len(record["sections"]) < len(record["package"]["walls"])
    assert list(ramp.failures(record, with_slips=False)) == []
