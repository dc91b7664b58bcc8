"""A Fit predicts by its method's rule, survives copying, and leaves noise out."""

import copy
import pickle
import warnings
from functools import cache

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import multivariate_normal

import clusterlab as cl

CLOUD = cl.Table(cl.generate("blobs", k=4).values * [50, 80] + 1000, ["width", "height"])
NEW = np.random.default_rng(1).uniform(700, 1800, (20_000, 2))
RUNS = {
    "kothari": lambda X: cl.kothari(X, 12, seed=0),
    "fscl": lambda X: cl.fscl(X, 4, seed=0),
    "rpcl": lambda X: cl.rpcl(X, 6, seed=0),
    "elliptical_kmeans": lambda X: cl.elliptical_kmeans(X, 8, seed=0),
    "local_pca": lambda X: cl.local_pca(X, 8, seed=0),
    "density_clusters": cl.density_clusters,
}


@cache
def fitted(method):
    return RUNS[method](CLOUD)


@pytest.mark.parametrize("method", ["kothari", "fscl", "rpcl"])
def test_a_new_point_joins_the_nearest_centre_that_was_kept(method):
    fit = fitted(method)
    assert np.array_equal(fit.predict(NEW), cdist(NEW, fit.centres).argmin(axis=1))


@pytest.mark.parametrize("method", ["elliptical_kmeans", "local_pca"])
def test_a_new_point_joins_the_highest_prior_times_density(method):
    fit = fitted(method)
    logs = [
        np.log(prior) + multivariate_normal(mean, covariance).logpdf(NEW)
        for prior, mean, covariance in zip(fit.priors, fit.centres, fit.covariances, strict=True)
    ]
    assert np.array_equal(fit.predict(NEW), np.argmax(logs, axis=0))


def test_a_tie_falls_the_same_way_after_the_clusters_are_renumbered():
    fit = cl.fscl([1, 0, -1], 2, init=[-1, 1], rate=0, seed=0)
    assert fit.predict([1, 0, -1]).tolist() == fit.labels.tolist() == [0, 1, 1]


@pytest.mark.parametrize("method", RUNS)
def test_columns_are_matched_by_name(method):
    fit = fitted(method)
    assert np.array_equal(fit.predict(CLOUD.select("height", "width")), fit.labels)
    with pytest.raises(ValueError, match="lack the column 'height'"):
        fit.predict(CLOUD.select("width"))
    with pytest.raises(ValueError, match="have 3 columns, but the earlier data had 2"):
        fit.predict([[1, 2, 3]])


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda fit: pickle.loads(pickle.dumps(fit))])
@pytest.mark.parametrize("method", RUNS)
def test_a_copy_predicts_alike_and_stays_read_only(method, duplicate):
    fit = duplicate(fitted(method))
    assert np.array_equal(fit.predict(NEW[:200]), fitted(method).predict(NEW[:200]))
    for array in (fit.labels, fit.centres, fit.covariances, fit.priors):
        assert array is None or not array.flags.writeable


def test_a_fit_with_no_rule_says_so():
    with pytest.raises(ValueError, match="'mine' has no rule for new points"):
        cl.Fit("mine", np.array([0, 1]), np.eye(2)).predict([[0, 0]])


@pytest.mark.parametrize(
    ("labels", "sizes", "text"),
    [
        ([0, 1, 0], [2, 1], "2 clusters, of 2 and 1 points"),
        ([0, -1, 1, 0, -1], [2, 1], "2 clusters, of 2 and 1 points; 2 points of noise"),
        ([-1], [], "0 clusters; 1 point of noise"),
    ],
)
def test_noise_is_no_cluster(labels, sizes, text):
    fit = cl.Fit("mine", np.array(labels), np.zeros((len(sizes), 1)))
    assert (fit.k, fit.sizes.tolist(), repr(fit)) == (len(sizes), sizes, f"Fit(mine: {text})")
    assert ("noise" in fit._repr_html_()) == (-1 in labels)


@pytest.mark.parametrize("method", [*RUNS, "posteriors"])
def test_distances_given_as_points_give_one_warning(method):
    run = RUNS.get(method, lambda X: cl.posteriors(X, np.arange(len(X)) % 2))
    small = method == "density_clusters"
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run(cl.load("eurodist").values[:3, :3] if small else cl.load("eurodist"))
    assert sum("table of distances" in str(warning.message) for warning in caught) == 1
