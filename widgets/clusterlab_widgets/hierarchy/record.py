"""One run of the builder: the tree, and a corner of the table of indices before each merge."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Indices, Matrix, Vector
from clusterlab.hierarchy.agglomeration import build_tree
from clusterlab.hierarchy.distances import Distances
from clusterlab.hierarchy.fast.merging import Forest, merge_closest
from clusterlab.hierarchy.named import TIE, Index

MOST_IN_TABLE = 6
Pair = tuple[int, int]  # of clusters, each by its first point


@dataclass(frozen=True, eq=False)
class State:
    """A few clusters, among them the closest two, and the indices between them."""

    clusters: Indices  # by their first points
    values: Matrix
    sizes: Vector
    spreads: Vector
    best: Pair
    chosen: Pair  # what is merged next

    def at(self, first: int) -> int:
        """Return the row of a cluster."""
        return int(np.searchsorted(self.clusters, first))

    def value(self, i: int, j: int) -> float:
        return float(self.values[self.at(i), self.at(j)])

    @property
    def is_best(self) -> bool:
        """Whether the pair chosen is the closest, or ties with it."""
        least = self.value(*self.best)
        return self.value(*self.chosen) <= least + TIE * abs(least)

    @property
    def third(self) -> int | None:
        """Return a cluster on which to show the update: the nearest to the pair."""
        others = [c for c in self.clusters.tolist() if c not in self.chosen]
        return min(
            others, key=lambda c: float(f"{self.value(self.chosen[0], c):.10e}"), default=None
        )


@dataclass(frozen=True, eq=False)
class Record:
    """A hierarchy, with `states[m]` from just before merge m (counted from 0)."""

    tree: cl.Hierarchy
    index: Index
    states: list[State]
    by_hand: frozenset[int]


def record(
    distances: Distances,
    index: Index,
    power: float | None,
    forced: Sequence[Pair] = (),
    by_hand: frozenset[int] = frozenset(),
) -> Record:
    """Make the merges in `forced`, and then the best ones."""
    states: list[State] = []

    def choose(forest: Forest) -> Pair:
        best = forest.closest()
        chosen = forced[len(states)] if len(states) < len(forced) else best
        # The table keeps the two clusters of the update that the caption has just worked out.
        newest = [
            c for state in states[-1:] for c in (state.chosen[0], state.third) if c is not None
        ]
        states.append(_state(forest, best, chosen, {*best, *chosen, *newest}))
        return chosen

    tree = build_tree(distances, index, power, partial(merge_closest, choose=choose))
    return Record(tree, index, states, by_hand)


def _state(forest: Forest, best: Pair, chosen: Pair, needed: set[int]) -> State:
    others = forest.clusters[forest.clusters != chosen[0]]
    # As float32, indices that differ only by rounding keep the table's order on every machine.
    with np.errstate(over="ignore"):
        order = forest.between(chosen[0], others).astype(np.float32).argsort(kind="stable")
    nearest = [c for c in others[order[:MOST_IN_TABLE]].tolist() if c not in needed]
    clusters = np.array(sorted([*needed, *nearest][:MOST_IN_TABLE]))
    values = np.zeros((len(clusters), len(clusters)))
    for row, c in enumerate(clusters[:-1]):
        values[row, row + 1 :] = forest.between(c, clusters[row + 1 :])
    return State(
        clusters, values + values.T, forest.sizes[clusters], forest.spreads[clusters], best, chosen
    )
