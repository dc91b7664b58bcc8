import math

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import clusterlab as cl
from support.by_hand import (
    PENGUINS,
    SIX,
    SIX_LABELS,
    clusters,
    inertia,
    mean,
    squared,
)
from support.prose import Lesson

says = Lesson("ch01")
UNTIED = [
    "A standardised value of 2 means",
    "B ge 0, we have",
    "per 100,000 people",
    "when the bracket is 0",
    "So when b ne 0",
    "both sides are 0",
    "so 0 le lVert v - bu",
    "which says that r^2 le 1",
    "When r = 0, this is",
    "percentages add up to 100",
]


def _split(X, labels):
    found = cl.dispersion(X, labels)
    assert found.within == pytest.approx(inertia(*clusters(X, labels)))
    return found.total, found.within, found.between


def the_tables():
    n, p = PENGUINS.values.shape
    for phrase in (
        "measured # penguins",
        "to sort # penguins",
        "of the # penguins",
        "of the # are",
    ):
        says(phrase, n)
    says("the last row is number #", PENGUINS.rows[-1])
    says("The penguins have p = # columns", p)
    says("shows # points, all in", len(cl.load("ruspini")))
    says("The # points are from", len(cl.load("ruspini")))
    says("each of the # states", len(cl.load("usarrests")))


def the_six_points():
    total, within, between = _split(SIX, SIX_LABELS)
    g = np.array([mean(SIX[:3]), mean(SIX[3:])])
    own, terms = g[SIX_LABELS], squared(SIX, g[SIX_LABELS])
    says("a table of six rows: (#)", SIX)
    says("n = # rows and p = # columns", *SIX.shape)
    says("For x_1 = (#) and x_3 = (#)", SIX[0], SIX[2])
    says("x_3 rVert^2 = … = 1 + 9 = #", squared(SIX[0], SIX[2]))
    labels = cl.best_partition(SIX, 2, seed=0).labels
    says("We number the clusters from #, … has the labels #", labels.min(), labels)
    says("g_0 = frac (#) 3 = (#), … frac (#) 3 = (#)", SIX[:3], g[0], SIX[3:], g[1])
    for i, (x, centre) in enumerate(zip(SIX, own, strict=True)):
        says(
            f"| x_{i + 1} = (#) | (#) | (#) | # = #",
            x,
            centre,
            x - centre,
            (x - centre) ** 2,
            terms[i],
        )
    says("The sum of the last column is #", within)
    says(
        "at its barycentre, (#). The lines carry the numbers #, which add up to #", g, terms, within
    )
    says("and T = #. Second … W = #. Third … B = #", total, within, between)
    says(
        "For our six points, g = (#) … = # from g, and stands for # points",
        mean(SIX),
        squared(g[0], mean(SIX)),
        len(SIX[:3]),
    )
    says("Notice that # = # + #", total, within, between)
    share = between / total
    says("It lies between #. For", [_split(SIX, each)[2] / total for each in ([0] * 6, range(6))])
    says("it is #/# = # … removes # of … explain # of it", between, total, share, share, share)


def four_points_on_a_line():
    points = [0, 2, 10, 14]
    says("four points on a line: #", points)
    says("shows the points # again", points)
    good, bad = (clusters(points, labels) for labels in ([0, 0, 1, 1], [0, 1, 0, 1]))
    phrase = "The clusters # have the barycentres #. So W = … = #."
    says(
        f"- {phrase} - {phrase}",
        good,
        mean(np.transpose(good)),
        inertia(*good),
        bad,
        mean(np.transpose(bad)),
        inertia(*bad),
    )
    assert cl.inertia([0, 10, 2, 14], [0, 0, 1, 1]) == inertia(*bad)
    before, move, (left, right) = inertia(*good), 2, map(mean, good)
    says("within # is the inertia", before)
    says("to the right, from #", [left, left + move])
    for centres in ([left + move, right], [left - move, right], [left, right + move]):
        after = cl.inertia(points, [0, 0, 1, 1], centres)
        says("raises the inertia by #, from #", after - before, [before, after])
    says("had # points and you moved its centre by # … = #", len(good[0]), move, after - before)


