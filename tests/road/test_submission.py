"""The report of a whole wall."""

import io
import json
import re
import zipfile
from itertools import pairwise

import pdfplumber
import pypdfium2
import pytest
from PIL import Image

import calcreport as cr
from calcreport.archive.recompute import inconsistencies
from calcreport.archive.verify import verify
from calcreport.record.validation import parse_record
from tests.road.ramp import RAMP, TABLES, WALLS
from tests.support import record, record_bytes, rendered, run, sample, seismic, written
from tests.walls.projects import GRID, project, wall

ORDER = [
    "Ramp",
    "Summary",
    "Contents",
    "Design basis",
    "L1",
    "L2",
    "R1",
    "Reinforcement schedule",
    "Bill of",
    "Appendix",
]


def plain(html):
    return " ".join(re.sub(r"<[^>]+>", " ", html).split())


def chapters(text):
    body = cr.render_html(record(text)).partition("<main>")[2].partition("</main>")[0]
    parts = re.split(r"<h1[^>]*>(.*?)</h1>", body)[1:]
    return {plain(title).split(" ", 1)[1]: plain(rest) for title, rest in zip(parts[::2], parts[1::2], strict=True)}


@pytest.mark.parametrize("engine", ["typst", "weasyprint"])
def test_the_parts_come_in_order_and_each_row_of_the_summary_gives_its_sheet(engine, tmp_path):
    # A summary is the shortest report that has every part.
    path = written(tmp_path / "ramp.toml", RAMP)
    assert run("build", path, "--out", tmp_path, "--formats", "pdf", "--engine", engine, "--detail", "summary") == 0
    with pdfplumber.open(tmp_path / "ramp.pdf") as pdf:
        cover, summary = (page.extract_text() for page in pdf.pages[:2])
    with pypdfium2.PdfDocument(tmp_path / "ramp.pdf") as pdf:
        sheets = {mark.get_title(): mark.get_dest().get_index() + 1 for mark in pdf.get_toc(max_depth=1)}
    starts = [next(sheet for title, sheet in sheets.items() if name in title) for name in ORDER[1:]]
    assert all(first < second for first, second in pairwise([1, *starts]))
    assert starts[5] - starts[4] <= 3 and starts[6] - starts[5] <= 3
    for words in ("South approach", "left side 0+000 to 0+030", "A 2026-01-05 First <issue>", "Signature"):
        assert words in cover
    assert re.findall(r"(?m)^[LR]\d .* O\.K\. (\d+)$", summary) == [f"{sheet}" for sheet in starts[3:6]]
    verified = verify(tmp_path / "ramp.pdf", [])
    assert [*verified.pages.details, *verified.expressions.details, *verified.recomputed.details] == []


def test_the_summary_gives_factors_of_safety_and_pressures():
    row = re.search(r"L2 (.*?) O\.K\.", plain(cr.render_html(record(RAMP)).partition("Summary of all sections")[2]))[1]
    H, L, q, sliding, overturning, *_ = map(float, row.split())
    # Combination B: a block 3.5 m by 1.8 m with its barrier, against soil and traffic at 1.5 times.
    weight, soil, traffic = 19 * 1.8 * 3.5, 1.5 * 19 * 1.8**2 / 6, 1.5 * 20 * 1.8 / 3
    assert (H, L) == (1.8, 3.5)
    assert sliding == pytest.approx((weight + 10) * 3**-0.5 / (soil + traffic), abs=0.01)
    assert overturning == pytest.approx((weight * 1.75 + 5) / (soil * 0.6 + traffic * 0.9), abs=0.01)
    assert q == round(record(RAMP)["sections"][1]["values"]["external.A.q_r"]["value"])


@pytest.mark.parametrize("detail", ["summary", "standard", "full"])
@pytest.mark.parametrize("text", [RAMP, seismic(), sample("two_tiers")], ids=["ramp", "annexure", "tiers"])
def test_every_link_lands_and_no_row_lacks_one(text, detail):
    page = cr.render_html(record(text), detail=detail)
    anchors = re.findall(r' id="([^"]+)"', page.partition("<script")[0])
    assert len(anchors) == len(set(anchors)) and set(re.findall(r'href="#([^"]+)"', page)) <= set(anchors)
    rows = page.partition("Governing checks")[2].partition("</table>")[0].split("<tr>")[2:]
    assert rows and all(row.count("href=") == 2 for row in rows)


