"""Every method on tables that nobody tuned it for. A warning from NumPy fails the test too."""

from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import clusterlab as cl
from clusterlab.hierarchy.named import INDICES

STARTS = st.sampled_from(["points", "partition", "box", "k-means++", "k-means||"])
KINDS = {
    "normal": lambda rng, shape: rng.normal(size=shape),
    "heavy tails": lambda rng, shape: rng.lognormal(0, 3, shape),
    "cauchy": lambda rng, shape: rng.standard_cauchy(shape),
    "copies": lambda rng, shape: rng.integers(0, 3, shape) / 10,
    "sparse": lambda rng, shape: rng.normal(size=shape) * (rng.random(shape) < 0.05),
    "mixed units": lambda rng, shape: (
        rng.normal(size=shape) * 10.0 ** rng.integers(-6, 7, shape[1])
    ),
    "a constant column": lambda rng, shape: rng.normal(size=shape) * (np.arange(shape[1]) > 0),
}


@st.composite
def tables(draw, most):
    """Return points of any size, kind and scale, and a k."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    n, p = int(most ** (rng.random() ** 0.4)), int(40 ** rng.random())
    scale, offset = draw(st.sampled_from([(1, 0), (1, 1e6), (1e-40, 0), (1e40, 0)]))
    X = KINDS[draw(st.sampled_from(list(KINDS)))](rng, (n, p)) * scale + offset
    return X, min(int(25 ** rng.random()), len(np.unique(X, axis=0)))


def assert_sound(result, X, k):
    assert (result.k, len(result.labels)) == (k, len(X))
    assert np.isfinite(result.centres).all()
    assert 0 <= result.inertia < np.inf


@pytest.mark.parametrize("method", [cl.lloyd, cl.hartigan, cl.kmedians])
@settings(max_examples=40)
@given(tables(4000), STARTS, st.sampled_from(["split", "reseed"]))
def test_k_means_ends_in_a_sound_partition(method, problem, init, empty):
    X, k = problem
    result = method(X, k, init=init, empty=empty, seed=0)
    assert_sound(result, X, k)
    assert result.converged
    if method is not cl.kmedians:
        split = cl.dispersion(X, result.labels)
        assert result.inertia == pytest.approx(split.within, rel=1e-9, abs=1e-12 * split.total)


@settings(max_examples=10)
@given(tables(3000))
def test_the_searches_end_in_a_sound_partition(problem):
    X, k = problem
    assert_sound(cl.best_partition(X, k, seed=0, swaps=5), X, k)
    assert_sound(cl.exact_partition(X, k, time_limit=0), X, k)


@settings(max_examples=45)
@given(tables(2500), st.sampled_from(list(INDICES)))
def test_a_hierarchy_is_sound(problem, index):
    X, k = problem
    tree = cl.agglomerate(X, index)
    assert np.isfinite(tree.heights()).all()
    assert tree.cut(k).max() == k - 1
    for merge, height in zip(
        islice(cl.agglomerate_steps(X, index), 3), tree.heights(), strict=False
    ):
        assert merge.index == pytest.approx(height, rel=1e-6)


def test_heavy_tails_raise_no_warning_of_overflow():
    for seed in range(6):
        X = np.random.default_rng(seed).lognormal(0, 2, (1000, 2))
        end = cl.hartigan(X, 5, init="points", seed=0)
        assert cl.lloyd(X, 5, labels=end.labels).labels.tolist() == end.labels.tolist()
