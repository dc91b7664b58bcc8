"""A slip is left to the instructor, one mistake costs once, and borrowed work is pointed out."""

import json
import re
from html import unescape

import nbformat
import pytest

import clusterlab as cl
from clusterlab.exercises.catalogue import catalogue, find
from clusterlab.exercises.checker.definition import ValueExercise, apply
from clusterlab.exercises.checker.forms import complaint_about, form_of
from clusterlab_tools.homework.assignment import Assignment
from support.handing_in import answer_cell, clusterlab, grades, hand_in

IDS = "assign-points,barycentres,lloyd-loop,transfer-by-hand,second-opinion"
LOOP = """def my_lloyd(X, centres):
    labels = None
    while True:
        new = assign(X, centres)
        if labels is not None and (new == labels).all():
            return labels
        labels = new
        centres = barycentres(X, labels, len(centres))
"""
FARTHEST = "def assign(X, centres):\n    return ((X[:, None] - centres) ** 2).sum(2).argmax(1)"


@pytest.fixture
def hw(tmp_path):
    assert clusterlab("assign", tmp_path / "hw", "--exercises", IDS, "--problems", "3.2") == 0
    return tmp_path / "hw"


def graded(hw, *flags, **students):
    """Grade each student's key, in which each function has changed one answer's cell."""
    for name, changes in students.items():

        def change(notebook, changes=changes, name=name):
            notebook.cells[1].source += f"\nstudent = {name!r}"
            notebook.cells = [cell for cell in notebook.cells if not cell.id.endswith("working")]
            answer_cell(notebook, "problem-3-2").source = ""
            for id, new in changes.items():
                cell = answer_cell(notebook, id)
                cell.source = new(cell, notebook) if callable(new) else new

        hand_in(hw / "key/assignment.ipynb", hw.parent / "in" / f"{name}.ipynb", change)
    assert clusterlab("grade", hw, hw.parent / "in", *flags) == 0
    return grades(hw)


def held(rows):
    return {name for name, row in rows.items() if "Needs a decision" in row["notes"]}


def retyped(pattern, replacement):
    return lambda cell, _: re.sub(pattern, replacement, cell.source)


def as_kind(kind, wrap="{}"):
    def change(cell, _):
        cell.cell_type = kind
        del cell["outputs"], cell["execution_count"]
        return wrap.format(cell.source)

    return change


def then(code):
    def change(cell, notebook):
        notebook.cells.insert(-2, nbformat.v4.new_code_cell(code))
        return cell.source

    return change


def test_a_right_answer_that_is_written_wrongly_needs_a_decision(hw):
    value, letter = "transfer-by-hand", "second-opinion"
    name = find(value).answer_name
    slips = {
        "comma": {value: retyped(r"(\d)\.(\d)", r"\1,\2")},
        "quotes": {value: retyped(r"= (.*)", r'= "\1"')},
        "both": {value: retyped(r"= (.*)\.(.*)", r'= "\1,\2"')},
        "bare": {letter: retyped("'", "")},
        "capital": {"assign-points": retyped("def assign", "def Assign")},
        "markdown": {"assign-points": as_kind("markdown", "Here:\n```python\n{}\n```")},
        "raw": {value: as_kind("raw")},
        "reused": {value: then(f"{name} = [1, 2]")},
    }
    prose = {value: lambda cell, _: as_kind("markdown")(cell, _) and "I get about 3."}
    wrong = {"wrong": {value: f"{name} = 1234,5"}, "twice": {value: f"{name} = 1\n{name} = 2"}}
    rows = graded(hw, **slips, **wrong, prose=prose, right={})
    assert held(rows) == {*slips, "prose"}
    for student, changes in slips.items():
        assert "Apart from that, it is right." in rows[student]["notes"], student
        assert rows[student][next(iter(changes))] == "0"
    assert "decimal point" in (hw / "feedback/comma.html").read_text("utf-8")


@pytest.mark.parametrize("flags", [(), ("--partial",)])
def test_a_function_that_only_hands_its_work_over_needs_a_decision(hw, flags):
    start = "def my_lloyd(X, centres):\n    "
    lazy = {
        "ours": {
            "lloyd-loop": f"{start}return list(cl.lloyd(X, len(centres), init=centres).labels)"
        },
        "sklearn": {
            "lloyd-loop": f"from sklearn.cluster import KMeans\n{start}"
            "return KMeans(len(centres), init=centres, n_init=1, tol=0).fit(X).labels_"
        },
        "scipy": {
            "assign-points": "def assign(X, centres):\n    from scipy.cluster.vq import vq\n"
            "    return vq(X * 1.0, centres * 1.0)[0]"
        },
    }
    honest = {
        "distances": {
            "assign-points": "from scipy.spatial.distance import cdist\n"
            "def assign(X, centres):\n    return cdist(X, centres).argmin(1)"
        },
        "steps": {
            "lloyd-loop": "from scipy.cluster.vq import vq\n"
            + LOOP.replace("assign(X, centres)", "vq(X * 1.0, centres * 1.0)[0]")
        },
    }
    rows = graded(hw, *flags, **lazy, **honest)
    assert {row["total"] for row in rows.values()} == {"8"}
    assert held(rows) == set(lazy)
    assert "only hands its work to sklearn" in rows["sklearn"]["notes"]


