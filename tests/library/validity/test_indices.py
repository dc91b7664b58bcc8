from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from sklearn.metrics import davies_bouldin_score, silhouette_score

import clusterlab as cl
from support.oracles import smooth_problems

INDICES = [cl.davies_bouldin, cl.goodman_kruskal, cl.silhouette]


@given(smooth_problems(), st.integers(0, 99))
def test_two_of_them_equal_scikit_learns(problem, seed):
    X, k = problem
    labels = 3 * np.random.default_rng(seed).integers(k, size=len(X))
    assume(1 < len(set(labels)) < len(X))
    assert cl.davies_bouldin(X, labels) == pytest.approx(davies_bouldin_score(X, labels), rel=1e-5)
    assert cl.silhouette(X, labels) == pytest.approx(silhouette_score(X, labels), abs=1e-7)


def test_the_silhouette_of_a_table_taken_in_several_blocks():
    X = cl.generate("uniform", 3000).values
    labels = cl.lloyd(X, 5, seed=0).labels
    assert cl.silhouette(X, labels) == pytest.approx(silhouette_score(X, labels))


@given(
    st.lists(
        st.tuples(st.integers(0, 3), st.integers(0, 3), st.integers(0, 2)), min_size=2, max_size=12
    )
)
def test_goodman_kruskal_equals_brute_force_with_ties(rows):
    assume(len({label for *_, label in rows}) > 1)
    pairs = [
        ((x - u) ** 2 + (y - v) ** 2, a == b) for (x, y, a), (u, v, b) in combinations(rows, 2)
    ]
    signs = [
        np.sign(far - near)
        for near, same in pairs
        if same
        for far, same_too in pairs
        if not same_too
    ]
    wanted = sum(signs) / max(np.count_nonzero(signs), 1)
    assert cl.goodman_kruskal([row[:2] for row in rows], [row[2] for row in rows]) == pytest.approx(
        wanted
    )


@pytest.mark.parametrize("index", INDICES)
def test_units_and_offsets_change_nothing(index):
    X, labels = np.array([0, 2, 5, 10, 14, 30]), list("aabbcc")
    assert index(1e6 * X + 1e15, labels) == pytest.approx(index(X, labels))


def test_two_clusters_with_one_centre_are_infinitely_confused():
    assert cl.davies_bouldin([-1, 1, -5, 5], [0, 0, 1, 1]) == np.inf


@pytest.mark.parametrize("index", INDICES)
def test_one_cluster_is_refused(index):
    with pytest.raises(ValueError, match="needs from 2"):
        index([1, 2, 3], [0, 0, 0])


def test_too_many_pairs_are_refused():
    with pytest.raises(ValueError, match="up to 10,000 points"):
        cl.goodman_kruskal(np.arange(10_001), np.arange(10_001) % 2)
