"""The widget that steps through DBSCAN."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median_low

from numpy.typing import ArrayLike

from clusterlab import Table
from clusterlab._arguments import positive_number, whole_number
from clusterlab._display import number, plural
from clusterlab.data.points import points_to_cluster

from ...core import inputs
from ...core.folding import Row
from ...core.own_code import OwnCode
from ...core.quiz import Question
from ...core.stepper import Stepper
from ...drawing.plane import Plane, checked_table, plane_of
from ...player.scene import Scene
from .radius import suggested_eps
from .run import DBSCANRun
from .scenes import Scenes, height_of

MOST_POINTS, MOST_COLUMNS, MOST_MIN_POINTS = 2000, 50, 100


@dataclass(frozen=True, eq=False)
class Settings:
    """All that decides a run, and the end of the slider."""

    plane: Plane  # which holds the table
    eps: float
    min_points: int
    most_eps: float


class DBSCANStepper(Stepper):
    """Step through DBSCAN, one point at a time, and watch each cluster grow.

    A circle of radius eps is drawn round the point that is examined. Beside it, a curve shows how
    far each point must reach to hold `min_points` points, counting itself. These distances are
    sorted. A good eps is a little above the place where the curve bends upward.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 2,000, in up to 50 columns.
    eps : float, optional
        The radius within which points are neighbours. By default, 1.5 times the height at which
        the curve bends.
    min_points : int
        How many neighbours make a core point, up to 100. The point itself counts as one.
    predict : bool
        Whether to ask you if the next point will end as a core point, a border point or noise.
    controls : list of str, optional
        The controls to keep in view, among "data", "eps", "min_points", "predict" and "reset".
        The others fold under "More". By default, all are in view.

    Attributes
    ----------
    steps : sequence of Visit
        The start, then each step of `clusterlab.dbscan_steps`, then the result. In the first and
        the last, `.point` is None.
    eps : float
        The radius in use.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> stepper = DBSCANStepper([0, 1, 2, 6], eps=1, min_points=3)
    >>> stepper.steps[-1].labels.tolist()
    [0, 0, 0, -1]
    """

    def __init__(
        self,
        data: ArrayLike,
        eps: float | None = None,
        min_points: int = 5,
        *,
        predict: bool = False,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data, MOST_POINTS, MOST_COLUMNS)
        points_to_cluster(table)  # which warns, once, of a table of distances
        self._own_eps = None if eps is None else positive_number(eps, "eps")
        min_points = whole_number(min_points, "min_points", 1, MOST_MIN_POINTS)
        settings = _settings(table, self._own_eps, min_points)
        super().__init__(settings, predict=predict, controls=controls)

    @property
    def eps(self) -> float:
        """The radius within which points are neighbours."""
        return self.settings.eps

    def run(self, settings: Settings, code: OwnCode) -> DBSCANRun:
        return DBSCANRun(settings.plane, settings.eps, settings.min_points)

    def scene(self, run: DBSCANRun, position: int, predicting: bool) -> Scene:
        return Scenes(run, predicting).scene(position)

    def question(self, run: DBSCANRun, position: int) -> Question | None:
        return run.question(position)

    def inputs(self, settings: Settings) -> Row:
        self._data = inputs.DataMenu(settings.plane.table)
        eps = inputs.real_slider("eps", 1, 0, 1)
        eps.readout_format = ".3g"
        least = inputs.slider("min_points", settings.min_points, 1, max(20, settings.min_points))
        least.readout, least.layout.flex = True, eps.layout.flex
        return {"data": self._data.control, "eps": eps, "min_points": least}

    def title(self, run: DBSCANRun) -> str:
        table = run.plane.table
        return (
            f"DBSCAN on {table.name or plural(len(table), 'point')}, "
            f"eps = {number(run.eps)}, min_points = {run.min_points}"
        )

    def _cover(self, run: DBSCANRun) -> tuple[Mapping[str, str], int]:
        return {}, height_of(run.plane)

    def _rows(self, shared: Row) -> Sequence[Row]:
        sliders = dict(self._inputs)
        return [{"data": sliders.pop("data"), **shared}, sliders]

    def _describe(self) -> None:
        s, slider = self.settings, self._inputs["eps"]
        step = 10.0 ** math.floor(math.log10(s.most_eps / 30))
        # In one message, or the browser would fit the old value to the new range and send it back.
        with slider.hold_sync(), slider.hold_trait_notifications():
            slider.min, slider.max = min(step, s.eps), step * math.ceil(s.most_eps / step)
            slider.step, slider.value = step, s.eps
        self._inputs["min_points"].value = s.min_points

    def _changed(self, name: str) -> None:
        value = self._inputs[name].value
        if name == "data":
            eps = self._own_eps if self._data.control.index == 0 else None
            self._start(_settings(self._data.table(), eps, self.settings.min_points))
            self._show_run(0)
            return
        if name == "eps":
            value = float(f"{value:.12g}")  # a slider's 0.3 can arrive as 0.30000000000000004
        self._start(replace(self.settings, **{name: value}))
        # Show the result at once, unless the learner is in the middle of a run.
        self._draw(self.step or (0 if self._predict.value else len(self.steps) - 1))

    def _preview_step(self) -> int:
        """Return a step at which the first cluster is about half grown."""
        growing = [
            i
            for i, step in enumerate(self.steps)
            if step.point is not None and step.labels[step.point] == 0 and len(self._run.joined(i))
        ]
        return 0 if self._predict.value else median_low(growing or [1])


def _settings(table: Table, eps: float | None, min_points: int) -> Settings:
    usual = suggested_eps(table.values, min_points)
    eps = eps or usual
    return Settings(plane_of(table), eps, min_points, max(4 * usual, 2 * eps))
