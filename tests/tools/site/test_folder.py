"""`clusterlab site` never loses a file that it did not write."""

import errno
import json
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from clusterlab_tools.cli import main
from clusterlab_tools.site import build
from clusterlab_tools.site.folder import RECORD


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def content(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and file.name != RECORD)
    return {file.relative_to(folder).as_posix(): file.read_text() for file in files}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def publish(out, monkeypatch):
    """Run the command, with a book that consists of the files given."""

    def publish(files, flags=("--no-lite",)):
        monkeypatch.setattr(build, "build_book", lambda built, *_, **__: write(built, files))
        return main(["site", str(out), *flags])

    return publish


def test_a_new_site_replaces_the_old_one_and_keeps_what_was_added(publish, out):
    assert publish({"index.html": "1", "old/deep/a.js": "1", "media/a.js": "1"}) == 0
    added = {"CNAME": "mine", ".git/HEAD": "mine", "media/notes.txt": "mine"}
    write(out, added)
    assert publish({"index.html": "2"}) == 0
    assert content(out) == added | {"index.html": "2"}
    assert not (out / "old").exists()
    assert list(out.parent.iterdir()) == [out]


def test_an_empty_folder_is_used_even_if_it_is_the_current_one(publish, out, monkeypatch):
    out.mkdir()
    monkeypatch.chdir(out)
    assert publish({"index.html": "1"}) == 0
    assert content(Path()) == {"index.html": "1"}


def test_someone_elses_folder_or_file_is_refused(publish, out, capsys):
    out.write_text("mine")
    assert publish({"index.html": "1"}) == 1
    assert "is not a folder" in capsys.readouterr().err
    out.unlink()
    write(out, {"thesis.tex": "mine"})
    assert publish({"index.html": "1"}) == 1
    assert "did not make it" in capsys.readouterr().err
    assert content(out) == {"thesis.tex": "mine"}


@pytest.mark.parametrize("name", ["index.html", "old.html", "new.html", "media", "new.html/a"])
def test_an_edit_or_a_file_in_the_way_stops_the_build_and_nothing_changes(
    publish, out, capsys, name
):
    publish({"index.html": "1", "old.html": "1"})
    write(out, {name: "mine"})
    before = content(out)
    assert publish({"index.html": "2", "new.html": "2", "media/a.js": "2"}) == 1
    assert name.partition("/")[0] in capsys.readouterr().err
    assert content(out) == before


@pytest.mark.parametrize(
    "record",
    ["", "[]", '{"format": 2, "files": {}}', json.dumps({"format": 1, "files": {"../a": []}})],
)
def test_a_record_that_cannot_be_trusted_is_refused(publish, out, capsys, record):
    write(out, {RECORD: record})
    assert publish({"index.html": "1"}) == 1
    assert "is damaged" in capsys.readouterr().err


def test_an_interrupted_move_is_finished_by_the_next_build(publish, out, monkeypatch):
    publish({"a": "1", "b": "1"})
    replace = Path.replace

    def stop_at_b(file, target):
        if file.name == "b":
            raise KeyboardInterrupt
        return replace(file, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", stop_at_b)
        assert publish({"a": "2", "b": "2"}) == 130
    assert content(out) == {"a": "2", "b": "1"}
    assert publish({"a": "3"}) == 0
    assert content(out) == {"a": "3"}


def test_the_folder_may_be_on_another_disk(publish, out, monkeypatch):
    replace = Path.replace

    def within_one_disk(file, target):
        if not file.is_relative_to(out):
            raise OSError(errno.EXDEV, "Invalid cross-device link")
        return replace(file, target)

    monkeypatch.setattr(Path, "replace", within_one_disk)
    assert publish({"media/a.js": "1"}) == 0
    assert content(out) == {"media/a.js": "1"}


def test_the_live_chapters_are_built_unless_they_fail(publish, out, monkeypatch):
    def build_live(folder, pyodide):
        if pyodide is None:
            raise OSError("no network")
        write(folder, {"runtime": pyodide.name})

    live = SimpleNamespace(build_live=build_live)
    monkeypatch.setitem(sys.modules, "clusterlab_tools.site.live.build", live)
    assert publish({"index.html": "1"}, ["--pyodide", "here"]) == 0
    assert publish({"index.html": "2"}, []) == 1
    assert content(out) == {"index.html": "1", "live/runtime": "here"}
    assert list(out.parent.iterdir()) == [out]


def test_a_missing_tool_is_named_with_the_way_to_get_it(publish, monkeypatch, capsys):
    monkeypatch.setattr(build, "find_spec", lambda name: None if name == "typst" else name)
    assert publish({}) == 1
    assert 'needs typst. Install clusterlab again with its extra "site"' in capsys.readouterr().err
