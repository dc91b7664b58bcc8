"""The part of a table that a notebook shows, as text."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._display import number

MOST_ROWS_SHOWN = 12
MOST_COLUMNS_SHOWN = 24
LONGEST_SHOWN = 30  # characters of a text


def preview(values: NDArray[Any], rows: Sequence[str], columns: Sequence[str]) -> list[list[str]]:
    """Return the header and the rows as text, with dots for what is left out."""
    n, p = values.shape
    more = ["…"] if p > MOST_COLUMNS_SHOWN else []
    header = ["", *columns[:MOST_COLUMNS_SHOWN], *more]
    shown = range(n) if n <= MOST_ROWS_SHOWN else [0, 1, 2, n - 3, n - 2, n - 1]
    texts = [_column_text(column) for column in values[shown, :MOST_COLUMNS_SHOWN].T]
    body = [[rows[i], *(column[line] for column in texts), *more] for line, i in enumerate(shown)]
    if n > MOST_ROWS_SHOWN:
        body.insert(3, ["…"] * len(header))
    return [header, *body]


def _column_text(column: NDArray[Any]) -> list[str]:
    """Write a column with as few decimals as it needs, and the same number in every row."""
    if column.dtype == object:
        return [
            text if len(text) <= LONGEST_SHOWN else f"{text[:LONGEST_SHOWN]}…" for text in column
        ]
    finite = column[np.isfinite(column)]
    largest = np.abs(finite).max(initial=0)
    if not 1e-3 <= largest < 1e12:
        return [number(value) for value in column]
    most = 2 if largest >= 0.1 else 5
    exact = (d for d in range(most + 2) if np.abs(finite.round(d) - finite).max() < 1e-9)
    decimals = next(exact, most)
    return ["NaN" if np.isnan(x) else f"{float(f'{x:.14g}'):z.{decimals}f}" for x in column]
