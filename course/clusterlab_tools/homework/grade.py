"""`clusterlab grade`."""

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from clusterlab._display import plural

from .assignment import FILE as ASSIGNMENT_FILE
from .assignment import OWN_FILE, UPLOAD, Assignment
from .identify.class_sheet import entries
from .identify.companion_files import Companions
from .identify.unpacking import collect
from .platforms import canvas, moodle
from .platforms.canvas import Gradebook
from .report import adjustments, class_reports
from .report.feedback import feedback
from .report.results import Result, jobs_of, result_of
from .report.uploads import FEEDBACK, MARKS, Uploads, uploads
from .roster import FILE as ROSTER_FILE
from .roster import Roster
from .roster_matching import merged
from .run.batch import Settings, run_all
from .students import Student
from .written_files import PROGRESS, ledger_of

_OURS = (
    "key",
    "handout",
    "source",
    "feedback",
    class_reports.WRITTEN,
    UPLOAD,
    OWN_FILE,
    ASSIGNMENT_FILE,
    ROSTER_FILE,
)


def grade(
    folder: Path,
    place: Path,
    settings: Settings,
    *,
    corrected: bool = False,
    roster: Path | None = None,
    column: str | None = None,
) -> None:
    """Grade every submission in `place`, and write the results into the assignment's folder."""
    assignment = Assignment.load(folder)
    if not corrected:
        assignment.check_draws()
    listed = Roster.read(roster) if roster else Roster.kept(folder)
    export = listed.export if listed else None
    if listed and roster:
        print(listed.caution or _lost_export(folder, listed), end="")
    if column and not isinstance(export, Gradebook):
        raise ValueError("--column names a column of a Canvas gradebook. Give one with --roster.")
    position = export.column(column, assignment.title) if isinstance(export, Gradebook) else None
    numbering = canvas.NAME if isinstance(export, Gradebook) else moodle.NAME if export else ""

    ours = [(folder / name).resolve() for name in _OURS]
    with ExitStack() as opened:
        files = collect(place, [own for own in ours if place.resolve() in own.parents], opened)
        rows = entries(assignment, _students(assignment, listed), files, numbering)
        changes = adjustments.read(assignment, [row.student for row in rows])
        jobs = [job for row in rows for job in jobs_of(assignment, row)]
        marks = run_all(assignment, jobs, Companions(files, rows), settings)
    results = [result_of(assignment, row, marks) for row in rows]
    adjustments.apply(changes, results, folder)

    if listed and roster:
        listed.keep(folder)
    adjustments.start(folder, results)
    _write(assignment, results, uploads(assignment, export, results, position) if export else None)
    _remind_of_partial(folder, settings.partial)


def _lost_export(folder: Path, listed: Roster) -> str:
    kept = None if listed.export else Roster.kept(folder)
    if not (kept and kept.export):
        return ""
    return (
        "Note: this roster is not a Moodle worksheet or a Canvas gradebook, so this run has no "
        "files to upload. Leave out --roster to use the earlier export again.\n"
    )


def _remind_of_partial(folder: Path, partial: bool) -> None:
    sign = folder / PROGRESS / "partial"
    if partial:
        sign.touch()
    elif sign.exists():
        sign.unlink()
        print("Note: the last run had --partial, and this one did not. Some marks may have fallen.")


def _students(assignment: Assignment, listed: Roster | None) -> list[Student]:
    """Return those who were given a handout, and then those who have joined the class since."""
    known = assignment.students if assignment.has_roster else []
    if listed is None:
        return known
    known, new = merged(known, listed.students, exported=listed.export is not None)
    return known + new


def _write(assignment: Assignment, results: Sequence[Result], upload: Uploads | None) -> None:
    folder = assignment.folder
    files = {
        "grades.csv": class_reports.grades(assignment, results),
        "report.html": class_reports.report(assignment, results),
        **{f"feedback/{r.student.stem}.html": feedback(assignment, r) for r in results},
        **{
            f"{class_reports.WRITTEN}/{q.id}.html": class_reports.answers_page(q, results)
            for q in assignment.written
        },
        **{
            f"{UPLOAD}/{name}": content
            for name, content in (upload.files if upload else {}).items()
        },
    }
    ledger = ledger_of(folder)
    places = ledger.write(files)
    for name, written in places.items():
        if written != folder / name:
            print(f"Kept {folder / name}, which is edited or open. The new one is {written.name}.")
    for name in {f"{UPLOAD}/{MARKS}", f"{UPLOAD}/{FEEDBACK}"} - files.keys():
        ledger.withdraw(name)

    graded = sum(bool(result.work and not result.work.file.trouble) for result in results)
    missing = sum(result.work is None for result in results)
    undecided = sum(bool(result.decisions) for result in results)
    print(f"Graded {plural(graded, 'notebook')}. Missing: {missing}. Need a decision: {undecided}.")
    print(f"Open {places['report.html']} first. The marks are in {places['grades.csv']}.")
    if upload:
        held = sum(result.is_held for result in results)
        blank = f" They leave out {plural(held, 'mark')} until you decide." if held else ""
        print(f"The files to upload are in {folder / UPLOAD}.{blank}", *upload.remarks, sep="\n")
