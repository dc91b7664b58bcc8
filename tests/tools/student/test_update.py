import json
import tempfile
from collections import Counter
from pathlib import Path

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clusterlab_tools.cli import main
from clusterlab_tools.notebooks import fingerprints
from clusterlab_tools.notebooks.cells import code_cell, markdown_cell, notebook_of
from clusterlab_tools.notebooks.reading import read
from clusterlab_tools.student import update
from clusterlab_tools.student.cell_matching import LEFTOVERS
from clusterlab_tools.student.progress import attempts_in
from clusterlab_tools.student.shipped_chapters import shipped_chapters
from support.student_copies import (
    NAME,
    PICTURE,
    add,
    answer,
    cell,
    drop,
    duplicate,
    files,
    make_release,
    released,
    rewritten,
    save,
    shipped_from,
    shipping,
    starting,
)

BACKUP = "03-lloyd.before-update.ipynb"
LOSSES = ["", "ids", "metadata", "ids and metadata"]


@pytest.fixture
def folder(tmp_path):
    with shipping(tmp_path, {NAME: rewritten()}):
        yield tmp_path / "mine"


def updated(folder, notebook):
    save(folder / NAME, notebook)
    assert main(["update", str(folder)]) == 0
    nbformat.validate(json.loads((folder / NAME).read_bytes()))
    return read(folder / NAME)


def sources(notebook):
    return [cell["source"] for cell in notebook["cells"]]


def offers_update(folder, capsys):
    capsys.readouterr()
    before = (folder / NAME).read_bytes()
    assert main(["copy", str(folder)]) == 0
    assert (folder / NAME).read_bytes() == before
    return " update " in capsys.readouterr().out


def test_the_shipped_record_knows_a_released_chapter():
    known = {f for change in fingerprints.changes(fingerprints.RECORD) for f in change.added}
    assert set(map(fingerprints.fingerprint, released()["cells"])) <= known


@pytest.mark.parametrize("lost", LOSSES)
def test_a_copy_with_no_work_becomes_the_new_chapter(folder, lost):
    assert updated(folder, drop(released(), lost))["cells"] == rewritten()["cells"]
    assert set(files(folder)) == {NAME, BACKUP}


@pytest.mark.parametrize("lost", LOSSES)
def test_work_goes_to_its_place(folder, lost):
    old = released()
    answer(old, "assign-points", "def assign(X, centres):\n    return helper(X)", "right")
    add(old, cell(old, "assign-points-prompt"), code_cell("helper = len"))
    add(old, cell(old, "assign-points-check"), markdown_cell("Note") | {"attachments": PICTURE})
    add(old, starting(old, "cw.KMeansStepper([0, 2, 4"), code_cell("after_widget"))
    add(old, starting(old, "## Why it stops"), code_cell("after_heading"))
    add(old, old["cells"][-1], markdown_cell("The end") | {"cell_type": "raw"})
    new = updated(folder, drop(old, lost))
    texts = sources(new)
    at = texts.index("helper = len")
    assert [c["id"] for c in new["cells"][at - 1 : at + 3] if "assign" in c["id"]] == [
        f"assign-points-{role}" for role in ("prompt", "answer", "check")
    ]
    assert "helper(X)" in cell(new, "assign-points-answer")["source"]
    assert "✓" in str(cell(new, "assign-points-check")["outputs"])
    assert new["cells"][at + 3]["attachments"] == PICTURE
    assert texts[texts.index("after_widget") - 1].endswith("controls=[])")
    assert texts[texts.index("after_heading") - 1].startswith("## Why the algorithm stops")
    assert new["cells"][-1]["cell_type"] == "raw"
    assert len(texts) == len(sources(rewritten())) + 5


@pytest.mark.parametrize("lost", LOSSES)
def test_an_answer_is_found_without_its_check_and_a_stray_check_stays_put(folder, lost):
    old = released()
    answer(old, "lloyd-by-hand", "final_centres = [8, 15.5]")
    old["cells"].remove(cell(old, "lloyd-by-hand-check"))
    add(old, cell(old, "barycentres-check"), code_cell('cl.check("of-chapter-1", f)'))
    new = updated(folder, drop(old, lost))
    assert cell(new, "lloyd-by-hand-answer")["source"] == "final_centres = [8, 15.5]"
    after = new["cells"].index(cell(new, "barycentres-check")) + 1
    assert sources(new)[after] == 'cl.check("of-chapter-1", f)'


