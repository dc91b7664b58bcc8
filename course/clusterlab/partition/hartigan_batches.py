"""Hartigan's moves on many points, hundreds at a time, and still those of the one-by-one order.

In a block of points, rough distances rule out all but those near a border. We guess which of these
will move, work out from the guess the centres that each would meet, and decide again. The first
decision is always right, and so is each that follows only right ones. So the guess is right up to
the first decision that changes, and a few repeats usually settle the whole block.
"""

import numpy as np

from .._arrays import Counts, Indices, Labels, Matrix, Vector
from .hartigan import rounding
from .sieve import CELLS, Sieve

REPEATS = 8
SLACK = 1e-3  # a share of each distance, set aside for changes in the factors n/(n ± 1)


def costs_from(
    squared: Matrix, homes: Labels, sizes: Counts, magnitudes: Vector, blur: float
) -> Matrix:
    """Return `transfer_costs` for many points. `sizes` may have a row for each of them too."""
    rows = np.arange(len(homes))
    home_sizes = sizes[homes] if sizes.ndim == 1 else sizes[rows, homes]
    saving = home_sizes / np.maximum(home_sizes - 1, 1) * squared[rows, homes]
    costs = sizes / (sizes + 1) * squared - saving[:, None]
    costs[np.abs(costs) <= rounding(saving, magnitudes, blur)[:, None]] = 0.0
    costs[home_sizes == 1] = np.inf
    costs[rows, homes] = 0.0
    return costs


class Batches:
    """Makes passes over `points`, changing `labels` and `centres`."""

    def __init__(self, points: Matrix, labels: Labels, centres: Matrix, blur: float) -> None:
        self.points, self.labels, self.centres, self.blur = points, labels, centres, blur
        self.sizes, self.sieve = np.bincount(labels), Sieve(points)
        self._most = max(CELLS // centres.size, 8)  # candidates in a block
        self._length, self._reach = 256, 1e-3  # its points, and how far a centre may go in it

    def one_pass(self) -> int:
        """Visit every point once. Return how many moved."""
        start = moves = 0
        while start < len(self.points):
            end = min(start + self._length, len(self.points))
            near = self._candidates(start, end)
            crowded = len(near) > self._most
            if crowded:
                near, end = near[: self._most], int(near[self._most])
            settled, moved, farthest = self._settle(near) if len(near) else (0, 0, 0.0)
            if cut_short := settled < len(near) or farthest > self._reach:
                end = int(near[settled - 1]) + 1
            longest = max(2 * CELLS // len(self.centres), 256)
            if crowded or cut_short:
                self._length = max(end - start, self._length // 2, 64)
            elif end < len(self.points) and 4 * len(near) < self._most:
                self._length = min(2 * self._length, longest)
            self._reach = max(2 * farthest, 0.8 * self._reach, 1e-9)
            start, moves = end, moves + moved
        return moves

    def _candidates(self, start: int, end: int) -> Indices:
        """Return the points that could move while no centre goes farther than the reach."""
        joining = self.sizes / (self.sizes + 1)
        leaving = (self.sizes / np.maximum(self.sizes - 1, 1) / joining).astype(np.float32)
        self.sieve.aim(self.centres, joining)
        squared, error = self.sieve.squared(slice(start, end))
        homes = self.labels[start:end]
        own = homes * (end - start) + np.arange(end - start)
        saving = np.sqrt((squared.take(own) + error) * leaving.take(homes))
        squared.ravel()[own] = np.inf
        # A centre's move lowers the root of a cost by as much, or raises a saving's by √2 times.
        limit = saving * (1 + SLACK) + 2.5 * self._reach
        return start + np.flatnonzero(squared.min(axis=0) - error <= limit * limit)

    def _settle(self, near: Indices) -> tuple[int, int, float]:
        """Decide the first few candidates. Return how many, the moves, and a centre's farthest."""
        points, homes, rows = (
            self.points.take(near, axis=0),
            self.labels[near],
            np.arange(len(near)),
        )
        gaps, magnitudes = points[:, None] - self.centres, np.abs(points).max(axis=1)
        guess, settled = homes, len(near)
        for _ in range(REPEATS):
            movers = np.flatnonzero(guess != homes)
            sizes, shifts = self._states(gaps[movers], homes[movers], guess[movers])
            met = np.searchsorted(movers, rows)  # how many moves come before each candidate
            offsets = gaps - shifts[met] if len(movers) else gaps
            squared = np.einsum("ijk,ijk->ij", offsets, offsets)
            costs = costs_from(squared, homes, sizes[met], magnitudes, self.blur)
            best = costs.argmin(axis=1)
            used, guess = guess, np.where(costs[rows, best] < 0, best, homes)
            if not len(changed := np.flatnonzero(guess != used)):
                break
        else:
            settled = int(changed[0])
        done = int(np.searchsorted(movers, settled))
        distances = np.sqrt(np.einsum("ijk,ijk->ij", shifts, shifts).max(axis=1)) / self.sieve.unit
        # Once the state is too far from the first, the points that were ruled out may not stay out.
        factor_change = np.abs(1 / np.maximum(sizes - 1, 0.5) - 1 / np.maximum(self.sizes - 1, 0.5))
        astray = (distances > self._reach) | (factor_change.max(axis=1) > 0.8 * SLACK)
        farthest = float(distances[: done + 1].max())
        if astray[: done + 1].any():
            done = int(astray.argmax())
            settled, farthest = int(movers[done - 1]) + 1, max(distances[done], 1.01 * self._reach)
        self.labels[near[:settled]] = used[:settled]
        self.centres += shifts[done]
        self.sizes = sizes[done]
        return settled, done, farthest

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
