import re

import numpy as np
import pytest
from scipy.stats import binomtest

import clusterlab as cl
import clusterlab_widgets as cw
from support.gestures import captions, press


def test_the_counts_shown_give_the_librarys_p_values():
    iris = cl.standardise(cl.load("iris"))
    explorer, result = cw.ValleyExplorer(iris, 3, seed=1), cl.valleys(iris, 3, seed=1)
    *pairs, last = captions(explorer)[1:]
    for text, pair in zip(pairs, [(0, 1), (0, 2), (1, 2)], strict=True):
        a, middle, b = map(int, re.findall(r"(\d+) (?:lie near|in the middle|near)", text))
        p = binomtest(middle, middle + min(a, b), alternative="less").pvalue
        assert result.p_values[pair] == pytest.approx(p if 2 * middle <= min(a, b) else 1)
        assert ("there is a valley" in text) == (result.p_values[pair] < 0.05)
    assert last.startswith("2 groups")


def test_too_few_rows_are_explained():
    assert "too few rows" in captions(cw.ValleyExplorer([0, 1, 8, 9]))[-1]


def test_predict():
    cloud = np.random.default_rng(0).normal(size=(200, 2))
    explorer = cw.ValleyExplorer(cloud, predict=True)
    press(explorer, "A valley")
    assert "Not this time. The count showed no valley." in explorer.caption
