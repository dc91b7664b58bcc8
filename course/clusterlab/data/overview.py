"""A first look at a table: a line for each column, and warnings."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._display import Tabular, plural
from .coercion import row_count
from .frames import data_frame
from .mixed import as_mixed, is_gap
from .reader.grid import quoted
from .table import Table
from .traps import centred, skewness, traps_in
from .years import holds_years, number_or_year

MOST_CELLS, MOST_SHOWN = 20_000_000, 40


def overview(table: ArrayLike) -> Overview:
    """Look at a table before you cluster it. Nothing in the table is changed.

    Parameters
    ----------
    table : Table, DataFrame, array or list of rows
        Up to 20 million numbers. It may have gaps, and columns of text.

    Returns
    -------
    Overview
        Show it to see a line for each column. Each of its `.warnings` names a column or a row,
        and says what to do. A clean table has none.

    Notes
    -----
    There is a warning for:

    - a column that looks like a code, or is constant;
    - a row that is the sum of a run of other rows;
    - two columns with a correlation beyond ±0.98, among up to 2,000, or a column of row totals;
    - a column that you would keep, whose skewness is beyond ±1.5;
    - a row that holds more than half of a column's inertia;
    - a column that holds more than 80% of the table's inertia, or 90% if there are two columns;
    - what methods for numbers would leave out: rows with gaps, and columns of text.

    These are signs, not proofs. A code with an ordinary name and many values gets no warning.

    Examples
    --------
    >>> import clusterlab as cl
    >>> cl.overview(cl.load("iris")).warnings
    []
    >>> print(cl.overview(cl.load("usarrests")).warnings[0][:41])
    Column 'assault' holds 96% of the inertia
    """
    row_count(table)
    data = as_mixed(table)
    if data.values.size > MOST_CELLS:
        raise ValueError(
            f"cl.overview takes up to {MOST_CELLS:,} numbers, and the table has "
            f"{data.values.size:,}. Take a sample of the rows."
        )
    if not len(data):
        raise ValueError("The table is empty: it has no rows.")
    lines = [*_number_lines(data), *_text_lines(data)]
    years = frozenset(t for t, x in zip(data.columns, data.values.T, strict=True) if holds_years(x))
    return Overview([trap.text for trap in traps_in(data)], tuple(lines), len(data), years)


class _Line(NamedTuple):
    column: str
    kind: str
    missing: int
    distinct: int
    least: float = np.nan
    median: float = np.nan
    greatest: float = np.nan
    skewness: float = np.nan
    share_of_inertia: float = np.nan
    commonest: str = ""


def _number_lines(table: Table) -> list[_Line]:
    finite = np.where(np.isfinite(table.values), table.values, np.nan)
    inertias = (centred(finite) ** 2).sum(axis=0)
    lines = []
    for title, column, inertia in zip(table.columns, finite.T, inertias, strict=True):
        known = column[~np.isnan(column)]
        line = _Line(title, "number", len(column) - len(known), len(np.unique(known)))
        if len(known):
            line = line._replace(
                least=known.min(),
                median=2 * float(np.median(known / 2)),
                greatest=known.max(),
                skewness=skewness(known),
                share_of_inertia=inertia / (inertias.sum() or 1),
            )
        lines.append(line)
    return lines


def _text_lines(table: Table) -> list[_Line]:
    lines = []
    for title, cells in table.texts.items():
        counts = Counter(cells[~is_gap(cells)].tolist())
        kind = "known groups" if title == table._known else "text"
        commonest = max(counts, key=counts.__getitem__, default="")
        lines.append(
            _Line(title, kind, len(cells) - counts.total(), len(counts), commonest=commonest)
        )
    return lines


@dataclass(frozen=True, eq=False, repr=False)
class Overview(Tabular):
    """A line for each column of a table, and warnings.

    Attributes
    ----------
    warnings : list of str
        Each names a column or a row, and says what to do.
    """

    warnings: list[str]
    _lines: tuple[_Line, ...]
    _rows: int
    _years: frozenset[str]

    def to_pandas(self) -> Any:
        """Return a pandas DataFrame with a row for each column of the table."""
        columns = [
            (field.replace("_", " "), [line[j] for line in self._lines])
            for j, field in enumerate(_Line._fields)
        ]
        return data_frame(columns[1:], columns[0][1], "")

    def _grid(self) -> list[list[str]]:
        lines = self._lines[:MOST_SHOWN]
        grid = [["", "holds", "missing", "distinct"]]
        grid += [[x.column, x.kind, f"{x.missing:,}", f"{x.distinct:,}"] for x in lines]
        if any(line.kind == "number" for line in lines):
            grid[0] += ["least", "median", "greatest", "skewness", "inertia"]
            for row, x in zip(grid[1:], lines, strict=True):
                is_year = x.column in self._years
                cells = [number_or_year(v, is_year) for v in (x.least, x.median, x.greatest)]
                cells += [f"{x.skewness:z.1f}", f"{x.share_of_inertia:.0%}"]
                row += [""] * len(cells) if np.isnan(x.least) else cells
        if any(line.commonest for line in lines):
            grid[0].append("commonest")
            for row, line in zip(grid[1:], lines, strict=True):
                row.append(line.commonest and quoted(line.commonest))
        return grid

    def _remarks(self) -> list[str]:
        count = plural(len(self.warnings), "warning") if self.warnings else "No warnings"
        hidden = len(self._lines) - MOST_SHOWN
        more = f" .to_pandas() also has the other {plural(hidden, 'column')}." if hidden > 0 else ""
        numbered = [f"{i}. {text}" for i, text in enumerate(self.warnings, 1)]
        return [f"{plural(self._rows, 'row')}.{more} {count}{':' if numbered else '.'}", *numbered]
