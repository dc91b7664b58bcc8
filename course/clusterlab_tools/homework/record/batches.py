"""Adding a batch to the record, and reading each student's present result from it."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from ..assignment import Assignment
from ..identify.entries import UNKNOWN_SENDER, Doubt, Entry
from ..identify.submissions import Submission
from ..report.results import Result, result_of
from ..students import Student
from .people import People
from .store import Attempt, Record
from .stored_results import restored, stored


@dataclass(frozen=True)
class Batch:
    """A folder or a zip, with the row and the result of each student."""

    place: Path
    files: Sequence[Submission]
    rows: Sequence[Entry]
    results: Sequence[Result]
    settings: dict[str, Any]


def settings_of(assignment: Assignment, *, partial: bool) -> dict[str, Any]:
    """Return the instructor's choices that can change a mark."""
    source = hashlib.sha256((assignment.own_source or "").encode()).hexdigest()[:16]
    return {"partial": partial, "exercises": source}


def senders(record: Record, people: People) -> set[Student]:
    """Return the students whose present result is for a file that they handed in themselves."""
    latest = {attempt.person: attempt for attempt in record.attempts if attempt.files}
    return {s for s, key in people.keys.items() if key in latest and latest[key].is_sender}


def add(record: Record, people: People, batch: Batch) -> None:
    """Make this batch the latest for everyone who has a file in it."""
    record.runs += 1
    place, new = str(batch.place.resolve()), {}
    for row, result in zip(batch.rows, batch.results, strict=True):
        if row.works or row.doubts or row.notes:
            files = sorted(row.works, key=lambda work: work is not result.work)
            digests = [work.file.digest for work in files if work.file.kind != "other"]
            digests = digests or [f"{work.file.size} bytes" for work in files]
            key = people.key(row.student)
            new[key] = Attempt(
                key,
                batch.place.resolve().name,
                place,
                date.today().isoformat(),
                record.runs,
                record.runs,
                list(dict.fromkeys(digests)),
                stored(result),
                batch.settings,
                row.is_sender,
            )
    present, kept = {file.digest for file in batch.files} - {""}, []
    for old in record.attempts:
        fresh = new.get(old.person)
        if fresh and old.files and set(old.files) == set(fresh.files):
            fresh.first_seen = old.first_seen
        elif not _is_withdrawn(record, old, fresh, place, present):
            kept.append(old)
    record.attempts = [*kept, *new.values()]


def _is_withdrawn(
    record: Record, old: Attempt, fresh: Attempt | None, place: str, present: set[str]
) -> bool:
    """Say whether grading `place` again has shown that an earlier attempt does not stand."""
    if not old.files:
        return old.place == place or bool(fresh and fresh.files)
    # The file is still there, but a new name or a new roster has shown that it is someone else's.
    moved = old.files[0] in present and not (fresh and old.files[0] in fresh.files)
    doubted = any(doubt["holds"] for doubt in old.result["doubts"])
    if record.people[old.person].unknown:
        return moved
    return moved and old.place == place and (doubted or old.person.startswith("#"))


def present_results(assignment: Assignment, record: Record, people: People) -> list[Result]:
    """Return a row for each of the class, and for each other person who has handed in work."""
    attempts = defaultdict(list)
    for attempt in record.attempts:
        attempts[attempt.person].append(attempt)
    latest = max(record.attempts, key=lambda attempt: attempt.run, default=None)
    results = []
    for student in people.everyone:
        own = attempts[people.key(student)]
        if own or not people.is_outsider(student):
            result = _present(assignment, student, own, latest)
            result.key = people.key(student)
            results.append(result)
    return results


def _present(
    assignment: Assignment, student: Student, attempts: list[Attempt], latest: Attempt | None
) -> Result:
    if not (attempts and latest):
        return result_of(assignment, Entry(student), {})
    graded = [attempt for attempt in attempts if attempt.files]
    last = graded[-1] if graded else attempts[0]
    result = restored(student, last.result)
    for later in attempts[attempts.index(last) + 1 :]:
        remarks = restored(student, later.result)
        result.doubts += [
            doubt
            for doubt in remarks.doubts
            if doubt not in result.doubts and not (graded and doubt.about == UNKNOWN_SENDER)
        ]
    if not graded:
        return result
    result.batch = f"{last.batch}, graded on {last.date}"
    result.is_earlier, result.is_unseen = last.run < latest.run, last.run == 0
    newest = max(graded, key=lambda attempt: attempt.first_seen)
    if newest.first_seen > last.first_seen and newest.files[0] not in last.files:
        result.doubts.append(
            Doubt(
                f"Check: this is a return to an earlier file, in {last.batch}. Their later file, "
                f"in {newest.batch}, counts again if you grade that batch again."
            )
        )
    if result.is_earlier and last.settings:
        result.notes += _other_settings(last.settings, latest.settings)
    return result


def _other_settings(then: dict[str, Any], now: dict[str, Any]) -> list[str]:
    notes = []
    if then["partial"] != now["partial"]:
        notes.append(
            f"Graded {'with' if then['partial'] else 'without'} --partial, unlike the last batch."
        )
    if then["exercises"] != now["exercises"]:
        notes.append("Graded before you changed exercises.py. Grade their batch again.")
    return notes
