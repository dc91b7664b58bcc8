"""DBSCAN (Ester, Kriegel, Sander and Xu 1996): clusters grow through crowded points."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import positive_number, whole_number
from .._arrays import Flags, Frozen, Indices, Labels, Matrix
from .._display import plural
from ..data.coercion import row_count
from ..data.distance_tables import one_source, square_distances
from ..data.points import points_to_cluster
from ..fitting.fit import NOISE, Fit
from ..partition.criterion import barycentres
from . import fast

MOST_POINTS, MOST_STEPS, MOST_MIN_POINTS = 2_000_000, 5000, 10_000
LEAST_ALLOWANCE, MOST_ALLOWANCE = 1e-12, 1e-5  # for rounding, as shares of eps


def grow_clusters(points: Matrix, eps: float, min_points: int) -> Iterator[Visit]:
    """DBSCAN's loop. Examine each point once, and yield the state after each."""
    labels = np.full(len(points), NOISE)  # a point is noise until a cluster reaches it
    core = np.zeros(len(points), bool)
    examined = np.zeros(len(points), bool)
    cluster = 0
    for first in range(len(points)):
        if examined[first]:
            continue
        waiting = deque([first])
        while waiting:
            point = waiting.popleft()
            examined[point] = True

            # The neighbours are the points within eps. The point itself is one of them.
            squared_distances = ((points - points[point]) ** 2).sum(axis=1)
            neighbours = np.flatnonzero(squared_distances <= eps * eps)

            # Only a core point makes the cluster grow: its free neighbours join, and wait in turn.
            if len(neighbours) >= min_points:
                core[point] = True
                free = neighbours[labels[neighbours] == NOISE]
                labels[free] = cluster
                waiting.extend(free[~examined[free]].tolist())
            yield Visit(point, neighbours, labels.copy(), core.copy(), examined.copy())
        if core[first]:  # a cluster grew from it, and is now complete
            cluster += 1


def dbscan(
    X: ArrayLike | None = None,
    eps: float | None = None,
    min_points: int = 5,
    *,
    distances: ArrayLike | None = None,
) -> DBSCANFit:
    """Find clusters of any shape where the points are crowded, and call the other points noise.

    A core point has at least `min_points` points within the distance `eps`, itself included. Core
    points that are within `eps` of each other are in the same cluster. A border point is not a
    core point, but it is within `eps` of one, and joins its cluster. Every other point is noise.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point: up to 2 million. A flat list is read as points on a
        line. If the columns have different units, standardise them first.
    eps : float
        The radius within which points are neighbours, in the units of the data.
    min_points : int, default 5
        How many neighbours make a core point. The point itself counts as one. Up to 10,000.
    distances : Table, DataFrame, array or list, optional
        In place of `X`, the distances between up to 10,000 rows: a square table, such as `gower`
        returns, or the condensed list that SciPy's ``pdist`` returns.

    Returns
    -------
    Fit
        The `.labels`, with -1 for noise, and `.core`, which is True for each core point. The
        `.centres` are the clusters' means, which DBSCAN itself does not use; with `distances` they
        have no columns. It has no rule for new points, since a new point could join two clusters
        together: `.predict` says so.

    See Also
    --------
    dbscan_steps : The same run, one point at a time.

    Notes
    -----
    The clusters are numbered in the order of their first core points. A border point that two
    clusters reach joins the one with the lower number. A distance of exactly `eps` counts. A
    computer rounds decimals, and finds that 0.4 − 0.1 is a little more than 0.3. So a distance
    that exceeds `eps` only by rounding counts too. scikit-learn makes no such allowance.

    To read the loop, run ``cl.density.dbscan.grow_clusters??``.

    Examples
    --------
    >>> fit = dbscan([0, 1, 2, 6, 10, 11, 12], eps=1, min_points=3)
    >>> fit
    Fit(dbscan: 2 clusters, of 3 and 3 points; 1 point of noise)
    >>> fit.labels.tolist(), fit.core.astype(int).tolist()
    ([0, 0, 0, -1, 1, 1, 1], [0, 1, 0, 0, 0, 1, 0])
    """
    one_source(X, distances)
    if eps is None:
        raise TypeError("cl.dbscan needs eps: the distance within which points are neighbours.")
    if X is None:
        return _from_distances(distances, eps, min_points)
    points, eps, min_points = _validate(X, eps, min_points, MOST_POINTS)
    if fast.is_worthwhile(points):  # both end alike
        labels, core = fast.grow_clusters(points, eps, min_points)
    else:
        *_, last = grow_clusters(points, eps, min_points)
        labels, core = last.labels, last.core
    kept, k = labels != NOISE, int(labels.max()) + 1
    centres = barycentres(points[kept], labels[kept], k) if k else points[:0].copy()
    return DBSCANFit("dbscan", labels, centres, core=core)


