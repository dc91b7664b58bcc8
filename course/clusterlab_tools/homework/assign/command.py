"""`clusterlab assign`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from clusterlab._display import plural
from clusterlab._progress import progress
from clusterlab.exercises.checker.definition import Exercise, FunctionExercise
from clusterlab.exercises.checker.seeds import passing_mistakes
from clusterlab.exercises.checker.written import WrittenQuestion
from clusterlab.exercises.instructors_file import vet

from ...files.locking import locked
from ...files.writing import create, is_vacant, remove_drafts
from ...files.zipping import zipped
from ...notebooks.cells import Node, stored
from ..assignment import EVERYONE, FILE, HANDOUTS, OWN_FILE, UPLOAD, Assignment, Question
from ..platforms.moodle import Worksheet
from ..points import worth
from ..project.brief import COUNT, RUBRICS
from ..roster import Roster
from ..roster_matching import merged
from ..students import Student, names, stem_for
from ..written_files import LOCK, ledger_of
from .choosing import Choice, chosen
from .for_nbgrader import source_notebook
from .handouts import handout
from .own_exercises import read_own
from .project_handouts import TABLES, list_of_tables, project_handout

EXAMPLE = Path(__file__).with_name("example_exercises.py")
_KINDS = ("handout", "key")


@dataclass(frozen=True)
class _Plan:
    """What is to be written. `notebooks` are those that are missing."""

    assignment: Assignment
    has_changed: bool
    roster: Roster | None
    notebooks: dict[Path, Node]


def _existing(folder: Path) -> Assignment | None:
    # In this order, since another `assign` may be at work, and it writes the notebooks last.
    is_used = folder.is_file() or any((folder / name).exists() for name in _KINDS)
    if (folder / FILE).exists():
        return Assignment.load(folder)
    if is_used:
        raise ValueError(f"{folder} already holds other work. Choose another name.")
    return None


def _require_same(existing: Assignment, questions: Sequence[Question], source: str | None) -> None:
    """The order plays no part, since a later edition may have reordered a chapter."""

    def listed(questions: Sequence[Question]) -> dict[str, float | None]:
        return {q.id: q.points if isinstance(q, WrittenQuestion) else None for q in questions}

    if listed(existing.questions) != listed(questions) or existing.own_source != source:
        raise ValueError(f"{existing.folder} already holds other exercises. Choose another name.")


def _new(
    folder: Path, exercises: list[Exercise], written: list[WrittenQuestion], source: str | None
) -> Assignment:
    copy = folder / OWN_FILE
    if source and not is_vacant(copy) and copy.read_text("utf-8-sig", "replace") != source:
        raise ValueError(f"{copy} exists, and a copy of your exercises must go there. Move it.")
    functions = sum(isinstance(exercise, FunctionExercise) for exercise in exercises)
    rubrics = RUBRICS if COUNT in exercises else {}
    return Assignment(
        folder, exercises, source, written=written, lends_helpers=functions > 1, rubrics=rubrics
    )


def _newcomers(assignment: Assignment, roster: Roster | None) -> list[Student]:
    if assignment.students and assignment.has_roster == (roster is None):
        made = "with" if assignment.has_roster else "without"
        raise ValueError(f"{assignment.folder} was made {made} a roster. Choose another name.")
    if roster is None:
        return [] if assignment.students else [EVERYONE]
    exported = roster.export is not None
    assignment.students, new = merged(assignment.students, roster.students, exported=exported)
    return new


def _for_moodle(assignment: Assignment, worksheet: Worksheet) -> str:
    """Write the zip that gives each student their handout as feedback, and say what to do."""
    ledger = ledger_of(assignment.folder)
    if worksheet.may_be_for_groups:
        ledger.withdraw(f"{UPLOAD}/{HANDOUTS}")
        return (
            f"There is no {HANDOUTS}, because this looks like a group assignment, where Moodle "
            "would give the files to the wrong people. Put the handouts in a Folder on the "
            "course's page. Each group writes in the handout of any one of its members."
        )
    folders, name = worksheet.folders(), f"{stem_for(assignment.title, ())}.ipynb"
    files = {
        f"{folders[student.id]}/{name}": (
            assignment.folder / "handout" / f"{student.stem}.ipynb"
        ).read_bytes()
        for student in assignment.students
        if student.listed
    }
    (place,) = ledger.write({f"{UPLOAD}/{HANDOUTS}": zipped(files)}).values()
    return f'In Moodle, give {place} to "Upload multiple feedback files in a zip".'


def _report_passing_mistakes(exercise: Exercise, seeds: set[int]) -> None:
    passing = {a for seed in seeds for a in passing_mistakes(exercise, exercise.cases_for(seed))}
    for advice in sorted(passing):
        print(
            f'Note: in {exercise.id}, the mistake "{advice}" earns full marks. No data that was '
            "drawn tells it from the solution. Add data on which the two differ."
        )


def assign(
    folder: Path,
    choice: Choice,
    *,
    own_file: Path | None = None,
    roster: Path | None = None,
    nbgrader: bool = False,
) -> None:
    """Write whichever of an assignment's files are not there yet."""
    if nbgrader and (choice.drills or choice.project):
        raise ValueError(
            f"--nbgrader cannot take {'a project' if choice.project else 'drills'}, because "
            "nbgrader gives every student the same notebook. Leave out --nbgrader, and grade with "
            "clusterlab grade."
        )
    source, own = read_own(own_file)

    def planned() -> _Plan:
        assignment = _requested(folder, choice, source, own)
        return _plan(assignment, own, roster, nbgrader=nbgrader)

    # The lock needs the folder, and a request that is refused must leave none. So plan first.
    seen = _stored_file(folder)
    plan = planned()
    with locked(folder / LOCK):
        _write(plan if _stored_file(folder) == seen else planned(), nbgrader=nbgrader)


