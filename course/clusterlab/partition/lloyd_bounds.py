"""Lloyd's rounds on many points, looking only at those near a border (after Hamerly 2010).

A point's gap is how much nearer it is to its own centre than to any other. It can shrink by no more
than those two centres move, so the point needs no look until their moves add up to its gap.
"""

import numpy as np

from .._arrays import Indices, Labels, Matrix, Vector
from .criterion import assign, barycentres, cluster_sums, squared_distances, within
from .repair import repairs
from .results import Clustering, Step
from .rules import Rules
from .sieve import CELLS, Sieve

TIE = 1e-11  # of the data's size: far above the rounding that running sums gather


class _Clusters:
    """Labels and centres, with the running sums and the gaps that spare most of the work."""

    def __init__(self, points: Matrix, labels: Labels, centres: Matrix) -> None:
        self.points, self.sieve = points, Sieve(points)
        self.tie = TIE * (1 + np.abs(self.sieve.middle).max() / self.sieve.unit)
        self.restart(labels, centres)

    def restart(self, labels: Labels, centres: Matrix) -> None:
        self.labels, self.centres = labels.copy(), centres
        self.drift = np.zeros(len(centres))  # how much each cluster's gaps may have shrunk in all
        self.due = np.full(len(labels), -np.inf)  # the drift at which each point needs a look
        self.sums: Matrix | None = None
        self.exact = True  # the centres are those of the plain algorithm, to the last bit

    def assign(self) -> bool:
        """Send each point to its nearest centre. Return whether any moved."""
        which = np.flatnonzero(self.due <= self.drift.take(self.labels))
        labels, gaps = self._nearest(which)
        moved = np.flatnonzero(labels != self.labels.take(which))
        self.due[which] = gaps + self.drift.take(labels) - self.tie
        if self.sums is not None and 8 * len(moved) < len(self.labels):
            movers = self.points.take(which[moved], axis=0)
            for sign, clusters in ((1, labels[moved]), (-1, self.labels[which[moved]])):
                self.sums += sign * cluster_sums(movers, clusters, len(self.sizes))
                self.sizes += sign * np.bincount(clusters, minlength=len(self.sizes))
            self.labels[which] = labels
        else:
            self.labels[which], self.sums = labels, None
            self.sizes: Labels = np.bincount(self.labels, minlength=len(self.centres))
        return len(moved) > 0

    def _nearest(self, which: Indices) -> tuple[Labels, Vector]:
        labels, gaps = np.zeros(len(which), np.intp), np.zeros(len(which))
        k, step = len(self.centres), max(CELLS // len(self.centres), 256)
        bits, numbers = (k - 1).bit_length(), np.arange(k, dtype=np.int32)[:, None]
        for start in range(0, len(which) if self.sieve.aim(self.centres) else 0, step):
            block = slice(start, start + step)
            squared, error = self.sieve.squared(which[block], bits)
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
        gaps = (second - first) / self.sieve.unit
        if not self.exact and gaps.min() <= self.tie:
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
        steps = (centres - self.centres) / self.sieve.unit
        shifts = np.sqrt(np.minimum(np.einsum("ij,ij->i", steps, steps), 1e30))
        runner_up, largest = np.sort(shifts)[-2:]
        self.drift += shifts + np.where(shifts == largest, runner_up, largest)
        self.centres = centres
        if largest > 100:  # a start far outside the data, beside whose drift the gaps would be lost
            self.drift[:], self.due[:] = 0, -np.inf


def run_with_bounds(points: Matrix, first: Step, rules: Rules) -> Clustering:
    """Return where `alternate` would end. It needs two centres or more, and drops none."""
    start = np.zeros(len(points), np.intp) if first.labels is None else first.labels
    clusters, inertia = _Clusters(points, start, first.centres), first.inertia
    rounds, done = 0, False
    while not done and rounds < rules.max_iter:
        rounds += 1
        if done := not clusters.assign() and (rounds > 1 or first.labels is not None):
            break
        if not clusters.sizes.all():
            emptied = Step("assignment", clusters.labels, clusters.centres, None)
            *_, last = repairs(points, emptied, rules)
            assert last.labels is not None
            clusters.restart(last.labels, last.centres)
            clusters.sizes = np.bincount(last.labels)
        clusters.move_centres()
        if rules.tol > 0:
            earlier, inertia = inertia, within(points, clusters.labels, clusters.centres)
            done = rules.stalled(earlier, inertia)
    labels = clusters.labels
    centres = barycentres(points, labels, len(clusters.centres))
    return Clustering(labels, centres, within(points, labels, centres), done, rounds)
