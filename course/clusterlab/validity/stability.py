"""The stability of each cluster when the rows are drawn again (Hennig 2007)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import generator, whole_number
from .._arrays import Frozen, Indices, Labels, Seed, Vector
from .._display import Tabular
from .._progress import progress
from ..data.coercion import as_labels, row_count
from ..data.distance_tables import one_source, square_distances
from ..data.frames import data_frame, is_frame
from ..data.points import already_warned, cluster_count, count_distinct, points_to_cluster
from ..data.table import Table
from ..partition.lloyd import lloyd
from ..partition.medoids import kmedoids
from ..partition.problem import as_partition
from .clustered import partition_to_judge

MOST_POINTS, MOST_CLUSTERS, MOST_DRAWS = 200_000, 100, 1000
RESTARTS = 5
STABLE, DOUBTFUL = 0.85, 0.6


def best_overlaps(old: Labels, new: Labels, k: int) -> Vector:
    """For each old cluster, return its best Jaccard overlap with a new one; NaN if it is absent.

    >>> best_overlaps(np.array([0, 0, 0, 1]), np.array([1, 1, 0, 0]), 2).round(2).tolist()
    [0.67, 0.5]
    """
    overlaps = np.full(k, np.nan)
    for cluster in np.unique(old):
        both = np.bincount(new[old == cluster], minlength=new.max() + 1)
        either = np.count_nonzero(old == cluster) + np.bincount(new) - both
        overlaps[cluster] = (both / either).max()
    return overlaps


def stability(
    X: ArrayLike | None = None,
    k: int = 2,
    *,
    distances: ArrayLike | None = None,
    labels: ArrayLike | None = None,
    method: Callable[..., Any] | None = None,
    draws: int = 20,
    seed: Seed = None,
) -> Stability:
    """Say, for each cluster, whether it comes back when the rows are drawn again.

    A bootstrap sample is n rows drawn at random from the n rows, with repeats allowed. Each sample
    is clustered. On the rows that were drawn, each original cluster is compared with the new
    cluster that is most like it, by the Jaccard overlap: rows in both ÷ rows in either.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows, optional
        The points, prepared as you would cluster them: up to 200,000. Give `X` or `distances`.
    k : int, default 2
        The number of clusters, up to 100.
    distances : Table, DataFrame, array or list, optional
        The distances between up to 10,000 rows. The samples are then clustered by `kmedoids`.
    labels : list or array, optional
        Your own k clusters, numbered from 0. By default, they are those that `method` finds, or
        those of ``cl.lloyd(X, k, restarts=10, seed=seed)``.
    method : function, optional
        What clusters each sample, in place of k-means. It is called as ``method(rows, k)``, or as
        ``method(distances=square, k=k)``. It returns labels, or a result that has `.labels`.
    draws : int, default 20
        The number of samples, up to 1,000.
    seed : int, optional
        Give the same seed again to get the same result again.

    Returns
    -------
    Stability
        `.jaccard` has the mean overlap of each cluster. Above 0.85, the cluster is stable. Below
        0.6, it depends on which rows happened to be in the table.

    Notes
    -----
    Stable does not mean separated: a cut across one long cloud is stable. See `valleys`.

    Examples
    --------
    >>> import clusterlab as cl
    >>> cl.stability(cl.load("ruspini"), 4, seed=0).jaccard.round(1).tolist()
    [1.0, 1.0, 1.0, 1.0]
    """
    one_source(X, distances)
    square = None if distances is None else square_distances(distances, "cl.stability")
    if (n := row_count(X) if square is None else len(square)) > MOST_POINTS:
        raise ValueError(
            f"cl.stability takes up to {MOST_POINTS:,} points, and the data has {n:,}. "
            "Take a sample of the rows."
        )
    k, draws = whole_number(k, "k", 1, MOST_CLUSTERS), whole_number(draws, "draws", 1, MOST_DRAWS)
    rng = generator(seed)
    if method is not None and not callable(method):
        raise TypeError(f"method must be a function, such as cl.kmedoids, not {method!r}.")
    points = points_to_cluster(X) if method is None and square is None else None

    def cluster(rows: Indices) -> Labels:
        if points is not None:  # a sample may have missed some of the few distinct points
            enough = count_distinct(points[rows], k)
            return lloyd(points[rows], enough, restarts=RESTARTS, seed=rng).labels
        if square is not None:
            drawn = square[np.ix_(rows, rows)]
            result = (method or kmedoids)(distances=drawn, k=count_distinct(drawn, k))
        else:
            assert method is not None
            result = method(_taking(X, rows), k)
        return as_labels(getattr(result, "labels", result), len(rows))

    with already_warned():
        if points is not None:
            found = partition_to_judge(points, cluster_count(k, points), labels, rng)
        else:
            found = as_partition(cluster(np.arange(n)) if labels is None else labels, n, k)
        overlaps = []
        for _ in progress(range(draws), "samples"):
            sample = rng.integers(n, size=n).astype(np.intp)
            drawn, first = np.unique(sample, return_index=True)
            overlaps.append(best_overlaps(found[drawn], cluster(sample)[first], k))
    times = np.maximum((~np.isnan(overlaps)).sum(axis=0), 1)
    return Stability(np.nansum(overlaps, axis=0) / times, found)


def _taking(X: Any, rows: Indices) -> Any:
    if isinstance(X, Table):
        return X._taking(rows)
    if is_frame(X):
        return X.iloc[rows] if hasattr(X, "iloc") else X[rows]
    return X[rows] if isinstance(X, np.ndarray) else [X[i] for i in rows]


def verdict_on(jaccard: float) -> str:
    """Put a mean overlap into a word, as it reads when rounded to two decimals."""
    shown = round(jaccard, 2)
    return "stable" if shown >= STABLE else "doubtful" if shown >= DOUBTFUL else "unstable"


@dataclass(frozen=True, eq=False, repr=False)
class Stability(Frozen, Tabular):
    """How well each cluster comes back when the rows are drawn again.

    Attributes
    ----------
    jaccard : array of k numbers
        The mean overlap of each cluster with its best match, from 0 to 1.
    labels : array of n integers
        The cluster of each row.
    """

    jaccard: Vector
    labels: Labels

    def to_pandas(self) -> Any:
        """Return a pandas DataFrame with the size and the overlap of each cluster."""
        columns = [("size", np.bincount(self.labels)), ("jaccard", self.jaccard)]
        return data_frame(columns, range(len(self.jaccard)), "cluster")

    def _grid(self) -> list[list[str]]:
        each = enumerate(zip(np.bincount(self.labels), self.jaccard.tolist(), strict=True))
        rows = [[f"cluster {c}", f"{n:,}", f"{j:.2f}", verdict_on(j)] for c, (n, j) in each]
        return [["", "rows", "overlap", "verdict"], *rows]

    def _remarks(self) -> list[str]:
        return ["A stable cluster may still be a slice of one cloud: cl.valleys tests that."]
