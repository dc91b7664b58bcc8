"""Finer units, for clusters that are far thinner than the whole cloud.

No Gaussian may be thinner than a thousandth of a unit, and a unit is at first a column's spread.
That stops a Gaussian from shrinking onto a point, but it would also blur a true, tight cluster.
"""

from collections.abc import Iterable

import numpy as np

from .._arrays import Labels, Matrix, Vector
from ..data.points import count_distinct
from ..data.scaling import constant_columns
from ..fitting.scale import Scale

MOST_MAGNIFIED = 1e6
SPREAD_AFTER = 0.1  # that a thin cluster has in the finer units
FLAT = 1e-10  # of the largest eigenvalue of the correlations: a column follows from the others
LARGE_SHARE = 0.1  # of the points


def finer_scale(
    original: Matrix, scale: Scale, partitions: Iterable[Labels], least_variance: float
) -> Scale | None:
    """Return a scale on which the clusters show their true spreads, or None if they do already."""
    (n, p), spreads = original.shape, np.full(original.shape[1], np.inf)
    for labels in partitions:
        for cluster in np.unique(labels):
            own = _spreads(original[labels == cluster], scale, n)
            if own.min() ** 2 < 1.01 * p * least_variance:
                spreads = np.minimum(spreads, own)
    if np.isinf(spreads).all():
        return None
    finest = np.maximum(Scale.of(original, by_column=True).units / MOST_MAGNIFIED, 1e-300)
    units = np.maximum(scale.units * np.minimum(spreads / SPREAD_AFTER, 1), finest)
    return Scale(scale.origin, np.minimum(units, scale.units)) if any(units < scale.units) else None


def _spreads(members: Matrix, scale: Scale, n: int) -> Vector:
    """Return a cluster's spread in each column: infinite where it has none, or too few points."""
    p = members.shape[1]
    spreads, points = np.full(p, np.inf), scale.shrink(members)
    distinct = count_distinct(points, 2 * p + 3)
    many = distinct == 2 * p + 3
    # Among many points, EM can always find a few that are close together by chance.
    if not many and (distinct <= p or len(members) < LARGE_SHARE * n):
        return spreads
    points = points - points[0]
    deviations = points.std(axis=0)
    varying = ~constant_columns(members) & (deviations > 1e-100)
    spreads[varying] = deviations[varying]
    if many and varying.sum() > 1:  # the spread that is left when the other columns are known
        correlations = np.corrcoef(points[:, varying].T)
        spreads[varying] /= np.sqrt(np.linalg.pinv(correlations, FLAT, hermitian=True).diagonal())
    return spreads
