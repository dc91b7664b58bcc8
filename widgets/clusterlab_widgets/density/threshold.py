"""The widget that cuts a density estimate at a threshold, and counts the regions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import real_number
from clusterlab._arrays import Labels
from clusterlab._display import cluster_sizes, number, plural
from clusterlab.density.kernel import MOST_OUTSIDE, KernelDensity

from ..core import inputs
from ..core.widget import CourseWidget
from ..drawing import clouds
from ..drawing.plane import MOST_DRAWN, Plane, checked_table, plane_of
from ..drawing.plateau import count_panel
from ..player.layers import INK, MUTED, Curve, Image, Layer
from ..player.scene import Event, Reel, Scene


class DensityExplorer(CourseWidget):
    """Draw a map of the density, and see the clusters that lie above a threshold.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        Up to 5,000 points, in one or two columns.
    bandwidth : float
        How much the density is smoothed, from 0.1 to 3, as in `clusterlab.density_clusters`.
    threshold : float, optional
        Where to cut the density, as a share of its highest value. By default, it is chosen for
        you.
    controls : list of str, optional
        The controls to keep in view, among "data", "bandwidth", "automatic" and "threshold". The
        others fold under "More". By default, all are in view.

    Attributes
    ----------
    labels : array
        The cluster of each point, as shown.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> DensityExplorer([0, 1, 2, 20, 21, 22]).labels.tolist()
    [0, 0, 0, 1, 1, 1]
    """

    def __init__(
        self,
        data: ArrayLike,
        *,
        bandwidth: float = 0.5,
        threshold: float | None = None,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data, MOST_DRAWN)
        if len(table.columns) > 2:
            raise ValueError(
                f"A map has room for 2 columns, and the data has {len(table.columns)}. "
                "Choose two with table.select(...)."
            )
        bandwidth = real_number(bandwidth, "bandwidth", 0.1, 3)
        level = 0.0 if threshold is None else real_number(threshold, "threshold", 0, 1)
        super().__init__()
        self._data = inputs.DataMenu(table, flat=True)
        self._bandwidth = inputs.real_slider("Bandwidth", bandwidth, 0.1, 3)
        self._threshold = inputs.real_slider("Threshold", level, 0, 1, step=0.005)
        self._automatic = inputs.toggle(
            "Choose for me", "Take the count that lasts longest", threshold is None
        )
        self._when(self._data.control, self._estimate)
        self._when(self._bandwidth, self._estimate)
        self._when(self._automatic, self._refresh)
        self._when(self._threshold, partial(self._set_threshold, None))
        self._lay_out(
            controls,
            {"data": self._data.control, "bandwidth": self._bandwidth},
            {"automatic": self._automatic, "threshold": self._threshold},
        )
        self._estimate()

    def _estimate(self) -> None:
        table = self._data.table()
        self._plane, self._density = (
            plane_of(table),
            KernelDensity(table.values, self._bandwidth.value),
        )
        self._levels = np.union1d(
            np.linspace(0.01, self._density.at_points.max(), 60), self._density.plateau[[0, -1]]
        )
        self._counts = [self._density.count(level) for level in self._levels]
        self._refresh()

    def _set_threshold(self, level: float | None) -> None:
        self._automatic.value = False
        if level is not None:
            self._threshold.value = level
        self._refresh()

    def _react(self, event: Event) -> None:
        self._set_threshold(self._levels[event.index])

    def _refresh(self) -> None:
        estimate, plane = self._density, self._plane
        with self._quietly():
            wanted = (
                estimate.automatic_threshold if self._automatic.value else self._threshold.value
            )
            self._threshold.value = level = min(wanted, float(estimate.at_points.max()))
        self.labels: Labels = estimate.regions(level).assign(estimate.points)
        k, outside = int(self.labels.max()) + 1, np.flatnonzero(estimate.at_points < level)
        layers = [
            *_map(plane, estimate, level),
            plane.dots(self.labels % 70),
            clouds.rings(plane, outside[:200], MUTED, 1.5),
        ]
        plateau = (
            estimate.plateau[0],
            estimate.plateau[-1],
            estimate.count(estimate.automatic_threshold),
        )
        cloud = plane.filled().panel((0, 0, 0.6, 1), layers)
        # Each column has its own bandwidth, so columns in different units need no common scale.
        alike = cloud.equal and estimate.widths.max() < 3 * estimate.widths.min()
        panels = [
            replace(cloud, equal=bool(alike)),
            count_panel(
                self._levels,
                self._counts,
                "threshold, as a share of the peak",
                (level, k),
                plateau if plateau[2] > 1 else None,
            ),
        ]
        sizes = cluster_sizes(sorted(np.bincount(self.labels).tolist(), reverse=True), 6)
        caption = (
            f"With {number(self._bandwidth.value, 3)} times Silverman's bandwidth, "
            f"the density is above {level:.1%} of its peak on {plural(k, 'island')}. "
            f"Points under water, which join the nearest island: {len(outside):,}. "
            + (f"The clusters have {sizes} points." if k > 1 else "So there is one cluster.")
        )
        rule = (
            "The green band is the count above 1 that lasts longest while at most "
            f"{MOST_OUTSIDE:.0%} of the points are under water."
        )
        self._show(Reel.of(Scene(panels, caption, rule * (plateau[2] > 1))))

    def _title(self) -> str:
        table: cl.Table = self._plane.table
        return f"the density of {table.name or plural(len(table), 'point')}"


def _map(plane: Plane, estimate: KernelDensity, level: float) -> list[Layer]:
    """Return the density: as a curve over a line, or as shading, in colour above `level`."""
    (low, high), regions = estimate.corners, estimate.regions(level).grid
    if plane.kind == "line":
        curve = np.column_stack(
            [np.linspace(low[0], high[0], len(regions)), 0.8 * estimate.density]
        )
        return [
            Curve(curve, colour=INK),
            Curve([(low[0], 0.8 * level), (high[0], 0.8 * level)], dashed=True, colour=0),
        ]
    half = (high - low) / (np.array(regions.shape) - 1) / 2
    opacity = np.where(
        regions >= 0, 0.16 + 0.34 * estimate.density, 0.55 * np.sqrt(estimate.density)
    )
    return [Image.of(low - half, high + half, np.where(regions >= 0, regions % 70, MUTED), opacity)]
