"""DBSCAN by k-d trees, in memory that does not grow with eps.

Copies of a point are counted and set aside. Each point then lists only its few nearest neighbours.
That tells the core points, and links most of them. A link can be missing only between two points
whose lists are both full, and `_bridges` finds those.

In many columns a tree may rule out too little. The search in tiles.py then takes its place.
"""

from collections.abc import Callable, Iterator
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np

from .._arrays import Counts, Flags, Indices, Labels, Matrix
from .._progress import progress
from .tiles import TileSearch, components

MANY = 100  # points
LINKS = 10  # neighbours kept for each point
CELLS = 500_000  # neighbours listed at a time
DOUBT = 1e-9  # of eps: the tree rounds its distances otherwise than the plain loop
FEWEST_COLUMNS, FEWEST_POINTS = 10, 2000  # for the tiles to be worth a trial
TRIED = 24  # points
LEAST_PAIR_SECONDS = 5e-10  # the tiles are no quicker than this, so a quicker tree needs no trial


def is_worthwhile(points: Matrix) -> bool:
    """Say whether there are enough points to pay for the trees."""
    return len(points) > MANY


def grow_clusters(original: Matrix, eps: float, min_points: int) -> tuple[Labels, Flags]:
    """Return the labels and the core points that the plain loop ends with."""
    firsts, copies, places = _distinct(original)
    search = _quicker_search(original[firsts], eps, min_points)
    core, parts = search.linked_cores(copies, min_points)

    # Number the clusters by their first core points. A border point takes the lowest in reach.
    n = len(firsts)
    earliest = np.full(n, len(original))
    np.minimum.at(earliest, parts[core], firsts[core])
    labels = np.full(n, n)
    labels[core] = np.unique(earliest[parts[core]], return_inverse=True)[1]
    labels = search.with_borders(labels, min_points)
    labels[labels == n] = -1
    return labels[places], core[places]


class TreeSearch:
    """Finding the neighbours by a k-d tree."""

    def __init__(self, points: Matrix, eps: float) -> None:
        self.points, self.eps, self.tree = points, eps, _tree(points)

    def linked_cores(self, copies: Counts, min_points: int) -> tuple[Flags, Labels]:
        """Return the core points, and numbers that are equal for the cores of one cluster."""
        points, eps, tree, n = self.points, self.eps, self.tree, len(self.points)
        weights = np.append(copies, 0)  # the row n stands for "no neighbour"
        core, links = np.zeros(n + 1, bool), np.empty((n, LINKS), np.int32)
        for rows, near in _neighbours(tree, points, tree.indices, eps, max(min_points, LINKS)):
            core[rows], links[rows] = weights[near].sum(axis=1) >= min_points, near[:, :LINKS]

        linked = core[links] & core[:n, None]
        parts = components(n, linked.nonzero()[0], links[linked].astype(np.intp))
        crowded = np.flatnonzero(core[:n] & (links[:, -1] < n))
        while (bridges := _bridges(points[crowded], parts[crowded], eps)).size:
            parts = components(n, *bridges)[parts]
        return core[:n], parts

    def with_borders(self, of_cores: Labels, min_points: int) -> Labels:
        """Give each point that has the label n the lowest label among its neighbours."""
        n = len(self.points)
        labels, known = of_cores.copy(), np.append(of_cores, n)
        others = np.flatnonzero(of_cores == n)
        for rows, near in _neighbours(self.tree, self.points, others, self.eps, min_points):
            labels[rows] = known[near].min(axis=1)
        return labels


def _quicker_search(points: Matrix, eps: float, min_points: int) -> TreeSearch | TileSearch:
    """Try both searches on a few points. They end alike, so only the time depends on the choice.

    The table's shape cannot decide. A tree stays quick in many columns if eps is small or the
    points lie near a surface, and matrix products are far slower in a browser.
    """
    by_tree, (n, p) = TreeSearch(points, eps), points.shape
    if p < FEWEST_COLUMNS or n < FEWEST_POINTS:
        return by_tree
    sample, most = points[:: n // TRIED][:TRIED], max(min_points, LINKS)
    query = partial(by_tree.tree.query, sample, most, distance_upper_bound=eps)
    tree_seconds = _seconds(query) * n / TRIED
    if tree_seconds < n * n * LEAST_PAIR_SECONDS:
        return by_tree
    by_tiles = TileSearch(points, eps, by_tree.tree.indices)
    blocks = by_tiles.blocks
    # Half of all the tiles are visited, but some of those are visited again.
    tile_seconds = _seconds(partial(by_tiles.near, blocks[0], blocks[-2])) * len(blocks) ** 2
    return by_tiles if tile_seconds < tree_seconds else by_tree


def _seconds(run: Callable[[], object]) -> float:
    """Time `run` twice, and keep the shorter time: another program may have interrupted one."""
    times = []
    for _ in range(2):
        began = perf_counter()
        run()
        times.append(perf_counter() - began)
    return min(times)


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
