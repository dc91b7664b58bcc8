"""DBSCAN's search in many columns: all the pairs, by matrix products, one tile at a time.

A product gives ‖x‖² + ‖y‖² − 2x·y, which rounds otherwise than the plain loop does. So a pair that
is too close to call is measured again, as the plain loop measures it.
"""

import numpy as np

from .._arrays import Counts, Flags, Indices, Labels, Matrix
from .._progress import progress

SIDE = 256  # points along each side of a tile, so that it stays in the cache
CELLS = 500_000  # coordinates that are measured again at a time


class TileSearch:
    """Finding the neighbours by comparing blocks of points.

    `order` should put close points together. Most tiles are then empty, and are visited only once.
    """

    def __init__(self, points: Matrix, eps: float, order: Indices) -> None:
        n, p = points.shape
        self.points, self.eps = points, eps
        self.blocks = [order[start : start + SIDE] for start in range(0, n, SIDE)]
        self._occupied = np.zeros((len(self.blocks), len(self.blocks)), bool)
        centre = np.median(points[:: 1 + n // 100], axis=0)
        # A bound on the product's error, as a share of ‖x‖² + ‖y‖² + eps².
        self._doubt = 4 * (p + 4) * float(np.finfo(float).eps)
        self._terms = np.ones((n, p + 2))
        centred = np.subtract(points, centre, out=self._terms[:, :p])
        self._terms[:, p] = np.vecdot(centred, centred) * (1 - self._doubt)

    def near(self, rows: Indices, columns: Indices) -> Flags:
        """Say of each of the points `rows`, and each of `columns`, whether they are neighbours."""
        left, right, limit = self._terms[rows], self._terms[columns], self.eps * self.eps
        doubt = 3 * self._doubt * (left[:, -2].max() + right[:, -2].max() + limit)
        left[:, :-2] *= -2
        left[:, -1], left[:, -2] = left[:, -2] - limit * (1 + self._doubt), 1
        excess = left @ right.T  # of the squared distance over eps², and never too high
        near = excess <= 0
        if near.any() and (doubtful := near & (excess > -doubt)).any():
            i, j = doubtful.nonzero()
            step = max(CELLS // self.points.shape[1], 1)
            for start in range(0, len(i), step):
                a, b = i[start : start + step], j[start : start + step]
                gaps = self.points[columns[b]] - self.points[rows[a]]
                near[a, b] = (gaps**2).sum(axis=1) <= limit
        return near

    def linked_cores(self, copies: Counts, min_points: int) -> tuple[Flags, Labels]:
        """Return the core points, and numbers that are equal for the cores of one cluster."""
        core = self._counts(copies, min_points) >= min_points
        parts = np.arange(len(core))
        cores = [block[core[block]] for block in self.blocks]
        for a in progress(range(len(cores)), "blocks of points"):
            for b in a + np.flatnonzero(self._occupied[a, a:]):
                if len(cores[a]) and len(cores[b]):
                    parts = self._joined(parts, cores[a], cores[b])
        return core, parts

    def _counts(self, copies: Counts, enough: int) -> Counts:
        """Count each point's neighbours, at least as far as `enough`."""
        counts = np.zeros(len(copies), np.intp)
        weights = copies.astype(np.float32)  # exact up to 16 million, and quick
        for a in progress(range(len(self.blocks)), "blocks of points"):
            for b in range(a, len(self.blocks)):
                rows, columns = self.blocks[a], self.blocks[b]
                if min(counts[rows].min(), counts[columns].min()) >= enough:
                    self._occupied[a, b] = self._occupied[b, a] = True  # for all that we know
                elif (near := self.near(rows, columns)).any():
                    self._occupied[a, b] = self._occupied[b, a] = True
                    ones = near.astype(np.float32)
                    counts[rows] += (ones @ weights[columns]).astype(np.intp)
                    if a != b:
                        counts[columns] += (weights[rows] @ ones).astype(np.intp)
        return counts

    def _joined(self, parts: Labels, rows: Indices, columns: Indices) -> Labels:
        """Return `parts`, after joining those that the neighbours in one tile link."""
        if (parts[rows] == parts[rows[0]]).all() and (parts[columns] == parts[rows[0]]).all():
            return parts
        links = self.near(rows, columns)
        while links.any():
            links &= parts[rows, None] != parts[columns]
            # One link from each point at least halves the parts that have any.
            i, j = np.flatnonzero(links.any(axis=1)), np.flatnonzero(links.any(axis=0))
            if len(i):
                one = rows[np.append(i, links[:, j].argmax(axis=0))]
                other = columns[np.append(links[i].argmax(axis=1), j)]
                parts = components(len(parts), parts[one], parts[other])[parts]
        return parts

    def with_borders(self, of_cores: Labels, min_points: int) -> Labels:
        """Give each point that has the label n the lowest label among its neighbours."""
        n, labels = len(of_cores), of_cores.copy()
        cores = [block[of_cores[block] < n] for block in self.blocks]
        for block, occupied in zip(self.blocks, self._occupied, strict=True):
            rows = block[of_cores[block] == n]
            for b in np.flatnonzero(occupied):
                if len(rows) and len(cores[b]):
                    i, j = self.near(rows, cores[b]).nonzero()
                    np.minimum.at(labels, rows[i], of_cores[cores[b][j]])
        return labels


def components(n: int, one: Indices, other: Indices) -> Labels:
    """Number the connected parts of a graph on n points, whose edges join `one` to `other`."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = one.astype(np.int32), other.astype(np.int32)
    graph = coo_array((np.ones(len(one), bool), ends), shape=(n, n))
    return connected_components(graph, directed=False)[1]
