"""No command replaces what it read, or what someone else wrote, unless it is told to."""

import zipfile

import openpyxl
import pytest
from openpyxl.writer.excel import ExcelWriter

import calcreport as cr
from calcreport.jobs import ALL_FORMATS, guard_outputs, output_name
from calcreport.report.replacing import keep_others_work
from tests.support import footing, run, written
from tests.walls.projects import project, wall

SMALL = project(wall(height=1, length=3))


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


@pytest.fixture
def job(tmp_path):
    return written(tmp_path / "job.toml", SMALL)


@pytest.mark.parametrize("format", ALL_FORMATS)
def test_a_users_file_is_kept_until_the_command_is_told(job, tmp_path, capsys, format):
    theirs = tmp_path / output_name("job", format)
    workbook(theirs, ["mine"]) if format in ("xlsx", "docx") else written(theirs, "mine")
    before, command = theirs.read_bytes(), ["build", job, "--out", tmp_path, "--engine", "typst", "--formats"]
    assert run(*command, f"json,{format}") == 2
    assert "--overwrite" in capsys.readouterr().err
    assert (theirs.read_bytes(), len(list(tmp_path.iterdir()))) == (before, 2)
    assert run(*command, format, "--overwrite") == 0
    # What we wrote is ours to replace.
    keep_others_work(theirs, format)


def save_with_its_old_date(book, path):
    ExcelWriter(book, zipfile.ZipFile(path, "w")).save()


@pytest.mark.parametrize("save", [openpyxl.Workbook.save, save_with_its_old_date])
def test_our_workbook_is_the_users_once_they_have_saved_it(job, tmp_path, save):
    command = ["build", job, "--out", tmp_path, "--formats", "xlsx"]
    assert (run(*command), run(*command)) == (0, 0)
    save(openpyxl.load_workbook(tmp_path / "job.xlsx"), tmp_path / "job.xlsx")
    assert run(*command) == 2


def test_a_schedule_is_never_replaced_wherever_it_is(tmp_path, capsys):
    (folder := tmp_path / "tables").mkdir()
    schedule = workbook(folder / "job.xlsx", ["Name", "Height (m)", "Embedment (m)"], ["Ramp", 1, 0.6])
    before = schedule.read_bytes()
    job = written(tmp_path / "job.toml", SMALL + 'schedule = { file = "tables/job.xlsx" }')
    assert run("design", job, "--out", schedule, "--overwrite") == 2
    assert "would overwrite this input" in capsys.readouterr().err
    assert schedule.read_bytes() == before
    with pytest.raises(cr.ReportError, match="this input"):
        guard_outputs(folder, "job", ["xlsx"], [], {"schedule": ("job.xlsx", before)}, overwrite=True)


def test_an_offices_template_is_an_input_and_its_pages_are_ours(tmp_path):
    template = written(tmp_path / "report.html", "<p>{{ record.status }}</p>")
    with pytest.raises(cr.ReportError, match="this input"):
        cr.write_report(footing(), tmp_path, "report", formats=["html"], templates=tmp_path, overwrite=True)
    for _ in range(2):
        (page,) = cr.write_report(footing(), tmp_path, "page", formats=["html"], templates=tmp_path)
    assert page.read_text().startswith("<p>pass</p>") and "{{" in template.read_text()


def test_design_and_register_keep_other_files(job, tmp_path):
    theirs = written(tmp_path / "levels.csv", "mine")
    assert (run("design", job, "--out", theirs), run("register", tmp_path, "--csv", theirs)) == (2, 2)
    assert theirs.read_text() == "mine"
    assert [run("design", job, "--out", out) for out in (job, tmp_path / "new.toml", tmp_path / "new.toml")] == [0] * 3
