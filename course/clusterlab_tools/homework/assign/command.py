"""`clusterlab exercises` and `clusterlab assign`."""

import codecs
import re
from collections.abc import Sequence
from importlib.util import decode_source
from pathlib import Path
from typing import TypeAlias

from clusterlab._arguments import one_of
from clusterlab._display import plural
from clusterlab._progress import progress
from clusterlab.exercises.catalogue import ADDED, PRIMER, by_chapter, catalogue
from clusterlab.exercises.checker.definition import Exercise
from clusterlab.exercises.checker.seeds import passing_mistakes
from clusterlab.exercises.checker.written import WrittenQuestion
from clusterlab.exercises.instructors_file import listed_in, needs_many_digits, vet

from ...files.writing import create
from ...files.zipping import zipped
from ...notebooks.cells import stored
from ..assignment import EVERYONE, FILE, OWN_FILE, UPLOAD, Assignment
from ..platforms.moodle import Worksheet
from ..points import amount, worth
from ..roster import Roster
from ..roster_matching import merged
from ..students import Student, names, stem_for
from ..written_files import ledger_of
from .for_nbgrader import source_notebook
from .handouts import handout
from .problems import chosen_problems

Question: TypeAlias = Exercise | WrittenQuestion

EXAMPLE = Path(__file__).with_name("example_exercises.py")


def _source(file: Path) -> str:
    content = file.read_bytes()
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # from PowerShell 5's >
        content = content.decode("utf-16", "replace").encode()
    try:
        return decode_source(content)
    except (SyntaxError, UnicodeDecodeError):
        raise ValueError(f"{file} is not in UTF-8. Save it again in that encoding.") from None


def _own(file: Path | None) -> tuple[str | None, dict[str, Question]]:
    """Return the text of an instructor's file, and its exercises, which have all been tried."""
    if file is None:
        return None, {}
    source = _source(file)
    exercises = listed_in(source, str(file))
    for exercise in exercises.values():
        vet(exercise, [1, 2, 3, 4, 5])
        if needs_many_digits(exercise):
            print(
                f"Note: {exercise.id} accepts only about seven digits. For a value worked by hand, "
                "give judge=to_decimals(2), and say so in the prompt."
            )
    return source, exercises


def list_exercises(own_file: Path | None) -> None:
    """Print the course's exercises, or those of a file."""
    groups: dict[str, Sequence[Question]] = (
        {"own": list(_own(own_file)[1].values())}
        if own_file
        else {"primer": PRIMER} | {str(number): group for number, group in by_chapter().items()}
    )
    rows = [
        (e.id, chapter, amount(e.points), e.title)
        for chapter, group in groups.items()
        for e in group
    ]
    width = max(len(row[0]) for row in rows)
    for id, chapter, points, title in [("id", "chapter", "points", "title"), *rows]:
        print(f"{id:{width}}  {chapter:>7}  {points:>6}  {title}")


def _added_since(folder: Path) -> frozenset[str]:
    """Return the exercises that chapters have gained, and that the assignment here lacks."""
    if not (folder / FILE).exists():
        return frozenset()
    return ADDED - {e.id for e in Assignment.load(folder).exercises if catalogue().get(e.id) is e}


def _chosen(
    chapters: str | None, ids: str | None, own: dict[str, Question], without: frozenset[str]
) -> tuple[list[Exercise], list[WrittenQuestion]]:
    known: dict[str, Question] = {**catalogue(), **own}
    wanted = []
    for part in _parts(chapters):
        span = re.fullmatch(r"(\d{1,3})(?:-(\d{1,3}))?", part)
        numbers = range(int(span[1]), int(span[2] or span[1]) + 1) if span else range(0)
        if not numbers or not set(numbers) <= set(by_chapter()):
            raise ValueError(
                f"--chapters has {part!r}. Give numbers from 0 to {max(by_chapter())}, as in 3,4 "
                "or 3-5."
            )
        wanted += [e.id for number in numbers for e in by_chapter()[number] if e.id not in without]
    named = [one_of(id, "exercise", known) for id in _parts(ids)]
    wanted += named + ([] if set(named) & set(own) else list(own))
    chosen, owners = [known[id] for id in dict.fromkeys(wanted)], dict[str, str]()
    exercises = [each for each in chosen if isinstance(each, Exercise)]
    for exercise in exercises:
        if (other := owners.setdefault(exercise.answer_name, exercise.id)) != exercise.id:
            raise ValueError(
                f"{other} and {exercise.id} both call their answer {exercise.answer_name}. "
                "Rename one."
            )
    return exercises, [each for each in chosen if isinstance(each, WrittenQuestion)]


def _parts(text: str | None) -> list[str]:
    return (text or "").replace(",", " ").split()


