"""Where each cluster of a hierarchy goes in a drawing of its tree, and which colour it has."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Indices, Matrix, Vector

from ..player.layers import INK, MUTED, Layer, Markers, Segments
from ..player.scene import Axis, Box, Panel

LOOKS = 70  # colours and shapes repeat after this many
HEIGHT_LABELS = {"index": "index D", "inertia": "within-cluster inertia so far", "step": "step"}


class Layout:
    """Nodes have SciPy's numbers: the points, then one for each merge.

    The points of any node are a run of `order`: from `spans[node, 0]` up to `spans[node, 1]`.
    """

    def __init__(self, tree: cl.Hierarchy) -> None:
        n, self.tree = tree.n, tree
        self.n, self.sizes = n, np.concatenate([np.ones(n, np.intp), tree.sizes])
        self.firsts = np.arange(2 * n - 1)  # the first point of each node
        self.parents = np.full(2 * n - 1, 2 * n - 1)
        for m, pair in enumerate(tree.merges):
            self.firsts[n + m], self.parents[pair] = self.firsts[pair].min(), n + m
        starts, self.colours = np.zeros(2 * n - 1, np.intp), np.zeros(2 * n - 1, np.intp)
        # From the root down, the larger part keeps the colour, and the smaller takes the next one.
        # So the k clusters of any cut have the first k colours.
        for m in reversed(range(n - 1)):
            a, b = sorted(tree.merges[m], key=lambda node: self.firsts[node])
            starts[a], starts[b] = starts[n + m], starts[n + m] + self.sizes[a]
            larger, smaller = (a, b) if self.sizes[a] >= self.sizes[b] else (b, a)
            self.colours[larger], self.colours[smaller] = self.colours[n + m], (n - 1 - m) % LOOKS
        self.spans = np.column_stack([starts, starts + self.sizes])

    def clusters(self, merges: int) -> Indices:
        """Return the nodes that are clusters after so many merges, in the order of the leaves."""
        made = self.n + merges
        nodes = np.flatnonzero(self.parents[:made] >= made)
        return nodes[self.spans[nodes, 0].argsort()]

    def members(self, node: int) -> Indices:
        """Return the points of a node."""
        (low, high), ranks = self.spans[node], self.spans[: self.n, 0]
        return np.flatnonzero((low <= ranks) & (ranks < high))

    def holders(self, merges: int) -> Indices:
        """Return the node that holds each point after so many merges."""
        nodes = self.clusters(merges)
        return np.repeat(nodes, self.sizes[nodes])[self.spans[: self.n, 0]]

    def tints(self, merges: int, k: int) -> Indices:
        """Return each node's colour after so many merges, cut into k clusters.

        A point that is still alone is muted, and a branch above the cut has no cluster.
        """
        done = min(merges, self.n - k)
        tints = self.colours[self.holders(done)][self.firsts]
        if done < self.n - k:
            tints[: self.n][self.parents[: self.n] >= self.n + done] = MUTED
        tints[self.n + done :] = INK
        return tints


@dataclass(frozen=True, eq=False)
class Drawing:
    """A tree lying on its side, with its lower branches folded into `most` leaves at most."""

    layout: Layout
    kind: str  # of height
    name: Callable[[int], str]  # of a node
    most: int
    leaf_name: Callable[[int], str] = str

    @property
    def folded(self) -> int:
        """How many merges lie inside the leaves."""
        return max(self.layout.n - self.most, 0)

    @cached_property
    def leaves(self) -> Indices:
        return self.layout.clusters(self.folded)

    @cached_property
    def heights(self) -> Vector:
        return self.layout.tree.heights(self.kind)

    @cached_property
    def places(self) -> Matrix:
        """The height and the row of every node. One inside a fold has the fold's row."""
        layout, n = self.layout, self.layout.n
        leaf_of = (
            np.searchsorted(layout.spans[self.leaves, 0], layout.spans[:, 0], side="right") - 1
        )
        rows = -leaf_of.astype(float)
        for m in range(self.folded, n - 1):
            rows[n + m] = rows[layout.tree.merges[m]].mean()
        return np.column_stack([np.concatenate([np.zeros(n), self.heights]), rows])

    def x(self, merges: int) -> Axis:
        """Return the axis after so many merges. It widens by round steps as the tree grows."""
        so_far = self.heights[: max(merges, 1)]
        low, high = self._foot(merges) or min(so_far.min(), 0), max(so_far.max(), 0)
        if high > 0:
            rounded = next(
                m * 10.0**e
                for e in [np.floor(np.log10(high))]
                for m in (1, 2, 5, 10.01)
                if m * 10.0**e >= high
            )
            high = self.heights.max() if self._foot(merges) else min(rounded, self.heights.max())
        span = high - low or 1.0
        return Axis(
            low - 0.03 * span,
            high + 0.09 * span,
            HEIGHT_LABELS[self.kind],
            whole=self.kind == "step",
        )

    def _foot(self, merges: int) -> float:
        """Return where leaves are drawn: by step, the folds would take all the room."""
        return max(self.folded - 6, 0) if self.kind == "step" and merges > self.folded else 0

    def branches(self, merges: int, tints: Indices, *, pick: bool = False) -> list[Layer]:
        """Return the tree as far as it has grown."""
        layout, n, places = self.layout, self.layout.n, self.places.copy()
        if foot := self._foot(merges):
            places[:, 0] = np.maximum(places[:, 0], foot)
        nodes = np.arange(n + self.folded, n + max(merges, self.folded))
        children = layout.tree.merges[nodes - n].ravel()
        corners = np.column_stack([places[nodes.repeat(2), 0], places[children, 1]])
        leaves = np.column_stack([np.full(len(self.leaves), float(foot)), places[self.leaves, 1]])
        layers = [
            *self._folds(merges, tints, leaves),
            Segments(places[children], to=corners, colour=tints[children], width=1.6),
            Segments(corners[::2], to=corners[1::2], colour=tints[nodes], width=1.6),
        ]
        # A fold stands for one cluster only once all of its merges are made.
        whole = self.leaves < n + merges
        leaf_tints = np.where(whole, tints[self.leaves], MUTED)
        for key, xy, shown, colour, size in [
            ("leaves", leaves, self.leaves, leaf_tints, 3),
            ("nodes", places[nodes], nodes, tints[nodes], 2.2),
        ]:
            names = [self.name(node) for node in shown.tolist()]
            layers.append(
                Markers(
                    xy,
                    colour=colour,
                    size=size,
                    key=key,
                    names=names,
                    spans=layout.spans[shown],
                    pick=pick,
                    glide=False,
                )
            )
        return layers

    def _folds(self, merges: int, tints: Indices, leaves: Matrix) -> list[Layer]:
        """Return a wedge for each fold, which reaches as far as its latest merge."""
        n, tips = self.layout.n, leaves.copy()
        inside = self.places[n : n + min(merges, self.folded)]
        tips[(-inside[:, 1]).astype(int), 0] = inside[:, 0]
        grown = np.flatnonzero(tips[:, 0] > leaves[:, 0] if self._foot(merges) else tips[:, 0])
        colour = np.where(self.leaves[grown] < n + merges, tints[self.leaves[grown]], MUTED)
        return [
            Segments(leaves[grown] + (0, side), to=tips[grown], colour=colour, width=1.2)
            for side in (-0.38, 0.38)
        ]

    def cut_at(self, k: int) -> tuple[float, bool]:
        """Return a height for the cut into k clusters, and whether a line there gives them."""
        done = self.layout.n - k
        below = self.heights[:done].max() if done else min(self.heights.min(), 0)
        if k == 1:
            return (below + self.x(done).high) / 2, True
        above = self.heights[done:].min()
        return (below + max(above, below)) / 2, bool(below < above)

    def panel(
        self,
        box: Box,
        layers: list[Layer],
        title: str,
        merges: int,
    ) -> Panel:
        """Return the panel of these layers, with the leaves' names beside it."""
        texts = [clipped(self.leaf_name(leaf), 18) for leaf in self.leaves.tolist()]
        room = min(6 * max(map(len, texts), default=0) + 4, 104)
        y = Axis(
            0.3 - len(self.leaves),
            1.2,
            ticks=[(-row, text) for row, text in enumerate(texts)],
            room=room,
        )
        return Panel(box, self.x(merges), y, layers, title)


def clipped(text: str, most: int) -> str:
    """Shorten a cluster's name, but keep the size at its end."""
    size = re.search(r"( and [\d,]+ more}?)?$", text)
    assert size is not None
    name, room = text[: size.start()], max(most - len(size[0]), 6)
    return text if len(name) <= room else f"{name[: room - 1]}…{size[0]}"
