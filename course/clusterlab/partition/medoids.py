"""k-medoids by PAM, "partitioning around medoids" (Kaufman and Rousseeuw 1990)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import generator, whole_number
from .._arrays import Counts, Frozen, Indices, Labels, Matrix, Seed, Vector
from .._display import cluster_sizes, listing, number, plural
from .._progress import meter
from ..data.coercion import row_count
from ..data.distance_tables import one_source, point_count, refuse_large_square, square_distances
from ..data.points import cluster_count, count_distinct, points_to_cluster
from .criterion import exact_origin, squared_distances
from .fast import medoids as fast

MOST_CLUSTERS, MOST_STEPS = 200, 2000
TIE = 1e-10  # costs that differ by less than this share are equal, whatever the rounding


class Costs:
    """What the total distance to the nearest medoid would be, after each possible change."""

    def __init__(self, distances: Matrix) -> None:
        self.distances = distances

    def of_adding(self, nearest: Vector) -> Vector:
        """For each row, the cost if it became a medoid too. `nearest` is what each pays now."""
        return np.minimum(self.distances, nearest).sum(axis=1)

    def of_swaps(self, medoids: Indices) -> Matrix:
        """For each medoid and each row, the cost if that row took that medoid's place."""
        costs = []
        for leaving in range(len(medoids)):
            others = np.delete(medoids, leaving)
            costs.append(self.of_adding(self.distances[others].min(axis=0, initial=np.inf)))
        return np.array(costs)


def build(costs: Costs | fast.Costs, k: int, order: Indices) -> Indices:
    """Choose k medoids one at a time: always the row that brings the cost lowest."""
    medoids: list[int] = []
    nearest = np.full(len(order), np.inf)
    for _ in range(k):
        totals = costs.of_adding(nearest)
        totals[medoids] = np.inf
        medoids.append(_cheapest(totals[None], order)[1])
        nearest = np.minimum(nearest, costs.distances[medoids[-1]])
    return np.array(medoids, np.intp)


def swap(costs: Costs | fast.Costs, medoids: Indices, order: Indices) -> Iterator[Indices]:
    """PAM's loop. Make the best swap until none lowers the cost. Yield the medoids each time."""
    while True:
        yield medoids
        totals = costs.of_swaps(medoids)
        totals[:, medoids] = np.inf
        leaving, entering = _cheapest(totals, order)
        swapped = medoids.copy()
        swapped[leaving] = entering
        if not _cost(costs.distances, swapped) < _cost(costs.distances, medoids) * (1 - TIE):
            return
        medoids = swapped


def _cost(distances: Matrix, medoids: Indices) -> float:
    return float(distances[medoids].min(axis=0).sum())


def _cheapest(totals: Matrix, order: Indices) -> tuple[int, int]:
    """Return where `totals` is least. Among ties, take the column that comes first in `order`."""
    least = totals.min()
    tied = totals <= least + TIE * totals[np.isfinite(totals)].max(initial=0)
    column = order[tied.any(axis=0)[order].argmax()]
    return int(tied[:, column].argmax()), int(column)


def kmedoids(
    X: ArrayLike | None = None,
    k: int = 2,
    *,
    distances: ArrayLike | None = None,
    init: ArrayLike | None = None,
    seed: Seed = None,
) -> Medoids:
    """Choose k of the rows as centres, so that the other rows are as near to them as possible.

    These rows are the medoids. The cost is the sum of the distances, not squared, from each row
    to its nearest medoid. The medoids are first chosen one at a time, greedily. Then the best swap
    of a medoid with another row is made, again and again, until no swap lowers the cost.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows, optional
        The points, one in each row: up to 10,000. Give either `X` or `distances`.
    k : int, default 2
        The number of clusters, up to 200.
    distances : Table, DataFrame, array or list, optional
        The distances between the rows: a square table, such as `gower` returns, or the condensed
        list that SciPy's ``pdist`` returns.
    init : list of int, optional
        The numbers of k rows to start from, in place of the greedy choice.
    seed : int, optional
        The method draws nothing at random. Between equally good rows, it takes the first. With a
        seed, it takes one of them at random.

    Returns
    -------
    Medoids
        The `.labels`, the `.medoids` as row numbers in rising order, and the `.cost`.

    See Also
    --------
    kmedoids_steps : The same run, one swap at a time.

    Notes
    -----
    No single swap can improve the result, but another choice of medoids may. To read the loop,
    run ``cl.partition.medoids.swap??``.

    Examples
    --------
    >>> result = kmedoids([0, 1, 2, 10, 11, 15], 2)
    >>> result
    Medoids(rows 1 and 4; clusters of sizes 3 and 3; cost 7)
    >>> result.labels.tolist()
    [0, 0, 0, 1, 1, 1]
    """
    square, k, start, order = _validate(X, k, distances, init, seed)
    costs = fast.Costs(square, k)  # the plain `Costs` ends alike
    medoids = build(costs, k, order) if start is None else start
    with meter(3 * k, "swaps") as report:
        for done, medoids in enumerate(swap(costs, medoids, order)):  # noqa: B007, B020
            report(min(done, 3 * k))
    medoids = np.sort(medoids)
    return Medoids(_labels(square, medoids), medoids, _cost(square, medoids))


