"""adjustments.csv, in which the instructor has the last word."""

import difflib
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from clusterlab._display import listing
from clusterlab.data.reader.files import content_of, grid_of
from clusterlab.data.reader.grid import Grid, quoted
from clusterlab.data.saving import csv_bytes, unguarded

from ...files.writing import create, replace_atomically
from ..assignment import Assignment
from ..identify.entries import Doubt
from ..identify.owner_evidence import in_order
from ..points import amount
from ..students import Directory, Student, names
from ..written_files import PROGRESS
from .results import Result

FILE = "adjustments.csv"
TITLES = ["student", "exercise", "points", "comment"]
TOTAL, ACCEPT = "total", "ok"


@dataclass(frozen=True)
class Adjustment:
    """One row, for one student. `settles` says that it closes the doubts about them."""

    student: Student
    exercise: str
    points: float | None
    comment: str
    settles: bool = False
    for_group: bool = False


def start(folder: Path, results: Sequence[Result]) -> None:
    """Write the file if there is none, with a row to fill in for each thing that is waiting."""
    rows = [[result.student.name, TOTAL, "", ""] for result in results if result.doubts]
    waiting = [[result.student.name, id, "", ""] for result in results for id in result.unmarked]
    create(folder / FILE, csv_bytes([TITLES, *rows, *sorted(waiting, key=lambda row: row[1])]))


def read(assignment: Assignment, students: Sequence[Student]) -> list[Adjustment]:
    """Return the rows that say something. Any row that is not understood is an error."""
    file = assignment.folder / FILE
    if not file.exists() or not (content := content_of(file)).strip(b"\xef\xbb\xbf\r\n ,;"):
        return []
    try:
        grid = grid_of(content)
        top, columns = _columns(grid)
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None
    directory, by_name = Directory(students), {s.name.casefold(): s for s in students}
    found: dict[tuple[Student, str], Adjustment] = {}
    for line, row in list(zip(grid.lines, grid.rows, strict=True))[top + 1 :]:
        width = len(grid.rows[top])
        name, exercise, points, comment = (row[j] if j < len(row) else "" for j in columns)
        try:
            if any(row[width:]):
                if columns[3] != width - 1:
                    raise ValueError("It has more cells than the header. Put quotes round a comma.")
                comment = f"{grid.separator or ''} ".join(filter(None, row[width - 1 :]))
            if grid.separator == "," and points.isdigit() and re.match(r"\d+(,|$)", comment):
                raise ValueError(
                    f"Does {points},{comment[:3]} hold a decimal comma? Write a point."
                )
            if not (points or comment):
                continue
            id, number = _exercise_and_points(assignment, exercise, unguarded(points))
            named = _students(unguarded(name), by_name, directory)
            settles, for_group = id == TOTAL and bool(points), len(named) > 1
            for student in named:
                earlier = found.get((student, id))
                if earlier and earlier.for_group == for_group:
                    raise ValueError(f"It is the second row for {student.name} and {id}.")
                if not (earlier and for_group):  # a member's own row wins over the group's
                    found[student, id] = Adjustment(
                        student, id, number, unguarded(comment), settles, for_group
                    )
        except ValueError as error:
            raise ValueError(f"{file}, {grid.unit} {line}: {error}") from None
    return list(found.values())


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
    if not re.fullmatch(r"\d*[.,]?\d+", text) or float(text.replace(",", ".")) > maxima[id]:
        allowed = f"a number from 0 to {amount(maxima[id])}"
        if id == TOTAL:
            allowed += f", or {ACCEPT} to keep the total as it is"
        raise ValueError(f"The points are {quoted(text)}, but {id} takes {allowed}.")
    return id, float(text.replace(",", "."))


def apply(adjustments: Sequence[Adjustment], results: Sequence[Result], folder: Path) -> None:
    """Change the results as asked. An "ok" covers only the doubts it first met."""
    record, accepted, earlier = folder / PROGRESS / "accepted", {}, {}
    with suppress(OSError, ValueError):
        earlier = json.loads(record.read_bytes())
    by_student = {result.student: result for result in results}
    for change in adjustments:
        result, id = by_student[change.student], change.exercise
        if change.comment:
            result.comments[id] = change.comment
        if change.settles:
            closed = [doubt.text for doubt in result.doubts]
            if change.points is None:
                closed = accepted[result.student.name] = earlier.get(result.student.name, closed)
            result.notes[:0] = [f"Decided: {d.text}" for d in result.doubts if d.text in closed]
            result.doubts = [doubt for doubt in result.doubts if doubt.text not in closed]
            if result.doubts:
                text = f"This is new since your {ACCEPT}. To decide, write the total in its place."
                result.doubts.append(Doubt(text, holds=False))
        if change.points is None:
            continue
        result.adjusted.add(id)
        if id == TOTAL:
            result.given_total, result.unmarked = change.points, []
        else:
            result.points[id] = change.points
            result.unmarked = [other for other in result.unmarked if other != id]
            result.doubts = [d for d in result.doubts if not d.text.startswith(f"{id}: ")]
    replace_atomically(record, json.dumps(accepted).encode())
