"""A transfer moves one point to another cluster: what that costs, and where the centres go."""

import numpy as np

from .._arrays import Counts, Labels, Matrix, Vector
from .criterion import squared_distances


def transfer_costs(
    point: Vector, home: int, centres: Matrix, sizes: Counts, tie_tolerance: float
) -> Vector:
    """Return the change in inertia if `point` went from cluster `home` to each cluster.

    A point that is alone in its cluster must stay there, so its costs are infinite.
    """
    size = sizes.item(home)
    if size == 1:
        return np.where(np.arange(len(centres)) == home, 0.0, np.inf)
    squared = squared_distances(point[None], centres)[0]
    saving = size / (size - 1) * squared.item(home)
    costs = sizes / (sizes + 1) * squared - saving
    costs[np.abs(costs) <= rounding_error(saving, np.abs(point).max(), tie_tolerance)] = 0.0
    costs[home] = 0.0
    return costs


def rounding_error(
    saving: Vector | float, magnitude: Vector | float, tie_tolerance: float
) -> Vector:
    """Return the size below which a cost is really zero, and only rounding says otherwise.

    Taken for a gain, such a cost could send a point back and forth for ever. A centre is off by a
    share of the coordinates' `magnitude`, and by the `tie_tolerance`. Squaring a distance
    multiplies that error by the distance.
    """
    return 1e-13 * saving + (1e-13 * magnitude + 8 * tie_tolerance) * np.sqrt(saving)


def move(points: Matrix, i: int, to: int, labels: Labels, centres: Matrix, sizes: Counts) -> None:
    """Move point `i` to cluster `to`, and keep both centres at the means of their clusters."""
    point, home = points[i], labels.item(i)
    old, new = centres[home], centres[to]  # views: changing them changes `centres`
    old += (old - point) / (sizes.item(home) - 1)
    new += (point - new) / (sizes.item(to) + 1)
    sizes[home] -= 1
    sizes[to] += 1
    labels[i] = to
