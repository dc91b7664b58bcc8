"""The widget that steps through k-means."""

from __future__ import annotations

from collections.abc import Callable, Sequence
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
from ...core.widget import CourseWidget
from ...drawing.plane import Plane, checked_table, plane_of
from ...player.scene import Event, Reel
from . import predict as prediction
from .draws import METHODS
from .own_code import OwnCode, check_function
from .run import KMeansRun, Settings, restarted, run_of
from .scenes import GO_ON, Scenes, placing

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


class KMeansStepper(CourseWidget):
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
        code = _own_code(assign, barycentres, algorithm, predict)
        self._first = Settings(
            table,
            whole_number(cluster_count(k, table.values), "k", 1, MOST_CLUSTERS),
            one_of(algorithm, "algorithm", ALGORITHMS),
            init if isinstance(init, str) else as_centres(init, table.values),
            inputs.whole_seed(seed),
            empty,
            bool(show_stays),
            None if labels is None else as_labels(labels, len(table)),
            draws=bool(show_draws),
            code=code,
        )
        self._plane = self._home = plane_of(table, columns)
        run = run_of(self._first)
        super().__init__()
        self._placed: Matrix | None = None  # the centres so far, while they are being placed
        self._make_controls(predict, controls)
        self._adopt(run)

    @property
    def steps(self) -> Sequence[cl.Step]:
        """The steps of the run shown: `steps[step]` is the present one."""
        return self._run.steps

    @property
    def data(self) -> cl.Table:
        """The points shown, with any that were added or moved."""
        return self._run.settings.table

    def continue_with_hartigan(self) -> None:
        """Add Hartigan's transfers to the end of Lloyd's run, and go to where they begin."""
        if not self._run.can_go_on:
            raise ValueError(
                "Hartigan's algorithm can go on only from the end of the library's Lloyd."
            )
        end = len(self.steps) - 1
        run = run_of(replace(self._run.settings, then_hartigan=True))
        # A prediction must be made before the first transfer is seen.
        self._adopt(run, position=end if self._predict.value else end + 1)

    def _make_controls(self, predict: bool, controls: Sequence[str] | None) -> None:
        first = self._first
        self._data = inputs.DataMenu(first.table)
        self._k = inputs.counter("k", first.k, 1, MOST_CLUSTERS)
        self._start = inputs.menu(
            "Start", [(text, name) for name, text in STARTS.items()], "points"
        )
        self._seed = inputs.seed_box(first.seed)
        self._algorithm = inputs.menu(
            "Algorithm", [(text, name) for name, text in ALGORITHMS.items()], first.algorithm
        )
        self._empty = inputs.menu("Empty cluster", ["split", "reseed", "drop"], first.empty)
        self._predict = inputs.toggle(
            "Predict", "Say which point will change cluster before you see it", predict
        )
        self._place = inputs.toggle("Place centres", "Click on the picture to place each centre")
        self._edit = inputs.toggle("Edit points", "Click to add a point; drag one to move it")
        self._stays = inputs.toggle(
            "Show points that stay", "Show every point that is examined", first.stays
        )
        self._draws = inputs.toggle(
            "Show the draws", "Draw the start one step at a time", first.draws
        )
        reset = inputs.button("Reset", "Go back to the data and the start that this cell gave")

        self._when(self._data.control, self._change_data)
        self._when(self._k, lambda: self._draw_again(k=self._k.value))
        self._when(self._start, self._draw_again)
        self._when(self._seed, lambda: self._change(seed=self._seed.value))
        self._when(self._algorithm, lambda: self._change(algorithm=self._algorithm.value))
        self._when(self._empty, self._change_treatment)
        self._when(self._stays, self._change_stays)
        self._when(self._place, self._begin_placing)
        self._when(self._predict, lambda: self._switch_mode(self._edit))
        self._when(self._edit, lambda: self._switch_mode(self._predict))
        self._when(self._draws, lambda: self._change(draws=self._draws.value))
        self._when(reset, self._reset)
        self._lay_out(
            controls,
            {
                "data": self._data.control,
                "k": self._k,
                "init": self._start,
                "seed": self._seed,
                "algorithm": self._algorithm,
            },
            {
                "predict": self._predict,
                "place": self._place,
                "edit": self._edit,
                "reset": reset,
                "show_draws": self._draws,
                "show_stays": self._stays,
                "empty": self._empty,
            },
        )

    def _adopt(
        self,
        run: KMeansRun,
        plane: Plane | None = None,
        position: int = 0,
        *,
        hurried: bool = False,
    ) -> None:
        """Show a new run, and make the controls describe it."""
        plane = plane or self._plane
        if plane.table is not run.settings.table:
            plane = replace(plane, table=run.settings.table)
        self._run, self._plane, self._placed = (
            run,
            plane.holding(run.steps[run.start].centres),
            None,
        )
        with self._quietly():
            self._describe(run)
        self._show(self._scenes().reel(), position, hurried=hurried)

    def _describe(self, run: KMeansRun) -> None:
        s = run.settings
        start = s.init if isinstance(s.init, str) and s.labels is None else BY_HAND
        options = [(text, name) for name, text in STARTS.items()] + [(BY_HAND, BY_HAND)] * (
            start == BY_HAND
        )
        if list(self._start.options) != options:
            self._start.options = options
        self._start.value, self._k.value, self._seed.value = start, s.k, s.seed
        self._algorithm.value, self._empty.value, self._stays.value = s.algorithm, s.empty, s.stays
        self._place.value, self._draws.value = False, s.draws
        inputs.reveal(self._draws, start in METHODS)
        repaired = any(step.phase == "repair" for step in run.steps)
        self._seed.disabled = start == BY_HAND and not (repaired and s.empty == "reseed")
        inputs.reveal(self._empty, repaired)
        inputs.reveal(self._stays, s.algorithm == "hartigan" or s.then_hartigan)
        inputs.reveal(self._algorithm, s.code is None)
        inputs.reveal(self._predict, s.code is None)

    def _scenes(self, answer: prediction.Answer | None = None) -> Scenes:
        return Scenes(self._run, self._plane, self._edit.value, self._predict.value, answer)

    def _change(self, plane: Plane | None = None, position: int = 0, **changes: Any) -> None:
        run = run_of(replace(self._run.settings, **{"then_hartigan": False, **changes}))
        self._adopt(run, plane, min(position, len(run.steps) - 1))

    def _draw_again(self, plane: Plane | None = None, **changes: Any) -> None:
        """Start from the method in the menu: centres placed by hand fit no other k or data."""
        method = "points" if self._start.value == BY_HAND else self._start.value
        self._change(plane, init=method, labels=None, **changes)

    def _change_data(self) -> None:
        table = self._data.table()
        k = count_distinct(table.values, self._k.value)
        self._draw_again(
            self._home if table is self._first.table else plane_of(table), table=table, k=k
        )

    def _change_treatment(self) -> None:
        repair = next((i for i, step in enumerate(self.steps) if step.phase == "repair"), 0)
        self._change(position=min(self.step, repair), empty=self._empty.value)

    def _change_stays(self) -> None:
        """Show or skip the points that stay, and keep the learner's place."""
        run = run_of(replace(self._run.settings, stays=self._stays.value))
        here = self.steps[self.step]
        position = self.step
        if here.point is not None:
            reached = [
                s.point is None or (s.iteration, s.point) <= (here.iteration, here.point)
                for s in run.steps
            ]
            position = sum(reached) - 1
        self._adopt(run, position=position)

    def _switch_mode(self, other: Any) -> None:
        other.value = False
        self._adopt(self._run, position=max(self.step, self._run.start * self._edit.value))

    def _reset(self) -> None:
        self._data.control.index, self._edit.value = 0, False
        self._adopt(run_of(self._first), self._home)

    def _begin_placing(self) -> None:
        if not self._place.value:
            self._adopt(self._run)
            return
        self._edit.value = False
        self._placed = np.empty((0, len(self.data.columns)))
        self._show(placing(self._plane, self._placed, self._k.value))

    def _react(self, event: Event) -> None:
        settings, centres = (
            self._run.settings,
            self.steps[max(event.position, self._run.start)].centres,
        )
        if event.kind == "click" and self._placed is not None:
            self._placed = np.vstack([self._placed, self._plane.lift(event.x, event.y)])
            if len(self._placed) < settings.k:
                self._show(placing(self._plane, self._placed, settings.k))
            else:
                self._adopt(run_of(restarted(settings, self._placed)))
        elif event.kind == "click" and self._edit.value:
            table = _with_point(self.data, len(self.data), self._plane.lift(event.x, event.y))
            self._adopt(run_of(restarted(settings, centres, table)))
        elif event.kind == "drag":
            self._drag(event, centres.copy())
        elif event.key == GO_ON:
            self.continue_with_hartigan()
        elif event.kind in ("pick", "button"):
            point = int(self._plane.drawn[event.index]) if event.kind == "pick" else None
            if answer := prediction.judge(self._run, event.position, self._plane, point):
                self._show(self._scenes(answer).reel(), answer.position)

    def _drag(self, event: Event, centres: Matrix) -> None:
        table = self.data
        if event.key == "centres":
            centres[event.index] = self._plane.lift(event.x, event.y, centres[event.index])
        else:
            row = int(self._plane.drawn[event.index])
            table = _with_point(table, row, self._plane.lift(event.x, event.y, table.values[row]))
        run = run_of(restarted(self._run.settings, centres, table), first_only=event.held)
        self._adopt(run, hurried=event.held)

    def _preview_step(self) -> int:
        if self._run.start > 1:
            return min(2, self._run.start - 1)
        phase = "transfer" if self._run.settings.algorithm == "hartigan" else "barycentre"
        telling = (
            i
            for i, step in enumerate(self.steps)
            if step.phase == phase and (phase == "barycentre" or len(step.moved))
        )
        position = next(telling, 0)
        return (
            position - 1 if position and phase == "transfer" and self._predict.value else position
        )

    def _reel_to_save(self) -> Reel:
        return Scenes(self._run, self._plane).reel()

    def _title(self) -> str:
        s, last = self._run.settings, self.steps[-1]
        algorithm = ALGORITHMS[s.algorithm] + ", then Hartigan," * s.then_hartigan
        ending = "" if last.inertia is None else f" to {s.criterion} {number(last.inertia, 6)}"
        data = s.table.name or plural(len(s.table), "point")
        return f"{algorithm} on {data}, k = {s.k}: {plural(len(self.steps) - 1, 'step')}{ending}"


def _own_code(assign: Any, barycentres: Any, algorithm: str, predict: bool) -> OwnCode | None:
    if assign is None and barycentres is None:
        return None
    check_function("assign", assign)
    check_function("barycentres", barycentres)
    if algorithm != "lloyd" or predict:
        raise ValueError("Your own functions run in Lloyd's algorithm, and without Predict.")
    return OwnCode(assign, barycentres)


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
