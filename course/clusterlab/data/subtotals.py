"""Finding rows that are the sum of other rows, as the subtotals in a published table are."""

from math import comb

import numpy as np

from .._arrays import Indices, Matrix, Vector

MOST_COLUMNS, MOST_FOR_ANY_RUN, MOST_LEVELS = 12, 200, 4
SURE, LIKELY = 0.02, 0.5  # how many such matches a table with no subtotals would have by chance
LARGE_ENOUGH = 8  # units: small numbers, such as answers from 1 to 5, add up by chance


def subtotal_rows(values: Matrix) -> list[int]:
    """Return the rows that equal the sum of a run of other rows, in two or more columns.

    >>> subtotal_rows(np.array([[10, 21], [31, 5], [15, 25], [56, 51], [4, 6.0]]))
    [3]
    """
    counts = _in_units(values)
    if counts.shape[1] < 2 or len(counts) < 3:
        return []
    found: list[int] = []
    for _ in range(MOST_LEVELS):  # a total of subtotals shows once they are out of the way
        rest = np.setdiff1d(np.arange(len(counts)), found)
        own, i = counts[rest], np.arange(len(rest))
        below, above = _chances(own, i, i + 1), _chances(own[::-1], i, i + 1)[::-1]
        chances = 2 * len(counts) * np.minimum(below, above)
        if not found and chances.min() > SURE:
            break
        if found and len(rest) <= MOST_FOR_ANY_RUN:
            rows, starts = np.divmod(np.arange(len(rest) ** 2), len(rest))
            anywhere = _chances(own, rows, starts).reshape(len(rest), -1).min(axis=1)
            chances = np.minimum(chances, 4 * len(rest) ** 2 * anywhere)
        if not (chances <= LIKELY).any():
            break
        found += rest[chances <= LIKELY].tolist()
    return sorted(found)


def _in_units(values: Matrix) -> Matrix:
    """Return the columns that could be added up, each as whole multiples of its own unit."""
    columns: list[Vector] = []
    for column in values.T[: 5 * MOST_COLUMNS]:
        column = np.where(np.isnan(column), 0, column)
        if not (column.min(initial=0) >= 0 and 0 < column.max(initial=0) < 1e12):
            continue
        for decimals in range(5):
            scaled = column * 10**decimals
            if np.abs(scaled - scaled.round()).max() < 1e-3:
                break
        whole = scaled.round().astype(np.int64)
        counts = whole / max(np.gcd.reduce(whole), 1)
        if not any(np.array_equal(counts, other) for other in columns):  # a copy proves nothing
            columns.append(counts)
    return np.column_stack([np.empty((len(values), 0)), *columns[:MOST_COLUMNS]])


def _chances(counts: Matrix, rows: Indices, starts: Indices) -> Vector:
    """For each row, how likely it is by chance to match so well a run that begins at its start."""
    n, p = counts.shape
    running = np.vstack([np.zeros(p), counts.cumsum(axis=0)])
    wanted, chances = running[starts] + counts[rows], np.full(len(rows), np.inf)
    ways = np.array([comb(p, m) for m in range(p + 1)], float)
    filled = np.r_[0, counts.any(axis=1).cumsum()]
    for j in range(p):
        ends = np.minimum(running[:, j].searchsorted(wanted[:, j]), n)
        run = (filled[ends] - filled[starts] >= 2) & ((rows < starts) | (rows >= ends))
        hits = np.flatnonzero(run & (running[ends, j] == wanted[:, j]))
        sizes = counts[rows[hits]]
        agree = (running[ends[hits]] == wanted[hits]) & (sizes >= LARGE_ENOUGH)
        # A sum near s hits one exact value about once in s times, or more often if the column's
        # values lie close together.
        odds = np.minimum(sizes, 5 * counts.std(axis=0) + 1)
        chance = ways[agree.sum(axis=1)] / np.where(agree, odds, 1).prod(axis=1)
        enough = agree.sum(axis=1) >= max(2, p / 3)
        chances[hits] = np.minimum(chances[hits], np.where(enough, chance, np.inf))
    return chances
