import json
import pickle

import pytest

from calcreport.engine.errors import ProjectError
from calcreport.record import io, validation
from tests.support import CLAUSE, new_sheet, record_bytes


def small_record(*ids):
    calculation, sheet = new_sheet()
    for id in ids:
        sheet.step(id, "Thrice", 3 * sheet.input(f"wall.{id}", "Given", 2), "", CLAUSE)
    return calculation.record()


@pytest.mark.parametrize("values", [{"γ": 1.0}, io.Packed({"γ": 1.0})], ids=["plain", "packed"])
def test_the_bytes_of_a_record_are_fixed(values):
    record = {"sections": [{"values": values, "name": "A"}, {"values": {}}], "format": 1, "a": [None, 1e-7]}
    assert record_bytes(record) == (
        b'{"format":1,"a":[null,1e-07],"sections":[{"name":"A","values":{"\\u03b3":1.0}},{"values":{}}]}\n'
    )


def test_packed_values_are_read_as_they_were_given_and_cannot_be_set():
    values = small_record("q")["sections"][0]["values"]
    packed = pickle.loads(pickle.dumps(io.Packed(values)))
    assert list(packed.items()) == list(values.items()) and "r" not in packed
    with pytest.raises(TypeError):
        packed["q"] = {}


def test_what_is_at_hand_is_read_without_unpacking(monkeypatch):
    packed = io.Packed(small_record("q")["sections"][0]["values"], at_hand=["q"])
    monkeypatch.delattr(io, "_unpacked")
    assert packed["q"]["value"] == 6


def test_a_long_record_is_packed_whatever_its_layout(monkeypatch):
    monkeypatch.setattr(validation, "_LARGEST_UNPACKED", 0)
    record = small_record("q")
    content = json.dumps(dict(reversed(record.items())), indent=2).encode()
    (section,) = validation.read_only_record(content, "a")["sections"]
    assert isinstance(section, io.Packed) and dict(section) == record["sections"][0]


def test_values_whose_ids_are_a_sections_keys_are_not_taken_for_one(monkeypatch):
    monkeypatch.setattr(validation, "_LARGEST_UNPACKED", 0)
    record = small_record("outline", "values", "name", "status", "checks")
    assert validation.read_only_record(record_bytes(record), "a") == record


@pytest.mark.parametrize("key", ["outline", "values", "checks"])
def test_a_long_record_with_a_section_that_is_not_whole_is_refused(monkeypatch, key):
    monkeypatch.setattr(validation, "_LARGEST_UNPACKED", 0)
    record = small_record("q")
    record["sections"].append({name: part for name, part in record["sections"][0].items() if name != key})
    with pytest.raises(ProjectError, match=f"at sections/1/{key}"):
        validation.read_only_record(json.dumps(record).encode(), "a")
