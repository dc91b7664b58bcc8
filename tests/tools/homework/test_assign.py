import json
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path

import nbformat
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import clusterlab as cl
from clusterlab.exercises.catalogue import GOING_FURTHER, by_chapter, catalogue
from clusterlab.exercises.checker.definition import FunctionExercise
from clusterlab.exercises.checker.examining import examine
from clusterlab_tools.homework.assign import command
from clusterlab_tools.homework.assign.command import EXAMPLE
from clusterlab_tools.homework.assignment import Assignment
from clusterlab_tools.homework.roster import Roster
from clusterlab_tools.homework.students import stem_for
from support import ROOT
from support.handing_in import clusterlab


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def everything_in(folder):
    return {file: file.read_bytes() for file in Path(folder).rglob("*") if file.is_file()}


def test_the_list_has_every_exercise_and_then_every_drill(capsys):
    assert clusterlab("exercises") == 0
    exercises, _, drills = capsys.readouterr().out.split("\n\n")
    for table, ids in ((exercises, list(catalogue())), (drills, cl.drills())):
        header, *lines = table.splitlines()
        assert header.split() == ["id", "chapter", "points", "title"]
        assert [line.split()[0] for line in lines] == ids
    assert re.search(r"(?m)^lloyd-run +3 +5  A run of Lloyd", drills)


def test_the_exercises_that_go_further_are_those_under_that_heading_in_the_lessons():
    lessons = [file.read_text("utf-8") for file in (ROOT / "course/lessons").glob("*.md")]
    ends = "".join(text.partition("\n## Going further\n")[2] for text in lessons)
    assert set(re.findall(r"<!-- *exercise: *(\S+) *-->", ends)) == GOING_FURTHER


def test_going_further_is_left_out_unless_an_exercise_is_named():
    flags = ["--chapters", "1,8", "--no-going-further", "--exercises", "kothari-cost"]
    for _ in range(2):
        assert clusterlab("assign", "hw", *flags) == 0
    whole = {exercise.id for number in (1, 8) for exercise in by_chapter()[number]}
    kept = {exercise.id for exercise in Assignment.load(Path("hw")).exercises}
    assert whole - kept == {"correlation", "kernel-density"}
    assert clusterlab("assign", "hw", "--chapters", "1,8") == 1


ROSTERS = {
    "names": ("Zoé Roy\nLi Wei\n", ["Zoé Roy", "Li Wei"]),
    "one name": ("Zoé", ["Zoé"]),
    "commas in names": ('Roy, Zoé\n"Li, Wei"\n', ["Roy, Zoé", "Li, Wei"]),
    "a header over commas": ("Name\nRoy, Zoé\nLi, Wei\n", ["Roy, Zoé", "Li, Wei"]),
    "numbers in names": (
        "Student 1\nStudent 2\nStudent 3\n",
        ["Student 1", "Student 2", "Student 3"],
    ),
    "ids": ("id\n007\n012\n", ["007", "012"]),
    "no header": ("101;Zoé Roy\n102;Li Wei\n", ["Zoé Roy", "Li Wei"]),
    "French": (
        "Groupe B;;\n\nNom;Prénom;N° étudiant\nRoy;Zoé;1\nLi;Wei;2\n",
        ["Zoé Roy", "Wei Li"],
    ),
    "Moodle": (
        "First name,Last name,ID number,Email address\n"
        "Zoé,Roy,11,z@x.example\nZoé,Roy,12,r@x.example\n",
        ["Zoé Roy (11)", "Zoé Roy (12)"],
    ),
    "Canvas": (
        "Student,ID,Section\n    Points Possible,,\n,,Manual Posting\n"
        '"Roy, Zoé",5,A\n"Student, Test",6,A\n',
        ["Roy, Zoé"],
    ),
    "name and surname": ("Name,Surname\nAnn,Lee\nAnn,Ray\n", ["Ann Lee", "Ann Ray"]),
    "addresses": ("Ann Lee <a@x.example>; Bob Ray <b@x.example>\n", ["Ann Lee", "Bob Ray"]),
    "doubles": ("Al\nal\nAl\n", ["Al", "al (2)", "Al (3)"]),
    "one person twice": ("name,id\nAl,1\nAl,1\n", ["Al"]),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("text", "names"), ROSTERS.values(), ids=ROSTERS)
