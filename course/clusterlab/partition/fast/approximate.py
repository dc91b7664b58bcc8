"""Approximate distances, with a bound on their error, to find the points that need exact ones."""

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Indices, Matrix, Vector

Single = NDArray[np.float32]
CELLS = 2**17  # distances in a block: what a processor's cache holds


def middle_of(points: Matrix) -> Vector:
    """Return a place among the points to measure from, so that their norms are small."""
    sample = points[:: len(points) // 30 + 1]
    return np.sort(sample, axis=0)[len(sample) // 2]


class ApproximateDistances:
    """The points in single precision, centred, and divided by `unit`.

    Each row is (x, 1, ‖x‖²), so that one product of matrices gives ‖x‖² − 2 x·g + ‖g‖².
    """

    def __init__(self, points: Matrix) -> None:
        n, p = points.shape
        self.middle = points[:: n // 1000 + 1].mean(axis=0)
        self.unit = (
            float(max(points.max() - self.middle.min(), self.middle.max() - points.min())) or 1.0
        )
        self._rows = np.ones((n, p + 2), np.float32)
        for start in range(0, n, step := CELLS // p + 1):
            block = (points[start : start + step] - self.middle) / self.unit
            self._rows[start : start + step, :p] = block
            self._rows[start : start + step, p + 1] = np.einsum("ij,ij->i", block, block)

    def set_centres(self, centres: Matrix, weights: Vector | float = 1.0) -> bool:
        """Measure to these centres from now on. Return False if single precision cannot."""
        scaled = (centres - self.middle) / self.unit
        if not np.abs(scaled).max() < 1e12:
            return False
        norms = np.einsum("ij,ij->i", scaled, scaled)
        factors = np.concatenate([-2 * scaled.T, [norms, np.ones(len(norms))]]) * weights
        self._factors = factors.T.astype(np.float32)
        self._largest = float(norms.max()) + 1e-30
        return True

    def squared(self, which: slice | Indices, spoilt_bits: int = 0) -> tuple[Single, Single]:
        """Return weighted squared distances, a row for each centre, and each point's error."""
        rows = self._rows[which] if isinstance(which, slice) else self._rows.take(which, axis=0)
        # The terms add up to at most 2(‖x‖² + ‖g‖²) in size, and each of the p + 2 additions and
        # the few conversions can lose 2⁻²⁴ of that.
        share = (rows.shape[1] + 8 + 2 ** (spoilt_bits + 1)) * 2.0**-23
        return self._factors @ rows.T, (rows[:, -1] + self._largest) * share
