"""The proven optimum, by repetitive branch and bound (Brusco 2006).

Points are placed one by one. Whatever follows, the points already placed will cost at least what
they cost now, and the others at least their own optimum. When those two add up to the best
partition known, no completion can beat it, and the whole branch is skipped. The optima of the
unplaced points come from the same search: on the last k + 1 points, then the last k + 2, and so on.
"""

from collections.abc import Iterator
from math import dist
from typing import NamedTuple

import numpy as np

from .._arrays import Indices, Labels, Matrix
from .criterion import barycentres, squared_distances, within

PAUSE = 2000  # nodes between two chances for the caller to stop the search


def farthest_first(points: Matrix) -> Indices:
    """Order the points so that each is the farthest from those before: bad branches die early."""
    order = [int(squared_distances(points, points.mean(axis=0)[None]).argmax())]
    nearest = np.full(len(points), np.inf)
    while len(order) < len(points):
        nearest = np.minimum(nearest, squared_distances(points, points[order[-1:]])[:, 0])
        nearest[order[-1]] = -1
        order.append(int(nearest.argmax()))
    return np.array(order)


class Node(NamedTuple):
    """One point tried in one cluster."""

    labels: tuple[int, ...]  # of the points placed, in the order of the search
    so_far: float  # their inertia
    rest: float  # the least that the other points can cost
    best: float  # the lowest inertia known before this node
    cut: bool


class Search:
    """One search. When `run` has been exhausted, `labels` is a partition of least inertia."""

    def __init__(
        self, points: Matrix, k: int, known: Labels | None = None, *, record: bool = False
    ) -> None:
        self.order = farthest_first(points)
        self._points, self._k = points[self.order], k
        self._known = None if known is None else known[self.order]
        self._floor = [0.0] * (len(points) + 1)  # the optimum of the points from i on
        self._best = list(range(k))  # the best labels for the last points, as many as it has
        self._record = record
        self.visited = 0  # nodes: each time a point is tried in a cluster
        self.nodes: list[Node] = []  # if recording, those of the last search, on all the points
        self.completed: list[Labels] = []  # if recording, the whole partitions that were priced

    @property
    def solved(self) -> int:
        """How many points the search has taken on so far."""
        return len(self._best)

    @property
    def labels(self) -> Labels:
        """The best partition of all the points. It exists once `solved` has reached them all."""
        return self._in_table_order(self._best)

    def run(self) -> Iterator[None]:
        """Search, and yield now and then."""
        for first in reversed(range(len(self._points) - self._k)):
            self._floor[first] = self._guess(first)
            yield from self._solve(first)
            yield

    def _in_table_order(self, labels: list[int]) -> Labels:
        return np.array(labels)[np.argsort(self.order)]

    def _guess(self, first: int) -> float:
        """Take on one more point. Set a good partition to beat, and return its inertia."""
        points, k = self._points[first:], self._k
        labels = np.array(self._best)
        sizes, centres = np.bincount(labels), barycentres(points[1:], labels, k)
        joining = sizes / (sizes + 1) * squared_distances(points[:1], centres)[0]
        guesses = [np.append(joining.argmin(), labels)]
        if self._known is not None and len(set(self._known[first:].tolist())) == k:
            guesses.append(self._known[first:])
        inertias = [within(points, guess, barycentres(points, guess, k)) for guess in guesses]
        self._best = guesses[int(np.argmin(inertias))].tolist()
        if self._record and first == 0:
            self.completed.append(self.labels)
        return min(inertias)

    def _solve(self, first: int) -> Iterator[None]:
        """Try every partition of the points from `first` on that the bound cannot rule out."""
        points, floor, k = self._points[first:].tolist(), self._floor, self._k
        n = len(points)
        labels = [-1] * n  # the cluster that each point is being tried in
        # Before each point: the inertia so far, and the size and centre of each cluster in use.
        states: list[tuple[float, list[tuple[int, list[float]]]]] = [(0.0, [])]
        while states:
            i = len(states) - 1
            (inertia, clusters), x = states[i], points[i]
            needed = n - i == k - len(clusters)  # every point left must open a cluster
            c = labels[i] = max(labels[i] + 1, len(clusters) if needed else 0)
            if c > min(len(clusters), k - 1):
                labels[i] = -1
                states.pop()
                continue
            self.visited += 1
            if self.visited % PAUSE == 0:
                yield
            size, centre = clusters[c] if c < len(clusters) else (0, x)
            inertia += size / (size + 1) * dist(x, centre) ** 2
            cut = inertia + floor[first + i + 1] >= floor[first] * (1 - 1e-12)
            if self._record and first == 0:
                self.nodes.append(
                    Node(tuple(labels[: i + 1]), inertia, floor[i + 1], floor[0], cut)
                )
                if i == n - 1:
                    self.completed.append(self._in_table_order(labels))
            if cut:
                continue
            if i == n - 1:
                floor[first], self._best = inertia, labels.copy()
            else:
                joined = (
                    size + 1,
                    [g + (v - g) / (size + 1) for g, v in zip(centre, x, strict=True)],
                )
                states.append((inertia, [*clusters[:c], joined, *clusters[c + 1 :]]))
