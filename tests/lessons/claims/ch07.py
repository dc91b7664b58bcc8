import math
from itertools import combinations

import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

import clusterlab as cl
from support.by_hand import (
    clusters,
    inertia,
    mean,
    merge_cost,
)
from support.prose import Lesson

says = Lesson("ch07")
UNTIED = [
    "must be 0 between a thing and itself",
    "In 1989, Tricot",
    "A gap of 100 km",
    "beta is never 0",
    "are all 0",
    "studied it in 1967",
    "and C all 0?",
    "n_j = 1 and W_j = 0",
    "is not 0",
    "fails at k = 3",
    "beta > 0 and alpha < 0",
    "| beta = 1 for two single points",
    "We put 1 on top",
    "give the size 3",
    "unless beta = 0",
    "f(i) = 0 for a single point",
    "about 20 versicolor. One holds about 30 virginica",
    "flowers, not about 20",
    "Recherche opérationnelle 23",
]


def _pairs(labels):
    return {
        (i + 1, j + 1) for i, j in combinations(range(len(labels)), 2) if labels[i] == labels[j]
    }


def _sums(a, b, power):
    """Return the two spreads and the separation: Δii, Δij and Δjj."""
    return [(np.abs(np.subtract.outer(x, y)) ** power).sum() for x, y in [(a, a), (a, b), (b, b)]]


def the_villages():
    d = np.abs(np.subtract.outer(*[[0, 4, 9, 17]] * 2))
    says("| Q | # | | | | R | # | | | S | # |", d[1, :1], d[2, :2], d[3, :3])
    says("at the height #. The next … R is # from P and # from Q", d[0, 1], *d[2, :2])
    for name, across in [
        ("P, Q and R", d[2, :2]),
        ("P, Q and S", d[3, :2]),
        ("R and S", d[3, 2:3]),
    ]:
        says(f"| {name} | # | # |", across, [across.min(), across.max(), across.mean()])
    single, complete, average = (
        cl.agglomerate(distances=d, index=name).heights()
        for name in ("single", "complete", "average")
    )
    assert single[0] == complete[0] == average[0] == d[0, 1]
    assert average[2] == pytest.approx(d[3, :3].mean())
    says("Single linkage adds R at # and S at #", *single[1:])
    says("joins R with S at #, and everything at #", *complete[1:])
    says("Average linkage adds R at # and S at #", *average[1:])
    says("= #, as in figure 7.2", average[2])


def the_single_link_parts_the_rings_and_chains_the_irises():
    rings = cl.generate("rings", 200)
    assert cl.adjusted_rand(cl.agglomerate(rings, "single").cut(2), rings.groups) == 1
    assert np.bincount(cl.agglomerate(cl.load("iris"), "single").cut(3)).tolist() == [50, 98, 2]
    says("to iris, and set k to #", len(set(cl.load("iris").groups)))


def the_cities():
    roads = cl.load("eurodist")
    d, tree = roads.values, cl.agglomerate(distances=roads, index="average")
    says("between # European cities", len(d))
    says("tree of the # cities", len(d))
    says(
        "{} and {} merge first, because they are only # km".format(
            *(roads.rows[i] for i in tree.merges[0])
        ),
        tree.heights()[0],
    )
    assert roads.members(tree.cut(2))[0] == ["Athens", "Rome"]
    assert (d[:, :, None] + d[None] < d[:, None]).any()
    athens, rome, gibraltar = map(roads.rows.index, ("Athens", "Rome", "Gibraltar"))
    legs = d[athens, rome], d[rome, gibraltar]
    says(
        "gives # km from Athens to Gibraltar, but only # = # km",
        d[athens, gibraltar],
        legs,
        sum(legs),
    )


