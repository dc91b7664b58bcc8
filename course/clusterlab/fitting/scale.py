"""The scale that the methods work on."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Frozen, Matrix, Vector

FARTHEST = 1e9  # in spreads: much farther out, rounding makes every centre seem equally near


@dataclass(frozen=True, eq=False)
class Scale(Frozen):
    """A change of origin and units, after which a method's default settings suit any data."""

    origin: Vector
    units: Vector

    @classmethod
    def of(cls, points: Matrix, *, by_column: bool = False) -> "Scale":
        """Give the cloud a spread of 1: keeping its shape, or in each column separately."""
        offsets = points - points[0]  # a constant column is then exactly zero
        reach = np.abs(offsets).max(axis=0)
        if not by_column:
            reach[:] = reach.max()
        reach[reach == 0] = 1
        variances = (offsets / reach).var(axis=0)
        spread = np.sqrt(variances if by_column else variances.mean())
        units = reach * np.where(spread > 0, spread, 1)
        if by_column:  # a column that varies only by rounding must not be magnified into clusters
            size = np.abs(points[0])
            units = np.where((spread > 0) & (reach <= 4 * np.spacing(size)), size, units)
        return cls(points[0] + offsets.mean(axis=0), np.maximum(units, np.finfo(float).tiny))

    def shrink(self, points: Matrix) -> Matrix:
        """Return `points` on this scale. One beyond `FARTHEST` is brought in along its ray."""
        with np.errstate(over="ignore"):
            scaled = np.clip((points - self.origin) / self.units, -1e300, 1e300)
        return scaled / np.maximum(np.abs(scaled).max(axis=1, keepdims=True) / FARTHEST, 1)

    def restore(self, points: Matrix) -> Matrix:
        return points * self.units + self.origin

    def restore_covariances(self, covariances: Matrix) -> Matrix:
        return covariances * np.outer(self.units, self.units)
