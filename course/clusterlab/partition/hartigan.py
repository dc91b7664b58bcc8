"""Hartigan's algorithm (Hartigan 1975), which the French texts call K-means."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Matrix, Seed
from .fast import hartigan as fast
from .lloyd import alternate
from .options import EarlyStopping, Options
from .problem import Loop, validate
from .results import Clustering, State, Step
from .transfer import move, transfer_costs


def transfers(points: Matrix, start: State, options: Options) -> Iterator[State]:
    """Hartigan's loop. Visit the points in order, and yield the state after each visit."""
    labels, centres = start.labels, start.centres
    assert labels is not None
    sizes = np.bincount(labels)
    stopping = EarlyStopping(points, start, options)
    for iteration in range(1, options.max_iter + 1):
        moves = 0
        for i, point in enumerate(points):
            # How would the inertia change if this point went to each of the clusters?
            costs = transfer_costs(point, labels[i], centres, sizes, options.tie_tolerance)
            cheapest = int(costs.argmin())
            if costs[cheapest] < 0:
                labels, centres = labels.copy(), centres.copy()  # earlier states keep the old ones
                move(points, i, cheapest, labels, centres, sizes)
                moves += 1

            # Stop at the end of a pass in which no point has moved.
            end_of_pass = i == len(points) - 1
            done = end_of_pass and (moves == 0 or stopping.gains_too_little(labels, centres))
            yield State("transfer", labels, centres, iteration, done, i, costs)
            if done:
                return


def from_any_start(loop: Loop) -> Loop:
    """Transfers need a partition. If a start has only centres, make one by a round of Lloyd's."""

    def whole_run(points: Matrix, start: State, options: Options) -> Iterator[State]:
        if start.labels is None:
            for state in alternate(points, start, replace(options, max_iter=1)):
                start = state._replace(iteration=0)
                yield start
        yield from loop(points, start, options)

    return whole_run


def hartigan(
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
    """Split the points into k clusters by Hartigan's algorithm, which moves one point at a time.

    Moving the point x from cluster a to cluster b changes the inertia by

        n_b / (n_b + 1) ‖x − g_b‖²  −  n_a / (n_a − 1) ‖x − g_a‖²

    where n is a cluster's size and g is its barycentre. Each point in turn goes to the cluster
    for which this change is lowest, if the change is negative. One visit to every point is a pass,
    and the passes go on until no point moves.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point. A flat list is read as points on a line.
    k : int
        The number of clusters.
    init : str or array, default "k-means++"
        The k starting centres, or the way to draw them: see `initialise`. One round of Lloyd's
        algorithm turns the centres into a first partition.
    labels : array of int, optional
        A partition to start from instead: a label from 0 to k − 1 for each point.
    restarts : int, default 1
        How many random starts to try. The result of least inertia is kept.
    seed : int, optional
        Give the same seed again to get the same result again.
    empty : {"split", "reseed", "drop"}, default "split"
        What to do if the first partition has an empty cluster: see `lloyd`. A transfer never
        empties a cluster.
    max_iter : int, default 1000
        The most passes to make.
    tol : float, default 0
        Also stop when a pass lowers the inertia by less than this share: 0.01 means 1%.

    Returns
    -------
    Clustering
        The `.labels`, the `.centres` and the `.inertia`. Its `.predict` labels new rows.

    See Also
    --------
    hartigan_steps : The same run, one visit at a time.

    Notes
    -----
    The loop is `transfers`, in this file. To read it, run ``cl.partition.hartigan.transfers??``.

    Examples
    --------
    >>> hartigan([0, 2, 4, 6.5], 2, init=[4, 6.5])
    Clustering(2 clusters of sizes 2 and 2, inertia 5.125, converged)
    """
    problem = validate(X, k, init, labels, seed, empty, max_iter, tol)
    loop = fast.transfers if len(problem.points) >= fast.MANY else transfers  # both end alike
    return problem.best_of(restarts, from_any_start(loop))


def hartigan_steps(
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
    """Follow one run of `hartigan`, one visit at a time.

    Parameters
    ----------
    X, k, init, labels, seed, empty, max_iter, tol
        As for `hartigan`.

    Yields
    ------
    Step
        The start, the steps that make the first partition, and then one step for each point
        that is visited, whether it moves or not.

    Examples
    --------
    >>> for step in hartigan_steps([0, 2, 4, 6.5], 2, labels=[0, 0, 0, 1]):
    ...     if len(step.moved) > 0:
    ...         print("point", step.point, "moves, with the costs", step.costs.tolist())
    point 2 moves, with the costs [0.0, -2.875]
    """
    problem = validate(X, k, init, labels, seed, empty, max_iter, tol)
    return problem.steps(from_any_start(transfers))
