"""Cuts at a height, and inputs at the edge of what a float can hold."""

import copy
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

import clusterlab as cl
from support.oracles import smooth_problems

TRIANGLE = [[0, 0], [2, 0], [1, 1.8]]  # the centroid index merges at 2, and then at 1.8


@pytest.mark.parametrize("method", ["single", "complete", "average", "weighted", "ward"])
@pytest.mark.filterwarnings("ignore:The height .* all the merges")
@settings(max_examples=25)
@given(smooth_problems(80), st.floats(0, 1.2))
def test_a_cut_at_a_height_is_scipys(method, problem, share):
    X, k = problem
    tree, theirs = cl.agglomerate(X, method), linkage(X, method)
    height = share * theirs[-1, 2] * (1 + 1e-9)
    assert cl.adjusted_rand(tree.cut(height=height), fcluster(theirs, height, "distance")) == 1
    if k < len(X):  # a merge at that very height is kept
        assert tree.cut(height=theirs[-k, 2]).tolist() == tree.cut(k).tolist()


def test_only_a_cut_through_an_inversion_is_refused():
    tree = cl.agglomerate(TRIANGLE, "centroid")
    assert [tree.cut(height=h).tolist() for h in (1.7, 2)] == [[0, 1, 2], [0, 0, 0]]
    with pytest.raises(ValueError, match=r"Merge 2 is below the cut, at 1\.8, but .* merge 1"):
        tree.cut(height=1.9)


@pytest.mark.parametrize(
    ("index", "arguments", "error", "message"),
    [
        ("ward", {}, TypeError, "either k"),
        ("ward", {"k": 2, "height": 1}, TypeError, "either k"),
        ("ward", {"height": -1}, ValueError, "height must be a number from 0"),
        ("ward", {"height": np.nan}, ValueError, "height must be a number"),
        ("tricot1", {"height": 1}, ValueError, "negative"),
    ],
)
def test_a_bad_cut_is_explained(index, arguments, error, message):
    with pytest.raises(error, match=message):
        cl.agglomerate(cl.load("iris"), index).cut(**arguments)


@pytest.mark.parametrize(
    "distances",
    [
        [[-2e-16, 1, 4], [1, 0, 3], [4, 3, 0]],
        [[0, -2e-16, 1], [-2e-16, 0, 1], [1, 1, 0]],
        [-1e-16, 4, 3],
    ],
)
def test_a_distance_that_only_rounding_makes_negative_is_zero(distances):
    table = np.array(distances)
    flat = np.maximum(squareform(table, checks=False) if table.ndim == 2 else table, 0)
    np.testing.assert_allclose(cl.agglomerate(distances=table).to_scipy(), linkage(flat, "ward"))


def test_one_minus_the_cosine_similarity_is_accepted():
    X = np.random.default_rng(0).normal(size=(80, 5))
    unit = X / np.linalg.norm(X, axis=1, keepdims=True)
    table = 1 - unit @ unit.T
    assert table.min() < 0
    ours = cl.agglomerate(distances=table, index="average").to_scipy()
    np.testing.assert_allclose(ours, linkage(X, "average", "cosine"), atol=1e-12)


@pytest.mark.parametrize("build", [cl.agglomerate, cl.agglomerate_steps])
def test_squaring_squared_distances_gets_a_warning_unless_it_is_asked_for(build):
    with pytest.warns(UserWarning, match="squares them again") as caught:
        build([0, 1, 5], metric="sqeuclidean")
    assert [warning.filename for warning in caught] == [__file__]
    build([0, 1, 5], "average", metric="sqeuclidean")
    build([0, 1, 5], metric="sqeuclidean", power=2)
    once = cl.agglomerate([0, 1, 5], metric="sqeuclidean", power=1)
    assert once.heights() == pytest.approx([1, 27])


TINY = np.array([0, 10, 1, 11]) * 1e-165


@pytest.mark.parametrize(
    "arguments",
    [
        {"X": TINY},
        {"X": TINY, "index": "single"},
        {"X": TINY, "metric": "cityblock"},
        {"X": TINY, "metric": "minkowski", "index": "single"},
        {"X": TINY * 1e135, "power": 16},
        {"distances": abs(TINY - TINY[:, None])},
    ],
)
def test_distances_that_would_round_to_zero_are_refused(arguments):
    with pytest.raises(ValueError, match="Use smaller units"):
        cl.agglomerate(**arguments)


def test_tiny_distances_that_need_no_square_and_true_zeros_are_taken():
    assert cl.agglomerate(TINY, "average", metric="cityblock").cut(2).tolist() == [0, 1, 0, 1]
    assert cl.agglomerate(TINY * 1e20).cut(2).tolist() == [0, 1, 0, 1]
    assert cl.agglomerate([7, 7, 7]).heights().tolist() == [0, 0]
    assert cl.agglomerate([[1, 0], [2, 0]], metric="cosine").heights().tolist() == [0]


@pytest.mark.parametrize(
    "index",
    [*cl.L_INDICES.values(), cl.power_index(1.5), cl.L_INDICES["ward"].pairs_once()],
    ids=repr,
)
def test_an_index_can_be_pickled(index):
    for twin in (pickle.loads(pickle.dumps(index)), copy.deepcopy(index)):
        assert (repr(twin), twin.weights(3, 5)) == (repr(index), index.weights(3, 5))


def test_the_steps_check_their_arguments_at_once():
    with pytest.raises(ValueError, match=r"up to 5,000 points.*Use agglomerate"):
        cl.agglomerate_steps(np.arange(5001))
    with pytest.raises(ValueError, match="Did you mean 'ward'"):
        cl.agglomerate_steps([1, 2], "wart")


@pytest.mark.parametrize(
    ("unit", "height", "where", "labels"),
    [(1, 100, "above", [0] * 5), (0.001, 1e-4, "below", [0, 1, 2, 3, 4])],
)
def test_a_height_that_fits_only_the_index_is_cut_as_a_distance_with_a_warning(
    unit, height, where, labels
):
    tree = cl.agglomerate(unit * np.array([0, 1, 5, 12, 30]), "ward")
    with pytest.warns(UserWarning, match=f'{where} all the merges.*kind="index"'):
        assert tree.cut(height=height).tolist() == labels
    assert tree.cut(height=height, kind="distance").tolist() == labels
    assert tree.cut(height=height, kind="index").tolist() == [0, 0, 0, 1, 2]


def test_a_height_that_fits_the_distances_or_neither_scale_gives_no_warning():
    tree = cl.agglomerate([0, 1, 5, 12, 30], "ward")
    heights = (0, 0.5, 10, tree.to_scipy()[-1, 2], 2000, np.inf)
    assert [tree.cut(height=h).max() + 1 for h in heights] == [5, 5, 3, 1, 1, 1]
    assert cl.agglomerate([0, 1, 5], "single").cut(height=9).tolist() == [0, 0, 0]
    assert cl.agglomerate([7], "ward").cut(height=9).tolist() == [0]


@pytest.mark.parametrize("kind", ["index", "step", "increase", "inertia"])
def test_a_cut_on_any_scale_equals_scipys(kind):
    tree = cl.agglomerate(np.random.default_rng(0).normal(size=(30, 2)), "ward")
    for height in tree.heights(kind):
        theirs = fcluster(tree.to_scipy(kind), height, "distance")
        assert cl.adjusted_rand(tree.cut(height=height, kind=kind), theirs) == 1
    with pytest.raises(TypeError, match="leave it out when you give k"):
        tree.cut(3, kind=kind)
