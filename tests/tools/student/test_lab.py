import os
import urllib.error
import urllib.request
from pathlib import Path

import pytest

from clusterlab_tools.cli import main
from clusterlab_tools.places import shipped_notebooks
from clusterlab_tools.student.lab import jupyter_arguments, split_arguments
from support.lab_driver import running_lab


def test_copying_adds_what_is_missing_and_overwrites_nothing(tmp_path, capsys):
    def named():
        assert main(["copy", str(tmp_path)]) == 0
        said = capsys.readouterr().out
        assert "new text" not in said
        return [path for path in tmp_path.iterdir() if f"Kept your {path.name}" in said]

    assert named() == []
    answered, broken, deleted, *_ = sorted(tmp_path.iterdir())
    work = answered.read_bytes().replace(b"return ...", b"return 25")
    answered.write_bytes(work)
    broken.write_bytes(b"\xff not a notebook")
    deleted.unlink()
    assert named() == [broken]
    assert (answered.read_bytes(), broken.read_bytes()) == (work, b"\xff not a notebook")
    assert deleted.read_bytes() == (shipped_notebooks() / deleted.name).read_bytes()


@pytest.mark.parametrize(
    ("arguments", "folder", "flags"),
    [
        ("", "my-course", ""),
        ("--port 9000", "my-course", "--port 9000"),
        ("--no-browser work --port=9000", "work", "--no-browser --port=9000"),
        ("--ServerApp.port 9000 work", "work", "--ServerApp.port 9000"),
    ],
)
def test_the_folder_is_told_from_the_flags(arguments, folder, flags):
    assert split_arguments(arguments.split()) == (Path(folder), flags.split())


@pytest.mark.parametrize(("user", "allowed"), [(0, True), (1000, False)])
def test_root_is_allowed_only_for_root(monkeypatch, tmp_path, user, allowed):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    assert any("allow_root" in flag for flag in jupyter_arguments(tmp_path, [])) == allowed


def test_a_flag_replaces_our_setting(tmp_path):
    arguments = jupyter_arguments(tmp_path, ["--ip=localhost"])
    assert [flag for flag in arguments if "ip=" in flag] == ["--ip=localhost"]


@pytest.mark.parametrize(("version", "warned"), [("7.7.1", True), ("8.1.5", False)])
def test_widgets_too_old_for_jupyterlab_are_named(monkeypatch, tmp_path, capsys, version, warned):
    monkeypatch.setattr("clusterlab_tools.student.lab.version", lambda _: version)
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", lambda _: None)
    assert main(["lab", str(tmp_path)]) == 0
    assert ("pip install --upgrade ipywidgets" in capsys.readouterr().out) == warned


def test_a_file_is_no_folder(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine", "utf-8")
    assert main(["lab", str(tmp_path / "notes")]) == 1
    assert "is a file" in capsys.readouterr().err


def test_the_server_is_on_loopback_wants_its_token_and_opens_chapter_0(tmp_path):
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    with running_lab(tmp_path, "mes cours é") as server:
        assert server["hostname"] == "127.0.0.1"
        assert Path(server["root_dir"]).name == "mes cours é"
        with fetch(f"{server['url']}?token={server['token']}") as page:
            assert "/lab/tree/00-start-here.ipynb" in page.url
        with pytest.raises(urllib.error.HTTPError, match="403"):
            fetch(f"{server['url']}api/contents")


def test_copy_gives_the_chapters_and_keeps_a_learners_own(tmp_path, capsys):
    (tmp_path / "00-start-here.ipynb").write_text("mine", "utf-8")
    assert main(["copy", str(tmp_path)]) == 0
    assert (tmp_path / "00-start-here.ipynb").read_text("utf-8") == "mine"
    assert (tmp_path / "glossary.ipynb").exists()
    assert "Kept your 00-start-here.ipynb" in capsys.readouterr().out