def the_adjusted_rand_index():
    first, second = [0, 0, 0, 1, 1, 1], [0, 0, 1, 1, 1, 1]
    rows, columns = (clusters(range(1, 7), labels) for labels in (first, second))
    both = sorted(_pairs(first) & _pairs(second))
    N, a, b, t = math.comb(6, 2), len(_pairs(first)), len(_pairs(second)), len(both)
    says("partition 1 is #; - partition 2 is #", rows, columns)
    says("The # pairs of six … keeps # of them together, and partition 2 keeps #", N, a, b)
    says("shaded: # with #, # with #, # with #, and # with #", *np.ravel(both))
    says("make N = # pairs … a = # pairs … b = # … t = #", N, a, b, t)
    says("Is # a lot", t)
    says(
        "keeps # of the # pairs together … about # of partition 1's # pairs. That is ab/N = #",
        b,
        N,
        b / N,
        a,
        a * b / N,
    )
    says.formula(
        r"\text{adjusted",
        {
            "t": t,
            "a": a,
            "b": b,
            "N": N,
            r"\text{adjusted Rand index}": cl.adjusted_rand(first, second),
        },
    )
    says.formula("m(m", {"m": len(first)}, N)
    says("mean of a and b, which is #", (a + b) / 2)
    assert cl.adjusted_rand(first, second) == pytest.approx(adjusted_rand_score(first, second))
    says(
        "= frac # - # # - # = #",
        t,
        a * b / N,
        (a + b) / 2,
        a * b / N,
        cl.adjusted_rand(first, second),
    )
    counts = np.asarray(cl.contingency(first, second))
    says(
        "| | # | Total | … | # | # | | # | # | | Total | # |",
        columns,
        rows[0],
        [counts[0], counts[0].sum()],
        rows[1],
        [counts[1], counts[1].sum()],
        [counts.sum(axis=0), counts.sum()],
    )
    inside, across, down = (
        m * (m - 1) / 2 for m in (counts, counts.sum(axis=1), counts.sum(axis=0))
    )
    says(
        "Groups of # points hold # pairs, so t = # … a = # … b = # … N = #",
        counts,
        inside,
        t,
        across,
        down,
        N,
    )
    same, unrelated = (
        cl.adjusted_rand(first, first),
        round(cl.adjusted_rand(*np.random.default_rng(0).integers(3, size=(2, 2000))), 1),
    )
    says("It is # when the two partitions are the same. It is about #", same, unrelated)
    says("is # for two equal partitions, and about #", same, unrelated)


I, J, K = [0, 2], [6, 10], [18, 30]  # noqa: E741


def _index(name, a, b, power=1):
    return np.dot(cl.L_INDICES[name].weights(len(a), len(b)), _sums(a, b, power))


def athens_and_rome_are_too_near():
    roads = cl.load("eurodist")
    (north, east), (north2, east2) = np.radians([(37.9838, 23.7275), (41.9028, 12.4964)])
    cosine = np.sin(north) * np.sin(north2) + np.cos(north) * np.cos(north2) * np.cos(east - east2)
    says(
        "puts them # km apart … is # km long",
        roads["Rome"][roads.rows.index("Athens")],
        round(6371 * np.arccos(cosine)),
    )


def the_first_rows_win_a_tie():
    assert cl.agglomerate([0, 1, 2]).cut(2).tolist() == cl.agglomerate([2, 1, 0]).cut(2).tolist()


def the_running_example():
    own, across, other = _sums(I, J, 1)
    says("holds the points #, on a line … holds the points # … here both are #", I, J, len(I))
    for x in I:
        says(f"From the point {x}, … are #", np.subtract(J, x))
    says("From the point #, the distances are … From the point #, they", *I)
    says("6 + 10 + 4 + 8 = #", across)
    says("2 + 2 = # … 4 + 4 = #", own, other)
    says("it gives 28/4 = #", _index("average", I, J))
    alpha, beta, gamma = weights = cl.L_INDICES["tricot2"].weights(len(I), len(J))
    says("The coefficients are #. Now", weights)
    for name, total, weight in [
        ("spread of cluster i", own, alpha),
        ("separation", across, beta),
        ("spread of cluster j", other, gamma),
    ]:
        says(f"| {name} | # |", [total, weight, total * weight])
    says("14 - 1 - 2 = #", _index("tricot2", I, J))


def the_example_with_squares():
    own, across, other = sums = _sums(I, J, 2)
    for name, points, spread in [("i", I, own), ("j", J, other)]:
        says(
            f"cluster {name}, with the points # | g_{name} = # | W_{name} = # | "
            f"Delta_{name * 2} = #",
            *(points, mean(points), inertia(points), spread),
        )
    apart = mean(J) - mean(I)
    assert _index("centroid", I, J, 2) == apart**2
    says(
        "8^2 = #. The barycentres are # apart … is #. We want to get this #",
        across,
        apart,
        *[apart**2] * 2,
    )
    says("Their three sums were #", sums)
    for a in range(3):
        alpha, beta, _ = weights = cl.power_index(a).weights(len(I), len(J))
        ending = ["They stay", "Each is", "They become"][a]
        says(f"| # | {ending}", [a, alpha, beta, np.dot(weights, sums)])


