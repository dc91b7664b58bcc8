"""The paths for many points, held to the plain algorithms on small tables too."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.datasets import load_digits

import clusterlab as cl
from clusterlab.partition.criterion import squared_distances
from clusterlab.partition.fast import hartigan as fast_hartigan
from clusterlab.partition.fast import lloyd as fast_lloyd
from clusterlab.partition.fast.approximate import ApproximateDistances
from clusterlab.partition.fast.sums import cluster_sums
from support.oracles import any_problems, smooth_problems

STARTS = st.sampled_from(["points", "partition", "box", "k-means++"])
PATHS = {"lloyd": fast_lloyd, "scan": fast_hartigan, "batches": fast_hartigan}


def assert_same(name, X, k, **options):
    algorithm, runs = cl.lloyd if name == "lloyd" else cl.hartigan, []
    with patch.object(fast_hartigan, "batches_pay", lambda *_: name == "batches" and k > 1):
        for many in (0, np.inf):
            with patch.object(PATHS[name], "MANY", many):
                runs.append(algorithm(X, k, **options))
    fast, plain = runs
    assert fast.labels.tolist() == plain.labels.tolist()
    assert (fast.inertia, fast.iterations, fast.converged) == (
        plain.inertia,
        plain.iterations,
        plain.converged,
    )


@pytest.mark.parametrize("name", ["lloyd", "scan"])
@given(any_problems(90), STARTS, st.sampled_from(["split", "reseed"]), st.integers(0, 99))
def test_the_same_end_even_among_ties(name, problem, init, empty, seed):
    assert_same(name, *problem, init=init, empty=empty, seed=seed)


@pytest.mark.parametrize("name", PATHS)
@settings(max_examples=40)
@given(smooth_problems(300), STARTS, st.sampled_from([2, 1000]), st.sampled_from([0, 0.01]))
def test_the_same_end_from_any_start(name, problem, init, max_iter, tol):
    assert_same(name, *problem, init=init, seed=0, max_iter=max_iter, tol=tol)


def awkward(kind):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(1500, 3))
    return {
        "uniform": rng.random((1500, 2)),
        "tenths": X.round(1),
        "far outlier": np.vstack([X, [[1e9, 0, 0]]]),
        "two scales": np.vstack([X * 1e-6, X + 50]),
        "offset": X + 1e8,
        "huge": X * 1e130,
        "tiny": X * 1e-130,
        "heavy tails": rng.lognormal(0, 2, (1000, 2)),
        "digits": load_digits().data[:600],
        "wide": rng.normal(size=(900, 60)),
    }[kind]


@pytest.mark.slow
@pytest.mark.parametrize("name", PATHS)
@pytest.mark.parametrize(
    "kind",
    [
        "uniform",
        "tenths",
        "far outlier",
        "two scales",
        "offset",
        "huge",
        "tiny",
        "heavy tails",
        "digits",
        "wide",
    ],
)
def test_the_same_end_on_awkward_clouds(name, kind):
    assert_same(name, awkward(kind), 7, init="points", seed=1)


@pytest.mark.parametrize(
    ("tenths", "start"),
    [
        ([13, 24, 1, 0, 6, 17, 12, 23, 13, 7, 9, 15, 11, 11, 0], [1, 15, 0]),
        ([22, 1, 21, 26, 20, 29, 14, 25, 22, 5, 15, 28, 14, 5, 29], [21, 28, 26]),
        ([26, 28, 7, 12, 18, 8, 2, 15, 5, 11, 15, 1, 8, 19, 23], [7, 1, 12]),
    ],
)
def test_a_late_tie_is_not_decided_by_the_rounding_in_running_sums(tenths, start):
    assert_same("lloyd", np.array(tenths) / 10, 3, init=np.array(start) / 10)


def test_a_start_far_outside_the_data():
    X = awkward("uniform")
    for far in (1e3, 1e20, 1e100):
        assert_same("lloyd", X, 3, init=[[0, 0], [far, 0], [1, 1]])


@given(smooth_problems(50), st.integers(-20, 20))
def test_a_rough_distance_is_within_its_error(problem, exponent):
    X, k = problem[0] * 10.0**exponent, problem[1]
    approximate = ApproximateDistances(X)
    assert approximate.set_centres(X[:k])
    rough, error = approximate.squared(slice(None))
    assert (abs(rough - squared_distances(X[:k], X) / approximate.unit**2) <= error).all()


@pytest.mark.parametrize("shape", [(50, 1), (50, 3), (50, 9), (9000, 1), (3000, 3), (100, 200)])
def test_every_way_of_adding_up_a_cluster_keeps_the_tables_order(shape):
    rng = np.random.default_rng(0)
    X, labels = rng.lognormal(0, 3, shape), rng.integers(4, size=shape[0])
    due = [sum(X[labels == c], np.zeros(shape[1])).tolist() for c in range(5)]
    assert cluster_sums(X, labels, 5).tolist() == due
