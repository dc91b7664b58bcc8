"""Made-up classes, with every muddle that honest students make. No mark is wrong in silence."""

import json
import random

import pytest

from clusterlab.exercises.checker.definition import ValueExercise
from clusterlab_tools.homework.assignment import Assignment
from support.handing_in import clusterlab, grades
from support.platform_exports import PLATFORMS, Person, packed, roster, submissions
from support.platform_importers import canvas_marks, moodle_marks

IDS = ["inertia-by-hand", "transfer-by-hand", "silhouette-by-hand"]
FIRST = ["Léa", "Lea", "Paul", "Łukasz", "伟", "Mark", "Ann", "Jean Marie", "Martin", "Will"]
LAST = ["Martin", "Ward", "Final", "Øst", "王", "Lloyd", "de La Tour", "O'Neil", "Late", "Paul"]
NAMES = ["hw", "final", "Ward clustering final", "hw_2026_10_late", "Lloyd (1)", "martin", "Mark"]
EMPTY = json.dumps({"cells": [{"cell_type": "code", "source": "x = 1"}]})


@pytest.fixture(autouse=True)
def each_seed_drawn_once(monkeypatch):
    """A handout, a key and a mark each ask for a student's data, which is slow to draw."""
    draw, drawn = ValueExercise.cases_for, {}

    def cases_for(exercise, seed):
        if (exercise.id, seed) not in drawn:
            drawn[exercise.id, seed] = draw(exercise, seed)
        return drawn[exercise.id, seed]

    monkeypatch.setattr(ValueExercise, "cases_for", cases_for)


def made_up(rng, n):
    people = [Person(rng.choice(FIRST), rng.choice(LAST), 7101 + i) for i in range(n)]
    for i, username in zip(rng.sample(range(n), 3), ["ward", "martin", "j_ward"], strict=True):
        people[i] = Person(people[i].first, people[i].last, people[i].number, username)
    return people


def work(hw, student, right, stripped):
    """Return a handout with its first answers right. A `stripped` one shows no owner."""
    key, blank = (
        json.loads((hw / kind / f"{student.stem}.ipynb").read_bytes())
        for kind in ("key", "handout")
    )
    solved = {cell["id"]: cell for cell in key["cells"] if cell["id"][:-7] in IDS[:right]}
    blank["cells"] = [solved.get(cell["id"], cell) for cell in blank["cells"]]
    return json.dumps({"cells": blank["cells"][2:]} if stripped else blank)


def hand_in(rng, hw, person, own, students, muddled, unsigned):
    """Fill `person.files`, and return the total that they deserve."""

    def happens(chance):
        return muddled and rng.random() < chance

    if rng.random() < 0.1:
        return None
    namesakes = [s for s in students if s.given == own.given]
    taken = rng.choice(namesakes) if happens(0.3) else rng.choice(students) if happens(0.1) else own
    right, person.late = rng.randint(0, 3), happens(0.15)
    names = rng.sample(NAMES, 2) if rng.random() < 0.7 else [taken.stem, f"{taken.stem} (1)"]
    if unsigned and taken != own:  # or nothing at all would show who wrote in that handout
        names = [person.name, f"{person.name} (1)"]
    person.files[f"{names[0]}.ipynb"] = work(hw, taken, right, happens(0.2))
    if rng.random() < 0.3:
        person.files[f"{names[1]}.ipynb"] = work(hw, taken, rng.randint(0, right), happens(0.2))
    if rng.random() < 0.3:
        person.files["Untitled.ipynb"] = EMPTY
    return right


def graded_class(tmp_path, platform, seed, muddled, names_only=False):
    rng, hw = random.Random(f"{platform} {seed}"), tmp_path / "hw"
    people = made_up(rng, 14)
    listed = "\n".join(p.name for p in people).encode() if names_only else roster(platform, people)
    (tmp_path / "class").write_bytes(listed)
    assert (
        clusterlab("assign", hw, "--exercises", ",".join(IDS), "--roster", tmp_path / "class") == 0
    )
    students = Assignment.load(hw).students
    unsigned = platform == "loose" or (platform == "github" and names_only)
    due = {
        p: hand_in(rng, hw, p, s, students, muddled, unsigned)
        for p, s in zip(people, students, strict=True)
    }
    assert clusterlab("grade", hw, packed(tmp_path / "in.zip", submissions(platform, people))) == 0
    return hw, due, dict(zip(people, grades(hw).values(), strict=False))


@pytest.mark.usefixtures("no_kernels")
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("platform", PLATFORMS)
def test_every_mark_is_right_or_says_that_it_needs_a_decision(tmp_path, platform, seed):
    hw, due, rows = graded_class(tmp_path, platform, seed, muddled=True, names_only=seed % 4 == 3)
    for person, row in rows.items():
        assert int(row["total"]) == (due[person] or 0) or "Needs a decision" in row["notes"], row
    if (file := hw / "upload/marks.csv").exists():
        uploaded = moodle_marks(file)[0] if platform == "moodle" else canvas_marks(file)[2]
        right = {
            p.number: round(20 * total / 3, 2) for p, total in due.items() if total is not None
        }
        assert uploaded
        assert uploaded.items() <= right.items()


@pytest.mark.usefixtures("no_kernels")
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("platform", PLATFORMS[:5])
def test_with_a_platforms_ids_and_no_muddle_nothing_needs_a_decision(tmp_path, platform, seed):
    hw, due, rows = graded_class(tmp_path, platform, seed, muddled=False)
    assert len(grades(hw)) == len(due)
    for person, row in rows.items():
        # Beside a blank handout, a notebook of other code may be where the work is.
        unclear = due[person] == 0 and "Untitled.ipynb" in person.files
        assert (int(row["total"]), "decision" in row["notes"]) == (due[person] or 0, unclear), row
