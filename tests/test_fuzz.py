"""Our own parsers, fed damaged input, give a value or one of our errors. Seeded."""

import json
import math
import random
import warnings
from contextlib import suppress
from copy import deepcopy
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcreport.archive.pages.numbers import page_faults
from calcreport.archive.recompute import inconsistencies
from calcreport.engine.errors import CalcReportError
from calcreport.engine.quantities import read_quantity
from calcreport.project.fields import Chainage, chainage_text
from calcreport.record.validation import parse_record
from calcreport.report.attachments import bundle
from calcreport.review.comments import read_review
from calcreport.review.diff import diff, diff_text
from tests.archive.conftest import footing_pdf
from tests.report.showcase import marked
from tests.support import footing, record_bytes, rendered, written

ROUNDS = 400
PIECES = [*"0123456789+-.,/^*()e %°:'\"\t\0²³½−٣९", "km", "m", "mm", "kN", "kPa", "deg", "H", "V", "Ch", "inf", "nan"]
TEXTS = st.lists(st.sampled_from([*PIECES, "1e999", "9" * 400, "**", "degC"]), max_size=9).map("".join) | st.text()
ODD = [
    None,
    True,
    0,
    -1,
    1e308,
    10**400,
    math.nan,
    "",
    "x",
    "\ud800",
    "9" * 5000,
    [],
    {},
    [[]],
    ["+"],
    {"kind": "part"},
]


@settings(max_examples=1500)
@given(TEXTS)
def test_a_quantity(text):
    with suppress(CalcReportError):
        assert math.isfinite(read_quantity(text).value)


@settings(max_examples=1500)
@given(TEXTS | st.floats() | st.integers())
def test_a_chainage(typed):
    with suppress(ValueError):
        metres = Chainage().read(typed)
        assert Chainage().read(chainage_text(metres)) == pytest.approx(metres, abs=1e-3)


def places(tree):
    for key, branch in tree.items() if isinstance(tree, dict) else enumerate(tree) if isinstance(tree, list) else ():
        yield tree, key
        yield from places(branch)


def damaged(content, rounds=ROUNDS):
    """Each copy has one value removed, made odd or taken from elsewhere; or else one byte changed."""
    choose, whole = random.Random(1), json.loads(content)
    found = list(places(whole))
    for _ in range(rounds):
        (holder, key), (other, its_key), how = choose.choice(found), choose.choice(found), choose.randrange(8)
        before = holder.copy()
        if how == 0:
            at = choose.randrange(len(content))
            yield content[:at] + choose.randbytes(choose.randrange(2)) + content[at + 1 :]
            continue
        if how < 3:
            del holder[key]
        else:
            holder[key] = deepcopy(other[its_key]) if how == 3 else choose.choice(ODD)
        yield json.dumps(whole).encode()
        holder.clear()
        holder.update(before) if isinstance(holder, dict) else holder.extend(before)


def test_a_stored_record():
    whole, opened = marked()[0], 0
    for content in damaged(record_bytes(whole)):
        with suppress(CalcReportError), warnings.catch_warnings(action="ignore"):
            stored = parse_record(content, "a.json")
            opened += 1
            inconsistencies(stored), diff_text(diff(whole, stored)), rendered(stored, "html")
    assert 0 < opened < ROUNDS / 2


def test_a_manifest(monkeypatch):
    whole, opened = bundle.Bundle.read(Path("a.pdf"), footing_pdf("typst")), 0
    for content in damaged(whole.files[bundle.MANIFEST]):
        monkeypatch.setattr(bundle, "_embedded", lambda *_, content=content: whole.files | {bundle.MANIFEST: content})
        with suppress(CalcReportError):
            one = bundle.Bundle.read(Path("a.pdf"), whole.content)
            opened += 1
            one.faults(), one.inputs, page_faults(one, footing().record())
            assert all(math.isfinite(edge) for box in one.manifest.signature_boxes.values() for edge in box)
    assert 0 < opened < ROUNDS


def test_a_review(tmp_path):
    whole, opened = footing().record(), 0
    mark = {
        "section": "Section",
        "id": "q",
        "line": "",
        "ticked": True,
        "comment": "Why?",
        "response": "",
        "closed": False,
    }
    review = {"format": 1, "record": "0" * 64, "reviewer": "", "report": {"title": "Strip footing"}, "marks": [mark]}
    for content in damaged(json.dumps(review).encode(), 200):
        with suppress(CalcReportError):
            rendered(whole, "html", review=read_review(written(tmp_path / "review.json", content), whole))
            opened += 1
    assert 0 < opened < 200
