import math

import numpy as np

import clusterlab as cl
import clusterlab_widgets as cw
from support.by_hand import (
    BUDGET,
    SCALED,
    clusters,
    inertia,
)
from support.prose import Lesson, word

says = Lesson("ch02")
S = cl.stirling
UNTIED = [
    "For n ge 1 and k ge 1",
    "when n ge 1, because",
    "Then set n = 30 and k = 10",
    "for j from 0 to k",
    "axis is 10^20 times the mark",
    "with k = 4, brute force becomes too slow at about 25 points",
    "for every n ge 2. First check it for n = 2",
    "For n = 2, the formula gives",
    "true for 2, therefore for 3, therefore for 4",
    "If m = 0, this number … If m ge 1",
    "take 1 or −1. There are … ways to take −1",
    "when k = 1 or k = n",
    "To go from 1 end",
]


def _partitions(n, k):
    """Return each partition of the points 1 to n, as a list of clusters."""
    return [clusters(range(1, n + 1), labels) for labels in cl.partitions(n, k)]


def _ends(n, k):
    return 1 if k in (1, n) else _ends(n - 1, k - 1) + _ends(n - 1, k)


def subsets_and_labels():
    points = says.in_figure("subsets", "Take point #? … Take point #? … Take point #?")
    says("each of the points #. Its eight … from # to the empty", points, points)
    says("we name the points # and so on", points)
    labels = np.array([0, 0, 1])
    first, swapped = clusters(points, labels), clusters(points, 1 - labels)
    says("So # and # are the same partition", first, swapped)
    says("the labels # and the labels # describe", labels, 1 - labels)


def four_points_in_two_clusters():
    n, k = says.in_code('StirlingExplorer(n=#, k=#, view="partitions"')
    says("partition of the points # into two", range(1, n + 1))
    says("There are 2^# = # subsets … which leaves #", n, 2**n, 2 * S(n, k))
    says("choosing # and choosing # give", *next(p for p in _partitions(n, k) if len(p[0]) == 1))
    says("So S(#) = 14/2 = #", [n, k], len(_partitions(n, k)))
    terms = [(k - j) ** n for j in range(k + 1)]
    says("For S(#), the formula gives (# - 2 times # + #)/2 = #", [n, k], *terms, S(n, k))


def the_two_families():
    n, k = 5, 3
    says("set n = # and k = #. In the second … of point #", n, k, n)
    alone, joined = [[1, 2], [3, 4]], [[1, 2], [3], [4]]
    assert [*alone, [n]] in _partitions(n, k)
    assert joined in _partitions(n - 1, k)
    says(
        "the partition # gets point # as a new … the partition # gets point # in",
        alone,
        n,
        joined,
        n,
    )
    says("a partition of # points into # clusters, from a partition of # points", n, k, n - 1)
    first = sum([n] in partition for partition in _partitions(n, k))
    second = len(_partitions(n, k)) - first
    says(
        "Point # is alone. So the other # points form # clusters … S(#) = # ways",
        n,
        n - 1,
        k - 1,
        [n - 1, k - 1],
        first,
    )
    says(
        "Point # is not alone. So the other # points already form # clusters … S(#) = # ways",
        n,
        n - 1,
        k,
        [n - 1, k],
        S(n - 1, k),
    )
    says("Point # can join any of the # clusters", n, k)
    says("So S(#) = # + # = #. The same", [n, k], first, second, S(n, k))


def the_edges_of_the_triangle():
    says("S(n, 1) = #, because all … S(n, n) = #", S(7, 1), S(7, 7))
    says("S(n, k) = # when k > n … S(n, 0) = # when", S(3, 4), S(3, 0))
    says("S(0, 0) = #. We agree … S(1, 1) = #", S(0, 0), S(1, 1))
    says(
        "The row for n = # is #, and so on. Every later row starts with #",
        n := 0,
        [S(n, j) for j in range(3)],
        S(n + 1, 0),
    )


def the_calls_of_the_slow_function():
    n, k = 5, 3
    twice = [n - 2, k - 1]
    says(
        "A tree of calls. S(#) calls S(#) and S(#). Each of those calls S(#)",
        [n, k],
        [n - 1, k - 1],
        [n - 1, k],
        twice,
    )
    says("Each S(#) then calls S(#) and S(#)", twice, [n - 3, k - 2], [n - 3, k - 1])
    says("slow_stirling(#) makes. The function computes S(#) twice", [n, k], twice)
    calls = len(cw.StirlingExplorer(n, k, view="calls").steps)
    assert calls == 2 * _ends(n, k) - 1
    says("For S(#) that is #, as in", [n, k], calls)
    says("returns # immediately … It is # when", says.in_code("k == n: return #"), _ends(n, 1))
    n, k = 60, 20
    says("slow_stirling(#) would run", [n, k])
    power = int(math.log10(2 * math.comb(n - 1, k - 1)))
    says(
        "For S(#) it is more than #, but … at most # entries",
        [n, k],
        [base := 10, power],
        [n, k],
    )
    assert base**power < 2 * math.comb(n - 1, k - 1)


