"""`read_distances`: a square table of distances, or either of its triangles."""

from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._arguments import one_of
from ..._arrays import Matrix
from ..._display import plural
from ..points import ROUNDING
from ..saving import unguarded
from ..table import Table
from .columns import Column
from .files import content_of, grid_of
from .grid import Grid, Row, quoted
from .layout import reach
from .numerals import is_number, is_word
from .splitting import NAMES
from .totals import is_summary


def read_distances(
    path: str | PathLike[str],
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> Table:
    """Read a table of distances from a text file or a workbook.

    The file may hold the whole square, or only its lower or upper triangle. The diagonal may hold
    zeros, dashes or nothing. The names may be in the first row, in the first column, or in both.

    Parameters
    ----------
    path : str or Path
        The file to read.
    sheet, encoding, separator, decimal : optional
        Each replaces one guess, as in `read_table`.

    Returns
    -------
    Table
        Square and symmetric, with zeros on its diagonal. Pass it to `agglomerate` or `silhouette`
        as ``distances=``.

    Raises
    ------
    ValueError
        If a distance is missing or negative, or if the two triangles disagree.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "roads.txt")
    ...     _ = file.write_text("A 0\\nB 3 0\\nC 8 6 0\\n")
    ...     table = read_distances(file)
    >>> table.rows, table["A"].tolist()
    (('A', 'B', 'C'), [0.0, 3.0, 8.0])
    """
    if decimal is not None:
        one_of(decimal, "decimal mark", [".", ","])
    content = content_of(path)
    try:
        grid = grid_of(content, sheet=sheet, encoding=encoding, separator=separator)
        grid = grid if separator else best_cut(content, grid, encoding)
        return distances_in(grid, Path(path).stem, decimal)
    except ValueError as error:
        raise ValueError(f"{Path(path).name}: {error}") from None


def best_cut(content: bytes, grid: Grid, encoding: str | None) -> Grid:
    """Cut a text where that gives the most numbers: a triangle misleads the usual guess."""
    widths = {len(row) for row in grid.rows[-3:]}
    if grid.separator is None or (len(widths) == 1 and widths != {1}):
        return grid
    grids = [grid]
    for mark in NAMES:
        if mark != grid.separator and mark.encode() in content:
            with suppress(ValueError):
                grids.append(grid_of(content, encoding=encoding, separator=mark))

    def digits_in_numbers(cut: Grid) -> int:
        numbers = (cell for row in cut.rows[:50] for cell in row if is_number(cell))
        return sum(char.isdigit() for cell in numbers for char in cell)

    return max(grids, key=digits_in_numbers)


class _Line(NamedTuple):
    """A row of the file: its number, its name or a blank, and its other cells."""

    number: int
    name: str
    cells: Row
    numbers: Row


def distances_in(grid: Grid, name: str, decimal: str | None) -> Table:
    """Return the distances that the cells of `grid` make."""
    header, before, body, after, notes = _parts(grid)
    counts, m = [len(line.numbers) for line in body], len(body)
    names = [line.name for line in body]
    flat = _numbers(body, grid, decimal, notes)
    lower = counts == list(range(1, m + 1))
    if lower or counts == list(range(m, 0, -1)):
        part = np.zeros((m, m))
        part[np.tril_indices(m) if lower else np.triu_indices(m)] = flat
        if part.diagonal().any():  # then it is no diagonal, and one point has no distances listed
            lone = before if lower else after
            spare = [cell for cell in header if cell and cell not in names]
            whole = header[-m:] == names or not (header or any(names))
            if not lone and (
                (any(names) and not spare) or (whole and m > 1 and np.ptp(part.diagonal()) == 0)
            ):
                i = int(np.flatnonzero(part.diagonal())[0])
                raise _not_zero(f"{grid.unit} {body[i].number}", part[i, i])
            extra = lone or (spare[-1] if spare and any(names) else "")
            names = [extra, *names] if lower else [*names, extra]
            part = np.pad(part, ((1, 0), (0, 1)) if lower else ((0, 1), (1, 0)))
        values = part + part.T
        notes.append(f"The {'lower' if lower else 'upper'} triangle was mirrored.")
    else:
        values = _square(body, flat, grid.unit)
    n = len(values)
    if not any(names) and len(header) >= n:
        names = header[-n:]
    elif (titles := header[-n:]) != names and sorted(titles) == sorted(names):
        raise ValueError("The columns are not in the same order as the rows. Put them in order.")
    if n < 2:
        raise ValueError("A table of distances needs at least two points.")
    names = [unguarded(each) or str(i) for i, each in enumerate(names)] if any(names) else []
    values = _symmetric(values, names or [str(i) for i in range(n)], notes)
    table = Table(values, names or range(n), names or None, name=name)
    return table._with(notes=tuple(notes))


def _parts(grid: Grid) -> tuple[Row, str, list[_Line], str, list[str]]:
    """Return the header, the rows with numbers between the lone names beside them, and notes."""
    rows, notes = list(grid.rows), list(grid.notes)
    while not any(row[0] for row in rows):  # an empty margin
        rows = [row[1:] or [""] for row in rows]
    filled = [i for i, row in enumerate(rows) if any(map(is_number, row))]
    if not filled:
        raise ValueError("No row holds a number, so there are no distances.")
    for side, step in ((0, 1), (-1, -1)):
        # A title or a source line may hold a year, but it is mostly words and stands apart.
        while len(filled) > 1 and abs(grid.lines[i := filled[side]] - grid.lines[i + step]) > 1:
            if sum(map(_is_name, rows[i])) < 2 or sum(map(is_number, rows[i])) > 2:
                break
            notes.append(f"Left out {grid.unit} {grid.lines[i]}: {quoted(' '.join(rows[i]))}.")
            del filled[side]
    if len(filled) > 3 and _sums_a_square([rows[i] for i in filled]):
        i = filled.pop()
        notes.append(f"Left out {grid.unit} {grid.lines[i]}, which sums up the rows above it.")
        rows[i] = [""]
    first, end = filled[0], filled[-1] + 1
    top, below = [cell for cell in rows[first] if cell], rows[first + 1 : end]
    numbered = _numbers_the_points(top, below)
    counted = top == [str(len(below))] and all(is_word(row[0]) for row in below)  # as in PHYLIP
    if numbered or (counted and below):
        first = filled[1]
    named = numbered or any(is_word(row[0]) for row in rows[first:end])

    def lone_name(i: int) -> str:
        beside = first if i < first else end - 1
        near = 0 <= i < len(rows) and abs(grid.lines[i] - grid.lines[beside]) == 1
        alone = near and named and is_word(rows[i][0]) and not any(map(_is_name, rows[i][1:]))
        return rows[i][0] if alone and not numbered else ""

    before, after = lone_name(first - 1), lone_name(end)
    header = rows[first - 1 - bool(before)] if first > bool(before) else []
    header = [cell for cell in header if cell]
    if not named and len(header) < 2:
        header = []
    body = []
    for number, row in zip(grid.lines[first:end], rows[first:end], strict=True):
        cells = row[named:]
        numbers = list(filter(is_number, cells))
        if word := next(filter(_is_name, cells), None):
            raise ValueError(
                f"{grid.unit.capitalize()} {number} holds {quoted(word)}, which is not a distance."
            )
        body.append(_Line(number, row[0] if named else "", cells, numbers))
    return header, before, body, after, notes


def _sums_a_square(rows: list[Row]) -> bool:
    """Say whether the last row is called "Total" or the like, and is one more than a square has."""
    return is_summary(rows[-1]) and max(map(reach, rows)) == len(rows)


def _is_name(cell: str) -> bool:
    """Say whether a cell is a word, and not one of the crosses that people put on a diagonal."""
    return is_word(cell) and cell not in ("x", "X", "×", "*")


def _numbers_the_points(top: Row, below: list[Row]) -> bool:
    """Say whether the same numbers name the points across the `top` and down the side."""
    side = [row[0] for row in below]
    if not len(set(side)) == len(side) > 1:
        return False
    as_in_r = top[1:] == side[:-1] and sum(map(bool, below[0])) == 2
    return as_in_r or top == side or (top[1:] == side and is_word(top[0]))


def _numbers(body: list[_Line], grid: Grid, decimal: str | None, notes: list[str]) -> Matrix:
    cells = [cell for line in body for cell in line.numbers]
    lines = [line.number for line in body for _ in line.numbers]
    if not cells:
        raise ValueError("It has names, but no distances.")
    column = Column("", cells, lines, grid.unit, ())
    if column.words:
        raise ValueError(f"The distances need one unit, but one is {quoted(column.words[0])}.")
    if column.unit:
        notes.append(f"Kept the numbers without their unit, {quoted(column.unit)}.")
    return column.values(decimal or column.settle_mark(set(), grid.separator, notes))


def _square(body: list[_Line], flat: Matrix, unit: str) -> Matrix:
    """Return the rows as they stand, with NaN where a cell is empty."""
    n = len(body)
    for line in body:
        if len(line.cells) < n - 1 or any(line.cells[n:]):
            raise ValueError(
                f"There are {plural(n, 'row')} of numbers, but {unit} {line.number} has "
                f"{plural(len(line.numbers), 'number')}. A table of distances is a square or a "
                "triangle. For a table of points, use read_table."
            )
    values = np.full((n, n), np.nan)
    values[np.array([list(map(is_number, [*line.cells, ""][:n])) for line in body])] = flat
    for i, line in enumerate(body):
        if abs(values[i, i]) > ROUNDING * np.abs(flat).max():
            raise _not_zero(f"{unit} {line.number}", values[i, i])
    np.fill_diagonal(values, 0)
    return values


def _not_zero(where: str, value: float) -> ValueError:
    return ValueError(
        f"{where.capitalize()} has {value:g} on the diagonal, but a point is at distance 0 from "
        "itself. If these are similarities, turn them into distances first."
    )


def _symmetric(values: Matrix, names: list[str], notes: list[str]) -> Matrix:
    """Fill each gap from its mirror, and refuse what no table of distances can hold."""

    def refuse(bad: np.ndarray, why: str) -> None:
        if bad.any():
            i, j = np.argwhere(bad)[0]
            reason = why.format(values[i, j], values[j, i])
            raise ValueError(
                f"The distance from {quoted(names[i])} to {quoted(names[j])} {reason}."
            )

    if not (np.triu(values).any() and np.tril(values).any()) and values.any():
        values = values + values.T
        notes.append("One triangle holds only zeros, so the other triangle was mirrored.")
    if np.isnan(values).any():
        values = np.where(np.isnan(values), values.T, values)
        notes.append("Each empty cell was filled from the other triangle.")
    refuse(np.isnan(values), "is missing. Every pair of points needs a distance")
    refuse(np.isinf(values), "is infinite. Every pair of points needs a finite distance")
    noise = ROUNDING * values.max()
    refuse(values < -noise, "is {:g}, but a distance cannot be negative")
    refuse(abs(values - values.T) > noise, "is {:g}, but the way back is {:g}. Correct one of them")
    return np.maximum(np.maximum(values, values.T), 0)
