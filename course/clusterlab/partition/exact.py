"""Running the exact search within a limit of time."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile
from time import monotonic

from numpy.typing import ArrayLike

from .._arguments import real_number
from .._progress import meter
from .branch_and_bound import Search
from .criterion import barycentres, within
from .problem import Problem, is_lower, validate
from .results import Clustering, numbered
from .swaps import RESTARTS, improvements

MOST_POINTS = 10_000
SWAPS = 100  # to find the partition that the search must beat


def exact_partition(X: ArrayLike, k: int, *, time_limit: float = 60) -> Clustering:
    """Find the partition of least inertia, and prove it, by branch and bound.

    Expect a proof for a few dozen points, and for more if the clusters are well separated.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point.
    k : int
        The number of clusters.
    time_limit : float, default 60
        How many seconds the search may take.

    Returns
    -------
    Clustering
        `.proven` is True if the search finished in time. If it is False, the result is only the
        best partition that was met. `.visited` counts the times that a point was tried in a
        cluster.

    Notes
    -----
    To read the search, run ``cl.partition.branch_and_bound??``.

    Examples
    --------
    >>> best = exact_partition([0, 2, 4, 6.5], 2)
    >>> best.labels.tolist(), best.inertia, best.proven
    ([0, 0, 1, 1], 5.125, True)
    """
    deadline = monotonic() + real_number(time_limit, "time_limit", 0, math.inf)
    problem = validate(X, k, seed=0)
    if len(problem.points) > MOST_POINTS:
        raise ValueError(
            f"An exact search takes up to {MOST_POINTS:,} points, and the data has "
            f"{len(problem.points):,}. Use best_partition."
        )
    return prove(problem, lambda _: monotonic() < deadline)


def prove(problem: Problem, may_go_on: Callable[[int], bool]) -> Clustering:
    """Search for as long as `may_go_on`, given the number of nodes visited, allows."""
    points, k = problem.points, problem.k
    tries = takewhile(lambda attempt: attempt == 0 or may_go_on(0), range(RESTARTS + SWAPS))
    *_, best = improvements(problem, tries)
    proven, visited = k == 1 or best.inertia == 0, 0
    if not proven and may_go_on(0):
        search = Search(points, k, best.labels)
        with meter(len(points), "points taken on") as report:
            for _ in search.run():
                report(search.solved)
                if not may_go_on(search.visited):
                    break
            else:
                proven = True
        visited = search.visited
        if search.solved == len(points):
            centres = barycentres(points, search.labels, k)
            inertia = within(points, search.labels, centres)
            if is_lower(inertia, best.inertia):
                best = Clustering(search.labels, centres, inertia, converged=proven)
    return numbered(problem.for_user(replace(best, iterations=0, proven=proven, visited=visited)))
