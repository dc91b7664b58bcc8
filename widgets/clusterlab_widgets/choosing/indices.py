"""The widget that plots four criteria against k."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import whole_number
from clusterlab._arrays import Vector
from clusterlab._display import listing, number, plural
from clusterlab._progress import progress
from clusterlab.data.points import count_distinct
from clusterlab.partition.criterion import shares
from clusterlab.partition.results import numbered

from .. import clouds, controls
from ..base import CourseWidget
from ..plane import Plane, checked_table, plane_of
from ..player.scene import GOOD, MUTED, Axis, Curve, Event, Markers, Panel, Reel, Scene
from ..wording import minus

MOST_POINTS, MOST_CLUSTERS = 3000, 20
INDICES = {  # each with the direction that is better
    "Davies–Bouldin": (cl.davies_bouldin, -1),
    "Goodman–Kruskal": (cl.goodman_kruskal, 1),
    "Silhouette": (cl.silhouette, 1),
}


class ChoosingK(CourseWidget):
    """Plot the inertia and three indices for k = 1 to `largest`, each with the k that it chooses.

    The elbow is where the inertia's fall slows most: the greatest ratio of one fall to the next.
    `steps[k - 1]` is the best partition found into k clusters, and `choices` maps each criterion to
    its k.

    >>> ChoosingK([0, 1, 2, 20, 21, 40, 41]).choices["Silhouette"]
    3
    """

    def __init__(self, data: ArrayLike, largest: int = 9) -> None:
        table = checked_table(data, MOST_POINTS)
        self._largest = whole_number(largest, "largest", 2, MOST_CLUSTERS)
        if count_distinct(table.values, 3) < 3:
            raise ValueError("There is no k to choose with fewer than 3 distinct points.")
        super().__init__()
        self._data = controls.DataMenu(table)
        self._when(self._data.control, self._refresh)
        self._lay_out([self._data.control])
        self._refresh()

    @property
    def steps(self) -> Sequence[cl.Clustering]:
        """A partition for each k, from 1."""
        return self._survey.partitions

    @property
    def choices(self) -> dict[str, int]:
        """The k that each criterion prefers."""
        return dict(self._survey.choices)

    def _refresh(self) -> None:
        table = self._data.table()
        # With a cluster for every distinct point, each index has a perfect and useless score.
        largest = count_distinct(table.values, self._largest + 1) - 1
        self._survey = _Survey(plane_of(table), _partitions(table, largest))
        self._show(Reel(largest, self._survey.scene, [clouds.LINES], 400, "k =", first=1))

    def _react(self, event: Event) -> None:
        self.step = event.index + (event.key != "Elbow")

    def _title(self) -> str:
        table = self._survey.plane.table
        return f"k = 1 to {len(self.steps)} on {table.name or plural(len(table), 'point')}"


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
    def values(self) -> dict[str, Vector]:
        """The inertia from k = 1, and each index from k = 2."""
        table, values = self.plane.table, {"Elbow": np.array([p.inertia for p in self.partitions])}
        return values | {
            name: np.array([index(table, p.labels) for p in self.partitions[1:]])
            for name, (index, _) in INDICES.items()
        }

    @cached_property
    def choices(self) -> dict[str, int]:
        falls = -np.diff(self.values["Elbow"])
        slowing = falls[:-1] / np.maximum(falls[1:], 1e-12 * falls[0])
        scores = {
            "Elbow": slowing,
            **{name: sign * self.values[name] for name, (_, sign) in INDICES.items()},
        }
        return {
            name: 2 + int(score.round(9).argmax()) if len(score) else 2
            for name, score in scores.items()
        }

    def scene(self, position: int) -> Scene:
        k, partition, plane = position + 1, self.partitions[position], self.plane
        colours = np.arange(k)
        centres = clouds.centre_markers(plane, partition.centres, colours)
        cloud = [
            clouds.spokes(plane, partition.labels, centres, colours),
            plane.dots(partition.labels),
            centres,
        ]
        panels = [
            plane.panel((0, 0, 0.4, 1), [replace(layer, glide=False) for layer in cloud]),
            *(self._curve(i, name, k) for i, name in enumerate(self.values)),
        ]
        scores = [
            f"{name} {minus(number(self.values[name][k - 2], 3))}" for name in INDICES if k > 1
        ]
        judged = (
            f": {listing(scores)}."
            if scores
            else ". The three indices compare clusters, so they need at least two."
        )
        votes = listing([f"{name} {choice}" for name, choice in self.choices.items()])
        return Scene(
            panels,
            f"With k = {k}, the inertia is {number(partition.inertia)}{judged}",
            f"The choices, ringed in green: {votes}. Click a k to see its clusters.",
        )

    def _curve(self, place: int, name: str, k: int) -> Panel:
        values, last = self.values[name], len(self.partitions)
        ks = np.arange(last - len(values) + 1, last + 1)
        xy = np.column_stack([ks, values])
        names = [f"k = {each}: {number(value)}" for each, value in zip(ks, values, strict=True)]
        layers = [
            Curve(xy, colour=MUTED),
            Markers(xy, colour=MUTED, size=3, names=names, key=name, pick=True),
            Markers(xy[ks == k], size=4),
            Markers(xy[ks == self.choices[name]], style="ring", colour=GOOD, size=7.5),
        ]
        margin = 0.14 * (np.ptp(values) or abs(values[0]) or 1)
        title = (
            "Inertia, and its elbow"
            if name == "Elbow"
            else f"{name} {'↑' if INDICES[name][1] > 0 else '↓'}"
        )
        box = (0.4 + 0.3 * (place % 2), 0.5 * (place // 2), 0.3, 0.5)
        return Panel(
            box,
            Axis(0.4, last + 0.6, "k", [(each, str(each)) for each in range(1, last + 1)]),
            Axis(values.min() - margin, values.max() + margin),
            layers,
            title,
        )
