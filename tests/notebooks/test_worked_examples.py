"""The numbers that the chapters' examples, captions and problems work out by hand."""

import math

import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage

import clusterlab as cl
import clusterlab_widgets as cw

SIX = np.array([[1, 1], [3, 1], [2, 4], [7, 5], [10, 4], [7, 3]])
PAIRS = [0, 2, 10, 12, 20, 22]
SCALED = cl.standardise(cl.load("budget"))


def split(X, labels):
    found = cl.dispersion(X, labels)
    return pytest.approx([found.total, found.within, found.between])


def transfers(X, labels):
    steps = cl.hartigan_steps(X, max(labels) + 1, labels=labels)
    return [(X[step.point], round(step.costs.min(), 9)) for step in steps if len(step.moved)]


def test_1_inertias():
    assert split(SIX, [0, 0, 0, 1, 1, 1]) == [76, 16, 60]
    assert split([[0, 0], [2, 0], [4, 4], [6, 4]], [0, 0, 1, 1]) == [36, 4, 32]
    assert cl.inertia(SIX[:3], [0, 0, 0], [[4, 3]]) == 23
    assert cl.standardise([2, 4, 4, 10]).ravel() == pytest.approx([-1, -1 / 3, -1 / 3, 5 / 3])
    assert round(np.corrcoef(SIX.T)[0, 1] ** 2, 2) == round(1 - 8.77 / 14, 2) == 0.37


def test_2_counts():
    assert [cl.stirling(6, k) for k in range(1, 7)] == [1, 31, 90, 65, 15, 1]
    assert (cl.bell(6), math.comb(23, 3)) == (203, 1771)
    assert cl.stirling(135, 4) < 10**80 < cl.stirling(136, 4)
    assert len(cw.StirlingExplorer(5, 3, view="calls").steps) == 11
    assert 2 * math.comb(59, 19) > 10**15


def test_2_the_cuts_of_the_figure_and_a_search_that_beats_its_first_guess():
    everything = list(cl.partitions(4, 2))  # of 0, 14, 2 and 10
    assert [sum(p[: len(cut)] == cut for p in everything) for cut in [(0, 0), (0, 1, 1)]] == [3, 2]
    seven = cl.generate("uniform", 7, seed=12)
    steps = cw.ExhaustiveSearch(seven, 2, view="tree").steps
    assert cl.inertia(seven, steps[-1]) < cl.inertia(seven, steps[0])


def test_3_the_run_in_the_plane():
    steps = list(cl.lloyd_steps(SIX, 2, init=[[1, 4], [4, 2]]))
    assert steps[2].centres.tolist() == [[1.5, 2.5], [6.75, 3.25]]
    assert ((steps[2].centres - SIX[1]) ** 2).sum(axis=1).tolist() == [4.5, 19.125]
    assert (steps[3].moved.tolist(), steps[-1].iteration, steps[-1].inertia) == ([1], 3, 16)


@pytest.mark.parametrize("L", [10, 11, 1000])
def test_3_a_local_minimum_as_bad_as_you_like(L):
    end = cl.lloyd([0, 2, L, L + 2, 2 * L, 2 * L + 2], 3, labels=[0, 1, 2, 2, 2, 2])
    assert end.inertia == L**2 + 4


def test_4_transfers():
    assert transfers([0, 6, 10], [0, 0, 1]) == [(6, -10)]
    assert transfers(PAIRS, [0, 1, 2, 2, 2, 2]) == [(10, -16), (12, -30), (2, -52)]
    assert transfers([-5, -3, 3, 5], [0, 1, 1, 2]) == [(-3, -16)]


def test_4_how_many_places_there_are_to_stop():
    ten = cl.generate("uniform", 10, seed=3)
    stops = [len(cw.ExhaustiveSearch(ten, 3, show=name).steps) for name in ("lloyd", "hartigan")]
    assert stops == [41, 3]
    ends = [
        {round(run(SCALED, 4, init="points", seed=seed).inertia, 6) for seed in range(200)}
        for run in (cl.lloyd, cl.hartigan)
    ]
    assert list(map(len, ends)) == [89, 8]


def test_5_chances():
    assert [round((7 / 9) ** r, 3) for r in (11, 12)] == [0.063, 0.049]
    assert round(9**9 / math.factorial(9), -3) == 1000
    corners, rng = np.array([[0, 0], [0, 1], [2, 0], [2, 1]]), np.random.default_rng(0)
    bad = [cl.lloyd(corners, 2, seed=rng).inertia == 2**2 for _ in range(2000)]
    assert np.mean(bad) == pytest.approx(1 / (2 * 2**2 + 2), abs=0.02)


@pytest.mark.parametrize(
    ("points", "indices"),
    [([1, 2, 6, 9, 17], [1, 9, 72, 250]), ([0, 4, 10, 15, 23], [16, 25, 147, 470.4])],
)
def test_6_trees(points, indices):
    assert linkage(np.reshape(points, (-1, 1)), "ward")[:, 2] ** 2 == pytest.approx(indices)


def test_6_no_transfer_mends_the_budgets_six_clusters():
    cut = cl.agglomerate(SCALED).cut(6)
    assert cl.hartigan(SCALED, 6, labels=cut).labels.tolist() == cut.tolist()