def the_worked_update():
    index, union = cl.L_INDICES["tricot2"], I + J
    says("a third cluster, with the points #", K)
    for spread, pair, a, b in [("ii", "i, j", I, J), ("jj", "i, k", I, K), ("kk", "j, k", J, K)]:
        cluster = {"ii": I, "jj": J, "kk": K}[spread]
        stored = _sums(cluster, cluster, 1)[0], _index("tricot2", a, b)
        says(f"| Delta_{spread} = # | D({pair}) = # |", *stored)
    for phrase, a, b in [("11 + 1 + 2", I, J), ("39 + 1 + 6", I, K), ("24 + 2 + 6", J, K)]:
        says(f"({phrase}) = #", _sums(a, b, 1)[1])
    spread, separation, _ = _sums(union, K, 1)
    says("92 + 64 = #", separation)
    says("union's spread is … = #", spread)
    says(
        "the coefficients of tricot2 are #. So the new index is … = #",
        index.weights(4, 2),
        _index("tricot2", union, K),
    )
    says("| each of the three old pairs | # |", index.weights(2, 2))
    says("| the new pair, u and k | # |", index.weights(4, 2))
    A, B, C, E, F, G = index.update_coefficients(2, 2, 2)
    says("In the example, E = #, F = # and G = #", E, F, G)
    says("check the box: #", A * _sums(I, I, 1)[0])
    np.testing.assert_allclose([A, B, C], [-1 / 12, -1 / 12, 1 / 12])


def the_tables_of_coefficients():
    ni, nj = 3, 5
    n = ni + nj
    weights = {name: index.weights(ni, nj)[:2] for name, index in cl.L_INDICES.items()}

    def factors(name, alpha, beta):
        """Return what is left of α and β, without the parts that depend on the sizes."""
        return np.divide(weights[name], [alpha, beta])

    for name, formula, alpha, beta in [
        ("centroid", "… its square | -1/(# n_i^2) | #/(n_i n_j)", 1 / ni**2, 1 / (ni * nj)),
    ]:
        a, b = factors(name, alpha, beta)
        says(f"| {name} | {formula} |", -1 / a, b)
    says("| The separation | the distance | # | # |", *weights["total"])
    says(
        "between the clusters | the distance | # | #/(n_i n_j) |",
        *factors("average", 1, 1 / (ni * nj)),
    )
    a, b = factors("ward", -nj / (ni * n), 1 / n)
    assert a == pytest.approx(1)
    says("| -n_j/(n_i n) | #/n |", b)
    for name, formula, part in [
        ("inertia", "n", n),
        ("variance", "n^2", n**2),
        ("pairs", "(n(n - 1))", n * (n - 1)),
    ]:
        alpha, beta = weights[name]
        says(f"| beta/# | #/{formula} |", beta / alpha, beta * part)
    symbols = dict(
        zip([r"\alpha", r"\beta", r"\gamma"], cl.L_INDICES["tricot2"].weights(ni, nj), strict=True)
    )
    says.formula(r"\alpha = -\frac{1}{2 n_i},", symbols | {"n_i": ni, "n_j": nj})
    says("average linkage has alpha = #", weights["average"][0])


def an_inversion():
    P, Q, R = points = [[0, 0], [4, 0], [2, 3.6]]
    first, second = cl.agglomerate(points, "centroid").heights()
    above = math.dist(R, mean([P, Q]))
    says(
        "P and Q are # apart, and R is # above … merge at #. Then R joins them at #",
        math.dist(P, Q),
        above,
        first,
        second,
    )
    says("4^2 = #. But R is only # from … = #", first, above, second)


def the_update_for_average_linkage():
    ni, nj = 3, 5
    update = cl.L_INDICES["average"].update_coefficients(ni, nj, 4)
    assert update == pytest.approx([0, 0, 0, 0, ni / (ni + nj), nj / (ni + nj)])


