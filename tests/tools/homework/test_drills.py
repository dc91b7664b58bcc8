"""Drills in an assignment."""

import base64
import json
import shutil
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest

import clusterlab as cl
from clusterlab.exercises.drills.catalogue import all_drills
from clusterlab_tools.homework.assignment import Assignment
from clusterlab_tools.homework.drill_parts import numbers_digest, parts_of
from clusterlab_tools.homework.marking_page.desk import Desk
from support.handing_in import answer_cell, clusterlab, grades, hand_in
from support.platform_exports import Person, packed, roster, submissions
from support.platform_importers import canvas_marks, moodle_marks

HW, LLOYD = Path("hw"), all_drills()["lloyd-run"]
PARTS = [f"lloyd-run.{number}" for number in (1, 2, 3, 4)]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assign(names, drills="lloyd-run"):
    Path("class").write_text("\n".join(names), "utf-8")
    return clusterlab("assign", HW, "--drills", drills, "--roster", "class")


def question_of(name):
    return cl.drill("lloyd-run", Assignment.load(HW).draws[name][PARTS[0]]["seed"])


def answer(name, *values):
    def change(notebook):
        for number, value in enumerate(values, 1):
            answer_cell(notebook, f"lloyd-run-{number}").source = f"lloyd_run_{number} = {value}"

    hand_in(HW / f"handout/{name}.ipynb", Path(f"in/{name}.ipynb"), change)


def release_with(monkeypatch, change):
    """Stand in for a later release, in which `change` has altered each question."""
    changed = replace(LLOYD, draw=lambda rng, outcome: change(LLOYD.draw(rng, outcome)))
    monkeypatch.setitem(all_drills(), LLOYD.id, changed)


@pytest.mark.parametrize("id", cl.drills())
def test_every_drill_keeps_its_parts_and_has_a_digest_that_tells_its_questions_apart(id):
    parts, questions = parts_of(id), [cl.drill(id, seed) for seed in (1, 2, 3)]
    for question in questions:
        assert [part.points for part in question.parts] == [part.points for part in parts]
    assert len(set(map(numbers_digest, questions))) == len({q.prompt for q in questions})
    key = {}
    for part in parts:
        exec(part.solution_code(1), key)
        assert part.judged([key[name] for name in part.answer_names], 1)[0]


def test_a_handout_shows_the_students_own_question_and_gives_nothing_away():
    assert assign(["Al", "Bo"]) == 0
    assert question_of("Al").setting != question_of("Bo").setting
    handout, key = (nbformat.read(HW / kind / "Al.ipynb", 4) for kind in ("handout", "key"))
    nbformat.validate(handout)
    question, first = question_of("Al"), handout.cells[2]
    assert question.setting in first.source
    assert f"![{question.picture.description}](attachment:picture.png)" in first.source
    assert base64.b64decode(first.attachments["picture.png"]["image/png"]).startswith(b"\x89PNG")
    for secret in (question.seed, Assignment.load(HW).secret, numbers_digest(question)):
        assert str(secret) not in json.dumps(handout)
    shown, solved = ("".join(cell.source for cell in each.cells) for each in (handout, key))
    for part in question.parts:
        assert part.ask in shown
        assert part.working not in shown
        assert part.working in solved
    names = {}
    exec(handout.cells[1].source, names)
    for value, status in (
        ([9] * 6, "not judged"),
        (question.answers[0], "not judged"),
        (1, "wrong"),
    ):
        assert eval(handout.cells[4].source, names | {"lloyd_run_1": value}).status == status


def test_one_mistake_costs_once_and_is_named_in_the_feedback_and_the_report():
    assert assign(["Al", "Bo", "Cy", "Di"]) == 0
    first, centres, second, inertia = question_of("Al").answers
    flipped = [[1 - label for label in labels] for labels in (first, second)]
    answer("Al", flipped[0], centres[2:] + centres[:2], flipped[1], inertia)
    answer("Bo", "...", *question_of("Bo").answers[1:3], question_of("Bo").answers[3] / 6)
    answer("Cy", "'a'", "[1, 2]", "None", "{}")
    hand_in(HW / "key/Di.ipynb", Path("in/Di.ipynb"))
    for batch in (["in"], []):  # the second run has only the record
        assert clusterlab("grade", HW, *batch) == 0
        marks = {name: "".join(row[id] for id in PARTS) for name, row in grades(HW).items()}
        assert marks == {"Al": "0112", "Bo": "0110", "Cy": "0000", "Di": "1112"}
        feedback = (HW / "feedback/Al.html").read_text("utf-8")
        assert "You chose the farther one" in feedback
        assert feedback.count("follows correctly") == 2
        ideas = (HW / "report.html").read_text("utf-8").partition("Ideas to go over again")[2]
        assert "Finding the position of the smallest value" in ideas
        assert "Where to add up, and where to divide" in ideas