def huygens_theorem():
    points, m = SIX[:3], [4, 3]
    g = mean(points)
    from_m, from_g = squared(points, m), squared(points, g)
    assert cl.inertia(points, [0, 0, 0], [m]) == from_m.sum()
    says("m = (#) are #, in all #", m, from_m, from_m.sum())
    says("they are #, in all # … from g to m is #", from_g, from_g.sum(), squared(g, m))
    says("for three points: #", [from_m.sum(), from_g.sum(), len(points), squared(g, m)])
    zero = (points - g).sum(axis=0)
    says("vectors add up to (#) = (#)", points - g, zero)
    says(
        "A dot product with (#) is #. So the middle terms add up to #",
        zero,
        zero @ m,
        2 * zero @ (g - m),
    )


def standardising():
    first, second = PENGUINS.values[[0, 2]]
    squares = (first - second) ** 2
    says("differ by # grams, which adds #", abs(first - second)[3], squares[3])
    says("add less than #", 100 * math.ceil(squares[:3].sum() / 100))
    column = np.array([2, 4, 4, 10])
    says(
        "holds the values #. 1. Its mean is # … the mean are #",
        column,
        column.mean(),
        column - column.mean(),
    )
    says("= #. This is the column's variance … the variance is #", column.var(), column.std())
    scaled = cl.standardise(column)
    says("Our column becomes #", scaled)
    says(
        "has the mean # and the variance #. A variance of #",
        scaled.mean(),
        scaled.var(),
        scaled.var(),
    )
    bars = says.figure("standardising").axes[0].patches
    says("On one scale from #", [bars[0].get_x(), bars[-1].get_x() + 2 * bars[-1].get_width()])
    both = cl.standardise(PENGUINS.select("body_mass_g", "bill_length_mm")).values
    says("spread from about #", np.round([both.min(), both.max()]))


def the_clusters_of_the_penguins():
    raw, scaled, white = (
        np.asarray(cl.contingency(PENGUINS.groups, cl.best_partition(X, 3, seed=0).labels))
        for X in (PENGUINS, cl.standardise(PENGUINS), cl.whiten(PENGUINS))
    )
    says("clusters # each mix all three species", np.flatnonzero(raw.all(axis=0)))
    says("we are right for # = #", scaled.max(axis=1), scaled.max(axis=0).sum())
    says("does very well: # of", white.max(axis=0).sum())
    assert 1 - cl.hartigan(cl.standardise(PENGUINS), 30, restarts=5, seed=0).inertia / 1368 > 0.94


def problem_1():
    X = np.array([[0, 0], [2, 0], [4, 4], [6, 4]])
    total, within, between = _split(X, [0, 0, 1, 1])
    a, b, g = mean(X[:2]), mean(X[2:]), mean(X)
    says("One cluster holds (#). Another holds (#)", X[:2], X[2:])
    says(
        "The barycentres are (#). Each point is at distance # … W = #",
        [a, b],
        math.dist(X[0], a),
        within,
    )
    says(
        "four points is g = (#) … = # from g, and stands for # points … 8 = #",
        g,
        squared(a, g),
        len(X[:2]),
        between,
    )
    says(
        "to g are #. So T = # … = 32/36 = #",
        squared(X, g),
        [total, within, between],
        between / total,
    )


def problems_2_to_6():
    factor = 10
    growth = inertia(factor * SIX) / inertia(SIX)
    says("of every point by #", factor)
    says(
        "difference is multiplied by #, … multiplied by # … multiplied by #", factor, growth, growth
    )
    points = np.array([0, 1, 11])
    says(
        "the points # on a line. Their mean is #. Add their distances to #",
        points,
        points.mean(),
        points.mean(),
    )
    for centre, verb in [(points.mean(), "the sum is"), (np.median(points), "it is")]:
        says(f"From #, {verb} # = #", centre, abs(points - centre), abs(points - centre).sum())
    says("its own cluster, where W = #", cl.inertia(points, range(3)))
    arrests = cl.load("usarrests")
    means = arrests.means(cl.best_partition(cl.standardise(arrests), 4, seed=0).labels)
    many = np.argsort(means["assault"])[-2:]
    says("more urban (#) than the other (#)", *sorted(means["urban_pop"][many] / 100, reverse=True))


