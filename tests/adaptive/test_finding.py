"""Each method finds what it is for, with its defaults, in at least 8 of 10 seeds and any units."""

import numpy as np
import pytest
from hypothesis import given, settings
from sklearn.datasets import make_circles, make_moons

import clusterlab as cl
from oracles import awkward_problems

WITH_K = [cl.kothari, cl.fscl, cl.rpcl, cl.elliptical_kmeans, cl.local_pca]


def mostly(succeeds):
    """Check the ten seeds as drawn and multiplied by 1,000."""
    for scale in (1, 1000):
        assert sum(succeeds(seed, scale) for seed in range(10)) >= 8


@pytest.mark.parametrize("k", [3, 4, 5])
@pytest.mark.parametrize("method", [cl.kothari, cl.rpcl])
def test_the_number_of_blobs_is_found(method, k):
    def succeeds(seed, scale):
        blobs = cl.generate("blobs", k=k, seed=seed)
        found = method(blobs.values * scale, 12 if method is cl.kothari else k + 2, seed=seed)
        return found.k == k and cl.adjusted_rand(found.labels, blobs.groups) > 0.95

    mostly(succeeds)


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
    "make",
    [
        lambda seed: make_moons(300, noise=0.06, random_state=seed),
        lambda seed: make_circles(300, noise=0.04, factor=0.4, random_state=seed),
    ],
    ids=["moons", "rings"],
)
def test_density_separates_curved_clusters(make):
    mostly(
        lambda seed, scale: (
            cl.adjusted_rand(cl.density_clusters(make(seed)[0] * scale).labels, make(seed)[1])
            >= 0.95
        )
    )


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("scale", [1, 1000])
def test_fscl_leaves_no_centre_without_points(seed, scale):
    assert cl.fscl(cl.generate("blobs", k=4, seed=seed).values * scale, 8, seed=seed).k == 8


def test_fscl_brings_back_a_centre_from_afar():
    blobs = cl.generate("blobs", k=4)
    assert (
        cl.fscl(blobs, 4, init=[[0, 0], [6, 0], [0, 6], [90, 90]], seed=0).sizes.tolist()
        == [75] * 4
    )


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


@pytest.mark.parametrize("method", [*WITH_K, lambda X, k, seed: cl.density_clusters(X)])
@settings(max_examples=30)
@given(awkward_problems())
def test_flat_clusters_and_lone_points_give_no_nan_and_no_warning(method, problem):
    found = method(*problem, seed=0)
    assert list(dict.fromkeys(found.labels)) == list(range(found.k))
    assert len(found.centres) == found.k
    for array in (found.centres, found.covariances, found.priors):
        assert array is None or np.isfinite(array).all()


@pytest.mark.parametrize("method", [cl.rpcl, cl.local_pca])
def test_a_centre_driven_far_away_stays_finite(method):
    assert np.isfinite(
        method(cl.generate("blobs", 60), 5, rival_rate=0.5, epochs=150, seed=0).centres
    ).all()


def test_a_cluster_that_grows_ever_thinner_stays_finite():
    found = cl.elliptical_kmeans([[x, 2 * x] for x in range(40)], 2, rate=0.5, epochs=200, seed=0)
    assert np.isfinite(found.covariances).all()


@pytest.mark.parametrize("method", WITH_K)
def test_too_many_centres_are_refused(method):
    with pytest.raises(ValueError, match="only 2 distinct points"):
        method([0, 0, 5, 5], 3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"X": cl.load("iris")}, "up to 3 columns"),
        ({"bandwidth": 0}, "bandwidth"),
        ({"X": [0, 1], "bandwidth": 1.5, "threshold": 1}, "No point reaches"),
    ],
)
def test_density_refuses(options, message):
    with pytest.raises(ValueError, match=message):
        cl.density_clusters(**{"X": [0, 1, 5]} | options)
