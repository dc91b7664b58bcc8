"""The region of the plane that is nearest to each centre."""

import numpy as np

from clusterlab._arrays import Matrix

from ..player.scene import Axis

REACH = 20  # times the range of the axes: well beyond the panel


def cells(centres: Matrix, x: Axis, y: Axis) -> list[Matrix]:
    """Return the corners of each centre's cell. Of two centres in one place, the first has it.

    SciPy's Voronoi diagram refuses fewer than three centres, or centres in line, which a learner
    makes all the time. So each cell is a large square, cut by one half-plane for each other centre.
    """
    middle = np.array([x.low + x.high, y.low + y.high]) / 2
    side = REACH * max(x.high - x.low, y.high - y.low)
    sites = (centres - middle).tolist()
    result = []
    for c, (u, v) in enumerate(sites):
        corners = [(-side, -side), (side, -side), (side, side), (-side, side)]
        for other, (s, t) in enumerate(sites):
            if (s, t) != (u, v):
                corners = _cut(corners, s - u, t - v, ((s - u) * (s + u) + (t - v) * (t + v)) / 2)
            elif other < c:
                corners = []
        result.append(np.reshape(corners, (-1, 2)) + middle)
    return result


def _cut(
    corners: list[tuple[float, float]], a: float, b: float, limit: float
) -> list[tuple[float, float]]:
    """Keep the part of a convex polygon where a·x + b·y ≤ limit (Sutherland and Hodgman 1974)."""
    kept = []
    for (x, y), (u, v) in zip(corners, corners[1:] + corners[:1], strict=True):
        here, there = a * x + b * y - limit, a * u + b * v - limit
        if here <= 0:
            kept.append((x, y))
        if (here < 0 < there) or (there < 0 < here):
            share = here / (here - there)
            kept.append((x + share * (u - x), y + share * (v - y)))
    return kept
