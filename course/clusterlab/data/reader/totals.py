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


def drop_totals(layout: Layout, grid: Grid) -> None:
    """Leave out last rows that say they are summaries, if one is. Point out a doubtful row."""
    rows, end = layout.rows, len(layout.rows)
    while end > 2 and len(rows) - end < MOST_SUMMARIES and _label(rows[end - 1]):
        end -= 1
    if end < len(rows):
        labels = listing([quoted(_label(row)) for row in rows[end:]])
        if any(_agreements(layout, slice(end), i) for i in range(end, len(rows))):
            grid.notes.append(f"Left out {labels}, below the rows that they sum up (footer=0).")
            layout.rows, layout.lines = rows[:end], layout.lines[:end]
        else:
            grid.notes.append(f"Kept {labels}: not the sum or the mean of the others (footer=).")
    elif 3 < end <= 10_000:
        for i, others in ((0, slice(1, None)), (-1, slice(-1))):
            if _agreements(layout, others, i) > 1:
                where = f"{grid.unit} {layout.lines[i]}"
                grid.notes.append(f"Kept {where}, though it looks like totals (skip=).")


def _label(row: Row) -> str:
    return next((cell for cell in row[:3] if _LABEL.fullmatch(cell)), "")


def _agreements(layout: Layout, others: slice, summary: int) -> int:
    """Count the columns in which row `summary` is the sum of the `others`, or their stated mean."""
    row = layout.rows[summary]
    is_mean = re.search("(?i)mean|average|moyenne", _label(row))
    numeric = (pair for pair in zip(row, layout.columns(), strict=False) if is_number(pair[0]))
    count = 0
    for _, cells in islice(numeric, MOST_COLUMNS_TRIED):
        for above, last in _readings(cells, others, summary):
            above = above[np.isfinite(above)]
            with np.errstate(over="ignore", invalid="ignore"):
                target = float(above.sum()) / (max(len(above), 1) if is_mean else 1)
            if last and abs(last - target) <= 5e-3 * abs(target):
                count += 1
                break
    return count


def _readings(cells: Sequence[str], others: slice, summary: int) -> Iterator[tuple[Vector, float]]:
    """Yield the numbers under each decimal mark that they allow."""
    if isinstance(cells, Cells):
        chosen: Sequence[str] = cells[np.r_[np.arange(len(cells))[others], summary % len(cells)]]
    else:
        chosen = [*cells[others], cells[summary]]
    column = column_of("", chosen, range(len(chosen)), "row", ())
    for mark, other in () if column.counts[Form.WORD] else ((".", Form.COMMA), (",", Form.POINT)):
        if not column.counts[other]:
            values = column.values(mark)
            yield values[:-1], float(values[-1])
