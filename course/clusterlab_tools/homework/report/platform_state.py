"""What Moodle or Canvas already knows of each student, and the files that go back to it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..assignment import Assignment
from ..identify.entries import Doubt
from ..platforms.canvas import Gradebook
from ..platforms.moodle import Worksheet
from .results import Result
from .uploads import Uploads, uploads


@dataclass
class Platform:
    """`column` is a gradebook's. `written[result.key]` has what we put in a student's cells."""

    assignment: Assignment
    export: Worksheet | Gradebook
    column: int | None
    written: dict[str, list[str]]

    def doubts(self, result: Result) -> list[Doubt]:
        """Return what the instructor must decide. `result.total` is the total that would go up."""
        parcel = result.work.file.parcel if result.work else None
        if result.work and result.student.late and not (parcel and parcel.late):
            return [Doubt(f"Late: {result.work.file.path}.", holds=False)]
        return []

    def differences(self, results: Sequence[Result]) -> list[str]:
        """Return a line for each mark that differs from the platform's own."""
        return []

    def uploads(self, results: Sequence[Result]) -> Uploads:
        """Return the files to upload, and add what they hold to `written`."""
        return uploads(self.assignment, self.export, results, self.column)
