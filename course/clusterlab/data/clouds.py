"""Made-up clouds of points in the plane, each of a shape that tests a method."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .._arguments import generator, one_of, whole_number
from .._arrays import Labels, Matrix, Seed, Vector
from .table import Table

MOST_POINTS = 5_000_000
MOST_GROUPS = 100


def _sites(k: int) -> Matrix:
    """Return k places that are at least 6 apart."""
    first = [(0, 0), (6, 0), (0, 6), (6, 6), (12, 3)]
    side = int(np.ceil(np.sqrt(k)))
    grid = [(6 * (i % side), 6 * (i // side)) for i in range(k)]
    return np.array(first[:k] if k <= len(first) else grid, dtype=float)


def _blobs(groups: Labels, k: int, rng: Generator) -> Matrix:
    return _sites(k)[groups] + rng.normal(scale=0.7, size=(len(groups), 2))


def _uniform(groups: Labels, k: int, rng: Generator) -> Matrix:
    return rng.uniform(0, 10, size=(len(groups), 2))


def _unequal(groups: Labels, k: int, rng: Generator) -> Matrix:
    angles = np.arange(k) * 2 * np.pi / max(k - 1, 8)
    sites = 6 * max(1, (k - 1) / 8) * np.column_stack([np.cos(angles), np.sin(angles)])
    sites[0] = 0
    spread = np.where(groups == 0, 1.6, 0.35)[:, None]
    return sites[groups] + spread * rng.normal(size=(len(groups), 2))


def _evenly(groups: Labels) -> Vector:
    """Spread each group's points evenly from 0 to 1, so that chance leaves no gap in a curve."""
    order, sizes = groups.argsort(kind="stable"), np.bincount(groups)
    ranks = order.argsort() - (sizes.cumsum() - sizes)[groups]
    return (ranks + 0.5) / sizes[groups]


def _moons(groups: Labels, k: int, rng: Generator) -> Matrix:
    angle = np.pi * _evenly(groups)
    height = np.where(groups % 2 == 0, np.sin(angle), 0.5 - np.sin(angle))
    x = np.cos(angle) + groups + 0.5 * (groups // 2)
    return np.column_stack([x, height]) + rng.normal(scale=0.06, size=(len(groups), 2))


def _rings(groups: Labels, k: int, rng: Generator) -> Matrix:
    angle = 2 * np.pi * _evenly(groups)
    circle = np.column_stack([np.cos(angle), np.sin(angle)])
    return (0.4 + 0.6 * groups)[:, None] * circle + rng.normal(scale=0.04, size=circle.shape)


def _ellipses(groups: Labels, k: int, rng: Generator) -> Matrix:
    flat = rng.normal(scale=(2, 0.25), size=(len(groups), 2))
    flat[:, 1] += 2 * groups
    cos, sin = np.cos(np.pi / 6), np.sin(np.pi / 6)
    return flat @ np.array([[cos, sin], [-sin, cos]])


def _lines(groups: Labels, k: int, rng: Generator) -> Matrix:
    ends = np.array([[(0, 0), (4, 0)], [(0, 1), (1, 5)], [(2, 4.5), (5, 1.5)]])[groups % 3]
    along = rng.uniform(size=(len(groups), 1))
    points = (1 - along) * ends[:, 0] + along * ends[:, 1]
    points[:, 0] += 6.5 * (groups // 3)
    return points + rng.normal(scale=0.06, size=points.shape)


class _Recipe(NamedTuple):
    draw: Callable[[Labels, int, Generator], Matrix]
    usual_k: int
    first_weight: int = 1  # how many times larger the first group is than each other


CLOUDS = {
    "blobs": _Recipe(_blobs, 3),
    "uniform": _Recipe(_uniform, 1),
    "unequal": _Recipe(_unequal, 3, first_weight=8),
    "moons": _Recipe(_moons, 2),
    "rings": _Recipe(_rings, 2),
    "ellipses": _Recipe(_ellipses, 3),
    "lines": _Recipe(_lines, 3),
}


def generate(name: str, n: int = 300, *, k: int | None = None, seed: Seed = 0) -> Table:
    """Make up a cloud of points in the plane.

    Parameters
    ----------
    name : str
        The shape: "blobs", "uniform", "unequal", "moons", "rings", "ellipses" or "lines".
    n : int
        The number of points.
    k : int, optional
        The number of groups. By default, 2 for moons and rings, and 3 for the others. A uniform
        cloud has no groups, whatever `k` is.
    seed : int, numpy.random.Generator or None
        The same number gives the same cloud. None gives a new cloud each time.

    Returns
    -------
    Table
        The points. Its `groups` says which group each point was drawn from.

    Examples
    --------
    >>> cloud = generate("moons", 100)
    >>> cloud.shape, sorted(set(cloud.groups.tolist()))
    ((100, 2), ['0', '1'])
    """
    recipe = CLOUDS[one_of(name, "cloud", CLOUDS)]
    n = whole_number(n, "n", 1, MOST_POINTS)
    k = min(recipe.usual_k, n) if k is None else whole_number(k, "k", 1, min(n, MOST_GROUPS))
    rng = generator(seed)
    one_round = np.concatenate([np.zeros(recipe.first_weight, np.intp), np.arange(1, k)])
    groups = rng.permutation(np.concatenate([np.arange(k), np.resize(one_round, n - k)]))
    points = recipe.draw(groups, k, rng)
    return Table(points, groups=None if name == "uniform" else groups, name=name)
