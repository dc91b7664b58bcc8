"""The classes so far, and the index between every two of them."""

import numpy as np

from .._arrays import Indices, Vector
from .distances import row_starts
from .l_index import LIndex
from .named import Index
from .updates import general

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
            self._values *= index.weights(np.ones(1), np.ones(1))[1]
        self.classes: Indices = np.arange(n)
        self.sizes = np.ones(n)
        self.spreads = np.zeros(n)  # Δii, for an L-index
        self._bounds = np.append(np.full(n - 1, -np.inf), np.inf)
        self._neighbours = np.full(n, -1)  # the later class at that bound; −1 if out of date
        for i in range(n - 1):
            self._look_again(i)

    def between(self, i: int, others: Indices) -> Vector:
        """Return the index from class `i` to each of `others`."""
        return self._values[self._positions(i, others)]

    def closest(self) -> tuple[int, int]:
        """Return the two classes of least index. Of tied pairs, take the first in the table."""
        while True:
            i = int(self._bounds.argmin())
            if self._neighbours[i] >= 0:
                limit = self._bounds[i] + TIE * abs(self._bounds[i])
                i = int((self._bounds <= limit).argmax())
                if self._neighbours[i] >= 0:
                    return i, i + 1 + int((self._row(i) <= limit).argmax())
            self._look_again(i)

    def merge(self, i: int, j: int) -> float:
        """Merge class `j` into the earlier class `i`, and return the index that they were at."""
        self.classes = self.classes[self.classes != j]
        others = self.classes[self.classes != i]
        to_i, to_j, pair = (
            self._positions(i, others),
            self._positions(j, others),
            self._starts[i] + j,
        )
        d_ij, d_ik, d_jk = self._values[pair], self._values[to_i], self._values[to_j]
        sizes, spreads = self.sizes, self.spreads
        if isinstance(self.index, LIndex):
            c = self.index.update_coefficients(sizes[i], sizes[j], sizes[others])
            d_uk = general(c, spreads[i], spreads[j], spreads[others], d_ij, d_ik, d_jk)
            alpha, beta, gamma = self.index.weights(sizes[i], sizes[j])
            separation = (d_ij - alpha * spreads[i] - gamma * spreads[j]) / beta
            spreads[i] += 2 * separation + spreads[j]
        else:
            d_uk = self.index.update(d_ij, d_ik, d_jk)
        sizes[i] += sizes[j]
        self._values[to_i] = d_uk
        self._values[to_j] = self._values[pair] = self._bounds[j] = np.inf

        self._neighbours[(self._neighbours == i) | (self._neighbours == j)] = -1
        nearer = (others < i) & (d_uk <= self._bounds[others])
        self._bounds[others[nearer]], self._neighbours[others[nearer]] = d_uk[nearer], i
        self._look_again(i)
        return float(d_ij)

    def _positions(self, i: int, others: Indices) -> Indices:
        return np.where(others < i, self._starts[others] + i, self._starts[i] + others)

    def _row(self, i: int) -> Vector:
        return self._values[self._starts[i] + i + 1 : self._starts[i] + len(self.sizes)]

    def _look_again(self, i: int) -> None:
        row = self._row(i)
        at = int(row.argmin())
        self._bounds[i], self._neighbours[i] = row[at], i + 1 + at
