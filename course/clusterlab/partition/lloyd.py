"""Lloyd's algorithm (Lloyd 1957, published 1982; Forgy 1965): the centres mobiles, or H-means."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Matrix, Seed
from .fast import lloyd as fast
from .options import EarlyStopping, Options
from .problem import validate
from .repair import repairs
from .results import Clustering, State, Step


def alternate(points: Matrix, start: State, options: Options) -> Iterator[State]:
    """Lloyd's loop. Yield the state after each phase: assignment, barycentres, and so on."""
    assign, barycentres = options.norm.assign, options.norm.centres
    labels, centres = start.labels, start.centres
    stopping = EarlyStopping(points, start, options)
    for iteration in range(1, options.max_iter + 1):
        # Assignment: the centres stay still, and each point joins the nearest centre.
        nearest = assign(points, centres)
        if labels is not None and not np.count_nonzero(nearest != labels):
            yield State("assignment", labels, centres, iteration, converged=True)
            return
        labels = nearest
        yield State("assignment", labels, centres, iteration)

        # Repair: a cluster that no point has chosen would have no mean.
        for repaired in repairs(points, labels, centres, options):
            labels, centres = repaired
            yield State("repair", labels, centres, iteration)

        # Barycentres: the labels stay as they are, and each centre goes to the mean of its points.
        centres = barycentres(points, labels, len(centres))
        done = stopping.gains_too_little(labels, centres)
        done = done or stopping.goes_in_circles(labels, centres)
        yield State("barycentre", labels, centres, iteration, converged=done)
        if done:
            return


def lloyd(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means++",
    labels: ArrayLike | None = None,
    restarts: int = 1,
    seed: Seed = None,
    empty: str = "split",
    max_iter: int = 1000,
    tol: float = 0,
) -> Clustering:
    """Split the points into k clusters by Lloyd's algorithm, the usual k-means.

    Each point joins its nearest centre. Then each centre moves to the mean of its points. These
    two phases make one round, and the rounds go on until no point changes cluster.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point. A flat list is read as points on a line.
    k : int
        The number of clusters.
    init : str or array, default "k-means++"
        The k starting centres, or the way to draw them: "points", "partition", "box",
        "k-means++" or "k-means||". `initialise` describes each way.
    labels : array of int, optional
        A partition to start from instead: a label from 0 to k − 1 for each point.
    restarts : int, default 1
        How many random starts to try. The result of least inertia is kept.
    seed : int, optional
        Give the same seed again to get the same result again.
    empty : {"split", "reseed", "drop"}, default "split"
        What to do with a cluster that loses all its points. "split" gives it the farthest point
        of the cluster of highest inertia. "reseed" gives it a random point. "drop" removes it.
    max_iter : int, default 1000
        The most rounds to make.
    tol : float, default 0
        Also stop when a round lowers the inertia by less than this share: 0.01 means 1%.

    Returns
    -------
    Clustering
        The `.labels`, the `.centres` and the `.inertia`. Its `.predict` labels new rows.

    See Also
    --------
    lloyd_steps : The same run, one phase at a time.
    hartigan : Often reaches a lower inertia.

    Notes
    -----
    The loop is `alternate`, in this file. To read it, run ``cl.partition.lloyd.alternate??``.

    Examples
    --------
    >>> result = lloyd([0, 2, 4, 6.5], 2, init=[4, 6.5])
    >>> result
    Clustering(2 clusters of sizes 3 and 1, inertia 8, converged)
    >>> result.labels.tolist(), result.centres.tolist()
    ([0, 0, 0, 1], [[2.0], [6.5]])
    """
    problem = validate(X, k, init, labels, seed, empty, max_iter, tol)
    loop = fast.alternate if fast.is_worthwhile(problem) else alternate  # both end alike
    return problem.best_of(restarts, loop)


def lloyd_steps(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means++",
    labels: ArrayLike | None = None,
    seed: Seed = None,
    empty: str = "split",
    max_iter: int = 1000,
    tol: float = 0,
) -> Iterator[Step]:
    """Follow one run of `lloyd`, one phase at a time.

    Parameters
    ----------
    X, k, init, labels, seed, empty, max_iter, tol
        As for `lloyd`.

    Yields
    ------
    Step
        The start, and then the state after each assignment, repair and barycentre phase.

    Examples
    --------
    >>> for step in lloyd_steps([0, 2, 4, 6.5], 2, init=[4, 6.5]):
    ...     print(step)
    Step(initialisation: centres 2)
    Step(assignment: moved 4, inertia 20)
    Step(barycentre: moved 0, inertia 8)
    Step(assignment: moved 0, inertia 8)
    """
    return validate(X, k, init, labels, seed, empty, max_iter, tol).steps(alternate)
