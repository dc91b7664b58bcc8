"""The classes so far, and the index between every two of them."""

import numpy as np

from .._arrays import Indices, Vector
from .by_size import BySize, without
from .distances import row_starts
from .l_index import LIndex
from .named import Index

TIE = 1e-11  # indices that differ by less than this share are equal, and rounding must not choose


class Forest:
    """Classes on their way to becoming one tree. Each goes by its first point.

    To find the least index quickly, each class keeps a lower bound on its index to the later
    classes. It looks at its row again only when that bound comes up and is out of date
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
        # The classes that are left, and where their rows start, with no gaps between them.
        self._left, self._left_starts = np.arange(n), self._starts.copy()
        self._gone = np.zeros(n)  # infinite for the others, whose indices are wiped only when met
        self._bounds = np.full(n, np.inf)
        # The later class at each bound, with its size then: if that has changed, so has the index.
        self._neighbours = [(0, 0.0)] * n
        for i in range(n - 1):
            self._look_again(i)

    @property
    def classes(self) -> Indices:
        """The classes that are left, in order."""
        return self._left.copy()

    def between(self, i: int, others: Indices) -> Vector:
        """Return the index from class `i` to each of `others`."""
        starts = self._starts
        return self._values[np.where(others < i, starts[others] + i, starts[i] + others)]

    def closest(self) -> tuple[int, int]:
        """Return the two classes of least index. Of tied pairs, take the first in the table."""
        while True:
            i = int(self._bounds.argmin())
            if self._is_current(i):
                limit = (least := self._bounds.item(i)) + TIE * abs(least)
                i = int((self._bounds[: i + 1] <= limit).argmax())
                if self._is_current(i):
                    row = self._row(i)[: self._neighbours[i][0] - i]
                    j = i + 1 + int((row <= limit).argmax())
                    if not self._gone.item(j):
                        return i, j
                    row += self._gone[i + 1 : i + 1 + len(row)]
            self._look_again(i)

    def merge(self, i: int, j: int) -> float:
        """Merge class `j` into the earlier class `i`, and return the index that they were at."""
        a, b = int(self._left.searchsorted(i)), int(self._left.searchsorted(j))
        self._left, self._left_starts = without(self._left, b), without(self._left_starts, b)
        to_i, to_j = self._positions(i, a), self._positions(j, b)
        to_i[a] = to_j[a]  # class i has no index to itself, so it borrows the one that is now spare
        d_ik, d_jk = self._values.take(to_i), self._values.take(to_j)
        d_ij = d_ik.item(a)
        if isinstance(self.index, LIndex):
            d_uk, self.spreads[i] = self._by_size.merge(a, b, d_ij, d_ik, d_jk)
        else:
            d_uk = self.index.update(d_ij, d_ik, d_jk)
        self._values[to_i] = d_uk
        self._bounds[j] = self._gone[j] = np.inf
        self.sizes[i], self.sizes[j] = (size := self.sizes.item(i) + self.sizes.item(j)), 0

        earlier = self._left[:a]
        (nearer,) = (d_uk[:a] < self._bounds.take(earlier)).nonzero()
        if len(nearer):
            self._bounds[earlier[nearer]] = d_uk[nearer]
            for k in earlier[nearer].tolist():
                self._neighbours[k] = i, size
        self._look_again(i)
        return d_ij

    def _positions(self, i: int, earlier: int) -> Indices:
        """Return where the index from `i` to each class is kept, if so many come before it."""
        positions = self._left + self._starts.item(i)
        np.add(self._left_starts[:earlier], i, out=positions[:earlier])
        return positions

    def _row(self, i: int) -> Vector:
        start = self._starts.item(i)
        return self._values[start + i + 1 : start + len(self.sizes)]

    def _is_current(self, i: int) -> bool:
        neighbour, size = self._neighbours[i]
        return self.sizes.item(neighbour) == size

    def _look_again(self, i: int) -> None:
        row = self._row(i)
        at = int(row.argmin())
        if self._gone.item(i + 1 + at):
            row += self._gone[i + 1 :]
            at = int(row.argmin())
        self._bounds[i] = row[at]
        self._neighbours[i] = i + 1 + at, self.sizes.item(i + 1 + at)
