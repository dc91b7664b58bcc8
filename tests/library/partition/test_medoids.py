from itertools import combinations, pairwise

import kmedoids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist, pdist
from sklearn.cluster import DBSCAN

import clusterlab as cl

grids = st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=4, max_size=14)


def test_the_published_values():
    result = cl.kmedoids(cl.load("ruspini"), 4)
    assert (round(result.cost, 3), result.medoids.tolist()) == (861.478, [9, 31, 51, 69])
    D = cl.gower(cl.load("votes"))
    assert {cl.kmedoids(distances=D, seed=seed).cost for seed in (None, 0, 1, 2)} == {106.3125}


@pytest.mark.parametrize(("n", "p", "k"), [(60, 2, 3), (300, 8, 10), (200, 50, 5), (30, 2, 1)])
def test_it_reaches_the_medoids_of_another_pam(n, p, k):
    X = np.random.default_rng(n).lognormal(size=(n, p))
    theirs = kmedoids.pam(cdist(X, X), k, init="build")
    for ours in (cl.kmedoids(X, k), cl.kmedoids(k=k, distances=pdist(X))):
        assert ours.cost == pytest.approx(theirs.loss)
        assert ours.medoids.tolist() == sorted(theirs.medoids)


@given(grids, st.integers(1, 4), st.none() | st.integers(0, 9))
def test_no_swap_improves_the_result_and_the_steps_end_there(points, k, seed):
    k, D = min(k, len(set(points))), cdist(points, points)
    result, steps = cl.kmedoids(points, k, seed=seed), list(cl.kmedoids_steps(points, k, seed=seed))
    assert steps[-1].medoids.tolist() == result.medoids.tolist()
    assert steps[-1].labels.tolist() == result.labels.tolist()
    assert D[result.medoids[result.labels], range(len(D))].sum() == pytest.approx(result.cost)
    for rows in combinations(range(len(D)), k):
        if len(set(rows) - set(result.medoids)) == 1:
            assert D[list(rows)].min(axis=0).sum() >= result.cost - 1e-8
    for before, after in pairwise(steps):
        assert after.cost == pytest.approx(before.swap_costs.min())
        assert set(after.medoids) ^ set(before.medoids) == {after.left, after.entered}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "Give either points"),
        ({"X": [1, 1, 1]}, "only 1 distinct point"),
        ({"distances": np.zeros((3, 3))}, "only 1 distinct point"),
        ({"distances": [[0, 1], [2, 0]]}, "symmetric"),
        ({"X": [1, 2, 3], "init": [1, 1]}, "2 different rows"),
        ({"X": np.zeros((10_001, 1))}, "up to 10,000 rows"),
    ],
)
def test_it_refuses(arguments, message):
    with pytest.raises(ValueError, match=message):
        cl.kmedoids(**arguments)


@given(grids, st.sampled_from([1, 1.5, 2]), st.integers(1, 4))
def test_dbscan_from_distances_equals_dbscan_from_points(points, eps, least):
    fit = cl.dbscan(distances=pdist(points), eps=eps, min_points=least)
    assert fit.labels.tolist() == cl.dbscan(points, eps, least).labels.tolist()
    theirs = DBSCAN(eps, min_samples=least, metric="precomputed").fit(cdist(points, points))
    assert fit.labels.tolist() == theirs.labels_.tolist()
