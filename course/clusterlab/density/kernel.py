"""Clusters as the dense regions of a kernel estimate (Herbin, Bonnet and Vautrot 2001)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import real_number
from .._arrays import Matrix, Vector
from .._warnings import warn
from ..data.matching import Columns
from ..data.points import points_to_cluster
from ..fitting.fit import Fit
from ..fitting.plateau import longest_plateau
from ..fitting.prediction import surviving
from ..fitting.scale import Scale
from ..partition.criterion import barycentres
from .regions import Regions

MOST_CELLS = {1: 2000, 2: 240, 3: 60}  # along each axis of the grid, by the number of columns
MOST_POINTS = 200_000
MOST_OUTSIDE = 0.25  # the share of the points that an automatic threshold may leave outside
LEVELS = 50  # thresholds tried
LEAST_BANDWIDTH, MOST_BANDWIDTH = 0.05, 10
# In a Gaussian or a uniform cloud, chance also makes separate regions. But they are specks, or
# they barely rise above the threshold. A region is convincing if it is neither.
CONVINCING_POINTS = 15  # or a fifth of a smaller table
CONVINCING_RATIO = 2  # of the density at those points to the threshold


def silverman(n: int, p: int) -> float:
    """Return Silverman's bandwidth, in standard deviations: the best one for a single Gaussian."""
    return (4 / ((p + 2) * n)) ** (1 / (p + 4))


