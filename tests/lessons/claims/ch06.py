import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist

import clusterlab as cl
import clusterlab_widgets as cw
from support.by_hand import (
    BUDGET,
    SCALED,
    inertia,
    mean,
    merge_cost,
)
from support.gestures import send, use
from support.oracles import PROVEN
from support.prose import Lesson, word

says = Lesson("ch06")
UNTIED = [
    "those of the 1960s, or those of the 1930s",
    "n_i = n_j = 1, so",
    "with the 1960s, not with the 1930s",
    "one entry that is not 0",
    "best partition into 3 clusters and the best partition into 2 clusters",
]


def _indices(points):
    indices = linkage(np.reshape(points, (-1, 1)), "ward")[:, 2] ** 2
    assert cl.agglomerate(points).heights("index") == pytest.approx(indices)
    return indices


def four_points_by_hand():
    a, b, c, d = points = says.in_code("DendrogramBuilder([#, #, #, #]")
    tree = cl.agglomerate(points)
    levels = [cl.inertia(points, tree.cut(k)) for k in (4, 3, 2, 1)]
    says("Take the points #. Put each … is then #", points, levels[0])
    says("closest points, #. Their barycentre is #, … = #", [a, b], mean([a, b]), levels[1])
    for one, other, labels in [
        ([a, b], c, [0, 0, 0, 1]),
        ([c], d, [0, 0, 1, 1]),
        ([a, b], d, [0, 0, 1, 0]),
    ]:
        name = f"{', '.join(map(str, one))} with {other}"
        says(
            f"| {name} | # | # | #", levels[1], cl.inertia(points, labels), merge_cost(one, [other])
        )
    says(
        "| | # with # | … | # with # | … | # with # |",
        [a, b],
        c,
        c,
        d,
        [a, b],
        d,
    )
    says(
        "so # joins #. The last merge joins the point # to the others, and adds #",
        c,
        [a, b],
        d,
        levels[3] - levels[2],
    )
    says(
        "The points # in four rows … W = #. Then # are joined, and W = #",
        points,
        levels[0],
        [a, b],
        levels[1],
    )
    says("Then # joins them, and W = # … together, and W = #", c, *levels[2:])
    says("each point is alone, and W = #", levels[0])


def the_second_merge_in_four_ways():
    a, b, c = points = [0, 1, 5]
    cost, index = merge_cost([a, b], [c]), _indices(points)[-1]
    says("For #, it gives … = #, as in our table", points, cost)
    says(
        "the single points #. Then D(i, j) = #, D(i, k) = # and D(j, k) = #",
        points,
        *pdist(np.c_[points], "sqeuclidean"),
    )
    says("the index between # is … = #. That is twice #", points, index, cost)
    says("the merge of # with #", [a, b], c)
    says(
        "| # | Many textbooks … | # | Our widget … | # | The Python … | # | Many French",
        cost,
        index,
        index**0.5,
        inertia(points),
    )
    says("divide by #. Here, #^2/2 = #", index / cost, index**0.5, cost)
    says("D = # Delta W", index / cost)
    says.formula(r"\sqrt{2", {r"\Delta W": cost}, index**0.5)


def the_cost_of_a_merge():
    a, b = [[1, 1], [3, 1], [1, 3], [3, 3]], [[10, 1], [12, 3]]
    g = mean(a + b)
    arrows = [math.dist(g, mean(cluster)) for cluster in (a, b)]
    assert says.in_figure("merge_cost", "# g_j # g") == arrows
    says(
        "barycentre at (#), and … barycentre at (#) … is at (#). Arrows of length #",
        mean(a),
        mean(b),
        g,
        arrows,
    )
    says("this is 4 times 3^2 + 2 times 6^2 = #", merge_cost(a, b))
    says("9^2 = #, as before", merge_cost(a, b))


def reading_a_tree():
    points = [0, 4, 10, 15, 23]
    *_, third, last = indices = _indices(points)
    assert indices == pytest.approx([16, 25, 147, 470.4])
    says("P = #, Q = #, R = #, S = # and T = #", *points)
    cut = says.figure("reading_a_tree").axes[0].lines[-1].get_xdata()[0]
    assert third < cut < last
    says("at height #, and everything merges at height # … line at #", third, round(last), cut)


def time_and_memory():
    n = 20_000
    says(
        "For # points, the table takes # gigabytes",
        n,
        math.comb(n, 2) * np.dtype(float).itemsize / 1e9,
    )
    n = 10
    says(f"{word(n)} times more points take # times longer", n**3)