def test_another_section_says_what_differs_and_works_a_formula_that_is_new():
    wet = WALLS[1] | {"water": {"depth_below_pad": "0.5 m"}, "loads": {"traffic": "24 kPa", "strips": []}}
    own = chapters(project(WALLS[0], wet, **TABLES))["L2 O.K."]
    assert re.search(r"apart from these.*Traffic surcharge q l 24.kPa", own) and "Unit weight of the facing" not in own
    assert re.search(r"It has none of these: Crash barrier", own)
    assert re.search(r"No earlier section has.*Ultimate bearing capacity", own)
    assert all(words in own for words in ("External forces", "Forces and capacities", "Least slip surfaces", "Figure"))


def test_an_omission_names_its_sections_and_the_basis_its_sources():
    tested = WALLS[1] | {"soil": {"reinforced": {"plasticity_index": 3}}}
    text = project(WALLS[0], tested, WALLS[2], soil={"source": "Report 12"}, product=GRID | {"source": "Certificate 9"})
    found = chapters(text)
    assert "Plasticity of the reinforced fill No data are given. L1; R1" in found["Appendix: readings and omissions"]
    assert "30° Report 12" in found["Design basis"] and "Source for P: Certificate 9" in found["Design basis"]
    assert "Annexure A5" not in found["Design basis"]


def test_the_record_is_read_back_whole_and_a_damaged_package_is_refused():
    content = record_bytes(record(RAMP))
    assert inconsistencies(parse_record(content, "ramp.json")) == []
    for damage in ({"governing": "None"}, {"products": {}}, {"paper": "A9"}, {"figures": {}}):
        whole = json.loads(content)
        whole["package"] |= damage
        with pytest.raises(cr.ProjectError, match="not a whole calcreport record"):
            parse_record(json.dumps(whole).encode(), "ramp.json")


def test_a_record_from_before_the_package_keeps_its_order():
    older = {key: value for key, value in record(RAMP).items() if key != "package"}
    page = cr.render_html(older, detail="summary")
    assert 'id="cover"' not in page and page.index("Bill of quantities") < page.index("L2", page.index('id="contents"'))


def test_word_has_the_same_parts_with_links_and_takes_a_cmyk_logo(tmp_path):
    Image.new("CMYK", (90, 30), (0, 90, 200, 10)).save(tmp_path / "logo.jpg")
    small = wall("Only", 1.0, 3, chainage_from="0 m", chainage_to="9 m")
    path = written(tmp_path / "wall.toml", project(small, office={"logo": "logo.jpg"}))
    assert run("build", path, "--out", tmp_path, "--formats", "docx") == 0
    assert any(name.endswith(".png") for name in zipfile.ZipFile(tmp_path / "wall.docx").namelist())
    xml = zipfile.ZipFile(io.BytesIO(rendered(record(RAMP), "docx"))).read("word/document.xml").decode()
    titles = [plain(one) for one in re.findall(r'w:val="Heading1"/>(.*?)</w:p>', xml)]
    assert all(name in title for name, title in zip(ORDER[1:], titles, strict=True))
    assert set(re.findall(r'w:anchor="(\w+)"', xml)) <= set(re.findall(r'w:name="(\w+)"', xml))
    assert all(
        words in xml for words in ("South approach", "First &lt;issue&gt;", "Least factors of safety", "PAGEREF")
    )


def test_building_several_sections_tells_of_each_file_as_it_is_written(tmp_path, capsys):
    path = written(tmp_path / "ramp.toml", RAMP)
    assert run("build", path, "--out", tmp_path, "--formats", "pdf,json,drawings", "--detail", "summary") == 0
    told = capsys.readouterr().err.splitlines()
    steps = ["Writing the report", "Writing the record", "Writing the drawings", "Saving the files"]
    assert [line for line in told if line in steps] == steps
    assert any(line.startswith("Writing the report: part 1 is done") for line in told)
