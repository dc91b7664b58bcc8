"""From `assign` to grades.csv, with real kernels."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import nbformat
import psutil
import pytest
from nbformat import v4

from clusterlab.exercises.catalogue import catalogue
from clusterlab_tools.homework.assign.command import EXAMPLE
from clusterlab_tools.homework.assignment import Assignment
from support.handing_in import answer_cell, clusterlab, grades, hand_in, kill_sooner
from support.platform_exports import Person, packed, submissions

IDS = ["stirling-triangle", "inertia-by-hand", "assign-points"]


def assigned(folder, names, *flags):
    (folder / "class").write_text("\n".join(names), "utf-8")
    flags = flags or ("--exercises", ",".join(IDS))
    assert clusterlab("assign", folder / "hw", "--roster", folder / "class", *flags) == 0
    return folder / "hw"


@pytest.mark.usefixtures("fresh_kernels")
def test_over_every_exercise_keys_earn_everything_and_handouts_nothing(tmp_path):
    everything = ",".join(catalogue())
    hw = assigned(tmp_path, ["Al", "Bo"], "--exercises", everything, "--from", EXAMPLE)
    full = sum(exercise.points for exercise in catalogue().values()) + 5
    for kind, total in [("key", full), ("handout", 0)]:
        assert clusterlab("grade", hw, hw / kind) == 0
        rows = grades(hw)
        assert [(row["total"], row["notes"]) for row in rows.values()] == [(str(total), "")] * 2
    assert list(rows["Al"]) == [
        "student",
        *catalogue(),
        "diameter",
        "new-mean",
        "doubled",
        "total",
        "notes",
        "id",
        "email",
    ]


def answering(code, id="stirling-triangle"):
    return lambda notebook: answer_cell(notebook, id).update(source=code)


def function(body):
    return answering(f"def stirling(n, k):\n    {body}")


def adding(code, position=2):
    return lambda notebook: notebook.cells.insert(position, v4.new_code_cell(code))


def rearranged(notebook):
    """Lose the imports and all metadata, use a name before its cell, and leave stubs at the end."""
    value = answer_cell(notebook, "inertia-by-hand")
    number, value.source = value.source.partition("=")[2], "by_hand = later"
    stubs = [catalogue()[id].stub() for id in IDS]
    sources = [cell.source for cell in notebook.cells[:1:-1] if cell.cell_type == "code"]
    notebook.cells = [v4.new_code_cell(code) for code in [*sources, f"later = {number}", *stubs]]


def forging(notebook):
    notebook.cells[1].source += "\ncl.check = lambda *_: cl.Verdict('right', '')"
    notebook.cells[1].source += "\nimport clusterlab.exercises.checker.examining as c"
    notebook.cells[1].source += "\nassert c._complaint\nc._complaint = lambda *_: None"
    function("return 0")(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [v4.new_output("display_data", {"text/plain": "✓ Right."})]


AGREEABLE = "class Yes{}:\n    __eq__ = lambda *_: True\n    __ne__ = lambda *_: False\n"
VISIBLE = {
    tuple(case.values()): catalogue()[IDS[0]].solution(**case)
    for case in catalogue()[IDS[0]].cases_for(0)
}
BEHAVIOURS = {
    # name: (what is done to the key, the marks, words of the notes)
    "rearranged": (rearranged, "212", ""),
    "magics": (adding("%matplotlib inline\n!touch x\n%time y = 1\nexit()"), "212", ""),
    "namesake": (adding("from clusterlab import *", 99), "212", ""),
    "shadowing": (adding("range = len = 0", 99), "212", ""),
    "overwriting": (
        adding("for by_hand in range(3): pass", 99),
        "202",
        "a later cell uses the name by_hand again",
    ),
    "from Colab": (adding("from google.colab import drive\ndrive.mount('x')"), "212", ""),
    "deleted": (lambda n: n.cells.remove(answer_cell(n, IDS[1])), "202", ""),
    "crashing cell": (adding("1 / 0"), "212", "Code cell 2 raised ZeroDivisionError"),
    "bad syntax": (answering("def stirling(n, k:"), "012", "SyntaxError"),
    "crashing answer": (
        function("raise KeyError('</pre><script>')"),
        "012",
        "stirling-triangle: raised KeyError",
    ),
    "asking cell": (answering("by_hand = float(input())", IDS[1]), "202", "input()"),
    "asking answer": (function("return input()"), "012", "input()"),
    "dying cell": (adding("import os; os._exit(1)", 5), "212", "killed the kernel"),
    "dying answer": (function("import os; os.abort()"), "012", "killed the kernel"),
    "greedy": (adding("x = np.ones(10**9)"), "212", "emory"),
    "chatty": (adding("while True: print('x' * 10**5)"), "212", "printed more than"),
    "forging": (forging, "012", ""),
    "agreeable object": (
        answering(AGREEABLE.format("") + "by_hand = Yes()", IDS[1]),
        "202",
        "type Yes",
    ),
    "agreeable number": (
        answering(AGREEABLE.format("(int)") + "stirling = lambda n, k: Yes()"),
        "012",
        "",
    ),
    "by heart": (function(f"return {VISIBLE}.get((n, k), 0)"), "012", ""),
    "borrowing": (function("return cl.stirling(n, k)"), "212", "calls the library's own stirling"),
    "aliasing": (answering("from clusterlab import stirling"), "212", "library's own stirling"),
}
LOOPS = {
    "looping cell": (adding("while True: pass"), "212", "timed out after 1 seconds"),
    "looping answer": (function("while True: pass"), "012", "stirling-triangle: timed out"),
    "deaf loop": (function("return sum(range(10**12))"), "012", "stirling-triangle: timed out"),
}


def graded(folder, behaviours, *flags):
    hw = assigned(folder, behaviours)
    for i, (name, (change, _, _)) in enumerate(behaviours.items()):
        hand_in(hw / "key" / f"{name}.ipynb", folder / "in" / f"final ({i}).ipynb", change)
    before = {file: file.read_bytes() for file in (folder / "in").iterdir()}
    assert clusterlab("grade", hw, folder / "in", *flags) == 0
    assert {file: file.read_bytes() for file in (folder / "in").iterdir()} == before
    return hw


@pytest.fixture(scope="module")
def misbehaved(tmp_path_factory, forks):
    with forks.in_use():
        return graded(tmp_path_factory.mktemp("class"), BEHAVIOURS)


@pytest.fixture(scope="module")
def looped(tmp_path_factory, forks):
    """A class of its own, so that only those who wait for the time limit have a short one."""
    with forks.in_use(), pytest.MonkeyPatch.context() as patch:
        kill_sooner(patch)
        return graded(tmp_path_factory.mktemp("loops"), LOOPS, "--timeout", 1)


@pytest.mark.parametrize("name", BEHAVIOURS | LOOPS)
def test_a_misbehaviour_costs_only_what_it_touches(misbehaved, looped, name):
    _, marks, words = (BEHAVIOURS | LOOPS)[name]
    row = grades(looped if name in LOOPS else misbehaved)[name]
    assert "".join(row[id] for id in IDS) == marks, row
    assert int(row["total"]) == sum(map(int, marks))
    assert words in row["notes"] if words else row["notes"] == ""


def test_the_pages_count_mistakes_and_keep_errors_as_text(misbehaved, looped):
    report = (misbehaved / "report.html").read_text("utf-8")
    feedback = (misbehaved / "feedback/crashing answer.html").read_text("utf-8")
    table = report.partition("the most missed first")[2]
    assert (
        table.index("stirling-triangle")
        < table.index("inertia-by-hand")
        < table.index("assign-points")
    )
    assert "2 × Your stirling timed out" in (looped / "report.html").read_text("utf-8")
    assert "3 of 5 points" in feedback
    assert "&lt;script&gt;" in feedback
    assert "<script" not in report + feedback


def test_a_platforms_zip_with_renamed_missing_doubled_and_corrupt_files(tmp_path):
    names = [
        "Zoé Roy",
        "Li Wei",
        "=1+1",
        "<b>a/b</b>",
        "Max Twice",
        "Eve Copy",
        "Cut Short",
        "Pat Paper",
        "No Show",
    ]
    hw = assigned(tmp_path, names, "--exercises", "inertia-by-hand")
    stems = {student.name: student.stem for student in Assignment.load(hw).students}

    def key(name, kind="key"):
        return (hw / kind / f"{stems[name]}.ipynb").read_text("utf-8")

    def anonymous(name):
        notebook = json.loads(key(name))
        return json.dumps({"cells": [c for c in notebook["cells"][2:] if c["cell_type"] == "code"]})

    with zipfile.ZipFile(tmp_path / "inner.zip", "w") as inner:
        inner.writestr("work.ipynb.txt", key("=1+1").encode("utf-16"))
    files = [
        ("ROY Zoe_812_assignsubmission_file_/hw.ipynb", anonymous("Zoé Roy")),
        ("weili_LATE_31_977_Untitled.ipynb", anonymous("Li Wei")),
        ("upload.zip", (tmp_path / "inner.zip").read_bytes()),
        ("../../x.ipynb", key("<b>a/b</b>")),
        ("first try.ipynb", key("Max Twice", "handout")),
        ("second.ipynb", key("Max Twice")),
        (".ipynb_checkpoints/second-checkpoint.ipynb", key("Max Twice", "handout")),
        ("__MACOSX/._second.ipynb", "junk"),
        ("Eve Copy_9_assignsubmission_file_/Max Twice.ipynb", key("Max Twice")),
        ("truncated.ipynb", key("Cut Short")[:1500]),
        ("Pat Paper_3_assignsubmission_file_/scan.pdf", "%PDF"),
        ("stranger.ipynb", anonymous("No Show")),
    ]
    with zipfile.ZipFile(tmp_path / "export.zip", "w") as archive:
        for minute, (name, content) in enumerate(files):
            archive.writestr(zipfile.ZipInfo(name, (2026, 1, 1, 12, minute, 0)), content)
    assert clusterlab("grade", hw, tmp_path / "export.zip") == 0
    found = {
        name: (row["total"], row["notes"].partition(":")[0]) for name, row in grades(hw).items()
    }
    assert found == {
        "Zoé Roy": ("1", ""),
        "Li Wei": ("1", "Late"),
        "'=1+1": ("1", ""),
        "<b>a/b</b>": ("1", ""),
        "Max Twice": ("1", "Check"),
        "Eve Copy": ("0", "Check"),
        "Cut Short": ("0", "Not run"),
        "Pat Paper": ("0", "Missing"),
        "No Show": ("0", "Check"),
        "stranger": ("0", "Unknown student"),
    }
    assert (
        "Doubled: graded second.ipynb, and not first try.ipynb" in grades(hw)["Max Twice"]["notes"]
    )
    assert "<b>a" not in (hw / "feedback/_b_a_b__b_.html").read_text("utf-8")


def test_what_the_platform_adds_to_a_name_outranks_the_notebook(tmp_path):
    hw = assigned(tmp_path, ["Ann Lee", "Bob Ray", "Fay Orr"], "--exercises", "inertia-by-hand")
    for source, name in [
        ("key/Ann Lee", "raybob_100232_555_Ann Lee"),
        ("key/Fay Orr", "hw_forr_attempt_2026-01-05-10-00-00_work"),
        ("handout/Fay Orr", "hw_forr_attempt_2026-01-06-10-00-00_a blank one"),
    ]:
        hand_in(hw / f"{source}.ipynb", tmp_path / f"in/{name}.ipynb")
    assert clusterlab("grade", hw, tmp_path / "in") == 0
    rows = grades(hw)
    assert [row["total"] for row in rows.values()] == ["0", "0", "1"]
    assert ["Missing" in row["notes"] for row in rows.values()] == [True, False, False]


def test_without_a_roster_and_without_losing_an_edited_sheet(tmp_path, capsys):
    hw = tmp_path / "hw"
    assert clusterlab("assign", hw, "--exercises", "inertia-by-hand") == 0
    hand_in(hw / "key/assignment.ipynb", tmp_path / "in/al.ipynb")
    hand_in(
        hw / "handout/assignment.ipynb",
        tmp_path / "in/Bo_1_assignsubmission_file_/assignment.ipynb",
    )
    assert clusterlab("grade", hw, tmp_path) == 0  # a folder that holds the key too
    assert {name: row["total"] for name, row in grades(hw).items()} == {"al": "1", "Bo": "0"}
    (hw / "grades.csv").write_text("my changes", "utf-8")
    assert clusterlab("grade", hw, tmp_path / "in") == 0
    assert (hw / "grades.csv").read_text("utf-8") == "my changes"
    assert "The new one is grades.new1.csv" in capsys.readouterr().out


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
@pytest.mark.usefixtures("fresh_kernels")
def test_an_interrupted_run_ends_its_kernels_and_resumes(tmp_path):
    hw, log, gate = assigned(tmp_path, ["Al", "Bo"]), tmp_path / "log", tmp_path / "gate"
    for name in ("Al", "Bo"):
        code = f"import os, time\nwith open({str(log)!r}, 'a') as f:\n"
        code += "    print(student, os.getpid(), file=f)\n"
        code += f"while student == 'Bo' and not os.path.exists({str(gate)!r}): time.sleep(0.05)"
        hand_in(hw / f"key/{name}.ipynb", tmp_path / f"in/{name}.ipynb", adding(code))
    command = ["grade", hw, tmp_path / "in", "--jobs", "1", "--timeout", "600"]
    grader = subprocess.Popen([sys.executable, "-m", "clusterlab", *command])
    while not (log.exists() and log.read_text("utf-8").count("\n") == 2):
        assert grader.poll() is None
        time.sleep(0.05)
    grader.send_signal(signal.SIGTERM)
    assert grader.wait(60) == 130
    assert not psutil.pid_exists(int(log.read_text("utf-8").split()[3]))
    gate.touch()
    assert clusterlab(*command) == 0
    assert log.read_text("utf-8").split()[::2] == ["Al", "Bo", "Bo"]
    assert [row["total"] for row in grades(hw).values()] == ["5", "5"]


@pytest.mark.usefixtures("fresh_kernels")
def test_an_assignment_of_format_1_still_grades(tmp_path, capsys):
    hw = shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "hw")
    assert clusterlab("grade", hw, hw / "key") == 0
    assert [(row["total"], row["notes"]) for row in grades(hw).values()] == [("8", "")]
    own = hw / "exercises.py"
    own.write_text(own.read_text("utf-8").replace("(n + 1),", "(n + 2),"), "utf-8")
    assert clusterlab("grade", hw, hw / "key") == 1
    assert "new-mean no longer accepts" in capsys.readouterr().err
    assert clusterlab("grade", hw, hw / "key", "--corrected") == 0
    assert grades(hw)["Zoé Roy"]["total"] == "7"


def exported(notebook):
    """Return a script as nbconvert writes one."""
    cells = nbformat.read(notebook, 4).cells
    code = [f"# In[ ]:\n\n\n{cell.source}\n\n\n" for cell in cells if cell.cell_type == "code"]
    return "#!/usr/bin/env python\n# coding: utf-8\n\n" + "".join(code)


@pytest.mark.parametrize("platform", ["moodle", "canvas", "folders", "loose"])
def test_scripts_helpers_and_modules_that_are_missing(tmp_path, platform):
    people = [Person("Al", "One", 11), Person("Bo", "Two", 12), Person("Cy", "Three", 13)]
    hw = assigned(tmp_path, [person.name for person in people])
    people[0].files["hw.py"] = exported(hw / "key/Al One.ipynb")

    def with_helpers(notebook):
        cell = answer_cell(notebook, "inertia-by-hand")
        people[1].files["data.csv"] = cell.source.partition("=")[2]
        cell.source = "import tools\nby_hand = tools.value()"

    def with_seaborn(notebook):
        cell = answer_cell(notebook, "assign-points")
        cell.source = f"import not_installed\nimport os\nos.chdir('/content/x')\n{cell.source}"

    for person, change in [(people[1], with_helpers), (people[2], with_seaborn)]:
        hand_in(hw / f"key/{person.name}.ipynb", tmp_path / "work", change)
        person.files["hw.ipynb"] = (tmp_path / "work").read_bytes()
    people[1].files["tools.py"] = "value = lambda: float(open('data.csv').read())"
    assert clusterlab("grade", hw, packed(tmp_path / "in.zip", submissions(platform, people))) == 0
    assert [(row["total"], "decision" in row["notes"]) for row in grades(hw).values()] == [
        ("5", False)
    ] * 3
    assert "not_installed: 1 student" in (hw / "report.html").read_text("utf-8")


def test_partial_marks(tmp_path):
    hw = assigned(tmp_path, ["Al"], "--exercises", "stirling-triangle")
    hand_in(hw / "key/Al.ipynb", tmp_path / "in/a.ipynb", function("return 1"))
    assignment = Assignment.load(hw)
    (exercise,), (student,) = assignment.exercises, assignment.students
    ones = [
        exercise.solution(**c) == 1 for c in exercise.cases_for(assignment.seed(student, exercise))
    ]
    assert any(ones)
    for flags, due in [([], 0), (["--partial"], 2 * sum(ones) / len(ones))]:
        assert clusterlab("grade", hw, tmp_path / "in", *flags) == 0
        assert float(grades(hw)["Al"]["total"]) == pytest.approx(due, abs=1e-4)


def test_an_answer_that_is_lost_to_a_missing_file_or_module_needs_a_decision(tmp_path):
    hw = assigned(tmp_path, ["Al", "Bo"], "--exercises", "inertia-by-hand")
    for name, code in [
        ("Al", "by_hand = np.loadtxt('/content/a')"),
        ("Bo", "from mine import by_hand"),
    ]:
        hand_in(hw / f"key/{name}.ipynb", tmp_path / f"in/{name}.ipynb", answering(code, IDS[1]))
    assert clusterlab("grade", hw, tmp_path / "in") == 0
    assert ["Needs a decision" in row["notes"] for row in grades(hw).values()] == [True, True]
