"""The scalers and the indices, on tables of many sizes and kinds."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import clusterlab as cl

COLUMNS = {
    "normal": lambda rng, n: rng.normal(size=n),
    "heavy tails": lambda rng, n: rng.standard_cauchy(n) ** 3,
    "few values": lambda rng, n: rng.integers(3, size=n),
    "constant": lambda rng, n: np.full(n, 0.1),
    "nearly constant": lambda rng, n: rng.choice([0.3, 0.1 + 0.2], n),
    "far from 0": lambda rng, n: 1e12 + rng.normal(size=n),
}


@st.composite
def tables(draw, most):
    """Draw points, and labels of which some may be noise."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    n = draw(st.integers(2, 30) | st.integers(most // 4, most))
    kinds = st.tuples(st.sampled_from(list(COLUMNS)), st.sampled_from([1, 1e-250, 1e-9, 1e100]))
    columns = draw(st.lists(kinds, min_size=1, max_size=12))
    X = np.column_stack([unit * COLUMNS[kind](rng, n) for kind, unit in columns]).astype(float)
    if draw(st.booleans()):
        X = X[rng.integers(draw(st.integers(1, n)), size=n)]
    labels = rng.integers(draw(st.integers(-1, 0)), draw(st.integers(2, n)), size=n)
    labels[:2] = 0, 1
    return X, labels


@pytest.mark.filterwarnings("ignore:whiten dropped")
@given(tables(5000))
def test_the_scalers(table):
    X, _ = table
    scores, white = cl.standardise(X), cl.whiten(X)
    assert set(scores.std(axis=0).round(9)) <= {0, 1}
    assert set(np.linalg.eigvalsh(white.T @ white / len(X)).round(6)) <= {0, 1}
    for scale, scaled in [(cl.standardise, scores), (cl.whiten, white)]:
        np.testing.assert_allclose(scaled.mean(axis=0), 0, atol=1e-9)
        np.testing.assert_allclose(scale(X[-1:], like=X), scaled[-1:], atol=1e-9)


@settings(max_examples=50)
@given(tables(2000))
def test_the_indices(table):
    X, labels = table
    values = cl.silhouettes(X, labels)
    assert (np.isnan(values) == (labels == -1)).all()
    assert np.nanmax(np.abs(values)) <= 1
    assert cl.davies_bouldin(X, labels) >= 0
    assert -1 <= cl.goodman_kruskal(X, labels) <= 1
    assert -1 <= cl.adjusted_rand(labels, labels[::-1]) <= 1
    assert cl.contingency(labels, labels[::-1]).sum() == len(X)
