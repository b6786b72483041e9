"""The HTML report as a review tool, in Chromium."""

import json

import pdfplumber
import pytest
from playwright.sync_api import expect

import calcreport as cr
from tests.support import footing, record, run, static, written


@pytest.fixture(scope="module")
def wall(tmp_path_factory):
    """Too short, so that sliding fails."""
    html = cr.render_html(record(static(('"7.6 m"', '"6.5 m"'))))
    return written(tmp_path_factory.mktemp("page") / "wall.html", html).as_uri()


def test_a_number_leads_to_its_working_and_back(page, wall):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(wall)
    page.locator('[id="s1-external.A.R_v"] a[data-id="external.A.V_1"]').last.click()
    trace = page.locator("#trace")
    expect(trace).to_contain_text("1.5 × 18.5 × 10.75 × 6.5")
    expect(trace).to_contain_text("IRC:SP:102-2014 Annexure A5")
    trace.locator('button[data-id="wall.L"]').click()
    expect(trace.locator("h2")).to_have_text("Length of reinforcement")
    expect(trace.locator('button[data-id="external.B.V_1"]')).to_be_visible()
    page.keyboard.press("Alt+ArrowLeft")
    expect(trace).to_contain_text("Wall: external.A.V_1")
    # This layer is tabulated, and not worked on the page.
    page.locator('td[data-id="layer.9.A.T"]').click()
    expect(trace).to_contain_text("Came from")
    assert [url for url in requests if not url.startswith("data:")] == [wall]


def test_search_and_filters(page, wall):
    page.goto(wall)
    page.keyboard.press("/")
    page.keyboard.type("external.B.sliding")
    page.keyboard.press("Enter")
    expect(page.locator("#trace li button").first).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#trace")).to_contain_text("NOT O.K.")
    page.fill("#search", "")
    page.select_option("#filter", "failures")
    expect(page.locator('[id="s1-external.A.bearing"]')).to_be_hidden()
    expect(page.locator('[id="s1-external.B.sliding"]')).to_be_visible()
    page.select_option("#filter", "above")
    page.fill("#threshold", "0.2")
    expect(page.locator('[id="s1-external.A.bearing"]')).to_be_visible()


def test_it_reads_without_javascript(browser, wall):
    page = browser.new_context(java_script_enabled=False).new_page()
    page.goto(wall)
    assert page.locator("#toolbar").is_hidden()
    assert "NOT O.K." in page.locator('[id="s1-external.B.sliding"]').inner_text()


def test_a_review_is_saved_printed_and_made_stale_by_a_revision(page, tmp_path):
    html, old = cr.write_report(footing(revision="A"), tmp_path, "old", formats=["html", "json"])
    page.goto(html.as_uri())
    for id in ("B", "q"):
        page.locator(f"#s1-{id}").focus()
        page.keyboard.press("Enter")
        expect(page.locator("#trace")).to_contain_text(f"Section: {id}")
        page.keyboard.press("t")
    page.keyboard.press("c")
    page.keyboard.type("Is <b>this</b> factored?")
    page.reload()
    expect(page.locator("#s1-q.has-tick.has-comment")).to_be_visible()
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(review := tmp_path / "review.json")
    assert [mark["id"] for mark in json.loads(review.read_text())["marks"]] == ["B", "q"]

    (new,) = cr.write_report(footing(360, revision="B"), tmp_path, "new", formats=["json"])
    assert run("build", new, "--out", tmp_path / "out", "--review", review, "--previous", old) == 0
    with pdfplumber.open(tmp_path / "out/new.pdf") as pdf:
        text = " ".join(page.extract_text(x_tolerance=1.5) for page in pdf.pages)
    assert "Is <b>this</b> factored?" in text and "Changes" in text and "300 kN/m" in text
    page.goto((tmp_path / "out/new.html").as_uri())
    expect(page.locator("#s1-q.revised")).to_contain_text("STALE")
    expect(page.locator("#s1-B")).to_contain_text("ticked")
    expect(page.locator("#s1-B .revised")).to_have_count(0)
    assert run("build", new, "--out", tmp_path / "none", "--review", old) == 2


def test_comments_have_states_and_another_reports_review_is_refused(page, tmp_path, capsys):
    html, ours = cr.write_report(footing(), tmp_path, "ours", formats=["html", "json"])
    page.goto(html.as_uri())
    for id in ("B", "q"):
        page.click(f"#s1-{id}", position={"x": 2, "y": 2})
        expect(page.locator("#trace")).to_contain_text(f"Section: {id}")
        page.fill("#comment", f"Why this {id}?")
    page.fill("#response", "See the soil report.")
    page.click("#comment-list")
    expect(page.locator("#trace li b")).to_have_text(["open", "answered"])
    page.fill("#reviewer", "Proof checker")
    page.fill("#date", "2026-01-02")
    page.locator("#panel").press("n")
    expect(page.locator("#comment")).to_have_value("Why this B?")
    page.keyboard.press("x")
    page.keyboard.press("n")
    expect(page.locator("#news")).to_have_text("No comment is open.")
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(review := tmp_path / "review.json")
    assert run("build", ours, "--out", tmp_path / "out", "--formats", "html", "--review", review) == 0
    printed = (tmp_path / "out/ours.html").read_text().split("<script")[0]
    assert all(words in printed.lower() for words in ("proof checker", "2026-01-02", "closed", "answered"))

    # It has the same section and ids.
    html, theirs = cr.write_report(footing(title="Pier 2"), tmp_path, "theirs", formats=["html", "json"])
    page.goto(html.as_uri())
    page.set_input_files("#review-file", review)
    expect(page.locator("#trace")).to_contain_text('and not "Pier 2"')
    expect(page.locator(".has-comment")).to_have_count(0)
    assert run("build", theirs, "--out", tmp_path / "none", "--review", review) == 2
    assert 'and not "Pier 2"' in capsys.readouterr().err
