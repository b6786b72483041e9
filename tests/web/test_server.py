"""The application's routes, with no browser."""

import itertools
import mimetypes
import multiprocessing
import time
import tomllib

import pytest

from calcreport.structures.reinforced_soil.application.starting import questions
from calcreport.web.document import as_data, merged, plain_text
from calcreport.web.folder import Folder, open_sample, samples
from calcreport.web.form import project_form
from calcreport.web.server import create_app, listen
from tests.support import ROOT, record, run, static, written

HERE = "http://127.0.0.1:8102"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "job").mkdir()
    written(tmp_path / "job/wall.toml", static())
    return tmp_path / "job"


@pytest.fixture
def post(folder):
    app = create_app(Folder(folder), "wall.toml", 8102, library=folder.parent / "library.toml")
    client = app.test_client()
    yield lambda route, body=None, method="POST", **options: client.open(
        f"/api/{route}", json=body, method=method, base_url=HERE, **options
    )
    app.extensions["close"]()


def every_field(node, path=()):
    for fields in (node.get("fields", {}), *node.get("variants", {}).values()):
        for key, field in fields.items():
            yield (*path, key), field
            yield from every_field(field.get("item", field), (*path, key))


def keys_in(typed, path=()):
    for item in typed if isinstance(typed, list) else [typed]:
        for key, value in item.items() if isinstance(item, dict) else ():
            place = path if path == ("reinforcement", "products") and isinstance(value, dict) else (*path, key)
            yield place
            yield from keys_in(value, place)


def test_every_field_has_help_and_every_sample_has_its_fields():
    fields = dict(every_field(project_form()))
    assert [path for path, field in fields.items() if field["help"] is None] == []
    assert fields["soil", "reinforced", "friction_angle"]["clause"] == "Clause 3.2"
    for name in samples():
        data = open_sample(name)["data"]
        # The program writes these two, and the page only carries them along.
        assert {key for key in keys_in(data) if key[0] not in ("format", "schedule_account")} <= fields.keys(), name
        assert tomllib.loads(plain_text(data)) == data


def test_saving_changes_only_what_was_edited():
    base = static(
        ('height = "10.15 m"', 'height = "10.15 m"  # from the survey'), ('"GG150" },', '"GG150" },  # lowest')
    )
    data = as_data(tomllib.loads(base))
    assert merged(base, data) == base
    data["walls"][0]["height"] = "10 m"
    del data["walls"][0]["layers"][1]
    expected = base.replace('"10.15 m"', '"10 m"').replace('  { elevation = "0.812 m", product = "GG150" },\n', "")
    assert merged(base, data) == expected
    data["seismic"] = {"zone": "III"}
    data["walls"] += [{"name": 'A "new" # one', "soil": {"foundation": {"cohesion": "5 kPa"}}, "layers": [{}]}]
    text = merged(base, data)
    assert tomllib.loads(text) == data and "# from the survey" in text and "},  # lowest" in text


def test_a_file_changed_on_disk_is_not_overwritten(folder, post):
    opened = post("open", {"name": "wall.toml"}).json
    opened["data"]["project"]["revision"] = "B"
    written(folder / "wall.toml", theirs := static().replace("\n", "\r\n") + "# theirs\r\n")
    refused = post("save", opened)
    assert refused.status_code == post("save", opened | {"stamp": None}).status_code == 409
    assert (folder / "wall.toml").read_bytes() == theirs.encode()
    assert post("save", opened | {"stamp": refused.json["stamp"]}).status_code == 200
    assert b'revision = "B"\r\n' in (folder / "wall.toml").read_bytes()


def test_a_pass_is_never_given_before_the_searches(post):
    opened = post("open", {"name": "wall.toml"}).json
    quick, whole = (post("preview", opened | {"searches": searches}).json for searches in (False, True))
    assert (quick["status"], whole["status"]) == ("working", "pass")
    sliding = next(check for check in quick["checks"] if check["id"] == "external.B.sliding")
    assert sliding["utilisation"] == pytest.approx(789.72 / 886.91, rel=1e-4)


