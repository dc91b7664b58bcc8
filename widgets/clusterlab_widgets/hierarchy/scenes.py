"""The builder's picture after each merge: the cloud, the table of indices, and the tree."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from clusterlab._arrays import Indices
from clusterlab._display import number, plural
from clusterlab.partition.criterion import barycentres

from ..core.wording import minus
from ..drawing import clouds, grids
from ..player.layers import ALERT, GOOD, INK, MUTED, Layer, Markers, Segments, Texts
from ..player.scene import WHOLE, Panel, Pseudocode, Reel, Scene, Tone
from . import captions
from .layout import Drawing, Layout, clipped
from .record import MOST_IN_TABLE, Record
from .source import Source

ALL_LEAVES, FOLDED_LEAVES = 50, 30
CODE_HEIGHT, TABLE_HEIGHT = 128, 150  # pixels
MOST_CENTRES = 40  # that are drawn
TREE_BOX = (0.54, 0, 0.46, 1)
CODE = (
    "Make each point a cluster of its own",
    "Work out the index of every pair",
    "While there are two clusters or more:",
    "  Merge the pair of least index",
    "  Work out the new cluster's indices",
    "Cut the tree into k clusters",
)
BY_HAND = (*CODE[:3], "  Merge the pair that you choose", *CODE[4:])


@dataclass(frozen=True)
class Remark:
    """What is said, at one step, of the learner's last click."""

    position: int
    text: str
    tone: Tone
    selected: int | None = None  # a node that waits for its partner


