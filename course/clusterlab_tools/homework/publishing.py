"""Writing the marks, the reports and the files to upload, and saying what has changed."""

import sys
from pathlib import Path

from clusterlab._display import plural

from ..student.terminal import as_typed, say
from .assignment import FEEDBACK, MARKS, UPLOAD, Assignment
from .record.store import Record
from .report import adjustments, class_reports
from .report.differences import since_last_run, standing
from .report.feedback import feedback
from .report.uploads import uploads
from .roster import Roster
from .standings import Standings
from .written_files import ledger_of


def publish(
    assignment: Assignment, record: Record, standings: Standings, new_roster: Roster | None
) -> list[str]:
    """Store the record, write the results into the assignment's folder, and return a summary.

    The order makes an interruption harmless. The old uploads go before the record changes, the
    new ones come after the report, and a change counts as reported only at the very end.
    """
    folder, results, platform = assignment.folder, standings.results, standings.platform
    upload = uploads(platform, results) if platform else None
    names = {key: person.name for key, person in record.people.items()}
    changes = {"the last run": since_last_run(results, record.listed, names)}
    if platform:
        changes["the platform's own"] = platform.differences(results)
    files = {
        "report.html": class_reports.report(assignment, results, changes),
        "grades.csv": class_reports.grades(assignment, results),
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
    for name in (MARKS, FEEDBACK):
        ledger.withdraw(f"{UPLOAD}/{name}")
    record.save(folder)
    if new_roster:
        new_roster.keep(folder)
    adjustments.start(folder, results)
    places = ledger.write(files)
    lines = _summary(folder, standings, places, changes)
    if upload:
        held = sum(result.is_held for result in results)
        blank = f" They leave out {plural(held, 'mark')} until you decide." if held else ""
        lines += [f"The files to upload are in {folder / UPLOAD}.{blank}", *upload.remarks]
    for line in lines:
        say(line)
    sys.stdout.flush()
    record.listed = {result.key: standing(result) for result in results}
    record.save(folder)
    return lines


def _summary(
    folder: Path, standings: Standings, places: dict[str, Path], changes: dict[str, list[str]]
) -> list[str]:
    results = standings.results
    lines = [
        f"Kept {folder / name}, which is edited or open. The new one is {written.name}."
        for name, written in places.items()
        if written != folder / name
    ]
    graded = [result for result in results if result.work and not result.work.file.trouble]
    earlier = sum(result.is_earlier for result in graded)
    missing = sum(result.work is None for result in results)
    undecided = sum(bool(result.decisions) for result in results)
    kept = f" Kept from earlier batches: {earlier}." if earlier else ""
    lines.append(
        f"Graded {plural(len(graded) - earlier, 'notebook')}.{kept} "
        f"Missing: {missing}. Need a decision: {undecided}."
    )
    for other, found in changes.items():
        if found:
            lines.append(f"{class_reports.differ_from(other, len(found))}:")
            lines += [f"  {line}" for line in found]
    lines.append(f"Open {places['report.html']} first. The marks are in {places['grades.csv']}.")
    if any(result.unmarked or result.is_held for result in results):
        lines.append(f"To mark and decide in your browser, run: clusterlab mark {as_typed(folder)}")
    return lines
