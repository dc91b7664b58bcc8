import math

import numpy as np
import pytest

import clusterlab as cl
from support.by_hand import (
    BUDGET,
    SCALED,
    SIX,
    clusters,
    inertia,
    squared,
)
from support.prose import Lesson

says = Lesson("ch03")
UNTIED = [
    "add 5 to each mean",
    "The numbers 1, ½, ¼, ⅛",
    "have to divide by 0",
    "squared distance drops to 0",
    "After 1945, debt",
    "L ge 10",
    "alone is at distance 0",
    "This is 0 only when",
]


def the_tables():
    years = BUDGET.rows
    says("Between #, France … the budgets of # of", [years[0], years[-1]], len(years))
    says("can handle # points", len(years))
    says("a point with # coordinates", len(BUDGET.columns))
    says("uses all # columns", len(BUDGET.columns))
    says("the same # points as before", len(cl.load("ruspini")))
    says("The # points have four", len(cl.load("ruspini")))


def the_run_in_the_plane():
    start = [[1, 4], [4, 2]]
    steps = list(cl.lloyd_steps(SIX, 2, init=start))
    assert says.in_figure("one_round", "W = # … W = #") == [step.inertia for step in steps[1:3]]
    says(
        "nearest centre, and the inertia is #. Third … the inertia is #",
        steps[1].inertia,
        steps[2].inertia,
    )
    says("The centres start at (#)", start)
    says(
        "shows the points (#). After round #, the centres are at (#)",
        SIX,
        steps[2].iteration,
        steps[2].centres,
    )
    (moved,) = SIX[steps[3].moved]
    first, second = squared(steps[2].centres, moved)
    says(
        "In round #, the point (#) is at the squared distance # from the first centre, and #",
        steps[3].iteration,
        moved,
        first,
        second,
    )
    says("The centres move to (#)", steps[-1].centres)
    says("In round #, no point changes … The inertia is #", steps[-1].iteration, steps[-1].inertia)


def the_five_points_cross_one_at_a_time():
    points, start = [0, 2, 4, 10, 12], [0, 2]
    assert says.in_code("([#, #, #, #, #], k=2, init=[#, #]") == points + start
    steps = list(cl.lloyd_steps(points, 2, init=start))
    left, right = clusters(points, steps[1].labels)
    (a,), (b,) = steps[2].centres
    says("Take the points #, with k = # … start at # and at #", points, len(start), *start)
    says(
        "The point # joins the centre at #. The points # join the centre at #",
        left,
        start[0],
        right,
        start[1],
    )
    says("stays at #. The second moves to (#)/4 = #", a, right, b)
    says("are now at #", [a, b])
    (first,), (second,), nobody = (np.take(points, step.moved) for step in steps[3::2])
    assert not len(nobody)
    says("Will # be one of them", second)
    says(
        "In round #, only the point # changes cluster. The point # stays",
        steps[3].iteration,
        first,
        second,
    )
    says("it is # away from the first centre and only # away", second - a, b - second)
    says(
        "move, to # and about #. Now the point # … in round #",
        *steps[4].centres,
        second,
        steps[5].iteration,
    )
    says(
        "a centre with # points moves from # … = #",
        len(right),
        [start[1], b],
        steps[1].inertia - steps[2].inertia,
    )


def the_middle_cluster_loses_both_points():
    points = np.array([0, 10, 11, 12, 14, 26, 27, 29])
    steps = list(cl.lloyd_steps(points, 3, init=[0, 26, 27]))
    assert np.flatnonzero(steps[2].labels == 1).tolist() == steps[3].moved.tolist() == [4, 5]
    (a, b), (to_a, to_b) = points[steps[3].moved], steps[3].labels[steps[3].moved]
    says("first holds #, so its centre moves to #", [a, b], steps[2].centres[1])
    says("assignment, # is nearer to centre #, and # is nearer to centre #", a, to_a, b, to_b)
    repair = [step.phase for step in steps].index("repair")
    says("Go to step # in the widget", repair)
    says("left in cluster #", steps[repair].emptied)
    says("Watch cluster #", steps[repair].emptied)