def correlation_and_the_line():
    says(
        "With r = #, the cloud is thin … r = #, it is round. With r = #",
        *says.in_figure("correlations", "r = # r = # r = #"),
    )
    x, y = SIX.T
    lowest, highest = np.corrcoef([x, -x, 2 * x])[0, 1:]
    says("correlation lies between #", [lowest, highest])
    says("The nearer it is to # or to #", highest, lowest)
    flat, best = inertia(y), squared(y, np.polyval(np.polyfit(x, y, 1), x))
    says("the squared errors add up to #. From … add up to #", flat, best)
    says("lowers that sum from #, which is a fall of #", [flat, best], np.corrcoef(x, y)[0, 1] ** 2)
    assert np.corrcoef(x, y)[0, 1] ** 2 == pytest.approx(1 - best / flat)


def whitening():
    scaled = cl.standardise(PENGUINS)
    r = np.corrcoef(scaled["flipper_length_mm"], scaled["body_mass_g"])[0, 1]
    says("have the correlation #", r)
    says("with the same correlation, #", r)
    p, q, white_p, white_q = says.in_figure("whitening", "P: # Q: # Whitened P: # Q: #")
    assert [p, white_p, white_q] == pytest.approx(
        [q, *np.sqrt(2 / (1 + round(r, 2) * np.array([1, -1])))], abs=0.005
    )
    says("both of length # … P now has length #, and Q has length #", p, white_p, white_q)
    covariances = np.cov(cl.whiten(scaled).values.T, bias=True)
    says("their covariance is # … both have the variance #", covariances[0, 1], covariances[0, 0])


def the_mahalanobis_distance_of_two_columns():
    two = cl.standardise(cl.load("faithful"))
    r, (u, v), white = np.corrcoef(two.values.T)[0, 1], two[0] - two[1], cl.whiten(two)
    wanted = (u + v) ** 2 / (2 * (1 + r)) + (u - v) ** 2 / (2 * (1 - r))
    assert ((white[0] - white[1]) ** 2).sum() == pytest.approx(wanted)
    says.formula(r"\frac{(d_1 + d_2)", {"d_1": u, "d_2": v, "r": r}, squared(white[0], white[1]))
    says.formula("2(1 + r)", {"r": r}, two.values.sum(axis=1).var())
    says.formula("2(1 - r)", {"r": r}, np.diff(two.values).var())


def the_algebra():
    x, m, g, u, v = np.random.default_rng(0).normal(size=(5, 2))
    symbols = {"x": x, "m": m, "g": g, "u": u, "v": v, "b": u @ v / (u @ u)}
    for opening in (r"\lVert u + v", r"\lVert x - m \rVert^2 =", r"0 \le", "b = (u"):
        says.formula(opening, symbols)
    x, y, b = *SIX.T, 0.7
    symbols = {
        "b": b,
        "r": np.corrcoef(x, y)[0, 1],
        r"\operatorname{var}(x)": x.var(),
        r"\operatorname{var}(y)": y.var(),
        r"\operatorname{var}(y - bx)": (y - b * x).var(),
        r"\operatorname{cov}(x, y)": np.cov(x, y, bias=True)[0, 1],
    }
    says.formula(r"\operatorname{var}(y - bx) =", symbols)
    says.formula("(1 - r^2)", symbols, np.var(y - np.polyfit(x, y, 1)[0] * x))
    pairs = cdist(SIX, SIX, "sqeuclidean").sum()
    symbols = {"n": len(SIX), "W": inertia(SIX), r"\sum_x \sum_y \lVert x - y \rVert^2": pairs}
    says.formula(r"\sum_x \sum_y", symbols)
    says.formula("2nW", symbols, pairs)
