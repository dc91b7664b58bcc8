"""The costs that k-medoids compares, kept up to date instead of being added up afresh.

After one swap, most points keep their nearest and their second nearest medoid, so their terms in
every sum stay as they were. The split of a swap's cost is Schubert and Rousseeuw's (2021).
"""

import numpy as np

from ..._arrays import Indices, Labels, Matrix, Vector

BLOCK = 2**16  # distances taken at a time, so that they stay in the processor's cache


class CappedSums:
    """For each cluster c and each row x: Σ min(distance from x to o, cap of o), over o in c."""

    def __init__(self, distances: Matrix, k: int) -> None:
        n = len(distances)
        self._distances, self._sums = distances, np.zeros((k, n))
        self._labels, self._caps = np.zeros(n, np.intp), np.zeros(n)

    def of(self, labels: Labels, caps: Vector) -> Matrix:
        changed = np.flatnonzero((labels != self._labels) | (caps != self._caps))
        if 2 * len(changed) > len(labels):
            changed, self._sums = np.arange(len(labels)), np.zeros_like(self._sums)
        else:
            self._add(changed, -1)
        self._labels, self._caps = labels, caps
        self._add(changed, +1)
        return self._sums

    def _add(self, rows: Indices, sign: int) -> None:
        step = BLOCK // len(self._distances) + 1
        for cluster in np.unique(self._labels[rows]):
            members = rows[self._labels[rows] == cluster]
            for start in range(0, len(members), step):
                some = members[start : start + step]
                block = self._distances[some]
                np.minimum(block, self._caps[some, None], out=block)
                self._sums[cluster] += np.full(len(some), float(sign)) @ block


class Costs:
    """Gives what `medoids.Costs` gives, several times sooner."""

    def __init__(self, distances: Matrix, k: int) -> None:
        self.distances = distances
        self._adding = CappedSums(distances, 1)
        self._staying, self._leaving = CappedSums(distances, k), CappedSums(distances, k)

    def of_adding(self, nearest: Vector) -> Vector:
        return self._adding.of(np.zeros(len(nearest), np.intp), nearest)[0].copy()

    def of_swaps(self, medoids: Indices) -> Matrix:
        to_medoids = self.distances[medoids]
        labels, nearest = to_medoids.argmin(axis=0), to_medoids.min(axis=0)
        to_medoids[labels, np.arange(len(labels))] = np.inf
        # The points of the medoid that leaves fall back on their second nearest medoid.
        staying = self._staying.of(labels, nearest)
        return staying.sum(axis=0) - staying + self._leaving.of(labels, to_medoids.min(axis=0))
