"""What Moodle or Canvas already knows of each student, which an upload must not undo unasked."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..assignment import Assignment
from ..identify.entries import Doubt
from ..platforms import canvas, moodle
from ..platforms.canvas import Gradebook
from ..platforms.moodle import Worksheet
from ..points import amount
from .results import Result

_EXCUSED = "EX"  # in Canvas, in every language


@dataclass
class Platform:
    """`column` is a gradebook's. `written` has what we have put in each id's cells, at any time."""

    assignment: Assignment
    export: Worksheet | Gradebook
    column: int | None
    written: dict[str, list[str]]

    @property
    def name(self) -> str:
        return moodle.NAME if isinstance(self.export, Worksheet) else canvas.NAME

    @cached_property
    def rows(self) -> dict[str, list[str]]:
        """The export's rows, by id."""
        j = 0 if isinstance(self.export, Worksheet) else self.export.header.index("ID")
        return {row[j]: row for row in self.export.rows}

    @cached_property
    def grades(self) -> dict[str, str]:
        """What the platform has in each id's cell for this assignment."""
        j = self.export.grade if isinstance(self.export, Worksheet) else self.column
        return {} if j is None else {id: row[j] for id, row in self.rows.items()}

    @cached_property
    def maximum(self) -> float | None:
        """The platform's highest grade, or None if it does not count in points."""
        if isinstance(self.export, Worksheet):
            return self.export.maximum
        return self.export.maximum(self.column, self.assignment.points) or self.assignment.points

    def scaled(self, result: Result) -> float:
        """Return a total as the platform's grade."""
        return round(result.total / (self.assignment.points or 1) * (self.maximum or 0), 2)

    def has(self, result: Result) -> bool:
        """Say whether the platform already shows this total."""
        return _shows(self.grades.get(result.student.id, ""), self.scaled(result))

    def remember(self, id: str, cell: str) -> None:
        """Note that we have written this grade or comment."""
        if cell not in (own := self.written.setdefault(id, [])):
            own.append(cell)

    def review(self, result: Result) -> list[Doubt]:
        """Add the platform's news to the notes, and return what the instructor must decide."""
        student, doubts = result.student, []
        parcel = result.work.file.parcel if result.work else None
        if result.work and student.late and not (parcel and parcel.late):
            doubts.append(Doubt(f"Late: {result.work.file.path}.", holds=False))
        row = self.rows.get(student.id) if student.listed else None
        if row and isinstance(self.export, Worksheet):
            if extension := self.export.extension(row):
                result.notes.append(f'Moodle says "{extension}".')
            if result.work and (draft := self.export.draft(row)):
                doubts.append(Doubt(f'Check: Moodle says "{draft}". Does this work count?'))
        if self._differs(result) and not self._is_ours(result):
            if result.work or result.adjusted:
                doubts.append(Doubt(self._question(self.grades[student.id])))
            else:
                result.notes.append(f"{self._has(self.grades[student.id])}, and that stays.")
        return doubts

    def _has(self, grade: str) -> str:
        if grade.upper() == _EXCUSED:
            return f"{self.name} has excused this student"
        return f"{self.name} already has the grade {grade} for this student"

    def _question(self, grade: str) -> str:
        text = f"Check: {self._has(grade)}. If you accept the total, the upload replaces that."
        if (number := _number(grade)) is None or number > (self.maximum or 0):
            return f"{text} To keep it, do nothing."
        same = round(number / (self.maximum or 1) * self.assignment.points, 4)
        return f"{text} To keep it, set the total to {amount(same)}."

    def _differs(self, result: Result) -> bool:
        """Say whether the platform has a grade for this student, and it is not our total."""
        grade = self.grades.get(result.student.id) if result.student.listed else None
        if not (grade and self.maximum):
            return False
        return not ((result.work or result.adjusted) and _shows(grade, self.scaled(result)))

    def _is_ours(self, result: Result) -> bool:
        id = result.student.id
        earlier = (_number(cell) for cell in self.written.get(id, ()))
        return any(mark is not None and _shows(self.grades[id], mark) for mark in earlier)

    def differences(self, results: Sequence[Result]) -> list[str]:
        """Return a line for each mark that differs from the platform's own."""

        def line(result: Result) -> str:
            theirs = f"{result.student.name}: {self.name} has {self.grades[result.student.id]}"
            ours = f"{amount(self.scaled(result))} of {amount(self.maximum or 0)}"
            if result.is_ready:
                return f"{theirs}, and the upload changes it to {ours}."
            why = f"our {ours} is held" if result.work or result.adjusted else "we have no mark"
            return f"{theirs}, which stays, since {why}."

        return [line(r) for r in sorted(results, key=lambda r: not r.is_ready) if self._differs(r)]


def _number(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", cell) else None


def _shows(cell: str, mark: float) -> bool:
    """Say whether a platform may show `mark` as `cell`. It may keep only one decimal."""
    number, rounding = _number(cell), 0.05 if re.search(r"[.,]\d$", cell) else 0.005
    return number is not None and abs(number - mark) <= rounding + 1e-9
