"""What the tests share."""

import tempfile
from functools import cache
from pathlib import Path

import calcreport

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


def calculate(content):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wall.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return calcreport.calculate_project(path)


@cache
def record(text):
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