def _opened(
    folder: Path, exercises: list[Exercise], written: list[WrittenQuestion], source: str | None
) -> Assignment:
    """Return the assignment that is in `folder`, if it is this one, or else a new one."""
    if (folder / FILE).exists():
        assignment = Assignment.load(folder)
        same = [e.id for e in assignment.exercises] == [e.id for e in exercises]
        same &= [(q.id, q.points) for q in assignment.written] == [
            (q.id, q.points) for q in written
        ]
        if not same or assignment.own_source != source:
            raise ValueError(f"{folder} already holds other exercises. Choose another name.")
        return assignment
    if folder.is_file() or any((folder / name).exists() for name in ("handout", "key")):
        raise ValueError(f"{folder} already holds other work. Choose another name.")
    copy = folder / OWN_FILE
    if source and copy.exists() and copy.read_text("utf-8-sig", "replace") != source:
        raise ValueError(f"{copy} exists, and a copy of your exercises must go there. Move it.")
    return Assignment(folder, exercises, source, written=written)


def _newcomers(assignment: Assignment, roster: Roster | None) -> list[Student]:
    if assignment.students and assignment.has_roster == (roster is None):
        made = "with" if assignment.has_roster else "without"
        raise ValueError(f"{assignment.folder} was made {made} a roster. Choose another name.")
    if roster is None:
        return [] if assignment.students else [EVERYONE]
    exported = roster.export is not None
    assignment.students, new = merged(assignment.students, roster.students, exported=exported)
    return new


def _pack_handouts(assignment: Assignment, worksheet: Worksheet) -> Path:
    """Write the zip that gives each student their own handout, as a feedback file."""
    folders, name = worksheet.folders(), f"{stem_for(assignment.title, ())}.ipynb"
    files = {
        f"{folders[student.id]}/{name}": (
            assignment.folder / "handout" / f"{student.stem}.ipynb"
        ).read_bytes()
        for student in assignment.students
        if student.listed
    }
    (place,) = (
        ledger_of(assignment.folder).write({f"{UPLOAD}/handouts.zip": zipped(files)}).values()
    )
    return place


def _report_passing_mistakes(exercise: Exercise, seeds: set[int]) -> None:
    passing = {a for seed in seeds for a in passing_mistakes(exercise, exercise.cases_for(seed))}
    for advice in sorted(passing):
        print(
            f'Note: in {exercise.id}, the mistake "{advice}" earns full marks. No data that was '
            "drawn tells it from the solution. Add data on which the two differ."
        )


def assign(
    folder: Path,
    *,
    chapters: str | None = None,
    ids: str | None = None,
    problems: str | None = None,
    own_file: Path | None = None,
    roster: Path | None = None,
    nbgrader: bool = False,
) -> None:
    """Write whichever of an assignment's files are not there yet."""
    source, own = _own(own_file)
    exercises, questions = _chosen(chapters, ids, own, _added_since(folder))
    questions += chosen_problems(_parts(problems))
    if not (exercises or questions):
        raise ValueError(
            "Choose the exercises, with --chapters, --exercises, --problems or --from."
        )
    if not any(catalogue().get(exercise.id) is not exercise for exercise in exercises):
        source = None  # a written question is stored whole, so the file is not needed again
    listed = None if roster is None else Roster.read(roster)
    assignment = _opened(folder, exercises, questions, source)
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

    notebooks = {
        folder / kind / f"{student.stem}.ipynb": handout(assignment, student, solved=kind == "key")
        for student in progress(assignment.students, "notebooks")
        for kind in ("handout", "key")
        if not (folder / kind / f"{student.stem}.ipynb").exists()
    }
    plain_title = re.sub(r"[^A-Za-z0-9_-]", "_", assignment.title)
    for_nbgrader = folder / "source" / plain_title / f"{plain_title}.ipynb"
    if nbgrader:
        notebooks[for_nbgrader] = source_notebook(assignment)
    if source:
        create(folder / OWN_FILE, source.encode())
    if assignment.students != before:
        assignment.save()
    if listed:
        listed.keep(folder)
        print(listed.caution, end="")
    written = sum(create(path, stored(n)) for path, n in notebooks.items())

    kept = 2 * len(assignment.students) + nbgrader - written
    print(f"{folder}: {plural(len(assignment.questions), 'exercise')}, {worth(assignment.points)}.")
    if assignment.has_roster:
        some = names(assignment.students, most=3)
        print(f"{plural(len(assignment.students), 'student')}: {some}.")
    others = f", and kept {kept} that exist" if kept else ""
    print(f"Wrote {plural(written, 'notebook')}{others}.")
    print(
        f"Hand out {folder / 'handout'}. Keep the rest to yourself: {FILE} holds the secret seed."
    )
    if listed and isinstance(listed.export, Worksheet):
        packed = _pack_handouts(assignment, listed.export)
        print(f'In Moodle, give {packed} to "Upload multiple feedback files in a zip".')
    if nbgrader:
        print(f"For nbgrader, {folder} is a course, and the source is {for_nbgrader}.")
