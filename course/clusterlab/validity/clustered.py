"""What every index starts from: the points that are in a cluster, with the noise left out."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Counts, Indices, Labels, Matrix
from ..data.coercion import NOISE, as_labels
from ..partition.criterion import exact_origin
from ..partition.lloyd import lloyd
from ..partition.problem import as_partition

MOST_CLUSTERS = 10_000


class Clustered(NamedTuple):
    """The rows that are not noise, cluster by cluster; their labels from 0; and the sizes."""

    rows: Indices
    labels: Labels
    sizes: Counts


def clustered(labels: ArrayLike, n: int, most: int | None = None) -> Clustered:
    """Check the labels of n points, for an index that takes up to `most` points."""
    codes = as_labels(labels, n, noise=True)
    rows = codes.argsort(kind="stable")[np.count_nonzero(codes == NOISE) :]
    if most is not None and len(rows) > most:
        raise ValueError(
            f"This index looks at every pair, so it takes up to {most:,} points, "
            f"and the data has {len(rows):,}. Take a sample."
        )
    _, renumbered, sizes = np.unique(codes[rows], return_inverse=True, return_counts=True)
    if not 2 <= len(sizes) <= MOST_CLUSTERS:
        noise = " The label -1 marks noise, which is not a cluster." if len(rows) < n else ""
        raise ValueError(
            f"This index compares clusters, so it needs from 2 to {MOST_CLUSTERS:,}, "
            f"and the labels make {len(sizes):,}.{noise}"
        )
    return Clustered(rows, renumbered, sizes)


def partition_to_judge(
    points: Matrix, k: int, labels: ArrayLike | None, rng: np.random.Generator
) -> Labels:
    """Return the user's own k clusters, or else those of k-means."""
    if labels is None:
        return lloyd(points, k, restarts=10, seed=rng).labels
    return as_partition(labels, len(points), k)


def unit_free(points: Matrix) -> Matrix:
    """Move and rescale points so that their distances can be squared. No index changes."""
    moved = points - exact_origin(points)
    # Scaling by a power of two is exact, so tied distances stay tied.
    return np.ldexp(moved, -np.frexp(np.abs(moved).max())[1])
