"""Starting the record of an assignment whose only results are grades.csv and the feedback."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from html import unescape
from pathlib import Path

from clusterlab.data.reader.files import content_of, grid_of
from clusterlab.data.saving import unguarded

from ..assignment import MARKS, UPLOAD, Assignment
from ..identify.entries import Doubt, Entry, Work
from ..identify.submissions import Submission
from ..platforms.canvas import Gradebook
from ..report.platform_state import Platform
from ..report.results import Result
from ..roster import Roster
from ..run.marking import Mark
from ..students import Student, stem_for
from ..written_files import PROGRESS, ledger_of
from .people import People
from .store import Attempt, Binding, Record
from .stored_results import stored

# This is how those files are worded, whatever the present ones say.
_DECISION, _WAITING = "Needs a decision.", re.compile(r"Not marked yet: .*?\.(?= |$)")
_UPLOADED_ANYWAY = re.compile(r"Late: (?!.* (Check|Not run|Group|Unknown student|Doubled): ).*")
_VERDICT = re.compile(
    r"<h3>(\d+)\. (?:(?!</section>).)*?<b>(Right|Wrong|Crashed|Not attempted)\.</b> (.*?)</p>"
    r"(?:<pre>(.*?)</pre>)?",
    re.DOTALL,
)


def record_from_grades(assignment: Assignment, students: Sequence[Student]) -> Record:
    """Return a record that holds the results of the last run, if there was one."""
    record = Record()
    if (file := _latest_sheet(assignment.folder)) is None:
        return record
    people, by_name = People(assignment, record, students), {s.name: s for s in students}
    day = date.fromtimestamp(file.stat().st_mtime).isoformat()
    try:
        for row in _rows(assignment, file):
            if row["notes"].startswith("Missing.") or " Missing." in row["notes"]:
                continue
            if (student := by_name.get(row["student"])) is None:
                ids = filter(None, [row.get("id"), row.get("email")])
                stem = stem_for(row["student"], ())
                people.place(
                    [stray := Entry(Student(row["student"], stem, (row["student"], *ids)))]
                )
                student = stray.student
            result, key = _result(assignment, student, row), people.key(student)
            record.attempts.append(
                Attempt(key, file.name, "", day, 0, 0, ["unseen"], stored(result))
            )
            total = _number(row["total"])
            record.listed[key] = [total, "held" if result.is_held else "ready"]
    except ValueError as error:
        raise ValueError(
            f"{file} should hold the earlier results, but it cannot be read: {error} "
            "Restore it. Or add --only to forget those results, and grade every batch again."
        ) from None
    _keep_acceptances(assignment.folder, record)
    _keep_uploaded(assignment, record)
    return record


def _latest_sheet(folder: Path) -> Path | None:
    """Return grades.csv, or the one that was written beside it because it was edited or open."""
    ledger, first = ledger_of(folder), folder / "grades.csv"
    sheets = [file for file in folder.glob("grades.new*.csv") if ledger.may_replace(file)]
    if first.is_file() and (ledger.may_replace(first) or not sheets):
        sheets.append(first)
    return max(sheets, key=lambda file: file.stat().st_mtime, default=None)


def _rows(assignment: Assignment, file: Path) -> Iterator[dict[str, str]]:
    header, *rows = grid_of(content_of(file)).rows
    for title in ("student", *(question.id for question in assignment.questions), "total", "notes"):
        if title not in header:
            raise ValueError(f"It has no column {title}.")
    for row in rows:
        yield dict.fromkeys(header, "") | dict(zip(header, map(unguarded, row), strict=False))


def _number(text: str) -> float:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        raise ValueError(f"{text!r} is not a number of points.") from None
    return int(number) if number.is_integer() else number


def _result(assignment: Assignment, student: Student, row: dict[str, str]) -> Result:
    result = Result(student)
    result.points = {q.id: _number(row[q.id]) for q in assignment.questions if row[q.id]}
    result.unmarked = [q.id for q in assignment.written if not row[q.id]]
    result.writings = {question.id: [] for question in assignment.written}
    doubts, _, notes = row["notes"].rpartition(_DECISION)
    if doubts := _WAITING.sub("", doubts).strip():
        result.doubts.append(Doubt(doubts, holds=not _UPLOADED_ANYWAY.fullmatch(doubts)))
    if abs(result.total - _number(row["total"])) > 1e-3:
        text = (
            f"Check: grades.csv gave the total {row['total']}, which is not the sum of the marks."
        )
        result.doubts.append(Doubt(text))
    if notes := re.sub(r"Adjusted: \S+\.", "", notes).strip():
        result.notes.append(notes)
    page, name = "", "their earlier file"
    with suppress(OSError, UnicodeError):
        page = (assignment.folder / "feedback" / f"{student.stem}.html").read_text("utf-8")
    if graded := re.search(r"<p>The file that was graded is (.*?)\.</p>", page):
        name = unescape(graded[1])
    if "Missing: no notebook" not in row["notes"]:
        result.work = Work(Submission(name, 0, 0, bytes, "notebook"), None)
    verdicts = {int(number): parts for number, *parts in _VERDICT.findall(page)}
    for number, exercise in enumerate(assignment.exercises, 1):
        share = result.points.setdefault(exercise.id, 0) / (exercise.points or 1)
        status, *lines = verdicts.get(number) or ["Right" if share == 1 else "Wrong"]
        message = unescape("\n".join(filter(None, lines)))
        result.marks.answers[exercise.id] = Mark(status.lower(), message, share=share)
    return result


def _keep_acceptances(folder: Path, record: Record) -> None:
    """Let an ok that had not covered a doubt go on not covering it."""
    with suppress(OSError, ValueError):
        accepted = json.loads((folder / PROGRESS / "accepted").read_bytes())
        for key, person in record.people.items():
            if person.name in accepted:
                record.bindings[key] = {"total": Binding([], "", accepted[person.name])}


def _keep_uploaded(assignment: Assignment, record: Record) -> None:
    """Know the grades of the last upload for our own, when they come back from the platform."""
    file = assignment.folder / UPLOAD / MARKS
    with suppress(OSError, ValueError):
        if ledger_of(assignment.folder).may_replace(file) and (export := Roster.read(file).export):
            column = len(export.header) - 1 if isinstance(export, Gradebook) else None
            grades = Platform(assignment, export, column, {}).grades
            record.written = {id: [grade] for id, grade in grades.items() if grade}
