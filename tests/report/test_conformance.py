"""PDF/A-3b by veraPDF's judgement, and the pictures and letters that can break it."""

import io

import pdfplumber
import pytest
from fontTools.ttLib import TTCollection, TTFont
from PIL import Image, ImageCms

import calcreport as cr
from calcreport.archive.signatures.signing import signed
from calcreport.report import fonts
from calcreport.report.attachments.bundle import ROLES, Bundle
from calcreport.report.logo import plain_logo
from calcreport.report.pdf import typst_source
from tests.archive import pki
from tests.report.pages import ENGINES, open_pdf, verapdf
from tests.report.showcase import marked, picture
from tests.support import footing, new_sheet, record, rendered, run, written
from tests.walls.projects import project, wall

NAMES = {
    "Devanagari": "श्री कृष्ण",
    "Bengali": "শ্রীকান্ত",
    "Gurmukhi": "ਹਰਪ੍ਰੀਤ",
    "Gujarati": "પ્રકાશ",
    "Oriya": "ପ୍ରଭାତ",
    "Tamil": "கோவிந்த்",
    "Telugu": "శ్రీనివాస్",
    "Kannada": "ಶ್ರೀಧರ್",
    "Malayalam": "ശ്രീകുമാർ",
    "OlChiki": "ᱥᱟᱱᱛᱟᱲ",
    "Meetei": "ꯃꯤꯇꯩ",
    "Arabic": "انجینئر",
}
RARE = "壁"


@pytest.fixture
def own_font(tmp_path):
    """A collection, as Windows keeps its fonts, whose W is also the character RARE."""
    font = TTFont(fonts.FOLDER / fonts.BOLD)
    for table in (table for table in font["cmap"].tables if table.isUnicode()):
        table.cmap[ord(RARE)] = table.cmap[ord("W")]
    (collection := TTCollection()).fonts.append(font)
    collection.save(tmp_path / "own.ttc")
    return tmp_path / "own.ttc"


def test_verapdf_passes_both_engines_plain_and_signed(tmp_path, monkeypatch, own_font):
    inputs = {"project": ("दीवार.toml", b"format = 1"), "schedule": ("sections.xlsx", b"PK")}
    names = " ".join(NAMES.values())
    cases = {
        "full": marked("₹ Ж → m⁴\u200b\x07", logo=picture("RGBA")),
        "cmyk": (
            footing(office=names[:80], checked_by=names[80:], designed_by=RARE, logo=picture("CMYK", "JPEG")).record(),
            {"fonts": [own_font]},
        ),
    }
    monkeypatch.setattr(typst_source, "PART", 3000)
    paths = []
    for engine in ENGINES:
        for case, (whole, options) in cases.items():
            paths.append(
                written(tmp_path / f"{engine}-{case}.pdf", rendered(whole, "pdf", inputs, engine=engine, **options))
            )
        content = paths[-1].read_bytes()
        for role, name in zip(ROLES, [f"Test {NAMES['Tamil']}", "Test #$@", f"Test {RARE}"], strict=True):
            content = signed(Bundle.read(paths[-1], content), role, pki.signer(name), font_files=[own_font])
        paths.append(written(tmp_path / f"{engine}-signed.pdf", content))
    drawings = rendered(record(project(wall(height=1, length=3))), "drawings", inputs)
    paths.append(
        written(tmp_path / "drawings.pdf", signed(Bundle.read(tmp_path, drawings), ROLES[0], pki.signer("Test")))
    )
    # So that a validator which passes everything would be noticed.
    spoilt = written(tmp_path / "spoilt.pdf", paths[-1].read_bytes().replace(b"%PDF-1.7", b"%PDF-9.7"))
    verdicts = verapdf([*paths, spoilt])
    assert verdicts.pop("spoilt.pdf").startswith("FAIL")
    assert verdicts == {path.name: "PASS" for path in paths}


def test_each_script_of_india_is_shaped_in_a_font_of_its_own(engine):
    page = open_pdf(new_sheet(" ".join(NAMES.values()))[0].record(), engine).pages[0]
    assert len({char["fontname"] for char in page.chars if not char["text"].isascii() and char["top"] < 60}) >= len(
        NAMES
    )
    if engine == "typst":
        assert all(any(script in char["fontname"] for char in page.chars) for script in NAMES)


def test_a_character_that_no_font_has_is_named_with_the_mend(tmp_path, engine, own_font):
    calculation = footing(checked_by=f"Mr {RARE}")
    with pytest.raises(cr.ReportError, match=f"U\\+58C1 .*Mr {RARE}.*--font FILE"):
        cr.write_report(calculation, tmp_path / "out", "a", engine=engine)
    assert not (tmp_path / "out").exists()
    pdf, *_ = cr.write_report(calculation, tmp_path / "out", "a", engine=engine, fonts=[own_font])
    assert f"Mr {RARE}" in pdfplumber.open(pdf).pages[0].extract_text(x_tolerance=1.5)


def test_a_signers_name_that_no_font_has_is_refused_until_one_is_given(tmp_path, monkeypatch, capsys, own_font):
    monkeypatch.setenv("CALCREPORT_KEY_PASSPHRASE", pki.PASSPHRASE)
    (report,) = cr.write_report(footing(), tmp_path, "a", formats=["pdf"], engine="typst")
    command = ("sign", report, "--role", "designer", "--key", written(tmp_path / "k.p12", pki.p12(f"Test {RARE}")))
    assert run(*command, "--out", tmp_path / "b.pdf") == 2
    assert "U+58C1" in capsys.readouterr().err and not (tmp_path / "b.pdf").exists()
    assert run(*command, "--out", tmp_path / "b.pdf", "--font", own_font) == 0


@pytest.mark.parametrize("content", [None, b"", b"not a font", (fonts.FOLDER / fonts.BOLD).read_bytes()[:3000]])
def test_a_font_that_cannot_be_used_is_named(tmp_path, content):
    path = tmp_path / "bad.ttf" if content is None else written(tmp_path / "bad.ttf", content)
    with pytest.raises(cr.ReportError, match=r"bad\.ttf: .*Give a \.ttf"):
        rendered(footing(office=RARE).record(), "pdf", engine="typst", fonts=[path])


def turned():
    exif = Image.Exif()
    exif[0x0112] = 6
    return picture("RGB", "JPEG", exif=exif)


def deep():
    levels = Image.linear_gradient("L").resize((300, 80)).convert("I").point(lambda level: level * 256)
    levels.convert("I;16").save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


@pytest.mark.parametrize(
    "logo",
    [
        picture("CMYK", "JPEG"),
        picture("L", "JPEG", progressive=True),
        picture("P"),
        picture("LA"),
        picture("RGB", icc_profile=ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()),
        picture("CMYK", "JPEG", icc_profile=b"no profile"),
        deep(),
    ],
    ids=range(7),
)
def test_any_logo_becomes_plain_rgb_and_looks_the_same(logo):
    whole = footing(logo=logo).record()
    plain = Image.open(io.BytesIO(plain_logo(whole["office"]["logo"])))
    assert plain.mode in ("RGB", "RGBA") and not plain.info
    # The gradient runs from black at the top to white at the foot.
    assert [plain.getpixel((150, y))[0] for y in (0, 40, 79)] == pytest.approx([0, 128, 255], abs=6)
    assert rendered(whole, "docx").startswith(b"PK")


def test_a_photograph_on_its_side_is_turned_upright():
    plain = Image.open(io.BytesIO(plain_logo(footing(logo=turned()).record()["office"]["logo"])))
    assert plain.height > plain.width
