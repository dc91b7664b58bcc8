"""Telling whose each submission is, and which one of a student's to grade."""

import ast
import re
import unicodedata
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import permutations
from pathlib import PurePosixPath

from ..._display import listing
from ..assigning.assignment import EVERYONE, Assignment
from ..assigning.roster import Student, stem_for, unused, words
from .submissions import Submission

_MOODLE = re.compile(r"_\d+_assignsubmission_.*")
# A folder, or what Blackboard or Canvas puts before the name that a student gave their file.
_PLATFORMS = re.compile(r"(.*/)?(.*_attempt_\d{4}-|[^_/]+_(LATE_)?\d+_\d+_)?")
_ATTEMPT = re.compile(r"_attempt_([\d-]{19})_")


@dataclass
class Entry:
    """A row of the sheet of marks. `data` is whose questions were asked, if that is known."""

    student: Student
    data: Student | None
    submission: Submission | None = None
    notes: list[str] = field(default_factory=list)


def entries(assignment: Assignment, submissions: list[Submission]) -> list[Entry]:
    """Return a row for each student of the roster, and one for each notebook that is nobody's."""
    rows, strays = (
        _of_roster(assignment, submissions) if assignment.has_roster else ([], submissions)
    )
    notebooks = [stray for stray in strays if stray.is_notebook]
    stems = Counter(PurePosixPath(stray.path).stem for stray in notebooks)
    guesses = [_typed_name(stray) or _name_in_path(stray, stems) for stray in notebooks]
    names = {row.student.name.casefold() for row in rows}
    taken = {row.student.stem.casefold() for row in rows}
    for stray, guess in zip(notebooks, guesses, strict=True):
        name = unused(guess, names)
        student = Student(name, stem_for(name, taken))
        names.add(name.casefold())
        taken.add(student.stem.casefold())
        rows.append(row := Entry(student, None if assignment.has_roster else EVERYONE, stray))
        if assignment.has_roster:
            row.notes.append(f"Unknown student: {stray.path} matches nobody on the roster.")
        elif guesses.count(guess) > 1:
            row.notes.append(
                f"Doubled: {guesses.count(guess)} files have this name. This is {stray.path}."
            )
    for row in rows:
        if row.submission and row.submission.stamp.get("id", assignment.id) != assignment.id:
            row.notes.append(f"{row.submission.path} is a handout of another assignment.")
    return rows


def _of_roster(
    assignment: Assignment, submissions: list[Submission]
) -> tuple[list[Entry], list[Submission]]:
    rows = {student.name: Entry(student, student) for student in assignment.students}
    finder = _Finder(assignment.students)
    inside = [_named_inside(submission, finder, rows) for submission in submissions]
    outside = [finder.first_in(_own_part(submission, submissions)) for submission in submissions]
    at_home = {own for own, path in zip(inside, outside, strict=True) if path in (None, own)}
    owned: dict[str, list[Submission]] = defaultdict(list)
    copies: list[Submission] = []
    strays: list[Submission] = []
    for submission, own, path in zip(submissions, inside, outside, strict=True):
        owner = own or path
        if own and path and own != path:
            # A student can rename a file, but not what the platform adds to its name.
            added = _PLATFORMS.match(submission.path)
            if own in at_home or (added and finder.first_in(added[0]) == path):
                owner = path
                copies.append(submission)
            for name in (own, path):
                rows[name].notes.append(f"Check: {submission.path} is the handout of {own}.")
        (strays if owner is None else owned[owner]).append(submission)
    for name, row in rows.items():
        notebooks = [submission for submission in owned[name] if submission.is_notebook]
        if not notebooks:
            others = listing([submission.path for submission in owned[name]])
            row.notes.append(f"Missing: no notebook, only {others}." if others else "Missing.")
            continue
        row.submission = max(notebooks, key=lambda s: _rank(s, assignment, s in copies))
        if len(notebooks) > 1:
            others = listing([s.path for s in notebooks if s is not row.submission])
            row.notes.append(f"Doubled: graded {row.submission.path}, and not {others}.")
    return list(rows.values()), strays


def _rank(submission: Submission, assignment: Assignment, is_copy: bool) -> tuple[object, ...]:
    """Prefer a student's own work on this assignment, then the latest, then the fullest."""
    own = submission.stamp.get("id", assignment.id) == assignment.id and not is_copy
    untouched = sum(exercise.stub() in submission.cells for exercise in assignment.exercises)
    attempt = _ATTEMPT.search(submission.path)
    return (
        (not submission.trouble, own, untouched < len(assignment.exercises)),
        (attempt[1] if attempt else "", submission.time // 60),
        (-untouched, submission.time, submission.path),
    )


def _own_part(submission: Submission, everyone: list[Submission]) -> str:
    """Return the path without a top folder that all share, which may be named after a teacher."""
    top, slash, rest = submission.path.partition("/")
    shared = "/" in rest and all(other.path.startswith(top + slash) for other in everyone[:50])
    return rest if shared else submission.path


def _named_inside(submission: Submission, finder: "_Finder", rows: dict[str, Entry]) -> str | None:
    typed = _typed_name(submission)
    known = [name for name in (submission.stamp.get("student"), typed) if name in rows]
    return known[0] if known else finder.first_in(typed)


def _typed_name(submission: Submission) -> str:
    for cell in submission.cells:
        for line in re.findall(r"(?m)^student *= *(.{2,400})$", cell):
            with suppress(ValueError, SyntaxError, TypeError, RecursionError):
                if isinstance(name := ast.literal_eval(line), str) and name.strip():
                    return " ".join(name.encode(errors="replace").decode().split())
    return ""


def _name_in_path(submission: Submission, stems: Counter[str]) -> str:
    path = PurePosixPath(unicodedata.normalize("NFC", submission.path))
    for part in path.parts:
        if _MOODLE.search(part):
            return _MOODLE.sub("", part) or part
    generic = stems[path.stem] > 1 or path.stem == EVERYONE.stem
    return path.parent.name if generic and path.parent.name else path.stem


class _Finder:
    """Finds a student's name, in any order and with or without spaces, or their id, in a text."""

    def __init__(self, students: list[Student]) -> None:
        self._owners: dict[str, set[str]] = defaultdict(set)
        for student in students:
            for alias in {student.name, student.stem, *student.aliases}:
                for spelling in {alias, alias.partition("@")[0]}:
                    parts = words(spelling)
                    orders = (
                        permutations(parts)
                        if len(parts) <= 4
                        else (parts[i:] + parts[:i] for i in range(len(parts)))
                    )
                    for joined in map("".join, orders):
                        if joined and not (joined.isdigit() and len(joined) < 4):
                            self._owners[joined].add(student.name)

    def first_in(self, text: str) -> str | None:
        parts = words(text)[:60]
        for start in range(len(parts)):
            for end in range(min(start + 8, len(parts)), start, -1):
                if len(owners := self._owners.get("".join(parts[start:end]), set())) == 1:
                    return next(iter(owners))
        return None
