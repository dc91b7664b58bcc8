"""`clusterlab exercises` and `clusterlab assign`."""

import re
import tokenize
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..._arguments import one_of
from ..._display import listing, plural
from ..._progress import progress
from ...exercises.catalogue import ADDED, PRIMER, by_chapter, catalogue
from ...exercises.definition import Exercise
from ...exercises.own import exercises_in, needs_many_digits, vet
from ...exercises.seeds import passing_mistakes
from ..cells import stored
from ..writing import create
from .assignment import EVERYONE, FILE, OWN_FILE, Assignment
from .for_nbgrader import source_notebook
from .handouts import handout
from .roster import Student, read_roster, stem_for, unused, words

EXAMPLE = Path(__file__).parents[1] / "example_exercises.py"


def _own(file: Path | None) -> tuple[str | None, dict[str, Exercise]]:
    """Return the text of an instructor's file, and its exercises, which have all been tried."""
    if file is None:
        return None, {}
    try:
        with tokenize.open(file) as stream:
            source = stream.read()
    except (SyntaxError, UnicodeDecodeError):
        raise ValueError(f"{file} is not in UTF-8. Save it again in that encoding.") from None
    exercises = exercises_in(source, str(file))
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
    groups: dict[str, Sequence[Exercise]] = (
        {"own": list(_own(own_file)[1].values())}
        if own_file
        else {"primer": PRIMER} | {str(number): group for number, group in by_chapter().items()}
    )
    rows = [(e.id, chapter, e.points, e.title) for chapter, group in groups.items() for e in group]
    width = max(len(row[0]) for row in rows)
    for id, chapter, points, title in [("id", "chapter", "points", "title"), *rows]:
        print(f"{id:{width}}  {chapter:>7}  {points:>6}  {title}")


def _added_since(folder: Path) -> frozenset[str]:
    """Return the exercises that chapters have gained, and that the assignment here lacks."""
    if not (folder / FILE).exists():
        return frozenset()
    return ADDED - {e.id for e in Assignment.load(folder).exercises if catalogue().get(e.id) is e}


def _chosen(
    chapters: str | None, ids: str | None, own: dict[str, Exercise], without: frozenset[str]
) -> list[Exercise]:
    known, wanted = catalogue() | own, []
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
    if not wanted:
        raise ValueError("Choose the exercises, with --chapters, --exercises or --from.")
    exercises, owners = [known[id] for id in dict.fromkeys(wanted)], dict[str, str]()
    for exercise in exercises:
        if (other := owners.setdefault(exercise.answer_name, exercise.id)) != exercise.id:
            raise ValueError(
                f"{other} and {exercise.id} both call their answer {exercise.answer_name}. "
                "Rename one."
            )
    return exercises


def _parts(text: str | None) -> list[str]:
    return (text or "").replace(",", " ").split()


def _opened(folder: Path, exercises: list[Exercise], source: str | None) -> Assignment:
    """Return the assignment that is in `folder`, if it is this one, or else a new one."""
    if (folder / FILE).exists():
        assignment = Assignment.load(folder)
        same = [e.id for e in assignment.exercises] == [e.id for e in exercises]
        if not same or assignment.own_source != source:
            raise ValueError(f"{folder} already holds other exercises. Choose another name.")
        return assignment
    if folder.is_file() or any((folder / name).exists() for name in ("handout", "key")):
        raise ValueError(f"{folder} already holds other work. Choose another name.")
    copy = folder / OWN_FILE
    if source and copy.exists() and copy.read_text("utf-8-sig", "replace") != source:
        raise ValueError(f"{copy} exists, and a copy of your exercises must go there. Move it.")
    return Assignment(folder, exercises, source)


def _newcomers(assignment: Assignment, students: Sequence[Student]) -> list[Student]:
    if assignment.students and assignment.has_roster == (students == [EVERYONE]):
        made = "with" if assignment.has_roster else "without"
        raise ValueError(f"{assignment.folder} was made {made} a roster. Choose another name.")
    names = {student.name.casefold() for student in assignment.students}
    stems, newcomers = {student.stem.casefold() for student in assignment.students}, []
    unmatched = dict(enumerate(assignment.students))
    for student in students:
        i = next((i for i, other in unmatched.items() if _same_person(student, other)), None)
        if i is None:
            name, stem = unused(student.name, names), stem_for(student.stem, stems)
            newcomers.append(replace(student, name=name, stem=stem))
            names.add(name.casefold())
            stems.add(stem.casefold())
        else:  # their name may have been corrected, and a platform will use the new one
            known = unmatched.pop(i)
            aliases = tuple(dict.fromkeys([*known.aliases, *student.aliases]))
            assignment.students[i] = replace(known, aliases=aliases)
    return newcomers


def _same_person(new: Student, known: Student) -> bool:
    """Go by their ids if both have one, and otherwise by their names."""
    if new.aliases[1:] and known.aliases[1:]:
        return not set(new.aliases[1:]).isdisjoint(known.aliases[1:])
    return sorted(words("".join(new.aliases[:1]))) == sorted(words("".join(known.aliases[:1])))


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
    own_file: Path | None = None,
    roster: Path | None = None,
    nbgrader: bool = False,
) -> None:
    """Write whichever of an assignment's files are not there yet."""
    source, own = _own(own_file)
    exercises = _chosen(chapters, ids, own, _added_since(folder))
    students = [EVERYONE] if roster is None else read_roster(roster)
    assignment = _opened(folder, exercises, source)
    before = list(assignment.students)
    newcomers = _newcomers(assignment, students)
    for exercise in own.values():
        vet(exercise, [assignment.derived("hidden cases"), assignment.derived("nbgrader")])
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
    written = sum(create(path, stored(n)) for path, n in notebooks.items())

    kept = 2 * len(assignment.students) + nbgrader - written
    print(f"{folder}: {plural(len(exercises), 'exercise')}, {plural(assignment.points, 'point')}.")
    if assignment.has_roster:
        names = listing([student.name for student in assignment.students], 3)
        print(f"{plural(len(assignment.students), 'student')}: {names}.")
    print(
        f"Wrote {plural(written, 'notebook')}" + f", and kept {kept} that exist" * bool(kept) + "."
    )
    print(
        f"Hand out {folder / 'handout'}. Keep the rest to yourself: {FILE} holds the secret seed."
    )
    if nbgrader:
        print(f"For nbgrader, {folder} is a course, and the source is {for_nbgrader}.")
