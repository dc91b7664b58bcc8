"""EM's arguments, checked once; its starts; and the way back to the user's units."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._arguments import generator, one_of, positive_number, real_number, whole_number
from .._arrays import Labels, Matrix, Seed
from .._progress import meter, progress
from .._warnings import warn
from ..data.points import (
    already_warned,
    cluster_count,
    column_names,
    count_distinct,
    points_to_cluster,
)
from ..fitting.prediction import Predictor
from ..fitting.scale import FARTHEST, Scale
from ..partition import starts
from ..partition.criterion import as_centres
from ..partition.lloyd import lloyd
from ..partition.problem import as_partition, restart_count
from .gaussians import LEAST_VARIANCE, Mixture, check_size
from .results import MixtureFit, MixtureStep, State

# Given the points, a start, max_iter and tol, a loop yields states. The last is its result.
Loop: TypeAlias = Callable[[Matrix, Mixture, int, float], Iterator[State]]

RESTARTS = 5
LEAST_TRIAL, TRIAL_WORK = 30, 300_000  # rounds; and rounds × points
STARTS = ("k-means", *starts.METHODS)


@dataclass(frozen=True, eq=False)
class Problem:
    """Points to fit k Gaussians to. The points and the means in `init` are on `scale`."""

    points: Matrix
    scale: Scale
    k: int
    init: str | Matrix
    labels: Labels | None
    variance: float | None
    rng: Generator
    max_iter: int
    tol: float
    columns: tuple[str, ...] | None

    def start(self) -> Mixture:
        """Return a start: a new one each time, if it is random."""
        if self.labels is not None:
            mixture = Mixture.fitted(self.points, np.equal.outer(self.labels, range(self.k)) * 1.0)
        elif isinstance(self.init, str):
            mixture = self._drawn(self.init)
        else:
            mixture = self._around(self.init)
        if self.variance is None:
            return mixture
        with np.errstate(over="ignore"):
            variances = (self.variance**0.5 / self.scale.units) ** 2
        shape = np.diag(variances.clip(LEAST_VARIANCE, FARTHEST**2))
        return replace(mixture, covariances=np.tile(shape, (self.k, 1, 1)))

    @already_warned()
    def _drawn(self, method: str) -> Mixture:
        distinct = count_distinct(self.points, self.k)  # rescaling can round close points to one
        each = np.arange(self.k) % distinct
        if method != "k-means":
            return self._around(starts.start(self.points, distinct, method, self.rng).centres[each])
        shares = np.equal.outer(lloyd(self.points, distinct, seed=self.rng).labels, each)
        return Mixture.fitted(self.points, shares / shares.sum(axis=1, keepdims=True))

    def _around(self, means: Matrix) -> Mixture:
        covariances = np.repeat(self._whole.covariances, self.k, axis=0)
        return Mixture(np.full(self.k, 1 / self.k), means, covariances)

    @cached_property
    def _whole(self) -> Mixture:
        return Mixture.fitted(self.points, np.ones((len(self.points), 1)))

    def has_collapsed(self, mixture: Mixture) -> bool:
        """Say whether a Gaussian is flat in more directions than the data itself is."""
        return bool(mixture.flat_directions().max() > self._whole.flat_directions()[0])

    def best_of(self, restarts: int | None, loop: Loop) -> MixtureFit:
        """Run `loop` from several starts, and return the best result."""
        given = self.labels is not None or not isinstance(self.init, str)
        usual = 1 if given or self.k == 1 else RESTARTS
        count = restart_count(usual if restarts is None else restarts, given)
        # A poor start can crawl for hundreds of rounds, which is slow on a large table.
        rounds = min(max(LEAST_TRIAL, TRIAL_WORK // len(self.points)), self.max_iter)
        trials = [self._run(loop, self.start(), rounds) for _ in progress(range(count), "restarts")]
        ends = []
        for trial in sorted(trials, key=self._merit, reverse=True):
            ends.append(self._finish(loop, trial))
            if not self.has_collapsed(ends[-1].mixture):
                break
        best = max(ends, key=self._merit)
        if self.has_collapsed(best.mixture):
            warn(
                "A Gaussian has collapsed: it holds too few different points to have a shape. "
                "Do not trust the log-likelihood or the BIC of this result. "
                "Try a smaller k, or another start."
            )
        return self._fit(best)

    def _merit(self, state: State) -> tuple[bool, float]:
        # A collapse raises the likelihood without describing the data any better. Rounding the
        # score makes every machine keep the same one of two equal runs.
        score = round(state.log_likelihood / len(self.points), 9)
        return not self.has_collapsed(state.mixture), score

    def _run(self, loop: Loop, start: Mixture, rounds: int) -> State:
        with meter(rounds, "rounds") as report:
            for state in loop(self.points, start, rounds, self.tol):
                report(state.iteration)
        return state._replace(posteriors=None)  # which would take n × k numbers for each trial

    def _finish(self, loop: Loop, trial: State) -> State:
        if trial.converged or trial.iteration == self.max_iter:
            return trial
        end = self._run(loop, trial.mixture, self.max_iter - trial.iteration)
        return end._replace(iteration=trial.iteration + end.iteration)

    def step(self, state: State) -> MixtureStep:
        """Return `state` in the user's units."""
        stretch = len(self.points) * float(np.log(self.scale.units).sum())
        return MixtureStep(
            state.phase,
            state.posteriors,
            state.mixture.priors,
            self.scale.restore(state.mixture.means),
            self.scale.restore_covariances(state.mixture.covariances),
            state.log_likelihood - stretch,
            state.iteration,
            state.converged,
        )

    def _fit(self, end: State) -> MixtureFit:
        step, winners = self.step(end), end.mixture.assign(self.points)
        firsts = np.full(self.k, len(winners))
        np.minimum.at(firsts, winners, np.arange(len(winners)))
        order = firsts.argsort(kind="stable")
        numbers = order.argsort()
        return MixtureFit(
            "gaussian_mixture",
            numbers[winners],
            step.centres[order],
            step.covariances[order],
            step.priors[order],
            posteriors=end.mixture.posteriors(self.points)[:, order],
            log_likelihood=step.log_likelihood,
            converged=end.converged,
            iterations=end.iteration,
            _predictor=Predictor(end.mixture, self.scale, self.columns, numbers),
        )


def validate(
    X: ArrayLike,
    k: int,
    init: str | ArrayLike,
    labels: ArrayLike | None,
    variance: float | None,
    seed: Seed,
    max_iter: int,
    tol: float,
) -> Problem:
    """Check the arguments of `gaussian_mixture`."""
    original = points_to_cluster(X)
    k = cluster_count(k, original)
    check_size(original, k)
    scale = Scale.of(original, by_column=True)
    first: str | Matrix
    if isinstance(init, str):
        first = one_of(init, "start", STARTS)
    elif labels is not None:
        raise ValueError("Give means as init, or a partition as labels, but not both.")
    else:
        first = scale.shrink(as_centres(init, original, k))
    return Problem(
        scale.shrink(original),
        scale,
        k,
        first,
        None if labels is None else as_partition(labels, len(original), k),
        None if variance is None else positive_number(variance, "variance"),
        generator(seed),
        whole_number(max_iter, "max_iter", 1),
        real_number(tol, "tol", 0, 1),
        column_names(X),
    )
