"""The widget that steps through DBSCAN."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import median_low

from numpy.typing import ArrayLike

from clusterlab._arguments import positive_number, whole_number
from clusterlab._display import number, plural
from clusterlab.data.points import points_to_cluster
from clusterlab.density.dbscan import Visit

from ...core import inputs
from ...core.quiz import Answer
from ...core.widget import CourseWidget
from ...drawing.plane import checked_table, plane_of
from ...player.scene import Event, Reel
from .radius import suggested_eps
from .run import DBSCANRun
from .scenes import Scenes

MOST_POINTS, MOST_COLUMNS, MOST_MIN_POINTS = 2000, 50, 100


class DBSCANStepper(CourseWidget):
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
        The controls to keep in view, among "data", "eps", "min_points" and "predict". The others
        fold under "More". By default, all are in view.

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
        super().__init__()
        self._data = inputs.DataMenu(table)
        self._eps = inputs.real_slider("eps", 1, 0, 1)
        self._eps.readout_format = ".3g"
        self._min_points = inputs.slider("min_points", min_points, 1, max(20, min_points))
        self._min_points.readout, self._min_points.layout.flex = True, self._eps.layout.flex
        self._predict = inputs.toggle(
            "Predict", "Say what kind of point comes next, before you see it", bool(predict)
        )
        self._when(self._data.control, self._change_data)
        self._when(self._eps, self._change_setting)
        self._when(self._min_points, self._change_setting)
        self._when(self._predict, lambda: self._draw(self.step))
        self._lay_out(
            controls,
            {"data": self._data.control, "predict": self._predict},
            {"eps": self._eps, "min_points": self._min_points},
        )
        with self._quietly():
            self._change_data()

    @property
    def steps(self) -> Sequence[Visit]:
        """The steps of the run shown: `steps[step]` is the present one."""
        return self._run.steps

    @property
    def eps(self) -> float:
        """The radius within which points are neighbours."""
        return self._run.eps

    def _change_data(self) -> None:
        table, min_points = self._data.table(), self._min_points.value
        usual = suggested_eps(table.values, min_points)
        eps = self._own_eps if self._own_eps and self._data.control.index == 0 else usual
        self._run = DBSCANRun(plane_of(table), eps, min_points)
        high = max(4 * usual, 2 * eps)
        slider, step = self._eps, 10.0 ** math.floor(math.log10(high / 30))
        # In one message, or the browser would fit the old value to the new range and send it back.
        with slider.hold_sync(), slider.hold_trait_notifications():
            slider.min, slider.max = min(step, eps), step * math.ceil(high / step)
            slider.step, slider.value = step, eps
        self._draw(0)

    def _change_setting(self) -> None:
        """Run again, and show the result at once, unless the learner is in the middle of a run."""
        eps = self._eps.value
        if eps != self.eps:
            eps = float(f"{eps:.12g}")  # a slider's 0.3 can arrive as 0.30000000000000004
        self._run = DBSCANRun(self._run.plane, eps, self._min_points.value)
        self._draw(self.step or (0 if self._predict.value else len(self.steps) - 1))

    def _draw(self, position: int, answer: Answer | None = None) -> None:
        self._show(Scenes(self._run, self._predict.value, answer).reel(), position)

    def _react(self, event: Event) -> None:
        if question := self._run.question(event.position):
            answer = Answer.to(question, event.key, event.position)
            self._draw(answer.position, answer)

    def _preview_step(self) -> int:
        """Return a step at which the first cluster is about half grown."""
        growing = [
            i
            for i, step in enumerate(self.steps)
            if step.point is not None and step.labels[step.point] == 0 and len(self._run.joined(i))
        ]
        return 0 if self._predict.value else median_low(growing or [1])

    def _reel_to_save(self) -> Reel:
        return Scenes(self._run).reel()

    def _title(self) -> str:
        table = self._run.plane.table
        return (
            f"DBSCAN on {table.name or plural(len(table), 'point')}, "
            f"eps = {number(self.eps)}, min_points = {self._run.min_points}"
        )
