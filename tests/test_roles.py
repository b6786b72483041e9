"""Roles are recorded for programs, and never printed."""

import json

import pytest

import calcreport as cr
from calcreport.record.validation import parse_record

CLAUSE = cr.Standard("Note 1", "Roles", "2026").clause("1")


def record_with(role):
    calculation = cr.Calculation("Roles")
    part = calculation.section("One").part("Part", role=role)
    a = part.input("a", "Length", "2 m", listed=False)
    part.check("check", "Check", a > 0, CLAUSE, role=role)
    part.rule("rule", "Rule", True, "It is met.", CLAUSE, role=role)
    part.not_checked("left", "Left out", "No data.", CLAUSE, role=role)
    part.text("Words.", role=role)
    part.table("Table", ["a"], [[a]], role=role)
    drawing, chart = cr.Drawing("Drawing", role=role), cr.Chart("Chart", "x", "y", role=role)
    drawing.line([(0, 0), (1, 1)])
    chart.series("Line", [(0, 0), (1, 1)])
    part.figure(drawing)
    part.figure(chart)
    return calculation.record()


def test_a_role_is_recorded_only_where_given_and_is_not_printed():
    with_roles, without = record_with("main.item"), record_with("")
    text = json.dumps(with_roles)
    assert text.count('"role": "main.item"') == 8
    assert text.replace(', "role": "main.item"', "") == json.dumps(without)
    assert "main.item" not in cr.render_html(parse_record(text.encode(), "roles.json"))


def test_a_role_is_dotted_words():
    with pytest.raises(cr.CalculationError, match="cannot be a role"):
        record_with("Cross section")
