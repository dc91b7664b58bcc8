"""adjustments.csv, in which the instructor has the last word."""

import difflib
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from clusterlab._display import listing
from clusterlab.data.reader.files import content_of, grid_of
from clusterlab.data.reader.grid import Grid, quoted
from clusterlab.data.saving import csv_bytes, unguarded

from ...files.writing import create
from ..assignment import Assignment
from ..identify.owner_evidence import in_order
from ..points import amount
from ..students import Directory, Student, names
from .results import TOTAL, Result

FILE = "adjustments.csv"
TITLES = ["student", "exercise", "points", "comment"]
ACCEPT = "ok"


@dataclass(frozen=True)
class Adjustment:
    """One row, for one student. `points` is None if the cell is empty or says ok.

    A row whose `points` are below 0 is a penalty: that many points, or if `is_share` that many
    hundredths of the total.
    """

    student: Student
    exercise: str
    points: float | None
    comment: str
    line: int
    accepts: bool = False
    is_share: bool = False
    for_group: bool = False

    @property
    def is_penalty(self) -> bool:
        return self.points is not None and self.points < 0

    @property
    def says_points(self) -> bool:
        return self.accepts or self.points is not None

    @property
    def cells(self) -> list[str]:
        """What the row says, however a spreadsheet has written it."""
        return [
            ACCEPT if self.points is None else amount(self.points),
            " ".join(self.comment.split()),
        ]

    def taken_off(self, total: float) -> float:
        """Return the points that this penalty takes off `total`."""
        return -(self.points or 0) * (total / 100 if self.is_share else 1)


def start(folder: Path, results: Sequence[Result]) -> None:
    """Write the file if there is none, with a row to fill in for each thing that is waiting."""
    rows = [[result.student.name, TOTAL, "", ""] for result in results if result.doubts]
    waiting = [[result.student.name, id, "", ""] for result in results for id in result.unmarked]
    create(folder / FILE, csv_bytes([TITLES, *rows, *sorted(waiting, key=lambda row: row[1])]))


def read(
    assignment: Assignment, students: Sequence[Student], *, skip_strangers: bool = False
) -> list[Adjustment]:
    """Return the rows that say something. Any row that is not understood is an error.

    With `skip_strangers`, a row that does not name exactly one student or group is left out.
    """
    file = assignment.folder / FILE
    if not file.exists() or not (content := content_of(file)).strip(b"\xef\xbb\xbf\r\n ,;"):
        return []
    try:
        grid, top, columns = _table(content)
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None
    directory, by_name = Directory(students), {s.name.casefold(): s for s in students}
    found: dict[tuple[Student, str, bool, bool], Adjustment] = {}
    for line, row in list(zip(grid.lines, grid.rows, strict=True))[top + 1 :]:
        try:
            name, exercise, points, comment = _cells(row, columns, grid, top)
            if not (points or comment):
                continue
            id, number = _exercise_and_points(assignment, exercise, points)
            try:
                named = _students(name, by_name, directory)
            except ValueError:
                if skip_strangers:
                    continue
                raise
            kinds = bool(points) and number is None, points.endswith("%"), len(named) > 1
            for student in named:
                new = Adjustment(student, id, number, comment, line, *kinds)
                earlier = found.get(key := (student, id, new.is_penalty, new.is_share))
                if earlier and earlier.for_group == new.for_group:
                    what = "a penalty" if new.is_penalty else id
                    raise ValueError(f"It is the second row for {student.name} and {what}.")
                if not (earlier and new.for_group):  # a member's own row wins over the group's
                    found[key] = new
        except ValueError as error:
            raise ValueError(f"{file}, {grid.unit} {line}: {error}") from None
    return list(found.values())


def _table(content: bytes) -> tuple[Grid, int, list[int]]:
    """Return the cells, and where the titles are. The titles decide what separates the cells."""
    for separator in (",", ";", "\t"):
        with suppress(ValueError):
            grid = grid_of(content, separator=separator)
            return grid, *_columns(grid)
    grid = grid_of(content)
    return grid, *_columns(grid)


def _cells(row: list[str], columns: list[int], grid: Grid, top: int) -> list[str]:
    width = len(grid.rows[top])
    name, exercise, points, comment = (row[j] if j < len(row) else "" for j in columns)
    if any(row[width:]):
        if columns[3] != width - 1:
            raise ValueError("It has more cells than the header. Put quotes round a comma.")
        comment = f"{grid.separator or ''} ".join(filter(None, row[width - 1 :]))
    digits = re.match(r"\d+(?=[\s,%]|$)", comment)
    if grid.separator == "," and re.fullmatch(r"[-−]?\d+", points) and digits:
        raise ValueError(
            f"Does {points},{digits[0]} hold a decimal comma? If so, write {points}.{digits[0]}. "
            f"If the comment does begin with {digits[0]}, write the points as {points}.0."
        )
    return [unguarded(name), exercise, unguarded(points), unguarded(comment)]


def _columns(grid: Grid) -> tuple[int, list[int]]:
    for i, row in enumerate(grid.rows[:10]):
        titles = [cell.casefold() for cell in row]
        if set(TITLES[:3]) <= set(titles):
            return i, [titles.index(t) if t in titles else 10**6 for t in TITLES]
    raise ValueError(f"Its first row must hold the titles {listing(TITLES)}.")


def _students(name: str, by_name: dict[str, Student], directory: Directory) -> list[Student]:
    if name.casefold() in by_name:
        return [by_name[name.casefold()]]
    found = in_order(directory.with_id(name) | directory.named(name))
    if len(found) > 1:
        raise ValueError(
            f"{quoted(name)} could be {names(found, 'or')}. Copy the name from grades.csv."
        )
    if found or (found := in_order(directory.in_group(name))):
        return found
    close = difflib.get_close_matches(name.casefold(), by_name, n=1)
    raise ValueError(
        f"There is no student {quoted(name)}."
        + (
            f" Did you mean {by_name[close[0]].name!r}?"
            if close
            else " Copy the name from grades.csv."
        )
    )


def _exercise_and_points(assignment: Assignment, name: str, text: str) -> tuple[str, float | None]:
    maxima = {q.id: q.points for q in assignment.questions} | {TOTAL: assignment.points}
    id = (
        name
        if name in maxima
        else next((id for id in maxima if id.casefold() == name.casefold()), "")
    )
    if not id:
        raise ValueError(
            f"There is no exercise {quoted(name)}. Choose among {listing(list(maxima), 30)}."
        )
    if not text or (id == TOTAL and text.casefold() == ACCEPT):
        return id, None
    if parts := re.fullmatch(r"([-−–]?) ?(\d*[.,]?\d+)\s?(%?)", text):
        number, is_penalty = float(parts[2].replace(",", ".")), bool(parts[1])
        if is_penalty and id == TOTAL and 0 < number <= (100 if parts[3] else math.inf):
            return id, -number
        if not (is_penalty or parts[3]) and number <= maxima[id]:
            return id, number
    allowed = f"a number from 0 to {amount(maxima[id])}"
    if id == TOTAL:
        allowed += f", a penalty such as -2 or -10%, or {ACCEPT} to keep the total as it is"
    raise ValueError(f"The points are {quoted(text)}, but {id} takes {allowed}.")