def test_a_roster_as_people_save_it(text, names, encoding):
    Path("class").write_text(text, encoding, newline="\r\n")
    assert [student.name for student in Roster.read(Path("class")).students] == names


def test_a_roster_in_a_workbook():
    book = openpyxl.Workbook()
    for row in [["Marks"], ["Student ID", "Year"], [20260001, 2]]:
        book.active.append(row)
    book.save("class.xlsx")
    assert [student.name for student in Roster.read(Path("class.xlsx")).students] == ["20260001"]


@given(
    st.lists(st.text() | st.sampled_from(["../x", "CON", "a/b", "A_b", ".", "é" * 300]), max_size=5)
)
def test_file_names_are_distinct_and_stay_in_their_folder(names):
    taken = set()
    for name in names:
        stem = stem_for(name, taken)
        assert stem.casefold() not in {*taken, "con"}
        assert re.fullmatch(r'[^./\\:*?"<>|\x00-\x1f-][^/\\:*?"<>|\x00-\x1f]*', stem)
        assert len(stem.encode()) < 120
        taken.add(stem.casefold())


def test_a_neighbours_value_is_wrong_and_no_handout_gives_anything_away():
    Path("class").write_text("\n".join(f"Student {c}" for c in "ABCDEF"), "utf-8")
    Path("mine.py").write_bytes(EXAMPLE.read_bytes())
    assert (
        clusterlab("assign", "hw", "--chapters", "0-11", "--from", "mine.py", "--roster", "class")
        == 0
    )
    assignment = Assignment.load(Path("hw"))
    handouts = [nbformat.read(f"hw/handout/{s.stem}.ipynb", 4) for s in assignment.students]
    for exercise in assignment.exercises:
        assert not re.search(r"\b(table|argument|results) above", exercise.question())
        for notebook in handouts:
            assert exercise.stub() in [cell.source for cell in notebook.cells]
        if isinstance(exercise, FunctionExercise):
            shown = repr(exercise.cases_for(0))
            hidden = exercise.cases_for(assignment.seed(assignment.students[0], exercise))
            assert any(repr(case) not in shown for case in hidden)
            continue
        draws = [assignment.draws[student.stem][exercise.id] for student in assignment.students]
        assert not any(examine(exercise, a["value"], b["seed"]) for a, b in pairwise(draws)), (
            exercise.id
        )
    text = json.dumps(handouts)
    seeds = {assignment.seed(s, e) for s in assignment.students for e in assignment.exercises}
    assert not [
        secret for secret in (assignment.secret, *seeds, "np.sqrt((gaps") if str(secret) in text
    ]
    for notebook in handouts:
        nbformat.validate(notebook)
        roles = {cell.metadata.get("clusterlab", {}).get("role") for cell in notebook.cells}
        assert roles == {None, "prompt", "answer", "check"}


def test_assigning_again_adds_latecomers_and_overwrites_nothing(capsys):
    Path("class").write_text("Al\nBo\n", "utf-8")
    command = ["assign", "hw", "--exercises", "inertia-by-hand", "--roster", "class"]
    assert clusterlab(*command) == 0
    Path("hw/handout/Al.ipynb").write_text("edited", "utf-8")
    before = everything_in("hw")
    assert clusterlab(*command) == 0
    assert clusterlab("assign", "hw", "--chapters", "3", "--roster", "class") == 1
    assert clusterlab(*command[:4]) == 1
    assert "other exercises" in capsys.readouterr().err
    assert everything_in("hw") == before
    draws = Assignment.load(Path("hw")).draws
    Path("class").write_text("Al\nAda\nBo\n", "utf-8")
    assert clusterlab(*command) == 0
    after = everything_in("hw")
    assert sorted(file.name for file in before if before[file] != after[file]) == [
        "assignment.json",
        "roster.json",
    ]
    assert {file.name for file in after if file not in before} == {"Ada.ipynb"}
    assert draws.items() < Assignment.load(Path("hw")).draws.items()


