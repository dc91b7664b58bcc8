"""Recognising a last row of totals, which would be the farthest point of all."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from ..._arrays import Vector
from ..._display import listing
from .bulk import Cells
from .bulk_columns import column_of
from .grid import Grid, Row, quoted
from .layout import Layout
from .numerals import Form, is_number

_LABEL = re.compile(
    r"(?i)(grand )?(totals?|totaux|sum|somme|ensemble|mean|average|moyenne|m[ée]diane?|min|max|"
    r"minimum|maximum|variance|std|sd|standard deviation|[ée]cart.type)\b.{0,20}"
)
MOST_COLUMNS_TRIED, MOST_SUMMARIES = 20, 8


def drop_totals(layout: Layout, grid: Grid) -> list[int]:
    """Leave out last rows that say they are summaries, if one is. Return the doubtful lines."""
    rows, end, doubted = layout.rows, len(layout.rows), []
    while end > 2 and len(rows) - end < MOST_SUMMARIES and _label(rows[end - 1]):
        end -= 1
    if end < len(rows):
        labels = listing([quoted(_label(row)) for row in rows[end:]])
        if any(_sums_up(layout, end, i) for i in range(end, len(rows))):
            grid.notes.append(f"Left out {labels}, below the rows that they sum up (footer=0).")
            layout.rows, layout.lines = rows[:end], layout.lines[:end]
        else:
            grid.notes.append(f"Kept {labels}: not the sum or the mean of the others (footer=).")
    elif 3 < end <= 10_000:
        columns = list(islice(_under_numbers(layout, rows[0], rows[-1]), MOST_COLUMNS_TRIED))
        readings = [list(_readings(cells)) for cells in columns]
        for i, others in ((0, slice(1, None)), (-1, slice(-1))):
            if sum(any(_agrees(x[i], x[others], rows[i]) for x in each) for each in readings) > 1:
                where = f"{grid.unit} {layout.lines[i]}"
                grid.notes.append(f"Kept {where}, though it looks like totals (skip=).")
                doubted.append(layout.lines[i])
    return doubted


def is_summary(row: Row) -> bool:
    """Say whether a row calls itself a total, a mean or the like."""
    return bool(_label(row))


def _label(row: Row) -> str:
    return next((cell for cell in row[:3] if _LABEL.fullmatch(cell)), "")


def _sums_up(layout: Layout, end: int, summary: int) -> bool:
    """Say whether, in some column, row `summary` agrees with the rows before `end`."""
    row = layout.rows[summary]
    return any(
        _agrees(values[-1], values[:-1], row)
        for cells in islice(_under_numbers(layout, row), MOST_COLUMNS_TRIED)
        for values in _readings(
            cells[np.r_[:end, summary]]
            if isinstance(cells, Cells)
            else [*cells[:end], cells[summary]]
        )
    )


def _under_numbers(layout: Layout, *rows: Row) -> Iterator[Sequence[str]]:
    """Yield the columns in which one of these rows has a number."""
    for j, cells in enumerate(layout.columns()):
        if any(is_number(row[j]) for row in rows):
            yield cells


def _readings(cells: Sequence[str]) -> Iterator[Vector]:
    """Yield the numbers under each decimal mark that they allow."""
    column = column_of("", cells, range(len(cells)), "row", ())
    for mark, other in () if column.counts[Form.WORD] else ((".", Form.COMMA), (",", Form.POINT)):
        if not column.counts[other]:
            yield column.values(mark)


def _agrees(summary: float, others: Vector, row: Row) -> bool:
    """Say whether `summary` is the sum of the `others`, or their mean if its row says so."""
    others = others[np.isfinite(others)]
    with np.errstate(over="ignore", invalid="ignore"):
        target = float(others.sum())
    if re.search("(?i)mean|average|moyenne", _label(row)):
        target /= max(len(others), 1)
    return bool(summary) and abs(float(summary) - target) <= 5e-3 * abs(target)
