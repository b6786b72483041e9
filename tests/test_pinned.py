"""The samples' records, each built afresh. `make pins` also takes the two long walls, which must first be designed."""

import json

from tests import pinned


def test_every_sample_gives_its_pinned_record_and_the_same_bytes_with_workers():
    alone, shared = (pinned.in_a_fresh_process(pinned.SHORT, workers) for workers in (False, True))
    assert alone == shared
    pins = json.loads(pinned.PINS.read_text())
    assert {name: one["pin"] for name, one in alone.items()} == {name: pins[name] for name in pinned.SHORT}
    assert pins.keys() == {*pinned.SHORT, *pinned.LONG}
