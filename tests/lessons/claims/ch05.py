import math
from types import SimpleNamespace

import numpy as np
import pytest

import clusterlab as cl
from clusterlab.partition import swaps
from clusterlab.partition.seeding import parallel_draws
from support.by_hand import (
    SCALED,
    SIX,
    inertia,
    squared,
)
from support.oracles import PUBLISHED
from support.prose import Lesson

says = Lesson("ch05")
UNTIED = [
    "from 0 (never) to 1 (always)",
    "that is about 1 in",
    "the curve is near 1 after",
    "try r = 1, 2, 3 and so on",
    "random numbers near 0",
    "the total is above 0",
    "at distance 0 from this centre",
    "where L > 1",
    "Take k = 1",
    "With 1,000 centres",
    "If the result is above 1, use 1",
    "weight 12 counts as 12 points",
]


def _weights(points, centres):
    """Return D² for each point."""
    return (np.subtract.outer(points, centres) ** 2).min(axis=1)


def the_irises():
    optimum = PUBLISHED["iris"][-1]
    says("measurements of # iris flowers … has the inertia #", len(cl.load("iris")), optimum)
    says("We know that # is the optimum", optimum)
    some, many = says.in_code("Lloyd, 1 run … restarts=#, … restarts=#,")
    says("run Lloyd's algorithm # times", some)
    says(
        "With this seed, # runs of Lloyd's algorithm do not reach #. Even # runs",
        some,
        optimum,
        many,
    )
    says("# runs of Hartigan's algorithm reach", some)
    few, missed, hartigan = says.in_output(
        "Lloyd, 100 runs: # Lloyd, 1,000 runs: # Hartigan, 100 runs: #"
    )
    assert few > missed > hartigan == round(optimum, 3)


def a_hundred_starts_of_hartigan_reach_the_iris_optimum_about_half_the_time():
    iris, rng = cl.load("iris"), np.random.default_rng(0)
    chance = np.mean([cl.hartigan(iris, 10, seed=rng).inertia < 25.8345 for _ in range(1500)])
    assert 0.3 < 1 - (1 - chance) ** 100 < 0.75


def one_point_in_each_group():
    def chance(k):
        return math.factorial(k) / k**k

    k = 4
    says("The second is in a new group # times out of #", k - 1, k)
    says("The third is in a new group # times out of #", k - 2, k)
    says("The last is in a new group # time out of #", k - 3, k)
    says(
        "the chances: #, which is about #. This product is #!/#^#",
        np.arange(k, 0, -1) / k,
        chance(k),
        k,
        k,
        k,
    )
    says("that is about 1 in #", round(1 / chance(9), -3))
    k, sure = 3, 0.95
    fails = 1 - chance(k)
    needed = math.ceil(math.log(1 - sure) / math.log(fails))
    says("to have a # chance", sure)
    says(
        "The chance is # = #. So r starts all fail with the chance (#)^r",
        np.arange(k, 0, -1) / k,
        chance(k),
        [fails * k**2, k**2],
    )
    says(
        "at most #. For r = # it is #, and for r = # it is #. You need # starts",
        1 - sure,
        needed - 1,
        fails ** (needed - 1),
        needed,
        fails**needed,
        needed,
    )


def the_chances_of_k_means_plus_plus():
    points = [0, 1, 3, 10]
    a, b, c, d = points
    first, second, other = (_weights(points, centres) for centres in ([a], [a, d], [c]))
    total = first.sum()
    says("take the points #. Suppose that the first centre is #", points, a)
    says("| Point | # | Total … | D | # | | | D^2 | # | # |", points, np.sqrt(first), first, total)
    says("| Chance | # | # | # |", first[0], [[w, total] for w in first[1:]], (first / total).sum())
    says("will probably be #. The point # cannot", points[first.argmax()], a)
    says(
        "over the points #. With a centre at #, the point # has the chance #/#",
        points,
        a,
        d,
        first[3],
        total,
    )
    says(
        "centres at #, the point # has the chance #, and the point # has #",
        [a, d],
        c,
        [second[2], second.sum()],
        b,
        [second[1], second.sum()],
    )
    says(
        "Once # is a centre, its D is #, and the point # becomes",
        d,
        second[3],
        points[second.argmax()],
    )
    says("Take the points # again. This time, the first centre is #", points, c)
    says("The values of D^2 are #. Their total is #", other, other.sum())
    says(
        "So the chances are #. The point # is drawn #",
        [[w, other.sum()] if w else w for w in other],
        d,
        other[3] / other.sum(),
    )
    says("on a centre has D = #, so its chance is #", first[0], first[0] / total)


def the_fifth_draw_doubles_up_and_lloyd_mends_it():
    nine = cl.generate("blobs", 180, k=9)
    start = cl.initialise(nine, 9, seed=0)
    clumps = [nine.groups[(nine.values == centre).all(axis=1)][0] for centre in start]
    assert (len(set(clumps[:4])), len(set(clumps[:5])), len(set(clumps))) == (4, 4, 8)
    assert cl.adjusted_rand(cl.lloyd(nine, 9, init=start).labels, nine.groups) == 1
    says(
        "The fifth centre, which has the number #",
        next(i for i, c in enumerate(clumps) if c in clumps[:i]),
    )


