"""EM's arguments, checked once; its starts; and the way back to the user's units."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._arguments import generator, one_of, positive_number, real_number, whole_number
from .._arrays import Labels, Matrix, Seed, Vector
from .._progress import meter, progress
from .._warnings import warn
from ..data.matching import Columns
from ..data.points import (
    already_warned,
    cluster_count,
    count_distinct,
    points_to_cluster,
)
from ..fitting.prediction import Predictor
from ..fitting.scale import FARTHEST, Scale
from ..partition import starts
from ..partition.criterion import as_centres
from ..partition.lloyd import lloyd
from ..partition.problem import as_partition, restart_count
from .gaussians import LEAST_VARIANCE, Mixture, check_size, softmax, variances_and_axes
from .magnifying import finer_scale
from .regrouping import best_split, merged_back
from .results import MixtureFit, MixtureStep, State

# Given the points, a start, max_iter and tol, a loop yields states. The last is its result.
Loop: TypeAlias = Callable[[Matrix, Mixture, int, float], Iterator[State]]

RESTARTS = 5
LEAST_TRIAL, TRIAL_WORK = 30, 300_000  # rounds; and rounds × points
STARTS = ("k-means", *starts.METHODS)


@dataclass(frozen=True, eq=False)
class Problem:
    """Points to fit k Gaussians to. `points` and the means in `init` are on `scale`."""

    original: Matrix
    points: Matrix
    scale: Scale
    k: int
    init: str | Matrix
    labels: Labels | None
    variance: float | None
    rng: Generator
    max_iter: int
    tol: float
    columns: Columns
    magnified: Vector | None = None  # how many times finer each unit is than its column's spread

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

    def _drawn(self, method: str) -> Mixture:
        if method == "k-means":
            return self._from_kmeans(self.points)
        distinct = count_distinct(self.points, self.k)  # rescaling can round close points to one
        each = np.arange(self.k) % distinct
        return self._around(starts.start(self.points, distinct, method, self.rng).centres[each])

    @already_warned()
    def _from_kmeans(self, points: Matrix, restarts: int = 1) -> Mixture:
        """Return a Gaussian for each cluster of k-means on `points`, which may have any scale."""
        distinct = count_distinct(points, self.k)
        labels = lloyd(points, distinct, restarts=restarts, seed=self.rng).labels
        shares = np.equal.outer(labels, np.arange(self.k) % distinct)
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
        rng = deepcopy(self.rng)
        best, seen = self._search(count, loop)
        if (finer := self._in_finer_units(seen)) is not None:
            return replace(finer, rng=rng).best_of(count, loop)
        if self.has_collapsed(best.mixture):
            warn(
                "A Gaussian has collapsed: it holds too few different points to have a shape. "
                "Do not trust the log-likelihood or the BIC of this result. "
                "Try a smaller k, or another start."
            )
        return self._fit(best)

    def focused(self, loop: Loop) -> "Problem":
        """Return this problem in fine enough units, as a short trial of its start shows."""
        start = replace(self, rng=deepcopy(self.rng)).start()
        trial = self._run(loop, start, min(LEAST_TRIAL, self.max_iter))
        finer = self._in_finer_units([trial])
        return self if finer is None else finer.focused(loop)

    def _search(self, count: int, loop: Loop) -> tuple[State, list[State]]:
        """Return the best end of `count` runs, and the last states of all the runs."""
        # A poor start can crawl for hundreds of rounds, which is slow on a large table.
        rounds = min(max(LEAST_TRIAL, TRIAL_WORK // len(self.points)), self.max_iter)
        trials = [self._run(loop, self.start(), rounds) for _ in progress(range(count), "restarts")]
        ends = []
        for trial in sorted(trials, key=self._merit, reverse=True):
            ends.append(self._finish(loop, trial))
            if not self.has_collapsed(ends[-1].mixture):
                break
        best = max(ends, key=self._merit)
        for _ in range(self.k if count > 1 else 0):
            for start in self._better_starts(best):
                ends.append(self._run(loop, start, rounds))
                if self._is_clearly_better(ends[-1], best):
                    ends.append(self._finish(loop, ends[-1]))
                    break
            if not self._is_clearly_better(ends[-1], best):
                break
            best = ends[-1]
        return best, trials + ends

    def _better_starts(self, end: State) -> Iterator[Mixture]:
        """Yield starts from which EM may get far beyond `end`. Often there is none."""
        if (split := best_split(self.points, end.mixture)) is None:
            return
        if (start := merged_back(self.points, split)) is not None:
            yield start
        # Rescaling stretches a column of mere noise. Several Gaussians may then each cover the
        # same several groups, and no single split helps.
        start = self._from_kmeans(Scale.of(self.original).shrink(self.original), RESTARTS)
        if start.log_likelihood(self.points) > end.log_likelihood:
            yield start

    def _is_clearly_better(self, state: State, other: State) -> bool:
        """Say whether `state` gains more than BIC asks of one more Gaussian, or ends a collapse."""
        n, p = self.points.shape
        price = (p + 1) * (p + 2) / 4 * float(np.log(n))
        return self._merit(state) > self._merit(
            other._replace(log_likelihood=other.log_likelihood + price)
        )

    def _in_finer_units(self, states: list[State]) -> "Problem | None":
        """Return this problem in finer units, if these units have blurred a true cluster."""
        thin = (state.mixture for state in states if state.mixture.flat_directions().any())
        partitions = (mixture.assign(self.points) for mixture in thin)
        if (scale := finer_scale(self.original, self.scale, partitions, LEAST_VARIANCE)) is None:
            return None
        factors = self.scale.units / scale.units
        return replace(
            self,
            points=scale.shrink(self.original),
            scale=scale,
            init=self.init if isinstance(self.init, str) else self.init * factors,
            magnified=factors if self.magnified is None else factors * self.magnified,
        )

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

    @cached_property
    def _stretch(self) -> float:
        """How much the method's scale raises the logarithm of a density."""
        stretch = float(np.log(self.scale.units).sum())
        if self.magnified is None:
            return stretch
        # Where the data itself is flat, finer units make every Gaussian thinner. That is no better
        # fit, and would spoil the comparison with a k that needed no finer units.
        flat = self._whole.flat_directions()[0]
        normals = variances_and_axes(self._whole.covariances)[1][0, :, :flat]
        lengths = np.linalg.svd(normals * self.magnified[:, None], compute_uv=False)
        return stretch + float(np.log(lengths).sum())

    def step(self, state: State) -> MixtureStep:
        """Return `state` in the user's units."""
        return MixtureStep(
            state.phase,
            state.posteriors,
            state.mixture.priors,
            self.scale.restore(state.mixture.means),
            self.scale.restore_covariances(state.mixture.covariances),
            state.log_likelihood - len(self.points) * self._stretch,
            state.iteration,
            state.converged,
        )

    def _fit(self, end: State) -> MixtureFit:
        step, logs = self.step(end), end.mixture.log_joint(self.points)
        winners = logs.argmax(axis=1)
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
            posteriors=softmax(logs)[:, order],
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
        first = scale.shrink(as_centres(init, original, k, like=X))
    return Problem(
        original,
        scale.shrink(original),
        scale,
        k,
        first,
        None if labels is None else as_partition(labels, len(original), k),
        None if variance is None else positive_number(variance, "variance"),
        generator(seed),
        whole_number(max_iter, "max_iter", 1),
        real_number(tol, "tol", 0, 1),
        Columns.of(X, original),
    )
