"""The checks that a table of distances must pass, whether it is a square or a list of pairs."""

import math
from typing import Any

import numpy as np

from .._arrays import Flags, Matrix
from .coercion import MOST_CELLS, as_matrix, cell_name, row_count
from .points import ROUNDING

MOST_IN_A_SQUARE = 10_000  # points: their distances take 800 MB


def pair_at(position: int, n: int) -> tuple[int, int]:
    """Return the two points of an entry in the list (0, 1), (0, 2), …, (1, 2), …

    >>> pair_at(0, 4), pair_at(3, 4), pair_at(5, 4)
    ((0, 1), (1, 2), (2, 3))
    """
    i = 0
    while position >= n - 1 - i:
        position -= n - 1 - i
        i += 1
    return i, i + 1 + position


def is_list_of_pairs(table: Any) -> bool:
    """Say whether the distances come as one flat list, as SciPy's ``pdist`` gives them."""
    rows = row_count(table, "distances")
    return rows > 0 and not hasattr(table, "columns") and np.ndim(next(iter(table))) == 0


def point_count(table: Any) -> int:
    """Return how many points the distances are between, without copying anything."""
    return (1 + math.isqrt(1 + 8 * len(table))) // 2 if is_list_of_pairs(table) else len(table)


def one_source(X: object, distances: object) -> None:
    """Refuse a call that gives both points and distances, or neither."""
    if (X is None) == (distances is None):
        raise ValueError("Give either points, as X, or a table of distances, as distances=.")


def refuse_large_square(n: int, who: str) -> None:
    """Refuse more points than a square table of distances may have."""
    if n > MOST_IN_A_SQUARE:
        raise ValueError(
            f"{who} holds the distance between every two rows, so it takes up to "
            f"{MOST_IN_A_SQUARE:,} rows, and the data has {n:,}. Take a sample of the rows."
        )


def checked_distances(table: Any) -> Matrix:
    """Return a copy of the distances: a square, or one column if they came as a list of pairs."""
    flat, n = is_list_of_pairs(table), point_count(table)
    values = as_matrix(table, "distances", most=max(n * n, MOST_CELLS))
    if flat and n * (n - 1) // 2 != len(values):
        raise ValueError(
            "A list of distances has n(n − 1)/2 entries, one for each pair, "
            f"but this has {len(values):,}."
        )
    if not flat and (values.shape != (n, n) or n == 0):
        raise ValueError(
            "A table of distances must be square and not empty, "
            f"but this is {values.shape[0]} × {values.shape[1]}."
        )

    def refuse(bad: Flags, why: str) -> None:
        if bad.any():
            i, j = map(int, np.unravel_index(bad.argmax(), bad.shape))
            where = (
                "the entry for points {} and {}".format(*pair_at(i, n))
                if flat
                else cell_name(table, i, j)
            )
            mirror = "" if flat else f"{values[j, i]:g}"
            raise ValueError(
                f"In the distances, {where} is {values[i, j]:g}, {why.format(mirror)}."
            )

    refuse(~np.isfinite(values), "but every pair needs a finite distance")
    noise = ROUNDING * values.max(initial=0)
    refuse(values < -noise, "but a distance cannot be negative")
    np.maximum(values, 0, out=values)
    if not flat:
        refuse(np.diag(values.diagonal() > noise), "but a point is at distance 0 from itself")
        refuse(
            np.array([abs(row - values[:, i]) > noise for i, row in enumerate(values)]),
            "but its mirror is {}: the table must be symmetric",
        )
    return values


def square_distances(table: Any, who: str) -> Matrix:
    """Return the checked distances as a square that is exactly symmetric, with a zero diagonal."""
    refuse_large_square(n := point_count(table), who)
    values, flat = checked_distances(table), is_list_of_pairs(table)
    square, start = np.empty((n, n)) if flat else values, 0
    for i in range(n):
        if flat:
            square[i, i + 1 :] = values[start : (start := start + n - 1 - i), 0]
        square[i + 1 :, i], square[i, i] = square[i, i + 1 :], 0
    return square
