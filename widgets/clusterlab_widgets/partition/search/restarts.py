"""The widget that shows where many runs end."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import whole_number
from clusterlab._arrays import Seed
from clusterlab._display import number, plural
from clusterlab._progress import progress
from clusterlab.data.points import cluster_count, count_distinct

from ...core import inputs
from ...core.widget import CourseWidget
from ...drawing.plane import MOST_DRAWN, checked_table
from ...player.layers import GOOD, INK, Layer, Markers, Segments, Texts
from ...player.scene import Axis, Event, Panel, Reel, Scene
from ..kmeans.stepper import MOST_CLUSTERS, STARTS, KMeansStepper
from ..optimum import best_known, standing

ALGORITHMS = {"lloyd": "Lloyd", "hartigan": "Hartigan"}
MOST_RUNS = 500


class RestartsExplorer(CourseWidget):
    """Compare where many runs end, for each algorithm and each way to start.

    Each step adds one more run of each kind. Click a run to open it in a stepper below.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 5,000.
    k : int
        The number of clusters, up to 30.
    runs : int
        How many runs to make of each kind, up to 500.
    seed : int, numpy.random.Generator or None
        Run i uses the seed ``seed + i``, so `clusterlab.lloyd` can repeat it.
    controls : list of str, optional
        The controls to keep in view, among "data", "k" and "runs". The others fold under "More". By
        default, all are in view.

    Attributes
    ----------
    steps : sequence of dict
        ``steps[i]`` maps each pair (algorithm, start) to the final inertia of its run i.
    opened : KMeansStepper or None
        The run that you clicked.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> restarts = RestartsExplorer([0, 2, 4, 6.5], k=2, runs=5)
    >>> restarts.steps[0]["hartigan", "points"]
    5.125
    """

    def __init__(
        self,
        data: ArrayLike,
        k: int = 3,
        *,
        runs: int = 30,
        seed: Seed = 0,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data, MOST_DRAWN)
        k = whole_number(cluster_count(k, table.values), "k", 1, MOST_CLUSTERS)
        runs, self._seed = whole_number(runs, "runs", 1, MOST_RUNS), inputs.whole_seed(seed)
        super().__init__()
        self.opened: KMeansStepper | None = None
        self._data = inputs.DataMenu(table)
        self._k = inputs.counter("k", k, 1, MOST_CLUSTERS)
        self._runs = inputs.counter("Runs", runs, 1, MOST_RUNS, digits=3)
        self._when(self._data.control, self._change_data)
        self._when(self._k, self._run_all)
        self._when(self._runs, self._run_all)
        self._lay_out(controls, {"data": self._data.control, "k": self._k, "runs": self._runs})
        self._run_all()

    @property
    def steps(self) -> Sequence[dict[tuple[str, str], float]]:
        """For each seed, the final inertia by algorithm and start."""
        pairs = list(product(ALGORITHMS, STARTS))
        return [
            dict(zip(pairs, ends.ravel().tolist(), strict=True)) for ends in self._ends.inertias
        ]

    def _change_data(self) -> None:
        self._k.value = count_distinct(self._data.table().values, self._k.value)
        self._run_all()

    def _run_all(self) -> None:
        table, k = self._data.table(), self._k.value
        seeds = range(self._seed, self._seed + self._runs.value)
        inertias = np.array(
            [
                [
                    [run(table, k, init=start, seed=seed).inertia for start in STARTS]
                    for run in (cl.lloyd, cl.hartigan)
                ]
                for seed in progress(seeds, "runs")
            ]
        )
        self._ends = _Ends(table, k, seeds, inertias, best_known(table, k))
        self._open(None)
        self._show(self._ends.reel(None), len(seeds) - 1)

    def _open(self, stepper: KMeansStepper | None) -> None:
        self.children = [child for child in self.children if child is not self.opened] + (
            [stepper] if stepper is not None else []
        )
        if self.opened is not None:
            self.opened.close()
        self.opened = stepper

    def _react(self, event: Event) -> None:
        ends, (run, start) = self._ends, divmod(event.index, len(STARTS))
        self._open(
            KMeansStepper(ends.table, ends.k, event.key, list(STARTS)[start], ends.seeds[run])
        )
        self._show(ends.reel((event.key, event.index)), event.position)

    def _reel_to_save(self, *, guessing: bool = False) -> Reel:
        return self._ends.reel(None)

    def _title(self) -> str:
        ends = self._ends
        return (
            f"{plural(len(ends.seeds), 'run')} of each kind on "
            f"{ends.table.name or plural(len(ends.table), 'point')}, k = {ends.k}"
        )


@dataclass(frozen=True, eq=False)
class _Ends:
    table: cl.Table
    k: int
    seeds: range
    inertias: np.ndarray  # run × algorithm × start
    search: cl.Clustering

    @property
    def best(self) -> float:
        return min(self.search.inertia, float(self.inertias.min()))

    def reel(self, chosen: tuple[str, int] | None) -> Reel:
        return Reel(
            len(self.seeds),
            lambda i: self._scene(i + 1, chosen),
            height=380,
            unit="Run",
            first=1,
        )

    @cached_property
    def _dots(self) -> list[tuple[np.ndarray, list[str]]]:
        """For each algorithm, the places and names of all its runs, run by run."""
        lift = 0.42 * (np.arange(len(self.seeds)) * 0.618 % 1) - 0.25  # keeps equal runs apart
        heights = (lift[:, None] - np.arange(len(STARTS))).ravel()
        return [
            (
                np.column_stack([ends.ravel(), heights]),
                [
                    f"seed {seed}: {number(end, 6)}"
                    for seed, row in zip(self.seeds, ends, strict=True)
                    for end in row
                ],
            )
            for ends in self.inertias.swapaxes(0, 1)
        ]

    def _scene(self, runs: int, chosen: tuple[str, int] | None) -> Scene:
        best, rows = self.best, len(STARTS)
        hits = (self.inertias[:runs] <= best * (1 + 1e-9)).sum(axis=0)
        span = max(self.inertias.max() - best, 0.01 * best) or 1.0
        x = Axis(best - 0.05 * span, best + 1.05 * span, "final inertia")
        panels = []
        for a, (algorithm, title) in enumerate(ALGORITHMS.items()):
            xy, names = self._dots[a]
            words = [
                f"{text}: {hit} of {runs} reach it"
                for text, hit in zip(STARTS.values(), hits[a], strict=True)
            ]
            layers: list[Layer] = [
                Segments([(best, -rows)], to=[(best, 1)], colour=GOOD, width=2),
                Markers(
                    xy,
                    upto=runs * rows,
                    colour=np.tile(np.arange(rows), len(self.seeds)),
                    size=3,
                    alpha=0.75,
                    names=names,
                    key=algorithm,
                    pick=True,
                ),
                Texts([(best, 0.42 - row) for row in range(rows)], texts=words, side="right"),
            ]
            if chosen is not None and chosen[0] == algorithm and chosen[1] < runs * rows:
                layers.append(Markers(xy[[chosen[1]]], style="ring", colour=INK, size=7))
            panels.append(
                Panel((a / 2, 0, 0.5, 1), x, Axis(0.55 - rows, 0.65, ticks=()), layers, title)
            )
        lloyd, hartigan = hits.sum(axis=1)
        caption = (
            f"The green line is the {standing(self.search)} inertia, {number(best)}. "
            f"After {plural(runs, 'run')} from each start, "
            f"Lloyd's algorithm has reached it {plural(lloyd, 'time')} out of {runs * rows}, "
            f"and Hartigan's {plural(hartigan, 'time')}."
        )
        if chosen is None:
            return Scene(panels, caption, invitation="Click a run to open it.")
        return Scene(panels, caption, "The ringed run is open below.")
