"""An assignment's data tells each listed mistake from the right answer."""

import re
from pathlib import Path

import nbformat
import pytest

from clusterlab.exercises.catalogue import by_chapter, catalogue, find
from clusterlab_tools.homework.assign.command import EXAMPLE
from clusterlab_tools.homework.assignment import Assignment
from clusterlab_tools.homework.students import Student
from support.handing_in import answer_cell, clusterlab, grades, hand_in
from support.mistakes import is_refused


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def accepted_mistakes(exercise, seed):
    return [a for a, m in exercise.mistakes.items() if not is_refused(exercise, m, seed)]


@pytest.mark.parametrize("exercise", catalogue().values(), ids=catalogue())
def test_no_listed_mistake_passes_on_a_students_data(exercise):
    assignment = Assignment(Path("hw"), [exercise], secret="fixed")
    assignment.draw_hidden_cases()
    assignment.enrol([Student(name, name) for name in "abcdefghijkl"])
    for seed in {assignment.seed(student, exercise) for student in assignment.students}:
        assert not accepted_mistakes(exercise, seed)


def test_there_are_seeds_to_skip():
    assert any(accepted_mistakes(find("read-the-centres"), seed) for seed in range(10))


SELDOM_NEGATIVE = """
from clusterlab.authoring import FunctionExercise
def size(x):
    return abs(x)
EXERCISES = [FunctionExercise(
    id="size", title="Size", prompt="Write size.", solution=size,
    cases=lambda rng: [(1.0,), (2.0,), (3.0,), (rng.uniform(LOW, 2),)],
    mistakes={"Drop the sign.": lambda x: x},
)]
"""


def test_hidden_cases_are_drawn_until_an_instructors_mistake_fails(monkeypatch, capsys):
    monkeypatch.setattr("secrets.token_hex", lambda size: "1" * size)
    Path("mine.py").write_text(SELDOM_NEGATIVE.replace("LOW", "-0.3"), "utf-8")
    assert clusterlab("assign", "hw", "--from", "mine.py", "--nbgrader") == 0
    assert "full marks" not in capsys.readouterr().out
    assignment = Assignment.load(Path("hw"))
    (exercise,) = assignment.exercises
    assert accepted_mistakes(exercise, assignment.derived("hidden cases"))
    assert not accepted_mistakes(exercise, assignment.seed(assignment.students[0], exercise))
    test = nbformat.read("hw/source/hw/hw.ipynb", 4).cells[-1].source
    assert not accepted_mistakes(exercise, int(re.search(r"seed=(\d+)", test)[1]))


def test_a_mistake_that_no_data_exposes_is_reported(capsys):
    Path("mine.py").write_text(SELDOM_NEGATIVE.replace("LOW", "0"), "utf-8")
    assert clusterlab("assign", "hw", "--from", "mine.py") == 0
    assert '"Drop the sign." earns full marks' in capsys.readouterr().out


def test_a_latecomer_joins_an_assignment_made_before_its_chapter_grew():
    old = [exercise.id for exercise in by_chapter()[4] if exercise.id != "hartigan-loop"]
    Path("class").write_text("Al\n", "utf-8")
    assert clusterlab("assign", "hw", "--exercises", ",".join(old), "--roster", "class") == 0
    Path("class").write_text("Al\nBo\n", "utf-8")
    assert clusterlab("assign", "hw", "--chapters", "4", "--roster", "class") == 0
    assert [exercise.id for exercise in Assignment.load(Path("hw")).exercises] == old
    assert Path("hw/handout/Bo.ipynb").exists()


def test_an_instructor_keeps_an_id_that_the_course_took_later():
    Path("mine.py").write_text(
        EXAMPLE.read_text("utf-8").replace('"diameter"', '"column-means"'), "utf-8"
    )
    assert clusterlab("assign", "hw", "--from", "mine.py") == 0
    assert Assignment.load(Path("hw")).exercises[0].answer_name == "diameter"


def test_grading_gives_the_same_marks_and_advice_as_a_chapter():
    answers = {
        "squared-distance": "def squared_distance(x, y):\n    x -= y\n    return x @ x",
        "move-the-centres": "def moved_centres(x, g, n, h, m):\n    g += (g - x) / (n - 1)\n"
        "    return g, h + (x - h) / (m + 1)",
        "sigma-by-hand": "sum_of_squares = 1^2",
        "norm-by-hand": "squared_norm = math.pi",
    }

    def answer(notebook):
        for id, code in answers.items():
            answer_cell(notebook, id).source = code

    Path("class").write_text("Al\n", "utf-8")
    assert clusterlab("assign", "hw", "--exercises", ",".join(answers), "--roster", "class") == 0
    hand_in("hw/handout/Al.ipynb", Path("in/Al.ipynb"), answer)
    assert clusterlab("grade", "hw", "in") == 0
    assert [grades(Path("hw"))["Al"][id] for id in answers] == ["1", "0", "0", "0"]
    feedback = Path("hw/feedback/Al.html").read_text("utf-8")
    for words in ("x.copy()", "forbids", "x ** 2", "import math"):
        assert words in feedback
