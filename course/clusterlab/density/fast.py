"""DBSCAN by k-d trees, in memory that does not grow with eps.

Copies of a point are counted and set aside. Each point then lists only its few nearest neighbours.
That tells the core points, and links most of them. A link can be missing only between two points
whose lists are both full, and `_bridges` finds those.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._arrays import Counts, Flags, Indices, Labels, Matrix
from .._progress import progress

MANY = 100  # points
LINKS = 10  # neighbours kept for each point
CELLS = 500_000  # neighbours listed at a time
DOUBT = 1e-9  # of eps: the tree rounds its distances otherwise than the plain loop


def is_worthwhile(points: Matrix) -> bool:
    """Say whether there are enough points to pay for the trees."""
    return len(points) > MANY


def grow_clusters(original: Matrix, eps: float, min_points: int) -> tuple[Labels, Flags]:
    """Return the labels and the core points that the plain loop ends with."""
    firsts, copies, places = _distinct(original)
    points, n = original[firsts], len(firsts)
    tree = _tree(points)
    weights = np.append(copies, 0)  # the row n stands for "no neighbour"
    core, links = np.zeros(n + 1, bool), np.empty((n, LINKS), np.int32)
    for rows, near in _neighbours(tree, points, tree.indices, eps, max(min_points, LINKS)):
        core[rows], links[rows] = weights[near].sum(axis=1) >= min_points, near[:, :LINKS]

    linked = core[links] & core[:n, None]
    parts = _components(n, linked.nonzero()[0], links[linked].astype(np.intp))
    crowded = np.flatnonzero(core[:n] & (links[:, -1] < n))
    while (bridges := _bridges(points[crowded], parts[crowded], eps)).size:
        parts = _components(n, *bridges)[parts]

    # Number the clusters by their first core points. A border point takes the lowest in reach.
    earliest = np.full(n, len(original))
    np.minimum.at(earliest, parts[core[:n]], firsts[core[:n]])
    of_cores = np.full(n + 1, n)
    of_cores[core] = np.unique(earliest[parts[core[:n]]], return_inverse=True)[1]
    labels = of_cores[:n].copy()
    for rows, near in _neighbours(tree, points, np.flatnonzero(~core[:n]), eps, min_points):
        labels[rows] = of_cores[near].min(axis=1)
    labels[labels == n] = -1
    return labels[places], core[places]


def _distinct(points: Matrix) -> tuple[Indices, Counts, Indices]:
    """Return each distinct point's first row and its count, and the distinct point of each row."""
    order = np.lexsort(points.T)
    ordered = points[order]
    new = np.append(True, (ordered[1:] != ordered[:-1]).any(axis=1))
    places = np.empty(len(points), np.intp)
    places[order] = new.cumsum() - 1
    return order[new], np.bincount(places), places


def _tree(points: Matrix) -> Any:
    from scipy.spatial import KDTree

    return KDTree(points, leafsize=16, balanced_tree=False)


def _neighbours(
    tree: Any, points: Matrix, wanted: Indices, eps: float, most: int
) -> Iterator[tuple[Indices, Indices]]:
    """Yield blocks of the rows `wanted`, with up to `most` neighbours of each, then `tree.n`."""
    reach, step = eps * (1 + DOUBT), max(CELLS // most, 1)
    for start in progress(range(0, len(wanted), step), "blocks of points"):
        rows = wanted[start : start + step]
        found = tree.query(points[rows], most, distance_upper_bound=reach)
        distances, near = (each.reshape(len(rows), most) for each in found)
        full = near[:, -1] < tree.n
        i, j = ((distances > eps * (1 - DOUBT)) & (near < tree.n)).nonzero()
        far = ((tree.data[near[i, j]] - points[rows[i]]) ** 2).sum(axis=1) > eps * eps
        near[i[far], j[far]] = tree.n
        # A point just outside may have taken the place of one just inside, in a full list.
        for row in np.unique(i[far & full[i]]):
            ball = np.array(tree.query_ball_point(points[rows[row]], reach), np.intp)
            inside = ball[((tree.data[ball] - points[rows[row]]) ** 2).sum(axis=1) <= eps * eps]
            near[row] = np.append(inside, np.full(most, tree.n))[:most]
        shortened = np.unique(i[far])
        near[shortened] = np.sort(near[shortened], axis=1)
        yield rows, near


def _components(n: int, one: Indices, other: Indices) -> Labels:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = one.astype(np.int32), other.astype(np.int32)
    graph = coo_array((np.ones(len(one), bool), ends), shape=(n, n))
    return connected_components(graph, directed=False)[1]


def _bridges(points: Matrix, parts: Labels, eps: float) -> Indices:
    """Return two rows: pairs of parts that come within eps. It is empty only if no two parts do.

    Any two parts differ in some binary digit of their numbers. So for each digit, the points with
    a 0 there look for their nearest point with a 1.
    """
    names, codes = np.unique(parts, return_inverse=True)
    bridges = [np.empty((2, 0), np.intp)]
    for digit in range(max(len(names) - 1, 0).bit_length()):
        ones = (codes >> digit) & 1 == 1
        for side in (ones, ~ones):
            tree, theirs, met = _tree(points[side]), parts[side], False
            for rows, near in _neighbours(tree, points, np.flatnonzero(~side), eps, 1):
                close = near[:, 0] < tree.n
                bridges.append(np.array([parts[rows[close]], theirs[near[close, 0]]]))
                met |= bool(close.any())
            if not met:  # looking the other way would find nothing either
                break
    return np.hstack(bridges)
