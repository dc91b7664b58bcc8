"""Adjustments, written questions and fractions of points."""

import json
import shutil
from pathlib import Path

import nbformat
import pytest
from nbformat import v4

from clusterlab_tools.homework.assign.command import EXAMPLE
from clusterlab_tools.homework.assign.problems import problems
from support import ROOT
from support.handing_in import answer_cell, clusterlab, grades, hand_in
from support.platform_exports import Person, packed, submissions, worksheet
from support.platform_importers import moodle_marks

HW, CHANGES = Path("hw"), Path("hw/adjustments.csv")
HEADER = "student,exercise,points,comment\n"
PEOPLE = [Person("Zoé", "Roy", 1), Person("Li", "Wei", 2), Person("Li", "Wei", 3)]
OWN_LOOP = """def my_lloyd(X, centres):
    labels = None
    while not np.array_equal(labels, new := np.array(assign(X, centres))):
        labels, centres = new, centres.copy()
        for c in set(labels):
            centres[c] = X[labels == c].mean(axis=0)
    return labels
"""


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def hw(no_kernels):
    """Zoé writes an answer, one Li Wei does not, and the other hands in nothing."""
    Path("class").write_bytes(worksheet(PEOPLE))
    flags = ["--exercises", "inertia-by-hand", "--problems", "3.2=1.5", "--roster", "class"]
    assert clusterlab("assign", HW, *flags) == 0

    def write(notebook):
        answer_cell(notebook, "problem-3-2").source = "Because </pre><script>"
        notebook.cells.append(v4.new_code_cell("more = 'work'"))
        for cell in notebook.cells:  # as some editors save it
            cell.id, cell.metadata = v4.new_raw_cell().id, {}

    hand_in(HW / "key/Zoé Roy.ipynb", Path("zoe"), write)
    PEOPLE[0].files = {"hw.ipynb": Path("zoe").read_bytes()}
    PEOPLE[1].files = {"hw.ipynb": (HW / "handout/Li Wei (Participant 2).ipynb").read_bytes()}
    packed("in.zip", submissions("moodle", PEOPLE))


def regraded(text=None, encoding="utf-8"):
    if text is not None:
        CHANGES.write_text(text, encoding)
    assert clusterlab("grade", HW, "in.zip") == 0
    return moodle_marks(HW / "upload/marks.csv")[0]


@pytest.mark.usefixtures("hw")
def test_a_written_answer_waits_for_its_mark_and_then_reaches_everything():
    assert regraded() == {2: 0}
    row = grades(HW)["Zoé Roy"]
    assert (row["problem-3.2"], row["notes"]) == (
        "",
        "Not marked yet: problem-3.2. Needs a decision.",
    )
    page = (HW / "written/problem-3.2.html").read_text("utf-8")
    assert "Because &lt;/pre&gt;&lt;script&gt;" in page
    assert "more = " in page
    assert "1 answer to mark" in (HW / "report.html").read_text("utf-8")
    assert CHANGES.read_text("utf-8-sig") == f"{HEADER}Zoé Roy,problem-3.2,,\n"

    text = f"{HEADER}Zoé Roy,problem-3.2,0.5,Good, but say why\n"
    assert regraded(text) == regraded() == {1: 12, 2: 0}
    assert CHANGES.read_text("utf-8") == text
    assert (grades(HW)["Zoé Roy"]["total"], grades(HW)["Zoé Roy"]["notes"]) == ("1.5", "")
    feedback = (HW / "feedback/Zoé Roy.html").read_text("utf-8")
    assert "0.5 of 1.5" in feedback
    assert "Good, but say why" in feedback


@pytest.mark.usefixtures("hw")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_adjustments_as_a_french_spreadsheet_saves_them(encoding):
    text = (
        "Student;Exercise;Points;Comment\nroy zoé;Total;2,25;\n;;;\nu3@u.example;total;1;à l'oral\n"
    )
    assert regraded(text, encoding) == {1: 18, 2: 0, 3: 8}


@pytest.mark.usefixtures("hw")
@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Zoe Ray,total,1,", "line 2: There is no student 'Zoe Ray'. Did you mean 'Zoé Roy'?"),
        ("Li Wei,total,1,", "could be Li Wei (Participant 2) or Li Wei (Participant 3)"),
        ("Zoé Roy,problem-3.3,1,", "There is no exercise 'problem-3.3'"),
        ("Zoé Roy,problem-3.2,2,", "from 0 to 1.5"),
        ("Zoé Roy,problem-3.2,-1,", "from 0 to 1.5"),
        ("Zoé Roy,problem-3.2,nan,", "from 0 to 1.5"),
        ("Zoé Roy,problem-3.2,1,5,good", "decimal comma"),
        ("Zoé Roy,total,1,\nRoy Zoe,total,2,", "second row"),
    ],
)
def test_a_row_that_is_not_understood_stops_everything(row, words, capsys):
    CHANGES.write_text(HEADER + row, "utf-8")
    assert clusterlab("grade", HW, "in.zip") == 1
    assert words in capsys.readouterr().err
    assert not (HW / "grades.csv").exists()


