"""`clusterlab grade`."""

from contextlib import ExitStack, suppress
from pathlib import Path

from ..files.locking import locked
from .assignment import FILE as ASSIGNMENT_FILE
from .assignment import OWN_FILE, UPLOAD, Assignment
from .identify.class_sheet import entries
from .identify.companion_files import Companions
from .identify.entries import Entry
from .identify.unpacking import collect
from .platforms import canvas, moodle
from .platforms.canvas import Gradebook
from .publishing import publish
from .record import batches, store
from .record.from_grades import record_from_grades
from .record.page_marks import PageMarks
from .record.people import People, class_list
from .record.pictures import keep_extras
from .record.store import Record
from .report import adjustments, class_reports
from .report.results import Result, jobs_of, result_of
from .roster import FILE as ROSTER_FILE
from .roster import Roster
from .run.batch import Settings, run_all
from .standings import platform_of, standings
from .written_files import LOCK

_OURS = (
    "key",
    "handout",
    "source",
    "feedback",
    class_reports.WRITTEN,
    store.FOLDER,
    UPLOAD,
    OWN_FILE,
    ASSIGNMENT_FILE,
    ROSTER_FILE,
)


def grade(
    folder: Path,
    place: Path | None = None,
    settings: Settings | None = None,
    *,
    corrected: bool = False,
    roster: Path | None = None,
    column: str | None = None,
    only: bool = False,
) -> list[str]:
    """Add the submissions in `place` to the record, and write all the results. Return a summary.

    With `only`, the earlier batches are forgotten.
    """
    if only and place is None:
        raise ValueError("--only needs a batch. Name the folder or zip of submissions.")
    Assignment.load(folder)  # before a lock is made in a folder that may be no assignment's
    with locked(folder / LOCK):
        assignment = Assignment.load(folder)
        if place:
            assignment.check_drills()
        if place and not corrected:
            assignment.check_draws()
        earlier, listed = _rosters(folder, roster)
        record = _record(assignment, earlier, only=only)
        if place is None and not record.attempts:
            raise ValueError("Nothing has been graded yet. Name the folder or zip of submissions.")
        page = PageMarks.load(folder)
        _bind_new_rows(assignment, record, earlier, page)
        _choose_column(assignment, record, listed, column)
        if only:
            record.attempts = []
        people = People(assignment, record, class_list(assignment, listed))
        if place and settings:
            batch = _graded(assignment, record, people, listed, place, settings)
            _remind_of_partial(record, settings.partial)
            batches.add(record, people, batch)
        rows = adjustments.read(assignment, people.everyone)
        found = standings(
            assignment, record, people, platform_of(assignment, record, listed), rows, page
        )
        return publish(assignment, record, found, listed if roster else None)


def _rosters(folder: Path, roster: Path | None) -> tuple[Roster | None, Roster | None]:
    """Return the roster of the last run, and that of this one."""
    if roster is None:
        return (kept := Roster.kept(folder)), kept
    listed, kept = Roster.read(roster), None
    with suppress(ValueError):  # the new one will replace a damaged one
        kept = Roster.kept(folder)
    if listed.caution:
        print(listed.caution, end="")
    elif kept and kept.export and not listed.export:
        print(
            "Note: this roster is not a Moodle worksheet or a Canvas gradebook, so this run has no "
            "files to upload. Leave out --roster to use the earlier export again."
        )
    return kept, listed


def _record(assignment: Assignment, roster: Roster | None, *, only: bool) -> Record:
    if record := Record.load(assignment.folder):
        return record
    try:
        return record_from_grades(assignment, class_list(assignment, roster))
    except ValueError:
        if not only:
            raise
        return Record()


def _bind_new_rows(
    assignment: Assignment, record: Record, roster: Roster | None, page: PageMarks
) -> None:
    """Bind each row that was written since the last run to the work that the instructor saw."""
    if record.runs:
        people = People(assignment, record, class_list(assignment, roster))
        rows = adjustments.read(assignment, people.everyone, skip_strangers=True)
        seen = {attempt.person for attempt in record.attempts}
        # A row for someone of whom nothing has been seen is left for this batch to meet.
        kept = {key: dict(own) for key, own in record.bindings.items() if key not in seen}
        rows = [row for row in rows if people.key(row.student) in seen]
        standings(assignment, record, people, platform_of(assignment, record, roster), rows, page)
        record.bindings |= kept


def _choose_column(
    assignment: Assignment, record: Record, roster: Roster | None, column: str | None
) -> None:
    export = roster.export if roster else None
    if isinstance(export, Gradebook):
        record.column = column or record.column
        export.column(record.column, assignment.title)
    elif column:
        raise ValueError("--column names a column of a Canvas gradebook. Give one with --roster.")


def _graded(
    assignment: Assignment,
    record: Record,
    people: People,
    roster: Roster | None,
    place: Path,
    settings: Settings,
) -> batches.Batch:
    export, students = roster.export if roster else None, people.of_the_class
    numbering = canvas.NAME if isinstance(export, Gradebook) else moodle.NAME if export else ""
    ours = [(assignment.folder / name).resolve() for name in _OURS]
    with ExitStack() as opened:
        files = collect(place, [own for own in ours if place.resolve() in own.parents], opened)
        rows = entries(assignment, students, files, numbering, batches.senders(record, people))
        people.place(rows[len(students) :])
        adjustments.read(assignment, people.everyone)  # to find a mistake before the long wait
        jobs = [job for row in rows for job in jobs_of(assignment, row)]
        marks = run_all(assignment, jobs, Companions(files, rows), settings)
        results = [result_of(assignment, row, marks) for row in rows]
        for row, result in zip(rows, results, strict=True):
            keep_extras(assignment.folder, result, _written_in(row, result))
    chosen = batches.settings_of(assignment, partial=settings.partial)
    return batches.Batch(place, files, rows, results, chosen)


def _written_in(row: Entry, result: Result) -> dict[str, bytes]:
    """Return the files that hold a student's written answers, by path."""
    paths = {writing.path for versions in result.writings.values() for writing in versions}
    return {work.file.path: work.file.read() for work in row.works if work.file.path in paths}


def _remind_of_partial(record: Record, partial: bool) -> None:
    if record.attempts and record.attempts[-1].settings.get("partial") and not partial:
        print("Note: the last run had --partial, and this one did not. Some marks may have fallen.")
