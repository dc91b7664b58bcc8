"""The widget that steps through EM."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from clusterlab._arguments import whole_number
from clusterlab._arrays import Seed
from clusterlab._display import number, plural
from clusterlab.data.points import already_warned, cluster_count, count_distinct
from clusterlab.mixtures.results import MixtureStep
from clusterlab.partition.criterion import as_centres

from ...core import inputs
from ...core.quiz import Answer
from ...core.widget import CourseWidget
from ...core.wording import minus
from ...drawing.plane import Plane, checked_table, plane_of
from ...partition.kmeans.own_code import check_function
from ...player.scene import Event, Reel
from . import captions
from .run import EMRun, Settings
from .scenes import Scenes

MOST_POINTS, MOST_COLUMNS, MOST_CLUSTERS = 2000, 50, 12
DRAWN = "k-means++"


class MixtureStepper(CourseWidget):
    """Step through EM for a mixture of Gaussians, one E step or M step at a time.

    Each point has the colour of its most likely cluster, and is paler if it is shared. Each
    Gaussian is drawn as an ellipse at two standard deviations, or as a bell if the points are on a
    line. You can drag the means, and run your own M step.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows
        The points, one in each row: up to 2,000, in up to 50 columns.
    k : int
        The number of Gaussians, up to 12.
    init : array or str, optional
        The k starting means. By default, k-means++ draws them. The priors start equal, and each
        Gaussian starts with the covariance of all the data. A name works as in
        `clusterlab.gaussian_mixture`.
    variance : float, optional
        Start with round Gaussians that have this variance instead.
    seed : int, numpy.random.Generator or None
        Decides the random start. The same number gives the same run.
    predict : bool
        Whether to ask you what each step will do, before showing it.
    m_step : function, optional
        Your own ``m_step(X, posteriors)``, to run in place of the library's. X has shape (n, p),
        and the posteriors (n, k). It returns the priors, the means and the covariances, of shapes
        (k,), (k, p) and (k, p, p). The run stops at the first step where they are wrong.
    controls : list of str, optional
        The controls to keep in view, among "data", "k", "seed", "predict", "reset" and "layers".
        The others fold under "More". By default, all are in view.

    Attributes
    ----------
    steps : sequence of MixtureStep
        The steps of the run, as from `clusterlab.gaussian_mixture_steps`: up to 200 rounds.
    step : int
        The position shown. Set it to move; -1 is the last.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> stepper = MixtureStepper([0, 2, 4, 6], 2, init=[0, 6], variance=4)
    >>> [step.phase for step in stepper.steps[:4]]
    ['initialisation', 'E', 'M', 'E']
    >>> stepper.steps[1].posteriors[1].round(2).tolist()
    [0.82, 0.18]
    """

    def __init__(
        self,
        data: ArrayLike,
        k: int = 3,
        *,
        init: str | ArrayLike | None = None,
        variance: float | None = None,
        seed: Seed = 0,
        predict: bool = False,
        m_step: Callable[..., Any] | None = None,
        controls: Sequence[str] | None = None,
    ) -> None:
        table = checked_table(data, MOST_POINTS, MOST_COLUMNS)
        check_function("m_step", m_step)
        if m_step is not None and predict:
            raise ValueError("Your own m_step runs without Predict. Leave one of them out.")
        init = DRAWN if init is None else init
        self._first = Settings(
            table,
            whole_number(cluster_count(k, table.values), "k", 1, MOST_CLUSTERS),
            init if isinstance(init, str) else as_centres(init, table.values),
            inputs.whole_seed(seed),
            variance,
            m_step,
        )
        run = EMRun(self._first)
        super().__init__()
        self._data = inputs.DataMenu(table)
        self._k = inputs.counter("k", self._first.k, 1, MOST_CLUSTERS)
        self._seed = inputs.seed_box(self._first.seed)
        self._predict = inputs.toggle(
            "Predict", "Say what a step will do before you see it", bool(predict)
        )
        inputs.reveal(self._predict, m_step is None)
        reset = inputs.button("Reset", "Go back to the data and the start that this cell gave")
        for control in (self._data.control, self._k, self._seed):
            self._when(control, self._draw_again)
        self._when(self._predict, lambda: self._show(self._scenes().reel(), self.step))
        self._when(reset, self._reset)
        self._lay_out(
            controls,
            {
                "data": self._data.control,
                "k": self._k,
                "seed": self._seed,
                "predict": self._predict,
                "reset": reset,
            },
        )
        self._adopt(run)

    @property
    def steps(self) -> Sequence[MixtureStep]:
        """The steps of the run shown: `steps[step]` is the present one."""
        return self._run.steps

    def _scenes(self, answer: Answer | None = None) -> Scenes:
        return Scenes(self._run, self._plane, self._predict.value, answer)

    def _adopt(self, run: EMRun, plane: Plane | None = None, *, hurried: bool = False) -> None:
        self._run = run
        self._plane = (plane or _roomy_plane(run.settings)).holding(run.steps[0].centres)
        with self._quietly():
            self._k.value, self._seed.value = run.settings.k, run.settings.seed
        self._show(self._scenes().reel(), hurried=hurried)

    @already_warned()
    def _draw_again(self) -> None:
        """Start from random means: those placed by hand fit no other k or data."""
        first, table, k = self._first, self._data.table(), self._k.value
        if not np.array_equal(table.values, self._run.settings.table.values):
            k = count_distinct(table.values, k)
        init = first.init if isinstance(first.init, str) else DRAWN
        variance = first.variance if table is first.table else None  # it is in that table's units
        self._adopt(EMRun(Settings(table, k, init, self._seed.value, variance, first.m_step)))

    @already_warned()
    def _reset(self) -> None:
        self._data.control.index = 0
        self._adopt(EMRun(self._first))

    @already_warned()
    def _react(self, event: Event) -> None:
        if event.kind == "drag":
            means = self.steps[event.position].centres.copy()
            means[event.index] = self._plane.lift(event.x, event.y, means[event.index])
            run = EMRun(replace(self._run.settings, init=means), first_only=event.held)
            self._adopt(run, self._plane, hurried=event.held)
        elif question := captions.question(self._run, event.position, self._plane):
            answer = Answer.to(question, event.key, event.position)
            self._show(self._scenes(answer).reel(), answer.position)

    def _preview_step(self) -> int:
        """Return the first M step."""
        return 0 if self._predict.value else 2

    def _reel_to_save(self) -> Reel:
        return Scenes(self._run, self._plane).reel()

    def _title(self) -> str:
        s, last = self._run.settings, self.steps[-1]
        data = s.table.name or plural(len(s.table), "point")
        return (
            f"EM on {data}, k = {s.k}: {plural(last.iteration, 'round')} "
            f"to log-likelihood {minus(number(last.log_likelihood))}"
        )


def _roomy_plane(settings: Settings) -> Plane:
    """Return the table's plane. A line gets room at each end for the tails of the bells."""
    plane, values = plane_of(settings.table), settings.table.values
    if plane.kind != "line":
        return plane
    return plane.holding(
        np.array([values.min(0) - 0.7 * values.std(), values.max(0) + 0.7 * values.std()])
    )
