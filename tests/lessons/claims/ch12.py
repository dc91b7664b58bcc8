import re
import warnings

import numpy as np
from scipy.spatial.distance import cdist
from sklearn.cluster import HDBSCAN

import clusterlab as cl
from support.by_hand import (
    clusters,
    default,
)
from support.prose import Lesson

says = Lesson("ch12")
UNTIED = ["k = 3 for the uniform cloud"]


def kinds_of_point():
    places = np.reshape(says.in_code("places = [" + ", ".join(["[#, #]"] * 10)), (10, 2))
    eps, least = says.in_code("ten, eps=#, min_points=#")
    *_, end = cl.dbscan_steps(places, eps, least)
    assert np.flatnonzero(end.core).tolist() == [0, 1, 2, 3, 7]
    assert end.labels.tolist() == [0, 0, 0, 0, 0, -1, 1, 1, 1, 1]
    neighbours = dict(zip("ABCDEFGHIJ", (cdist(places, places) <= eps).sum(axis=1), strict=True))
    says("and get the label #", end.labels[5])
    says("a circle of radius #", says.figure("three_kinds").axes[0].patches[0].radius)
    says("eps is # and min_points is #", eps, least)
    says("D has # neighbours … E has only #", neighbours["D"], neighbours["E"])
    says("G is at (#), H at (#), I at (#) and J at (#)", *places[6:])
    says("It has only # neighbours", neighbours["G"])


def choosing_the_settings():
    least = default(cl.dbscan, "min_points")
    for phrase in (
        "# is a good start",
        "library uses # unless",
        "helps, with min_points = #",
        "its #th nearest",
    ):
        says(phrase, least)
    eps = says.in_figure("sorted_distances", "eps = #")
    curve = says.figure("sorted_distances").axes[0].lines[0].get_ydata()
    says("flat for about # points … marks eps = #", round((curve <= eps).sum(), -2), eps)


def the_moons_break_up_and_then_join():
    moons, radii = cl.generate("moons"), (0.1, says.in_code('"moons"), eps=#'), 0.3)
    small, right, large = (cl.dbscan(moons, eps) for eps in radii)
    says("With eps = #, each shape breaks … With eps = #, a core", radii[0], radii[2])
    assert small.k >= 4
    assert -1 in small.labels
    assert (cl.adjusted_rand(right.labels, moons.groups), large.k) == (1, 1)
    says("where # is perfect", cl.adjusted_rand(right.labels, moons.groups))


def no_eps_suits_two_densities_or_the_wines():
    offsets, groups = np.random.default_rng(0).normal(size=(150, 2)), np.repeat([0, 1, 2], 50)
    X = offsets * np.array([0.15, 0.15, 2])[groups, None] + np.outer([0, 1, 9], [1, 0])[groups]
    wine = cl.standardise(cl.load("wine"))
    p = len(wine.columns)
    says("The wines have # columns", p)
    says("min_points to #, twice", 2 * p)
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        for eps in np.geomspace(0.05, 5, 60):
            labels = cl.dbscan(X, eps).labels
            commonest = {np.bincount(labels[groups == g] + 1).argmax() - 1 for g in range(3)}
            assert len(commonest - {-1}) < 3
        mixture = cl.gaussian_mixture(X, 3, init=X[::50], variance=0.1)
        assert cl.adjusted_rand(mixture.labels, groups) > 0.95
        assert max(cl.dbscan(wine, eps, 2 * p).k for eps in np.arange(2, 4.5, 0.05)) < 3


def the_geyser():
    geyser = cl.standardise(cl.load("faithful"))
    found = cl.dbscan(geyser, says.in_code("found = cl.dbscan(geyser, eps=#)"))
    says("tell it that k = #. It leaves # eruptions out", found.k, (found.labels == -1).sum())
    fits = [cl.dbscan(geyser, eps) for eps in says.in_code("for eps in [#, #, #, #, #]")]
    assert {fit.k for fit in fits} == {found.k}
    says("noise points goes from #", [(fit.labels == -1).sum() for fit in (fits[0], fits[-1])])


