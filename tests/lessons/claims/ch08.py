import math
from itertools import product

import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist
from sklearn.metrics import davies_bouldin_score, silhouette_samples

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab.density.kernel import silverman
from support.by_hand import (
    PENGUINS,
    clusters,
    default,
    inertia,
    misplaced,
)
from support.prose import Lesson, word

says = Lesson("ch08")
FOUR, GOOD, BAD = np.array([0, 2, 10, 14]), np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])
UNTIED = [
    "squared distance becomes 0",
    "| Near 1 |",
    "| Near 0 |",
    "| Below 0 |",
    "to the left of 0",
    "cannot even try k = 1",
    "multiply it by sqrt 1 + 1/",
    "and not near 0",
    "a few bars are below 0",
    "falls quickly towards 0",
    "each bump the area 1",
    "the Bandwidth to 1",
    "ignores the count 1",
    "When alpha = 0, no centre",
    "The penalty is then 0",
    "of length 0. So its second move has length 0",
]


def _distances(labels):
    """Return the distances within the clusters, and those between them."""
    same = pdist(np.c_[labels]) == 0
    return pdist(np.c_[FOUR])[same], pdist(np.c_[FOUR])[~same]


def _a_and_b(labels):
    d, same = cdist(np.c_[FOUR], np.c_[FOUR]), labels[:, None] == labels
    return (d * same).sum(axis=1), (d * ~same).sum(axis=1) / 2


def the_elbow():
    points = [0, 1, 2, 20, 21, 40, 41]
    best = np.array([cl.exact_partition(points, k).inertia for k in range(1, 8)])
    falls = -np.diff(best)
    k = (falls[:-1] / falls[1:]).argmax() + 2
    says("the seven points #", points)
    says(
        "It falls from # at k = 1 to # at k = # and # at k = #",
        round(best[0]),
        round(best[k - 2]),
        k - 1,
        best[k - 1],
        k,
    )
    says("at k = # to", best.argmax() + 1)
    says("reaches # at k = #. An arrow marks the bend at k = #", best[-1], len(best), k)
    says("all the way to #. But after k = #", best[-1], k)
    assert falls[1:3] == pytest.approx([400, 1.5], rel=0.001)
    says(
        "From # clusters, it falls by #. From # clusters, it falls by only #",
        [k - 1, k],
        round(falls[k - 2]),
        [k, k + 1],
        falls[k - 1],
    )
    says("also bends at k = #", k - 1)
    says("that is #/#, at k = #", round(falls[k - 2]), falls[k - 1], k)


def the_silhouette():
    (a, b), scores = _a_and_b(GOOD), cl.silhouettes(FOUR, GOOD)
    assert scores == pytest.approx(silhouette_samples(np.c_[FOUR], GOOD))
    says(
        "take the clusters #. The point # has a = #, … = #. Its silhouette is … = #",
        FOUR,
        FOUR[0],
        a[0],
        b[0],
        scores[0],
    )
    says("gets the silhouette #", cl.silhouettes(FOUR, [0, 0, 0, 1])[-1])
    says("points in the partition #", FOUR)
    says(
        "| Point | a | b | Silhouette | … | # | The mean is #. The point # has",
        np.column_stack([FOUR, a, b, scores]),
        scores.mean(),
        FOUR[scores.argmin()],
    )
    a, b = _a_and_b(BAD)
    says(
        "Take the partition # of the same points. Find the silhouette of the point #",
        clusters(FOUR, BAD),
        FOUR[0],
    )
    says(
        "The point # has a = # and b = … = #. Its silhouette is … = #",
        FOUR[0],
        a[0],
        b[0],
        cl.silhouettes(FOUR, BAD)[0],
    )
    says("Its silhouette is (8 - 10)/#", max(a[0], b[0]))


def the_silhouette_plots():
    right, wrong, high, low = says.in_figure(
        "silhouette_plots", "k = # k = # mean silhouette # … mean silhouette #"
    )
    says("clustered with k = # and with k = #", right, wrong)
    says(
        "With k = #, all three … the mean is #. With k = #, … the mean is #",
        right,
        high,
        wrong,
        low,
    )
    blobs = cl.generate("blobs", 90, k=right)
    labels = cl.best_partition(blobs, wrong, seed=0).labels
    says("With k = #, clusters # are two halves", wrong, np.sort(np.bincount(labels).argsort()[:2]))


def davies_bouldin():
    left, right = FOUR[:2], FOUR[2:]
    radii, apart = [left.std(), right.std()], right.mean() - left.mean()
    assert cl.davies_bouldin(FOUR, GOOD) == pytest.approx(davies_bouldin_score(np.c_[FOUR], GOOD))
    says("For #, the two sigma are #, and the barycentres are # apart", FOUR, radii, apart)
    says(
        "one ratio, #/#. So the index is 3/11 = #", sum(radii), apart, cl.davies_bouldin(FOUR, GOOD)
    )


def goodman_kruskal():
    within, between = _distances(GOOD)
    score, shorter = cl.goodman_kruskal(FOUR, GOOD), within[:, None] < between
    says(
        "and # is perfect. For #, the distances within are #. The distances between are #",
        score,
        FOUR,
        within,
        np.sort(between),
    )
    says(
        "In all 2 times 4 = # comparisons … is (#)/(#) = #",
        shorter.size,
        *[[shorter.sum(), (~shorter).sum()]] * 2,
        score,
    )
    within, between = _distances(BAD)
    shorter = within[:, None] < between
    says("The distances within are #. The distances between are #. Each distance", within, between)
    says(
        "S^+ = # and S^- = #, and the index is -4/8 = #",
        shorter.sum(),
        (~shorter).sum(),
        cl.goodman_kruskal(FOUR, BAD),
    )
    n = 2000
    says("With # points, there are about a million million", n)
    assert round((math.comb(n, 2) / 2) ** 2 / 1e12) == 1


