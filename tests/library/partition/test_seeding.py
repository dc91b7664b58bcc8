from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from scipy.stats import binomtest, chisquare

import clusterlab as cl
from clusterlab.partition.seeding import followers, parallel_draws

LINE = [0, 1, 3, 7]


def chance_of(order, power):
    chance = 1 / len(LINE)
    for i in range(1, len(order)):
        weights = {x: min(abs(x - centre) for centre in order[:i]) ** power for x in LINE}
        chance *= weights[order[i]] / sum(weights.values())
    return chance


def test_plus_plus_draws_in_proportion_to_the_squared_distance_and_to_no_other_power():
    rng, trials, orders = np.random.default_rng(0), 8000, list(permutations(LINE, 3))
    seen = Counter(tuple(cl.initialise(LINE, 3, seed=rng).ravel()) for _ in range(trials))
    assert set(seen) <= set(orders)

    def p_value(power):
        return chisquare(
            [seen[o] for o in orders], [trials * chance_of(o, power) for o in orders]
        ).pvalue

    assert p_value(2) > 0.01
    assert max(p_value(1), p_value(3)) < 1e-9


def test_a_round_of_the_parallel_start_keeps_each_point_with_its_own_chance():
    points, rng = np.array([[0.0]] * 200 + [[1], [2], [3], [5]]), np.random.default_rng(0)
    rounds = []
    for _ in range(1500):
        first, second, *_ = parallel_draws(points, 1, rng)
        rounds += [second.drawn] * int(first.drawn[0] < 200)
    kept = np.bincount(np.concatenate(rounds))
    assert not kept[:200].any()
    for times, chance in zip(kept[200:], [2 / 39, 8 / 39, 18 / 39, 1], strict=True):
        assert binomtest(int(times), len(rounds), chance).pvalue > 0.005


def test_candidates_are_weighed_by_the_points_nearest_to_them():
    points = np.array([[0.0], [1], [2], [9], [10]])
    assert followers(points, points[[4, 0, 3]]).tolist() == [1, 3, 1]


@pytest.mark.parametrize("seed", range(5))
def test_the_parallel_start_takes_weighted_means(seed):
    X = [0] * 90 + [1] * 10 + [1000] * 5
    assert sorted(cl.initialise(X, 2, "k-means||", seed=seed).ravel()) == pytest.approx([0.1, 1000])
