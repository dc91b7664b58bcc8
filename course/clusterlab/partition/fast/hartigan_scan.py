"""Hartigan's moves one by one. A product of matrices finds the next point that might move.

Only that point is given to the plain rule, so the moves are the plain loop's to the last bit.
"""

from collections.abc import Iterator

import numpy as np

from ..._arrays import Labels, Matrix, Vector
from ..transfer import move, transfer_costs
from .approximate import CELLS, middle_of

SHORTEST = 24  # points in a block, just after a move


class Scan:
    """Makes passes over `points`, changing `labels` and `centres`."""

    def __init__(
        self, points: Matrix, labels: Labels, centres: Matrix, tie_tolerance: float
    ) -> None:
        self.points, self.labels, self.centres = points, labels, centres
        self.tie_tolerance, self.sizes = tie_tolerance, np.bincount(labels)
        (n, p), k = points.shape, len(centres)
        # Rounding changes ‖x‖² − 2 x·g + ‖g‖² by less than this share of ‖x‖² + ‖g‖². With that
        # much taken off both, the product (−2x, 1, ‖x‖²)·(g, ‖g‖², 1) is never too large.
        self._error = (p + 10) * 2.0**-51
        self._middle, self._rows = middle_of(points), np.ones((n, p + 2))
        x = np.subtract(points, self._middle, out=self._rows[:, :p])
        norms = np.einsum("ij,ij->i", x, x)
        self._rows[:, -1] = norms * (1 - self._error)
        x *= -2
        # And since ‖g‖² ≤ 2‖x‖² + 2‖x − g‖², adding this makes up for what it may be too small.
        self._margins = 8 * self._error * norms + 1e-300
        self._columns, self._leaving = np.ones((k, p + 2)), np.zeros(k)
        for cluster in range(k):
            self._refresh(cluster)
        self._longest = max(CELLS // k, SHORTEST)
        self._row_starts = np.arange(min(self._longest, n)) * k

    def one_pass(self) -> Iterator[tuple[int, Vector | None]]:
        """Visit every point once. Yield each point that moves, with its costs."""
        points, labels, centres, sizes = self.points, self.labels, self.centres, self.sizes
        start, length = 0, 4 * SHORTEST
        while start < len(points):
            for i in self._candidates(start, start + length):
                home = labels.item(i)
                costs = transfer_costs(points[i], home, centres, sizes, self.tie_tolerance)
                if costs.item(to := int(costs.argmin())) < 0:
                    move(points, i, to, labels, centres, sizes)
                    self._refresh(home)
                    self._refresh(to)
                    yield i, costs
                    # Two centres have moved, so the rest of the block is out of date.
                    start, length = i + 1, max((length + 4 * (i - start)) // 3, SHORTEST)
                    break
            else:
                start, length = start + length, 2 * length
            length = min(length, self._longest)

    def _candidates(self, start: int, end: int) -> list[int]:
        """Return the points for which joining some cluster may cost less than leaving saves."""
        joining = self._rows[start:end].dot(self._columns.T)
        homes = self.labels[start:end]
        own = self._row_starts[: len(homes)] + homes
        saving = joining.take(own)
        saving += self._margins[start:end]
        saving *= self._leaving.take(homes)
        joining.put(own, np.inf)
        cheapest = joining.take(self._row_starts[: len(homes)] + joining.argmin(axis=1))
        return ((cheapest < saving).nonzero()[0] + start).tolist()

    def _refresh(self, cluster: int) -> None:
        """Take note of a cluster's new centre and size."""
        size, column = self.sizes.item(cluster), self._columns[cluster]
        g, weight = self.centres[cluster] - self._middle, size / (size + 1)
        np.multiply(g, weight, out=column[:-2])
        column[-2], column[-1] = weight * (1 - self._error) * float(g.dot(g)), weight
        self._leaving[cluster] = (size + 1) / (size - 1) * (1 + 8 * self._error) if size > 1 else 0
