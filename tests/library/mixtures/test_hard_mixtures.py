"""Groups that are very tight, very far apart or very unequal, against scikit-learn."""

import numpy as np
import pytest
from sklearn.mixture import GaussianMixture

import clusterlab as cl

LINE = [0, 40, 80, 310, 380, 450, 520, 590]
PLANE = [(0, 0), (40, 0), (20, 35), (250, 0), (320, 0), (250, 70), (320, 70), (285, -60)]
UNEQUAL = [2000] * 3 + [100] * 5, [3] * 3 + [10] * 5
TIGHT = {  # the centres, the sizes and the deviations
    "one far away": ([0, 8, 50_000], 20, 1),
    "one very far away": ([0, 8, 1e8], 20, 1),
    "two tight": ([0, 100], 50, 0.01),
    "two very tight": ([0, 100], 50, 1e-6),
    "three widths": ([0, 100, 200], 50, [1e-3, 1, 10]),
    "beside a column of noise": ([(0, 0), (8, 0), (50_000, 0)], 30, 1),
    "on a diagonal": ([(0, 0, 0), (8, 8, 0), (1e7, 1e7, 1e7)], 200, 1),
}


def groups(centres, sizes, deviations, seed):
    centres = np.reshape(centres, (len(centres), -1))
    labels = np.repeat(range(len(centres)), sizes)
    noise = np.random.default_rng(seed).normal(size=(len(labels), centres.shape[1]))
    return centres[labels] + noise * np.broadcast_to(deviations, len(centres))[labels, None], labels


def from_the_truth(X, labels):
    parts = [X[labels == c] for c in range(labels.max() + 1)]
    return GaussianMixture(
        len(parts),
        reg_covar=0,
        tol=1e-8,
        init_params="random",
        random_state=0,
        weights_init=np.bincount(labels) / len(X),
        means_init=[part.mean(axis=0) for part in parts],
        precisions_init=[np.linalg.inv(np.atleast_2d(np.cov(part.T))) for part in parts],
    ).fit(X)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", TIGHT)
def test_tight_groups_keep_their_means_and_spreads_with_no_warning(name, seed):
    X, labels = groups(*TIGHT[name], seed)
    peer = from_the_truth(X, labels)
    fit = cl.gaussian_mixture(X, peer.n_components, seed=seed, max_iter=40)
    *_, last = cl.gaussian_mixture_steps(X, peer.n_components, labels=labels)
    for found in (fit, last):
        assert found.log_likelihood == pytest.approx(peer.score(X) * len(X), abs=1e-3, rel=0)
        np.testing.assert_allclose(found.centres, peer.means_, atol=1e-3, rtol=0)
        np.testing.assert_allclose(found.covariances, peer.covariances_, rtol=1e-2)
    assert np.array_equal(fit.predict(X), peer.predict(X))
    np.testing.assert_allclose(cl.posteriors(X, labels), peer.predict_proba(X), atol=1e-3)


def test_given_means_follow_the_finer_units():
    x, _ = groups(*TIGHT["one far away"], seed=0)
    start, *_, end = cl.gaussian_mixture_steps(x, 3, init=[1, 7, 50_001], variance=4)
    np.testing.assert_allclose(start.centres.ravel(), [1, 7, 50_001])
    np.testing.assert_allclose(start.covariances.ravel(), 4)
    np.testing.assert_allclose(end.centres.ravel(), x.reshape(3, -1).mean(axis=1), atol=1e-4)


def test_a_lone_outlier_is_a_collapse_but_does_not_blur_the_groups():
    x, _ = groups([0, 8, 50_000], [20, 20, 1], 1, seed=0)
    with pytest.warns(UserWarning, match="has collapsed"):
        assert cl.gaussian_mixture(x, 3, seed=0).sizes.tolist() == [20, 20, 1]


def test_finer_units_earn_no_likelihood_from_a_column_that_repeats_another():
    x, _ = groups(*TIGHT["two tight"], seed=0)

    def gain(X):
        one, two = (cl.gaussian_mixture(X, k, seed=0).log_likelihood for k in (1, 2))
        return two - one

    assert gain(np.hstack([x, 2 * x, np.ones_like(x)])) == pytest.approx(gain(x), abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("centres", [[(x, 0) for x in LINE], PLANE], ids=["line", "plane"])
def test_small_groups_are_found_beside_large_ones(centres, seed):
    X, labels = groups(centres, *UNEQUAL, seed)
    fit = cl.gaussian_mixture(X, 8, seed=seed)
    assert fit.log_likelihood / len(X) == pytest.approx(
        from_the_truth(X, labels).score(X), abs=1e-4
    )


@pytest.mark.parametrize("seed", [0, 3])
def test_small_groups_are_found_among_columns_of_noise(seed):
    centres = [(x, 0, x, 0, 0) for x in LINE]
    X, labels = groups(centres, [1000] * 3 + [40] * 5, [1] * 3 + [12] * 5, seed)
    assert cl.adjusted_rand(cl.gaussian_mixture(X, 8, seed=seed).labels[3000:], labels[3000:]) > 0.9
