"""The widget that plots four criteria against k."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import whole_number
from clusterlab._arrays import Matrix, Vector
from clusterlab._display import listing, number, plural
from clusterlab._progress import progress
from clusterlab.data.points import already_warned, points_to_cluster
from clusterlab.partition.criterion import shares
from clusterlab.partition.results import numbered
from clusterlab.validity.gap import Gap

from ..core import inputs
from ..core.widget import CourseWidget
from ..core.wording import minus
from ..drawing import clouds
from ..drawing.plane import Plane, checked_table, plane_of
from ..player.layers import GOOD, MUTED, Curve, Markers
from ..player.scene import Axis, Event, Panel, Reel, Scene
from .gap import GAP, gap_panel, gap_sentence
from .silhouettes import silhouette_panel

MOST_POINTS, MOST_CLUSTERS = 3000, 20
HEIGHT = 470  # pixels
INDICES = {  # each with the direction that is better
    "Davies–Bouldin": (cl.davies_bouldin, -1),
    "Goodman–Kruskal": (cl.goodman_kruskal, 1),
    "Silhouette": (cl.silhouette, 1),
}


class ChoosingK(CourseWidget):
    """Plot the inertia and three indices against k, and mark the k that each one chooses.

    The elbow is where the inertia stops falling quickly: the k with the greatest ratio of its fall
    to the next fall. The indices are Davies–Bouldin, Goodman–Kruskal and the silhouette. A
    silhouette plot shows how well each point sits in its cluster, for the k that is shown.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 3,000.
    largest : int
        The largest k to try, up to 20. A cluster for each distinct point is tried only if more
        than half of the points have an exact copy in the data.
    gap : bool
        Whether to add the gap statistic, with its error bars. It is slower than the others, and it
        is the only one that can choose k = 1. It is `clusterlab.gap_statistic` with ``seed=0``.
    predict : bool
        Whether to hide the criteria's choices until you ask for the answer.
    controls : list of str, optional
        The controls to keep in view, among "data", "gap" and "layers". The others fold under
        "More". By default, all are in view.

    Attributes
    ----------
    choices : dict
        The k that each criterion chooses. "Gap" is there only while the gap statistic is shown.
    steps : sequence of Clustering
        ``steps[k - 1]`` is the best partition found into k clusters.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> ChoosingK([0, 1, 2, 20, 21, 40, 41]).choices["Silhouette"]
    3
    """

    _steps_while_hiding = True

    def __init__(
        self,
        data: ArrayLike,
        largest: int = 9,
        *,
        gap: bool = False,
        predict: bool = False,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data, MOST_POINTS)
        self._largest = whole_number(largest, "largest", 2, MOST_CLUSTERS)
        if _most_clusters(points_to_cluster(table)) < 2:
            raise ValueError("There is no k to choose: the data has too few distinct points.")
        super().__init__()
        self._predict = bool(predict)
        self._data = inputs.DataMenu(table)
        self._when(self._data.control, self._refresh)
        self._gap = inputs.toggle(
            "Gap statistic", "Compare with clouds that have no clusters", bool(gap)
        )
        self._when(self._gap, self._switch_gap)
        self._lay_out(controls, {"data": self._data.control, "gap": self._gap})
        self._refresh()

    @property
    def steps(self) -> Sequence[cl.Clustering]:
        """A partition for each k, from 1."""
        return self._survey.partitions

    @property
    def choices(self) -> dict[str, int]:
        """The k that each criterion prefers."""
        return self._survey.votes(self._gap.value)

    def _refresh(self) -> None:
        table = self._data.table()
        largest = min(self._largest, _most_clusters(table.values))
        self._survey = _Survey(plane_of(table), _partitions(table, largest))
        self._hiding = self._predict  # new data is a new question
        self._draw(0)

    def _switch_gap(self) -> None:
        self._hiding |= self._predict and self._gap.value  # and so is a new curve
        self._draw(self.step)

    def _draw(self, position: int) -> None:
        scene = partial(self._survey.scene, with_gap=self._gap.value)
        switches = {clouds.LINES: "Lines"}
        self._show(Reel(len(self.steps), scene, switches, HEIGHT, "k =", first=1), position)

    def _without_answer(self, scene: Scene) -> Scene:
        panels = [
            replace(panel, layers=[layer for layer in panel.layers if layer.key != "choice"])
            for panel in scene.panels
        ]
        count = "five" if self._gap.value else "four"
        return Scene(
            panels, scene.caption, f"Read the {count} curves. Which k does each one choose?"
        )

    def _preview_step(self) -> int:
        return 1 if self._hiding else self.choices["Silhouette"] - 1

    def _react(self, event: Event) -> None:
        self.step = event.index + 1 if event.key in INDICES else event.index  # they start at k = 2

    def _title(self) -> str:
        table = self._survey.plane.table
        return f"k = 1 to {len(self.steps)} on {table.name or plural(len(table), 'point')}"


def _most_clusters(points: Matrix) -> int:
    """Return the largest k that is worth offering.

    A cluster for each distinct point gets a perfect score. That is a real finding if most of the
    points are repeated. Otherwise it only says that a point alone is a tight cluster.
    """
    copies = np.unique(points, axis=0, return_counts=True)[1]
    mostly_repeated = 2 * np.count_nonzero(copies == 1) < len(points)
    return len(copies) if mostly_repeated else len(copies) - 1


@already_warned()
def _partitions(table: cl.Table, largest: int) -> list[cl.Clustering]:
    """Return a partition for each k. One try starts from the last, so inertia cannot rise."""
    found = [cl.lloyd(table, 1, seed=0)]
    for k in progress(range(2, largest + 1), "values of k"):
        last = found[-1]
        farthest = table.values[shares(table.values, last.labels, last.centres).argmax()]
        grown = cl.hartigan(table, k, init=np.vstack([last.centres, farthest]))
        rough = cl.lloyd(table, k, restarts=12, seed=0)
        searched = numbered(cl.hartigan(table, k, labels=rough.labels))
        found.append(grown if grown.inertia < searched.inertia * (1 - 1e-9) else searched)
    return found


@dataclass(frozen=True, eq=False)
class _Survey:
    plane: Plane
    partitions: list[cl.Clustering]

    @cached_property
    def ends_perfectly(self) -> bool:
        """Whether the last partition has a cluster for each distinct point, and so no inertia."""
        return len(self.partitions) == len(np.unique(self.plane.table.values, axis=0))

    @cached_property
    @already_warned()
    def silhouettes(self) -> list[Vector | None]:
        """Each point's silhouette, for each k. One cluster has none."""
        return [None, *(cl.silhouettes(self.plane.table, p.labels) for p in self.partitions[1:])]

    @cached_property
    @already_warned()
    def values(self) -> dict[str, Vector]:
        """The inertia from k = 1, and each index from k = 2."""
        table, values = self.plane.table, {"Elbow": np.array([p.inertia for p in self.partitions])}
        values |= {
            name: np.array([index(table, p.labels) for p in self.partitions[1:]])
            for name, (index, _) in INDICES.items()
            if name != "Silhouette"
        }
        values["Silhouette"] = np.array(
            [each.mean() for each in self.silhouettes if each is not None]
        )
        if self.ends_perfectly:  # the mean of equal numbers can be off by a rounding error
            values["Elbow"][-1] = values["Davies–Bouldin"][-1] = 0
        return values

    @cached_property
    def choices(self) -> dict[str, int]:
        falls = -np.diff(self.values["Elbow"])
        slowing = falls[:-1] / np.maximum(falls[1:], 1e-12 * falls[0])
        if self.ends_perfectly:  # the next fall would be 0
            slowing = np.append(slowing, np.inf)
        scores = {
            "Elbow": slowing,
            **{name: sign * self.values[name] for name, (_, sign) in INDICES.items()},
        }
        return {name: self._best(score.round(9)) for name, score in scores.items()}

    @cached_property
    @already_warned()
    def gap(self) -> Gap:
        largest = len(self.partitions) - self.ends_perfectly
        return cl.gap_statistic(self.plane.table, largest, seed=0)

    def votes(self, with_gap: bool) -> dict[str, int]:
        return self.choices | ({GAP: self.gap.k} if with_gap else {})

    def _best(self, scores: Vector) -> int:
        """Return the k of the best score. A tie goes to a perfect partition, or the lowest k."""
        if self.ends_perfectly and scores[-1] == scores.max():
            return len(self.partitions)
        return 2 + int(scores.argmax()) if len(scores) else 2

    def scene(self, position: int, *, with_gap: bool) -> Scene:
        k, partition, plane = position + 1, self.partitions[position], self.plane
        colours = np.arange(k)
        centres = clouds.centre_markers(plane, partition.centres, colours)
        cloud = [
            clouds.spokes(plane, partition.labels, centres, colours),
            plane.dots(partition.labels),
            centres,
        ]
        panels = [
            plane.panel((0, 0, 0.4, 0.56), [replace(layer, glide=False) for layer in cloud]),
            *(self._curve(i, name, k, with_gap) for i, name in enumerate(self.values)),
            silhouette_panel((0, 0.56, 0.4, 0.44), self.silhouettes[position], partition.labels),
        ]
        scores = [
            f"{name} {minus(number(self.values[name][k - 2], 3))}" for name in INDICES if k > 1
        ]
        judged = (
            f": {listing(scores)}."
            if scores
            else ". The three indices compare clusters, so they need at least two."
        )
        if with_gap:
            panels.append(gap_panel((0.4, 0.62, 0.6, 0.38), self.gap, k, self._k_axis("k")))
            judged += f"\n{gap_sentence(self.gap, k)}"
        votes = listing([f"{name} {choice}" for name, choice in self.votes(with_gap).items()])
        return Scene(
            panels,
            f"With k = {k}, the inertia is {number(self.values['Elbow'][position])}{judged}",
            f"The choices, ringed in green: {votes}.",
            invitation="Click a k to see its clusters.",
        )

    def _k_axis(self, label: str) -> Axis:
        last = len(self.partitions)
        return Axis(0.4, last + 0.6, label, [(each, str(each)) for each in range(1, last + 1)])

    def _curve(self, place: int, name: str, k: int, with_gap: bool) -> Panel:
        values, last = self.values[name], len(self.partitions)
        ks = np.arange(last - len(values) + 1, last + 1)
        xy = np.column_stack([ks, values])
        names = [f"k = {each}: {number(value)}" for each, value in zip(ks, values, strict=True)]
        layers = [
            Curve(xy, colour=MUTED),
            Markers(xy, colour=MUTED, size=3, names=names, key=name, pick=True),
            Markers(xy[ks == k], size=4),
            Markers(
                xy[ks == self.choices[name]], style="ring", colour=GOOD, size=7.5, key="choice"
            ),
        ]
        margin = 0.14 * (np.ptp(values) or abs(values[0]) or 1)
        title = (
            "Inertia, and its elbow"
            if name == "Elbow"
            else f"{name}: {'high' if INDICES[name][1] > 0 else 'low'} is good"
        )
        height = 0.31 if with_gap else 0.5  # the gap takes a third row, and names the axis for all
        box = (0.4 + 0.3 * (place % 2), height * (place // 2), 0.3, height)
        return Panel(
            box,
            self._k_axis("" if with_gap else "k"),
            Axis(values.min() - margin, values.max() + margin),
            layers,
            title,
        )