@dataclass(frozen=True, eq=False)
class Scenes:
    """A run, and how the learner is looking at it."""

    source: Source
    record: Record
    layout: Layout
    kind: str
    k: int
    mode: str = ""  # "hand" or "predict"
    remark: Remark | None = None
    euclidean: bool = True
    show_update: bool = True

    def name(self, node: int) -> str:
        return self.source.cluster_name(self.layout, node)

    @cached_property
    def drawing(self) -> Drawing:
        n = self.layout.n
        leaf_name, most = (
            partial(self.source.leaf_name, self.layout),
            n if n <= ALL_LEAVES else FOLDED_LEAVES,
        )
        return Drawing(self.layout, self.kind, self.name, most, leaf_name)

    @property
    def _height(self) -> int:
        return 450 if self.source.plane.kind == "line" and self.layout.n <= 30 else 540

    def reel(self) -> Reel:
        return Reel(self.layout.n, self.scene, {clouds.LINES: "Lines"}, self._height, "Merge")

    def scene(self, m: int) -> Scene:
        last = m == self.layout.n - 1
        tints = self.layout.tints(m, self.k if last else 1)
        asking = bool(self.mode) and m < self.layout.n - 2
        table = (
            self._clusters(tints)
            if last
            else self._table(m, hidden=asking and self.mode == "predict")
        )
        top, bottom = CODE_HEIGHT / self._height, TABLE_HEIGHT / self._height
        panels = [
            replace(self._cloud(m, tints, asking), box=(0, top, 0.54, 1 - top - bottom)),
            replace(table, box=(0, 1 - bottom, 0.54, bottom)),
            self._tree(m, tints, asking),
        ]
        lit = 1 if m == 0 else 5 if last and self.k > 1 else 3
        # The lit line must be true of the merge that was made, or of the one that is being chosen.
        choosing = self.mode == "hand" and self._selected(m) is not None
        lines = BY_HAND if choosing or m - 1 in self.record.by_hand else CODE
        lit = 3 if choosing else lit
        status = f"merge {m:,} of {self.layout.n - 1:,}" if m else "start"
        code = Pseudocode((0, 0, 0.54, top), "Building a hierarchy", lines, lit, status)
        note, tone = self._note(m, asking)
        return Scene(
            panels, self._caption(m), note, tone, code=code, invitation=self._invitation(m)
        )

    def _selected(self, m: int) -> int | None:
        """Return the cluster that the learner has clicked, and that waits for its partner."""
        return self.remark.selected if self.remark and self.remark.position == m else None

    def _invitation(self, m: int) -> str:
        if m == self.layout.n - 1:
            return (
                "Drag the cut, or set k." if self.k > 1 else "Drag the cut to the left, or set k."
            )
        asking = self.mode == "predict" and m < self.layout.n - 2
        return "Click those two clusters." if asking and self._selected(m) is None else ""

    def _caption(self, m: int) -> str:
        n, record = self.layout.n, self.record
        if m == 0:
            return (
                f"Each of the {n:,} points is a cluster of its own. "
                "Each step will merge the two clusters with the least index."
            )
        if m == n - 1 and self.k > 1:
            squared = (
                "within-cluster inertia"
                if self.euclidean
                else "inertia, from this metric's squared distances,"
            )
            undone = "merge" if self.k == 2 else f"{self.k - 1:,} merges"
            within = record.tree.heights("inertia")[n - 1 - self.k] if self.k < n else 0
            return (
                f"Cut into {plural(self.k, 'cluster')}, by undoing the last "
                f"{undone}. The {squared} is {number(within)}."
            )
        a, b = sorted(record.tree.merges[m - 1], key=lambda node: self.layout.firsts[node])
        value = minus(number(record.tree.heights("index")[m - 1]))
        how = "by your choice, at" if m - 1 in record.by_hand else "at the least index,"
        merge = f"Merge {m}: {self.name(a)} and {self.name(b)} become one cluster, {how} {value}."
        if m == n - 1:
            return f"{merge} One cluster is left."
        if not self.show_update:
            return merge
        return f"{merge}\n{captions.update(record, self.layout, m - 1, self.name)}"

    def _note(self, m: int, asking: bool) -> tuple[str, Tone]:
        if self.remark is not None and self.remark.position == m:
            return self.remark.text, self.remark.tone
        odd = captions.oddities(self.record, m - 1) if m else ""
        if asking:
            task = (
                "Click two clusters to merge them."
                if self.mode == "hand"
                else "Predict: which two clusters will merge next?"
            )
            return f"{odd} {task}".strip(), "question"
        if m == self.layout.n - 1 and not self.drawing.cut_at(self.k)[1]:
            return (
                "No one height gives this cut, because merges tie or fall. "
                "Heights by step show it.",
                "info",
            )
        return odd, "info"

    def _cloud(self, m: int, tints: Indices, asking: bool) -> Panel:
        plane, layout = self.source.plane, self.layout
        last = m == layout.n - 1
        holders = layout.holders(layout.n - self.k if last else m)
        nodes, labels = np.unique(holders, return_inverse=True)
        middles = plane.flat(barycentres(plane.table.values, labels, len(nodes)), centres=True)
        alone = layout.sizes[nodes] == 1
        middles[alone] = plane.xy[nodes[alone]]
        lines = clouds.spokes(plane, labels, Markers(middles), tints[nodes])
        dots = replace(plane.dots(tints[: layout.n], pick=asking), spans=self._point_spans)
        if dots.texts is None and layout.n <= FOLDED_LEAVES:  # numbered as the leaves are
            dots = replace(dots, texts=plane.table.rows)
        layers: list[Layer] = [replace(lines, glide=False), dots]
        if 0 < np.count_nonzero(~alone) <= MOST_CENTRES:
            names = [f"the barycentre of {self.name(node)}" for node in nodes[~alone].tolist()]
            layers.append(
                Markers(
                    middles[~alone],
                    colour=tints[nodes[~alone]],
                    style="centre",
                    size=4,
                    names=names,
                )
            )
        if (selected := self._selected(m)) is not None:
            layers.append(clouds.rings(plane, np.flatnonzero(holders == selected), INK))
        elif m and not last:
            ends = [self._middle(node) for node in layout.tree.merges[m - 1]]
            layers.insert(1, Segments(ends[:1], to=ends[1:], width=2))
            layers.append(Markers(np.array(ends), style="ring", size=plane.dot_size + 4))
        return plane.panel(WHOLE, layers)

    @cached_property
    def _point_spans(self) -> Indices:
        return self.layout.spans[: self.layout.n]

    def _middle(self, node: int) -> np.ndarray:
        members = self.source.plane.table.values[self.layout.members(node)]
        return self.source.plane.flat(members.mean(axis=0)[None], centres=len(members) > 1)[0]

    def _table(self, m: int, hidden: bool) -> Panel:
        """Return the indices, with their minimum and the newest cluster marked."""
        state, left = self.record.states[m], self.layout.n - m
        nodes = self.layout.holders(m)[state.clusters].tolist()
        names = [self.name(node) for node in nodes]
        title = (
            "Indices" if len(nodes) == left else f"Indices: {len(nodes)} of the {left:,} clusters"
        )
        if hidden:  # even which clusters are listed would give a prediction away
            return grids.grid(
                WHOLE,
                [],
                [],
                {(0, 0): "hidden until you have predicted"},
                [],
                "Indices",
                size=(3, 1),
            )
        pairs = [(row, column) for row in range(len(nodes)) for column in range(row)]
        cells = {pair: minus(number(state.values[pair], 3)) for pair in pairs}
        newest = self.layout.n + m - 1 if m else None
        fresh = [(row, column) for row, column in pairs if newest in (nodes[row], nodes[column])]
        least = [(state.at(state.best[1]), state.at(state.best[0]))]
        full = [
            f"{names[column]} to {names[row]}: {minus(number(state.values[row, column], 6))}"
            for row, column in pairs
        ]
        marks = [
            grids.shade(fresh, MUTED, 0.25),
            grids.shade(least, GOOD, hollow=True),
            grids.shade(pairs, INK, 0, names=full),
        ]
        size = min(self.layout.n, MOST_IN_TABLE)
        letters = list("abcdef"[: len(nodes)])
        rows = [
            f"{clipped(name, 18)}  {letter}" for name, letter in zip(names, letters, strict=True)
        ]
        panel = grids.grid(
            WHOLE,
            rows,
            letters[:-1],
            cells,
            marks,
            f"{title}; the least is boxed",
            size=(size, size - 1),
        )
        return replace(panel, y=replace(panel.y, room=116))

    def _clusters(self, tints: Indices) -> Panel:
        """Return the clusters of the cut, in place of a table that has no pair left."""
        nodes = sorted(
            self.layout.clusters(self.layout.n - self.k).tolist(),
            key=lambda node: -self.layout.sizes[node],
        )
        shown = sorted(nodes[:12], key=lambda node: self.layout.firsts[node])
        labels = self.record.tree.cut(self.k)[self.layout.firsts[shown]]
        cells = {
            divmod(i, 2): f"cluster {label}, {plural(self.layout.sizes[node], 'point')}"
            for i, (label, node) in enumerate(zip(labels, shown, strict=True))
        }
        marks = [
            grids.shade([divmod(i, 2)], int(tints[node]), 0.35) for i, node in enumerate(shown)
        ]
        title = (
            "The clusters of the cut"
            if len(shown) == len(nodes)
            else f"The 12 largest of {len(nodes):,} clusters"
        )
        return grids.grid(WHOLE, [], [], cells, marks, title, size=(4, 2))

    def _tree(self, m: int, tints: Indices, asking: bool) -> Panel:
        drawing, n = self.drawing, self.layout.n
        # A fold can be clicked only once it is one cluster.
        layers = drawing.branches(m, tints, pick=asking and m >= drawing.folded)
        bottom = -len(drawing.leaves)
        if drawing.heights[:m].min(initial=0) < 0:
            layers.insert(0, Segments([(0, 2)], to=[(0, bottom)], colour=MUTED, alpha=0.5))
        if self.kind == "index":
            inverted = [n + i for i in self._inversions if drawing.folded <= i < m]
            layers.append(
                Markers(
                    drawing.places[inverted],
                    style="ring",
                    size=5,
                    colour=ALERT,
                    names=["inversion"] * len(inverted),
                )
            )
        if m == n - 1:
            at, true = drawing.cut_at(self.k)
            layers += [Segments([(at, 0.6)], to=[(at, bottom)], dashed=True)] if true else []
            layers.append(
                Markers(
                    [(at, 0.62)],
                    key="cut",
                    style="centre",
                    size=7,
                    colour=MUTED,
                    drag=True,
                    names=["the cut"],
                )
            )
            layers.append(
                Texts([(at, 0.62)], texts=[f"k = {self.k}    "], side="left")
                if at > (drawing.x(m).low + drawing.x(m).high) / 2
                else Texts([(at, 0.62)], texts=[f"    k = {self.k}"], side="right")
            )
        elif (selected := self._selected(m)) is not None:
            # While predicting, a leaf's place among its neighbours would give its partner away.
            if self.mode == "hand" or selected >= n:
                layers.append(Markers(drawing.places[[selected]], style="ring", size=6.5))
        elif m:
            layers.append(Markers(drawing.places[[n + m - 1]], style="ring", size=6.5))
        folded = f": the top {len(drawing.leaves)} branches" if drawing.folded else ""
        panel = drawing.panel(TREE_BOX, layers, f"{self.record.tree.name}{folded}", m)
        if asking and self.mode == "predict":  # neighbouring leaves would give the merges away
            ticks = zip(panel.y.ticks or (), drawing.leaves, strict=True)
            merged = [
                (at, text if self.layout.parents[leaf] < n + m else "")
                for (at, text), leaf in ticks
            ]
            branches = [layer for layer in layers if layer.key != "leaves"]
            return replace(panel, layers=branches, y=replace(panel.y, ticks=merged))
        return panel

    @cached_property
    def _inversions(self) -> list[int]:
        tree = self.record.tree
        values = np.concatenate([np.full(tree.n, -np.inf), tree.heights("index")])
        own = values[tree.n :]
        return np.flatnonzero(
            own < values[tree.merges].max(axis=1) - 1e-11 * np.abs(own).max()
        ).tolist()
