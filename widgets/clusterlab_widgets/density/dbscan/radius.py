"""Choosing eps from the sorted distances to each point's neighbours."""

import math

import numpy as np

from clusterlab._arrays import Matrix, Vector

MOST_MEASURED = 2000  # points: of a larger table, evenly spaced rows stand for the rest
MARGIN = 1.5  # at the bend itself, a thin part of a cluster often breaks


def core_distances(points: Matrix, min_points: int) -> Vector:
    """Return the least eps that makes each point a core point: infinite if none does."""
    from scipy.spatial import KDTree

    measured = points[:: math.ceil(len(points) / MOST_MEASURED)]
    return KDTree(points).query(measured, [min_points])[0][:, 0]


def suggested_eps(points: Matrix, min_points: int) -> float:
    """Return a round value of `MARGIN` times the height of the bend in the sorted distances.

    The bend is where the curve lies farthest below the straight line between its ends.
    """
    distances = np.sort(core_distances(points, min(max(min_points, 2), len(points))))
    distances = distances[distances > 1e-140]
    if len(distances) == 0:  # every point has enough copies, so keep different points apart
        distinct = np.unique(points, axis=0)
        apart = core_distances(distinct, 2).min() / 2
        return float(f"{apart:.2g}") if 1e-140 < apart < np.inf else 1.0
    chord = np.linspace(distances[0], distances[-1], len(distances))
    bend = ((chord - distances) / distances[-1]).round(9).argmax()
    return float(f"{MARGIN * distances[bend]:.2g}")