def _stored_file(folder: Path) -> bytes:
    return (folder / FILE).read_bytes() if (folder / FILE).is_file() else b""


def _requested(
    folder: Path, choice: Choice, source: str | None, own: dict[str, Question]
) -> Assignment:
    """Return the assignment that is in `folder`, if it is this one, or else a new one."""
    existing = _existing(folder)
    exercises, questions = chosen(choice, own, existing)
    if not any(own.get(exercise.id) is exercise for exercise in exercises):
        source = None  # a written question is stored whole, so the file is not needed again
    if existing:
        _require_same(existing, [*exercises, *questions], source)
        existing.check_drills()
    return existing or _new(folder, exercises, questions, source)


def _plan(
    assignment: Assignment, own: dict[str, Question], roster: Path | None, *, nbgrader: bool
) -> _Plan:
    folder, listed = assignment.folder, None if roster is None else Roster.read(roster)
    before = list(assignment.students)
    newcomers = _newcomers(assignment, listed)
    for each in own.values():
        vet(each, [assignment.derived("hidden cases"), assignment.derived("nbgrader")])
    try:
        if not before:
            assignment.draw_hidden_cases()
        assignment.enrol(newcomers)
    except Exception as error:
        raise ValueError(f"Drawing the data failed. {type(error).__name__}: {error}") from None
    for exercise in (e for e in assignment.exercises if e.id in own):
        seeds = {assignment.seed(student, exercise) for student in newcomers}
        seeds |= {assignment.shared_seed(exercise, "nbgrader")} if nbgrader else set()
        vet(exercise, sorted(seeds))
        _report_passing_mistakes(exercise, seeds)

    make = project_handout if assignment.is_project else handout
    notebooks = {
        folder / kind / f"{student.stem}.ipynb": make(assignment, student, solved=kind == "key")
        for student in progress(assignment.students, "notebooks")
        for kind in _KINDS
        if is_vacant(folder / kind / f"{student.stem}.ipynb")
    }
    if nbgrader:
        notebooks[_for_nbgrader(assignment)] = source_notebook(assignment)
    return _Plan(assignment, assignment.students != before, listed, notebooks)


def _for_nbgrader(assignment: Assignment) -> Path:
    plain_title = re.sub(r"[^A-Za-z0-9_-]", "_", assignment.title)
    return assignment.folder / "source" / plain_title / f"{plain_title}.ipynb"


def _contents(assignment: Assignment) -> str:
    if assignment.is_project:
        return "a project"
    others = len(assignment.questions) - sum(map(len, assignment.drills.values()))
    counts = {"exercise": others, "drill": len(assignment.drills)}
    return " and ".join(plural(count, noun) for noun, count in counts.items() if count)


def _write(plan: _Plan, *, nbgrader: bool) -> None:
    assignment, listed, folder = plan.assignment, plan.roster, plan.assignment.folder
    for place in {path.parent for path in plan.notebooks} | {folder / kind for kind in _KINDS}:
        remove_drafts(place)
    if assignment.own_source:
        create(folder / OWN_FILE, assignment.own_source.encode())
    if plan.has_changed:
        assignment.save()
    if listed:
        listed.keep(folder)
        print(listed.caution, end="")
    written = sum(create(path, stored(n)) for path, n in plan.notebooks.items())

    kept = 2 * len(assignment.students) + nbgrader - written
    print(f"{folder}: {_contents(assignment)}, {worth(assignment.points)}.")
    if assignment.has_roster:
        some = names(assignment.students, most=3)
        print(f"{plural(len(assignment.students), 'student')}: {some}.")
    others = f", and kept {kept} that exist" if kept else ""
    print(f"Wrote {plural(written, 'notebook')}{others}.")
    print(
        f"Hand out {folder / 'handout'}. Keep the rest to yourself: {FILE} holds the secret seed."
    )
    if assignment.is_project:
        (place,) = ledger_of(folder).write({TABLES: list_of_tables(assignment)}).values()
        print(f"{place} says how many groups each table has, and the keys say the rest.")
    if listed and isinstance(listed.export, Worksheet):
        print(_for_moodle(assignment, listed.export))
    if nbgrader:
        print(f"For nbgrader, {folder} is a course, and the source is {_for_nbgrader(assignment)}.")
