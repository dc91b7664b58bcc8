"""One run of EM, kept whole so that it can be shown in any order."""

from dataclasses import dataclass

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Matrix
from clusterlab.mixtures.em import TOL, expect_and_maximise
from clusterlab.mixtures.gaussians import Mixture
from clusterlab.mixtures.problem import validate

from ...core.own_code import OwnCode
from ...drawing.plane import Plane
from .own_code import Watched

MOST_ROUNDS = 200
CLEAR = 0.1  # a lead of one posterior over the next, that the eye can judge


@dataclass(frozen=True, eq=False)
class Settings:
    """All that decides a run."""

    plane: Plane  # which holds the table
    k: int
    init: str | Matrix
    seed: int
    variance: float | None

    @property
    def table(self) -> cl.Table:
        return self.plane.table


class EMRun:
    """The steps in the data's units, and the Gaussians behind them on the method's scale."""

    def __init__(self, settings: Settings, code: OwnCode, *, first_only: bool = False) -> None:
        s = self.settings = settings
        problem = validate(s.table, s.k, s.init, None, s.variance, s.seed, MOST_ROUNDS, TOL)
        # A student's M step is compared with ours in units of the data's own spread.
        if not (first_only or code.functions):
            problem = problem.focused(expect_and_maximise)
        self.scale = problem.scale
        watched = Watched(code, s.table.values, self.scale)
        m_step = watched.m_step if code.functions else Mixture.fitted
        loop = expect_and_maximise(problem.points, problem.start(), MOST_ROUNDS, TOL, m_step)
        states = []
        for state in code.follow(loop):
            states.append(state)
            if first_only or watched.due is not None:
                break
        self.due = watched.due  # the right Gaussians, if the student's last ones are wrong
        self.mixtures = [state.mixture for state in states]
        self.steps = [problem.step(state) for state in states]
        # The round and the log-likelihood, at the start and after each M step.
        self.scores = np.array([(step.iteration, step.log_likelihood) for step in self.steps[::2]])
        self.plane = s.plane.holding(self.steps[0].centres)
        self.collapsed = problem.has_collapsed(self.mixtures[-1])

    def posteriors(self, position: int) -> Matrix:
        """Return the posteriors of a step after the start."""
        posteriors = self.steps[position].posteriors
        assert posteriors is not None
        return posteriors

    def chances(self, position: int, points: Matrix) -> Matrix:
        """Return the posteriors that the latest E step would have given to any points."""
        latest = position - (self.steps[position].phase == "M")
        return self.mixtures[latest].posteriors(self.scale.shrink(points))

    def heights(self, mixture: Mixture, points: Matrix) -> Matrix:
        """Return prior × density, in the data's units, for each point and cluster."""
        logs = mixture.log_joint(self.scale.shrink(points)) - np.log(self.scale.units).sum()
        return np.exp(np.minimum(logs, 700))

    def example(self, position: int) -> int:
        """Return a point to explain an E step with: the most shared one that has a clear winner."""
        ranked = np.sort(self.posteriors(position), axis=1).round(9)
        lead = ranked[:, -1] - ranked[:, :-1].max(axis=1, initial=0)
        return int(np.where(lead >= CLEAR, lead, 2 - lead).argmin())
