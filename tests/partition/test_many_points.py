"""The paths for many points, held to the plain algorithms on small tables too."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import clusterlab as cl
from clusterlab.partition import hartigan_fast, lloyd_fast
from clusterlab.partition.criterion import squared_distances
from clusterlab.partition.sieve import Sieve
from oracles import any_problems, smooth_problems

STARTS = st.sampled_from(["points", "partition", "box", "k-means++"])
PATHS = {"lloyd": lloyd_fast, "hartigan": hartigan_fast}


def assert_same(name, X, k, **options):
    runs = []
    for many in (1e-9, np.inf):
        with patch.object(PATHS[name], "MANY", many):
            runs.append(getattr(cl, name)(X, k, **options))
    fast, plain = runs
    assert fast.labels.tolist() == plain.labels.tolist()
    assert (fast.inertia, fast.iterations, fast.converged) == (
        plain.inertia,
        plain.iterations,
        plain.converged,
    )


@given(any_problems(90), STARTS, st.sampled_from(["split", "reseed"]), st.integers(0, 99))
def test_bounds_change_nothing_even_among_ties(problem, init, empty, seed):
    assert_same("lloyd", *problem, init=init, empty=empty, seed=seed)


@pytest.mark.parametrize("name", PATHS)
@settings(max_examples=40)
@given(smooth_problems(300), STARTS, st.sampled_from([2, 1000]), st.sampled_from([0, 0.01]))
def test_the_same_end_from_any_start(name, problem, init, max_iter, tol):
    assert_same(name, *problem, init=init, seed=0, max_iter=max_iter, tol=tol)


def awkward(kind):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(3000, 3))
    return {
        "uniform": rng.random((3000, 2)),
        "tenths": X.round(1),
        "far outlier": np.vstack([X, [[1e9, 0, 0]]]),
        "two scales": np.vstack([X * 1e-6, X + 50]),
        "offset": X + 1e8,
        "huge": X * 1e130,
        "tiny": X * 1e-130,
        "wide": rng.normal(size=(900, 60)),
    }[kind]


@pytest.mark.parametrize("name", PATHS)
@pytest.mark.parametrize(
    "kind", ["uniform", "tenths", "far outlier", "two scales", "offset", "huge", "tiny", "wide"]
)
def test_the_same_end_on_awkward_clouds(name, kind):
    assert_same(name, awkward(kind), 7, init="points", seed=1)


def test_a_start_far_outside_the_data():
    X = awkward("uniform")
    for far in (1e3, 1e20, 1e100):
        assert_same("lloyd", X, 3, init=[[0, 0], [far, 0], [1, 1]])


@given(smooth_problems(50), st.integers(-20, 20))
def test_a_rough_distance_is_within_its_error(problem, exponent):
    X, k = problem[0] * 10.0**exponent, problem[1]
    sieve = Sieve(X)
    assert sieve.aim(X[:k])
    rough, error = sieve.squared(slice(None))
    assert (abs(rough - squared_distances(X[:k], X) / sieve.unit**2) <= error).all()
