from functools import cache

import numpy as np
import pytest
from scipy.stats import binom, ttest_ind
from sklearn.datasets import load_diabetes

import clusterlab as cl
from clusterlab.validity.stability import DOUBTFUL, STABLE, best_overlaps
from clusterlab.validity.valleys import LEVEL, WINDOWS, valley_p
from support.by_hand import PENGUINS
from support.prose import Lesson

says = Lesson("ch15")
UNTIED = ["centre a is at 0, and centre b is at 1", "each with the standard deviation 1"]


@cache
def _patients():
    frame = load_diabetes(scaled=False, as_frame=True).frame
    return frame, cl.standardise(frame.drop(columns=["sex", "s1", "s4", "target"]))


def the_heights():
    heights = np.random.default_rng(0).normal(170, 10, size=200)
    says("the heights of # people", len(heights))
    says(
        "explain # of the inertia, and the silhouette is #",
        *says.in_output("inertia explained: # silhouette: #"),
    )
    tall = cl.hartigan(heights, 2, restarts=10, seed=0).labels == 0
    assert ttest_ind(heights[tall], heights[~tall]).pvalue < 1e-20


def the_count_by_hand():
    says(
        "| near centre a | # | | the middle | # | | near centre b | # |",
        WINDOWS[:2],
        WINDOWS[1:3],
        WINDOWS[2:],
    )
    a, middle, b = counts = says.in_figure("three_stretches", "a: # the middle: # near centre b: #")
    says("There are # points in the stretch near centre a, # in the middle, and #", a, middle, b)
    says("The three counts are #", counts)
    assert valley_p(*counts) == pytest.approx(binom.cdf(middle, a + middle, 0.5))
    says("11/# = #", 2 ** (a + middle), valley_p(*counts))
    says("p-value is below #", LEVEL)


def the_rows_that_chose_the_centres():
    chosen, other = (
        np.sum([[bar.get_height() for bar in bars] for bars in axes.containers], axis=0)
        for axes in says.figure("same_rows").axes
    )
    assert chosen[6:10].sum() < 3 < 30 < other[6:10].sum()
    shape = (100, 200)
    assert chosen.sum() + other.sum() == shape[0]
    says("with # rows and # columns", *shape)


def what_the_count_finds_and_misses():
    result = cl.valleys(cl.standardise(PENGUINS), 3, seed=0)
    says("The result is # groups", result.groups)
    assert cl.adjusted_rand(result.group_of[result.labels], PENGUINS.groups == "Gentoo") == 1
    assert [cl.valleys(cl.load("ruspini"), 4, seed=s).groups for s in range(10)].count(1) > 5
    rng, size = np.random.default_rng(0), 50
    says("fewer than about # rows each", size)
    pairs = (rng.normal(size=(60, 2)) + [5, 0] * (np.arange(60) < 30)[:, None] for _ in range(20))
    assert sum(cl.valleys(X, 2, seed=0).groups == 1 for X in pairs) >= 4


def stability():
    says("3/5 = #", best_overlaps(np.array([0, 0, 0, 0, 1]), np.array([1, 0, 0, 0, 0]), 2)[0])
    says("From # upward … Below #, it", STABLE, DOUBTFUL)
    assert max(says.in_output("round: [# #]")) < 0.7 < STABLE < min(says.in_output("long: [# #]"))


def a_test_value():
    n, size, mean, own, variance = 101, 20, 40, 46, 100
    says(
        "# people have a mean age of #, with a variance of #. A cluster of # … age of #",
        n,
        mean,
        variance,
        size,
        own,
    )
    labels = np.arange(n) >= size
    ages = np.where(labels, (n * mean - size * own) / (n - size), own)
    extra = np.r_[np.resize([1, -1], n - 1), 0]
    ages = ages + extra * np.sqrt((variance - ages.var()) / extra.var())
    value = cl.describe(ages, labels).test_values[0, 0]
    says("test value is 6/# = #", (own - mean) / value, value)
    rng = np.random.default_rng(0)
    drawn = cl.describe(rng.normal(size=(n, 300)), labels).test_values[0]
    says("nearly always between # and #", *np.percentile(drawn, [2.5, 97.5]).round())


def the_patients():
    frame, scaled = _patients()
    says("measured # patients", len(frame))
    says("clustered all # patients", len(frame))
    assert np.corrcoef(frame.s4, frame.s1 / frame.s3)[0, 1] > 0.95
    checks = {k: says.in_output(f"k = {k}: groups #, lowest stability #") for k in range(2, 6)}
    assert {groups for groups, _ in checks.values()} == {1}
    says("Only with k = # are", [k for k, (_, lowest) in checks.items() if lowest >= STABLE])
    labels = cl.hartigan(scaled, 2, restarts=10, seed=0).labels
    says("segments, of # and # patients", *np.bincount(labels))
    medians = frame.groupby(labels).median()
    says("progression was # in the first segment, and #", *medians.target)
    assert list(medians.columns[medians.diff().iloc[1] < 0]) == ["s3"]
    assert cl.gap_statistic(scaled, 3, seed=0).k == 2


def problems_1_to_3():
    enough = next(end for end in range(1, 9) if valley_p(end, 0, end) < LEVEL)
    says(
        "With # points it is 1/2^4 = # … With # points it is 1/2^5 = #",
        enough - 1,
        valley_p(4, 0, 4),
        enough,
        valley_p(5, 0, 5),
    )
    line = np.linspace(0, 100, 1001)
    centres = np.sort(cl.hartigan(line, 2, seed=0).centres.ravel()).round()
    says(
        "from # to #. k-means … centres are at # … its width is #",
        line[0],
        line[-1],
        centres,
        np.ptp(centres) / 2,
    )
    says("groups of # points in", says.in_code("X[:#, 0]"))
    says(
        "Put their centres #, # or # apart. In # tries",
        *says.in_code("for distance in [#, #, #]"),
        says.in_code("for attempt in range(#)"),
    )