def a_local_minimum_as_bad_as_you_like():
    points = [0, 2, 10, 12, 20, 22]
    bad, good = (cl.lloyd(points, 3, init=start) for start in ([0, 2, 16], [1, 11, 21]))
    says(
        "The points # on a line, in two … are at #, and the inertia is #",
        points,
        bad.centres,
        bad.inertia,
    )
    says("they are at #, and the inertia is #", good.centres, good.inertia)
    for L in (10, 11, 1000):
        points = [0, 2, L, L + 2, 2 * L, 2 * L + 2]
        end = cl.lloyd(points, 3, labels=[0, 1, 2, 2, 2, 2])
        (a,), (b,), (g,) = end.centres
        says("The points are now #, L", points[:2])
        says(
            "The clusters are # and the four other points, whose barycentre is #L + 1",
            [a, b],
            (g - 1) / L,
        )
        says("It is #L + 1 away … the centre at #", (g - L - 1) / L, b)
        says(
            "is 2 (#L + 1)^2 + 2 (#L - 1)^2 = L^2 + #",
            (g - L - 1) / L,
            (g - L - 1) / L,
            end.inertia - L**2,
        )
        says("lower partition has the inertia #", cl.inertia(points, good.labels))


def two_centres_share_a_clump_and_one_drag_rescues_the_run():
    ruspini = cl.load("ruspini")
    good, bad = (cl.lloyd(ruspini, 4, init="points", seed=seed) for seed in (0, 4))
    says("two groups. The inertia is #", round(bad.inertia))
    says("the run ends at #", round(good.inertia))
    says("runs with k = # still disagree", len(bad.centres))
    clumps = [set(good.labels[bad.labels == c]) for c in range(4)]
    assert sorted(map(len, clumps)) == [1, 1, 1, 2]
    centres = bad.centres.copy()
    spare = next(c for c in range(4) if clumps.count(clumps[c]) == 2)
    centres[spare] = good.centres[min(max(clumps, key=len))]
    assert cl.lloyd(ruspini, 4, init=centres).inertia == pytest.approx(good.inertia)


def the_periods_and_what_they_spend_on():
    restarts = says.in_code("restarts=#, seed=0) budget")
    says("it makes # runs", restarts)
    best = cl.lloyd(SCALED, 4, init="points", restarts=restarts, seed=0)
    means, years = BUDGET.means(best.labels), BUDGET.members(best.labels)
    early, interwar, rebuilding, boom = sorted(years, key=years.get)
    says("the years up to # (cluster #)", years[early][-1], early)
    for c, name in [(interwar, "between"), (rebuilding, "when"), (boom, "a time")]:
        says(f"- #, {name} … (cluster #)", [years[c][0], years[c][-1]], c)
    total = inertia(SCALED.values)
    says("within the clusters is # … explains #/#", best.inertia, total - best.inertia, total)
    says(
        "Up to # (cluster #), … take #",
        years[early][-1],
        early,
        (means["DEF"] + means["DET"])[early] / 100,
    )
    assert round(means["ANC"][early]) == 0
    says(
        "Between the wars (cluster #) … almost nothing to #", interwar, means["ANC"][interwar] / 100
    )
    debt = means["DET"][[rebuilding, boom]]
    assert debt == pytest.approx([5, 5], abs=1)
    says("debt falls to about #", debt.mean() / 100)
    assert means["LOG"].argmax() == means["CMI"].argmax() == rebuilding
    assert means["EDU"].argmax() == boom
    says("industry (cluster #), and later to education (cluster #)", rebuilding, boom)


def problems_2_and_3():
    m, other = np.array([1, 1]), np.array([5, 3])
    says("Two centres are at (#)", [m, other])
    says("We need (a - #)^2 + (b - #)^2 = (a - #)^2 + (b - #)^2", *m, *other)
    border = np.array([*2 * (other - m), other @ other - m @ m])
    says("left with #a + #b = #, or #a + b = #", *border, *(border / border[1])[[0, 2]])
    n, p, k, rounds, size, speed = 10**6, 10, 100, 50, 8, (10, 9)
    says("with # columns, and you want # clusters. Your computer does # operations", p, k, speed)
    says("do # rounds take … takes # bytes", rounds, size)
    says("So # rounds take about a minute", rounds)
    assert round(rounds * n * k * p / pow(*speed) / 60) == 1
    says(
        "would hold # numbers, which is # million bytes",
        [speed[0], math.log10(n * k)],
        n * k * size / 1e6,
    )


def the_settings_of_the_experiments():
    low, stop, seeds = says.in_code("for k in range(#, #): results … range(#)")
    says("For each k from #, run Lloyd's algorithm from # seeds", [low, stop - 1], seeds)
    says("With k = #, every start", says.in_code("k = #: 1 different"))
    n, tol, starts = says.in_code('"uniform", #) for tol in [0, 0.001, #] … range(#)')
    says("With tol=#, … less than # … We try # starts on # evenly", tol, tol, starts, n)
