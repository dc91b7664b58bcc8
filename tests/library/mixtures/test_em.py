"""EM, against scikit-learn and against its own promises."""

import pickle
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.stats import multivariate_normal, norm
from sklearn.mixture import GaussianMixture

import clusterlab as cl
from support.oracles import awkward_problems, rough_problems

PENGUINS = cl.load("penguins").complete()
TABLES = {
    "penguins": PENGUINS.values,
    "faithful": cl.load("faithful").values,
    "ellipses": cl.generate("ellipses").values,
    "a line": cl.load("faithful").values[:60, :1],
    "17 columns": np.random.default_rng(0).normal(size=(600, 17)) + np.arange(600)[:, None] % 3,
}


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.parametrize("rounds", [1, 5, 40])
@pytest.mark.parametrize("name", TABLES)
def test_from_the_same_start_it_equals_scikit_learn(name, rounds):
    X = TABLES[name]
    k = 2 if name in ("faithful", "a line") else 3
    means, inverse = X[:k], np.linalg.inv(np.atleast_2d(np.cov(X.T, ddof=0)))
    peer = GaussianMixture(
        k,
        tol=0,
        reg_covar=0,
        max_iter=rounds,
        weights_init=np.full(k, 1 / k),
        means_init=means,
        precisions_init=np.array([inverse] * k),
    ).fit(X)
    fit = cl.gaussian_mixture(X, k, init=means, max_iter=rounds, tol=0)
    *_, last = cl.gaussian_mixture_steps(X, k, init=means, max_iter=rounds, tol=0)
    for result in (fit, last):
        assert result.log_likelihood == pytest.approx(peer.score(X) * len(X), abs=1e-6, rel=0)
    assert fit.bic == pytest.approx(peer.bic(X), abs=2e-6, rel=0)
    assert (fit.converged, fit.iterations) == (False, rounds)
    np.testing.assert_allclose(last.covariances, peer.covariances_, rtol=1e-6, atol=1e-9)
    theirs = [np.linalg.norm(peer.means_ - centre, axis=1).argmin() for centre in fit.centres]
    np.testing.assert_allclose(fit.posteriors, peer.predict_proba(X)[:, theirs], atol=1e-7)
    np.testing.assert_allclose(fit.priors, peer.weights_[theirs], atol=1e-8)
    assert cl.adjusted_rand(fit.predict(X * 1.01), peer.predict(X * 1.01)) == 1


@pytest.mark.parametrize("table", [PENGUINS, cl.generate("ellipses")], ids=["penguins", "ellipses"])
def test_the_defaults_find_the_known_groups(table):
    for seed in range(10):
        fit = cl.gaussian_mixture(table, 3, seed=seed)
        assert fit.converged
        assert cl.adjusted_rand(table.groups, fit.labels) >= 0.9


def test_a_run_that_outlasts_its_trial_goes_on_as_one_run():
    x = np.random.default_rng(0).normal(size=10_000)
    fit = cl.gaussian_mixture(x, 2, init=[-1, 2], max_iter=45, tol=0)
    *_, last = cl.gaussian_mixture_steps(x, 2, init=[-1, 2], max_iter=45, tol=0)
    assert fit.iterations == 45
    assert fit.log_likelihood == pytest.approx(last.log_likelihood, abs=1e-6, rel=0)


def test_bic_is_lowest_at_the_true_k():
    blobs = cl.generate("blobs", k=3)
    assert np.argmin([cl.gaussian_mixture(blobs, k, seed=0).bic for k in range(1, 6)]) + 1 == 3


def test_one_round_by_hand():
    x = np.array([0.0, 1, 4, 6])
    start, e, m = cl.gaussian_mixture_steps(x, 2, init=[5, 0], variance=4, max_iter=1)
    heights = 0.5 * norm.pdf(x[:, None], [5, 0], 2)
    assert (start.phase, e.phase, m.phase, start.posteriors) == ("initialisation", "E", "M", None)
    assert start.log_likelihood == e.log_likelihood == pytest.approx(np.log(heights.sum(1)).sum())
    np.testing.assert_allclose(e.posteriors, heights / heights.sum(axis=1, keepdims=True))
    np.testing.assert_allclose(m.centres[:, 0], x @ e.posteriors / e.posteriors.sum(axis=0))
    np.testing.assert_allclose(m.priors, e.posteriors.mean(axis=0))


