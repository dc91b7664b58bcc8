import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import clusterlab as cl
from support.oracles import any_problems, exact_inertia


@given(any_problems(), st.integers(0, 99))
def test_dispersion_equals_the_definition(problem, seed):
    X, k = problem
    labels = np.random.default_rng(seed).integers(k, size=len(X)).tolist()
    found, total = cl.dispersion(X, labels), float(exact_inertia(X, [0] * len(X)))
    assert found.total == pytest.approx(total, rel=1e-9, abs=0)
    assert found.within == pytest.approx(float(exact_inertia(X, labels)), abs=1e-9 * total)
    assert found.between + found.within == pytest.approx(total, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    "labels",
    [
        [0, 0, 1, 1],
        [7, 7, 10**12, 10**12],
        list("aabb"),
        [1.0, 1.0, 0, 0],
        [True, True, False, False],
    ],
)
def test_inertia_is_a_sum_of_squares_however_the_clusters_are_named(labels):
    assert cl.inertia([0, 2, 10, 14], labels) == 10


@pytest.mark.parametrize(
    ("labels", "centres", "message"),
    [
        ([0, 1], None, "2 labels, but the data has 3 points"),
        ([0, -1, 0], None, "Point 1 has the label -1"),
        ([0, 0.5, 0], None, "Point 1 has the label 0.5"),
        ([0, None, 0], None, "Point 1 has no label"),
        ([0, 1, 2], [0, 1], "Point 2 has the label 2"),
        ([0, 0, 0], [[0, 1]], "centres have 2 columns, but the data has 1"),
    ],
)
def test_bad_labels_and_centres_are_named(labels, centres, message):
    with pytest.raises(ValueError, match=message):
        cl.inertia([1, 2, 3], labels, centres)
