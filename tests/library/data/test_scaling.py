import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from scipy.linalg import inv
from scipy.spatial.distance import cdist
from sklearn.preprocessing import StandardScaler

import clusterlab as cl
from support.oracles import smooth_problems

SCALERS = pytest.mark.parametrize("scale", [cl.standardise, cl.whiten])
IRIS = cl.load("iris")


def sums_of_shares(p):
    parts = np.random.default_rng(0).uniform(size=(500, p))
    return (100 * parts / parts.sum(axis=1, keepdims=True)).cumsum(axis=1)[:, -1]


@pytest.mark.parametrize(
    "column",
    [
        [100] * 11 + [99.99999999999999],
        [1, 1.00000000000001, 1],  # as a spreadsheet saves it
        [0.3, 0.1 + 0.2, 0.3],
        [-1e-200, np.nextafter(-1e-200, 0), -1e-200],
        [1e100, np.nextafter(1e100, 0), 1e100],
        sums_of_shares(3),
        sums_of_shares(200),
    ],
)
def test_a_column_that_is_constant_up_to_rounding_becomes_zeros(column):
    assert np.ptp(column) > 0
    other = np.arange(len(column))
    X = np.column_stack([column, other])
    with pytest.warns(UserWarning, match="dropped 1 direction") as caught:
        white = cl.whiten(X)
    assert caught[0].filename == __file__
    for scaled in (cl.standardise(X), white):
        assert not scaled[:, 0].any()
        np.testing.assert_allclose(scaled[:, 1], (other - other.mean()) / other.std(), atol=1e-12)


@SCALERS
@pytest.mark.parametrize(
    ("offset", "unit", "n"),
    [(1e9, 1, 3), (1.7e12, 1, 3), (1.7e9, 2**-10, 3), (1e15, 1, 101), (1e15, 1, 3), (0, 1e-300, 3)],
)
def test_a_small_but_real_spread_survives(scale, offset, unit, n):
    x = np.arange(n)
    np.testing.assert_allclose(scale(offset + unit * x), (x - x.mean()) / x.std(), atol=1e-12)


@given(smooth_problems())
def test_new_rows_are_scaled_as_by_scikit_learn_and_scipy(problem):
    old, _ = problem
    assume(len(old) > old.shape[1] + 3)
    old = old.cumsum(axis=1) * 10.0 ** np.arange(old.shape[1])
    new = 3 * old[:3] + 1
    wanted = StandardScaler().fit(old).transform(new)
    np.testing.assert_allclose(cl.standardise(new, like=old), wanted, atol=1e-9)
    np.testing.assert_allclose(
        cdist(cl.whiten(new, like=old), cl.whiten(old)),
        cdist(new, old, "mahalanobis", VI=inv(np.atleast_2d(np.cov(old.T, bias=True)))),
        rtol=1e-7,
    )


@SCALERS
def test_one_new_row_is_matched_by_name_and_stays_a_table(scale):
    row = cl.Table([[9, *IRIS[7][::-1]]], ["extra", *IRIS.columns[::-1]], ["found today"])
    scaled = scale(row, like=IRIS)
    assert (scaled.rows, scaled.columns) == (("found today",), IRIS.columns)
    np.testing.assert_allclose(scaled[0], scale(IRIS)[7])
    frame = pd.DataFrame(row.values, columns=row.columns).assign(note="text")
    np.testing.assert_allclose(scale(frame, like=IRIS), scaled)
    np.testing.assert_allclose(scale([IRIS[7]], like=IRIS), scaled)
    assert scale([4], like=[0, 2]).tolist() == pytest.approx([3])


def test_a_column_that_was_constant_stays_zero_in_new_rows():
    assert cl.standardise([[2, 50]], like=[[0, 7], [2, 7]]).tolist() == [[1, 0]]


@SCALERS
@pytest.mark.parametrize(
    ("new", "old", "words"),
    [
        (IRIS.drop(IRIS.columns[0]), IRIS, "lack the column"),
        (IRIS[0], IRIS, "two pairs of brackets"),
        ([1e140], [0, 1e-300], "too far"),
        ([1], [0, None], "earlier data"),
    ],
)
def test_new_rows_that_do_not_fit_are_refused(scale, new, old, words):
    with pytest.raises(ValueError, match=words):
        scale(new, like=old)


@SCALERS
def test_a_table_of_distances_is_noticed_before_scaling_hides_it(scale):
    with pytest.warns(UserWarning) as caught:  # noqa: PT030
        scale(cl.load("eurodist"))
    assert sum("table of distances" in str(each.message) for each in caught) == 1


@pytest.mark.parametrize("scale", [cl.standardise, cl.whiten])
def test_scaling_like_a_table_that_is_already_scaled_warns(scale):
    scaled = scale(cl.load("faithful"))
    with pytest.warns(UserWarning, match="already standardised"):
        scale([[3.6, 79]], like=scaled)