def the_budget_splits_at_the_war_then_in_the_twenties_then_in_the_fifties():
    tree = cl.agglomerate(SCALED)
    starts = [{years[0] for years in BUDGET.members(tree.cut(k)).values()} for k in (1, 2, 3, 4)]
    (war,), (twenties,), (fifties,) = (after - before for before, after in pairwise(starts))
    early, interwar, rebuilding, boom = sorted(BUDGET.members(tree.cut(4)).values())
    assert (war, twenties, fifties) == (rebuilding[0], interwar[0], boom[0])
    assert fifties == "1956"
    says("tree of the # budgets", len(BUDGET))
    says("the budget of # more like", war)
    says("the tree puts # with", war)
    says(
        "years up to # from the years #. The third separates # from",
        early[-1],
        [twenties, interwar[-1]],
        [war, rebuilding[-1]],
    )
    costs = tree.heights("increase")[::-1]
    widest = np.argsort(np.diff(costs))[:3]
    says(
        "widest gap is at k = #, where the cost drops from #", widest[0] + 2, costs[widest[0] :][:2]
    )
    says(
        "clear gaps at # and at #, … So we take #, which gives",
        *np.sort(widest[1:]) + 2,
        widest.max() + 2,
    )


def one_merge_by_hand_reaches_the_optimum():
    widget, step, k = cw.DendrogramBuilder(SCALED), says.in_code("by_hand.step = #"), 6
    merged, ward = [BUDGET.rows[i] for i in widget.tree.merges[step]], widget.tree.cut(k)
    says("merged # with #, because", *merged)
    says("has made # merges, and its next merge would join #", step, merged)
    says(
        "click the leaves # in the tree … Set k = # … than Ward's #",
        BUDGET.rows[:2],
        k,
        cl.inertia(SCALED, ward),
    )
    widget.step = step
    use(widget, "Merge by hand", True)
    send(widget, "pick", key="points", index=0)
    send(widget, "pick", key="points", index=1)
    best = widget.tree.cut(k)
    assert round(cl.inertia(SCALED, best), 3) == PROVEN["budget"][k - 2]
    says("has the inertia #, which is the optimum", cl.inertia(SCALED, best))
    says("six clusters puts # with #", *BUDGET.members(best)[0][::-1])
    says("differ in their clusters #", np.unique(ward[ward != best]))
    assert cl.hartigan(SCALED, k, labels=ward).labels.tolist() == ward.tolist()
    says("budgets with k = #, no single", k)
    swapped = [BUDGET.rows[0], merged[1]]
    rows, changed = [BUDGET.rows.index(year) for year in swapped], ward.copy()
    changed[rows] = ward[rows[::-1]]
    assert cl.adjusted_rand(changed, best) == 1
    says("The years # would have to change places", swapped)


def problems_1_and_3():
    a, b, c, d, e = points = [1, 2, 6, 9, 17]
    indices = _indices(points)
    costs = indices / 2
    says("method on the points #", points)
    says(
        "1. # merge, at the cost # times #^2 = #. 2. # merge, … = #. 3. # merge, … = #",
        [a, b],
        costs[0] / (b - a) ** 2,
        b - a,
        costs[0],
        [c, d],
        costs[1],
        [a, b, c, d],
        costs[2],
    )
    says(
        "(Merging # with # would cost #.) 4. # joins … = #",
        [c, d],
        e,
        merge_cost([c, d], [e]),
        e,
        costs[3],
    )
    says("the four forks are at #", indices)
    says(
        "they add up to #. The mean of the points is #, and T = … = #",
        costs.sum(),
        mean(points),
        inertia(points),
    )


def problem_2():
    n, apart, near = 50, 1, 4
    says(
        "clusters of # points each have their barycentres # apart. A single point is # away"
        " … and # away",
        n,
        apart,
        near,
        near + apart,
    )
    says(
        "large clusters costs … times #^2 = #. Merging … = #",
        apart,
        merge_cost([0] * n, [apart] * n),
        merge_cost([0] * n, [near]),
    )
    says("move the centre for # points", 2 * n)


def the_algebra_of_a_merge():
    i, j, k = np.split(np.random.default_rng(0).normal(size=(10, 2)), [2, 5])
    u = np.vstack([i, j])
    named = {"i": i, "j": j, "k": k, "u": u}
    symbols = {f"n_{name}": len(points) for name, points in named.items()}
    symbols |= {f"g_{name}": mean(points) for name, points in named.items()}
    symbols |= {
        f"D({a}, {b})": 2 * merge_cost(named[a], named[b]) for a, b in ("ij", "ik", "jk", "uk")
    }
    symbols |= {"g": mean(u), r"\Delta W": merge_cost(i, j)}
    for opening in (r"\Delta W =", r"\boxed", r"n_i \lVert g_i - g_k", r"2\, n_i"):
        says.formula(opening, symbols)
    says.formula(r"\frac12 D(i, j)", symbols, merge_cost(i, j))


def one_cloud_has_a_wide_gap_too():
    clouds = np.random.default_rng(0).normal(size=(400, 100, 2))[200:] * [2, 1]
    widest = [np.diff(cl.agglomerate(cloud).heights())[::-1].argmax() + 2 for cloud in clouds]
    says("the trees of # random oval clouds … In # of them", len(clouds), widest.count(2))
