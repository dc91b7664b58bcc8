"""The fast merges, held to the plain loop."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import clusterlab as cl
from clusterlab.hierarchy.fast import merging as fast
from clusterlab.hierarchy.named import INDICES
from support.oracles import smooth_problems

EVERY_INDEX = st.sampled_from(list(INDICES)) | st.floats(-1, 4).map(cl.power_index)


def assert_same(**arguments):
    with patch.object(fast, "MANY", 0):
        tree = cl.agglomerate(**arguments)
    merges, heights = list(cl.agglomerate_steps(**arguments)), tree.heights("index")
    assert [list(merge.pair) for merge in merges] == tree.merges.tolist()
    assert [merge.size for merge in merges] == tree.sizes.tolist()
    assert [merge.index for merge in merges] == pytest.approx(heights, rel=1e-8, abs=1e-9)
    for m, merge in enumerate(merges):
        assert merge.labels.tolist() == tree.cut(tree.n - m - 1).tolist()


@given(smooth_problems(40), EVERY_INDEX)
def test_the_same_merges_on_any_points(problem, index):
    assert_same(X=problem[0], index=index)


@settings(max_examples=200)
@given(st.sampled_from(list(INDICES)), st.integers(1, 14), st.integers(0, 999))
def test_the_same_merges_among_ties_and_copies(index, n, seed):
    assert_same(X=np.random.default_rng(seed).integers(0, 4, (n, 2)), index=index)


@pytest.mark.parametrize("index", INDICES)
def test_the_same_merges_on_real_tables(index):
    assert_same(X=cl.load("iris"), index=index)
    assert_same(distances=cl.load("eurodist"), index=index)
