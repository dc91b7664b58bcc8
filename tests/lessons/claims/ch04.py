import math

import numpy as np
import pytest

import clusterlab as cl
import clusterlab_widgets as cw
from support.by_hand import (
    BUDGET,
    SCALED,
    clusters,
    inertia,
    mean,
)
from support.oracles import PROVEN
from support.prose import Lesson

says = Lesson("ch04")
UNTIED = [
    "really 0 may come out as −0.000000000000001",
    "such a tiny cost as 0",
    "so it adds 0 to W",
    "would add 0 or more",
    "distance to g_a is 0. Its distance to g_b is more than 0",
    "so Delta W ge 0",
]


def _transfers(X, labels):
    steps = cl.hartigan_steps(X, max(labels) + 1, labels=labels)
    return [(X[step.point], step.costs.min(), step.iteration) for step in steps if len(step.moved)]


def four_points_on_a_line():
    points, start = [0, 2, 4, 6.5], [4, 6.5]
    assert says.in_code("KMeansStepper([#, #, #, #], k=2, init=[#, #]") == points + start
    stuck = cl.lloyd(points, 2, init=start)
    mended = cl.hartigan(points, 2, labels=stuck.labels)
    ((x, cost, _),) = _transfers(points, stuck.labels)
    old, new = clusters(points, stuck.labels), clusters(points, mended.labels)
    own, other = abs(stuck.centres - x)
    says("Take the points #, with the centres starting at #", points, start)
    says(
        "makes the clusters #. It moves the first centre to # … = #",
        old,
        stuck.centres[0],
        inertia(*old),
    )
    says("The point to move is #. It is # away from its own centre, and # away", x, own, other)
    says(
        "The points # on a line. Before, the point # is with #, the centres"
        " are at #, and the inertia is #",
        points,
        x,
        new[0],
        stuck.centres,
        inertia(*old),
    )
    says(
        "After, it is with #, the centres are at #, and the inertia is #",
        old[1],
        mended.centres,
        inertia(*new),
    )
    says(
        "old centre moves to #, … the points # … towards it, to # … = #",
        mended.centres[0],
        new[0],
        mended.centres[1],
        inertia(*new),
    )
    says("The point # leaves a cluster of # points whose centre is # away", x, len(old[0]), own)
    says("a cluster of # point whose centre is # away … 6 = #", len(old[1]), other, cost)
    says("did fall by #, from #", -cost, [inertia(*old), inertia(*new)])


def the_centres_move():
    x, a, b = [7, 3], [[1, 1], [1, 5]], [[11, 5], [12, 3], [10, 1]]
    left, right = [mean([*a, x]), mean(a)], [mean(b), mean([*b, x])]
    says("A point x at (#) … away from x, from (#) … towards x, from (#)", x, left, right)
    assert math.dist(x, left[0]) == math.dist(x, right[0])
    says("n_a = # and n_b = #, and x is # away", len(a) + 1, len(b), math.dist(x, left[0]))
    says("by 4/4 = # … by 4/2 = #", math.dist(*right), math.dist(*left))


def the_two_fractions():
    leaving, joining = (line.get_ydata() for line in says.figure("factors").axes[0].lines[:2])
    limit = round(leaving[-1], 1)
    assert round(joining[-1], 1) == limit
    assert max(joining) < limit < min(leaving)
    says(
        "starts at # and falls towards # … starts at # and rises towards #",
        leaving[0],
        limit,
        joining[0],
        limit,
    )
    says("are far from # in small clusters, and close to #", limit, limit)
    for phrase in (
        "fraction is below #",
        "is above #",
        "fractions are almost #",
        "fractions are close to #",
    ):
        says(phrase, limit)


def some_point_stays_in_the_first_pass_and_moves_later():
    steps = list(cl.hartigan_steps(cl.generate("uniform", 20, seed=3), 3, init="partition", seed=0))
    stayed = {step.point for step in steps if step.iteration == 1 and not len(step.moved)}
    assert stayed & {step.point for step in steps if step.iteration > 1 and len(step.moved)}
    says("starts with # points in random", says.in_code('"uniform", #, seed=3) cw.KMeansStepper'))


