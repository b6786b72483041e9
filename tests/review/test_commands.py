"""explain, diff and compare, and the sources that they read."""

import csv
import json
import math
import re

import pytest

import calcreport as cr
from calcreport.record.graph import RecordedGraph
from calcreport.review.compare import compare
from calcreport.review.diff import diff
from calcreport.review.explain import sensitivities
from tests.support import DATA, SAMPLES, footing, record, run, sample, section, static, written

SHORTER = ('"7.6 m"', '"6 m"')


@pytest.fixture
def saved(tmp_path):
    return written(tmp_path / "wall.json", json.dumps(record(static())))


def test_explain_goes_down_to_the_inputs(saved, capsys):
    assert run("explain", saved, "external.A.V_1") == 0
    out = capsys.readouterr().out
    assert "1.5 * 18.5 * 10.75 * 7.6 = 2267.18 kN/m" in out
    assert "L = 7.6 m  (input)" in out and "Used by: external.A.R_v" in out
    assert run("explain", saved, "external.B.slidng") == 2
    assert "Did you mean external.B.sliding" in capsys.readouterr().err


def test_the_ranking_is_the_derivative():
    """Sliding resistance is proportional to L tan(phi), and nothing else depends on the foundation's angle."""
    ranked, phi = dict(sensitivities(RecordedGraph(section(static())), "external.B.sliding")), math.radians(30)
    assert ranked["wall.phi_3"] == pytest.approx(-phi / (math.sin(phi) * math.cos(phi)), rel=1e-3)
    assert list(ranked.values()) == sorted(ranked.values(), key=abs, reverse=True)


def test_the_same_length_in_other_units_is_no_change(saved, tmp_path, capsys):
    assert run("diff", saved, written(tmp_path / "new.toml", static(('"7.6 m"', '"7600 mm"')))) == 0
    assert "No change" in capsys.readouterr().out


def test_diff_traces_a_flipped_verdict_to_its_input():
    changes = diff(record(static()), record(static(SHORTER)))
    (changed,) = changes["sections"]
    assert changes["status"] == {"old": "pass", "new": "fail"}
    assert [(one["id"], one["old"], one["new"]) for one in changed["inputs"]] == [("wall.L", 7.6, 6)]
    sliding = next(one for one in changed["verdicts"] if one["id"] == "external.B.sliding")
    assert (sliding["new_status"], sliding["causes"]) == ("fail", ["wall.L"])
    assert "wall.K_a1" not in [one["id"] for one in changed["results"]]


def test_diff_sees_another_product():
    weaker = static(('"0.203 m", product = "GG150"', '"0.203 m", product = "GG60"'))
    (changed,) = diff(record(static()), record(weaker))["sections"]
    rupture = next(one for one in changed["verdicts"] if one["id"] == "layer.1.A.rupture")
    assert rupture["causes"] and set(rupture["causes"]) <= {one["id"] for one in changed["inputs"]}


@pytest.mark.parametrize("kind", ["static", "seismic"])
def test_compare_singles_out_the_slips_of_annexure_a5(kind):
    with (DATA / "annexure_a5_values.csv").open(encoding="utf-8") as file:
        noted = {row["id"] for row in csv.DictReader(file) if row["project"] == kind and row["why_they_differ"]}
    results = compare(record(sample(f"annexure_a5_{kind}")), SAMPLES / f"annexure_a5_{kind}_printed.csv")
    found = {one.id: one.finding for one in results}
    slips = {id for id, finding in found.items() if finding == "slip"}
    first = {"layer.1.S_v", "layer.1.L_e"} if kind == "static" else {"external.seismic.P_AE", "internal.seismic.W_A"}
    assert first <= slips <= noted
    assert found["layer.1.A.T" if kind == "static" else "external.seismic.R_h"] == "follows"


def test_compare_redoes_a_step_from_their_own_figures(tmp_path, capsys):
    (source,) = cr.write_report(footing(), tmp_path, "footing", formats=["json"])
    claims = written(tmp_path / "theirs.csv", "ID;Value;Unit\nB;2000;mm\nq;150,0;kPa\nbearing;0,9;\n")
    assert run("compare", source, claims, "--json") == 1
    findings = [(one["id"], one["finding"], one["redone"]) for one in json.loads(capsys.readouterr().out)]
    assert findings == [("B", "other input", 2.4), ("q", "follows", 150), ("bearing", "slip", 0.75)]
    assert run("compare", source, written(claims, "id,value,unit\nq,125,kN\nqq,1,\n")) == 2
    assert re.search(r"wrong kind of unit.*\n.*no id \"qq\"", capsys.readouterr().err)


def test_a_pdf_is_a_source(tmp_path, capsys):
    pdf, _, saved = cr.write_report(footing(), tmp_path, "footing")
    assert run("diff", pdf, saved) == 0
    assert run("explain", pdf, "q") == 0
    assert "300 / 2.4 = 125 kPa" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("a.json", lambda text: text[:900], "not JSON"),
        ("a.json", lambda text: '{"name": "another program"}', "no sections"),
        ("a.json", lambda text: text.replace('"format": 1', '"format": 2'), "Upgrade"),
        ("a.json", lambda text: text.replace('["/"', '["__import__"'), "unknown operation"),
        ("a.json", lambda text: text.replace('"value": 300.0', '"value": "300"'), "values/P/value"),
        ("a.json", lambda text: text.replace('"inputs": ["P"', '"inputs": ["q"'), "not there before it"),
        ("a.json", lambda text: text.replace('"relation"', '"relative"'), "the check bearing is not whole"),
        ("a.json", lambda text: text.replace('"kind": "check"', '"kind": "cheque"'), "its 'kind' should be one of"),
        ("a.json", lambda text: text.replace('"kind": "check"', '"sort": "check"'), "it has no 'kind'"),
        ("a.json", lambda text: text.replace('"project": {', '"project": {"client": 5, '), "is not text"),
        ("a.pdf", lambda text: "%PDF-1.7\n", "damaged"),
        ("a.pdf", lambda text: text, "not a PDF"),
    ],
)
def test_a_damaged_or_foreign_file_is_named(tmp_path, capsys, name, damage, message):
    path = written(tmp_path / name, damage(json.dumps(footing().record())))
    assert run("explain", path, "q") == 2
    error = capsys.readouterr().err
    assert name in error and message in error


def test_claims_may_have_a_title_a_row_of_units_a_total_and_any_letter_case(tmp_path, capsys):
    (source,) = cr.write_report(footing(), tmp_path, "footing", formats=["json"])
    claims = written(
        tmp_path / "theirs.csv", "Our figures\nID,Value,Checked\n,(mm),\nb,2400,yes\nQ,125 kPa,\nTotal,2525,\n"
    )
    assert run("compare", source, claims) == 0
    said = capsys.readouterr()
    assert "agrees: 2." in said.out and '"Total" sums up' in said.err and '"Checked" is not used' in said.err
    assert run("compare", source, written(claims, "id,value,unit\nB,#DIV/0!,m\nq,125,kPa\n")) == 2
    assert "cell B2: this holds the error value" in capsys.readouterr().err
