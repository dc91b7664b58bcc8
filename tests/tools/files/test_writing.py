import errno
import os
import subprocess
import sys

import pytest

from clusterlab_tools.files.writing import create, remove_drafts
from support.handing_in import clusterlab


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.fixture(params=["hard links", "no hard links"])
def any_file_system(request, monkeypatch):
    if request.param == "no hard links":
        monkeypatch.setattr("os.link", failing(errno.EPERM))


@pytest.mark.usefixtures("any_file_system")
def test_only_a_missing_or_empty_file_is_written(tmp_path):
    (tmp_path / "empty").touch()
    (tmp_path / "theirs").write_bytes(b"work")
    names = ["missing", "empty", "theirs"]
    assert [create(tmp_path / name, b"new") for name in names] == [True, True, False]
    found = {file.name: file.read_bytes() for file in tmp_path.iterdir()}
    assert found == {"missing": b"new", "empty": b"new", "theirs": b"work"}


@pytest.mark.usefixtures("any_file_system")
def test_a_file_that_comes_during_the_writing_is_kept(tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: (tmp_path / "a").write_bytes(b"work"))
    assert not create(tmp_path / "a", b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"work"]


def test_a_kill_leaves_nothing_under_the_name(tmp_path):
    code = (
        "import os, pathlib; from clusterlab_tools.files.writing import create\n"
        "os.fsync = lambda _: os._exit(9); create(pathlib.Path('a'), b'new')"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 9
    assert not (tmp_path / "a").exists()
    remove_drafts(tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["copy", "update"])
def test_an_empty_chapter_is_repaired(tmp_path, command):
    assert clusterlab("copy", tmp_path) == 0
    chapter = tmp_path / "03-lloyd.ipynb"
    whole = chapter.read_bytes()
    chapter.write_bytes(b"")
    assert clusterlab(command, tmp_path) == 0
    assert chapter.read_bytes() == whole


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EDQUOT])
@pytest.mark.parametrize("is_missing", [True, False])
def test_update_on_a_full_disk_says_so(tmp_path, monkeypatch, capsys, number, is_missing):
    assert clusterlab("copy", tmp_path) == 0
    if is_missing:
        (tmp_path / "03-lloyd.ipynb").unlink()
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    monkeypatch.setattr("clusterlab_tools.student.update.is_outdated", lambda *_: not is_missing)
    monkeypatch.setattr("os.fsync", failing(number))
    assert clusterlab("update", tmp_path) == 1
    said = " ".join("".join(capsys.readouterr()).split())
    assert "disk is full" in said
    assert "03-lloyd.ipynb" in said
    assert "Close any program" not in said
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
