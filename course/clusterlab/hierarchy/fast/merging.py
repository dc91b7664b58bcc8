"""The same merges as hierarchy/agglomeration.py, without a search of every pair each time."""

from collections.abc import Callable, Iterator

import numpy as np

from ..._arrays import Indices, Vector
from ..l_index import LIndex
from ..named import TIE, Index
from .pairs import row_starts
from .updates import BySize, without

MANY = 60  # points, from which this is much quicker than the plain loop


class Forest:
    """Clusters on their way to becoming one tree. Each goes by its first point.

    To find the least index quickly, each cluster keeps a lower bound on its index to the later
    clusters. It looks at its row again only when that bound comes up and is out of date
    (Müllner 2011).
    """

    def __init__(self, dissimilarities: Vector, n: int, index: Index) -> None:
        """Start with every point alone. `dissimilarities` lists the pairs, and is overwritten."""
        self.index, self._values, self._starts = index, dissimilarities, row_starts(n)
        if isinstance(index, LIndex) and n > 1:
            self._by_size, beta = BySize(index, n), index.weights(np.ones(1), np.ones(1))[1]
            if beta != 1:
                self._values *= beta
        self.sizes = np.ones(n)
        self.spreads = np.zeros(n)  # Δii, for an L-index
        # For the clusters that are left: each one's number less 1, and its row's start plus 1. The
        # shift is there because row 0 starts at −1, where a slice would wrap round.
        self._columns, self._rows = np.arange(n) - 1, self._starts + 1
        self._gone = np.zeros(n)  # infinite for the others, whose indices are wiped only when met
        self._bounds = np.full(n, np.inf)  # of the clusters that are left
        self._bounds[:-1] = np.minimum.reduceat(self._values, self._starts[:-1] + np.arange(1, n))
        # The later cluster at each bound, with its size then: if that changes, so does the index.
        self._neighbours = [(0, -1.0)] * n  # none is known yet

    @property
    def clusters(self) -> Indices:
        """The clusters that are left, in order."""
        return self._columns + 1

    def between(self, i: int, others: Indices) -> Vector:
        """Return the index from cluster `i` to each of `others`."""
        starts = self._starts
        return self._values[np.where(others < i, starts[others] + i, starts[i] + others)]

    def closest(self) -> tuple[int, int]:
        """Return the two clusters of least index. Of tied pairs, take the first in the table."""
        bounds, sizes, limit = self._bounds, self.sizes, None
        while True:
            # First find the least index, then the first cluster that comes within a tie of it.
            a = int(bounds.argmin() if limit is None else (bounds <= limit).argmax())
            i = self._columns.item(a) + 1
            j, size = self._neighbours[i]
            if sizes.item(j) != size:
                self._look_again(i, a)
            elif limit is None:
                limit = (least := bounds.item(a)) + TIE * abs(least)
            else:
                start = self._starts.item(i)
                j = i + 1 + int((self._values[start + i + 1 : start + j + 1] <= limit).argmax())
                if sizes.item(j):
                    return i, j
                self._look_again(i, a)

    def merge(self, i: int, j: int) -> float:
        """Merge cluster `j` into the earlier cluster `i`, and return the index between them."""
        a, b = int(self._columns.searchsorted(i - 1)), int(self._columns.searchsorted(j - 1))
        self._columns, self._rows = without(self._columns, b), without(self._rows, b)
        self._bounds = without(self._bounds, b)
        d_ik, d_jk = self._gather(i, a, a + 1), self._gather(j, b, b)
        d_ik[a] = d_ij = d_jk.item(a)  # cluster i has no index to itself, and any number will do
        if isinstance(self.index, LIndex):
            d_uk, self.spreads[i] = self._by_size.merge(a, b, d_ij, d_ik, d_jk)
        else:
            d_uk = self.index.update(d_ij, d_ik, d_jk)
        start = self._starts.item(i)
        self._values[i - 1 :][self._rows[:a]] = d_uk[:a]
        self._values[start + 1 :][self._columns[a + 1 :]] = d_uk[a + 1 :]
        self._gone[j] = self._values[start + j] = np.inf
        self.sizes[i], self.sizes[j] = self.sizes.item(i) + self.sizes.item(j), 0
        self._mend_bounds(i, a, d_uk)
        return d_ij

    def _gather(self, i: int, before: int, after: int) -> Vector:
        """Return the index from `i` to each cluster left. Places `before:after` are not filled."""
        found = np.empty(len(self._rows))
        column, row = self._values[i - 1 :], self._values[self._starts.item(i) + 1 :]
        # Nothing is ever clipped, but in that mode NumPy writes straight to `out`.
        column.take(self._rows[:before], out=found[:before], mode="clip")
        row.take(self._columns[after:], out=found[after:], mode="clip")
        return found

    def _mend_bounds(self, i: int, place: int, d_uk: Vector) -> None:
        """Take account of the new cluster `i`, which is at this place among those left."""
        bounds, columns = self._bounds, self._columns
        (nearer,) = (d_uk[:place] < bounds[:place]).nonzero()
        if len(nearer):
            bounds[nearer], union = d_uk[nearer], (i, self.sizes.item(i))
            for k in columns[nearer].tolist():
                self._neighbours[k + 1] = union
        if place + 1 < len(d_uk):
            at = place + 1 + int(d_uk[place + 1 :].argmin())
            bounds[place], k = d_uk.item(at), columns.item(at) + 1
            self._neighbours[i] = k, self.sizes.item(k)
        else:
            bounds[place] = np.inf

    def _look_again(self, i: int, place: int) -> None:
        start = self._starts.item(i)
        row = self._values[start + i + 1 : start + len(self.sizes)]
        row += self._gone[i + 1 :]
        at = int(row.argmin())
        self._bounds[place] = row.item(at)
        self._neighbours[i] = i + 1 + at, self.sizes.item(i + 1 + at)


def merge_closest(
    dissimilarities: Vector,
    n: int,
    index: Index,
    choose: Callable[[Forest], tuple[int, int]] = Forest.closest,
) -> Iterator[tuple[int, int, float]]:
    """Yield what the plain loop yields. With another `choose`, make the merges that it asks for."""
    forest = Forest(dissimilarities, n, index)
    for _ in range(n - 1):
        i, j = choose(forest)
        yield i, j, forest.merge(i, j)
