import pytest

from calcreport.record import io as packed
from tests.support import CLAUSE, new_sheet


@pytest.mark.parametrize("squeeze", [False, True])
def test_a_value_is_picked_by_its_whole_id_and_never_from_a_label(monkeypatch, squeeze):
    calculation, sheet = new_sheet()
    longer = sheet.input("wall.q", '"q":{"label":"a decoy","value":7}', 2)
    sheet.step("q", "Thrice", 3 * longer, "", CLAUSE)
    section = calculation.record()["sections"][0]
    packed.pack_section(section, squeeze)
    monkeypatch.delattr(packed, "_unpack")
    section["values"].pick(["q"])
    assert (section["values"]["q"]["label"], section["values"]["q"]["value"]) == ("Thrice", 6)
