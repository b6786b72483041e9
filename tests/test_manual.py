"""The manual's examples run as they are written, and its links lead somewhere."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from tests.support import ROOT, SAMPLES, run, soil_project, written
from tests.walls.projects import inline

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
STARTER = tomllib.loads(
    (ROOT / "calcreport/structures/reinforced_soil/starters/walls.toml").read_text(encoding="utf-8")
)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def merged(old, new):
    if isinstance(old, dict):
        return old | {key: merged(old[key], item) if key in old else item for key, item in new.items()}
    return old + new if isinstance(old, list) else new


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "sample_projects")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("pages", [("commands", "checking", "record", "bases"), ("design",)], ids=" ".join)
def test_the_commands_run_in_order(clone, pages):
    for page in (ROOT / f"docs/{name}.md" for name in pages):
        for line in "".join(blocks(page, "sh")).splitlines():
            command, *arguments = shlex.split(line)
            assert (command, run(*arguments)) == ("calcreport", int(arguments[0] in ("diff", "compare"))), line
        for code in blocks(page, "python"):
            exec(code, {})


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "text",
    [text for page in PAGES if page.stem != "kinds" for text in blocks(page, "toml")],
    ids=lambda text: text[:24],
)
def test_each_change_to_the_starter_is_accepted(clone, text):
    change = tomllib.loads(text)
    whole = merged(STARTER, change)
    path = written(Path("wall.toml"), "".join(f"{key} = {inline(item)}\n" for key, item in whole.items()))
    assert len(soil_project(path, "edit").walls) >= len(whole["walls"])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page):
    def anchors(path):
        titles = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}

    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{name}#{anchor}"
