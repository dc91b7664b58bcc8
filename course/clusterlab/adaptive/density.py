"""Clusters as the islands of a density estimate (Herbin, Bonnet and Vautrot 2001)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import real_number
from .._arrays import Labels, Matrix, Vector
from ..data.points import as_points
from ..partition.criterion import barycentres
from ..partition.results import by_first_appearance
from .fit import Fit, Scale
from .plateau import longest_plateau

MOST_CELLS = {1: 2000, 2: 240, 3: 60}  # along each axis of the grid, by the number of columns
MOST_POINTS = 200_000
MOST_OUTSIDE = 0.25  # the share of the points that an automatic threshold may leave under water
LEVELS = 50  # thresholds tried
LEAST_BANDWIDTH, MOST_BANDWIDTH = 0.05, 10


def silverman(n: int, p: int) -> float:
    """Return Silverman's bandwidth, in standard deviations: the best one for a single Gaussian."""
    return (4 / ((p + 2) * n)) ** (1 / (p + 4))


class Landscape:
    """A Gaussian kernel estimate of the density, on a grid. `heights` are shares of its peak."""

    def __init__(self, original: Matrix, bandwidth: float) -> None:
        n, p = original.shape
        if p > 3 or n > MOST_POINTS:
            raise ValueError(
                "A density is estimated on a grid, "
                f"so it takes up to 3 columns and {MOST_POINTS:,} points, "
                f"and the data has {p:,} and {n:,}. Choose columns with table.select(...), "
                "or take a sample."
            )
        scale = Scale.of(original, by_column=True)
        points = scale.shrink(original)
        h = silverman(n, p) * real_number(bandwidth, "bandwidth", LEAST_BANDWIDTH, MOST_BANDWIDTH)
        low, high = points.min(axis=0) - 3 * h, points.max(axis=0) + 3 * h
        sizes = np.minimum(np.ceil(4 * (high - low) / h), MOST_CELLS[p]).astype(int)
        self._spacing = (high - low) / (sizes - 1)
        axes = [np.linspace(*ends) for ends in zip(low, high, sizes, strict=True)]
        # A kernel narrower than a cell would fall between the grid's points.
        widths = np.maximum(h, self._spacing / 2)
        heights = np.zeros(sizes)
        for block in np.array_split(points, 1 + n // 1000):
            heights += _bumps(block, axes, widths)
        self.heights: Matrix = heights / np.max(heights)
        self.corners, self.widths = scale.restore(np.array([low, high])), widths * scale.units
        self._cells = tuple(((points - low) / self._spacing).round().astype(int).T)
        self.at_points: Vector = self.heights[self._cells]

    def islands(self, threshold: float) -> Labels:
        """Number the connected regions from `threshold` up that hold a point. The rest is −1."""
        from scipy import ndimage

        regions, count = ndimage.label(self.heights >= threshold, np.ones((3,) * self.heights.ndim))
        inhabited = [region for region in dict.fromkeys(regions[self._cells].tolist()) if region]
        numbers = np.full(count + 1, -1)
        numbers[inhabited] = np.arange(len(inhabited))
        return numbers[regions]

    def count(self, threshold: float) -> int:
        return int(self.islands(threshold).max()) + 1

    def labels(self, threshold: float) -> Labels:
        """Give each point its island, or the nearest one."""
        from scipy import ndimage

        islands = self.islands(threshold)
        nearest = ndimage.distance_transform_edt(islands < 0, self._spacing, False, True)
        return islands[tuple(nearest)][self._cells]

    @cached_property
    def plateau(self) -> Vector:
        """The thresholds over which a count above 1 lasts longest, with most points still dry."""
        levels = np.linspace(
            0, np.quantile(self.at_points, MOST_OUTSIDE, method="lower"), LEVELS + 1
        )[1:]
        return levels[longest_plateau([self.count(level) for level in levels])]

    @property
    def usual_threshold(self) -> float:
        return float(self.plateau[len(self.plateau) // 2])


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
    """Return the connected regions where the density is high. Other points join the nearest region.

    bandwidth: as a multiple of Silverman's, for each column. His own blurs close clusters together.
    threshold: as a share of the highest density. By default, the one whose count above 1 lasts
    longest, among those that leave at most a quarter of the points outside.

    >>> density_clusters([0, 1, 2, 20, 21, 22]).labels.tolist()
    [0, 0, 0, 1, 1, 1]
    """
    points = as_points(X)
    landscape = Landscape(points, bandwidth)
    level = (
        landscape.usual_threshold
        if threshold is None
        else real_number(threshold, "threshold", 0, 1)
    )
    if level > landscape.at_points.max():
        raise ValueError(
            f"No point reaches the threshold {level:g}. "
            f"Choose at most {np.floor(100 * landscape.at_points.max()) / 100:g}."
        )
    labels = by_first_appearance(landscape.labels(level))
    return DensityFit(
        "density_clusters", labels, barycentres(points, labels, labels.max() + 1), threshold=level
    )
