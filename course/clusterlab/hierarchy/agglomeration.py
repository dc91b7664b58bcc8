"""Building a hierarchy: merge the two clusters of least index, until one cluster is left."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import real_number
from .._arrays import Frozen, Labels, Matrix, Vector
from .._display import number
from .._progress import progress
from .._warnings import warn
from ..partition.results import by_first_appearance
from . import updates
from .distances import Distances, distances_of
from .fast import merging as fast
from .l_index import LEAST_POWER, MOST_POWER, LIndex
from .named import TIE, Index, as_index
from .tree import Hierarchy

Merges: TypeAlias = Iterator[tuple[int, int, float]]
Loop: TypeAlias = Callable[[Vector, int, Index], Merges]

MOST_FOR_STEPS = 5000  # points: the plain loop searches the whole table before every merge


def merge_closest(dissimilarities: Vector, n: int, index: Index) -> Merges:
    """The plain loop. Yield the two clusters of each merge, and the index between them.

    A cluster goes by the number of its first point. `D[i, j]` is the index between clusters i and
    j, and is infinite where there is no such pair.
    """
    from scipy.spatial.distance import squareform

    D = squareform(dissimilarities)
    if isinstance(index, LIndex) and n > 1:
        D *= index.weights(np.ones(1), np.ones(1))[1]  # between two single points, D = β d
    np.fill_diagonal(D, np.inf)
    sizes, spreads = np.ones(n), np.zeros(n)  # a spread Δii adds up d inside cluster i

    for _ in range(n - 1):
        i, j = closest_pair(D)
        d_ij = D[i, j]
        k = np.setdiff1d(np.flatnonzero(sizes), [i, j])  # all the other clusters, at once

        # The index from the union to each other cluster follows from the old indices.
        if isinstance(index, LIndex):
            c = index.update_coefficients(sizes[i], sizes[j], sizes[k])
            new = updates.general(c, spreads[i], spreads[j], spreads[k], d_ij, D[i, k], D[j, k])
            alpha, beta, gamma = index.weights(sizes[i], sizes[j])
            separation = (d_ij - alpha * spreads[i] - gamma * spreads[j]) / beta
            spreads[i] += 2 * separation + spreads[j]
        else:
            new = index.update(d_ij, D[i, k], D[j, k])

        # The union takes the place of cluster i, and cluster j is gone.
        D[i, k] = D[k, i] = new
        D[j, :] = D[:, j] = np.inf
        sizes[i], sizes[j] = sizes[i] + sizes[j], 0
        yield i, j, float(d_ij)


def closest_pair(D: Matrix) -> tuple[int, int]:
    """Return the two clusters of least index. Of pairs that tie, take the first in the table."""
    least = D.min()
    first = int((least + TIE * abs(least) >= D).argmax())
    return divmod(first, len(D))


def agglomerate(
    X: ArrayLike | None = None,
    index: str | LIndex = "ward",
    *,
    distances: ArrayLike | None = None,
    metric: str | Callable[..., float] = "euclidean",
    power: float | None = None,
) -> Hierarchy:
    """Build a hierarchy: start with each point alone, and keep merging the two closest clusters.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point. Leave it out if you give `distances`.
    index : str or LIndex, default "ward"
        How to measure between two clusters. Other libraries call this the linkage. It may be
        "ward", "single", "complete", "average", "weighted", "centroid" or "median", any other
        name in `L_INDICES`, or an `LIndex` of your own.
    distances : array, optional
        The distances between the points, instead of `X`: a square table, or a flat list with one
        entry for each pair, as SciPy's `pdist` gives.
    metric : str or function, default "euclidean"
        How to measure between two rows of `X`: any metric that SciPy's `pdist` takes.
    power : float, optional
        The index works on distance ** power. Each index has its own default, whatever the metric:
        2 for Ward's, for instance, and 1 for the average.

    Returns
    -------
    Hierarchy
        The merges. Its `.cut` gives the labels of a partition.

    See Also
    --------
    agglomerate_steps : The same merges, one at a time.

    Notes
    -----
    If several pairs tie, the pair that comes first in the table is merged.

    The loop is `merge_closest`, in this file. To read it, run
    ``cl.hierarchy.agglomeration.merge_closest??``.

    Examples
    --------
    >>> tree = agglomerate([0, 1, 5, 12])
    >>> tree.heights("index").round(9).tolist(), tree.cut(2).tolist()
    ([1.0, 27.0, 150.0], [0, 0, 0, 1])
    """
    checked = distances_of(X, distances, metric)
    loop = fast.merge_closest if checked.n >= fast.MANY else merge_closest  # both merge alike
    return build_tree(checked, as_index(index), power, loop)


def build_tree(distances: Distances, index: Index, power: float | None, loop: Loop) -> Hierarchy:
    """Run `loop` to its end, and return its merges as a tree."""
    n, power = distances.n, _validate(distances, index, power)
    pairs, values = np.empty((n - 1, 2), dtype=np.intp), np.empty(n - 1)
    with _no_overflow(index):
        merges = loop(distances.raised(power), n, index)
        for m in progress(range(n - 1), "merges"):
            pairs[m, 0], pairs[m, 1], values[m] = next(merges)
    return Hierarchy(index.name, power, pairs, values, distances)


@dataclass(frozen=True, eq=False, repr=False)
class Merge(Frozen):
    """One merge of a hierarchy. `agglomerate_steps` yields it.

    Attributes
    ----------
    pair : tuple of int
        The two clusters that merge, numbered as in `Hierarchy.merges`. The n single points are 0
        to n − 1. The first merge makes cluster n, the second makes n + 1, and so on.
    index : float
        The index between the two clusters.
    size : int
        The number of points in their union.
    labels : array of int
        The cluster of each point after this merge, as `Hierarchy.cut` gives it.

    Examples
    --------
    >>> first = next(agglomerate_steps([0, 1, 5, 12]))
    >>> first.pair, first.index, first.labels.tolist()
    ((0, 1), 1.0, [0, 0, 1, 2])
    """

    pair: tuple[int, int]
    index: float
    size: int
    labels: Labels

    def __repr__(self) -> str:
        a, b = self.pair
        return f"Merge(clusters {a} and {b}, index {number(self.index, 6)}, size {self.size})"


def agglomerate_steps(
    X: ArrayLike | None = None,
    index: str | LIndex = "ward",
    *,
    distances: ArrayLike | None = None,
    metric: str | Callable[..., float] = "euclidean",
    power: float | None = None,
) -> Iterator[Merge]:
    """Follow `agglomerate`, one merge at a time. This takes up to 5,000 points.

    Parameters
    ----------
    X, index, distances, metric, power
        As for `agglomerate`.

    Yields
    ------
    Merge
        Each of the n − 1 merges, with the labels just after it.

    Examples
    --------
    >>> for merge in agglomerate_steps([0, 1, 5, 12]):
    ...     print(merge, merge.labels)
    Merge(clusters 0 and 1, index 1, size 2) [0 0 1 2]
    Merge(clusters 2 and 4, index 27, size 3) [0 0 0 1]
    Merge(clusters 3 and 5, index 150, size 4) [0 0 0 0]
    """
    checked, chosen = distances_of(X, distances, metric), as_index(index)
    if checked.n > MOST_FOR_STEPS:
        raise ValueError(
            f"agglomerate_steps takes up to {MOST_FOR_STEPS:,} points, and the data has "
            f"{checked.n:,}. Use agglomerate, and read its .merges."
        )
    dissimilarities = checked.raised(_validate(checked, chosen, power))
    return _described(merge_closest(dissimilarities, checked.n, chosen), checked.n, chosen)


def _described(merges: Merges, n: int, index: Index) -> Iterator[Merge]:
    clusters = np.arange(n)  # of each point, as SciPy numbers them
    for union in range(n, 2 * n - 1):
        with _no_overflow(index):
            i, j, value = next(merges)
        a, b = sorted(clusters[[i, j]].tolist())
        members = (clusters == a) | (clusters == b)
        clusters[members] = union
        yield Merge((a, b), value, int(members.sum()), by_first_appearance(clusters))


def _validate(distances: Distances, index: Index, power: float | None) -> float:
    """Check that the index suits these distances, and return the power to raise them to."""
    if isinstance(index, LIndex):
        index.check_symmetry(distances.n)
    if power is not None:
        return real_number(power, "power", LEAST_POWER, MOST_POWER)
    if index.power == 2 and str(distances.metric).lower() in ("sqeuclidean", "sqeuclid", "sqe"):
        warn(
            f"The metric {distances.metric!r} squares the distances, and the index {index.name} "
            "squares them again. To square them only once, leave the metric out, or pass power=1."
        )
    return index.power


@contextmanager
def _no_overflow(index: Index) -> Iterator[None]:
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            yield
    except FloatingPointError:
        raise ValueError(
            f"The index {index.name} grows too large for a float on these distances."
        ) from None
