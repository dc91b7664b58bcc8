"""The numbers that the chapters' examples, captions and problems work out by hand."""

import math

import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage
from scipy.stats import norm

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


def test_7_the_villages_and_the_chain():
    villages = np.abs(np.subtract.outer(*[[0, 4, 9, 17]] * 2))
    for name, heights in [("single", [5, 8]), ("complete", [8, 17]), ("average", [7, 38 / 3])]:
        tree = cl.agglomerate(distances=villages, index=name)
        assert tree.heights() == pytest.approx([4, *heights])
    chain = [0, 10, 21, 33, 46, 60]
    assert cl.agglomerate(chain, "single").cut(2).tolist() == [0, 0, 0, 0, 0, 1]
    assert cl.agglomerate(chain, "complete").heights()[:4].tolist() == [10, 12, 14, 33]


def test_7_indices():
    assert round(cl.adjusted_rand([0, 0, 0, 1, 1, 1], [0, 0, 1, 1, 1, 1]), 2) == 0.32
    assert cl.adjusted_rand([0, 0, 1, 1], [0, 1, 0, 1]) == pytest.approx(-0.5)
    assert cl.agglomerate([0, 1, 5], "tricot2", power=1).heights()[-1] == pytest.approx(5.5)
    assert cl.agglomerate([0, 1, 5], "tricot3").heights()[-1] == pytest.approx(20.25)
    folded = cl.agglomerate([[0, 0], [4, 0], [2, 3.6]], "centroid")
    assert folded.heights() == pytest.approx([16, 12.96])


def test_8_scores():
    best = [cl.exact_partition([0, 1, 2, 20, 21, 40, 41], k).inertia for k in (2, 3, 4)]
    assert -np.diff(best) == pytest.approx([400, 1.5], rel=0.001)
    points, good, bad = [0, 2, 10, 14], [0, 0, 1, 1], [0, 1, 0, 1]
    assert cl.silhouettes(points, good).round(3).tolist() == [0.833, 0.8, 0.556, 0.692]
    assert cl.davies_bouldin(points, good) == pytest.approx(3 / 11)
    assert cl.silhouettes(points, bad)[0] == pytest.approx(-0.2)
    assert [cl.goodman_kruskal(points, labels) for labels in (good, bad)] == [1, -0.5]


def test_9_one_round_of_em():
    start, e, m, *_, end = cl.gaussian_mixture_steps([0, 2, 3, 5], 2, init=[1, 4], variance=1)
    assert e.posteriors[:, 0].round(3).tolist() == [0.999, 0.818, 0.182, 0.001]
    assert m.centres.ravel().round(2).tolist() == [1.09, 3.91]
    assert m.covariances.ravel().round(2).tolist() == [1.27, 1.27]
    assert [round(step.log_likelihood, 2) for step in (start, m)] == [-8.04, -7.94]
    assert end.centres.ravel().round(2).tolist() == [1.17, 3.83]


def test_9_problems():
    def share(x, priors, means, deviations):
        joint = priors * norm.pdf(x, means, deviations)
        return round(joint[0] / joint.sum(), 2)

    assert share(2, [0.1, 0.9], [1, 4], 1) == 0.33
    assert [share(x, [0.5, 0.5], 0, [1, 3]) for x in (0, 3)] == [0.75, 0.05]
    assert round(-1500 + 3 * math.log(500), 1) == -1481.4


def test_12_kinds_of_point():
    places = [[1, 1], [2, 1], [1, 2], [2, 2], [3, 3], [5, 1], [7, 3], [8, 3], [8, 4], [9, 2]]
    *_, end = cl.dbscan_steps(places, 1.5, 4)
    assert np.flatnonzero(end.core).tolist() == [0, 1, 2, 3, 7]
    assert end.labels.tolist() == [0, 0, 0, 0, 0, -1, 1, 1, 1, 1]
    line = [0, 1, 2, 5, 8, 9, 10]
    assert cl.dbscan(line, 1, 3).labels.tolist() == [0, 0, 0, -1, 1, 1, 1]
    assert cl.dbscan(line, 3, 3).labels.tolist() == [0] * 7
    between = [0, 1, 2, 3, 6, 9, 10, 11, 12]
    for rows in (between, between[::-1]):
        assert cl.dbscan(rows, 3, 4).labels.tolist() == [0] * 5 + [1] * 4
