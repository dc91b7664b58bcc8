"""The accelerators of EM and DBSCAN end where their plain loops do."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clusterlab.density.dbscan import grow_clusters
from clusterlab.fast import dbscan, em
from clusterlab.mixtures.em import expect_and_maximise
from clusterlab.mixtures.problem import validate


@settings(max_examples=60)
@given(st.integers(0, 2**32), st.sampled_from(["k-means", "points", "box"]))
def test_em(seed, init):
    rng = np.random.default_rng(seed)
    n, p, k = rng.integers(30, 400), rng.integers(1, 7), rng.integers(1, 6)
    X = rng.normal(size=(n, p)) + 3 * rng.integers(3, size=(n, 1))
    if rng.random() < 0.3:  # singular covariances
        X = np.column_stack([X, X[:, 0], np.ones(n)])
    problem = validate(X, k, init, None, None, seed, 15, 1e-4)
    arguments = problem.points, problem.start(), problem.max_iter, problem.tol
    *_, plain = expect_and_maximise(*arguments)
    *_, quick = em.expect_and_maximise(*arguments)
    assert (quick.iteration, quick.converged) == (plain.iteration, plain.converged)
    assert quick.log_likelihood == pytest.approx(plain.log_likelihood, abs=1e-8 * n, rel=0)
    for part in ("priors", "means", "covariances"):
        np.testing.assert_allclose(
            getattr(quick.mixture, part), getattr(plain.mixture, part), atol=1e-6
        )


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
        patch.setattr(dbscan, "CELLS", 2000)  # several blocks
        labels, core = dbscan.grow_clusters(X, eps, min_points)
    assert np.array_equal(core, plain.core)
    assert np.array_equal(labels, plain.labels)
