"""A verdict is about the answer as it was checked, in whichever kernel that was."""

import atexit

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from clusterlab_tools.cli import main
from clusterlab_tools.notebooks.cells import code_cell
from support.student_copies import (
    NAME,
    add,
    cell,
    drop,
    duplicate,
    released,
    rewritten,
    save,
    shipping,
    standing,
)

ID = "lloyd-by-hand"
RIGHT, WRONG = "final_centres = [7, 14]", "final_centres = [7, 15]"


class Student:
    """Someone who works on one exercise of chapter 3, in real IPython shells."""

    def __init__(self):
        self.notebook = released()
        self.answer = cell(self.notebook, f"{ID}-answer")
        self.check = cell(self.notebook, f"{ID}-check")
        self.restart()

    def restart(self):
        self.shell = InteractiveShell(config=Config(HistoryManager={"enabled": False}))
        atexit.unregister(self.shell.atexit_operations)  # each shell would collect all the garbage
        self.shell.run_cell("import clusterlab as cl", store_history=True)

    def run(self, cell, source=None):
        cell.update(source=source or cell["source"], outputs=[])
        done = self.shell.run_cell(cell["source"], store_history=True)
        cell["execution_count"] = done.execution_count
        if done.result is not None:
            data, metadata = self.shell.display_formatter.format(done.result)
            output = {"data": data, "metadata": metadata, "execution_count": done.execution_count}
            cell["outputs"] = [output | {"output_type": "execute_result"}]

    def solve(self, source):
        self.run(self.answer, source)
        self.run(self.check)


@pytest.fixture
def student(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.setattr(InteractiveShell, "init_sys_modules", lambda _: None)  # keeps our __main__
    return Student()


@pytest.fixture
def progress(tmp_path, capsys):
    """Call this for what `progress` says of the exercise, which an update must not change."""

    def said(notebook):
        folder = save(tmp_path / "mine" / NAME, notebook).parent
        words = []
        for _ in range(2):
            capsys.readouterr()
            assert main(["progress", str(folder)]) == 0
            words.append(standing(capsys.readouterr().out, ID))
            assert main(["update", str(folder)]) == 0
        assert words[0] == words[1]
        return words[0]

    with shipping(tmp_path, {NAME: rewritten()}):
        yield said


@pytest.mark.parametrize("lost", ["", "ids and metadata"])
@pytest.mark.parametrize(
    ("first", "second", "word"),
    [(RIGHT, WRONG, "check again"), (WRONG, RIGHT, "not checked"), (RIGHT, f"{RIGHT} \n", "right")],
)
def test_an_answer_that_is_run_in_a_later_kernel(student, progress, first, second, word, lost):
    student.solve(second)
    student.solve(first)
    student.restart()
    student.run(student.answer, second)
    assert student.answer["execution_count"] < student.check["execution_count"]
    assert progress(drop(student.notebook, lost)) == word


@pytest.mark.parametrize(
    "source",
    [
        RIGHT,
        f"\n  {RIGHT}\r\n",
        f"%%time\n{RIGHT}",
        f"%time {RIGHT}",
        f"%xmode Plain\n{RIGHT}",
        f"for _ in range(1):\n    {RIGHT}",
        "final_centres = [\n    7, 29\n    % 15\n]",
        "*final_centres, other = 7, 14, 0",
    ],
)
def test_an_answer_is_right_until_it_is_edited_however_it_is_written(student, progress, source):
    student.run(student.answer)
    student.run(student.answer, source)
    student.run(code_cell("def other():\n    final_centres = 0"))
    student.run(student.check)
    assert progress(student.notebook) == "right"
    student.answer["source"] = source.replace("7", "8")
    assert progress(student.notebook) == "check again"


def test_a_check_does_not_vouch_for_an_edit_that_could_not_run(student, progress):
    student.solve(RIGHT)
    student.solve("final_centres = [7,")
    assert progress(student.notebook) == "check again"


def test_the_verdict_on_the_present_answer_outranks_one_with_a_higher_count(student, progress):
    student.solve(WRONG)
    student.solve(RIGHT)
    duplicate(student.notebook, student.check)
    student.restart()
    student.solve(WRONG)
    assert progress(student.notebook) == "wrong"


def test_an_answer_may_be_in_a_cell_of_the_students_own(student, progress):
    student.run(own := code_cell(RIGHT))
    student.run(student.check)
    add(student.notebook, student.answer, own)
    assert progress(student.notebook) == "right"