def what_the_criteria_choose():
    def best_silhouette(widget, table):
        return round(cl.silhouette(table, widget.steps[widget.choices["Silhouette"] - 1].labels), 2)

    uniform, blobs = cl.generate("uniform"), cl.generate("blobs", k=4)
    noise, clear, wine = map(cw.ChoosingK, (uniform, blobs, cl.standardise(cl.load("wine"))))
    assert (noise.choices["Elbow"], noise.choices["Silhouette"]) == (4, 4)
    assert (best_silhouette(noise, uniform), best_silhouette(clear, blobs)) == (0.42, 0.78)
    assert [k == 3 for k in wine.choices.values()] == [True, True, False, True]
    says("for each k from #, and draws", [len(set(clear.steps[i].labels)) for i in (0, -1)])
    says("all four choose #", list(set(clear.choices.values())))


def the_gap_statistic():
    draws = default(cl.gap_statistic, "draws")
    for phrase in (
        "we make # of them",
        "The # reference clouds",
        "sqrt 1 + 1/#",
        "mean of the # values",
    ):
        says(phrase, draws)
    theirs, ours = (line.get_ydata() for line in says.figure("gap").axes[2].lines[:2])
    widest = (theirs - ours).argmax() + 1
    says("drops sharply at k = #", widest)
    says("At k = #, the data's inertia", widest)
    gaps, error = [0.20, 0.50, 0.52, 0.70], 0.04
    rises = np.diff(gaps)
    k = np.argmax(rises <= error) + 1
    says("the gaps are #, and that each error is #", gaps, error)
    says(
        "From #, the gap rises by #, … From #, it rises by only #, so we stop. We choose k = #",
        [k - 1, k],
        rises[k - 2],
        [k, k + 1],
        rises[k - 1],
        k,
    )


def the_gap_is_level_on_the_uniform_cloud():
    level = cl.gap_statistic(cl.generate("uniform"), 6, seed=0)
    assert (np.diff(cl.gap_statistic(cl.generate("rings"), 6, seed=0).gaps) < 0).all()
    assert level.gaps == pytest.approx([0.6] * 6, abs=0.06)
    for phrase in (
        "rule stops at k = #",
        "rule can stop at k = #",
        "It can choose k = #",
        "Start at k = #",
        "So k = # means only",
    ):
        says(phrase, level.k)
    says("The level curve is near #", level.gaps.mean())
    *gaps, chosen = says.in_output("gaps for k = 1 to 7: [# # # # # # #] the rule chooses k = #")
    says(
        "The gap at k = # is by far the highest, but the rule has stopped at #",
        np.argmax(gaps) + 1,
        chosen,
    )


def three_kinds_of_wine():
    wine = cl.standardise(cl.load("wine"))
    n, p = wine.values.shape
    says("We have # Italian wines, each with # chemical", n, p)
    says("have # columns too", p)
    says("With # columns, two centres", p)
    steps = 50
    says("with # columns, a grid with # steps in each column would have #^#", p, steps, steps, p)
    k = cw.ChoosingK(wine, largest=8, gap=True).choices["Gap"]
    labels = cl.best_partition(wine, k, seed=0).labels
    says("Go to k = #, … The mean is only #", k, silhouette_samples(wine.values, labels).mean())
    says(f"Only {word(misplaced(wine.groups, labels))} of the # wines", n)


def problems_3_to_6():
    factor = 10
    growth = inertia(factor * FOUR) / inertia(FOUR)
    says("the data by #. Prove", factor)
    says("distance is multiplied by #. So … multiplied by #", factor, factor)
    says("inertia is multiplied by #, … is # times larger … by ln #", growth, factor, growth)
    line = np.arange(1200)
    shares = np.array([inertia(*np.split(line, k)) for k in range(1, 5)]) / inertia(line)
    falls = -np.diff(shares)
    says(
        "The inertias are T, # T, # T, # T and so on. The first fall is # T,"
        " and the second is only # T",
        *shares[1:],
        *falls[:2],
    )
    says("a clear elbow at k = #", (falls[:-1] / falls[1:]).argmax() + 2)
    values = [0, 6]
    says("of a square: (#)", [corner[::-1] for corner in product(values, values)])
    says("is near # or near # … a value near #", *values, values)
    scores = {k: says.in_code(f"k = {k}: silhouette #") for k in range(2, 7)}
    says(
        "is highest at k = # … beyond k = #", max(scores, key=scores.get), len(set(PENGUINS.groups))
    )


def the_bumps():
    says("where e = #", math.e)
    says("exp(t) is # when t = #", math.exp(t := 0), t)
    says.formula("h = s", {"h": 2 * silverman(100, 3), "s": 2, "n": 100, "p": 3})


def silvermans_own_bandwidth_smears_the_rings():
    with pytest.warns(UserWarning, match="may have no clusters"):
        assert cl.density_clusters(cl.generate("rings"), bandwidth=1).k == 1


def the_gap_of_the_rings_rises_late_and_a_long_tail_passes_for_a_cluster():
    gaps = cl.gap_statistic(cl.generate("rings"), 16, draws=3, seed=0).gaps
    assert gaps[3] < gaps[0] < gaps[-1]
    rng = np.random.default_rng(0)
    skewed = np.exp(0.8 * rng.normal(size=(10, 200, 1)) + 0.6 * rng.normal(size=(10, 200, 4)))
    assert sum(cl.gap_statistic(cl.standardise(X), 3, draws=5, seed=0).k > 1 for X in skewed) > 5