def problem_1():
    line, least, small, large = np.array([0, 1, 2, 5, 8, 9, 10]), 3, 1, 3
    says(
        "Take the points #, with min_points = #. Find … eps = #, and for eps = #",
        line,
        least,
        small,
        large,
    )
    apart, joined = (cl.dbscan(line, eps, least) for eps in (small, large))
    (noise,) = line[apart.labels == -1]
    assert apart.labels.tolist() == [0, 0, 0, -1, 1, 1, 1]
    assert joined.labels.tolist() == [0] * 7
    says(
        "With eps = #, only # have three neighbours. The clusters are #. The point # is noise",
        small,
        line[apart.core],
        clusters(line, apart.labels),
        noise,
    )
    says(
        "With eps = #, the point # has the neighbours #",
        large,
        noise,
        line[abs(line - noise) <= large],
    )


def problem_2():
    line, eps, least = np.array([0, 1, 2, 3, 6, 9, 10, 11, 12]), 3, 4
    for rows in (line, line[::-1]):
        assert cl.dbscan(rows, eps, least).labels.tolist() == [0] * 5 + [1] * 4
    core = cl.dbscan(line, eps, least).core
    (x,) = line[~core]
    near = abs(line - x) <= eps
    says(
        "Take the points #, with eps = # and min_points = #. What kind of point is #",
        line,
        eps,
        least,
        x,
    )
    says(
        "The point # has only three neighbours: # … Both # are core points, so # is",
        x,
        line[near],
        line[near & core],
        x,
    )


def problem_4():
    X, least, eps = cl.generate("uniform", 40), 1, 1
    tree = cl.agglomerate(X, "single")
    cut = tree.cut(len(X) - (tree.heights() <= eps).sum())
    assert cl.adjusted_rand(cl.dbscan(X, eps, least).labels, cut) == 1
    says("min_points = # gives the same", least)
    says("With min_points = #, every point", least)


def single_linkage_cuts_off_two_scattered_points():
    scattered = np.random.default_rng(0).uniform([-1.5, -1], [2.5, 1.5], size=(60, 2))
    labels = cl.agglomerate(np.vstack([cl.generate("moons"), scattered]), "single").cut(2)
    assert (labels[:300].sum(), labels[300:].sum()) == (0, 2)
    says("Add # scattered points … on the # original", len(scattered), len(cl.generate("moons")))


def the_table_of_methods_points_to_the_chapters_that_the_glossary_does():
    glossary = Lesson("glossary").source

    def chapter(term):
        return int(re.search(rf"(?m)^\| {re.escape(term)} \|.*\[(\d+)\]", glossary)[1])

    says("It must be given k. | # |", [chapter("Lloyd's algorithm"), chapter("restarts")])
    for method, term in [
        ("A mixture", "mixture"),
        ("Ward's tree", "Ward's method"),
        ("Average linkage", "average linkage"),
        ("DBSCAN", "DBSCAN"),
        ("k-medians", "k-medians"),
        ("Online k-means", "online"),
        ("k-medoids", "medoid"),
        ("The valley count", "valley count"),
    ]:
        says(f"| {method} | … | # |", chapter(term))


def useless_columns_are_to_blame_and_not_their_number():
    groups = np.repeat([0, 1, 2], 50)
    noise = np.random.default_rng(0).normal(size=(150, 100))
    says("in every one of # columns", noise.shape[1])
    two = noise + 7 * np.eye(100)[groups] * (groups > 0)[:, None]

    def best(X):
        fits = (cl.dbscan(X, eps) for eps in np.arange(1, 20, 0.25))
        return max(cl.adjusted_rand(fit.labels, groups) for fit in fits)

    assert best(noise + 2 * groups[:, None]) == best(two[:, 1:3]) == 1
    assert best(two) < 0.6


def hdbscan_finds_the_three_groups_and_spectral_clustering_the_rings():
    offsets, groups = np.random.default_rng(0).normal(size=(150, 2)), np.repeat([0, 1, 2], 50)
    X = offsets * np.array([0.15, 0.15, 2])[groups, None] + np.outer([0, 1, 9], [1, 0])[groups]
    labels = HDBSCAN(min_cluster_size=10, copy=True).fit(X).labels_
    assert cl.adjusted_rand(labels[labels >= 0], groups[labels >= 0]) == 1
    assert set(groups[labels < 0]) == {2}
    assert says.in_output("gamma = 1: agreement # gamma = 50: agreement #") == [0, 1]