@pytest.mark.usefixtures("hw")
def test_ok_closes_a_doubt_but_marks_no_written_answer():
    PEOPLE[1].files = {"hw.ipynb": "{"}
    packed("in.zip", submissions("moodle", PEOPLE))
    assert regraded() == {}
    assert regraded(f"{HEADER}Zoé Roy,total,ok,\nParticipant 2,total,ok,") == {}
    assert regraded(f"{HEADER}Participant 2,total,ok,\nParticipant 2,problem-3.2,0,") == {2: 0}
    assert grades(HW)["Li Wei (Participant 2)"]["notes"].startswith("Decided: Not run")


@pytest.mark.usefixtures("hw")
def test_a_locked_sheet_is_written_beside(monkeypatch, capsys):
    regraded()
    replace = Path.replace

    def locked(draft, target):
        if target.name == "grades.csv":
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", locked)
    regraded(f"{HEADER}Zoé Roy,total,2.5")
    assert "The new one is grades.new1.csv" in capsys.readouterr().out
    assert ",2.5," in (HW / "grades.new1.csv").read_text("utf-8")


def test_every_problem_can_be_assigned_without_its_solution():
    found = problems()
    lessons = ROOT / "course/lessons"
    assert len(found) == sum(
        f.read_text("utf-8").count("\n### Problem ") for f in lessons.glob("*.md")
    )
    assert clusterlab("assign", HW, "--problems", ",".join(found), "--nbgrader") == 0
    handout = nbformat.read(HW / "handout/assignment.ipynb", 4)
    nbformat.validate(handout)
    text = "\n".join(cell.source for cell in handout.cells)
    assert "attachment:" not in text
    assert not [number for number, problem in found.items() if problem.solution in text]
    assert clusterlab("grade", HW, HW / "handout") == 0
    assert grades(HW)["assignment"]["total"] == "0"


def test_own_written_questions_and_fractions_from_a_file_in_utf_16():
    text = EXAMPLE.read_text("utf-8").replace("DOUBLED]", "DOUBLED, WHY_RESTART]")
    Path("mine.py").write_text(text.replace("points=3", "points=0.75"), "utf-16", newline="\r\n")
    assert clusterlab("assign", HW, "--from", "mine.py") == 0
    assert json.loads((HW / "assignment.json").read_bytes())["format"] == 2
    assert "worth 4.25 points" in (HW / "handout/assignment.ipynb").read_text("utf-8")
    assert clusterlab("grade", HW, HW / "key") == 0
    row = grades(HW)["assignment"]
    assert [row[id] for id in ("diameter", "why-restart", "total")] == ["0.75", "", "2.75"]


def test_an_assignment_of_format_2_still_grades():
    shutil.copytree(Path(__file__).with_name("format-2"), HW)
    assert clusterlab("grade", HW, HW / "key") == 0
    assert moodle_marks(HW / "upload/marks.csv")[0] == {7101: 16}


def test_an_assignment_of_format_3_still_grades():
    shutil.copytree(Path(__file__).with_name("format-3"), HW)
    key = HW / "key/Zoé Roy.ipynb"
    assert clusterlab("grade", HW, key.parent) == 0
    assert [(row["total"], row["notes"]) for row in grades(HW).values()] == [("5", "")]

    def spoil_the_helper(notebook):
        answer_cell(notebook, "assign-points").source += "\ndef assign(X, c): return [0] * len(X)"
        answer_cell(notebook, "lloyd-loop").source = OWN_LOOP

    hand_in(key, Path("in/hw.ipynb"), spoil_the_helper)
    assert clusterlab("grade", HW, "in") == 0
    row = grades(HW)["Zoé Roy"]
    assert (row["assign-points"], row["lloyd-loop"]) == ("0", "2")


@pytest.mark.usefixtures("hw")
def test_ok_does_not_cover_a_later_doubt():
    text = f"{HEADER}Participant 2,total,ok,\nParticipant 2,problem-3.2,1,"
    assert regraded(text) == {2: 8}
    PEOPLE[1].files = {"hw.ipynb": "{"}
    packed("in.zip", submissions("moodle", PEOPLE))
    assert regraded() == {}
    assert regraded(text.replace("ok", "2")) == {2: 16}


@pytest.mark.usefixtures("hw")
@pytest.mark.parametrize("place", ["a photo", "above the question"])
def test_an_answer_elsewhere_waits_and_every_version_is_shown(place):
    blank = nbformat.reads(PEOPLE[1].files["hw.ipynb"].decode(), 4)
    blank.cells.insert(3, v4.new_markdown_cell("My proof"))
    PEOPLE[1].files |= (
        {"a.jpg": "x"} if place == "a photo" else {"hw.ipynb": nbformat.writes(blank)}
    )
    PEOPLE[0].files["hw (1).ipynb"] = PEOPLE[0].files["hw.ipynb"].replace(b"Because", b"Since")
    packed("in.zip", submissions("moodle", PEOPLE))
    assert regraded() == {}
    page = (HW / "written/problem-3.2.html").read_text("utf-8")
    assert all(words in page for words in ("Because", "Since", "It may be elsewhere"))