def test_an_id_tells_a_corrected_name_from_a_namesake():
    for text in ("Bob Rya,1001", "Bob Ray,1001", "Bob Rya,1002"):
        Path("class").write_text(text, "utf-8")
        assert clusterlab("assign", "hw", "--chapters", "0", "--roster", "class") == 0
    first, second = Assignment.load(Path("hw")).students
    assert (first.name, "Bob Ray" in first.aliases, second.name) == ("Bob Rya", True, "Bob Rya (2)")


def test_a_solution_of_one_line_and_a_value_of_many_digits(capsys):
    text = EXAMPLE.read_text("utf-8").replace("    judge=to_decimals(2),\n", "")
    text = text.replace("\nDIAMETER =", "\ndef diameter(X): return len(X)\nDIAMETER =")
    Path("mine.py").write_text(text, "utf-8")
    assert clusterlab("assign", "hw", "--from", "mine.py", "--nbgrader") == 0
    assert "new-mean accepts only about seven digits" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([], "Choose the exercises"),
        (["--exercises", "correlation", "--no-going-further"], "only together with --chapters"),
        (["--drills", "lloyd-ran"], "Did you mean 'lloyd-run'"),
        (["--drills", "99"], "Chapter 99 has no drill"),
        (["--exercises", "lloyd-run"], "give it with --drills"),
        (["--drills", "lloyd-run", "--nbgrader"], "cannot take drills"),
        (["--project", "--nbgrader"], "cannot take a project"),
        (["--project", "--chapters", "3"], "an assignment of its own"),
        (["--project", "--from", EXAMPLE], "an assignment of its own"),
        (["--chapters", "16"], "from 0 to 15"),
        (["--exercises", "ward-costs"], "Did you mean 'ward-cost'"),
        (["--chapters", "3", "--roster", "none.csv"], "There is no 'none.csv'"),
    ],
)
def test_a_bad_request_writes_nothing(flags, words, capsys):
    assert clusterlab("assign", "hw", *flags) == 1
    assert words in capsys.readouterr().err
    assert not Path("hw").exists()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("points=3,", "judge=lambda answer, expected, case: 'No.',", "fails its own checker"),
        ("points=3,", "judge=lambda answer, expected, case: None,", "accepts '?'"),
        ("points=3,", "judge=lambda answer, expected, case: answer == expected,", "Return None"),
        ("    gaps = X", "    some_classes; gaps = X", "NameError"),
        ("(n + 1),", "(n - n),", "ZeroDivisionError"),
        (
            "rng.integers(60, 200)",
            "np.random.default_rng().integers(10**9)",
            "other data each time",
        ),
        ("by_hand + drawn", "by_hand", "no case beyond"),
        ("[(X,) for X in", "[X for X in", "must be a tuple"),
        ("at <<x>> joins", "at <<y>> joins", "KeyError: 'y'"),
        ('id="diameter"', 'id="ward-cost"', "already uses"),
        ('name="effect"', 'name="new_mean"', "both call their answer"),
        ("EXERCISES = [", "EXERCISES = [[", "SyntaxError"),
        ("EXERCISES =", "EXERCISE =", "listing its exercises"),
    ],
)
def test_a_faulty_exercise_is_caught_before_anything_is_handed_out(old, new, words, capsys):
    assert clusterlab("exercises", "--example") == 0
    example = capsys.readouterr().out
    assert example.count(old) == 1
    Path("mine.py").write_text(example.replace(old, new), "utf-8")
    assert clusterlab("assign", "hw", "--from", "mine.py") == 1
    assert words in capsys.readouterr().err
    assert not Path("hw").exists()


