"""The gap statistic."""

import math
import statistics

import numpy as np
import pytest
from hypothesis import given, settings
from sklearn.cluster import KMeans

import clusterlab as cl
from clusterlab.validity.gap import Gap, log_inertias
from support.oracles import awkward_problems, rough_problems


def correlated(seed):
    return np.random.default_rng(seed).multivariate_normal([0, 0], [[1, 0.8], [0.8, 1]], 300)


CASES = {
    "a uniform square": (lambda seed: cl.generate("uniform", seed=seed), 1),
    "correlated Gaussians": (correlated, 1),
    "wine": (lambda seed: cl.standardise(cl.load("wine")), 3),
    "ruspini": (lambda seed: cl.load("ruspini"), 4),
    "three blobs": (lambda seed: cl.generate("blobs", k=3, seed=seed), 3),
    "four blobs": (lambda seed: cl.generate("blobs", k=4, seed=seed), 4),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_it_finds_the_known_k_in_eight_seeds_of_ten(name):
    # The rule for one k looks no further than the next.
    make, k = CASES[name]
    assert sum(cl.gap_statistic(make(seed), k + 1, seed=seed).k == k for seed in range(10)) >= 8


def test_the_first_gap_and_its_error_follow_from_the_uniform_law():
    x, draws = np.random.default_rng(0).normal(size=500), 400
    gap = cl.gap_statistic(x, 1, draws=draws, seed=0)
    # A uniform law has the variance range²/12, and its sample variance a relative one of 0.8/n.
    assert gap.gaps[0] == pytest.approx(np.log(np.ptp(x) ** 2 / 12 / x.var()), abs=0.01)
    assert gap.errors[0] == pytest.approx((0.8 / len(x)) ** 0.5, rel=0.1)


def test_turning_and_rescaling_the_data_changes_little():
    X, turn = correlated(0), np.array([[0.8, 0.6], [-0.6, 0.8]])
    one, other = (cl.gap_statistic(each, 3, seed=0) for each in (X, 1e6 * X @ turn + 5))
    np.testing.assert_allclose(one.gaps, other.gaps, atol=0.02)


@pytest.mark.parametrize(
    ("gaps", "k"), [([1, 1.25, 9], 1), ([1, 1.5, 1.5], 2), ([1, 2, 3], 3), ([1], 1)]
)
def test_the_rule_stops_at_the_first_plateau(gaps, k):
    assert Gap(np.array(gaps), np.array([0, 0.25, 0.25])[: len(gaps)]).k == k


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=50)
@given(awkward_problems() | rough_problems())
def test_any_table_gives_finite_gaps_or_a_clear_error(problem):
    X, largest = problem[0][:300], min(problem[1], 4)
    try:
        gap = cl.gap_statistic(X, largest, draws=2, seed=0)
    except ValueError as error:
        outcome = "which has no logarithm" in str(error)
    else:
        outcome = np.isfinite([gap.gaps, gap.errors]).all() and 1 <= gap.k <= largest
    assert outcome


@pytest.mark.parametrize(
    ("X", "options", "words"),
    [
        ([0, 1, 2, 2], {}, "Choose largest ≤ 2"),
        ([3, 3], {"largest": 1}, "There is no k to choose"),
        (range(20), {"draws": 1}, "draws must be a whole number from 2"),
        (range(99), {"largest": 51}, "from 1 to 50"),
        (np.broadcast_to(0.0, (10**9, 2)), {}, "up to 100,000 points"),
    ],
)
def test_bad_arguments_are_explained(X, options, words):
    with pytest.raises(ValueError, match=words):
        cl.gap_statistic(X, **options)


@pytest.mark.parametrize("draws", [2, 5])
def test_the_gaps_and_errors_follow_the_formula_on_the_clouds_that_were_drawn(draws, monkeypatch):
    clouds = []

    def exact_logs(points, largest, rng):
        clouds.append(np.sort(points[:, 0]))
        return np.log([least_inertia(clouds[-1], k) for k in (1, 2)])

    def least_inertia(x, k):
        splits = [[x]] if k == 1 else [np.split(x, [i]) for i in range(1, len(x))]
        return min(sum(len(part) * part.var() for part in parts) for parts in splits)

    monkeypatch.setattr("clusterlab.validity.gap.log_inertias", exact_logs)
    gap = cl.gap_statistic([0, 1, 2, 7, 8, 10], 2, draws=draws, seed=0)
    for k in (1, 2):
        *logs, own = (math.log(least_inertia(x, k)) for x in clouds)
        assert len(logs) == draws
        assert gap.gaps[k - 1] == pytest.approx(statistics.mean(logs) - own)
        assert gap.errors[k - 1] ** 2 == pytest.approx(
            statistics.pvariance(logs) * (draws + 1) / draws
        )


def test_the_restarts_reach_the_least_inertia_that_one_run_often_misses():
    X = cl.load("iris").values
    least = math.log(KMeans(3, n_init=20, random_state=0).fit(X).inertia_)
    logs = [log_inertias(X, 3, np.random.default_rng(seed))[2] for seed in range(30)]
    assert np.isclose(logs, least, rtol=1e-9).sum() >= 24


def test_the_result_says_when_the_gap_is_far_higher_later():
    grid = 10 * np.array([(i, j) for i in range(3) for j in range(3)])
    X = grid.repeat(15, axis=0) + np.random.default_rng(0).normal(0, 0.3, (135, 2))
    gap = cl.gap_statistic(X, 12, draws=10, seed=0)
    assert (gap.k, gap.later_peak) == (1, 9)
    assert "chooses k = 1, from 1 to 12; but the gap is far higher at k = 9" in repr(gap)


@pytest.mark.parametrize(
    ("gaps", "peak"),
    [([1, 1, 1.59], None), ([1, 1, 1.61], 3), ([1, 1, 5, 5.05], 3), ([1, 5, 4], None), ([1], None)],
)
def test_a_later_peak_stands_far_above_the_errors(gaps, peak):
    assert Gap(np.array(gaps), np.full(len(gaps), 0.1)).later_peak == peak
