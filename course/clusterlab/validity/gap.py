"""The gap statistic (Tibshirani, Walther and Hastie 2001)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._arguments import generator, whole_number
from .._arrays import Frozen, Matrix, Seed, Vector
from .._display import plural
from .._progress import progress
from ..data.coercion import row_count
from ..data.pca import principal_axes
from ..data.points import already_warned, count_distinct, points_to_cluster
from ..fitting.scale import Scale
from ..partition.lloyd import lloyd

MOST_POINTS, MOST_CLUSTERS, MOST_DRAWS = 100_000, 50, 1000
RESTARTS = 5
FAR_HIGHER = 3  # times the sum of the two gaps' errors


@dataclass(frozen=True, eq=False, repr=False)
class Gap(Frozen):
    """The gap statistic for each k, and the k that it chooses.

    Attributes
    ----------
    gaps : array
        The gap for each k. ``gaps[0]`` is for k = 1.
    errors : array
        The error of each gap: how much it could change by chance.
    k : int
        The least k whose gap is at least the next gap minus the next error. 1 means no clusters.
        If no k passes this test, it is the largest k that was tried.
    later_peak : int or None
        A larger k at which the gap is far higher, if there is one. The rule has then stopped too
        early, or the clusters hold smaller clusters. Look at the whole curve.
    """

    gaps: Vector
    errors: Vector

    @property
    def k(self) -> int:
        """The number of clusters that the gap statistic chooses."""
        for k in range(1, len(self.gaps)):
            if self.gaps[k - 1] >= self.gaps[k] - self.errors[k]:
                return k
        return len(self.gaps)

    @property
    def later_peak(self) -> int | None:
        """A larger k at which the gap is far higher than at the chosen k, or None."""
        chosen = self.k - 1
        gaps, errors = self.gaps[chosen:], self.errors[chosen:]
        top = gaps.argmax()
        peak = int((gaps >= gaps[top] - errors[top]).argmax())  # the first that is about as high
        if gaps[peak] - gaps[0] > FAR_HIGHER * (errors[0] + errors[peak]):
            return self.k + peak
        return None

    def __repr__(self) -> str:
        text = f"chooses k = {self.k}, from 1 to {len(self.gaps)}"
        if (peak := self.later_peak) is not None:
            text += (
                f"; but the gap is far higher at k = {peak}: "
                f"{self.gaps[peak - 1]:z.2f} against {self.gaps[self.k - 1]:z.2f}"
            )
        return f"Gap({text})"


@already_warned()
def log_inertias(points: Matrix, largest: int, rng: Generator) -> Vector:
    """Return the logarithm of the inertia that k-means reaches, for k = 1 to `largest`."""
    inertias = []
    for k in range(1, largest + 1):
        inertias.append(lloyd(points, k, restarts=RESTARTS if k > 1 else 1, seed=rng).inertia)
    return np.log(np.maximum(inertias, np.finfo(float).tiny))


def gap_statistic(X: ArrayLike, largest: int = 8, *, draws: int = 20, seed: Seed = None) -> Gap:
    """Choose k by comparing the data with random clouds that have no clusters.

    Each reference cloud has as many points as the data. They are spread evenly in the box that
    holds the data, along its principal axes. k-means is run on the data and on each cloud. The gap
    for k is the mean of ln(inertia) over the clouds, minus ln(inertia) of the data. A large gap
    says that the data's clusters are much tighter than chance would make them.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point: up to 100,000. If the columns have different units,
        standardise them first.
    largest : int, default 8
        The largest k to try, up to 50. It must be less than the number of distinct points.
    draws : int, default 20
        The number of reference clouds, from 2 to 1,000.
    seed : int, optional
        Give the same seed again to get the same result again.

    Returns
    -------
    Gap
        The `.gaps` and their `.errors`, where ``gaps[0]`` is for k = 1; and the chosen `.k`. That
        is the least k with gap(k) ≥ gap(k + 1) − error(k + 1), or `largest` if there is none.
        Unlike an index, it can choose 1, which means that it has found no clusters.

    Notes
    -----
    An error is the standard deviation of ln(inertia) over the clouds, times √(1 + 1/draws). The
    rule stops at the first k where the gap levels off, even if the gap rises again later. If it
    rises far higher, the result says so when you print it, and `.later_peak` is that k.

    Examples
    --------
    >>> import clusterlab as cl
    >>> cl.gap_statistic(cl.load("ruspini"), 6, seed=0)
    Gap(chooses k = 4, from 1 to 6)
    """
    points, largest = _validate(X, largest)
    draws, rng = whole_number(draws, "draws", 2, MOST_DRAWS), generator(seed)

    # Turning a cloud changes no inertia, so the references can stay on the principal axes.
    turned = points @ principal_axes(points)[0].T
    low, high = turned.min(axis=0), turned.max(axis=0)
    references = []
    for _ in progress(range(draws), "reference clouds"):
        cloud = rng.uniform(low, high, size=turned.shape)
        references.append(log_inertias(cloud, largest, rng))

    gaps = np.mean(references, axis=0) - log_inertias(points, largest, rng)
    errors = np.std(references, axis=0) * np.sqrt(1 + 1 / draws)
    return Gap(gaps, errors)


def _validate(X: ArrayLike, largest: int) -> tuple[Matrix, int]:
    """Return the points, centred and in a unit of their own, which changes no gap."""
    if (n := row_count(X)) > MOST_POINTS:
        raise ValueError(
            f"The gap statistic takes up to {MOST_POINTS:,} points, and the data has {n:,}. "
            "Take a sample of the rows."
        )
    original, largest = points_to_cluster(X), whole_number(largest, "largest", 1, MOST_CLUSTERS)
    points = Scale.of(original).shrink(original)
    if (distinct := count_distinct(points, largest + 1)) <= largest:
        raise ValueError(
            f"largest = {largest}, but the data has only {plural(distinct, 'distinct point')}. "
            "With a cluster for each, the inertia is 0, which has no logarithm. "
            + (f"Choose largest ≤ {distinct - 1}." if distinct > 1 else "There is no k to choose.")
        )
    return points, largest
