import numpy as np
import pytest
from hypothesis import assume, given
from scipy.linalg import inv, sqrtm
from scipy.spatial.distance import pdist

import clusterlab as cl
from support.oracles import smooth_problems


@given(smooth_problems())
def test_distances_become_mahalanobis_distances(problem):
    X, _ = problem
    assume(len(X) > X.shape[1] + 3)
    X = X.cumsum(axis=1) * 10.0 ** np.arange(X.shape[1])
    inverse = inv(np.atleast_2d(np.cov(X.T, bias=True)))
    np.testing.assert_allclose(pdist(cl.whiten(X)), pdist(X, "mahalanobis", VI=inverse), rtol=1e-7)


def test_it_uses_the_symmetric_root_and_a_table_stays_a_table():
    iris = cl.load("iris")
    white = cl.whiten(iris)
    assert white.columns == iris.columns
    np.testing.assert_allclose(
        white, cl.standardise(iris).values @ inv(sqrtm(np.corrcoef(iris.values.T))), atol=1e-9
    )


@pytest.mark.parametrize(
    ("X", "dropped", "rank"),
    [
        (cl.load("budget"), 1, 10),
        ([[1, 5], [2, 5], [4, 5]], 1, 1),
        ([[1, 2, 3]], 3, 0),
        (np.eye(3, 5), 3, 2),
    ],
)
def test_directions_without_spread_are_dropped_with_a_notice(X, dropped, rank):
    with pytest.warns(UserWarning, match=f"dropped {dropped} direction"):
        white = np.asarray(cl.whiten(X))
    assert white.shape == np.shape(X)
    assert (white**2).sum() == pytest.approx(len(white) * rank)
