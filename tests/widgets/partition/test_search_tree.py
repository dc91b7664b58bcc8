"""The tree of branch and bound, against brute force."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab.partition.results import by_first_appearance
from support.gestures import captions, use


def least_inertia(X, k):
    return min(cl.inertia(X, p) for p in cl.partitions(len(X), min(k, len(X))))


@settings(max_examples=40)
@given(st.integers(1, 7), st.integers(1, 4), st.integers(1, 3), st.integers(0, 99))
def test_each_cut_skips_only_partitions_that_are_no_better_and_all_are_counted(n, k, p, seed):
    X = np.random.default_rng(seed).integers(0, 9, (n, p)).astype(float)
    k = min(k, len(np.unique(X, axis=0)))
    widget = cw.ExhaustiveSearch(X, k, view="tree")
    everything, counted = np.array(list(cl.partitions(n, k))), 0
    nodes, texts = widget._tree._nodes, captions(widget)
    for labels, node, text in zip(widget.steps[1:], nodes, texts[1:], strict=False):
        placed = labels >= 0
        assert node.so_far == pytest.approx(cl.inertia(X[placed], labels[placed]), abs=1e-9)
        if placed.all():
            counted += 1
            continue
        assert node.rest == pytest.approx(least_inertia(X[~placed], k), abs=1e-9)
        if skipped := re.search(r"and skip (\d+) partition", text):
            start = by_first_appearance(labels[placed])
            below = [p for p in everything if (by_first_appearance(p[placed]) == start).all()]
            assert int(skipped[1]) == len(below)
            assert min(cl.inertia(X, p) for p in below) >= node.best - 1e-9
            counted += len(below)
    assert counted == len(everything) or n == k
    assert cl.inertia(X, widget.steps[-1]) == pytest.approx(least_inertia(X, k), abs=1e-9)
    assert "proven best" in texts[-1]


def test_the_tree_is_offered_for_up_to_eight_points():
    widget = cw.ExhaustiveSearch(cl.generate("uniform", 8), 2)
    widget._view.value = "tree"
    use(widget, "k", 3)
    assert widget.steps[-1].max() == 2
    assert widget.steps[1].tolist().count(-1) == 7
    with pytest.raises(ValueError, match="up to 8 points, and the data has 9"):
        cw.ExhaustiveSearch(cl.generate("uniform", 9), 2, view="tree")