def kmedoids_steps(
    X: ArrayLike | None = None,
    k: int = 2,
    *,
    distances: ArrayLike | None = None,
    init: ArrayLike | None = None,
    seed: Seed = None,
) -> Iterator[MedoidsStep]:
    """Follow `kmedoids`, one swap at a time. It takes up to 2,000 rows.

    Parameters
    ----------
    X, k, distances, init, seed
        As for `kmedoids`.

    Yields
    ------
    MedoidsStep
        The start, and then the state after each swap: the `.medoids`, `.labels` and `.cost`, the
        rows that `.left` and `.entered`, and the `.swap_costs` of every swap that could come next.
        A cluster has the same number in every step as in the result of `kmedoids`.

    Examples
    --------
    >>> for step in kmedoids_steps([0, 1, 2, 10, 11, 15], 2, init=[0, 1]):
    ...     print(step)
    MedoidsStep(start: rows 1 and 0, cost 34)
    MedoidsStep(row 4 replaces row 0: rows 1 and 4, cost 7)
    """
    one_source(X, distances)
    if (n := point_count(distances) if X is None else row_count(X)) > MOST_STEPS:
        raise ValueError(
            f"cl.kmedoids_steps takes up to {MOST_STEPS:,} rows, and the data has {n:,}. "
            "Use cl.kmedoids, or take a sample of the rows."
        )
    square, k, start, order = _validate(X, k, distances, init, seed)
    costs = Costs(square)
    run = list(swap(costs, build(costs, k, order) if start is None else start, order))
    return _as_steps(costs, [medoids[run[-1].argsort()] for medoids in run])


def _as_steps(costs: Costs, run: list[Indices]) -> Iterator[MedoidsStep]:
    for before, medoids in zip([run[0], *run], run, strict=False):
        moved = np.flatnonzero(before != medoids)
        left, entered = (int(rows[moved[0]]) if len(moved) else None for rows in (before, medoids))
        labels, cost = _labels(costs.distances, medoids), _cost(costs.distances, medoids)
        yield MedoidsStep(labels, medoids, cost, left, entered, costs.of_swaps(medoids))


def _labels(distances: Matrix, medoids: Indices) -> Labels:
    labels = distances[medoids].argmin(axis=0)
    labels[medoids] = np.arange(len(medoids))  # with gaps, two different rows can be 0 apart
    return labels


def _validate(
    X: ArrayLike | None, k: int, distances: ArrayLike | None, init: ArrayLike | None, seed: Seed
) -> tuple[Matrix, int, Indices | None, Indices]:
    """Return the square of distances, k, the given start, and the order that settles ties."""
    one_source(X, distances)
    k = whole_number(k, "k", 1, MOST_CLUSTERS)
    if X is None:
        square = square_distances(distances, "cl.kmedoids")
        if (distinct := count_distinct(square, k)) < k:
            raise ValueError(
                f"k = {k}, but the distances are between only {plural(distinct, 'distinct point')}"
                f". Choose k ≤ {distinct}."
            )
    else:
        refuse_large_square(row_count(X), "cl.kmedoids")
        points = points_to_cluster(X)
        cluster_count(k, points)
        points = points - exact_origin(points)
        square = squared_distances(points, points)
        np.sqrt(square, out=square)
    n = len(square)
    order = np.arange(n) if seed is None else generator(seed).permutation(n)
    if init is None:
        return square, k, None, order
    rows = [whole_number(row, "a row in init", 0, n - 1) for row in np.ravel(init).tolist()]
    if not len(set(rows)) == len(rows) == k:
        raise ValueError(f"k = {k}, so init must list the numbers of {k} different rows.")
    return square, k, np.array(rows, np.intp), order


@dataclass(frozen=True, eq=False, repr=False)
class Medoids(Frozen):
    """The clusters that k-medoids has found.

    Attributes
    ----------
    labels : array of n integers
        The cluster of each row. A row that is equally near to two medoids joins the first.
    medoids : array of k integers
        The row that is the centre of each cluster, counted from 0.
    cost : float
        The sum of the distances from each row to its medoid.
    sizes : array of k integers
        The number of rows in each cluster.
    """

    labels: Labels
    medoids: Indices
    cost: float

    @property
    def sizes(self) -> Counts:
        """The number of rows in each cluster."""
        return np.bincount(self.labels)

    def _rows(self) -> str:
        return f"row{'s' if len(self.medoids) > 1 else ''} {listing(self.medoids.tolist(), 10)}"

    def __repr__(self) -> str:
        sizes = cluster_sizes(self.sizes.tolist())
        return f"Medoids({self._rows()}; clusters of sizes {sizes}; cost {number(self.cost)})"


@dataclass(frozen=True, eq=False, repr=False)
class MedoidsStep(Medoids):
    """The state of k-medoids at its start, or just after a swap.

    Attributes
    ----------
    left, entered : int or None
        The row that has stopped being a medoid, and the row that took its place.
    swap_costs : array of shape (k, n)
        ``swap_costs[c, x]`` is what the cost would be if row x replaced the medoid of cluster c.
    """

    left: int | None
    entered: int | None
    swap_costs: Matrix

    def __repr__(self) -> str:
        what = "start" if self.left is None else f"row {self.entered} replaces row {self.left}"
        return f"MedoidsStep({what}: {self._rows()}, cost {number(self.cost)})"