def a_rectangle_traps_hartigan_up_to_the_root_of_two():
    for width, trapped in [(1.01, True), (1.41, True), (1.42, False)]:
        corners, rows = [[0, 0], [width, 0], [0, 1], [width, 1]], [0, 0, 1, 1]
        assert (cl.hartigan(corners, 2, labels=rows).labels.tolist() == rows) == trapped
        assert cl.lloyd(corners, 2, labels=rows).labels.tolist() == rows


def how_many_places_there_are_to_stop():
    ten = cl.generate("uniform", 10, seed=3)
    stops = [len(cw.ExhaustiveSearch(ten, 3, show=name).steps) for name in ("lloyd", "hartigan")]
    says("can stop at # partitions, and Hartigan's at only #", *stops)
    starts = says.in_code("np.zeros(#) for seed")
    for phrase in ("the same # random starts", "from # starts", "Where the # runs end"):
        says(phrase, starts)
    lloyd, hartigan = (
        np.round([run(SCALED, 4, init="points", seed=seed).inertia for seed in range(starts)], 6)
        for run in (cl.lloyd, cl.hartigan)
    )
    says(
        "ends at # different inertias, and Hartigan's at only #",
        len(set(lloyd)),
        len(set(hartigan)),
    )
    says("scattered from #", np.round([lloyd.min(), lloyd.max()]))
    bars = sorted(
        says.figure("two_hundred_starts").axes[1].patches, key=lambda bar: -bar.get_height()
    )
    assert bars[0].get_height() > starts / 2
    assert bars[1].get_height() > 0.9 * (starts - bars[0].get_height())
    says(
        "Hartigan's are at #, … are near #",
        round(np.median(hartigan)),
        round(bars[1].get_center()[0]),
    )


