"""The checks that data must pass before an algorithm trusts it."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from .._arguments import whole_number
from .._arrays import Matrix, frozen
from .._display import plural
from .._warnings import warn
from .coercion import as_matrix, cell_name

LARGEST = 1e140  # sums of squares of such numbers still fit in a float
MOST_DISTANCES = 250_000_000  # n × k floats: 2 GB
ROUNDING = 1e-7  # of the largest distance: tables made from dot products are this far from exact
DISTANCES_AS_POINTS = (
    "The data is square and symmetric, with zeros on its diagonal, so it looks like a "
    "table of distances. Its rows are being treated as points. If that is wrong, "
    "pass it as distances= to cl.agglomerate, cl.kmedoids, cl.dbscan or cl.silhouette."
)


def as_points(data: object, what: str = "data") -> Matrix:
    """Return a read-only float64 copy of `data`, with at least one row and only finite values."""
    points = as_matrix(data, what)
    if len(points) and not points.size and getattr(data, "texts", None):
        raise ValueError(
            f"The {what} has only columns of text, and this method needs numbers. Measure the "
            "distances with D = cl.gower(table), and use cl.kmedoids(distances=D, k=2). To count "
            "valleys, use cl.valleys(table, k, mixed=True)."
        )
    if points.size == 0:
        lacking = "rows" if len(points) == 0 else "columns"
        why = "".join(f" {note}" for note in getattr(data, "notes", ()) if isinstance(note, str))
        raise ValueError(f"The table of {what} is empty: it has no {lacking}.{why}")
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


def looks_like_distances(points: Matrix) -> bool:
    """Say whether a table is square and symmetric, with zeros on its diagonal and nothing below."""
    n, p = points.shape
    if n != p or n < 3 or (largest := points.max()) <= 0:
        return False
    noise = ROUNDING * largest
    if points.min() < -noise or points.diagonal().max() > noise:
        return False
    return all(np.abs(row - points[:, i]).max() <= noise for i, row in enumerate(points))


def points_to_cluster(data: object) -> Matrix:
    """Return `as_points(data)`, with a warning if it seems to hold distances and not points."""
    points = as_points(data)
    if looks_like_distances(points):
        warn(DISTANCES_AS_POINTS)
    return points


@contextmanager
def already_warned() -> Iterator[None]:
    """Silence the warning of `points_to_cluster`, for a caller that has given it once."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*looks like a table of distances", UserWarning)
        yield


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
    if k > 1 and too_close(points):
        raise ValueError("The points are too close to square their distances. Use smaller units.")
    return k


def too_close(points: Matrix) -> bool:
    """Say whether the points differ, but by so little that the squares would round to zero."""
    if np.abs(points[-1] - points[0]).max() >= 1 / LARGEST:  # which spares a look at every row
        return False
    return bool(0 < np.ptp(points, axis=0).max() < 1 / LARGEST)
