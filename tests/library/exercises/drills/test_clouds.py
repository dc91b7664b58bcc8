"""In which-method, the right option is the simplest method that works on the cloud itself."""

import numpy as np
import pytest
from scipy.spatial import KDTree
from sklearn.cluster import DBSCAN, KMeans
from sklearn.metrics import adjusted_rand_score
from sklearn.mixture import GaussianMixture

from support.drills import judging
from support.drills.drawn import ALL, drawn, one_worker
from support.drills.reading import numbers, option_with

pytestmark = one_worker


def separate_groups(points):
    """Return labels if empty space splits nearly all the points into large groups, or None."""
    step = np.median(KDTree(points).query(points, 5)[0][:, -1])
    for eps in step * np.array([6, 4, 3, 2.3]):
        labels = DBSCAN(eps, min_samples=5).fit_predict(points)
        large = np.flatnonzero(np.bincount(labels[labels >= 0]) >= 0.1 * len(points))
        if len(large) > 1 and np.isin(labels, large).mean() > 0.95:
            return np.where(np.isin(labels, large), labels, -1)
    return None


def best_mixture(points, k):
    """EM seldom finds a cross from random starts, so it also starts from two crosses."""
    starts = [{"n_init": 2, "init_params": "k-means++"}]
    if k == 2:
        upright = [np.diag([1, 9]), np.diag([9, 1])]
        slanted = [[[5, 4], [4, 5]], [[5, -4], [-4, 5]]]
        starts += [
            {"means_init": [points.mean(axis=0)] * 2, "precisions_init": cross / points.var()}
            for cross in np.array([upright, slanted])
        ]
    fits = [GaussianMixture(k, random_state=0, **start).fit(points) for start in starts]
    return max(fits, key=lambda fit: fit.lower_bound_)


def simplest_method(points):
    """Return the method, and the number of groups. A method must work well or fail clearly."""
    groups = separate_groups(points)
    k = 2 if groups is None else len(set(groups) - {-1})
    kmeans = KMeans(k, n_init=3, random_state=0).fit_predict(points)
    if groups is not None and adjusted_rand_score(groups, kmeans) > 0.95:
        return judging.KMEANS, k
    mixture = best_mixture(points, k)
    gaussians = mixture.predict(points)
    if groups is not None:
        assert max(adjusted_rand_score(groups, each) for each in (kmeans, gaussians)) < 0.7
        return judging.DBSCAN, k
    across, along = np.sqrt(np.linalg.eigvalsh(mixture.covariances_)).T
    if (along > 4 * across).all():
        assert adjusted_rand_score(gaussians, kmeans) < 0.5
        return judging.MIXTURE, k
    return judging.NO_GROUPS, 1


@pytest.mark.parametrize(
    "seeds",
    [pytest.param(ALL[:4], id="few"), pytest.param(ALL[4:60], id="more", marks=pytest.mark.slow)],
)
def test_the_right_method_works_and_the_simpler_ones_fail(seeds):
    for seed in seeds:
        question = drawn("which-method", seed)
        method, k = simplest_method(np.array(question.picture.points))
        assert option_with(question.parts[0], method) == question.answers[0], f"seed {seed}"
        assert numbers(question.picture.description) in ([], [k]), f"seed {seed}"
