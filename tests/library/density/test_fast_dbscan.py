"""DBSCAN's accelerator ends where its plain loop does."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clusterlab.density import fast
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
