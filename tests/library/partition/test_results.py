"""What can be done with a result: labelling new rows, copying it, storing it."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from sklearn.cluster import KMeans

import clusterlab as cl
from support.oracles import smooth_problems

IRIS = cl.load("iris")


@given(smooth_problems(60))
def test_predict_equals_scikit_learns(problem):
    X, k = problem
    ours, new = cl.lloyd(X, k, seed=0), np.random.default_rng(0).normal(size=(30, X.shape[1]))
    theirs = KMeans(k, init=ours.centres, n_init=1).fit(X)
    assert ours.predict(new).tolist() == theirs.predict(new).tolist()


@pytest.mark.parametrize(
    "method", [cl.lloyd, cl.hartigan, cl.kmedians, cl.best_partition, cl.exact_partition]
)
@pytest.mark.parametrize("offset", [0, 1e9])
def test_predict_gives_the_clustered_rows_their_own_labels(method, offset):
    X = cl.load("ruspini").values[::3] + offset
    result = method(X, 4)
    assert result.predict(X).tolist() == result.labels.tolist()


def test_k_medians_predicts_by_its_own_distance():
    centres, point = [[3, 0], [2, 2]], [[0, 0]]
    assert cl.lloyd(centres, 2, init=centres).predict(point).tolist() == [1]
    assert cl.kmedians(centres, 2, init=centres).predict(point).tolist() == [0]


def test_columns_are_matched_by_name_where_both_have_names():
    result = cl.lloyd(IRIS, 3, seed=0)
    frame = pd.DataFrame(IRIS.values, columns=IRIS.columns).iloc[:, ::-1].assign(note="text")
    for new in (IRIS.select(*IRIS.columns[::-1]), frame, IRIS.values, cl.Table(IRIS.values)):
        assert result.predict(new).tolist() == result.labels.tolist()


@pytest.mark.parametrize(
    ("new", "message"),
    [
        ([5, 3, 1, 0], "two pairs of brackets"),
        ([[5, 3]], "2 columns, but the earlier data had 4"),
        (IRIS.drop(IRIS.columns[1]), f"lack the column '{IRIS.columns[1]}'"),
        ([[5, 3, 1, np.nan]], "row 0, column 3 is missing"),
    ],
)
def test_new_rows_that_do_not_fit_are_explained(new, message):
    with pytest.raises(ValueError, match=message):
        cl.lloyd(IRIS, 3, seed=0).predict(new)


def used_tree():
    tree = cl.agglomerate(IRIS)
    assert len(tree.merges) == len(tree.heights("increase"))
    return tree


@pytest.mark.parametrize(
    "twin_of", [copy.copy, copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))]
)
@pytest.mark.parametrize(
    "make",
    [
        lambda: cl.kmedians(IRIS, 3, seed=0),
        lambda: list(cl.hartigan_steps([0, 2, 4, 6.5], 2, seed=0))[-1],
        lambda: next(cl.agglomerate_steps(IRIS)),
        used_tree,
    ],
)
def test_a_copied_result_is_the_same_and_still_read_only(twin_of, make):
    result = make()
    twin = twin_of(result)
    arrays = {name: part for name, part in vars(twin).items() if isinstance(part, np.ndarray)}
    assert repr(twin) == repr(result)
    assert arrays
    for name, array in arrays.items():
        assert np.array_equal(array, getattr(result, name))
        assert not array.flags.writeable
