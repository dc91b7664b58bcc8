"""The widget in which the learner paints clusters, and watches the inertia split."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import one_of, whole_number
from clusterlab._arrays import Labels, frozen
from clusterlab._display import plural
from clusterlab.data.coercion import as_labels
from clusterlab.data.points import cluster_count
from clusterlab.data.scaling import whitened
from clusterlab.data.table import as_table

from ...core import inputs
from ...core.widget import CourseWidget
from ...drawing.plane import MOST_DRAWN, checked_table, plane_of
from ...player.scene import Event, Reel
from .scenes import Easel, Painting

SCALES = ("raw", "standardised", "whitened")
MOST_CLUSTERS = 8
MOST_UNDONE = 100


class InertiaExplorer(CourseWidget):
    """Paint clusters onto points, and see how the inertia splits into between and within.

    You can also drag a centre away from its barycentre, and change the scale. Each stroke of the
    brush is a step, so Back undoes it.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 5,000.
    k : int
        The number of clusters, up to 8.
    labels : list or array, optional
        The clusters to start with. By default, every point starts in cluster 0.
    scale : str
        "raw", "standardised" or "whitened".
    show_best : bool
        Whether to draw also the best partition that could be found on that scale.
    controls : list of str, optional
        The controls to keep in view, among "paint", "scale" and "show_best". The others fold under
        "More". By default, all are in view.

    Attributes
    ----------
    labels : array
        The cluster of each point, as shown.
    steps : sequence
        The labels after each stroke.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> InertiaExplorer([0, 2, 10, 14], k=2, labels=[0, 0, 1, 1]).caption[:36]
    'Total 131 = between 121 + within 10.'
    """

    def __init__(
        self,
        data: ArrayLike,
        k: int = 3,
        *,
        labels: ArrayLike | None = None,
        scale: str = "raw",
        show_best: bool = False,
        controls: Sequence[str] | None = None,
    ) -> None:
        self._table = table = checked_table(data, MOST_DRAWN)
        self._k = k = whole_number(cluster_count(k, table.values), "k", 1, MOST_CLUSTERS)
        start = np.zeros(len(table), np.intp) if labels is None else as_labels(labels, len(table))
        if start.max() >= k:
            raise ValueError(f"k = {k}, so labels run from 0 to {k - 1}, but one is {start.max()}.")
        scale = one_of(scale, "scale", SCALES)
        super().__init__()
        self._history = [Painting(frozen(start))]
        self._stroke_from: int | None = None  # the step that a stroke still going on began at
        self._easels: dict[str, Easel] = {}
        self._brush = inputs.tabs({c: f"Paint {c}" for c in range(k)}, min(1, k - 1)).add_class(
            "cl-clusters"
        )
        self._scale = inputs.menu("Scale", SCALES, scale)
        self._best = inputs.toggle(
            "Show the best", "Draw the best partition on this scale", bool(show_best)
        )
        self._when(self._scale, self._change_scale)
        self._when(self._best, lambda: self._refresh(self.step))
        self._lay_out(
            controls, {"paint": self._brush, "scale": self._scale, "show_best": self._best}
        )
        self._refresh(0)

    @property
    def steps(self) -> Sequence[Labels]:
        """The labels after each stroke."""
        return [painting.labels for painting in self._history]

    @property
    def labels(self) -> Labels:
        """The clusters shown."""
        return self._history[self.step].labels

    def _easel(self) -> Easel:
        scale = self._scale.value
        if scale not in self._easels:
            self._easels[scale] = _easel_for(self._table, self._k, scale)
        return self._easels[scale]

    def _refresh(self, position: int, *, hurried: bool = False) -> None:
        easel, history, show_best = self._easel(), self._history, self._best.value
        reel = Reel(
            len(history),
            lambda i: easel.scene(history[i], show_best),
            height=easel.height,
            unit="Stroke",
        )
        self._show(reel, position, hurried=hurried)

    def _change_scale(self) -> None:
        self._easel()  # which may refuse, before anything has changed
        self._history = [Painting(painting.labels) for painting in self._history]
        self._refresh(self.step)

    def _react(self, event: Event) -> None:
        base = event.position if self._stroke_from is None else self._stroke_from
        before = self._history[base]
        if event.kind == "sweep":
            labels = before.labels.copy()
            labels[list(event.indices)] = self._brush.value
            after = Painting(frozen(labels))
        elif event.kind == "drag":
            easel, label = self._easel(), int(np.unique(before.labels)[event.index])
            mean = easel.means(before.labels)[event.index]
            after = replace(
                before, dragged=before.dragged | {label: easel.plane.lift(event.x, event.y, mean)}
            )
        else:
            after = Painting(before.labels)
        self._history = [*self._history[: base + 1][-MOST_UNDONE:], after]
        self._stroke_from = len(self._history) - 2 if event.held else None
        self._refresh(len(self._history) - 1, hurried=event.held)

    def _title(self) -> str:
        data = self._table.name or plural(len(self._table), "point")
        return f"{data}, {self._scale.value}, in up to {plural(self._k, 'cluster')}"


def _easel_for(table: cl.Table, k: int, scale: str) -> Easel:
    scaled = cl.standardise(table)
    original = plane_of(table if len(table.columns) <= 2 else scaled)
    if scale == "raw":
        return Easel(plane_of(table), original.filled(), k)
    if scale == "standardised":
        return Easel(plane_of(scaled), original.filled(), k)
    white, dropped = whitened(table)
    remark = (
        f"Whitening flattened {plural(dropped, 'direction')} that had next to no spread."
        if dropped
        else ""
    )
    # Whitened data spreads alike in every direction, so it has no principal axes of its own.
    return Easel(plane_of(as_table(white), axes_of=scaled), original.filled(), k, remark)
