"""Regions on a grid, and the one that each point belongs to."""

from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Frozen, Indices, Labels, Matrix, Vector


@dataclass(frozen=True, eq=False)
class Regions(Frozen):
    """`grid` holds the region of each cell, or −1. Cell 0 is at `low`, and `spacing` parts them."""

    grid: Labels
    low: Vector
    spacing: Vector

    def assign(self, points: Matrix) -> Labels:
        """Give each point the region that it lies in, or else the nearest one."""
        cells = ((points - self.low) / self.spacing).round()
        on_grid = ((cells >= 0) & (cells < self.grid.shape)).all(axis=1)
        labels = np.full(len(points), -1)
        labels[on_grid] = self.grid[tuple(cells[on_grid].astype(int).T)]
        if (outside := labels < 0).any():
            labels[outside] = self._nearest(points[outside])
        return labels

    def _nearest(self, points: Matrix) -> Labels:
        from scipy import ndimage, spatial

        inside = self.grid >= 0
        border = inside & ~ndimage.binary_erosion(inside)
        _, nearest = spatial.KDTree(self.low + np.argwhere(border) * self.spacing).query(points)
        return self.grid[border][nearest]

    def only(self, kept: Indices) -> "Regions":
        """Return the regions `kept`, numbered from 0."""
        grid = np.where(np.isin(self.grid, kept), np.searchsorted(kept, self.grid), -1)
        return replace(self, grid=grid)
