"""Each rule, against SciPy, finite differences, or the formula written out."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime
from scipy.stats import gaussian_kde, multivariate_normal, norm
from sklearn.mixture import GaussianMixture

import clusterlab as cl
from clusterlab.adaptive import kothari
from clusterlab.adaptive.competitive import Competition
from clusterlab.adaptive.density import Landscape, silverman
from clusterlab.adaptive.elliptical import Ellipses
from clusterlab.adaptive.gaussians import Mixture
from clusterlab.adaptive.lines import Lines, gradients
from oracles import awkward_problems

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


def test_a_conscience_can_make_a_farther_centre_win_and_the_rival_is_pushed():
    contest = Competition(np.array([[1.0], [-3], [9]]), 0.5, conscience=True, rival_rate=0.1)
    contest.wins[0] = 4
    assert contest.present(np.zeros(1), 0) == (1, 0)
    assert contest.centres.ravel() == pytest.approx([1.1, -1.5, 9])


def test_the_rate_fades_by_epochs():
    contest = Competition(np.zeros((1, 1)), 0.06, decay=0.05)
    contest.present(np.ones(1), 10)
    assert contest.centres[0, 0] == pytest.approx(0.06 * np.exp(-0.5))


@pytest.mark.parametrize("p", [1, 2, 3])
def test_the_landscape_is_a_gaussian_kernel_estimate_with_silvermans_bandwidth(p):
    X = np.random.default_rng(0).normal(size=(30, p)) * [1, 50, 0.1][:p]
    assert silverman(30, p) == pytest.approx(gaussian_kde(X.T).silverman_factor())
    land = Landscape(X, 1.5)
    axes = [np.linspace(*ends) for ends in zip(*land.corners, land.heights.shape, strict=True)]
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    wanted = sum(norm(x, 1.5 * silverman(30, p) * X.std(axis=0)).pdf(grid).prod(axis=-1) for x in X)
    np.testing.assert_allclose(land.heights, wanted / wanted.max(), atol=1e-12)


def test_kotharis_second_pull_is_toward_neighbours_and_as_long_as_the_first():
    points, centres = np.array([[0.0, 2], [3, 4], [50, 6]]), np.array([[0.0, 0], [3, 0], [50, 0]])
    assert kothari.pull(points, centres, 4).tolist() == [[1, 1], [1, 2], [50, 3]]


def test_kothari_merges_the_centres_that_are_closer_than_alpha():
    merged, kept = kothari.merge(np.array([[0.0], [0], [3], [9]]), np.array([[0.0], [3], [9]]), 4)
    assert (merged.tolist(), kept.tolist()) == ([[1], [9]], [0, 2])