def test_an_edited_cell_follows_the_new_one_or_replaces_an_unchanged_one(folder):
    old = released()
    starting(old, "cw.KMeansStepper([0, 2, 4")["source"] += "  # mine"
    starting(old, "cl.dispersion")["source"] += ".within"
    texts = sources(updated(folder, old))
    assert texts[3].endswith("controls=[])")
    assert "You changed" in texts[4]
    assert texts[5].endswith("# mine")
    assert [t for t in texts if "dispersion" in t] == ["cl.dispersion(scaled, best.labels).within"]


def test_what_has_no_place_is_named_and_kept_at_the_end(folder, capsys):
    old = released()
    answer(old, "trap-lloyd", "bad_start = 1", "right")
    add(old, starting(old, "### A class can become empty"), code_cell("\x1b[2Jlost\x9b\u202e"))
    texts = sources(updated(folder, old))
    assert texts[-4].startswith(LEFTOVERS)
    assert texts[-3:-1] == ["\x1b[2Jlost\x9b\u202e", "bad_start = 1"]
    said = capsys.readouterr().out
    assert '"Set a trap"' in said
    assert "lost" in said
    assert said.replace("\n", "").isprintable()


def test_later_releases_keep_the_work_and_every_old_file(tmp_path, capsys):
    folder, old = tmp_path / "mine", released()
    answer(old, "trap-lloyd", "bad_start = 1", "right")
    starting(old, "## Why it stops")["source"] += " My note."
    with shipping(tmp_path, {NAME: rewritten(markdown_cell("Second release"))}):
        first = updated(folder, old)
    before = files(folder)
    with shipping(tmp_path, {NAME: rewritten(markdown_cell("Third release"))}):
        assert offers_update(folder, capsys)
        assert main(["update", str(folder)]) == 0
    assert sources(read(folder / NAME)) == [t.replace("Second", "Third") for t in sources(first)]
    assert files(folder)[BACKUP] == before[BACKUP]
    assert files(folder)["03-lloyd.before-update-2.ipynb"] == before[NAME]


@pytest.mark.parametrize("lost", LOSSES)
def test_a_release_that_only_adds_a_cell_is_offered(folder, tmp_path, capsys, lost):
    save(folder / NAME, drop(rewritten(), lost))
    assert not offers_update(folder, capsys)
    with shipping(tmp_path, {NAME: rewritten(markdown_cell("More"))}):
        assert offers_update(folder, capsys)


@pytest.mark.parametrize("lost", LOSSES)
def test_work_in_a_current_chapter_is_no_reason_to_update(folder, capsys, lost):
    mine = rewritten()
    answer(mine, "brand-new", "novelty = 3", "right")
    mine["cells"][0]["source"] += " A note."
    add(mine, mine["cells"][1], code_cell("1 + 1"))
    del mine["cells"][3]
    save(folder / NAME, drop(mine, lost))
    before = files(folder)
    assert not offers_update(folder, capsys)
    assert main(["update", str(folder)]) == 0
    assert files(folder) == before


def test_a_chapter_whose_file_has_a_new_name_is_updated_and_not_doubled(tmp_path):
    with shipping(tmp_path, {"03-k-means.ipynb": rewritten(), "primer.ipynb": notebook_of([])}):
        assert sources(updated(tmp_path / "mine", released())) == sources(rewritten())
    assert set(files(tmp_path / "mine")) == {NAME, BACKUP, "primer.ipynb"}


def test_a_renamed_copy_is_named_and_left_alone(folder, capsys):
    save(folder / NAME, rewritten())
    save(folder / "old.ipynb", released())
    before = files(folder)
    assert main(["update", str(folder)]) == 0
    assert f"old.ipynb is an old copy of {NAME}" in capsys.readouterr().out
    assert files(folder) == before


def test_an_empty_file_holds_no_work_and_is_repaired(folder, capsys):
    folder.mkdir()
    (folder / NAME).write_bytes(b"")
    assert main(["update", str(folder)]) == 0
    assert f"Added {NAME}" in capsys.readouterr().out
    assert b'"cells"' in (folder / NAME).read_bytes()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"cells": [', "damaged"),
        (b"[1]", "damaged"),
        (b'{"cells": [{"cell_type": "code", "source": 3}]}', "damaged"),
        (b'{"metadata": {"clusterlab": {"format": 2}}}', "newer version"),
        (b'{"cells": [{"cell_type": "code", "source": "mine"}]}', "none of that chapter's cells"),
    ],
)
def test_a_file_that_is_not_understood_is_left_alone(folder, capsys, content, cause):
    folder.mkdir()
    (folder / NAME).write_bytes(content)
    assert main(["update", str(folder)]) == 1
    assert cause in capsys.readouterr().out
    assert files(folder) == {NAME: content}


