import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist, squareform
from sklearn.metrics import adjusted_rand_score, silhouette_samples
from sklearn.metrics.cluster import contingency_matrix

import clusterlab as cl
from support.oracles import smooth_problems

INDICES = pytest.mark.parametrize("index", [cl.davies_bouldin, cl.goodman_kruskal, cl.silhouette])


@given(st.lists(st.tuples(st.integers(-1, 3), st.integers(-1, 2)), min_size=1, max_size=30))
def test_in_a_comparison_noise_is_one_group(pairs):
    a, b = zip(*pairs, strict=True)
    assert cl.contingency(a, b).tolist() == contingency_matrix(a, b).tolist()
    assert cl.adjusted_rand(a, b) == pytest.approx(adjusted_rand_score(a, b))


def test_noise_can_match_a_cluster_and_keeps_its_label():
    assert cl.adjusted_rand([-1, 0, 0, 1], [0, 1, 1, 2]) == 1
    assert cl.contingency([0, -1], [0, 0]).rows == ("-1", "0")


@INDICES
def test_an_index_leaves_noise_out(index):
    assert index([1e99, 0, 2, 5, 10, 14], [-1, 0, 0, -1, 1, 1]) == index(
        [0, 2, 10, 14], [0, 0, 1, 1]
    )
    for labels in ([0, 0, -1], [-1, -1, -1]):
        with pytest.raises(ValueError, match="noise, which is not a cluster"):
            index([0, 1, 2], labels)


@pytest.mark.parametrize("call", [cl.adjusted_rand, cl.contingency, cl.silhouettes])
def test_other_negative_labels_are_refused(call):
    with pytest.raises(ValueError, match=r"label -2\. .* or -1 for noise"):
        call([0, 1, 2], [0, 1, -2])


@given(smooth_problems(), st.integers(0, 99))
def test_each_points_silhouette_is_scikit_learns(problem, seed):
    X, k = problem
    labels = np.random.default_rng(seed).integers(-1, k, size=len(X))
    kept = labels >= 0
    assume(1 < len(set(labels[kept])) < kept.sum())
    wanted = np.full(len(X), np.nan)
    wanted[kept] = silhouette_samples(X[kept], labels[kept])
    np.testing.assert_allclose(cl.silhouettes(X, labels), wanted, atol=1e-7)
    wanted[kept] = silhouette_samples(X[kept], labels[kept], metric="cityblock")
    for D in (pdist(X, "cityblock"), squareform(pdist(X, "cityblock"))):
        np.testing.assert_allclose(cl.silhouettes(labels=labels, distances=D), wanted, atol=1e-7)
        assert cl.silhouette(labels=labels, distances=D) == pytest.approx(wanted[kept].mean())


def test_distances_taken_in_several_blocks():
    X = cl.generate("blobs", 2100)
    values = cl.silhouettes(labels=X.groups, distances=pdist(X))
    np.testing.assert_allclose(values, silhouette_samples(X.values, X.groups), atol=1e-7)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"X": [0, 1, 2]}, "needs labels"),
        ({"labels": [0, 1, 1]}, "either points"),
        ({"X": [0, 1, 2], "labels": [0, 1, 1], "distances": [1, 2, 1]}, "either points"),
        ({"labels": [0, 1], "distances": [1, 2, 1]}, "2 labels, but the data has 3 points"),
        ({"labels": [0, 1], "distances": [[0, 1], [2, 0]]}, "symmetric"),
    ],
)
def test_wrong_arguments_are_explained(arguments, words):
    with pytest.raises((TypeError, ValueError), match=words):
        cl.silhouette(**arguments)


@INDICES
def test_distances_given_as_points_get_one_warning(index):
    with pytest.warns(UserWarning, match="table of distances") as caught:
        index(cl.load("eurodist"), np.arange(21) % 2)
    assert [each.filename for each in caught] == [__file__]


@INDICES
def test_tiny_units_change_nothing(index):
    X, labels = np.array([0, 2, 5, 11, 18, 30]), list("aabbcc")
    assert index(1e-200 * X, labels) == pytest.approx(index(X, labels))