def test_a_handout_checks_an_instructors_function_without_their_file():
    assert clusterlab("assign", "hw", "--from", EXAMPLE) == 0
    cells = [
        c.source
        for c in nbformat.read("hw/handout/assignment.ipynb", 4).cells
        if c.cell_type == "code"
    ]
    key = nbformat.read("hw/key/assignment.ipynb", 4).cells[3].source
    *setting, last = cells[2].splitlines()
    for code, status in [(cells[1], "not attempted"), (key, "right"), ("diameter = len", "wrong")]:
        exec("\n".join([cells[0], code, *setting]), names := {})
        assert eval(last, names).status == status


def test_a_latecomer_joins_whatever_the_order_of_the_questions_has_become():
    first_edition = "median-by-hand,break-the-median,posterior,read-a-posterior,update-the-inverse"
    Path("class").write_text("Al\n", "utf-8")
    command = ["assign", "hw", "--roster", "class"]
    assert clusterlab(*command, "--exercises", first_edition, "--problems", "3.2,3.1") == 0
    Path("class").write_text("Al\nBo\n", "utf-8")
    assert clusterlab(*command, "--chapters", "9,12", "--problems", "3.1,3.2") == 1
    assert clusterlab(*command, "--chapters", "9", "--problems", "3.1,3.2=5") == 1
    assert clusterlab(*command, "--chapters", "9", "--problems", "3.1,3.2") == 0
    al, bo = (nbformat.read(f"hw/handout/{name}.ipynb", 4).cells[2:] for name in ("Al", "Bo"))
    assert [cell.id for cell in al] == [cell.id for cell in bo]


def test_a_latecomer_gets_a_problem_that_its_chapter_has_dropped(monkeypatch):
    for names in ("Al\n", "Al\nBo\n"):
        Path("class").write_text(names, "utf-8")
        assert clusterlab("assign", "hw", "--problems", "3.2", "--roster", "class") == 0
        monkeypatch.setattr("clusterlab_tools.homework.assign.problems.problems", dict)
    assert "problem 3.2" in Path("hw/handout/Bo.ipynb").read_text("utf-8")


def test_two_commands_at_once_make_one_assignment(monkeypatch):
    both_have_planned, locked = threading.Barrier(2, timeout=60), command.locked

    def together(lock):
        both_have_planned.wait()
        return locked(lock)

    monkeypatch.setattr(command, "locked", together)
    for name in ("Al", "Bo"):
        Path(name).write_text(name, "utf-8")
    with ThreadPoolExecutor(2) as pool:
        flags = ["assign", "hw", "--exercises", "inertia-by-hand", "--roster"]
        assert list(pool.map(lambda name: clusterlab(*flags, name), ["Al", "Bo"])) == [0, 0]
    assignment = Assignment.load(Path("hw"))
    assert {student.name for student in assignment.students} == {"Al", "Bo"}
    stamps = [nbformat.read(file, 4).metadata.clusterlab for file in Path("hw").glob("*/*.ipynb")]
    assert [stamp.assignment.id for stamp in stamps] == [assignment.id] * 4


def test_what_a_killed_command_left_is_repaired():
    Path("hw").mkdir()
    Path("hw/exercises.py").touch()
    assert clusterlab("assign", "hw", "--from", EXAMPLE) == 0
    whole = everything_in("hw")
    Path("hw/handout/assignment.ipynb").write_bytes(b"")
    Path("hw/handout/.assignment.ipynb.77.draft").write_bytes(b"{")
    assert clusterlab("assign", "hw", "--from", EXAMPLE) == 0
    assert everything_in("hw") == whole
