"""The application's routes with kinds of structure from other packages."""

import io
import math
import time
import tomllib
import zipfile

import pytest

from calcreport.jobs import ALL_FORMATS
from calcreport.web.folder import Folder
from calcreport.web.server import create_app
from tests.kinds.packages import GRAVITY_WALL
from tests.kinds.test_keys import BEAM, PROJECT
from tests.support import static, written

QUAY = (GRAVITY_WALL / "quay.toml").read_text(encoding="utf-8")
WALL = {"facing": "block", "reinforcement": "geogrid", "zone": "none", "basis": "irc"}


class Served:
    """The application starts at the first request, with whatever is installed by then."""

    def __init__(self, folder):
        self.folder, self.app = folder, None

    def __call__(self, route, body=None, method="POST", **options):
        self.app = self.app or create_app(Folder(self.folder), None, 80, library=self.folder / "library")
        return self.app.test_client().open(f"/api/{route}", json=body, method=method, **options)

    def opened(self, text):
        written(self.folder / "job.toml", text)
        return self("open", {"name": "job.toml"}).json

    def done(self, route, body):
        id = self(route, body).json["id"]
        while (state := self(f"work/{id}", method="GET").json)["running"]:
            time.sleep(0.05)
        return state | {"id": id}

    def uploaded(self, name, content):
        return self("upload", data=content, query_string={"name": name}).json["upload"]


@pytest.fixture
def post(packages, tmp_path):
    yield (served := Served(tmp_path))
    served.app.extensions["close"]()


@pytest.fixture
def quay(packages, post):
    packages.install_the_gravity_wall()
    return post.opened(QUAY)


@pytest.fixture
def beams(packages):
    packages.install("beams", "1.0", {"beams": "beams:KIND"}, {"beams.py": BEAM})


def test_every_table_is_on_one_tab(quay, post):
    form = post("start", method="GET").json["form"]
    tables = [key for family in (form["common"], *form["families"]) for _, keys in family["tabs"] for key in keys]
    assert sorted(tables) == sorted(form["fields"])
    walls, own = form["families"]
    assert walls["lists"] == ["walls", "slopes", "ground_models"]
    assert (own["tabs"], own["script"]) == ([["Waterfront gravity wall", ["gravity_walls"]]], None)
    with post.app.test_client().get(walls["script"]) as script:
        assert (script.status_code, script.mimetype) == (200, "text/javascript")


def test_every_sort_of_key_has_its_field(beams, post):
    fields = post("start", method="GET").json["form"]["fields"]["beams"]["item"]["fields"]
    assert {key: (one["kind"], one["required"], one["default"]) for key, one in fields.items()} == {
        "name": ("text", True, None),
        "depth": ("number", True, None),
        "loads": ("rows", True, None),
        "bars": ("number", False, "2"),
        "grade": ("choice", True, None),
        "precast": ("flag", False, False),
        "copy": ("text", False, None),
        "duct": ("table", False, None),
        "source": ("text", False, ""),
    }
    assert [fields["depth"][key] for key in ("label", "help", "unit")] == ["Depth", 'Overall, as "built".', "mm"]
    assert fields["grade"]["names"] == ["M30", "M35"]
    assert fields["loads"]["item"]["fields"]["force"]["unit"] == "kN"


def test_a_new_project_is_all_examples_and_its_report_says_so(beams, post):
    project = post("new", {"kind": "beams", "title": ""}).json
    assert project["name"] == "Beam.toml"
    assert project["data"]["unconfirmed"] == {
        "beams.0.depth": "300 mm",
        "beams.0.loads.0.name": "Deck",
        "beams.0.loads.0.force": "10 kN",
        "beams.0.bars": 4,
        "beams.0.grade": "M30",
        "beams.0.precast": False,
    }
    assert tomllib.loads(project["base"]) == project["data"]
    checks = {check["id"]: check for check in post("preview", project).json["checks"]}
    assert checks["shear"]["utilisation"] == pytest.approx(10 / (4 * 30 * 0.3))
    assert "depth" in checks["inputs.examples"]["reason"]


def test_the_preview_follows_an_edit_in_any_unit(quay, post):
    quay["data"]["gravity_walls"][0]["width"] = "2000 mm"
    answer = post("preview", quay).json
    assert (answer["status"], answer["complete"]) == ("fail", True)
    (figure,) = answer["figures"]
    assert figure["name"] == "Cross-section" and "2\xa0m" in figure["svg"]
    thrust = math.tan(math.radians(45 - 34 / 2)) ** 2 * (20 - 9.81) * 6**2 / 2
    sliding = next(check for check in answer["checks"] if check["id"] == "static.sliding")
    assert sliding["utilisation"] == pytest.approx(1.5 * thrust / ((24 - 9.81) * 2 * 6 * math.tan(math.radians(30))))
    assert "static.sliding" in post("working", quay | {"section": "Wall"}).text


def test_figures_are_chosen_by_their_roles(packages, post):
    figures = """
    for caption, role in [("The soils and a circle", ""), ("Forces", "preview.forces"), ("Plan", "section")]:
        drawing = cr.Drawing(caption, role=role)
        drawing.line([(0, 0), (1, 1)])
        sheet.figure(drawing)

KIND ="""
    packages.install("beams", "1.0", {"beams": "beams:KIND"}, {"beams.py": BEAM.replace("\nKIND =", figures)})
    assert [one["name"] for one in post("preview", post.opened(PROJECT)).json["figures"]] == ["Plan", "Forces"]


