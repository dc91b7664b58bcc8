import pytest

from clusterlab.exercises.drills import record
from clusterlab_tools.cli import main
from clusterlab_tools.notebooks.cells import code_cell, markdown_cell, notebook_of
from clusterlab_tools.student.terminal import LAUNCHER
from support.student_copies import (
    NAME,
    add,
    answer,
    cell,
    drop,
    duplicate,
    exercise,
    files,
    released,
    rewritten,
    save,
    shipping,
    show,
    standing,
)

ID, CALL = "lloyd-by-hand", 'cl.check("lloyd-by-hand", final_centres)'


def primer():
    return notebook_of([markdown_cell("# Primer"), *exercise("p1", "a"), *exercise("p2", "b")])


@pytest.fixture
def report(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(notebooks):
        for name, notebook in notebooks.items():
            save(tmp_path / "my-course" / name, notebook)
        before = files(tmp_path / "my-course")
        capsys.readouterr()
        assert main(["progress"]) == 0
        assert files(tmp_path / "my-course") == before
        return capsys.readouterr().out

    with shipping(tmp_path, {NAME: rewritten(), "primer.ipynb": primer()}):
        yield run


def solved(status="right"):
    notebook = released()
    answer(notebook, ID, "final_centres = [8, 15.5]", status)
    return notebook


@pytest.mark.parametrize("lost", ["", "ids", "metadata", "ids and metadata"])
@pytest.mark.parametrize(
    ("status", "word"),
    [("right", "right"), ("wrong", "wrong"), ("crashed", "wrong"), (None, "not checked")],
)
def test_the_saved_verdict_is_reported_before_and_after_an_update(report, lost, status, word):
    assert standing(report({NAME: drop(solved(status), lost)})) == word
    assert main(["update"]) == 0
    text = report({})
    assert (standing(text), standing(text, "barycentres")) == (word, "not tried")
    assert f"Right so far: {int(word == 'right')} of 6 exercises" in text


@pytest.mark.parametrize(
    ("act", "word"),
    [
        ("clear", "not checked"),
        ("delete", "not checked"),
        ("rerun", "check again"),
        ("erase", "not tried"),
        ("duplicate", "wrong"),
        ("move", "right"),
        ("print", "right"),
        ("answer elsewhere", "right"),
        ("comment", "not checked"),
    ],
)
def test_what_students_do_to_the_cells(report, act, word):
    notebook = solved()
    written, check = cell(notebook, f"{ID}-answer"), cell(notebook, f"{ID}-check")
    if act in ("delete", "move", "print", "comment"):
        notebook["cells"].remove(check)
    if act in ("erase", "answer elsewhere"):
        written["source"] = cell(released(), f"{ID}-answer")["source"]
    if act == "clear":
        check.update(outputs=[], execution_count=None)
    elif act == "rerun":
        written["execution_count"] = 9
    elif act == "duplicate":
        show(duplicate(notebook, check), "wrong", 9)
    elif act in ("move", "comment"):
        show(written, "right", 3)["source"] += f"\n{'# ' * (act == 'comment')}{CALL}"
    elif act == "print":
        printed = {"output_type": "stream", "name": "stdout", "text": ["✗ No\n", "✓ Right.\n"]}
        source = f'print(cl.check("barycentres", f))\nprint({CALL})'
        add(notebook, written, code_cell(source) | {"outputs": [printed]})
    elif act == "answer elsewhere":
        add(notebook, written, code_cell("final_centres = [8, 15.5]"))
    assert standing(report({NAME: notebook})) == word
    assert main(["update"]) == 0
    assert standing(report({})) == word


def test_a_renamed_copy_counts_but_old_files_and_homework_do_not(report):
    homework = solved()
    homework["metadata"]["clusterlab"]["assignment"] = {"format": 1}
    others = {"03-lloyd.before-update-2.ipynb": solved(), "hw.ipynb": homework}
    assert standing(report({NAME: rewritten(), **others})) == "not tried"
    text = report({"mine.ipynb": solved(), "more.ipynb": solved()})
    assert f"Title of {ID} (in mine.ipynb)" in text
    assert "Right so far: 1 of 6" in text


def test_the_primer_comes_next_only_once_begun(report):
    mine, begun = rewritten(), primer()
    answer(mine, "barycentres", "barycentres = 1", "right")
    assert 'Next: the exercise "Title of assign-points"' in report(
        {NAME: mine, "primer.ipynb": begun}
    )
    for id in ("assign-points", "brand-new", ID, "lloyd-loop", "read-the-centres"):
        answer(mine, id, "x = 1", "right")
    assert "finished all" in report({NAME: mine})
    answer(begun, "p1", "a = 1", "right")
    assert '"Title of p2" in primer.ipynb' in report({"primer.ipynb": begun})


def test_an_exercise_that_left_the_chapter_is_not_forgotten(report):
    notebook = released()
    answer(notebook, "trap-lloyd", "bad_start = 1", "right")
    assert "Also right: 1 exercise" in report({NAME: notebook})
    assert main(["update"]) == 0
    assert "Also right: 1 exercise" in report({})


def test_a_damaged_file_is_named_and_the_others_count(report, tmp_path):
    save(tmp_path / "my-course/bad\u202e.ipynb", released()).write_text("{", "utf-8")
    text = report({NAME: solved()})
    assert "bad .ipynb is not counted. It is damaged" in text
    assert standing(text) == "right"


def test_it_works_from_inside_the_folder(report, tmp_path, monkeypatch):
    save(tmp_path / "my-course" / NAME, solved())
    monkeypatch.chdir(tmp_path / "my-course")
    assert standing(report({})) == "right"


def test_advice_uses_the_command_that_the_student_has(report, monkeypatch):
    monkeypatch.setenv(LAUNCHER, "py start.py")
    assert report({NAME: released()}).endswith("run: py start.py update\n")


@pytest.mark.parametrize("name", ["progress", "update"])
def test_a_missing_or_empty_folder_is_explained_and_not_filled(tmp_path, capsys, name):
    assert main([name, str(tmp_path / "nope")]) == 1
    assert "There is no folder" in capsys.readouterr().err
    assert main([name, str(tmp_path)]) == 1
    assert "There are no" in capsys.readouterr().err
    assert not files(tmp_path)


def test_a_skipped_chapter_comes_next_only_at_the_end(tmp_path, capsys):
    course = {f"0{n}-a.ipynb": notebook_of(exercise(f"e{n}", "a")) for n in range(3)}
    with shipping(tmp_path, course):
        for done, following in ((1, 2), (2, 0)):
            answer(mine := course[f"0{done}-a.ipynb"], f"e{done}", "a = 1", "right")
            save(tmp_path / f"mine/0{done}-a.ipynb", mine)
            assert main(["progress", str(tmp_path / "mine")]) == 0
            assert f'Next: the exercise "Title of e{following}"' in capsys.readouterr().out


def practise(folder, drill, results):
    folder.mkdir(exist_ok=True)
    record.add(folder, [record.Try(drill, i // 4, i % 4 + 1, ok) for i, ok in enumerate(results)])


def test_it_names_the_weak_topics_of_the_practice_the_weakest_first(report, tmp_path):
    assert "Practice" not in report({NAME: solved()})
    folder = tmp_path / "my-course"
    practise(folder, "lloyd-run", [False] * 8 + [True] * 8)  # mastered since
    assert "most of your recent answers were right" in report({})
    practise(folder, "ward-tree", [True, False, True, False])
    practise(folder, "em-round", [False, False, False, True])
    practise(folder, "a-drill-of-a-later-release", [False])
    text = report({})
    assert "you have tried 6 questions, on 3 of the" in text
    assert "An E step and an M step (chapter 9) - 1 of 4 right" in text
    assert 'cw.Practice(["em-round", "ward-tree"])' in text
