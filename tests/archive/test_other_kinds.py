"""Verifying the report of a kind of structure that another package supplies."""

import pytest

from tests.kinds.test_registry import QUAY, QUAY_TABLES, SLOPE
from tests.support import run, written

PACKAGE = "waterfront-gravity-wall"
CORRECTION = """[pore-water]
release = "1.1.0"
summary = "The pore water's force is taken in full."
ids = ["water.P_w"]
bound = [1, 1.2]
"""


def with_more_water(share):
    return lambda code: code.replace("0.7 * P_1", f"{share} * P_1")


@pytest.fixture
def signed(packages, tmp_path, sign, capsys):
    packages.install_the_gravity_wall()

    def signed(text=QUAY, format="pdf"):
        project = written(tmp_path / "quay.toml", text)
        assert run("build", project, "--out", tmp_path, "--formats", format, "--engine", "typst") == 0
        path = tmp_path / ("quay.pdf" if format == "pdf" else "quay.drawings.pdf")
        assert sign(path) == 0
        capsys.readouterr()
        return path

    return signed


@pytest.mark.parametrize("format", ["pdf", "drawings"])
def test_it_is_recalculated_where_it_is_installed_and_named_where_it_is_not(
    signed, packages, verify, trust, capsys, format
):
    result = verify(report := signed(format=format))
    assert (result["state"], result["recomputed"]["holds"]) == ("verified", True)
    packages.uninstall(PACKAGE)
    result = verify(report)
    assert (result["state"], result["recomputed"]["holds"], result["pages"]["holds"]) == ("incomplete", None, True)
    assert run("verify", report, "--trust", trust) == 1
    words = " ".join(capsys.readouterr().out.split())
    assert words.startswith("INCOMPLETE") and 'Not checked for "Waterfront gravity wall"' in words
    assert f'the package {PACKAGE} 1.0.0. The kind of structure "gravity_walls" is not installed' in words
    assert run("register", report.parent, "--trust", trust) == 0 and "incomplete" in capsys.readouterr().out


def test_without_the_package_its_report_can_still_be_read(signed, packages, tmp_path, capsys):
    report = signed()
    packages.uninstall(PACKAGE)
    assert run("explain", report, "seismic.sliding") == 0 and "Hydrodynamic force" in capsys.readouterr().out
    assert run("build", report, "--out", tmp_path / "again", "--formats", "html,xlsx,dxf") == 0


def test_the_other_sections_are_recalculated_all_the_same(signed, packages, verify, monkeypatch):
    report = signed(SLOPE + QUAY_TABLES)
    assert verify(report)["state"] == "verified"
    packages.install_the_gravity_wall(edit=lambda code: "import no_such_library")
    result = verify(report)
    assert result["state"] == "incomplete" and result["recomputed"]["details"] == ["Its other sections do."]
    assert "cannot be loaded" in result["cautions"][0]
    monkeypatch.setattr("calcreport.engine.quantities._without_marks", lambda typed: typed.replace("28", "27"))
    assert verify(report)["state"] == "differs"


def test_a_later_version_must_list_what_it_changed(signed, packages, verify, trust, capsys):
    report = signed()
    packages.install_the_gravity_wall("1.1.0", with_more_water(1.0))
    assert run("verify", report, "--trust", trust) == 1
    words = " ".join(capsys.readouterr().out.split())
    assert words.startswith("DIFFERS") and f"Built with {PACKAGE} 1.0.0, and worked again with 1.1.0" in words

    packages.install_the_gravity_wall("1.1.0", with_more_water(1.0), CORRECTION)
    result = verify(report)
    assert result["state"] == "verified"
    assert [(one["id"], one["package"]) for one in result["corrections"]] == [("pore-water", PACKAGE)]

    # Beyond the correction's bound; and a correction that the report's own version already had.
    packages.install_the_gravity_wall("1.1.0", with_more_water(3.0), CORRECTION)
    assert verify(report)["state"] == "differs"
    packages.install_the_gravity_wall("1.1.0", with_more_water(1.0), CORRECTION.replace("1.1.0", "1.0"))
    assert verify(report)["state"] == "differs"

    packages.install_the_gravity_wall("1.1.0", with_more_water(1.0), CORRECTION.replace("bound", "bounds"))
    assert run("verify", report, "--trust", trust) == 2
    assert "corrections.toml: the corrections of the package" in capsys.readouterr().err
