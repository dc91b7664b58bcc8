"""Whatever the data, a method gives a well-formed result, and predicts its own labels."""

import numpy as np
import pytest
from hypothesis import given, settings

import clusterlab as cl
from support.oracles import awkward_problems, rough_problems

# A method may say that it has failed on such data. NumPy's own warnings are still errors.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

WITH_K = [cl.kothari, cl.fscl, cl.rpcl, cl.elliptical_kmeans, cl.local_pca]


def density_clusters(X, k, seed):
    return cl.density_clusters(X[:, :3])


def check(found, X):
    assert list(dict.fromkeys(found.labels)) == list(range(found.k))
    assert len(found.centres) == found.k
    for array in (found.centres, found.covariances, found.priors):
        assert array is None or np.isfinite(array).all()
    X = X[:, : found.centres.shape[1]]
    assert np.array_equal(found.predict(X), found.labels)
    far = np.full((2, X.shape[1]), [[1e139], [-1e139]])
    assert set(found.predict(far)) <= set(found.labels)


@pytest.mark.slow
@pytest.mark.parametrize("method", [*WITH_K, density_clusters])
@settings(max_examples=30)
@given(awkward_problems())
def test_flat_clusters_and_lone_points_give_no_nan_and_no_numpy_warning(method, problem):
    check(method(*problem, seed=0), problem[0])


@pytest.mark.slow
@pytest.mark.parametrize("method", [*WITH_K, density_clusters])
@settings(max_examples=20)
@given(rough_problems())
def test_rough_tables_of_any_size_give_no_nan_and_no_numpy_warning(method, problem):
    check(method(*problem, seed=0), problem[0])


@settings(max_examples=40)
@given(rough_problems())
def test_the_posteriors_of_rough_tables_are_chances(problem):
    X, k = problem
    chances = cl.posteriors(X, np.arange(len(X)) % k)
    assert chances.min() >= 0
    np.testing.assert_allclose(chances.sum(axis=1), 1)


@pytest.mark.parametrize("init", ["points", "partition", "box", "k-means++", "k-means||"])
@pytest.mark.parametrize("method", WITH_K[1:])
def test_points_that_rescaling_rounds_to_one_do_no_harm(method, init):
    X = np.array([[0], [1e-30], [2e-30], [1]])
    check(method(X, 4, init=init, seed=0), X)


@pytest.mark.parametrize("method", [cl.rpcl, cl.local_pca])
def test_a_centre_driven_far_away_stays_finite(method):
    assert np.isfinite(
        method(cl.generate("blobs", 60), 5, rival_rate=0.5, epochs=150, seed=0).centres
    ).all()


@pytest.mark.parametrize("method", WITH_K)
def test_too_many_centres_are_refused(method):
    with pytest.raises(ValueError, match="only 2 distinct points"):
        method([0, 0, 5, 5], 3)
