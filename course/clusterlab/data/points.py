"""The checks that data must pass before an algorithm trusts it."""

import numpy as np

from .._arguments import whole_number
from .._arrays import Matrix, frozen
from .._display import plural
from .coercion import as_matrix, cell_name

LARGEST = 1e140  # sums of squares of such numbers still fit in a float
MOST_DISTANCES = 250_000_000  # n × k floats: 2 GB


def as_points(data: object, what: str = "data") -> Matrix:
    """Return a read-only float64 copy of `data`, with at least one row and only finite values."""
    points = as_matrix(data, what)
    if points.size == 0:
        lacking = "rows" if len(points) == 0 else "columns"
        raise ValueError(f"The table of {what} is empty: it has no {lacking}.")
    if not (points.min() >= -LARGEST and points.max() <= LARGEST):
        row, column = np.argwhere(~(np.abs(points) <= LARGEST))[0]
        value, where = points[row, column], f"In the {what}, {cell_name(data, row, column)}"
        if np.isnan(value):
            table = "table" if hasattr(data, "complete") else "cl.Table(data)"
            raise ValueError(
                f"{where} is missing (NaN). Fill it in, or keep the full rows only, "
                f"with {table}.complete()."
            )
        if np.isinf(value):
            raise ValueError(f"{where} is infinite. Correct it, or leave that row out.")
        raise ValueError(f"{where} is {value:g}, too large to square. Use larger units.")
    return frozen(points)


def count_distinct(points: Matrix, enough: int) -> int:
    """Count the distinct points, but stop at `enough`."""
    seen: set[tuple[float, ...]] = set()
    for start in range(0, len(points), step := 2 * enough + 16):
        seen.update(map(tuple, points[start : start + step].tolist()))
        if len(seen) >= enough:
            return enough
    return len(seen)


def cluster_count(k: object, points: Matrix) -> int:
    """Return `k` if `points` can be split into that many clusters, or say which k would do."""
    k = whole_number(k, "k", 1, len(points))
    if len(points) * k > MOST_DISTANCES:
        raise ValueError(
            f"{len(points):,} points and k = {k:,} need {len(points) * k:,} distances, and the "
            f"limit is {MOST_DISTANCES:,}. Choose a smaller k, or take a sample of the points."
        )
    distinct = count_distinct(points, k)
    if distinct < k:
        raise ValueError(
            f"k = {k}, but the data has only {plural(distinct, 'distinct point')}. "
            f"Choose k ≤ {distinct}."
        )
    if k > 1 and points.max() - points.min() < 1 / LARGEST:
        raise ValueError("The points are too close to square their distances. Use smaller units.")
    return k
