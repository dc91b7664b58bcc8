"""Gaussians that learn online find long clusters and round ones, in samples of any size."""

import numpy as np
import pytest
from sklearn.datasets import load_digits
from sklearn.metrics import adjusted_rand_score

import clusterlab as cl
from support.seeds import mostly


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "name"), [(cl.elliptical_kmeans, "ellipses"), (cl.local_pca, "lines")]
)
def test_three_long_clusters_are_found_from_six(method, name):
    def succeeds(seed, scale):
        cloud = cl.generate(name, seed=seed)
        return (
            cl.adjusted_rand(method(cloud.values * scale, 6, seed=seed).labels, cloud.groups) >= 0.9
        )

    mostly(succeeds)


@pytest.mark.parametrize(
    ("method", "name"), [(cl.elliptical_kmeans, "ellipses"), (cl.local_pca, "lines")]
)
def test_the_shapes_learnt_are_those_of_the_clusters_in_the_users_units(method, name):
    X = cl.generate(name).values * 50 + 1000
    found = method(X, 6, seed=0)
    assert found.priors.sum() == pytest.approx(1)
    for c in range(found.k):
        members = X[found.labels == c]
        (_, ours), (variances, theirs) = (
            np.linalg.eigh(found.covariances[c]),
            np.linalg.eigh(np.cov(members.T)),
        )
        assert abs(ours[:, 1] @ theirs[:, 1]) > 0.99
        assert (
            np.abs((found.centres[c] - members.mean(axis=0)) @ theirs) < 1.5 * np.sqrt(variances)
        ).all()


@pytest.mark.filterwarnings("ignore:.*took all the points")
def test_a_cluster_that_grows_ever_thinner_stays_finite():
    found = cl.elliptical_kmeans([[x, 2 * x] for x in range(40)], 2, rate=0.5, epochs=200, seed=0)
    assert np.isfinite(found.covariances).all()


@pytest.mark.slow
@pytest.mark.parametrize("n", [1500, 2000, 15_000])
@pytest.mark.parametrize(
    ("method", "name"), [(cl.elliptical_kmeans, "ellipses"), (cl.local_pca, "lines")]
)
def test_three_long_clusters_are_found_in_a_large_sample(method, name, n):
    cloud = cl.generate(name, n)
    found = method(cloud, 6, seed=0)
    assert found.k == 3
    assert adjusted_rand_score(found.labels, cloud.groups) > 0.98


@pytest.mark.slow
@pytest.mark.parametrize(("k", "n"), [(15, 3000), (20, 5000)])
@pytest.mark.parametrize("method", [cl.elliptical_kmeans, cl.local_pca])
def test_many_round_clusters_survive_in_a_large_sample_as_in_a_small_one(method, k, n):
    def score(size):
        clouds = [cl.generate("blobs", size, k=k, seed=seed) for seed in range(2)]
        return np.mean(
            [adjusted_rand_score(method(c, k + 5, seed=0).labels, c.groups) for c in clouds]
        )

    assert score(n) > max(0.8, score(300) - 0.05)


def test_local_pca_keeps_most_of_the_digits_apart():
    digits = load_digits()
    assert adjusted_rand_score(cl.local_pca(digits.data, 15, seed=0).labels, digits.target) > 0.5


@pytest.mark.parametrize("method", [cl.elliptical_kmeans, cl.local_pca])
def test_a_collapse_into_one_cluster_gives_a_warning(method):
    with pytest.warns(UserWarning, match="one of them took all the points"):
        assert method(cl.generate("blobs", k=1), 2, rate=0.1, seed=2).k == 1


def test_a_column_that_varies_only_by_rounding_makes_no_clusters():
    cloud = cl.generate("ellipses")
    total = np.resize([0.3, 0.1 + 0.2], len(cloud))
    found = cl.elliptical_kmeans(np.column_stack([cloud.values, total]), 6, seed=0)
    assert adjusted_rand_score(found.labels, cloud.groups) > 0.98