def test_a_name_with_brackets_is_a_wall_of_its_own(post):
    opened = post("open", {"name": "wall.toml"}).json
    walls = opened["data"]["walls"]
    walls[:] = [walls[0] | {"name": "S1 (left)"}, {"name": "S1", "height": "3 m", "embedment": "1 m"}]
    statuses = [post("preview", opened | {"section": name}).json["status"] for name in ("S1 (left)", "S1")]
    assert statuses == ["working", "no layers"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.org:8102"},
        {"Origin": "http://example.org"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_a_foreign_host_or_origin_is_refused(post, headers):
    assert post("open", {"name": "wall.toml"}, headers=headers).status_code == 403


def test_only_the_projects_folder_is_touched(folder, post):
    outside = written(folder.parent / "outside.toml", static())
    (folder / "link.toml").symlink_to(outside)
    for name in ("../outside.toml", str(outside), "..\\outside.toml", "link.toml", "notes.txt", "con.toml"):
        assert post("open", {"name": name}).status_code == post("save", {"name": name}).status_code == 422
    opened = post("open", {"name": "wall.toml"}).json
    opened["data"]["schedule"] = {"file": "../outside.toml"}
    assert "outside the project's folder" in post("preview", opened).json["faults"][0]["message"]
    assert outside.read_text() == static()


def test_no_file_of_the_page_takes_its_type_from_the_system(folder, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("application/x-css", None))
    client = create_app(Folder(folder), None, 80).test_client()
    addresses = [f"/static/{file.name}" for file in (ROOT / "calcreport/web/static").iterdir()]
    types = {"js": "text/javascript", "css": "text/css", "html": "text/html", "/": "text/html"}
    for address in ["/", "/report/formulas.js", "/report/formulas.css", "/report/fonts.css", *addresses]:
        with client.get(address) as answer:
            assert (answer.status_code, answer.mimetype) == (200, types[address.rpartition(".")[2]])
    assert client.get("/static/../server.py").status_code == 404


def test_uploads_are_limited(post):
    assert post("verify", data=bytes(50_000_001)).status_code == 413
    assert post("preview", {"name": "wall.toml", "base": "#" * 8_000_001}).status_code == 413
    assert "not a PDF" in post("verify", data=b"words").json["error"]


def test_it_listens_on_loopback_and_names_a_port_in_use(folder, capsys):
    with listen(0) as taken:
        address, port = taken.getsockname()
        assert address == "127.0.0.1"
        assert run("serve", folder, "--port", port, "--no-browser") == 2
    assert f"Port {port} cannot be used" in capsys.readouterr().err


def new(post, **answers):
    usual = {"title": "A", "facing": "block", "reinforcement": "geogrid", "zone": "none", "basis": "irc"}
    return post("new", usual | answers).json


@pytest.mark.parametrize("facing", questions()["facing"])
def test_any_answers_give_a_valid_project(post, facing):
    asked = questions()
    others = itertools.cycle(itertools.product(asked["zone"], asked["basis"]))
    for reinforcement, (zone, basis) in zip(asked["reinforcement"] * 2, others, strict=False):
        project = new(post, facing=facing, reinforcement=reinforcement, zone=zone, basis=basis)
        if facing == "wrap-around" and not reinforcement.startswith("geo"):
            assert "Only a flexible sheet" in project["error"]
        else:
            assert post("preview", project).json["checks"]


def test_the_report_names_an_examples_value_until_it_is_changed(post):
    project = new(post, title="../A: b")
    assert "/" not in project["name"]
    data = project["data"]
    assert "soil.foundation.friction_angle" in data["unconfirmed"]
    data["unconfirmed"] = {"loads.traffic": "24 kPa", "loads.dead_surcharge": "12 kPa"}
    data["loads"]["dead_surcharge"] = "10 kPa"
    check = record(plain_text(data))["sections"][0]["checks"]["inputs.examples"]
    assert check["status"] == "not checked"
    assert "traffic" in check["reason"] and "surcharge" not in check["reason"]


def test_the_library_takes_no_product_without_its_certificate(post, folder):
    data = new(post)["data"]

    def keep():
        return post("library", {"action": "keep", "names": ["Grid 60"], "data": data}).json

    assert post("library", {"action": "list"}).json["products"] == {}
    assert "example's values" in keep()["error"]
    del data["unconfirmed"]
    assert "names no certificate" in keep()["error"]
    data["reinforcement"]["products"]["Grid 60"] |= {"source": "Certificate 1", "creep_factor": 0.5}
    assert "creep_factor" in keep()["error"]
    del data["reinforcement"]["products"]["Grid 60"]["creep_factor"]
    assert keep()["products"]["Grid 60"]["creep_factor"] == 1.5
    written(folder.parent / "library.toml", "products = 3")
    assert "not a library" in keep()["error"]


@pytest.mark.parametrize("name", ["../../up.csv", "C:\\up.csv", "/up.csv", "con", "a\0b", "x" * 5000])
def test_an_uploads_name_is_only_a_label(post, folder, name):
    upload = post("upload", data=b"height (m),embedment (m)\n4,1\n", query_string={"name": name}).json
    assert post("schedule", upload).json["walls"][0]["height"] == "4 m"
    assert post("logo", upload).status_code == 422
    assert [path.name for path in folder.parent.rglob("*")] == ["job", "wall.toml"]
    assert post("sheets", {"upload": name}).status_code == 422


def test_cancel_ends_the_process(post):
    others = set(multiprocessing.active_children())
    id = post("design", post("open", {"name": "wall.toml"}).json | {"redesign": ["Wall"]}).json["id"]
    (process,) = set(multiprocessing.active_children()) - others
    assert post(f"work/{id}", method="DELETE").json == {"running": False, "error": "Cancelled."}
    while process.exitcode is None:
        time.sleep(0.01)
    assert process.exitcode != 0