def test_one_mistake_costs_once_but_only_in_a_new_assignment(hw):
    students = {
        "once": {
            "assign-points": FARTHEST,
            "lloyd-loop": LOOP.replace("while True", "for _ in range(999)"),
        },
        "blank": {"assign-points": find("assign-points").stub(), "lloyd-loop": LOOP},
        "twice": {
            "assign-points": FARTHEST,
            "lloyd-loop": "def my_lloyd(X, c):\n return assign(X, c)",
        },
    }
    rows = graded(hw, **students)
    marks = {name: (row["assign-points"], row["lloyd-loop"]) for name, row in rows.items()}
    assert marks == {"once": ("0", "2"), "blank": ("0", "2"), "twice": ("0", "0")}
    assert not held(rows)
    assert "with our assign in the place of yours" in (hw / "feedback/once.html").read_text("utf-8")
    stored = json.loads((hw / "assignment.json").read_bytes())
    (hw / "assignment.json").write_text(json.dumps(stored | {"format": 2}))
    assert graded(hw, **students)["once"]["lloyd-loop"] == "0"


def section(hw, title):
    text = (hw / "report.html").read_text("utf-8").partition(title)[2].partition("</table>")[0]
    return [unescape(re.sub("<.*?>", " ", row)).split() for row in text.split("<tr>")[1:]]


def test_the_report_lists_answers_that_are_alike_and_mistakes_by_idea(hw):
    essay = (
        "Each round can only lower the sum, there are finitely many ways to split these points, "
        "and so no split comes back after we have left it behind for a better one."
    )
    renamed = FARTHEST.replace("centres", "c").replace("return", "# mine\n    return")
    absolute = "def assign(X, c):\n    return abs(X[:, None] - c).sum(2).argmin(1)"
    rows = graded(
        hw,
        ann={
            "assign-points": FARTHEST,
            "problem-3-2": essay,
            "lloyd-loop": "def my_lloyd(X, centres): pass",
        },
        bob={
            "assign-points": renamed,
            "problem-3-2": f"I think: {essay.replace('better', 'good')}",
        },
        cat={"assign-points": absolute, "problem-3-2": Assignment.load(hw).written[0].solution},
        dan={"problem-3-2": "It stops.", "lloyd-loop": LOOP},
        eve={"problem-3-2": "It stops.", "lloyd-loop": LOOP},
    )
    alike = {" ".join(row) for row in section(hw, "Answers that are alike")}
    endings = {re.sub(".*?(The same|Mostly|Like)", r"\1", row) for row in alike}
    assert {"The same wrong function ann; bob", "Mostly the same words ann; bob"} <= endings
    assert "Like the solution cat" in endings
    assert not any("dan" in row for row in alike)
    assert rows["ann"]["barycentres"] == "2"
    ideas = [" ".join(row) for row in section(hw, "Ideas to go over again")]
    assert re.fullmatch("Finding the position .* 2 students: ann; bob", ideas[0])
    assert any(re.fullmatch("Where a distance is squared.* 1 student: cat", row) for row in ideas)


def ran(hw, *cells):
    """Run a handout's first cell and then these, and return the value of the last one."""
    names = {}
    first = nbformat.read(hw / "handout/assignment.ipynb", 4).cells[1].source
    exec("\n".join([first, *cells[:-1]]), names)
    return eval(cells[-1], names)


def check_of(hw, id):
    cells = nbformat.read(hw / "handout/assignment.ipynb", 4).cells
    return next(cell.source for cell in cells if cell.id == f"{id}-check")


def test_a_handouts_check_names_a_slip_and_never_tells_whether_a_value_is_right(hw):
    name, check = find("transfer-by-hand").answer_name, check_of(hw, "transfer-by-hand")
    key = answer_cell(nbformat.read(hw / "key/assignment.ipynb", 4), "transfer-by-hand").source
    for call in (check, f'cl.check("transfer-by-hand", {name})'):
        assert ran(hw, key, call) == ran(hw, f"{name} = 1234", call)
        assert ran(hw, key, call).status == "not judged"
        assert "not 1,5" in ran(hw, f"{name} = 3,5", call).message
        assert "Leave out the quotes" in ran(hw, f"{name} = '3.5'", call).message
    assert f"Call it exactly {name}" in ran(hw, f"{name.upper()} = 3", check).message
    assert "Put quotes round" in ran(hw, check_of(hw, "second-opinion")).message
    with pytest.raises(NameError, match="You have called it Assign"):
        ran(hw, "def Assign(X, centres): pass", *check_of(hw, "assign-points").splitlines())


def test_an_older_handout_is_known_by_its_first_cell_and_a_chapter_is_not():
    call = 'cl.check("inertia-by-hand", 58).status'
    first = "import numpy as np\n\nimport clusterlab as cl\n\nstudent = 'Ann'"
    assert eval(call, {"cl": cl, "student": "Ann", "In": ["", first]}) == "not judged"
    assert eval(call, {"cl": cl, "student": "Ann", "In": ["", "student = 'Ann'"]}) == "right"


@pytest.mark.parametrize("id", [id for id, e in catalogue().items() if type(e) is ValueExercise])
def test_every_right_value_has_its_form_and_nonsense_has_not(id):
    exercise, form = find(id), form_of(find(id))
    for seed in range(20, 30):
        assert not complaint_about(apply(exercise.solution, exercise.cases_for(seed)[0]), form)
    assert complaint_about([["1,5"]], form)