@pytest.mark.parametrize("platform", ["moodle", "canvas"])
def test_a_slip_is_decided_on_the_marking_page_and_the_total_reaches_the_platform(platform):
    ann = Person("Ann", "Lee", 1)
    Path("class").write_bytes(roster(platform, [ann]))
    assert clusterlab("assign", HW, "--drills", "lloyd-run", "--roster", "class") == 0
    (student,) = Assignment.load(HW).students
    *earlier, inertia = question_of(student.stem).answers
    answer(student.stem, *earlier, f"{inertia:.2f}".replace(".", ","))
    ann.files = {"hw.ipynb": Path(f"in/{student.stem}.ipynb").read_text("utf-8")}
    assert clusterlab("grade", HW, packed("in.zip", submissions(platform, [ann]))) == 0
    desk = Desk(HW)
    (decision,) = desk.overview()["decisions"]
    (doubted,) = (each for each in decision["exercises"] if each["isDoubted"])
    assert "decimal comma" in decision["doubts"][0]["text"]
    assert decision["total"] == 3
    given = {"question": doubted["id"], "points": 1, "items": [], "comment": ""}
    desk.mark(given | {"key": decision["key"], "digest": doubted["digest"]})
    assert clusterlab("grade", HW) == 0
    file = HW / "upload/marks.csv"
    assert (moodle_marks(file)[0] if platform == "moodle" else canvas_marks(file)[2]) == {1: 16}


def test_a_latecomer_gets_the_same_drills_although_their_chapter_has_gained_one(monkeypatch):
    assert assign(["Al"], "3") == 0
    before = Assignment.load(HW)
    monkeypatch.setitem(all_drills(), "newer", replace(LLOYD, id="newer"))
    assert assign(["Al", "Bo"], "3") == 0
    after = Assignment.load(HW)
    assert after.draws["Al"] == before.draws["Al"]
    assert after.draws["Bo"].keys() == before.draws["Al"].keys() >= set(PARTS)


def test_nothing_is_marked_against_other_numbers_even_if_the_answers_are_the_same(
    monkeypatch, capsys
):
    assert assign(["Al"]) == 0
    assert clusterlab("grade", HW, HW / "key") == 0
    release_with(monkeypatch, lambda q: replace(q, setting=f"Reworded. {q.setting}"))
    assert clusterlab("grade", HW, HW / "key") == 0
    release_with(monkeypatch, lambda q: replace(q, setting=q.setting.replace("2", "3")))
    assert clusterlab("grade", HW, HW / "key") == 1
    assert clusterlab("grade", HW, HW / "key", "--corrected") == 1
    assert assign(["Al", "Bo"]) == 1
    assert capsys.readouterr().err.count("lloyd-run now draws other questions") == 3
    assert clusterlab("grade", HW) == 0
    assert grades(HW)["Al"]["total"] == "5"


def test_a_corrected_answer_to_the_same_question_needs_the_lecturers_word(monkeypatch, capsys):
    assert assign(["Al"]) == 0
    release_with(
        monkeypatch,
        lambda q: replace(q, parts=[*q.parts[:3], replace(q.parts[3], answer=999, follows=None)]),
    )
    assert clusterlab("grade", HW, HW / "key") == 1
    assert "add --corrected" in capsys.readouterr().err
    assert clusterlab("grade", HW, HW / "key", "--corrected") == 0
    assert grades(HW)["Al"]["total"] == "3"


def test_drills_of_format_4_keep_their_marks_and_still_grade():
    shutil.copytree(Path(__file__).with_name("format-4-drills"), HW)
    for batch in ([], [HW / "in"]):
        assert clusterlab("grade", HW, *batch) == 0
        assert [grades(HW)["Al"][id] for id in PARTS] == ["0", "1", "1", "2"]
        assert "position of the smallest value" in (HW / "report.html").read_text("utf-8")
