"""Hartigan's moves on many points, hundreds at a time, and still those of the one-by-one order.

In a block of points, approximate distances rule out all but those near a border. We guess which of
these will move, work out from the guess the centres that each would meet, and decide again. The
first decision is always right, and so is each that follows only right ones. So the guess is right
up to the first decision that changes, and a few repeats usually settle the whole block.
"""

from collections.abc import Iterator

import numpy as np

from ..._arrays import Counts, Indices, Labels, Matrix, Vector
from ..transfer import rounding_error
from .approximate import CELLS, ApproximateDistances

REPEATS = 8
SLACK = 1e-3  # a share of each distance, set aside for changes in the factors n/(n ± 1)


def _costs(
    squared: Matrix, homes: Labels, sizes: Counts, magnitudes: Vector, tie_tolerance: float
) -> Matrix:
    """Return `transfer_costs` for many points, each with its own row of `sizes`."""
    rows = np.arange(len(homes))
    home_sizes = sizes[rows, homes]
    saving = home_sizes / np.maximum(home_sizes - 1, 1) * squared[rows, homes]
    costs = sizes / (sizes + 1) * squared - saving[:, None]
    costs[np.abs(costs) <= rounding_error(saving, magnitudes, tie_tolerance)[:, None]] = 0.0
    costs[home_sizes == 1] = np.inf
    costs[rows, homes] = 0.0
    return costs


class Batches:
    """Makes passes over `points`, changing `labels` and `centres`."""

    def __init__(
        self, points: Matrix, labels: Labels, centres: Matrix, tie_tolerance: float
    ) -> None:
        self.points, self.labels, self.centres = points, labels, centres
        self.tie_tolerance = tie_tolerance
        self.sizes, self.approximate = np.bincount(labels), ApproximateDistances(points)
        self._most = max(CELLS // centres.size, 8)  # candidates in a block
        self._length, self._reach = 256, 1e-3  # its points, and how far a centre may go in it
        self._across = 2 * points.shape[1] ** 0.5

    def one_pass(self) -> Iterator[tuple[int, Vector | None]]:
        """Visit every point once. Yield the last point of each block in which some have moved."""
        start = 0
        while start < len(self.points):
            end = min(start + self._length, len(self.points))
            near = self._candidates(start, end)
            crowded = len(near) > self._most
            if crowded:
                near, end = near[: self._most], int(near[self._most])
            decided, moved, farthest = self._decide(near) if len(near) else (0, 0, 0.0)
            if cut_short := decided < len(near) or farthest > self._reach:
                end = int(near[decided - 1]) + 1
            longest = max(2 * CELLS // len(self.centres), 256)
            if crowded or cut_short:
                self._length = max(end - start, self._length // 2, 64)
            elif end < len(self.points) and 4 * len(near) < self._most:
                self._length = min(2 * self._length, longest)
            # No centre can go farther than across the data, so that reach rules out no point.
            self._reach = min(max(2 * farthest, 0.8 * self._reach, 1e-9), self._across)
            start = end
            if moved:
                yield end - 1, None

    def _candidates(self, start: int, end: int) -> Indices:
        """Return the points that could move while no centre goes farther than the reach."""
        joining = self.sizes / (self.sizes + 1)
        leaving = (self.sizes / np.maximum(self.sizes - 1, 1) / joining).astype(np.float32)
        self.approximate.set_centres(self.centres, joining)
        squared, error = self.approximate.squared(slice(start, end))
        homes = self.labels[start:end]
        own = homes * (end - start) + np.arange(end - start)
        saving = np.sqrt((squared.take(own) + error) * leaving.take(homes))
        squared.ravel()[own] = np.inf
        # A centre's move lowers the root of a cost by as much, or raises a saving's by √2 times.
        limit = saving * (1 + SLACK) + 2.5 * self._reach
        return start + np.flatnonzero(squared.min(axis=0) - error <= limit * limit)

    def _decide(self, near: Indices) -> tuple[int, int, float]:
        """Decide the first few candidates. Return how many, the moves, and a centre's farthest."""
        points, homes, rows = (
            self.points.take(near, axis=0),
            self.labels[near],
            np.arange(len(near)),
        )
        gaps, magnitudes = points[:, None] - self.centres, np.abs(points).max(axis=1)
        guess, decided = homes, len(near)
        for _ in range(REPEATS):
            movers = np.flatnonzero(guess != homes)
            sizes, shifts = self._states(gaps[movers], homes[movers], guess[movers])
            met = np.searchsorted(movers, rows)  # how many moves come before each candidate
            offsets = gaps - shifts[met] if len(movers) else gaps
            squared = np.einsum("ijk,ijk->ij", offsets, offsets)
            costs = _costs(squared, homes, sizes[met], magnitudes, self.tie_tolerance)
            best = costs.argmin(axis=1)
            used, guess = guess, np.where(costs[rows, best] < 0, best, homes)
            if not len(changed := np.flatnonzero(guess != used)):
                break
        else:
            decided = int(changed[0])
        done = int(np.searchsorted(movers, decided))
        distances = (
            np.sqrt(np.einsum("ijk,ijk->ij", shifts, shifts).max(axis=1)) / self.approximate.unit
        )
        # Once the state is too far from the first, the points that were ruled out may not stay out.
        factor_change = np.abs(1 / np.maximum(sizes - 1, 0.5) - 1 / np.maximum(self.sizes - 1, 0.5))
        astray = (distances > self._reach) | (factor_change.max(axis=1) > 0.8 * SLACK)
        farthest = float(distances[: done + 1].max())
        if astray[: done + 1].any():
            done = int(astray.argmax())
            decided, farthest = int(movers[done - 1]) + 1, max(distances[done], 1.01 * self._reach)
        self.labels[near[:decided]] = used[:decided]
        self.centres += shifts[done]
        self.sizes = sizes[done]
        return decided, done, farthest

    def _states(self, gaps: Matrix, homes: Labels, targets: Labels) -> tuple[Counts, Matrix]:
        """Return the sizes, and how far the centres have gone, after 0, 1, 2… of these moves."""
        moves = np.arange(len(homes))
        signs = np.zeros((len(homes) + 1, len(self.centres)), np.intp)
        signs[moves + 1, homes], signs[moves + 1, targets] = -1, 1
        pulls = np.zeros((len(homes) + 1, *self.centres.shape))
        pulls[1:] = signs[1:, :, None] * gaps
        sizes = np.maximum(
            self.sizes + signs.cumsum(axis=0), 1
        )  # a wrong guess may empty a cluster
        return sizes, pulls.cumsum(axis=0) / sizes[:, :, None]
