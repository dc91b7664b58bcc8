"""`clusterlab grade`."""

import hashlib
import json
import os
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from ..._display import plural
from ..._progress import meter
from ..assigning.assignment import Assignment
from ..writing import Ledger, replace_atomically
from . import reports
from .kernel import Limits
from .marking import Mark, Marks, mark
from .owners import Entry, entries
from .submissions import collect

PROGRESS = ".progress"  # the folder from which an interrupted run resumes


def usual_jobs() -> int:
    """Return how many kernels to run at once. More than the cores would eat the students' time."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)


def grade(folder: Path, place: Path, limits: Limits, jobs: int, *, corrected: bool = False) -> None:
    """Grade every submission in `place`, and write the results into the assignment's folder."""
    assignment = Assignment.load(folder)
    if not corrected:
        assignment.check_draws()
    ours = [(folder / name).resolve() for name in ("key", "handout", "source", "feedback")]
    leave_out = [own for own in ours if place.resolve() in own.parents]
    rows = entries(assignment, collect(place, leave_out))
    for row in rows:
        if row.submission and row.submission.trouble:
            row.notes.append(f"Not run: {row.submission.path} {row.submission.trouble}.")
    sheet = list(zip(rows, _all_marks(assignment, rows, limits, jobs), strict=True))

    files = {
        folder / "grades.csv": reports.grades(assignment, sheet),
        folder / "report.html": reports.report(assignment, sheet),
        **{
            folder / "feedback" / f"{row.student.stem}.html": reports.feedback(
                assignment, row, marks
            )
            for row, marks in sheet
        },
    }
    ledger = Ledger(folder / PROGRESS / "written")
    for path, content in files.items():
        if (written := ledger.write(path, content)) != path:
            print(f"Kept {path}, which has been edited. The new one is {written.name}.")
    graded = sum(bool(marks.answers) for _, marks in sheet)
    missing = sum(row.submission is None for row in rows)
    flagged = sum(bool(reports.notes(row, marks)) for row, marks in sheet if row.submission)
    print(f"Graded {plural(graded, 'notebook')}. Missing: {missing}. With notes: {flagged}.")
    print(f"See {folder / 'grades.csv'}, {folder / 'report.html'} and {folder / 'feedback'}.")


def _all_marks(assignment: Assignment, rows: list[Entry], limits: Limits, jobs: int) -> list[Marks]:
    # Marks are reused only while the code, the exercises, the limits and clusterlab are the same.
    package = Path(__file__).parents[2]
    setting = hashlib.sha256(repr((assignment.secret, assignment.own_source, limits)).encode())
    for file in sorted(package.rglob("*.py")):
        setting.update(file.read_bytes())
    results, waiting, resumed = [Marks() for _ in rows], {}, 0
    for i, row in enumerate(rows):
        if row.submission is None or row.submission.trouble:
            continue
        about = repr((setting.hexdigest(), row.student.name, row.data, row.submission.cells))
        file = (
            assignment.folder / PROGRESS / f"{hashlib.sha256(about.encode()).hexdigest()[:32]}.json"
        )
        if earlier := _recalled(file):
            results[i], resumed = earlier, resumed + 1
        else:
            waiting[i] = (row.data, row.submission.cells, file)
    if resumed:
        print(f"Resuming: {plural(resumed, 'notebook')} already graded, {len(waiting)} to go.")

    def work(i: int) -> None:
        data, cells, file = waiting[i]
        results[i] = mark(assignment, data, cells, limits)
        replace_atomically(file, json.dumps(asdict(results[i])).encode())

    with ThreadPoolExecutor(jobs) as pool, meter(len(waiting), "grading") as report:
        try:
            for done, job in enumerate(as_completed([pool.submit(work, i) for i in waiting]), 1):
                job.result()
                report(done)
        finally:
            limits.stop.set()
            pool.shutdown(cancel_futures=True)
    return results


def _recalled(file: Path) -> Marks | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        stored = json.loads(file.read_bytes())
        return Marks({id: Mark(**mark) for id, mark in stored["answers"].items()}, stored["notes"])
    return None