class KernelDensity:
    """A Gaussian kernel estimate on a grid. `density` and `at_points` are shares of its peak."""

    def __init__(self, original: Matrix, bandwidth: float) -> None:
        n, p = original.shape
        if p > 3 or n > MOST_POINTS:
            raise ValueError(
                "A density is estimated on a grid, "
                f"so it takes up to 3 columns and {MOST_POINTS:,} points, "
                f"and the data has {p:,} and {n:,}. Choose columns with table.select(...), "
                "or take a sample."
            )
        self.scale = scale = Scale.of(original, by_column=True)
        self.points = points = scale.shrink(original)
        h = silverman(n, p) * real_number(bandwidth, "bandwidth", LEAST_BANDWIDTH, MOST_BANDWIDTH)
        low, high = points.min(axis=0) - 3 * h, points.max(axis=0) + 3 * h
        sizes = np.minimum(np.ceil(4 * (high - low) / h), MOST_CELLS[p]).astype(int)
        self._low, self._spacing = low, (high - low) / (sizes - 1)
        axes = [np.linspace(*ends) for ends in zip(low, high, sizes, strict=True)]
        # A kernel narrower than a cell would fall between the grid's points.
        widths = np.maximum(h, self._spacing / 2)
        density = np.zeros(sizes)
        for block in np.array_split(points, 1 + n // 1000):
            density += _bumps(block, axes, widths)
        self.density: Matrix = density / np.max(density)
        self.corners, self.widths = scale.restore(np.array([low, high])), widths * scale.units
        self._cells = tuple(((points - low) / self._spacing).round().astype(int).T)
        self.at_points: Vector = self.density[self._cells]

    def regions(self, threshold: float) -> Regions:
        """Return the connected regions that reach `threshold` and hold a point."""
        from scipy import ndimage

        grid, count = ndimage.label(self.density >= threshold, np.ones((3,) * self.density.ndim))
        inhabited = [region for region in dict.fromkeys(grid[self._cells].tolist()) if region]
        numbers = np.full(count + 1, -1)
        numbers[inhabited] = np.arange(len(inhabited))
        return Regions(numbers[grid], self._low, self._spacing)

    def count(self, threshold: float) -> int:
        return int(self.regions(threshold).grid.max()) + 1

    @cached_property
    def thresholds(self) -> Vector:
        """Evenly spaced thresholds, none of which leaves more than `MOST_OUTSIDE` outside."""
        highest = np.quantile(self.at_points, MOST_OUTSIDE, method="lower")
        return np.linspace(0, highest, LEVELS + 1)[1:]

    @cached_property
    def plateau(self) -> Vector:
        """The thresholds over which a count above 1 lasts longest."""
        return self.thresholds[longest_plateau([self.count(level) for level in self.thresholds])]

    @property
    def automatic_threshold(self) -> float:
        return float(self.plateau[len(self.plateau) // 2])

    def count_convincing(self, threshold: float, least: float) -> int:
        """Count the regions in which `least` points stand well above `threshold`."""
        high = self.at_points >= CONVINCING_RATIO * threshold
        return int((np.bincount(self.regions(threshold).grid[self._cells][high]) >= least).sum())


def _bumps(points: Matrix, axes: list[Vector], widths: Vector) -> Matrix:
    """Add up a bump for each point. A Gaussian bump is a product of one curve for each axis."""
    *others, last = (
        np.exp(-(((axis - x[:, None]) / h) ** 2) / 2)
        for axis, x, h in zip(axes, points.T, widths, strict=True)
    )
    product = np.ones((len(points), 1))
    for curves in others:
        product = (product[:, :, None] * curves[:, None, :]).reshape(len(points), -1)
    return (product.T @ last).reshape([len(axis) for axis in axes])


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DensityFit(Fit):
    """A `Fit`, with its threshold. Its centres are means, and may lie outside their clusters."""

    threshold: float


def density_clusters(
    X: ArrayLike, *, bandwidth: float = 0.5, threshold: float | None = None
) -> DensityFit:
    """Find clusters of any shape, as the connected regions where the points are dense.

    The density is estimated on a grid, by putting a small Gaussian bump on each point. Each
    connected region where the density reaches a threshold is a cluster. A point that lies outside
    every region joins the nearest region.

    Parameters
    ----------
    X : table or array of shape (n, p)
        The points, one in each row: at most 200,000 points, in at most 3 columns. The method
        rescales each column, so the units do not matter.
    bandwidth : float, default 0.5
        The width of the bumps, as a multiple of the width that Silverman's rule gives. From 0.05
        to 10. Wide bumps blur close clusters together, and narrow bumps break clusters up.
    threshold : float, optional
        The density that a region must reach, as a share of the highest density. By default, the
        method tries 50 thresholds, none of which leaves more than a quarter of the points outside.
        It chooses the number of regions, above 1, that lasts for the most thresholds.

    Returns
    -------
    Fit
        The clusters, and also the `threshold` that was used. The `centres` are the means of the
        clusters, so the centre of a ring lies outside the ring.

    Warns
    -----
    UserWarning
        If the method chose the threshold, and the data may have no clusters. A region is
        convincing if it holds 15 points at which the density is at least twice the threshold.
        The method warns if none of the 50 thresholds gives two convincing regions. It also warns
        if only one cluster of the result has 15 points. With fewer than 75 points in all, a fifth
        of the points is enough in place of 15.

    Examples
    --------
    >>> density_clusters([0, 1, 2, 20, 21, 22]).labels.tolist()
    [0, 0, 0, 1, 1, 1]
    """
    points = points_to_cluster(X)
    estimate = KernelDensity(points, bandwidth)
    if threshold is None:
        level = estimate.automatic_threshold
    else:
        level = real_number(threshold, "threshold", 0, 1)
    if level > estimate.at_points.max():
        raise ValueError(
            f"No point reaches the threshold {level:g}. "
            f"Choose at most {np.floor(100 * estimate.at_points.max()) / 100:g}."
        )
    labels, kept, predictor = surviving(
        estimate.regions(level), estimate.points, estimate.scale, Columns.of(X, points)
    )
    centres = barycentres(points, labels, len(kept))
    fit = DensityFit("density_clusters", labels, centres, threshold=level, _predictor=predictor)
    if threshold is None:
        _warn_if_unconvincing(fit, estimate)
    return fit


def _warn_if_unconvincing(fit: Fit, estimate: KernelDensity) -> None:
    least = min(CONVINCING_POINTS, len(fit.labels) / 5)
    if not any(estimate.count_convincing(level, least) > 1 for level in estimate.thresholds):
        warn(
            "The data may have no clusters: density_clusters found no two dense regions with a "
            "clear gap between them. Plot the points before you trust this result. If you can see "
            "clusters, try another bandwidth."
        )
    elif (fit.sizes >= least).sum() < 2:
        warn(
            "density_clusters chose a threshold that gives only one cluster of more than a few "
            "points. Another threshold would separate two dense regions. Set threshold= yourself, "
            "or try a larger bandwidth."
        )
