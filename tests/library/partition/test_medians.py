from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import clusterlab as cl
from support.oracles import any_problems


@given(
    any_problems(10),
    st.sampled_from(["points", "partition", "box", "k-means++"]),
    st.integers(0, 99),
)
def test_it_ends_where_no_label_and_no_centre_can_do_better(problem, init, seed):
    X, k = problem
    end, slack = cl.kmedians(X, k, init=init, seed=seed), 1e-6 * np.ptp(X, axis=0).max()
    distances = np.abs(X[:, None] - end.centres).sum(axis=2)
    assert (end.k, end.converged) == (k, True)
    assert end.inertia == pytest.approx(distances.min(axis=1).sum(), abs=slack)
    # A sum of absolute values is least at a corner, so the data's own values are all to try.
    columns = [X[end.labels == c, j] for c, j in product(range(k), range(X.shape[1]))]
    assert end.inertia == pytest.approx(
        sum(min(np.abs(xs - m).sum() for m in xs) for xs in columns), abs=slack
    )


def test_an_outlier_moves_no_centre():
    end = cl.kmedians([0, 1, 2, 10, 11, 12, 13, 1000], 2, init=[0, 10])
    assert (end.centres.tolist(), end.inertia) == ([[1], [12]], 994)


def test_a_tie_goes_to_the_lowest_label_although_rounding_favours_the_other():
    assert abs(0.2 - 0.3) < abs(0.2 - 0.1)
    assert cl.kmedians([0.1, 0.2, 0.3], 2, init=[0.1, 0.3]).labels.tolist() == [0, 0, 1]
