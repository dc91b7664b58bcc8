"""The widget that steps through k-means."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import one_of, whole_number
from clusterlab._arrays import Matrix, Seed, Vector
from clusterlab._display import number, plural
from clusterlab.data.coercion import as_labels
from clusterlab.data.points import cluster_count, count_distinct
from clusterlab.partition.criterion import as_centres

from ...core import inputs
from ...core.folding import Row
from ...core.own_code import OwnCode, given_functions
from ...core.quiz import Answer, Question
from ...core.stepper import Stepper
from ...drawing.plane import checked_table, plane_of
from ...player.page import Take
from ...player.scene import Event, Scene
from . import predict as prediction
from .draws import METHODS
from .places import Places
from .run import KMeansRun, Settings, run_of
from .scenes import GO_ON, Scenes, placing, switches

MOST_CLUSTERS = 30
ALGORITHMS = {"lloyd": "Lloyd", "hartigan": "Hartigan", "kmedians": "k-medians"}
STARTS = {
    "points": "random points",
    "partition": "random clusters",
    "box": "random box",
    "k-means++": "k-means++",
    "k-means||": "k-means||",
}
BY_HAND = "by hand"
ROWS = (
    ("data", "k", "init", "seed", "algorithm"),
    ("predict", "place", "edit", "reset", "show_draws", "show_stays", "empty"),
)


class KMeansStepper(Stepper):
    """Step through Lloyd's algorithm, Hartigan's algorithm or k-medians.

    You can drag the centres, add and move points, and run your own code.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 100,000.
    k : int
        The number of clusters, up to 30.
    algorithm : str
        "lloyd", "hartigan" or "kmedians".
    init : str or array
        How to start: "points", "partition", "box", "k-means++" or "k-means||"; or the k centres
        themselves.
    seed : int, numpy.random.Generator or None
        Decides the random draws. The same number gives the same run.
    labels : list or array, optional
        A partition to start from, instead of `init`.
    empty : str
        What to do with a cluster that becomes empty: "split", "reseed" or "drop", as in
        `clusterlab.lloyd`.
    columns : (str, str), optional
        Two columns to draw. By default, a table of more than two columns is drawn on its
        principal axes.
    predict : bool
        Whether to ask you which point will change cluster, before showing it.
    show_stays : bool
        Whether Hartigan's algorithm also gets a step for each point that stays where it is.
    show_draws : bool
        Whether k-means++ and k-means|| get a step for each of their draws.
    assign, barycentres : function, optional
        Your own ``assign(X, centres)`` and ``barycentres(X, labels, k)``, to run in place of
        the library's. The widget marks the first step at which their result is wrong.
    controls : list of str, optional
        The controls to keep in view, among "data", "k", "init", "seed", "algorithm", "predict",
        "place", "edit", "reset", "show_draws", "show_stays", "empty" and "layers". The others fold
        under "More". By default, all are in view.

    Attributes
    ----------
    steps : sequence of Step
        The steps of the run. ``steps[step]`` is the one shown.
    data : Table
        The points shown, with any that you added or moved.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> stepper = KMeansStepper([0, 2, 4, 6.5], k=2, init=[4, 6.5])
    >>> [step.phase for step in stepper.steps]
    ['initialisation', 'assignment', 'barycentre', 'assignment']
    >>> stepper.continue_with_hartigan()
    >>> stepper.steps[-1].inertia
    5.125
    """

    def __init__(
        self,
        data: ArrayLike,
        k: int = 3,
        algorithm: str = "lloyd",
        init: str | ArrayLike = "points",
        seed: Seed = 0,
        *,
        labels: ArrayLike | None = None,
        empty: str = "split",
        columns: Sequence[str] | None = None,
        predict: bool = False,
        show_stays: bool = False,
        show_draws: bool = True,
        assign: Callable[..., Any] | None = None,
        barycentres: Callable[..., Any] | None = None,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data)
        settings = Settings(
            k=whole_number(cluster_count(k, table.values), "k", 1, MOST_CLUSTERS),
            algorithm=one_of(algorithm, "algorithm", ALGORITHMS),
            init=init if isinstance(init, str) else as_centres(init, table.values, like=table),
            seed=inputs.whole_seed(seed),
            empty=empty,
            show_stays=bool(show_stays),
            labels=None if labels is None else as_labels(labels, len(table)),
            show_draws=bool(show_draws),
            plane=plane_of(table, columns),
        )
        functions = given_functions({"assign": assign, "barycentres": barycentres})
        if functions and algorithm != "lloyd":
            raise ValueError('Your own functions run in Lloyd\'s algorithm. Use algorithm="lloyd".')
        self._placed: Matrix | None = None  # the centres so far, while they are being placed
        super().__init__(settings, predict=predict, functions=functions, controls=controls)

    @property
    def data(self) -> cl.Table:
        """The points shown, with any that were added or moved."""
        return self.settings.table

    def continue_with_hartigan(self) -> None:
        """Add Hartigan's transfers to the end of Lloyd's run, and go to where they begin."""
        if not self._run.can_go_on:
            raise ValueError(
                "Hartigan's algorithm can go on only from the end of the library's Lloyd."
            )
        end = len(self.steps) - 1
        self._start(replace(self.settings, then_hartigan=True))
        # A prediction must be made before the first transfer is seen.
        self._show_run(end if self._predict.value else end + 1)

    def run(self, settings: Settings, code: OwnCode) -> KMeansRun:
        return run_of(settings, code)

    def scene(self, run: KMeansRun, position: int, predicting: bool) -> Scene:
        return Scenes(run, self._inputs["edit"].value, predicting).scene(position)

    def question(self, run: KMeansRun, position: int) -> Question | None:
        return prediction.question(run, position)

    def inputs(self, settings: Settings) -> Row:
        self._data = inputs.DataMenu(settings.table)
        algorithms = [(text, name) for name, text in ALGORITHMS.items()]
        return {
            "data": self._data.control,
            "k": inputs.counter("k", settings.k, 1, MOST_CLUSTERS),
            "init": inputs.menu("Start", [(text, name) for name, text in STARTS.items()], "points"),
            "seed": inputs.seed_box(settings.seed),
            "algorithm": inputs.menu("Algorithm", algorithms, settings.algorithm),
            "place": inputs.toggle("Place centres", "Click on the picture to place each centre"),
            "edit": inputs.toggle("Edit points", "Click to add a point; drag one to move it"),
            "show_draws": inputs.toggle("Show the draws", "Draw the start one step at a time"),
            "show_stays": inputs.toggle(
                "Show points that stay", "Show every point that is examined"
            ),
            "empty": inputs.menu("Empty cluster", ["split", "reseed", "drop"], settings.empty),
        }

    def react(self, event: Event) -> None:
        run = self._run
        plane, centres = run.plane, self.steps[max(event.position, run.start)].centres
        if event.kind == "click" and self._placed is not None:
            self._placed = np.vstack([self._placed, plane.lift(event.x, event.y)])
            if len(self._placed) < self.settings.k:
                self._show(placing(plane, self._placed, self.settings.k))
            else:
                self._start_from(self._placed, self.data)
        elif event.kind == "click" and self._inputs["edit"].value:
            point = plane.lift(event.x, event.y)
            self._start_from(centres, _with_point(self.data, len(self.data), point))
        elif event.kind == "drag" and event.key == "centres":
            centres = centres.copy()
            centres[event.index] = plane.lift(event.x, event.y, centres[event.index])
            self._start_from(centres, self.data, held=event.held)
        elif event.kind == "drag":
            row = int(plane.drawn[event.index])
            point = plane.lift(event.x, event.y, self.data.values[row])
            self._start_from(centres, _with_point(self.data, row, point), held=event.held)
        elif event.key == GO_ON:
            self.continue_with_hartigan()

    def title(self, run: KMeansRun) -> str:
        s, last = run.settings, run.steps[-1]
        algorithm = ALGORITHMS[s.algorithm] + (", then Hartigan," if s.then_hartigan else "")
        ending = "" if last.inertia is None else f" to {s.criterion} {number(last.inertia, 6)}"
        data = s.table.name or plural(len(s.table), "point")
        return f"{algorithm} on {data}, k = {s.k}: {plural(len(run.steps) - 1, 'step')}{ending}"

    def _opening(self, settings: Settings, code: OwnCode) -> KMeansRun:
        return run_of(settings, code, first_only=True)

    def _cover(self, run: KMeansRun) -> tuple[Mapping[str, str], int]:
        return switches(run.plane, run.settings.by_medians), Places.of(run.plane).height

    def _rows(self, shared: Row) -> Sequence[Row]:
        controls = {**self._inputs, **shared}
        return [{name: controls[name] for name in row} for row in ROWS]

    def _describe(self) -> None:
        s, controls = self.settings, self._inputs
        start = s.init if isinstance(s.init, str) and s.labels is None else BY_HAND
        options = [(text, name) for name, text in STARTS.items()]
        if start == BY_HAND:
            options.append((BY_HAND, BY_HAND))
        if list(controls["init"].options) != options:
            controls["init"].options = options
        controls["init"].value, controls["place"].value, self._placed = start, False, None
        for name in ("k", "seed", "algorithm", "empty", "show_stays", "show_draws"):
            controls[name].value = getattr(s, name)
        repaired = any(step.phase == "repair" for step in self.steps)
        controls["seed"].disabled = start == BY_HAND and not (repaired and s.empty == "reseed")
        inputs.reveal(controls["show_draws"], start in METHODS)
        inputs.reveal(controls["empty"], repaired)
        inputs.reveal(controls["show_stays"], s.algorithm == "hartigan" or s.then_hartigan)
        inputs.reveal(controls["algorithm"], not self._functions)

    def _changed(self, name: str) -> None:
        value = self._inputs[name].value
        match name:
            case "data":
                table, first = self._data.table(), self._first
                plane = first.plane if table is first.table else plane_of(table)
                self._draw_again(plane=plane, k=count_distinct(table.values, self.settings.k))
            case "k" | "init":
                self._draw_again(k=self._inputs["k"].value)
            case "empty":
                repair = next((i for i, s in enumerate(self.steps) if s.phase == "repair"), 0)
                self._start(replace(self.settings, empty=value, then_hartigan=False))
                self._show_run(min(self.step, repair))
            case "show_stays":
                self._change_stays(value)
            case "place" if value:
                self._inputs["edit"].value = False
                self._placed = np.empty((0, len(self.data.columns)))
                self._show(placing(self._run.plane, self._placed, self.settings.k))
            case "place":
                self._show_run(0)
            case "edit":
                self._predict.value = False
                self._show_run(max(self.step, self._run.start) if value else self.step)
            case _:
                self.restart(then_hartigan=False, **{name: value})

    def _switch_predict(self) -> None:
        self._inputs["edit"].value = False
        self._show_run(self.step)

    def _draw_again(self, **changes: Any) -> None:
        """Start from the method in the menu: centres placed by hand fit no other k or data."""
        chosen = self._inputs["init"].value
        method = "points" if chosen == BY_HAND else chosen
        self.restart(init=method, labels=None, then_hartigan=False, **changes)

    def _change_stays(self, show_stays: bool) -> None:
        """Show or skip the points that stay, and keep the learner's place."""
        position, here = self.step, self.steps[self.step]
        self._start(replace(self.settings, show_stays=show_stays))
        if here.point is not None:
            reached = [
                s.point is None or (s.iteration, s.point) <= (here.iteration, here.point)
                for s in self.steps
            ]
            position = sum(reached) - 1
        self._show_run(position)

    def _start_from(self, centres: Matrix, table: cl.Table, *, held: bool = False) -> None:
        """Run again from `centres`, with the axes as they are now."""
        plane = self._run.plane if table is self.data else replace(self._run.plane, table=table)
        settings = replace(self.settings, labels=None, then_hartigan=False)
        self._start(replace(settings, plane=plane, k=len(centres), init=centres), first_only=held)
        self._show_run(0, hurried=held)

    def _judge(self, event: Event) -> Answer | None:
        if event.kind == "pick":
            point = int(self._run.plane.drawn[event.index])
            return prediction.judge(self._run, event.position, point)
        if event.kind == "button" and event.key == prediction.NOBODY:
            return prediction.judge(self._run, event.position, None)
        return None

    def _sequels(self) -> Mapping[str, Take]:
        if not self._run.can_go_on:
            return {}
        onward = run_of(replace(self.settings, then_hartigan=True), OwnCode({}))
        return {GO_ON: (self._reel(onward, predicting=False), len(self.steps))}

    def _preview_step(self) -> int:
        if self._run.start > 1:
            return min(2, self._run.start - 1)
        if self.settings.algorithm != "hartigan":
            return next((i for i, s in enumerate(self.steps) if s.phase == "barycentre"), 0)
        moves = (i for i, s in enumerate(self.steps) if s.phase == "transfer" and len(s.moved))
        position = next(moves, 0)
        return position - 1 if position and self._predict.value else position


def _with_point(table: cl.Table, row: int, point: Vector) -> cl.Table:
    """Return `table` with `point` in `row`, which may be a new last row."""
    added = row == len(table)
    values = np.vstack([table.values[:row], point, table.values[row + 1 :]])
    rows = (
        (*table.rows, f"new {row}" if table.named else _next_number(table)) if added else table.rows
    )
    groups = np.append(table.groups, "") if added and table.groups is not None else table.groups
    name = table.name if table.name.endswith("edited") else f"{table.name or 'data'}, edited"
    edited = cl.Table(values, table.columns, rows, groups, name=name, credit=table.credit)
    return edited._with(named=table.named)


def _next_number(table: cl.Table) -> str:
    return str(int(table.rows[-1]) + 1)