def how_many_there_are():
    says("budgets of # years", len(BUDGET))
    says("partitions of # points into four", len(BUDGET))
    atoms, k = (10, 80), says.in_code('k=#, view="growth"')
    says("about # atoms. With k = #", atoms, k)
    says("# points are enough", next(n for n in range(200) if S(n, k) > pow(*atoms)))
    says("Ten points have # partitions", S(10, 3))
    says("seven points, which have # partitions", S(7, 2))
    found = cl.exact_partition(SCALED, 4)
    says("visited about # nodes", round(found.visited, -4))
    says(f"instead of {word(round(S(len(BUDGET), 4) / 1e12))} million million")
    says("an inertia below #", found.inertia)


def the_search_by_hand():
    points, k = [0, 14, 2, 10], 2
    a, b, c, d = points
    best, first_cut = inertia([a, c], [d, b]), inertia([a, b])
    says("on a line, at #. We place them in that order, with k = #", points, k)
    says("know the partition #, whose inertia is #", sorted(points), best)
    says("by putting # in the same cluster … = #", [a, b], first_cut)
    says("an inertia of at least #", first_cut)
    says("None of them can beat #", best)
    says("places # in turn. The branch with # together has inertia #", points, [a, b], first_cut)
    says(
        "cut. The branch with # together has inertia # … the inertias #",
        [c, b],
        inertia([c, b]),
        [inertia([a, c, d]), best],
    )
    everything = list(cl.partitions(len(points), k))
    skipped = [sum(p[: len(cut)] == cut for p in everything) for cut in [(0, 0), (0, 1, 1)]]
    assert skipped == says.in_figure("branches", "skips # partitions … skips # partitions")
    says("Two cuts skip # of the # partitions", sum(skipped), len(everything))


def a_higher_bound():
    placed, rest, k = [0, 4], [10, 12, 30], 2
    best = cl.exact_partition(rest, k)
    says("(It is # if there are only", cl.exact_partition(rest[:k], k).inertia)
    says(
        "take k = #. Suppose that we have put # together, which gives the inertia #",
        k,
        placed,
        inertia(placed),
    )
    says(
        "The points # are not yet placed. Their best partition is #, with the inertia #",
        rest,
        clusters(rest, best.labels),
        best.inertia,
    )
    says("So the bound is # + #", inertia(placed), best.inertia)


def the_search_beats_its_first_guess():
    seven = cl.generate("uniform", 7, seed=12)
    steps = cw.ExhaustiveSearch(seven, 2, view="tree").steps
    assert cl.inertia(seven, steps[-1]) < cl.inertia(seven, steps[0])


def problems_1_and_2():
    n = 6
    ks = range(1, n)
    above, row = ([S(m, k) for k in range(1, m + 1)] for m in (n - 1, n))
    says("Row # of the triangle, from k = # to k = #, is #", n - 1, ks[0], ks[-1], above)
    says("Work out row #. How many partitions do # points", n, n)
    says("first and last entries are #", row[0])
    says(
        "The others are #. The row",
        [[above[k - 2], k, above[k - 1], row[k - 1]] for k in range(2, n)],
    )
    says("The row is #. Its sum, the Bell number, is #", row, cl.bell(n))
    says("For n = # this is #", n, S(n, n - 1))


def problems_3_to_6():
    n, k = len(BUDGET), 4
    says("do # different points have, for k = #", n, k)
    says("There are # gaps … cut # of them. There are # ways", n - 1, k - 1, [n - 1, n - 2, n - 3])
    says(
        "divide by #! = #. That gives # partitions",
        k - 1,
        math.factorial(k - 1),
        math.comb(n - 1, k - 1),
    )
    says("indeed S(2, 2) = #", S(2, 2))
    a, b, new = 0, 1, 11
    says(
        "take k = #, with # in one cluster, # in the other, and the point #", len([a, b]), a, b, new
    )
    says(
        "so far is #. The nearest barycentre to # is #, so … = #",
        inertia([a], [b]),
        new,
        b,
        (new - b) ** 2,
    )
    says("But the partition # is in this branch … = #", [a, b, new], inertia([a], [b, new]))
    says("three groups of # random points", says.in_code("]], #, axis=0"))


def the_signs_cancel():
    none, some = (sum((-1) ** j * math.comb(m, j) for j in range(m + 1)) for m in (0, 3))
    says("this number is #. If m ge 1, it is #", none, some)


def the_algebra():
    n, k = 9, 4
    symbols = {"n": n, "k": k, "S": lambda n, k: S(int(n), int(k)), "E": _ends}
    for opening in (
        "S(n, 1) =",
        "S(n, 2) =",
        "S(n, k) = S",
        "S(n, n - 1) =",
        "S(n - 1, 2) =",
        "S(0, 0) =",
        "S(1, 1) =",
        "S(2, 2) =",
        "E(n, k) = E",
    ):
        says.formula(opening, symbols)
    says.formula("S(n - 1, k - 1)", symbols, sum([n] in each for each in _partitions(n, k)))
    says.formula(r"k \times S", symbols, sum([n] not in each for each in _partitions(n, k)))
