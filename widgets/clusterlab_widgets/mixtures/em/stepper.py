"""The widget that steps through EM."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from clusterlab import Table
from clusterlab._arguments import whole_number
from clusterlab._arrays import Seed
from clusterlab._display import number, plural
from clusterlab.data.points import already_warned, cluster_count, count_distinct
from clusterlab.partition.criterion import as_centres

from ...core import inputs
from ...core.folding import Row
from ...core.own_code import OwnCode
from ...core.quiz import Question
from ...core.stepper import Stepper
from ...core.wording import minus
from ...drawing.plane import Plane, checked_table, plane_of
from ...player.scene import Event, Scene
from . import captions
from .run import EMRun, Settings
from .scenes import HEIGHT, SHADING, Scenes

MOST_POINTS, MOST_COLUMNS, MOST_CLUSTERS = 2000, 50, 12
DRAWN = "k-means++"


class MixtureStepper(Stepper):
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
        init = DRAWN if init is None else init
        settings = Settings(
            _roomy_plane(table),
            whole_number(cluster_count(k, table.values), "k", 1, MOST_CLUSTERS),
            init if isinstance(init, str) else as_centres(init, table.values, like=table),
            inputs.whole_seed(seed),
            variance,
        )
        super().__init__(settings, predict=predict, functions={"m_step": m_step}, controls=controls)

    def run(self, settings: Settings, code: OwnCode) -> EMRun:
        return EMRun(settings, code)

    def scene(self, run: EMRun, position: int, predicting: bool) -> Scene:
        return Scenes(run, predicting).scene(position)

    def question(self, run: EMRun, position: int) -> Question | None:
        return captions.question(run, position, run.plane)

    def inputs(self, settings: Settings) -> Row:
        self._data = inputs.DataMenu(settings.table)
        return {
            "data": self._data.control,
            "k": inputs.counter("k", settings.k, 1, MOST_CLUSTERS),
            "seed": inputs.seed_box(settings.seed),
        }

    @already_warned()
    def react(self, event: Event) -> None:
        if event.kind == "drag":
            plane, means = self._run.plane, self.steps[event.position].centres.copy()
            means[event.index] = plane.lift(event.x, event.y, means[event.index])
            self._start(replace(self.settings, plane=plane, init=means), first_only=event.held)
            self._show_run(0, hurried=event.held)

    def title(self, run: EMRun) -> str:
        s, last = run.settings, run.steps[-1]
        data = s.table.name or plural(len(s.table), "point")
        return (
            f"EM on {data}, k = {s.k}: {plural(last.iteration, 'round')} "
            f"to log-likelihood {minus(number(last.log_likelihood))}"
        )

    def _opening(self, settings: Settings, code: OwnCode) -> EMRun:
        return EMRun(settings, code, first_only=True)

    def _cover(self, run: EMRun) -> tuple[Mapping[str, str], int]:
        return {SHADING: "Shading"} if run.plane.kind == "plane" else {}, HEIGHT

    @already_warned()
    def _changed(self, name: str) -> None:
        """Start from random means: those placed by hand fit no other k or data."""
        first, table, k = self._first, self._data.table(), self._inputs["k"].value
        self.restart(
            plane=_roomy_plane(table),
            k=count_distinct(table.values, k) if name == "data" else k,
            init=first.init if isinstance(first.init, str) else DRAWN,
            seed=self._inputs["seed"].value,
            variance=first.variance if table is first.table else None,  # it is in that one's units
        )

    def _preview_step(self) -> int:
        """Return the first M step."""
        return 0 if self._predict.value else 2


def _roomy_plane(table: Table) -> Plane:
    """Return the table's plane. A line gets room at each end for the tails of the bells."""
    plane, values = plane_of(table), table.values
    if plane.kind != "line":
        return plane
    return plane.holding(
        np.array([values.min(0) - 0.7 * values.std(), values.max(0) + 0.7 * values.std()])
    )