def the_best_partition_gives_the_stray_point_no_cluster_of_its_own():
    stray = np.vstack([cl.generate("blobs", 200, k=4), [[25, 3]]])
    assert cl.best_partition(stray, 4, seed=0).sizes.min() == 50
    n, k = says.in_code('groups = cl.generate("blobs", #, k=#)')
    says("four groups of # points", n / k)
    says("no centre has # points, and their # smaller", n / k, n / k)


def which_start_wins_depends_on_the_table():
    def hits(table, start):
        best = cl.exact_partition(table, 4).inertia * (1 + 1e-9)
        return sum(
            run(table, 4, init=start, seed=s).inertia < best
            for s in range(30)
            for run in (cl.lloyd, cl.hartigan)
        )

    assert hits(SCALED, "partition") > hits(SCALED, "k-means++")
    assert hits(cl.load("ruspini"), "k-means++") > 1.5 * hits(cl.load("ruspini"), "points")


def the_guarantee():
    k, large, factor = 4, 1000, 8
    bound = round(factor * (math.log(k) + 2))
    says("W le # (ln k + 2) … at most about # times", factor, bound)
    says("at most # times its inertia", factor)
    says(
        "ln # is about #, and ln # is about #. So for k = #",
        k,
        math.log(k),
        large,
        round(math.log(large)),
        k,
    )
    says("A factor of # sounds", bound)
    says(
        "starts at about # times the optimum, far below #",
        round(says.in_output("k-means++: starts at #")),
        bound,
    )
    says("on the # points of chapter", len(cl.load("ruspini")))
    average = np.mean([squared(SIX, m).sum() for m in SIX])
    says("inertia is exactly #W", average / inertia(SIX))
    says("W^*/n = #W", average / inertia(SIX))


def restarts():
    high, low, tiny = says.in_figure("restarts", "q = # q = # q = #")
    fails = (1 - high) ** 10
    says(
        "if q = #, ten runs all fail with the chance #^10 = #. So we succeed about #",
        high,
        1 - high,
        fails,
        1 - fails,
    )
    nearly_sure = [math.log(0.01) / math.log(1 - q) for q in (high, low)]
    says("For q = #, the curve is near 1 after # runs", high, 5 * math.ceil(nearly_sure[0] / 5))
    says("For q = #, it needs about # runs", low, round(nearly_sure[1], -1))
    runs = says.figure("restarts").axes[0].lines[0].get_xdata()[-1]
    says(
        "For q = #, it is still below # after # runs",
        tiny,
        math.ceil(10 * (1 - (1 - tiny) ** runs)) / 10,
        runs,
    )
    says("how many of # runs reach", says.in_code("def successes … range(#)"))


def the_run_to_be_swapped_has_a_shared_clump_and_a_stretched_cluster():
    nine = cl.generate("blobs", 180, k=9)
    labels = cl.lloyd(nine, 9, init="points", seed=0).labels
    shared = np.histogram2d(labels, nine.groups.astype(int), bins=9)[0] >= 5
    assert min(shared.sum(axis=0).max(), shared.sum(axis=1).max()) >= 2


def swapping():
    says("The # points, three times", len(cl.load("ruspini")))
    says(
        "two groups, with inertia #. Second … with inertia #",
        *says.in_figure("swap", "Stuck: W = # … again: W = #"),
    )
    most = swaps.usual_swaps(SimpleNamespace(points=SIX, k=100))
    says("takes the best of # runs … up to # swaps", swaps.RESTARTS, most)


def the_long_rectangle():
    height, L = 1, 10
    corners = np.array([[0, 0], [0, height], [L, 0], [L, height]])
    weights = squared(corners[1:], corners[0])
    says("rectangle of height # and width … both for L = #", height, L)
    says("its chance is #, for every", [(weights == height**2).sum(), len(weights)])
    says("corners have D^2 = #, L^2 and L^2 + #", weights[0], weights[2] - L**2)
    says.formula("1/(2L", {"L": L}, weights[0] / weights.sum())
    says.formula(r"4 \times (L", {"L": L}, inertia(corners[::2], corners[1::2]))
    says("For L = #, that is #/#", L, weights[0], weights.sum())
    says(
        "has the inertia # times (L/2) … (1/2)^2 = #",
        len(corners),
        inertia(corners[:2], corners[2:]),
    )
    corners, rng = np.array([[0, 0], [0, 1], [2, 0], [2, 1]]), np.random.default_rng(0)
    bad = [cl.lloyd(corners, 2, seed=rng).inertia == 2**2 for _ in range(2000)]
    assert np.mean(bad) == pytest.approx(1 / (2 * 2**2 + 2), abs=0.02)


def two_parallel_rounds_usually_reach_every_clump():
    blobs = cl.generate("blobs", 1000, k=4)
    clumps = blobs.groups
    runs = [list(parallel_draws(blobs.values, 4, np.random.default_rng(s)))[:3] for s in range(50)]
    assert (
        np.mean([len({clumps[i] for draw in run for i in draw.drawn}) == 4 for run in runs]) > 0.9
    )


def being_stuck_and_a_spoilt_optimum():
    runs = "the inertia # lloyd: inertia #, # rows with their group hartigan: inertia #, # rows"
    truth, lloyd, few, _, many = says.in_output(f"1000 columns: the true groups have {runs}")
    assert lloyd > truth
    assert few < 60 < 80 < many
    truth, _, _, hartigan, right = says.in_output(f"10000 columns: the true groups have {runs}")
    assert hartigan < truth - 100
    assert right < 70