@pytest.mark.parametrize("trouble", ["read-only", "Close any program", "saved it just now"])
def test_a_file_that_cannot_be_replaced_is_left_alone(folder, capsys, monkeypatch, trouble):
    path = save(folder / NAME, released())
    expected, merge = files(folder), update.merge

    def locked(*_):
        raise PermissionError(13, "Permission denied")

    def merge_during_a_save(*arguments):
        path.write_bytes(expected[NAME])
        return merge(*arguments)

    if trouble == "read-only":
        path.chmod(0o444)
    elif trouble == "Close any program":
        monkeypatch.setattr(Path, "replace", locked)
    else:
        expected[NAME] += b"\n"
        monkeypatch.setattr(update, "merge", merge_during_a_save)
    assert main(["update", str(folder)]) == 1
    assert trouble in capsys.readouterr().out
    assert files(folder) == expected


def test_half_an_emoji_survives(folder):
    old = released()
    add(old, old["cells"][0], markdown_cell("half \ud83d"))
    assert "half \ud83d" in sources(updated(folder, old))


ACTS = ["edit", "answer", "code", "markdown", "raw", "delete", "move", "duplicate", "retype"]
IDS = ["lloyd-by-hand", "assign-points", "barycentres", "lloyd-loop", "trap-lloyd"]


def act(notebook, kind, where, text):
    cells = notebook["cells"]
    target = cells[where % len(cells)]
    if kind == "edit":
        target["source"] += text
    elif kind == "answer":
        id = IDS[where % len(IDS)]
        if {f"{id}-answer", f"{id}-check"} <= {c["id"] for c in cells if "outputs" in c}:
            source = cell(notebook, f"{id}-answer")["source"].replace("...", "1") + text
            answer(notebook, id, source, ["right", "wrong"][where % 2], where + 1)
    elif kind == "code":
        output = {"output_type": "stream", "name": "stdout", "text": text}
        add(notebook, target, code_cell(text) | {"outputs": [output]})
    elif kind in ("markdown", "raw"):
        add(notebook, target, markdown_cell(text) | {"cell_type": kind, "attachments": PICTURE})
    elif kind == "duplicate":
        duplicate(notebook, target)
    elif kind == "retype":
        cells[cells.index(target)] = markdown_cell(target["source"] + text) | {"id": target["id"]}
    else:
        cells.remove(target)
        if kind == "move":
            cells.insert(where * 7 % len(cells), target)


def content(cell):
    keys = ("cell_type", "source", "outputs", "attachments")
    return json.dumps([cell.get(key) for key in keys], sort_keys=True)


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """Return a function that ships the rewritten chapter, whose files are made only once."""
    root = tmp_path_factory.mktemp("release")
    make_release(root, {NAME: rewritten()})
    return lambda: shipped_from(root)


@settings(max_examples=150)
@given(
    st.lists(
        st.tuples(st.sampled_from(ACTS), st.integers(0, 200), st.text(max_size=8)), max_size=25
    ),
    st.sampled_from(LOSSES),
)
def test_nothing_is_lost_and_a_second_update_changes_nothing(release, acts, lost):
    old = released()
    for n, (kind, where, text) in enumerate(acts):
        act(old, kind, where, f"\n# MINE {n} {text}")
    work = Counter(content(c) for c in old["cells"] if "MINE" in c["source"])
    with tempfile.TemporaryDirectory() as root, release():
        folder = Path(root, "mine")
        original = save(folder / NAME, drop(old, lost)).read_bytes()
        before = attempts_in(folder, shipped_chapters())
        new = updated(folder, old)
        assert Counter(content(c) for c in new["cells"] if "MINE" in c["source"]) == work
        old_prose = {c["source"] for c in released()["cells"] if c["cell_type"] == "markdown"}
        assert old_prose.isdisjoint(sources(new))
        ids = [c["id"] for c in new["cells"]]
        course = [c["id"] for c in rewritten()["cells"]]
        assert len(set(ids)) == len(ids)
        assert [id for id in ids if id in course] == course
        after = attempts_in(folder, shipped_chapters())
        for id, attempt in before.items():
            assert attempt.standing.name != "RIGHT" or after[id] == attempt
        first = files(folder)
        assert first[BACKUP] == original
        assert main(["update", str(folder)]) == 0
        assert files(folder) == first
