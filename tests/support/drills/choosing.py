"""Solvers for the drills on how many clusters there are, and whether they are real."""

from fractions import Fraction
from itertools import pairwise
from math import comb

from scipy.stats import binom

from .definitions import Tie, lowest, mean
from .reading import braces, exact, find, numbers, option, option_with


def silhouette_of_a_point(sheet):
    clusters = [numbers(each) for each in braces(sheet.setting)]
    point = find("silhouette of the point #", sheet.setting)
    (own,) = [cluster for cluster in clusters if point in cluster]
    a = yield sum(abs(point - other) for other in own) / (len(own) - 1)
    b = yield min(mean(abs(point - other) for other in c) for c in clusters if c is not own)
    yield (b - a) / max(a, b)


def read_silhouettes(sheet):
    clusters = [exact(bars) for bars in sheet.picture.clusters]
    bars = [bar for cluster in clusters for bar in cluster]
    step = find("multiple of #", sheet.setting)
    assert all(bar % step == 0 and 0 < abs(bar) <= 1 for bar in bars)
    yield sum(bar < 0 for bar in bars)
    yield mean(clusters[int(find("cluster #", sheet.parts[1].ask))])
    worst = lowest(range(len(clusters)), lambda c: mean(clusters[c]))
    yield option(sheet.parts[2], lambda text: numbers(text) == [worst])
    yield mean(bars)


def read_a_gap_curve(sheet):
    gap = dict(enumerate(exact(sheet.picture.gaps), start=1))
    error = dict(enumerate(exact(sheet.picture.errors), start=1))
    assert all(each % find("multiple of #", sheet.setting) == 0 for each in gap.values())
    assert set(error.values()) <= set(find("# or #", sheet.setting))
    start, end, at = find("from k = # to k = #.* error at k = #", sheet.parts[0].ask)
    yield [gap[end] - gap[start], error[at]]
    k = next(k for k in gap if gap[k] >= gap[k + 1] - error[k + 1])
    if gap[k] == gap[k + 1] - error[k + 1]:
        raise Tie("The gap rises by exactly one error.")
    yield k
    # A later gap is either within its error, or far above: nothing in between may be asked.
    rises = [(gap[later] - gap[k], error[later]) for later in gap if later > k]
    higher = any(rise > bar for rise, bar in rises)
    assert higher == any(rise > 2 * max(bar, error[k]) for rise, bar in rises)
    yield option_with(sheet.parts[2], "too early" if higher else "k = 1" if k == 1 else "or more")


def read_a_valley(sheet):
    bars = list(zip(pairwise(exact(sheet.picture.edges)), sheet.picture.counts, strict=True))
    reach = Fraction(1, 4)
    counts = [
        sum(count for (low, high), count in bars if place - reach <= low < high <= place + reach)
        for place in (0, Fraction(1, 2), 1)
    ]
    near_a, middle, near_b = yield counts
    p = binom.cdf(counts[1], counts[1] + min(counts[0], counts[2]), 0.5)
    stated = find("p-value[^.]*? #", sheet.parts[1].ask)
    assert p < stated if "below" in sheet.parts[1].ask else abs(p - stated) <= 0.0005 + 1e-12
    if stated == Fraction(5, 100) or 2 * middle == min(near_a, near_b):
        raise Tie("The counts are exactly at a limit.")
    wanted = (p >= 0.05, 2 * middle > min(near_a, near_b))
    yield option(sheet.parts[1], lambda text: ("too high" in text, "too full" in text) == wanted)
    near_a, middle, near_b = map(int, numbers(sheet.parts[2].ask)[:3])
    tosses = middle + min(near_a, near_b)
    yield [sum(comb(tosses, heads) for heads in range(middle + 1)), 2**tosses]


SOLVERS = {
    "silhouette-of-a-point": silhouette_of_a_point,
    "read-silhouettes": read_silhouettes,
    "read-a-gap-curve": read_a_gap_curve,
    "read-a-valley": read_a_valley,
}
