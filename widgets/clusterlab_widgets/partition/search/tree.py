"""Branch and bound, drawn as a tree that grows by one point at each step."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from clusterlab._arrays import Labels, Matrix
from clusterlab._display import number, plural
from clusterlab.partition.branch_and_bound import Node, Search
from clusterlab.partition.criterion import exact_origin

from ...core.wording import sets
from ...drawing import clouds
from ...drawing.plane import Plane
from ...player.layers import ALERT, GOOD, INK, MUTED, Boxes, Layer, Markers, Segments, Texts
from ...player.scene import Axis, Panel, Pseudocode, Reel, Scene

MOST_POINTS = 8
MOST_LABELLED = 40  # leaves, above which only the newest cut has its count written
HEIGHT = 420
CODE = (
    "Guess a partition: it is the best known",
    "For each branch still to try:",
    "  Put the next point in a cluster",
    "  If the bound ≥ the best known:",
    "    Cut the branch",
    "  Else if every point is placed:",
    "    This partition is the new best known",
    "No branch is left: the best is proven",
)


@cache
def completions(left: int, in_use: int, k: int) -> int:
    """Count the ways to place the points that are left, so that there are k clusters in the end.

    >>> completions(3, 1, 2), completions(2, 2, 2)
    (7, 4)
    """
    if left == 0 or in_use > k:
        return int(in_use == k)
    return in_use * completions(left - 1, in_use, k) + completions(left - 1, in_use + 1, k)


@dataclass(frozen=True, eq=False)
class Tree:
    """Step 0 is the first guess, each later step is a node, and a last step sums up."""

    plane: Plane
    k: int

    @cached_property
    def _search(self) -> Search:
        points = self.plane.table.values
        search = Search(points - exact_origin(points), self.k, record=True)
        for _ in search.run():
            pass
        return search

    @property
    def _nodes(self) -> list[Node]:
        return self._search.nodes

    @cached_property
    def steps(self) -> Labels:
        """The labels at each step, with −1 for a point that is not placed yet."""
        search = self._search
        partial = np.full((len(self._nodes), len(search.order)), -1)
        for labels, node in zip(partial, self._nodes, strict=True):
            labels[search.order[: len(node.labels)]] = node.labels
        return np.vstack([[*search.completed, search.labels][0], partial, search.labels])

    def reel(self) -> Reel:
        return Reel(len(self.steps), self._scene, height=HEIGHT)

    @cached_property
    def _names(self) -> list[str]:
        table = self.plane.table
        if self.plane.kind == "line" and not table.named:
            return [number(x) for x in table.values[:, 0]]
        return list(table.rows)

    def _saved(self, node: Node) -> int:
        """Count the partitions below a cut. A whole partition has been priced, so it saves none."""
        left = len(self._names) - len(node.labels)
        return completions(left, max(node.labels) + 1, self.k) if node.cut and left else 0

    @cached_property
    def _places(self) -> tuple[Matrix, Matrix]:
        """Return the place of each node and of its parent. A parent is midway over its children."""
        paths = [node.labels for node in self._nodes]
        parents = {path[:-1] for path in paths}
        x = {path: float(i) for i, path in enumerate(p for p in paths if p not in parents)}
        for path in reversed(paths):
            if path in parents:
                x[path] = float(np.mean([x[(*path, c)] for c in range(self.k) if (*path, c) in x]))
        own, above = (
            np.reshape([(x[path], -len(path)) for path in each], (-1, 2))
            for each in (paths, [path[:-1] or path for path in paths])
        )
        return own, above

    def _inertia(self, labels: Labels) -> float:
        values = self.plane.table.values
        return float(((values - self.plane.table.means(labels).values[labels]) ** 2).sum())

    def _scene(self, position: int) -> Scene:
        shown = min(position, len(self._nodes))
        node = self._nodes[position - 1] if 0 < position <= len(self._nodes) else None
        labels, n = self.steps[position], len(self._names)
        best = self._inertia(labels) if node is None else node.best
        if node is None:
            lit = 7 if position else 0
        else:
            lit = 4 if node.cut else 6 if len(node.labels) == n else 2
        saved = sum(map(self._saved, self._nodes[:shown]))
        total = completions(n, 0, self.k)
        title = f"The search tree: {saved:,} of the {plural(total, 'partition')} skipped"
        return Scene(
            [self._cloud(labels), self._tree(shown, node, title), _bar(node, best)],
            self._ends(labels, best, position > 0, saved) if node is None else self._caption(node),
            "Each row of the tree places one point, and each node shows the cluster that it went "
            "to. A red ring is a cut. The number under it counts the partitions that it skips.",
            code=Pseudocode((0, 0, 0.42, 165 / HEIGHT), "Branch and bound", CODE, lit),
        )

    def _cloud(self, labels: Labels) -> Panel:
        plane, placed = self.plane, np.flatnonzero(labels >= 0)
        used = np.unique(labels[placed])
        centres = np.array([plane.table.values[labels == c].mean(axis=0) for c in used])
        markers = clouds.centre_markers(plane, centres, used)
        layers: list[Layer] = [
            Segments(plane.xy[placed], to=markers.xy, via=labels[placed], colour=labels[placed]),
            Markers(markers.xy, colour=used, style="ring", size=3, names=markers.names),
            Markers(
                plane.xy,
                colour=np.where(labels < 0, MUTED, labels),
                size=5.5,
                texts=[name[:12] for name in self._names],
                below=plane.kind == "line",
            ),
        ]
        top = 165 / HEIGHT
        return plane.panel((0, top, 0.42, 1 - top), layers)

    def _tree(self, shown: int, newest: Node | None, title: str) -> Panel:
        (places, parents), nodes, n = self._places, self._nodes[:shown], len(self._names)
        leaves = int(places[:, 0].max(initial=0)) + 1
        size = float(np.clip(150 / leaves, 2.5, 8))
        clusters = np.array([node.labels[-1] for node in nodes], dtype=int)
        cuts = [i for i, node in enumerate(nodes) if node.cut]
        better = [i for i, node in enumerate(nodes) if not node.cut and len(node.labels) == n]
        counted = [i for i in cuts if leaves <= MOST_LABELLED or nodes[i] is newest]
        counted = [i for i in reversed(counted) if self._saved(nodes[i])]
        path = [
            i
            for i, node in enumerate(nodes)
            if newest is not None and newest.labels[: len(node.labels)] == node.labels
        ]
        layers: list[Layer] = [
            Segments(places, to=parents, upto=shown, colour=MUTED, alpha=0.6),
            Segments(places[path], to=parents[path], colour=INK, width=2.5),
            Markers(
                places[:shown],
                colour=clusters,
                style="centre" if size >= 6 else "dot",
                size=size,
                texts=[str(c) for c in clusters] if size >= 6 else None,
                names=[f"bound {number(node.so_far + node.rest)}" for node in nodes],
            ),
            Markers(places[cuts], style="ring", colour=ALERT, size=1.25 * size + 2.5),
            Markers(places[better], style="ring", colour=GOOD, size=1.25 * size + 2.5),
            Texts(
                places[counted] - (0, 0.3),
                texts=[f"{self._saved(nodes[i]):,}" for i in counted],
                colour=ALERT,
                side="below",
            ),
        ]
        rows = [self._row(point) for point in self._search.order.tolist()]
        y = Axis(-n - 0.6, -0.4, ticks=[(-1 - i, row) for i, row in enumerate(rows)], room=56)
        x = Axis(-0.7 - 0.02 * leaves, 1.02 * leaves - 0.3, ticks=())
        return Panel((0.42, 0, 0.58, 0.8), x, y, layers, title)

    def _row(self, point: int) -> str:
        name = self._names[point]
        return name[:9] if self.plane.table.named and len(name) > 2 else f"point {name}"

    def _ends(self, labels: Labels, best: float, finished: bool, saved: int) -> str:
        partition = f"{sets(labels.tolist(), self._names)}, with inertia {number(best)}"
        if not finished:
            return f"A quick first guess is {partition}. The search must beat it, or prove it best."
        return (
            f"No branch is left, so the best known is proven best: {partition}. "
            f"The cuts skipped {plural(saved, 'partition')}."
        )

    def _caption(self, node: Node) -> str:
        point = int(self._search.order[len(node.labels) - 1])
        placed = f"Put {self.plane.name(point)} in cluster {node.labels[-1]}."
        best, so_far = number(node.best), number(node.so_far)
        if len(node.labels) == len(self._names):
            verdict = (
                f"That does not beat the best known, {best}."
                if node.cut
                else f"That beats {best}, so this partition is the new best known."
            )
            return f"{placed} Every point is now placed, and the inertia is {so_far}. {verdict}"
        verdict = (
            f"The bound is not below the best known, {best}. So we cut this branch, and skip "
            f"{plural(self._saved(node), 'partition')}."
            if node.cut
            else f"The bound is below the best known, {best}, so we go on to the next point."
        )
        return (
            f"{placed} {verdict}\nBound = {so_far} for the points placed so far + at least "
            f"{number(node.rest)} for the other points = {number(node.so_far + node.rest)}"
        )


def _bar(node: Node | None, best: float) -> Panel:
    """Return the bound, in its two parts, against the best known."""
    end = 2 * best or 1.0
    layers: list[Layer] = []
    title = "The bound, against the best known"
    if node is not None:
        edges = np.minimum([0, node.so_far, node.so_far + node.rest], end)
        for low, high, alpha in [(edges[0], edges[1], 0.75), (edges[1], edges[2], 0.35)]:
            colour = ALERT if node.cut else MUTED
            layers.append(Boxes([(low, 0)], to=[(high, 1)], colour=colour, alpha=alpha))
        title = f"The bound: {number(node.so_far)} so far + {number(node.rest)} to come"
    layers += [
        Segments([(best, -0.2)], to=[(best, 2)], colour=GOOD, width=2),
        Texts([(best, 1.55)], texts=[f"best known: {number(best)}"], side="right"),
    ]
    x, y = Axis(0, end, ticks=()), Axis(-0.2, 2.1, ticks=[(9, "")], room=56)
    return Panel((0.42, 0.8, 0.58, 0.2), x, y, layers, title, framed=False)