def the_family_with_an_exponent():
    def exponent_of(name):
        wanted = pytest.approx(cl.L_INDICES[name].weights(3, 5))
        return next(a for a in range(4) if cl.power_index(a).weights(3, 5) == wanted)

    assert [exponent_of(name) for name in ("tricot1", "tricot3", "centroid")] == [0, 2, 2]
    says("With a = #, nothing divides", exponent_of("tricot1"))
    says("when a reaches #", exponent_of("tricot1"))
    says(
        "They are all 0 when a = #",
        [a for a in np.arange(0, 4, 0.25) if cl.power_index(a).is_lance_williams],
    )
    iris = cl.load("iris")
    says("of the # irises", len(iris))
    typed = cl.LIndex(lambda ni, nj: -nj / (ni * (ni + nj)), lambda ni, nj: 2 / (ni + nj))
    says(
        "Rand index is then #",
        cl.adjusted_rand(*(cl.agglomerate(iris, index).cut(4) for index in (typed, "ward"))),
    )
    says("so that beta = # for two", cl.power_index(1).weights(1, 1)[1])


def problem_1():
    a, b, c, d, e, f = chain = [0, 10, 21, 33, 46, 60]
    single, complete = (cl.agglomerate(chain, name) for name in ("single", "complete"))
    says("Take the points # on a line. Cut", chain)
    says(
        "between neighbours are # … clusters are # and #. Complete",
        single.heights(),
        *clusters(chain, single.cut(2)),
    )
    first, second, third, fourth, _ = complete.heights()
    says(
        "first merges #, at #. Adding # would cost #, so it merges # instead, at #",
        [a, b],
        first,
        c,
        c - a,
        [c, d],
        second,
    )
    says("Then it merges #, at #. Then … at #", [e, f], third, fourth)
    says("Its two clusters are # and #", *clusters(chain, complete.cut(2)))
    assert (single.cut(2).sum(), complete.cut(2).sum()) == (1, 2)


def problems_2_and_3():
    first, second = [0, 0, 1, 1], [0, 1, 0, 1]
    a, b = _pairs(first), _pairs(second)
    says("of the partitions #", [clusters(range(1, 5), labels) for labels in (first, second)])
    says(
        "There are N = # pairs. Each partition keeps # … a = b = # … t = #",
        math.comb(len(first), 2),
        len(a),
        len(b),
        len(a & b),
    )
    says("would give #. The index is … = #", (len(a) + len(b)) / 2, cl.adjusted_rand(first, second))
    two, one = np.array([1, 7]), 4.5
    assert two.mean() < one < np.sqrt((two**2).mean())
    says("at the distances # from one cluster, and #", two, one)
    says(
        "is nearer: (#)/2 = #, against #. With … (#)/2 = #, against #",
        two,
        two.mean(),
        one,
        two**2,
        (two**2).mean(),
        one**2,
    )


def the_discount_in_the_first_index():
    X = cl.generate("uniform", 9)
    tree = cl.agglomerate(X, "tricot1")
    A, B = (X[tree.cut(2) == c] for c in (0, 1))
    gap, spreads = (
        ((A.mean(axis=0) - B.mean(axis=0)) ** 2).sum(),
        [cl.inertia(C, [0] * len(C)) for C in (A, B)],
    )
    assert len(A) != len(B)
    assert tree.heights()[-1] == pytest.approx(
        len(A) * len(B) * gap - (len(A) - len(B)) * (spreads[0] - spreads[1])
    )


def the_updates_of_other_indices():
    x, y = 3, 8
    smaller, larger = ((pick(x, y) - (x + y) / 2) / abs(x - y) for pick in (min, max))
    says("With H = #, this gives the smaller … With H = #", smaller, larger)
    *_, E, F, G = cl.L_INDICES["centroid"].update_coefficients(1, 1, 1)
    assert F == G
    says("weighted index has F = G = # … has F = G = # and E = #", F, F, E)
    says("F = # would mean … divides beta by #, and the second by #", F, 1 / F, 1 / F**2)


