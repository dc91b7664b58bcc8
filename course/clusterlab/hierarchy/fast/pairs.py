"""A list with one entry for each pair of points, which takes half the memory of a square table."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ..._arrays import Matrix, Vector
from ..._platform import IN_BROWSER


def raise_in_place(values: np.ndarray, power: float) -> np.ndarray:
    """Raise `values` to `power`, in place. An overflow is left for the caller to find."""
    if power != 1:
        with np.errstate(over="ignore"):
            values **= power
    return values


def euclidean(points: Matrix, power: float) -> Vector:
    """Return SciPy's `pdist(points) ** power`, with every core at work on a large table."""
    from scipy.spatial.distance import cdist, pdist

    n = len(points)
    if n < 1500 or IN_BROWSER:
        return raise_in_place(pdist(points, "sqeuclidean"), power / 2) if n > 1 else np.empty(0)
    values, starts = np.empty(n * (n - 1) // 2), row_starts(n).tolist()

    def fill(first: int) -> None:
        block = raise_in_place(
            cdist(points[first : first + 32], points[first:], "sqeuclidean"), power / 2
        )
        for i, row in enumerate(block, first):
            values[starts[i] + i + 1 : starts[i] + n] = row[i - first + 1 :]

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        list(pool.map(fill, range(0, n, 32)))
    return values


def row_starts(n: int) -> np.ndarray:
    """Return `starts`, such that the pair i < j is at starts[i] + j in a list of pairs."""
    i = np.arange(n)
    return i * (2 * n - i - 3) // 2 - 1