def _from_distances(distances: ArrayLike | None, eps: float, min_points: int) -> DBSCANFit:
    eps = positive_number(eps, "eps") * (1 + LEAST_ALLOWANCE)
    min_points = whole_number(min_points, "min_points", 1, MOST_MIN_POINTS)
    near = square_distances(distances, "cl.dbscan with distances=") <= eps
    core, labels, k = near.sum(axis=1) >= min_points, np.full(len(near), NOISE), 0
    for first in np.flatnonzero(core):
        if labels[first] == NOISE:
            reached = np.array([first])
            while len(reached):  # a whole ring of neighbours at a time
                labels[reached] = k
                ring = near[reached[core[reached]]].any(axis=0)
                reached = np.flatnonzero(ring & (labels == NOISE))
            k += 1
    return DBSCANFit("dbscan", labels, np.empty((k, 0)), core=core)


def dbscan_steps(X: ArrayLike, eps: float, min_points: int = 5) -> Iterator[Visit]:
    """Follow `dbscan`, one point at a time. It takes up to 5,000 points.

    Parameters
    ----------
    X, eps, min_points
        As for `dbscan`.

    Yields
    ------
    Visit
        One for each point, in the order in which they are examined: the `.point`, its
        `.neighbours`, and the `.labels`, `.core` and `.examined` of all the points so far.

    Examples
    --------
    >>> for step in dbscan_steps([0, 1, 2, 6], eps=1, min_points=3):
    ...     print(step, step.labels.tolist())
    Visit(point 0: 2 neighbours, not core) [-1, -1, -1, -1]
    Visit(point 1: 3 neighbours, core) [0, 0, 0, -1]
    Visit(point 2: 2 neighbours, not core) [0, 0, 0, -1]
    Visit(point 3: 1 neighbour, not core) [0, 0, 0, -1]
    """
    return grow_clusters(*_validate(X, eps, min_points, MOST_STEPS))


def _validate(X: ArrayLike, eps: float, min_points: int, most: int) -> tuple[Matrix, float, int]:
    if (n := row_count(X)) > most:
        raise ValueError(
            f"The data has {n:,} points. cl.dbscan takes up to {MOST_POINTS:,}, and "
            f"cl.dbscan_steps up to {MOST_STEPS:,}. Take a sample of the rows."
        )
    points = np.ascontiguousarray(points_to_cluster(X))
    return (
        points,
        _allowing_for_rounding(positive_number(eps, "eps"), points),
        whole_number(min_points, "min_points", 1, MOST_MIN_POINTS),
    )


def _allowing_for_rounding(eps: float, points: Matrix) -> float:
    """Return `eps`, widened by as much as rounding can have added to a distance."""
    # A decimal is stored less exactly the larger it is. Whole numbers are exact.
    largest = np.abs(points[points != points.round()]).max(initial=0)
    rounding = 2 * float(np.spacing(largest)) * points.shape[1] ** 0.5
    return eps + min(LEAST_ALLOWANCE * eps + rounding, MOST_ALLOWANCE * eps)


@dataclass(frozen=True, eq=False, repr=False)
class Visit(Frozen):
    """The state of DBSCAN just after it has examined one point.

    Attributes
    ----------
    point : int or None
        The row that was examined. It is None only in the first and last steps of a widget.
    neighbours : array of int
        The rows within `eps` of it, itself included.
    labels : array of n integers
        The cluster of each point so far, or -1 if no cluster has reached it.
    core : array of n booleans
        True for the points that are known by now to be core points.
    examined : array of n booleans
        True for the points that have been examined.
    """

    point: int | None
    neighbours: Indices
    labels: Labels
    core: Flags
    examined: Flags

    def __repr__(self) -> str:
        if self.point is None:
            return f"Visit({plural(int(self.examined.sum()), 'point')} examined)"
        kind = "core" if self.core[self.point] else "not core"
        return f"Visit(point {self.point}: {plural(len(self.neighbours), 'neighbour')}, {kind})"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DBSCANFit(Fit):
    """A `Fit` of DBSCAN.

    Attributes
    ----------
    core : array of n booleans
        True for each core point.
    """

    core: Flags
