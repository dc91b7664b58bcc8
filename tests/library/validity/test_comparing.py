import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.cluster import contingency_matrix

import clusterlab as cl


@given(st.lists(st.tuples(st.integers(0, 12), st.sampled_from("cab")), min_size=1, max_size=30))
def test_both_equal_scikit_learns(pairs):
    a, b = zip(*pairs, strict=True)
    assert cl.contingency(a, b).tolist() == contingency_matrix(a, b).tolist()
    assert cl.adjusted_rand(a, b) == pytest.approx(adjusted_rand_score(a, b))


def test_many_points_and_many_clusters_do_not_overflow():
    labels = np.arange(400_000)
    assert (
        cl.adjusted_rand(labels % 2, 1 - labels % 2) == cl.adjusted_rand(labels, labels[::-1]) == 1
    )
    with pytest.raises(ValueError, match="limit"):
        cl.contingency(labels, labels)


def test_the_table_shows_names_as_text_and_computes_like_an_array():
    table = cl.contingency(["<b>", "x", "x"], [0, 0, 5])
    assert repr(table).split() == ["0", "5", "<b>", "1", "0", "x", "1", "1"]
    assert "<b>" not in table._repr_html_()
    assert (table.sum(), repr(table.max(axis=0)), repr(table[0])) == (
        3,
        "array([1, 1])",
        "array([1, 0])",
    )


def test_partitions_of_different_points_are_refused():
    with pytest.raises(ValueError, match="2 and 3 labels"):
        cl.adjusted_rand([0, 1], [0, 1, 1])
