"""Recognising a last row of totals, which would be the farthest point of all."""

import re

import numpy as np

from .columns import Column
from .grid import Grid, quoted
from .layout import Layout
from .numerals import Form, is_number

_LABEL = re.compile(
    r"(?i)(grand )?(totals?|totaux|sum|somme|ensemble|mean|average|moyenne)\b.{0,20}"
)
MOST_COLUMNS_TRIED = 20


def drop_totals(layout: Layout, grid: Grid) -> None:
    """Leave out last rows that say they are totals or means, and are. Point out a doubtful one."""
    end = len(layout.rows)
    while end > 2 and len(layout.rows) - end < 3 and _label(layout.rows[end - 1]):
        end -= 1
    if end == len(layout.rows):
        if end > 4 and not all(layout.rows[-1]) and _agreements(layout, end - 1, end - 1) > 1:
            grid.notes.append(
                f"Kept {grid.unit} {layout.lines[-1]}, though it looks like totals (footer=1)."
            )
        return
    for i in reversed(range(end, len(layout.rows))):
        where = f"{grid.unit} {layout.lines[i]}, {quoted(_label(layout.rows[i]))}"
        if _agreements(layout, end, i):
            grid.notes.append(f"Left out {where}, which sums up the others (footer=0).")
            del layout.rows[i], layout.lines[i]
        else:
            grid.notes.append(f"Kept {where}, which is not the sum of the others (footer=).")


def _label(row: list[str]) -> str:
    return next((cell for cell in row[:3] if _LABEL.fullmatch(cell)), "")


def _agreements(layout: Layout, end: int, i: int) -> int:
    """Count the columns in which row `i` is the sum or the mean of the rows before `end`."""
    count = 0
    rows = [*layout.rows[:end], layout.rows[i]]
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
