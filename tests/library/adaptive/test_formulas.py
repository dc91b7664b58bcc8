"""Each rule, against a case worked by hand."""

import numpy as np
import pytest

from clusterlab.adaptive import kothari
from clusterlab.adaptive.competitive import Competition


def test_a_conscience_can_make_a_farther_centre_win_and_the_rival_is_pushed():
    contest = Competition(np.array([[1.0], [-3], [9]]), 0.5, conscience=True, rival_rate=0.1)
    contest.wins[0] = 4
    assert contest.present(np.zeros(1), 0) == (1, 0)
    assert contest.centres.ravel() == pytest.approx([1.1, -1.5, 9])


def test_the_rate_fades_by_epochs():
    contest = Competition(np.zeros((1, 1)), 0.06, decay=0.05)
    contest.present(np.ones(1), 10)
    assert contest.centres[0, 0] == pytest.approx(0.06 * np.exp(-0.5))


def test_kotharis_second_pull_is_toward_neighbours_and_as_long_as_the_first():
    points, centres = np.array([[0.0, 2], [3, 4], [50, 6]]), np.array([[0.0, 0], [3, 0], [50, 0]])
    assert kothari.pull(points, centres, 4).tolist() == [[1, 1], [1, 2], [50, 3]]


def test_kothari_merges_the_centres_that_are_closer_than_alpha():
    merged, kept = kothari.merge(np.array([[0.0], [0], [3], [9]]), np.array([[0.0], [3], [9]]), 4)
    assert (merged.tolist(), kept.tolist()) == ([[1], [9]], [0, 2])
