"""The widget that builds a hierarchy, merge by merge."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import one_of, whole_number
from clusterlab._arrays import Labels
from clusterlab._display import number, plural
from clusterlab.hierarchy.named import INDICES, as_index

from ..core import inputs
from ..core.widget import CourseWidget
from ..core.wording import minus
from ..player.scene import Event, Reel
from .layout import HEIGHT_LABELS, Layout
from .record import Pair, Record, record
from .scenes import Remark, Scenes
from .source import Source, SourceMenu, source_of


class DendrogramBuilder(CourseWidget):
    """Build a hierarchy one merge at a time, and watch its tree grow.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows, optional
        The points, one in each row: up to 2,000. Give either `data` or `distances`.
    index : str or LIndex
        How to measure the gap between two clusters, as in `clusterlab.agglomerate`.
    distances : Table, DataFrame, array or list, optional
        The distances between the points, as a square table or a condensed list.
    metric : str or function
        How to measure the distance between two points, as in `clusterlab.agglomerate`.
    power : float, optional
        The index works on distance ** power. Each index has its own default.
    heights : str
        What the height of a merge shows: its "index", the "inertia" so far, or its "step".
    k : int, optional
        Start with the finished tree, cut into k clusters.
    predict : bool
        Whether to ask you which two clusters will merge, before showing it.
    show_update : bool
        Whether the captions work out one of the new cluster's indices from the old ones.
    controls : list of str, optional
        The controls to keep in view, among "data", "metric", "index", "predict", "by_hand", "undo",
        "heights", "k", "show_update" and "layers". The others fold under "More". By default, all
        are in view.

    Attributes
    ----------
    tree : Hierarchy
        The hierarchy shown, with any merges that you made by hand.
    steps : sequence
        ``steps[m]`` holds the labels after m merges.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> builder = DendrogramBuilder([0, 1, 5, 12])
    >>> builder.step = 2
    >>> builder.steps[2].tolist(), builder.caption[:41]
    ([0, 0, 0, 1], 'Merge 2: {0, 1} and 5 become one cluster,')
    """

    def __init__(
        self,
        data: ArrayLike | None = None,
        index: str | cl.LIndex = "ward",
        *,
        distances: ArrayLike | None = None,
        metric: str | Callable[..., float] = "euclidean",
        power: float | None = None,
        heights: str = "index",
        k: int | None = None,
        predict: bool = False,
        show_update: bool = True,
        controls: Sequence[str] | None = None,
    ) -> None:
        source, first = source_of(data, distances, metric), as_index(index)
        n, heights = len(source.plane.table), one_of(heights, "kind of height", HEIGHT_LABELS)
        cut = 1 if k is None else whole_number(k, "k", 1, n)
        run = record(source.distances(metric), first, power)
        super().__init__()
        self._first, self._power = first, power
        self._menu = SourceMenu(source, metric)
        own = [] if first in INDICES.values() else [(first.name, first)]
        self._index = inputs.menu("Index", [*own, *INDICES.items()], first)
        self._heights = inputs.menu("Heights", HEIGHT_LABELS, heights)
        self._k = inputs.counter("k", cut, 1, n, digits=3)
        self._predict = inputs.toggle(
            "Predict", "Say which clusters will merge before you see it", bool(predict)
        )
        self._hand = inputs.toggle("Merge by hand", "Click two clusters to merge them")
        self._update = inputs.toggle(
            "Show the update", "Work out one of the new cluster's indices", bool(show_update)
        )
        self._undo = inputs.button("Undo my merges", "Let the index choose every merge")
        self._when(self._menu.data, lambda: self._rebuild(self._menu.source(), 0))
        for control in (self._menu.metric, self._index, self._undo):
            self._when(control, lambda: self._rebuild(self._scenes.source, self.step))
        for control in (self._heights, self._update):
            self._when(control, lambda: self._refresh(self.step))
        self._when(self._k, lambda: self._refresh(self.tree.n - 1))
        self._when(self._predict, lambda: self._switch_mode(self._hand))
        self._when(self._hand, lambda: self._switch_mode(self._predict))
        self._lay_out(
            controls,
            {"data": self._menu.data, "metric": self._menu.metric, "index": self._index},
            {
                "predict": self._predict,
                "by_hand": self._hand,
                "undo": self._undo,
                "heights": self._heights,
                "k": self._k,
                "show_update": self._update,
            },
        )
        self._adopt(source, run, 0 if k is None else n - 1)

    @property
    def tree(self) -> cl.Hierarchy:
        """The hierarchy shown, with any merges made by hand."""
        return self._scenes.record.tree

    @property
    def steps(self) -> Sequence[Labels]:
        """The labels after each merge, from none to all."""
        return _Cuts(self.tree)

    def _record(self, source: Source, *forced: Any) -> Record:
        power = self._power if self._index.value is self._first else None
        return record(source.distances(self._menu.metric.value), self._index.value, power, *forced)

    def _rebuild(self, source: Source, position: int) -> None:
        self._adopt(source, self._record(source), position)

    def _adopt(
        self, source: Source, run: Record, position: int, remark: Remark | None = None
    ) -> None:
        with self._quietly():
            self._k.max = run.tree.n
        euclidean = source.given is not None or self._menu.metric.value == "euclidean"
        inputs.reveal(self._undo, bool(run.by_hand))
        self._scenes = Scenes(source, run, Layout(run.tree), "index", 1, euclidean=euclidean)
        self._refresh(position, remark)

    def _refresh(
        self, position: int, remark: Remark | None = None, *, hurried: bool = False
    ) -> None:
        mode = "hand" if self._hand.value else "predict" if self._predict.value else ""
        self._scenes = replace(
            self._scenes,
            kind=self._heights.value,
            k=self._k.value,
            mode=mode,
            remark=remark,
            show_update=self._update.value,
        )
        self._show(self._scenes.reel(), position, hurried=hurried)

    def _switch_mode(self, other: Any) -> None:
        other.value = False
        nothing_to_choose = self.step >= self.tree.n - 2 and (
            self._hand.value or self._predict.value
        )
        self._refresh(
            max(self.tree.n - max(self._k.value, 3), 0) if nothing_to_choose else self.step
        )

    def _react(self, event: Event) -> None:
        scenes, m = self._scenes, event.position
        if event.kind == "drag":
            reached = np.maximum.accumulate(scenes.drawing.heights) <= event.x
            self._k.value = self.tree.n - int(reached.sum())
            self._refresh(m, hurried=event.held)
            return
        drawing, layout = scenes.drawing, scenes.layout
        clicked: dict[str, Any] = {
            "points": range(layout.n),
            "leaves": drawing.leaves,
            "nodes": range(layout.n + drawing.folded, 2 * layout.n),
        }
        node = int(layout.holders(m)[layout.firsts[clicked[event.key][event.index]]])
        waiting = scenes.remark.selected if scenes.remark and scenes.remark.position == m else None
        if waiting is None:
            self._refresh(
                m,
                Remark(
                    m, f"{scenes.name(node)} is ringed. Now click its partner.", "question", node
                ),
            )
        elif waiting == node:
            self._refresh(m)
        else:
            i, j = sorted(layout.firsts[[waiting, node]].tolist())
            self._try_merge(m, (i, j))

    def _try_merge(self, m: int, pair: Pair) -> None:
        """Price the learner's pair against the best. By hand it is merged; as a prediction, not."""
        scenes, predicting = self._scenes, self._predict.value
        earlier = [state.chosen for state in scenes.record.states[:m]]
        by_hand = frozenset(step for step in scenes.record.by_hand if step < m)
        run = self._record(
            scenes.source, [*earlier, pair], by_hand if predicting else by_hand | {m}
        )
        state, holders = run.states[m], scenes.layout.holders(m)
        theirs, least = (minus(number(state.value(*each))) for each in (pair, state.best))
        best = " and ".join(scenes.name(holders[c]) for c in state.best)
        if state.is_best:
            text = f"Right. No pair had a lower index than yours, {theirs}."
        else:
            excess = number(state.value(*pair) - state.value(*state.best))
            text = (
                f"{'Not this time. ' if predicting else ''}Your pair's index was {theirs}. "
                f"That is {excess} more than the least, {least}, between {best}."
            )
            if predicting:
                run = self._record(scenes.source, earlier, by_hand)
        self._adopt(
            scenes.source, run, m + 1, Remark(m + 1, text, "right" if state.is_best else "wrong")
        )

    def _preview_step(self) -> int:
        return 0 if self._predict.value else 2 * (self.tree.n - 1) // 3

    def _reel_to_save(self, *, guessing: bool = False) -> Reel:
        mode = "predict" if guessing and self._predict.value else ""
        return replace(self._scenes, mode=mode, remark=None).reel()

    def _title(self) -> str:
        data = self._scenes.source.plane.table.name or plural(self.tree.n, "point")
        return f"{self.tree.name} on {data}, last index {number(self.tree.heights('index')[-1], 6)}"


class _Cuts(Sequence[Labels]):
    """Every cut of a tree, each made when it is asked for."""

    def __init__(self, tree: cl.Hierarchy) -> None:
        self._tree = tree

    def __len__(self) -> int:
        return self._tree.n

    def __getitem__(self, position: Any) -> Any:
        k = range(self._tree.n, 0, -1)[position]
        return [self._tree.cut(each) for each in k] if isinstance(k, range) else self._tree.cut(k)
