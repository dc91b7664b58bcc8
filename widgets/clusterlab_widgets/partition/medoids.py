"""The widget that steps through k-medoids, and shows what each swap would cost."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import whole_number
from clusterlab._arrays import Indices
from clusterlab._display import listing, number, plural
from clusterlab.data.coercion import row_count
from clusterlab.data.distance_tables import one_source
from clusterlab.data.mixed import as_mixed
from clusterlab.partition.medoids import MOST_STEPS, MedoidsStep

from ..core import inputs
from ..core.own_code import OwnCode
from ..core.quiz import Question
from ..core.stepper import Stepper
from ..core.wording import change
from ..drawing import bars, clouds
from ..drawing.plane import Plane, checked_table, plane_of
from ..hierarchy.source import Source, source_of
from ..player.layers import ALERT, INK, Layer, Markers, Segments, Texts
from ..player.scene import Axis, Event, Panel, Pseudocode, Scene

MOST_CLUSTERS, MOST_NAMED = 12, 12
GREEDY, RANDOM, YOURS = "greedy", "random", "yours"
LINES = [
    "Choose k rows as medoids",
    "Repeat:",
    "  Find the cost after each swap",
    "  Make the best swap, if it helps",
    "Stop when no swap helps",
]
CHART = (0.58, 0.33, 0.42, 0.67)


@dataclass(frozen=True)
class Settings:
    plane: Plane
    distances: Any  # None if the plane's own points are measured
    k: int
    init: str
    rows: tuple[int, ...]  # the start that the learner gave
    seed: int


class MedoidsStepper(Stepper):
    """Step through k-medoids, one swap at a time, and see the cost of every possible swap.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows, optional
        Up to 2,000 rows. Numbers are measured by the ordinary distance. A table that has gaps, or
        columns of text other than its known groups, is measured by Gower's distance.
    k : int
        The number of clusters, up to 12.
    distances : Table, DataFrame, array or list, optional
        In place of `data`, the distances between the rows. They are drawn as a map.
    init : "greedy", "random" or list of int
        The first medoids: chosen as in `clusterlab.kmedoids`, drawn at random, or these rows.
    seed : int, optional
        Decides the random start.
    predict : bool
        Whether to ask, before each swap, which medoid will be replaced.
    controls : list of str, optional
        The controls to keep in view, among "k", "init", "seed", "predict" and "reset". The others
        fold under "More". By default, all are in view.

    Attributes
    ----------
    steps : sequence
        The steps of `clusterlab.kmedoids_steps`.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> stepper = MedoidsStepper([0, 1, 2, 10, 11, 15], 2, init=[0, 1])
    >>> [step.cost for step in stepper.steps]
    [34.0, 7.0]
    """

    height = 380

    def __init__(
        self,
        data: ArrayLike | None = None,
        k: int = 2,
        *,
        distances: ArrayLike | None = None,
        init: str | Sequence[int] = GREEDY,
        seed: int | None = 0,
        predict: bool = False,
        controls: Sequence[str] | None = None,
    ) -> None:
        one_source(data, distances)
        if data is not None and row_count(data) <= MOST_STEPS:
            data = table = as_mixed(data)
            known = None if table.groups is None else table.groups.tolist()
            worded = any(cells.tolist() != known for cells in table.texts.values())
            if worded or not table.columns or np.isnan(table.values).any():
                data, distances = None, cl.gower(table)
        if data is None:
            plane = source_of(None, distances).plane
        else:
            plane = plane_of(checked_table(data, MOST_STEPS))
        if isinstance(init, str) and init not in (GREEDY, RANDOM):
            raise ValueError(f'init must be "greedy", "random" or a list of rows, not {init!r}.')
        start, rows = (init, ()) if isinstance(init, str) else (YOURS, tuple(init))
        k = whole_number(k, "k", 1, min(MOST_CLUSTERS, len(plane.table)))
        settings = Settings(plane, distances, k, start, rows, inputs.whole_seed(seed))
        super().__init__(settings, predict=predict, controls=controls)

    def inputs(self, settings: Settings) -> dict[str, object]:
        most = min(MOST_CLUSTERS, len(settings.plane.table))
        return {
            "k": inputs.counter("k", settings.k, 1, most),
            "init": inputs.menu("Start", _starts(settings), settings.init),
            "seed": inputs.seed_box(settings.seed),
        }

    def _describe(self) -> None:
        self._inputs["init"].options = _starts(self.settings)
        super()._describe()
        inputs.reveal(self._inputs["seed"], self.settings.init == RANDOM)

    def _changed(self, name: str) -> None:
        if name == "k" and self.settings.init == YOURS:
            self.restart(k=self._inputs["k"].value, init=RANDOM)
        else:
            super()._changed(name)

    def run(self, settings: Settings, code: OwnCode) -> Iterator[MedoidsStep]:
        table, rng = settings.plane.table, np.random.default_rng(settings.seed)
        starts: dict[str, Any] = {
            YOURS: settings.rows,
            RANDOM: rng.permutation(len(table))[: settings.k],
        }
        points = table if settings.distances is None else None
        init = starts.get(settings.init)
        return cl.kmedoids_steps(points, settings.k, distances=settings.distances, init=init)

    def scene(self, run: Sequence[MedoidsStep], position: int, predicting: bool) -> Scene:
        plane, step = self.settings.plane, run[position]
        after = run[position + 1] if position + 1 < len(run) else None
        colours = np.arange(len(step.medoids))
        medoids = clouds.centre_markers(plane, plane.table.values[step.medoids], colours)
        names = [f"medoid {c}: {plane.name(row)}" for c, row in enumerate(step.medoids)]
        layers: list[Layer] = [
            replace(clouds.spokes(plane, step.labels, medoids, colours), switch=None),
            plane.dots(step.labels, pick=not predicting),
            replace(medoids, names=names),
        ]
        if step.entered is None or step.left is None:
            first = listing([plane.name(row) for row in step.medoids], MOST_CLUSTERS)
            caption = (
                f"The run starts from {first}. The cost is {number(step.cost)}: the sum of the "
                "distances from the points to their nearest medoids."
            )
        else:
            caption = (
                f"The medoid moves from {plane.name(step.left)} to {plane.name(step.entered)}. "
                f"The cost {change(run[position - 1].cost, step.cost)}."
            )
        if after is None:
            caption += " No swap would lower the cost, so the run ends."
        elif not predicting:
            assert after.entered is not None
            assert after.left is not None
            layers.append(clouds.rings(plane, [after.entered], ALERT))
            caption += (
                f" The best swap is ringed: {plane.name(after.entered)} in the place of "
                f"{plane.name(after.left)}, which is medoid {list(step.medoids).index(after.left)}."
            )
        hidden = predicting and after is not None
        chart = (
            bars.blank("Cost after each swap", "predict first")
            if hidden
            else _chart(plane, step, after)
        )
        lit = 4 if after is None else 3 if position else 0
        return Scene(
            [plane.panel((0, 0, 0.58, 1), layers), replace(chart, box=CHART)],
            caption,
            code=Pseudocode((0.58, 0, 0.42, 0.32), "k-medoids", LINES, lit),
            invitation="" if predicting else "Click a point to make it the medoid of its cluster.",
        )

    def question(self, run: Sequence[MedoidsStep], position: int) -> Question:
        step, after, plane = run[position], run[position + 1], self.settings.plane
        assert after.entered is not None
        best = np.isclose(step.swap_costs.min(axis=1), after.cost, rtol=1e-9, atol=0)
        return Question(
            "Predict: which medoid will the best swap replace?",
            {str(c): f"Medoid {c}" for c in range(len(step.medoids))},
            [str(c) for c in np.flatnonzero(best)],
            f"The best swap made {plane.name(after.entered)} a medoid.",
        )

    def react(self, event: Event) -> None:
        if event.kind == "pick":
            step = self.steps[event.position]
            rows = step.medoids.copy()
            rows[step.labels[event.index]] = event.index
            self.restart(init=YOURS, rows=tuple(rows.tolist()))

    def title(self, run: Sequence[MedoidsStep]) -> str:
        table = self.settings.plane.table
        return f"k-medoids on {table.name or plural(len(table), 'point')}, k = {self.settings.k}"


def _starts(settings: Settings) -> list[tuple[str, str]]:
    yours = [("your own rows", YOURS)] if settings.init == YOURS else []
    return [("greedy choice", GREEDY), ("random rows", RANDOM), *yours]


def _chart(plane: Plane, step: MedoidsStep, after: MedoidsStep | None) -> Panel:
    """Return a column of dots for each medoid: the cost if each other row took its place."""
    k, n = step.swap_costs.shape
    others: Indices = np.setdiff1d(np.arange(n), step.medoids)
    leaving, entering = np.arange(k).repeat(len(others)), np.tile(others, k)
    costs = step.swap_costs[leaving, entering]
    xy = np.column_stack([leaving + 0.7 * ((entering + 0.5) / n - 0.5), costs])
    names = [
        f"{plane.name(row)}: {number(cost)}" for row, cost in zip(entering, costs, strict=True)
    ]
    few = len(costs) <= MOST_NAMED
    now = [(-0.5, step.cost), (k - 0.5, step.cost)]
    layers: list[Layer] = [
        Segments(now[:1], to=now[1:], colour=INK, dashed=True),
        Markers(
            xy,
            colour=step.labels[entering],
            size=4 if few else 2,
            names=names,
            texts=[Source(plane).name(row)[:8] for row in entering] if few else None,
        ),
        Texts(now[1:], texts=["now"], side="right"),
    ]
    if after is not None:
        best = (entering == after.entered) & (step.medoids[leaving] == after.left)
        layers.append(Markers(xy[best], colour=ALERT, style="ring", size=8))
    x = Axis(-0.5, 1.18 * k - 0.5, "the medoid that is replaced", [(c, str(c)) for c in range(k)])
    return Panel(CHART, x, Axis.around([*costs, step.cost]), layers, "Cost after each swap")
