"""`renew` and `register` on a folder, some of whose files and subfolders cannot be opened."""

import os
from functools import cache
from pathlib import Path

import pytest

from calcreport.archive.signatures.signing import signed
from calcreport.report.attachments.bundle import Bundle
from calcreport.report.attachments.specimen import plain_pdf
from tests.archive import pki
from tests.archive.conftest import footing_pdf
from tests.support import run, written

NAMES = ("a.pdf", "b/b.pdf", "c.pdf")


@cache
def whole():
    return signed(Bundle.read(Path(), footing_pdf("typst")), "designer", pki.signer("Test designer"))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "archive/b").mkdir(parents=True)
    for name in NAMES:
        written(tmp_path / "archive" / name, whole())
    return tmp_path / "archive"


def renew(folder, end=""):
    with pki.timestamp_authority() as url:
        return run("renew", folder, "--timestamp", url + end)


def renewed(folder):
    return [name for name in NAMES if (folder / name).stat().st_size > len(whole())]


def refuse_to_list(monkeypatch, folder):
    def scandir(path, real=os.scandir):
        if str(path) == str(folder):
            raise PermissionError(13, "Access is denied", path)
        return real(path)

    monkeypatch.setattr(os, "scandir", scandir)


@pytest.mark.parametrize("refused", ["r+b", "rb"])
def test_a_file_that_is_open_or_offline_is_named_and_the_rest_are_renewed(folder, monkeypatch, capsys, refused):
    def opened(path, mode="r", *rest, real=Path.open, **named):
        if (path.name, mode) == ("b.pdf", refused):
            raise PermissionError(13, "Access is denied")
        return real(path, mode, *rest, **named)

    monkeypatch.setattr("calcreport.report.files._LOCKS_OPEN_FILES", True)
    monkeypatch.setattr(Path, "open", opened)
    assert (renew(folder), renewed(folder)) == (1, ["a.pdf", "c.pdf"])
    said = capsys.readouterr().out
    assert "Nothing was changed" not in said and "renewed: 2 of 3" in said
    assert said.partition("NOT RENEWED")[2].splitlines()[1:] == [f"  {folder / NAMES[1]}"]


def test_a_subfolder_that_cannot_be_listed(folder, monkeypatch, capsys, trust):
    refuse_to_list(monkeypatch, folder / "b")
    assert (renew(folder), renewed(folder)) == (1, ["a.pdf", "c.pdf"])
    assert capsys.readouterr().out.endswith(f"  {folder / 'b'}\n")
    assert run("register", folder, "--trust", trust) == 1
    assert "unreadable  b/\n            this folder cannot be listed" in capsys.readouterr().out
    assert (renew(folder / "b"), run("register", folder / "b")) == (2, 2)


def test_a_link_to_a_folder_elsewhere_is_told_of(folder, tmp_path, capsys):
    (folder / "inside").symlink_to(folder / "b")
    assert renew(folder) == 0
    (folder / "outside").symlink_to(tmp_path)
    assert renew(folder) == 1
    assert "outside: this is a link" in capsys.readouterr().out


def test_drafts_and_other_pdfs_are_passed_over_but_not_a_file_of_zeros(folder, capsys):
    written(folder / "a draft.pdf", footing_pdf("typst"))
    written(folder / "letter.pdf", plain_pdf({}, "author"))
    assert (renew(folder), renewed(folder)) == (0, list(NAMES))
    assert "not built by calcreport: 2" in capsys.readouterr().out
    written(folder / "lost.pdf", bytes(5000))
    assert renew(folder) == 1


def test_with_no_timestamp_it_stops_and_names_what_is_left(folder, capsys):
    assert (renew(folder, "nothing"), renewed(folder)) == (2, [])
    assert capsys.readouterr().out.splitlines()[2:] == [f"  {folder / name}" for name in NAMES]


def test_one_signer_s_silent_authority_does_not_stop_the_rest(folder, capsys):
    with pki.timestamp_authority() as url:
        key = pki.signer("Test designer", url=url)
        first = written(folder / "0.pdf", signed(Bundle.read(Path(), footing_pdf("typst")), "designer", key))
        assert run("renew", folder, "--timestamp", url, "--fetch") == 2
    assert renewed(folder) == list(NAMES) and capsys.readouterr().out.endswith(f"  {first}\n")
