"""The widget for clusters that a mean and a radius do not describe."""

from __future__ import annotations

from collections.abc import Sequence

from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import one_of, whole_number
from clusterlab._arrays import Labels, Seed
from clusterlab._display import plural
from clusterlab.data.points import cluster_count, count_distinct
from clusterlab.fitting.online import Training
from clusterlab.mixtures.elliptical import starting_ellipses

from ...adaptive.competition import MOST_CENTRES, MOST_POINTS
from ...adaptive.epochs import Epochs, Unfolding
from ...adaptive.methods import Defaults
from ...core import inputs
from ...core.widget import CourseWidget
from ...drawing.plane import checked_table, plane_of
from ...player.scene import Event, Reel
from .outlier import Duel
from .posteriors import Rounds

VIEWS = {"medians": "Medians", "posteriors": "Posteriors", "ellipses": "Ellipses"}


class ShapesExplorer(CourseWidget):
    """Explore three ways to find clusters that k-means gets wrong.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 2,000.
    k : int
        The number of clusters, up to 12.
    view : str
        "medians" compares means with medians while you drag points. "posteriors" shades the
        chance of each cluster, and steps through EM. "ellipses" steps through the epochs of
        `clusterlab.elliptical_kmeans`.
    seed : int, numpy.random.Generator or None
        Decides the random draws. The same number gives the same run.
    controls : list of str, optional
        The controls to keep in view, among "view", "data", "k", "seed", "reset" and "layers". The
        others fold under "More". By default, all are in view.

    Attributes
    ----------
    steps : sequence
        The labels at each step.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> ShapesExplorer([0, 1, 2, 10, 11, 12], k=2, view="posteriors").steps[0].tolist().count(0)
    3
    """

    def __init__(
        self,
        data: ArrayLike,
        k: int = 3,
        *,
        view: str = "medians",
        seed: Seed = 0,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data, MOST_POINTS)
        k = whole_number(cluster_count(k, table.values), "k", 1, MOST_CENTRES)
        view, seed = one_of(view, "view", VIEWS), inputs.whole_seed(seed)
        super().__init__()
        self._view, self._data = inputs.tabs(VIEWS, view), inputs.DataMenu(table)
        self._k, self._seed = inputs.counter("k", k, 1, MOST_CENTRES), inputs.seed_box(seed)
        self._reset = inputs.button("Reset", "Put the points back")
        row = {
            "view": self._view,
            "data": self._data.control,
            "k": self._k,
            "seed": self._seed,
            "reset": self._reset,
        }
        for control in row.values():
            self._when(control, self._refresh)
        self._lay_out(controls, row)
        self._refresh()

    @property
    def steps(self) -> Sequence[Labels]:
        """The labels at each step; in the view "medians", those of k-medians."""
        if self._view.value == "ellipses":
            return [snapshot.labels for snapshot in self._run]
        return self._labels

    def _refresh(self) -> None:
        self._table = table = self._data.table()
        with self._quietly():
            self._k.value = k = count_distinct(table.values, self._k.value)
        plane, seed, view = plane_of(table), self._seed.value, self._view.value
        inputs.reveal(self._reset, False)
        if view == "medians":
            self._duel = Duel(plane, k, seed)
            self._show_duel()
        elif view == "posteriors":
            rounds = Rounds(plane, k, seed)
            self._labels: list[Labels] = rounds.labels
            self._show(rounds.reel())
        else:
            rate, epochs, init, _ = Defaults.of(cl.elliptical_kmeans)
            training = Training(table.values, k, seed, init, epochs, by_column=True)
            run = training.snapshots(starting_ellipses(training, rate))
            self._run = Unfolding(run, 1 + epochs)
            self._show(Epochs(plane, "elliptical_kmeans", self._run).reel())

    def _show_duel(self) -> None:
        self._labels = [self._duel.ends()[1].labels]
        self._show(Reel.of(self._duel.scene()))

    def _preview_step(self) -> int:
        return 3 if self._view.value == "ellipses" else 0

    def _react(self, event: Event) -> None:
        points = self._duel.points
        points[event.index] = self._duel.plane.lift(event.x, event.y, points[event.index])
        inputs.reveal(self._reset, True)
        self._show_duel()

    def _title(self) -> str:
        data = self._table.name or plural(len(self._table), "point")
        return f"{self._view.value} on {data}, from {plural(self._k.value, 'cluster')}"
