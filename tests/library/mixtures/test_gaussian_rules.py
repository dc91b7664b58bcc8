"""Each rule, against SciPy, finite differences, or the formula written out."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime
from scipy.stats import multivariate_normal
from sklearn.mixture import GaussianMixture

import clusterlab as cl
from clusterlab.mixtures.elliptical import Ellipses
from clusterlab.mixtures.gaussians import Mixture
from clusterlab.mixtures.local_pca import Lines, gradients
from support.oracles import awkward_problems

SEEDS = st.integers(0, 999)


def three_gaussians(rng, p):
    points = rng.normal(size=(60, p)) * rng.uniform(0.5, 2, p)
    return points, Mixture.fitted(points, np.eye(3)[np.arange(60) % 3])


@given(SEEDS, st.integers(1, 4))
def test_posteriors_agree_with_scipy(seed, p):
    rng = np.random.default_rng(seed)
    labels = rng.permutation([0] * 12 + [1] * 20 + [4] * 30)
    X = (rng.normal(size=(62, p)) + labels[:, None]) * 10.0 ** rng.integers(-1, 2, p)
    clusters = [X[labels == c] for c in (0, 1, 4)]
    joint = np.column_stack(
        [
            len(C) * multivariate_normal(C.mean(axis=0), np.cov(C.T, bias=True)).pdf(X)
            for C in clusters
        ]
    )
    np.testing.assert_allclose(
        cl.posteriors(X, labels), joint / joint.sum(axis=1, keepdims=True), atol=1e-9
    )


@given(awkward_problems(), SEEDS)
def test_posteriors_of_flat_clusters_and_lone_points_are_still_chances(problem, seed):
    X, k = problem
    chances = cl.posteriors(X, np.random.default_rng(seed).integers(k, size=len(X)))
    assert chances.sum(axis=1) == pytest.approx(1)


def test_em_ends_where_scikit_learns_does():
    X = cl.standardise(cl.load("faithful")).values
    memberships = np.eye(2)[cl.lloyd(X, 2, seed=0).labels]
    for _ in range(30):
        mixture = Mixture.fitted(X, memberships)
        memberships = mixture.posteriors(X)
    theirs = GaussianMixture(2, tol=1e-10, random_state=0).fit(X)
    assert np.logaddexp.reduce(mixture.log_joint(X), axis=1).mean() == pytest.approx(
        theirs.score(X)
    )


@given(SEEDS, st.integers(1, 5))
def test_local_pcas_gradients_agree_with_finite_differences(seed, p):
    rng = np.random.default_rng(seed)
    (x, mean, phi), (zeta, sigma) = rng.normal(size=(3, p)), rng.uniform(0.3, 2, 2)
    phi /= np.linalg.norm(phi)

    def covariance(theta):
        return theta[p] * np.eye(p) + theta[p + 1] * np.outer(theta[p + 2 :], theta[p + 2 :])

    theta = np.concatenate([mean, [zeta, sigma], phi])
    numerical = approx_fprime(theta, lambda t: -multivariate_normal(t[:p], covariance(t)).logpdf(x))
    numerical[:p] = covariance(theta) @ numerical[:p]
    assert np.hstack(gradients(x - mean, zeta, sigma, phi)) == pytest.approx(
        numerical, rel=1e-4, abs=1e-4
    )


@given(SEEDS, st.integers(1, 4))
def test_in_local_pca_the_likeliest_cluster_descends_and_the_next_ascends(seed, p):
    points, start = three_gaussians(np.random.default_rng(seed), p)
    lines, x = Lines(start, 0.001, 0.0001), points[0]

    def costs():
        return np.array(
            [
                -np.log(prior) - multivariate_normal(mean, shape).logpdf(x)
                for mean, prior, shape in zip(lines.centres, *lines.shapes(), strict=True)
            ]
        )

    before, own_before = costs(), lines.costs(x)
    winner, rival = lines.present(x, 0)
    assert [winner, rival] == before.argsort()[:2].tolist()
    assert costs()[winner] < before[winner]
    assert lines.costs(x)[rival] > own_before[rival]


@given(SEEDS, st.integers(1, 4))
def test_the_ellipses_follow_cheungs_rules_written_out(seed, p):
    points, start = three_gaussians(np.random.default_rng(seed), p)
    learner, means, shapes, betas = (
        Ellipses(start, 0.01),
        start.means.copy(),
        start.covariances.copy(),
        np.zeros(3),
    )
    assume(np.linalg.eigvalsh(shapes).min() > 0.06)
    for x in points[:10]:
        priors = np.exp(betas) / np.exp(betas).sum()
        w = np.argmax(
            [priors[c] * multivariate_normal(means[c], shapes[c]).pdf(x) for c in range(3)]
        )
        assert learner.present(x, 0)[0] == w
        gap = x - means[w]
        means[w] += 0.01 * np.linalg.solve(shapes[w], gap)
        betas[w] += 0.01 * (1 - priors[w])
        shapes[w] = 0.999 * shapes[w] + 0.001 * np.outer(gap, gap)
    np.testing.assert_allclose(learner.centres, means)
    np.testing.assert_allclose(learner.shapes()[1], shapes, atol=1e-12)
    np.testing.assert_allclose(learner.log_volumes, np.log(np.linalg.det(shapes)), atol=1e-12)
    np.testing.assert_allclose(learner.betas, betas)


def test_the_inverse_is_still_the_inverse_after_many_updates():
    points, start = three_gaussians(np.random.default_rng(0), 3)
    learner, covariance = Ellipses(start.only([0]), 0.5), start.covariances[0]
    for x in np.tile(points, (30, 1)):
        gap = x - learner.centres[0]
        covariance = 0.95 * covariance + 0.05 * np.outer(gap, gap)
        learner.present(x, 0)
    np.testing.assert_allclose(learner.inverses[0], np.linalg.inv(covariance), rtol=1e-9)
    assert learner.log_volumes[0] == pytest.approx(np.log(np.linalg.det(covariance)))