def test_the_start_is_in_the_units_of_the_data():
    X = TABLES["faithful"]
    round_ones = next(cl.gaussian_mixture_steps(X, 2, init=X[:2], variance=9))
    np.testing.assert_allclose(round_ones.covariances, [9 * np.eye(2)] * 2)
    start = next(cl.gaussian_mixture_steps(X, 2, labels=(X[:, 0] > 3) * 1))
    np.testing.assert_allclose(start.centres[1], X[X[:, 0] > 3].mean(axis=0))
    whole = multivariate_normal(X.mean(axis=0), np.cov(X.T, ddof=0))
    assert cl.gaussian_mixture(X, 1).log_likelihood == pytest.approx(whole.logpdf(X).sum())


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=80)
@given(awkward_problems() | rough_problems())
def test_any_table_gives_a_sound_fit_and_the_log_likelihood_never_falls(problem):
    X, k = problem
    for options in ({}, {"init": "points"}, {"init": "box", "variance": 1.0}):
        fit = cl.gaussian_mixture(X, k, seed=0, restarts=1, max_iter=8, **options)
        for numbers in (fit.centres, fit.covariances, fit.priors, fit.bic):
            assert np.isfinite(numbers).all()
        np.testing.assert_allclose([*fit.posteriors.sum(axis=1), fit.priors.sum()], 1)
        assert list(dict.fromkeys(fit.labels)) == list(range(fit.k))
        assert np.array_equal(fit.predict(X), fit.labels)
        steps = cl.gaussian_mixture_steps(X, k, seed=0, max_iter=8, **options)
        assert np.diff([step.log_likelihood for step in steps]).min() > -1e-7 * len(X)


def test_a_collapse_is_reported_but_a_flat_table_is_no_collapse():
    with pytest.warns(UserWarning, match="has collapsed"):
        assert cl.gaussian_mixture([0, 1, 2, 3, 50, 50], 2, seed=0).sizes.tolist() == [4, 2]
    x = np.array([0, 1, 2, 10, 11, 13])
    flat = np.column_stack([x, 2 * x, np.ones(6)])
    assert cl.gaussian_mixture(flat, 2, seed=0).sizes.tolist() == [3, 3]


def test_a_gaussian_that_wins_no_point_is_kept_and_comes_last():
    x = np.random.default_rng(0).normal(size=50)
    fit = cl.gaussian_mixture(x, 2, init=[6, 0], max_iter=1)
    assert (fit.k, fit.posteriors.shape, fit.priors.argmax()) == (1, (50, 2), 0)


def test_a_fit_is_frozen_and_survives_pickling():
    fit = pickle.loads(pickle.dumps(cl.gaussian_mixture(PENGUINS, 3, seed=0)))
    assert isinstance(fit, cl.Fit)
    assert not fit.posteriors.flags.writeable
    assert np.array_equal(fit.predict(PENGUINS), fit.labels)


@pytest.mark.parametrize("function", [cl.gaussian_mixture, cl.gaussian_mixture_steps])
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"k": 4}, "only 3 distinct points"),
        ({"init": [0]}, "init holds 1 centre"),
        ({"init": "kmeans"}, "Did you mean 'k-means'"),
        ({"init": [0, 1], "labels": [0, 0, 1, 1]}, "not both"),
        ({"labels": [0, 0, 0, 0]}, "must use each of 0 to 1"),
        ({"variance": 0}, "above 0"),
        ({"max_iter": 0}, "at least 1"),
    ],
)
def test_bad_arguments_are_explained(function, options, words):
    with pytest.raises(ValueError, match=words):
        function([0, 0, 1, 5], **{"k": 2, **options})


def test_restarts_from_a_given_start_are_refused():
    with pytest.raises(ValueError, match="would repeat one run"):
        cl.gaussian_mixture([0, 1, 5, 6], 2, init=[0, 5], restarts=3)


def test_too_much_is_refused_before_it_is_allocated():
    tracemalloc.start()
    with pytest.raises(ValueError, match="are too many"):
        cl.gaussian_mixture(np.arange(20_000.0), 6000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6
