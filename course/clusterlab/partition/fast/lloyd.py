"""Lloyd's rounds on many points, looking only at those near a border (after Hamerly 2010).

A point's gap is how much nearer it is to its own centre than to any other. It can shrink by no more
than those two centres move, so the point needs no look until their moves add up to its gap.
"""

from collections.abc import Iterator

import numpy as np

from ..._arrays import Indices, Labels, Matrix, Vector
from ..criterion import assign, barycentres, squared_distances
from ..options import EarlyStopping, Options
from ..problem import Problem
from ..repair import repairs
from ..results import State
from .approximate import CELLS, ApproximateDistances

MANY = 200_000  # operations in a round of the plain loop, from which it pays to keep bounds
TIE = 1e-11  # of the data's size: far above the rounding that running sums gather


class _Bounds:
    """Labels and centres, with the running sums and the gaps that spare most of the work."""

    def __init__(self, points: Matrix, labels: Labels, centres: Matrix) -> None:
        self.points, self.approximate = points, ApproximateDistances(points)
        self.tie = TIE * (1 + np.abs(self.approximate.middle).max() / self.approximate.unit)
        self.restart(labels, centres)

    def restart(self, labels: Labels, centres: Matrix) -> None:
        self.labels, self.centres = labels.copy(), centres
        self.drift = np.zeros(len(centres))  # how much each cluster's gaps may have shrunk in all
        self.due = np.full(len(labels), -np.inf)  # the drift at which each point needs a look
        self.sums: Matrix | None = None
        self.sizes = np.bincount(labels, minlength=len(centres))
        self.exact = True  # the centres are those of the plain algorithm, to the last bit

    def assign(self) -> bool:
        """Send each point to its nearest centre. Return whether any moved."""
        self.met_a_tie, k = False, len(self.centres)
        (which,) = (self.due <= self.drift.take(self.labels)).nonzero()
        labels, gaps = self._nearest(which)
        gaps += (self.drift - self.tie).take(labels)
        self.due[which] = gaps
        (changed,) = (labels != self.labels.take(which)).nonzero()
        moved, new = which.take(changed), labels.take(changed)
        old, self.labels[moved] = self.labels.take(moved), new
        self.sizes += np.bincount(new, minlength=k) - np.bincount(old, minlength=k)
        if self.sums is not None and len(moved) < min(len(self.labels) / 4, 4 * CELLS / k):
            signs, columns = np.zeros((k, len(moved))), np.arange(len(moved))
            signs[new, columns], signs[old, columns] = 1, -1
            self.sums += signs.dot(self.points.take(moved, axis=0))
        else:
            self.sums = None
        return len(moved) > 0

    def _nearest(self, which: Indices) -> tuple[Labels, Vector]:
        labels, gaps = np.zeros(len(which), np.intp), np.zeros(len(which))
        k, step = len(self.centres), max(CELLS // len(self.centres), 256)
        bits, numbers = (k - 1).bit_length(), np.arange(k, dtype=np.int32)[:, None]
        for start in range(
            0, len(which) if self.approximate.set_centres(self.centres) else 0, step
        ):
            block = slice(start, start + step)
            squared, error = self.approximate.squared(which[block], bits)
            # With its label in the last bits of each distance, a minimum also says whose it is.
            tagged = squared.view(np.int32)
            tagged &= -(1 << bits)
            tagged |= numbers
            first = squared.min(axis=0)
            labels[block] = first.view(np.int32) & ((1 << bits) - 1)
            squared.ravel()[labels[block] * len(first) + np.arange(len(first))] = np.inf
            second = np.maximum(squared.min(axis=0) - error, 0)
            gaps[block] = np.sqrt(second) - np.sqrt(first + error)
        doubtful = np.flatnonzero(gaps <= self.tie)
        for start in range(0, len(doubtful), step):
            few = doubtful[start : start + step]
            labels[few], gaps[few] = self._exactly(self.points.take(which[few], axis=0))
        return labels, gaps

    def _exactly(self, points: Matrix) -> tuple[Labels, Vector]:
        squared = squared_distances(points, self.centres)
        first, second = np.sqrt(np.partition(squared, 1, axis=1)[:, :2].T)
        gaps = (second - first) / self.approximate.unit
        self.met_a_tie |= bool(gaps.min() <= self.tie)
        if self.met_a_tie and not self.exact:
            # A tie must fall as it does in the plain algorithm, so take that one's very centres.
            self.centres, self.exact = (
                barycentres(self.points, self.labels, len(self.centres)),
                True,
            )
            return assign(points, self.centres), gaps
        return squared.argmin(axis=1), gaps

    def move_centres(self) -> None:
        """Take each centre to the mean of its cluster."""
        self.exact = self.sums is None
        if self.sums is None:
            centres = barycentres(self.points, self.labels, len(self.centres))
            self.sums = centres * self.sizes[:, None]
        else:
            centres = self.sums / self.sizes[:, None]
        steps = (centres - self.centres) / self.approximate.unit
        shifts = np.sqrt(np.minimum(np.einsum("ij,ij->i", steps, steps), 1e30))
        runner_up, largest = np.sort(shifts)[-2:]
        self.drift += shifts + np.where(shifts == largest, runner_up, largest)
        self.centres = centres
        if largest > 100:  # a start far outside the data, beside whose drift the gaps would be lost
            self.drift[:], self.due[:] = 0, -np.inf


def is_worthwhile(problem: Problem) -> bool:
    """Say whether `alternate` can do this run, and is quicker at it than the plain loop."""
    (n, p), k = problem.points.shape, problem.k
    return k > 1 and problem.options.empty != "drop" and n * (k * (p + 1) + 50) >= MANY


def alternate(points: Matrix, start: State, options: Options) -> Iterator[State]:
    """Yield the state after each of the plain loop's rounds. All share one array of labels."""
    first = np.zeros(len(points), np.intp) if start.labels is None else start.labels
    bounds, stopping = _Bounds(points, first, start.centres), EarlyStopping(points, start, options)
    for iteration in range(1, options.max_iter + 1):
        if not bounds.assign() and (iteration > 1 or start.labels is not None):
            yield State("assignment", bounds.labels, bounds.centres, iteration, converged=True)
            return
        if repaired := not bounds.sizes.all():
            *_, (labels, centres) = repairs(points, bounds.labels, bounds.centres, options)
            bounds.restart(labels, centres)
        bounds.move_centres()
        done = stopping.gains_too_little(bounds.labels, bounds.centres)
        if repaired or bounds.met_a_tie:  # any other round lowers the inertia
            done = done or stopping.goes_in_circles(bounds.labels, bounds.centres)
        yield State("barycentre", bounds.labels, bounds.centres, iteration, converged=done)
        if done:
            return
