"""EM's accelerator ends where its plain loop does."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clusterlab.mixtures import fast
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
    *_, quick = fast.expect_and_maximise(*arguments)
    assert (quick.iteration, quick.converged) == (plain.iteration, plain.converged)
    assert quick.log_likelihood == pytest.approx(plain.log_likelihood, abs=1e-8 * n, rel=0)
    for part in ("priors", "means", "covariances"):
        np.testing.assert_allclose(
            getattr(quick.mixture, part), getattr(plain.mixture, part), atol=1e-6
        )