def two_transfers_mend_the_budget():
    stuck = cl.lloyd(SCALED, 4, init="points", seed=0)
    moves = [step for step in cl.hartigan_steps(SCALED, 4, labels=stuck.labels) if len(step.moved)]
    assert [step.iteration for step in moves] == [1, 2]
    first, second = (BUDGET.rows[step.point] for step in moves)
    *others, a, b = BUDGET.members(stuck.labels)[stuck.labels[moves[0].point]]
    assert (len(others), a, b) == (3, second, first)
    says("has put # with the years #", [a, b], [others[0], others[-1]])
    says("first pass, # stays. Then # moves", second, first)
    joined = BUDGET.members(stuck.labels)[moves[0].labels[moves[0].point]]
    says("of the #s", int(joined[0]) // 10 * 10)
    says("towards #, and moves the centre of #'s … second pass, # moves", second, second, second)
    says(
        "stopped at the inertia #. We know that the optimum is #",
        stuck.inertia,
        PROVEN["budget"][2],
    )
    says("reach the optimum, #", PROVEN["budget"][2])
    says("just stopped, at #", stuck.inertia)
    says("lower the inertia from #, the optimum", [stuck.inertia, moves[-1].inertia])


def problem_1():
    points, labels = [0, 6, 10], [0, 0, 1]
    ((x, cost, _),) = _transfers(points, labels)
    before, after = clusters(points, labels), clusters(points, [0, 1, 1])
    says("On a line, the clusters are # … move the point #", before, x)
    says(
        "The point # is # away from its own centre, and # away",
        x,
        *abs(x - np.array([mean(c) for c in before])),
    )
    says(
        "Before the transfer, W = … = #. After it, the clusters are #, and W = … = #",
        inertia(*before),
        after,
        inertia(*after),
    )
    says("8 - 18 = # … The change is again #", cost, inertia(*after) - inertia(*before))


def problem_2():
    points, labels = [0, 2, 10, 12, 20, 22], [0, 1, 2, 2, 2, 2]
    (a, cost_a, first), (b, cost_b, _), (c, cost_c, second) = _transfers(points, labels)
    says("algorithm stopped at #, with W = #", points, cl.inertia(points, labels))
    says("In pass #, the points # are alone", first, points[:2])
    says(
        "- The point # joins #: … 6^2 = #. - The point # joins #:"
        " … times 6^2 = #. - The points # stay",
        a,
        c,
        cost_a,
        b,
        [c, a],
        cost_b,
        points[4:],
    )
    says("In pass #, the point # joins #: … = #. No", second, c, points[0], cost_c)
    end = cl.hartigan(points, 3, labels=labels)
    says("We end at #, with W = … = #", clusters(points, end.labels), end.inertia)


def problem_3():
    own, sizes = 1, np.array([3, 101])
    limits = own * np.sqrt((sizes + 1) / (sizes - 1))
    says("A point is at distance # from … for m = #, and for m = #", own, *sizes)
    says(
        "For m = #, the limit is #: the other centre can be #", sizes[0], limits[0], limits[0] - own
    )
    says("For m = #, the limit is #: it can be only #", sizes[1], limits[1], limits[1] - own)


def problem_4():
    a, b, c, d = points = [-5, -3, 3, 5]
    before = inertia([b, c])
    right, left = inertia([c, d]) - before, inertia([a, b]) - before
    assert _transfers(points, [0, 1, 1, 2]) == [(b, pytest.approx(left), 1)]
    says("The clusters are #. A friend", points)
    says(
        "The inertia is #. Moving # costs … = #. Moving # also costs #",
        before,
        [c, d],
        right,
        [b, a],
        left,
    )
    says(
        "he expects # - 32 = # … is really #",
        before,
        before + left + right,
        inertia([a, b], [c, d]),
    )


def problem_6():
    n, p = cl.load("wine").values.shape
    *ks, starts = says.in_code("for k in [#, #, #]: ratios … range(#)")
    says("has # measurements of # wines … k = #, with # starts", p, n, ks, starts)
    says(
        "grows. With k = #, a cluster has about # … k = #, a cluster has about #",
        ks[0],
        round(n / ks[0], -1),
        ks[2],
        round(n / ks[2]),
    )


def the_algebra_of_a_transfer():
    points = np.random.default_rng(0).normal(size=(9, 2))
    a, x, b = points[:4], points[3], points[4:]
    left, joined = points[:3], points[3:]
    cost = inertia(left, joined) - inertia(a, b)
    symbols = {"x": x, "n_a": len(a), "n_b": len(b), "g_a": mean(a), "g_b": mean(b)}
    symbols |= {"g_a'": mean(left), "g_b'": mean(joined), r"\Delta W": cost}
    for opening in ("g_b' =", "g_a' =", "(n_b + 1)", "(n_a - 1)", r"\boxed", "x - g_a' ="):
        says.formula(opening, symbols)
    for opening, value in [
        ("n_b + 1", len(joined)),
        ("n_a - 1", len(left)),
        ("(x - g_b)/", mean(joined) - mean(b)),
        ("(g_a - x)/", mean(left) - mean(a)),
        (r"\left(1 -", inertia(joined) - inertia(b)),
        (r"\left(1 +", inertia(a) - inertia(left)),
        (r"\frac{n_a - 1}", -cost),
    ]:
        says.formula(opening, symbols, value)


def the_point_that_hartigan_moves_among_the_ten():
    ten = cl.generate("uniform", 10, seed=3)
    best, second = cw.ExhaustiveSearch(ten, k=3, show="lloyd").steps[:2]
    moved = cl.hartigan(ten, 3, labels=second).labels
    (row,) = np.flatnonzero(moved != second)
    assert cl.adjusted_rand(moved, best) == 1
    assert ten[row][1] == ten[second == np.bincount(second).argmax()][:, 1].min()
    says("the point near (#)", ten[row].round())


def hartigan_separates_the_wide_groups_that_lloyd_mixes():
    n, p = says.in_code("normal(size=(#, #))")
    says("two groups of # points, and # columns", n / 2, p)
    groups = np.arange(n) >= n / 2
    wide = np.random.default_rng(1).normal(size=(n, p)) + 0.2 * groups[:, None]
    first = cl.lloyd(wide, 2, init="partition", seed=1).labels
    assert cl.adjusted_rand(first, groups) < 0.1
    assert cl.adjusted_rand(cl.hartigan(wide, 2, labels=first).labels, groups) > 0.95
