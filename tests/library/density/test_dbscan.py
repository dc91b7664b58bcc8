"""DBSCAN, against scikit-learn and against its definition."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree
from sklearn.cluster import DBSCAN

import clusterlab as cl
from support.oracles import awkward_problems, rough_problems


def assert_equals_scikit_learn(X, eps, min_points):
    fit, peer = cl.dbscan(X, eps, min_points), DBSCAN(eps, min_samples=min_points).fit(X)
    assert np.array_equal(np.flatnonzero(fit.core), peer.core_sample_indices_)
    assert np.array_equal(fit.labels, peer.labels_)


@given(st.integers(0, 2**32))
def test_on_random_data_it_equals_scikit_learn(seed):
    rng = np.random.default_rng(seed)
    n, p = int(1500 ** rng.uniform(0.3, 1)), rng.integers(1, 6)
    X = rng.normal(size=(n, p)) + 4 * rng.integers(3, size=(n, p))
    assert_equals_scikit_learn(X, 10 ** rng.uniform(-1.3, 0.5), int(rng.integers(1, 25)))


@pytest.mark.parametrize("name", ["iris", "penguins", "faithful", "wine", "ruspini", "usarrests"])
@pytest.mark.parametrize("min_points", [1, 4, 15])
def test_on_real_data_it_equals_scikit_learn(name, min_points):
    for eps in (0.15, 0.3, 0.5, 0.8, 2.2):
        assert_equals_scikit_learn(cl.standardise(cl.load(name).complete()).values, eps, min_points)


@pytest.mark.parametrize("offset", [0, 1000, -1e7])
@pytest.mark.parametrize("tenths", [2, 3, 4, 5, 6])
def test_distances_that_equal_eps_fall_as_in_exact_arithmetic(tenths, offset):
    X = cl.load("iris").values
    exact = DBSCAN(tenths**2, metric="sqeuclidean").fit((10 * X).round())
    *_, last = cl.dbscan_steps(X + offset, tenths / 10)
    for found in (cl.dbscan(X + offset, tenths / 10), last):
        assert np.array_equal(np.flatnonzero(found.core), exact.core_sample_indices_)
        assert np.array_equal(found.labels, exact.labels_)


@pytest.mark.parametrize("start", [0, 1000, 1.7e9])
@pytest.mark.parametrize("n", [10, 300])
def test_points_that_are_eps_apart_make_one_cluster(n, start):
    assert cl.dbscan(start + np.arange(1, n + 1) / 10, 0.1, 2).sizes.tolist() == [n]


def test_the_allowance_is_only_for_rounding():
    assert cl.dbscan([0, 0.1 + 1e-11], 0.1, 2).k == 0
    assert cl.dbscan([0, 1 + 1e-9, 1e15], 1, 2).k == 0  # a whole number is exact
    assert cl.dbscan([0, 1.0001, 1e15 + 0.5], 1, 2).k == 0


def test_a_point_is_core_when_eps_is_the_distance_to_its_kth_neighbour():
    X = np.random.default_rng(0).normal(size=(40, 3))
    for i, eps in enumerate(KDTree(X).query(X, 5)[0][:, -1]):
        assert cl.dbscan(X, eps, 5).core[i]


def test_in_many_columns_it_equals_scikit_learn():
    rng = np.random.default_rng(0)
    X = rng.uniform(0, 10, (4, 30))[rng.integers(4, size=2500)] + rng.normal(size=(2500, 30))
    assert_equals_scikit_learn(X, 5.5, 5)


@settings(max_examples=80)
@given(awkward_problems() | rough_problems(), st.floats(-3, 1))
def test_any_table_gives_a_sound_fit(problem, power):
    X, min_points = problem
    fit = cl.dbscan(X, (np.ptp(X, axis=0).max() or 1) * 10**power, min_points)
    assert fit.centres.shape == (fit.k, X.shape[1])
    assert np.isfinite(fit.centres).all()
    assert list(dict.fromkeys(fit.labels[fit.core])) == list(range(fit.k))


def test_all_noise_is_a_result():
    fit = cl.dbscan([0, 5, 10], 1, 4)
    assert (fit.k, fit.labels.tolist(), fit.core.any()) == (0, [-1] * 3, False)
    assert repr(fit) == "Fit(dbscan: 0 clusters; 3 points of noise)"
    with pytest.raises(ValueError, match="no rule for new points"):
        fit.predict([1])


def test_each_point_is_examined_once_and_early_noise_can_become_a_border():
    steps = list(cl.dbscan_steps([0, 9, 1, 2], 1, 3))
    assert [step.point for step in steps] == [0, 1, 2, 3]
    assert [step.labels[0] for step in steps] == [-1, -1, 0, 0]
    assert steps[2].neighbours.tolist() == [0, 2, 3]


@pytest.mark.parametrize("copies", [False, True])
def test_a_huge_eps_or_many_copies_take_little_memory(copies):
    rng = np.random.default_rng(0)
    X = rng.integers(2, size=(30_000, 2)) if copies else rng.normal(size=(30_000, 2))
    cl.dbscan(X[:200], 1)  # SciPy's import is not counted
    tracemalloc.start()
    fit = cl.dbscan(X, 0.5 if copies else 100)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (fit.k, fit.core.all()) == (4 if copies else 1, True)
    assert peak < 1000 * len(X)


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (cl.dbscan, ([0, 1], 0), "above 0"),
        (cl.dbscan, ([0, 1], np.nan), "above 0"),
        (cl.dbscan, ([0, 1], np.inf), "eps must be a number from"),
        (cl.dbscan, ([0, 1], 1, 0), "min_points must be a whole number"),
        (cl.dbscan, ([0, np.nan], 1), "is missing"),
        (cl.dbscan, (np.broadcast_to(0.0, (10**9, 2)), 1), "up to 2,000,000"),
        (cl.dbscan_steps, (np.zeros(5001), 1), "up to 5,000"),
    ],
)
def test_bad_arguments_are_explained(function, arguments, words):
    with pytest.raises(ValueError, match=words):
        function(*arguments)
