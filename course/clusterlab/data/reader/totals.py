"""Recognising a last row of totals, which would be the farthest point of all."""

import re

import numpy as np

from ..._display import listing
from .columns import Column
from .grid import Grid, quoted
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
        if any(_agreements(layout, rows[:end], row) for row in rows[end:]):
            grid.notes.append(f"Left out {labels}, below the rows that they sum up (footer=0).")
            del rows[end:], layout.lines[end:]
        else:
            grid.notes.append(f"Kept {labels}: not the sum or the mean of the others (footer=).")
    elif 3 < end <= 10_000:
        for i, others in ((0, rows[1:]), (-1, rows[:-1])):
            if _agreements(layout, others, rows[i]) > 1:
                where = f"{grid.unit} {layout.lines[i]}"
                grid.notes.append(f"Kept {where}, though it looks like totals (skip=).")


def _label(row: list[str]) -> str:
    return next((cell for cell in row[:3] if _LABEL.fullmatch(cell)), "")


def _agreements(layout: Layout, others: list[list[str]], summary: list[str]) -> int:
    """Count the columns in which `summary` is the sum of the `others`, or their stated mean."""
    count = 0
    rows = [*others, summary]
    for j in [j for j in range(layout.width) if is_number(rows[-1][j])][:MOST_COLUMNS_TRIED]:
        column = Column("", [row[j] for row in rows], range(len(rows)), "row", ())
        marks = [
            m for m, other in ((".", Form.COMMA), (",", Form.POINT)) if not column.counts[other]
        ]
        for mark in () if column.counts[Form.WORD] else marks:
            *above, last = column.values(mark).tolist()
            above = [value for value in above if np.isfinite(value)]
            targets = [sum(above)]
            if re.search("(?i)mean|average|moyenne", _label(rows[-1])):
                targets = [sum(above) / max(len(above), 1)]
            if last and any(abs(last - target) <= 5e-3 * abs(target) for target in targets):
                count += 1
                break
    return count