def the_nine_trees():
    iris = cl.load("iris")
    says("holds # flowers of each", len(iris) / len(set(iris.groups)))
    says("One holds the # setosa", (iris.groups == iris.groups[0]).sum())
    names = ["tricot1", "tricot2", "tricot3"] * 2 + ["ward", "ward", "tricot2-sqrt"]

    def cuts(prepare):
        for number, name in enumerate(names, start=1):
            how = {"power": 2} if number in (1, 2, 3, 7) else {"metric": "cityblock", "power": 1}
            yield number, cl.agglomerate(iris, prepare(cl.L_INDICES[name]), **how).cut(4)

    def sloping(trees):
        return [number for number, cut in trees.items() if np.bincount(cut).max() > 130]

    def versicolor(cut):
        counts = np.asarray(cl.contingency(cut, iris.groups))
        return counts[(counts[:, 1] / counts.sum(axis=1)).argmax(), 1]

    defined, once = dict(cuts(lambda index: index)), dict(cuts(cl.LIndex.pairs_once))
    wards = [number for number, name in enumerate(names, start=1) if name == "ward"]
    failed_in_the_paper = [4, 5]
    assert set(failed_in_the_paper) < set(sloping(defined))
    surprises = sorted(set(sloping(defined)) - set(failed_in_the_paper))
    says(
        "Trees # slope down … Trees # split",
        sloping(defined),
        sorted(set(defined) - set(sloping(defined))),
    )
    says("Trees # show no clusters at all", failed_in_the_paper)
    says("Trees #, which are Ward's … Trees # show none", wards, failed_in_the_paper)
    says("In trees #, one cluster takes", surprises)
    says("versicolor has # flowers", versicolor(defined[3]))
    says("Only tree # still slopes", sloping(once))
    says("Now trees # show the four", surprises)
    few = [n for n, cut in once.items() if n not in sloping(once) and versicolor(cut) < 10]
    says("Trees # still have only # flowers", few, list({versicolor(once[n]) for n in few}))


def one_merge_lower_figure_6_looks_like_figure_3():
    iris = cl.load("iris")
    sixth = cl.agglomerate(iris, "tricot3", metric="cityblock", power=1).cut(5)
    assert cl.adjusted_rand(sixth, cl.agglomerate(iris, "tricot3").cut(4)) > 0.9


def figure_5_depends_on_the_order_of_the_rows():
    iris, index = cl.load("iris"), cl.L_INDICES["tricot2"].pairs_once()
    orders = [np.random.default_rng(seed).permutation(150) for seed in range(6)]
    scores = [
        cl.adjusted_rand(
            iris.groups[o], cl.agglomerate(iris[o], index, metric="cityblock", power=1).cut(4)
        )
        for o in orders
    ]
    assert min(scores) < 0.05
    assert max(scores) > 0.64


def the_algebra_of_spreads_and_separations():
    i, j = np.split(np.random.default_rng(0).normal(size=7), [3])
    own, across, other = _sums(i, j, 2)
    symbols = {
        "n_i": len(i),
        "n_j": len(j),
        "g_i": mean(i),
        "g_j": mean(j),
        "W_i": inertia(i),
        "W_j": inertia(j),
    }
    symbols |= {r"\Delta_{ii}": own, r"\Delta_{ij}": across, r"\Delta_{jj}": other}
    for opening in (
        r"\Delta_{ij} = n_j\, W_i + n_i\, W_j",
        r"\Delta_{ii} = 2\,",
        r"W_i = \Delta",
        r"\lVert g_i - g_j \rVert^2 =",
    ):
        says.formula(opening, symbols)
    for opening, value in [
        (r"2\, n_i\, n_j/", 2 * merge_cost(i, j) / (mean(i) - mean(j)) ** 2),
        (
            r"\Delta_{ij} - ",
            np.dot(cl.L_INDICES["tricot1"].weights(len(i), len(j)), [own, across, other]),
        ),
    ]:
        says.formula(opening, symbols, value)
    a = 1.5
    alpha, beta, _ = cl.power_index(a).weights(len(i), len(j))
    says.formula(r"\alpha = -\frac{1}{2\,", symbols | {"a": a, r"\alpha": alpha, r"\beta": beta})


def the_algebra_of_the_general_update():
    index, sizes = cl.L_INDICES["variance"], {"i": 2, "j": 3, "k": 4, "u": 5}
    symbols = index.update_coefficients(*map(sizes.get, "ijk"))._asdict()
    for pair in ("ij", "ik", "jk", "uk"):
        weights = index.weights(*map(sizes.get, pair))
        symbols |= {
            rf"\{name}_{{{pair}}}": weight
            for name, weight in zip(("alpha", "beta", "gamma"), weights, strict=True)
        }
    for opening in (
        r"F = \beta",
        r"E = \frac{2",
        r"E \alpha_{ij} =",
        r"F \alpha_{ik} =",
        r"A = \alpha",
    ):
        says.formula(opening, symbols)
