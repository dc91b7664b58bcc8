"""DBSCAN's accelerator ends where its plain loop does."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clusterlab.density import fast, tiles
from clusterlab.density.dbscan import grow_clusters


def cloud(rng):
    """Return points and an eps: smooth, or full of ties and copies, or tight knots that touch."""
    shape = n, p = rng.integers(1, 500), rng.integers(1, 10)
    kind = rng.integers(3)
    if kind == 0:
        return rng.normal(size=shape), rng.uniform(0.05, 0.7) * p**0.7
    if kind == 1:
        unit = rng.choice([1, 0.1, 0.7])
        grid = rng.integers(1 + round(1.5 * n ** (1 / p)), size=shape)
        return grid * unit, rng.integers(1, 6) ** 0.5 * unit
    knots = rng.uniform(0, 4, (1 + n // 20, 2))
    return knots[rng.integers(len(knots), size=n)] + rng.normal(0, 0.02, (n, 2)), rng.uniform(
        0.2, 1
    )


@settings(max_examples=300)
@given(st.integers(0, 2**32), st.integers(1, 30))
def test_dbscan(seed, min_points):
    X, eps = cloud(np.random.default_rng(seed))
    *_, plain = grow_clusters(X, eps, min_points)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fast, "CELLS", 2000)  # several blocks
        labels, core = fast.grow_clusters(X, eps, min_points)
    assert np.array_equal(core, plain.core)
    assert np.array_equal(labels, plain.labels)


def by_tiles(points, eps, min_points):
    return tiles.TileSearch(points, eps, np.arange(len(points)))


@settings(max_examples=120)
@given(st.integers(0, 2**32), st.integers(1, 30))
def test_the_tiles_end_alike_also_far_from_the_origin(seed, min_points):
    rng = np.random.default_rng(seed)
    X, eps = cloud(rng)
    copies = rng.choice([1, 4, 9])
    X, eps = np.tile(X, copies), eps * copies**0.5
    X = X + rng.choice([0, 1e9]) + rng.choice([0, 1e4, 1e8]) * rng.integers(2, size=(len(X), 1))
    unit = rng.choice([1, 2.0**-400, 2.0**400])
    *_, plain = grow_clusters(X * unit, eps * unit, min_points)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fast, "_quicker_search", by_tiles)
        patch.setattr(tiles, "SIDE", 70)
        patch.setattr(tiles, "CELLS", 5000)
        labels, core = fast.grow_clusters(X * unit, eps * unit, min_points)
    assert np.array_equal(core, plain.core)
    assert np.array_equal(labels, plain.labels)


def test_the_tiles_take_little_memory_when_every_pair_are_neighbours(monkeypatch):
    X = np.random.default_rng(0).normal(size=(8000, 30))
    monkeypatch.setattr(fast, "_quicker_search", by_tiles)
    fast.grow_clusters(X[:50], 100, 5)  # SciPy's import is not counted
    tracemalloc.start()
    labels, core = fast.grow_clusters(X, 100, 5)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (labels.any(), core.all()) == (False, True)
    assert peak < 1000 * len(X)
