"""Kothari and Pitts (1999): too many centres, which draw together as their reach α grows."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import generator, whole_number
from .._arrays import Indices, Labels, Matrix, Seed
from .._progress import progress
from .._warnings import warn
from ..data.matching import Columns
from ..data.points import cluster_count, points_to_cluster
from ..fitting.fit import Fit
from ..fitting.plateau import longest_plateau
from ..fitting.prediction import NearestCentre, surviving
from ..fitting.scale import Scale
from ..partition.criterion import assign, barycentres, squared_distances
from ..partition.seeding import plus_plus

RATE = 0.5  # η
STAGES = 40  # values of α, up to twice the root mean square distance to the mean
ROUNDS = 20  # of pulling, at most, at each
MOST_CENTRES = 500


@dataclass(frozen=True, eq=False)
class Stage:
    """One value of α: the centres once pulled, then once merged. A centre keeps its id."""

    alpha: float
    pulled: Matrix
    pulled_ids: Indices
    centres: Matrix
    ids: Indices
    labels: Labels


def pull(points: Matrix, centres: Matrix, alpha: float) -> Matrix:
    """Move each centre toward its points (z¹), and as far toward the centres within α (z²)."""
    present, labels, sizes = np.unique(
        assign(points, centres), return_inverse=True, return_counts=True
    )
    z1, masses = np.zeros_like(centres), np.zeros(len(centres))
    z1[present] = RATE * (barycentres(points, labels, len(present)) - centres[present])
    masses[present] = sizes
    weights = (squared_distances(centres, centres) < alpha**2) * masses
    np.fill_diagonal(weights, 0)
    z2 = weights @ centres - weights.sum(axis=1, keepdims=True) * centres
    length1, length2 = (np.linalg.norm(z, axis=1, keepdims=True) for z in (z1, z2))
    return (
        centres
        + z1
        + z2 * np.divide(length1, length2, out=np.zeros_like(length1), where=length2 > 0)
    )


def merge(points: Matrix, centres: Matrix, alpha: float) -> tuple[Matrix, Indices]:
    """Merge centres closer than α, the closest first. Return those left, and which they were."""
    sizes = np.bincount(assign(points, centres), minlength=len(centres))
    kept = np.flatnonzero(sizes)
    centres = centres.copy()
    while len(kept) > 1:
        gaps = squared_distances(centres[kept], centres[kept])
        np.fill_diagonal(gaps, np.inf)
        if gaps.min() >= alpha**2:
            break
        a, b = kept[list(divmod(gaps.argmin(), len(kept)))]
        centres[a] = np.average(centres[[a, b]], axis=0, weights=sizes[[a, b]])
        sizes[a] += sizes[b]
        kept = kept[kept != b]
    return centres[kept], kept


def stages(original: Matrix, k: int, seed: Seed) -> Iterator[Stage]:
    """Yield the start, at α = 0, and then every stage, in the user's units."""
    k = whole_number(cluster_count(k, original), "k", 1, MOST_CENTRES)
    scale = Scale.of(original)
    points, unit = scale.shrink(original), float(scale.units[0])
    centres, ids = plus_plus(points, k, generator(seed)), np.arange(k)
    yield Stage(
        0.0, scale.restore(centres), ids, scale.restore(centres), ids, assign(points, centres)
    )
    for stage in progress(range(1, STAGES + 1), "stages"):
        alpha = 2 * np.sqrt(points.shape[1]) * stage / STAGES
        for _ in range(ROUNDS):
            before, centres = centres, pull(points, centres, alpha)
            if np.abs(centres - before).max() < 1e-3:
                break
        pulled, pulled_ids = centres, ids
        centres, kept = merge(points, centres, alpha)
        ids = ids[kept]
        yield Stage(
            alpha * unit,
            scale.restore(pulled),
            pulled_ids,
            scale.restore(centres),
            ids,
            assign(points, centres),
        )


def plateau_of(run: list[Stage]) -> range:
    """Return the stages, after the start, over which the number of centres holds longest."""
    found = longest_plateau([len(stage.centres) for stage in run[1:]])
    return range(found.start + 1, found.stop + 1)


def kothari(X: ArrayLike, k: int, *, seed: Seed = None) -> Fit:
    """Start with too many centres, and merge them to find the number of clusters.

    This is the method of Kothari and Pitts. Centres that are closer than a distance α pull on each
    other and merge. α grows in 40 steps, so the number of centres falls. The method chooses the
    number above 1 that lasts for the most steps. So it finds clusters even where there are none.

    Parameters
    ----------
    X : table or array of shape (n, p)
        The points, one in each row. If the columns have different units, standardise them first.
    k : int
        The number of centres to start with, at most 500. Choose about three times as many as the
        clusters that you expect.
    seed : int, optional
        Give a number to get the same result at every run.

    Returns
    -------
    Fit
        The clusters that were chosen. Its `k` says how many there are.

    Warns
    -----
    UserWarning
        If the result still has all k centres, so that the method did not choose the number of
        clusters. This is common when there are many columns.

    Examples
    --------
    >>> kothari([0, 1, 2, 20, 21, 22, 40, 41, 42], 6, seed=0).k
    3
    """
    points = points_to_cluster(X)
    run = list(stages(points, k, seed))
    centres, scale = run[plateau_of(run)[-1]].centres, Scale.of(points)
    labels, kept, predictor = surviving(
        NearestCentre(scale.shrink(centres)), scale.shrink(points), scale, Columns.of(X, points)
    )
    if len(kept) == k > 1:
        warn(
            f"kothari kept all its {len(kept)} centres, so it did not choose the number of "
            "clusters. Try a larger k. If the data has many columns, this method often fails: "
            "compare several values of k with cl.silhouette instead."
        )
    return Fit("kothari", labels, centres[kept], _predictor=predictor)
