"""What the tests share."""

import subprocess
import tempfile
from functools import cache
from pathlib import Path

import calcreport
from calcreport.cli.main import main
from calcreport.jobs import render_outputs
from calcreport.project.reader import read_project
from calcreport.record.io import json_pieces
from calcreport.report.options import Options
from calcreport.structures.reinforced_soil.assembly.structures import soil_structures
from tests.searches import forget_searches

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"
SAMPLES = ROOT / "sample_projects"
CLAUSE = calcreport.Standard("TEST-1", "A standard made up for tests", "none").clause("1")


def sample(name, *edits):
    """A sample's text with (old, new) edits, each of which must apply."""
    text = (SAMPLES / f"{name}.toml").read_text(encoding="utf-8")
    for old, new in edits:
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


def static(*edits):
    return sample("annexure_a5_static", *edits)


def seismic(*edits):
    return sample("annexure_a5_seismic", *edits)


def soil_project(*arguments):
    """The checked tables of walls, slopes and ground models. It takes what `read_project` does."""
    return soil_structures(read_project(*arguments)).project


def calculate(content):
    forget_searches()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wall.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return calcreport.calculate_project(path)


def record(text):
    return _remembered_record(text)


@cache
def _remembered_record(text):
    return calculate(text).record()


def section(text, index=0):
    return record(text)["sections"][index]


def numbers(text, index=0):
    return {id: value["value"] for id, value in section(text, index)["values"].items()}


def faults(content):
    """The lines of the error that a project gives, without the file's folder."""
    try:
        calculate(content)
    except calcreport.ProjectError as error:
        return [line[line.find("wall.toml") :] for line in str(error).splitlines()]
    raise AssertionError("the project was accepted")


def new_sheet(title="Test", **title_block):
    calculation = calcreport.Calculation(title, **title_block)
    return calculation, calculation.section("Section")


def run(*arguments):
    """The command's exit status."""
    forget_searches()
    return main([str(argument) for argument in arguments])


def written(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def footing(load=300, title="Strip footing", **title_block):
    """A report of three lines: q = P / B, checked against 200 kPa."""
    calculation, sheet = new_sheet(title, **title_block)
    P, B = sheet.input("P", "Load", f"{load} kN/m"), sheet.input("B", "Width", "2.4 m")
    q = sheet.step("q", "Bearing pressure", P / B, "kPa", CLAUSE)
    sheet.check("bearing", "Bearing", q <= sheet.input("q_a", "Allowable pressure", "200 kPa"), CLAUSE)
    return calculation


def libreoffice(path, format):
    """Converts a file, with a profile of its own so that tests can run side by side."""
    folder = path.parent / "converted"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", format, "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True)
    return folder / f"{path.stem}.{format}"


def record_bytes(record):
    return "".join(json_pieces(record)).encode()


def rendered(record, format, inputs=None, **options):
    return b"".join(render_outputs(record, [format], Options(**options), inputs)[format])
