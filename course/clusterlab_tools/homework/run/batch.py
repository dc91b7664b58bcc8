"""Running many files at once, and remembering their marks so that a later run can resume."""

import hashlib
import json
import os
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import asdict, dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import TypeAlias

import clusterlab
from clusterlab._display import plural
from clusterlab._progress import meter

from ...files.writing import replace_atomically
from ..assignment import Assignment
from ..identify.companion_files import Companions
from ..identify.submissions import Submission
from ..students import Student
from ..written_files import PROGRESS
from .kernel import Limits
from .marking import Mark, Marks, mark
from .slips import Slip, slips_in

Job: TypeAlias = tuple[Submission, Student | None]  # a file, and whose values it is judged on


@dataclass(frozen=True)
class Settings:
    """How to grade. With `partial`, a function earns the share of its cases that it passes."""

    limits: Limits
    jobs: int
    partial: bool = False


def usual_jobs() -> int:
    """Return how many kernels to run at once. More than the cores would eat the students' time."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)


def marking_source() -> list[Path]:
    """Return the files that can decide a mark: those of the library, its checker and the grader."""
    folders = (Path(clusterlab.__file__).parent, Path(__file__).parents[1])
    return [file for folder in folders for file in sorted(folder.rglob("*.py"))]


def run_all(
    assignment: Assignment, jobs: Iterable[Job], companions: Companions, settings: Settings
) -> dict[Job, Marks]:
    """Return the marks of each job."""
    if not assignment.exercises:
        return {job: Marks() for job in jobs}
    # Marks are reused while the files, the exercises, the settings and clusterlab are the same.
    about = (
        assignment.secret,
        assignment.own_source,
        assignment.format,
        settings.limits,
        settings.partial,
    )
    setting = hashlib.sha256(repr((*about, sys.executable)).encode())
    for module in marking_source():
        setting.update(module.read_bytes())
    records: dict[Job, Path] = {}
    slips: dict[Submission, dict[str, list[Slip]]] = {}
    for file, data in dict.fromkeys(jobs):
        slips[file] = slips_in(assignment, file)
        files, folder = companions.of(file)
        digests = {path: hashlib.sha256(content).digest() for path, content in files.items()}
        work_done = (file.code, slips[file], folder, sorted(digests.items()))
        key = repr((setting.digest(), data and data.stem, *work_done))
        name = hashlib.sha256(key.encode()).hexdigest()[:32]
        records[file, data] = assignment.folder / PROGRESS / f"{name}.json"
    results = {record: marks for record in records.values() if (marks := _recalled(record))}
    waiting = {record: job for job, record in records.items() if record not in results}
    if results:
        print(f"Resuming: {plural(len(results), 'notebook')} already graded, {len(waiting)} to go.")

    def work(record: Path) -> None:
        file, data = waiting[record]
        files, folder = companions.of(file)
        results[record] = mark(
            assignment,
            data,
            file.code,
            settings.limits,
            files=files,
            folder=folder,
            partial=settings.partial,
            slips=slips[file],
        )
        replace_atomically(record, json.dumps(asdict(results[record])).encode())

    with ThreadPoolExecutor(settings.jobs) as pool, meter(len(waiting), "grading") as report:
        try:
            for done, job in enumerate(as_completed([pool.submit(work, r) for r in waiting]), 1):
                job.result()
                report(done)
        finally:
            settings.limits.stop.set()
            pool.shutdown(cancel_futures=True)
    return {job: results[record] for job, record in records.items()}


def _recalled(record: Path) -> Marks | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        stored = json.loads(record.read_bytes())
        answers = {id: Mark(**mark) for id, mark in stored.pop("answers").items()}
        marks = Marks(answers, **stored)
        # The instructor may have installed what was missing, in order to grade again.
        return None if any(map(find_spec, marks.missing_modules)) else marks
    return None