def test_a_fault_has_the_path_of_its_field(beams, post):
    project = post.opened(PROJECT)
    project["data"]["beams"][0]["loads"][1]["force"] = "4 m"
    (fault,) = post("survey", project).json["faults"]
    assert fault["path"] == ["beams", 0, "loads", 1, "force"]


def test_saving_keeps_the_comments(quay, post):
    quay["data"]["gravity_walls"][0]["soil"]["friction_angle"] = "33 deg"
    post("save", quay)
    assert (post.folder / "job.toml").read_text() == QUAY.replace('"34 deg"', '"33 deg"')


def test_either_kind_is_added_to_a_project_of_the_other(quay, post):
    for wanted in ({"kind": "walls", **WALL}, {"kind": "gravity_walls"}, {"kind": "gravity_walls"}):
        quay["data"] = post("add", wanted | {"data": quay["data"]}).json["data"]
    names = ["Wall", "Section 1", "Section 2", "Example"]
    assert [section["name"] for section in post("survey", quay).json["sections"]] == names
    assert [post("preview", quay | {"section": name}).json["complete"] for name in names] == [True, True, True, False]
    marks = quay["data"]["unconfirmed"]
    assert {"gravity_walls.2.height", "walls.0.height", "loads.traffic"} <= marks.keys()
    assert not any(key.startswith("gravity_walls.0.") for key in marks)
    saved = post("save", quay).json["base"]
    assert tomllib.loads(saved) == quay["data"] and saved.startswith("# The lecture gives")


def test_a_pasted_heading_that_could_mean_two_keys_is_asked_about(quay, post):
    labels = {"name": "Name", "fill.weight": "Fill: Unit weight", "bed.weight": "Bed: Unit weight", "h": "Height"}
    columns = [{"key": key, "label": label, "is_number": key != "name"} for key, label in labels.items()]

    def paste(text):
        asked = {"kind": "gravity_walls", "text": text, "columns": columns, "shown": 1, "row": 0, "column": 0}
        return post("paste", asked).json

    (row,) = paste("Name\tHeight (mm)\tFill unit weight\nQ1\t6000\t19\n")["rows"]
    assert row["cells"] == [["name", "Q1", ""], ["h", "6000", "mm"], ["fill.weight", "19", ""]]
    asked = paste("Name\tHeight\tUnit weight\nQ1\t6\t19\n")["question"]
    assert [one["key"] for one in asked["columns"]] == ["name", "h", None]


def test_every_format_is_made_and_the_checker_can_use_the_report(quay, post):
    made = post.done("outputs", quay | {"formats": ALL_FORMATS})
    with post(f"work/{made['id']}/result", method="GET") as answer, zipfile.ZipFile(io.BytesIO(answer.data)) as files:
        assert len(files.namelist()) == len(ALL_FORMATS) + 1
        report = post.uploaded("job.pdf", files.read("job.pdf"))
    assert post("download/dxf", quay).data.endswith(b"EOF\n")
    assert "recompute to the record? Yes" in post.done("check/verify", {"report": report})["words"]
    assert post.done("check/page", {"report": report})["is_page"]
    quay["data"]["gravity_walls"][0]["width"] = "6 m"
    (section,) = post.done("check/revisions", {"report": quay, "other": report})["sections"]
    assert [(one["id"], one["old_text"], one["new_text"]) for one in section["inputs"]] == [("B", "5.5 m", "6 m")]
    theirs = post.uploaded("theirs.csv", b"id,value,unit\nH,6000,mm\n")
    assert post.done("check/figures", {"report": report, "other": theirs})["rows"][0]["finding"] == "agrees"


def test_packages_that_cannot_be_used_are_named_and_stop_nothing_else(packages, post):
    packages.install("broken", "0.3", {"piles": "broken:KIND"}, {"broken.py": "import no_such_library"})
    packages.install_the_gravity_wall()
    packages.install("harbour", "2", {"gravity_walls": "waterfront_gravity_wall:KIND", "soil": "harbour:KIND"}, {})
    start = post("start", method="GET").json
    assert [family["key"] for family in start["form"]["families"]] == ["walls"]
    clash, broken, ignored = start["kind_faults"]
    assert "harbour and waterfront-gravity-wall each offer" in clash
    assert "broken 0.3, cannot be loaded" in broken and 'named "soil"' in ignored
    assert post("new", {"kind": "piles"}).json["error"] == broken
    with pytest.warns(match="That kind is ignored"):
        assert post("preview", post.opened(QUAY)).json["faults"] == [{"path": ["gravity_walls"], "message": clash}]
        assert post("preview", post.opened(static())).json["checks"]


def test_a_project_whose_kind_is_not_installed_is_saved_whole(post):
    project = post.opened(QUAY)
    (fault,) = post("preview", project).json["faults"]
    assert '"gravity_walls" is not installed' in fault["message"]
    project["data"]["project"]["title"] = "Quay"
    assert post("save", project).json["base"] == QUAY.replace("Waterfront gravity wall under earthquake", "Quay")


def test_an_error_in_the_packages_calculation_gives_no_verdict(packages, post):
    packages.install_the_gravity_wall(edit=lambda text: text.replace("    reason = ", "    reason = 1 / 0 and "))
    project = post.opened(QUAY)
    for route in ("preview", "working", "download/json"):
        answer = post(route, project | {"section": "Wall"})
        assert answer.status_code == 422 and list(answer.json) == ["error"]
        assert "waterfront-gravity-wall 1.0.0" in answer.json["error"] and "no verdict" in answer.json["error"]
