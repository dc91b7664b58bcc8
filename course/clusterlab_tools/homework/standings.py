"""Where each student stands: the record, with the instructor's marks and the platform's state."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from .assignment import Assignment
from .platforms.canvas import Gradebook
from .record.batches import present_results
from .record.hand_marks import HandMarks
from .record.page_marks import PageMarks
from .record.people import People
from .record.store import Record
from .report.adjustments import Adjustment
from .report.platform_state import Platform
from .report.results import Result
from .roster import Roster


@dataclass(frozen=True)
class Standings:
    """The result of each student. `platform` is None unless the roster is a platform's export."""

    results: list[Result]
    platform: Platform | None


def platform_of(assignment: Assignment, record: Record, roster: Roster | None) -> Platform | None:
    """Return the platform that a roster comes from."""
    if roster is None or roster.export is None:
        return None
    export, column = roster.export, None
    if isinstance(export, Gradebook):
        with suppress(ValueError):  # `grade` refuses a column that the gradebook lacks
            column = export.column(record.column, assignment.title)
    return Platform(assignment, export, column, record.written)


def standings(
    assignment: Assignment,
    record: Record,
    people: People,
    platform: Platform | None,
    rows: Sequence[Adjustment],
    page: PageMarks,
) -> Standings:
    """Work out every result. This binds the new `rows`, in `record`, to the work that they meet."""
    results, own = present_results(assignment, record, people), defaultdict(list)
    for row in rows:
        own[row.student.name].append(row)
    for result in results:
        bindings = record.bindings.setdefault(result.key, {})
        marks = HandMarks(assignment, result, own[result.student.name], page, bindings)
        marks.apply(platform.review if platform else lambda _: [])
    return Standings(results, platform)
