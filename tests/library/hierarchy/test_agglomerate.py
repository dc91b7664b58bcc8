import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.cluster.hierarchy import dendrogram, fcluster, is_valid_linkage, linkage
from scipy.spatial.distance import pdist, squareform

import clusterlab as cl
from support.oracles import awkward_problems, smooth_problems

SCIPYS = ["single", "complete", "average", "weighted", "ward", "centroid", "median"]
FOUR_POINTS = {
    "average": [1, 4.5, 10],
    "total": [1, 7, 32],
    "ward": [1, 27, 150],
    "centroid": [1, 20.25, 100],
    "tricot3": [1, 20.25, 100],
    "inertia": [0.5, 14, 89],
    "variance": [0.25, 4.6667, 22.25],
    "pairs": [1, 3.3333, 6.6667],
    "tricot1": [1, 40, 272],
    "tricot2": [1, 26.8333, 143],
    "tricot2-sqrt": [1, 32.4764, 187.7387],
}
FIGURES = [  # index, metric, adjusted Rand index as defined, and its range with pairs counted once
    ("tricot1", "L2", 0.02, 0.67, 0.67),
    ("tricot2", "L2", 0.00, 0.66, 0.66),
    ("tricot3", "L2", 0.73, 0.73, 0.73),
    ("tricot1", "L1", 0.01, 0.66, 0.66),
    ("tricot2", "L1", 0.01, 0.01, 0.66),
    ("tricot3", "L1", 0.56, 0.72, 0.72),
    ("ward", "L2", 0.66, 0.66, 0.66),
    ("ward", "L1", 0.65, 0.66, 0.66),
    ("tricot2-sqrt", "L1", 0.00, 0.68, 0.68),
]


def random_index(seed):
    rng = np.random.default_rng(seed)
    (a, b, c, d, e), power = rng.uniform(-1.5, 1.5, 5), rng.uniform(0.5, 3)
    return cl.LIndex(lambda i, j: a * i**b * j**c, lambda i, j: (i + j) ** d * (i * j) ** e, power)


def replay(tree, d, index):
    """Yield, for each merge, its own index and those of all the pairs, from the definition."""
    clusters = {i: [i] for i in range(len(d))}

    def value(a, b):
        ni, nj = len(a), len(b)
        terms = [
            (index.alpha(ni, nj), a, a),
            (index.beta(ni, nj), a, b),
            (index.alpha(nj, ni), b, b),
        ]
        return sum(weight * d[np.ix_(p, q)].sum() for weight, p, q in terms)

    for m, (a, b) in enumerate(tree.merges):
        yield (
            value(clusters[a], clusters[b]),
            [value(p, q) for p, q in combinations(clusters.values(), 2)],
        )
        clusters[len(d) + m] = clusters.pop(a) + clusters.pop(b)


@settings(max_examples=300)
@given(
    st.sampled_from(list(cl.L_INDICES.values()))
    | st.integers(0, 999).map(random_index)
    | st.floats(-1, 4).map(cl.power_index),
    st.booleans(),
    st.sampled_from(["metric", "not metric", "ties"]),
    st.integers(2, 12),
    st.integers(0, 999),
)
def test_each_merge_is_the_minimum_of_the_definition(index, once, kind, n, seed):
    rng, index = np.random.default_rng(seed), index.pairs_once() if once else index
    pairs = n * (n - 1) // 2
    table = {
        "metric": pdist(rng.normal(size=(n, 2))),
        "not metric": rng.exponential(size=pairs),
        "ties": rng.integers(0, 3, pairs),
    }[kind]
    tree = cl.agglomerate(distances=table, index=index)
    found = replay(tree, squareform(table).astype(float) ** index.power, index)
    for height, (own, everyone) in zip(tree.heights("index"), found, strict=True):
        assert [height, own] == pytest.approx([min(everyone)] * 2, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize("method", SCIPYS)
@settings(max_examples=40)
@given(smooth_problems(60))
def test_to_scipy_equals_scipys_linkage(method, problem):
    X, k = problem
    tree = cl.agglomerate(X, method)
    matrix = tree.to_scipy()
    np.testing.assert_allclose(matrix, linkage(X, method), rtol=1e-7)
    assert is_valid_linkage(matrix)
    assert sorted(dendrogram(matrix, no_plot=True)["leaves"]) == list(range(len(X)))
    if method not in ("centroid", "median"):
        assert cl.adjusted_rand(fcluster(matrix, k, "maxclust"), tree.cut(k)) == 1


@pytest.mark.parametrize("method", ["average", "ward"])
def test_a_table_large_enough_for_threads_equals_scipys(method):
    X = np.random.default_rng(0).normal(size=(1600, 3))
    np.testing.assert_allclose(cl.agglomerate(X, method).to_scipy(), linkage(X, method), rtol=1e-7)


@pytest.mark.parametrize("metric", ["cityblock", "cosine", "mahalanobis", "seuclidean", math.dist])
def test_any_metric_and_any_form_of_table(metric):
    X = np.random.default_rng(0).normal(size=(25, 3))
    flat = pdist(X, metric)
    for arguments in [
        {"X": X, "metric": metric},
        *(
            {"distances": d}
            for d in (flat, list(flat), squareform(flat), pd.DataFrame(squareform(flat)))
        ),
    ]:
        np.testing.assert_allclose(
            cl.agglomerate(index="average", **arguments).to_scipy(), linkage(flat, "average")
        )
    assert np.array_equal(flat, pdist(X, metric))


@pytest.mark.parametrize("name", FOUR_POINTS)
def test_the_indices_of_four_points(name):
    assert cl.agglomerate([0, 1, 5, 12], name).heights("index") == pytest.approx(
        FOUR_POINTS[name], abs=1e-4
    )


@pytest.mark.parametrize(("name", "metric", "defined", "low", "high"), FIGURES)
def test_the_nine_iris_figures_in_both_readings(name, metric, defined, low, high):
    iris, index = cl.load("iris"), cl.L_INDICES[name]
    options = {"metric": "cityblock", "power": 1} if metric == "L1" else {}
    first, second = (
        cl.adjusted_rand(iris.groups, cl.agglomerate(iris, each, **options).cut(4))
        for each in (index, index.pairs_once())
    )
    assert first == pytest.approx(defined, abs=0.02)
    assert low - 0.02 <= second <= high + 0.02


def test_wards_four_heights():
    tree = cl.agglomerate([0, 1, 5])
    last = [tree.heights(kind)[-1] for kind in ("increase", "index", "inertia", "step")]
    assert [*last, tree.to_scipy()[-1, 2]] == pytest.approx([13.5, 27, 14, 2, math.sqrt(27)])


@given(awkward_problems() | smooth_problems(14), st.sampled_from([*SCIPYS, "tricot1"]))
def test_inertia_heights_are_those_of_the_cuts_whatever_the_index(problem, index):
    X = np.column_stack([problem[0], np.ones(len(problem[0]))])
    tree, ks = cl.agglomerate(X, index), range(len(X) - 1, 0, -1)
    assert [list(dict.fromkeys(tree.cut(k))) for k in ks] == [list(range(k)) for k in ks]
    wanted = [cl.inertia(X, tree.cut(k)) for k in ks]
    assert tree.heights("inertia") == pytest.approx(
        wanted, rel=1e-9, abs=1e-20 * np.ptp(X[:, :-1]) ** 2
    )


def test_ward_on_the_budget():
    budget = cl.standardise(cl.load("budget"))
    tree = cl.agglomerate(budget)
    assert tree.cut(4).tolist() == [0] * 9 + [1] * 6 + [2] * 3 + [3] * 6
    assert sorted(np.bincount(tree.cut(6))) == [2, 3, 3, 3, 6, 7]
    assert round(cl.inertia(budget, tree.cut(6)), 3) == 66.310


def test_an_inversion_is_kept_and_cut_by_order():
    tree = cl.agglomerate([(0, 0), (2, 0), (1, 1.8)], "centroid")
    assert tree.heights("index") == pytest.approx([4, 3.24])
    assert tree.cut(2).tolist() == [0, 0, 1]


@pytest.mark.parametrize("scale", [1, 0.1, 1e-7, 1 / 3])
def test_ties_go_to_the_first_pair_in_the_table_whatever_the_rounding(scale):
    tree = cl.agglomerate(np.arange(4) * scale, "single")
    assert (tree.merges.tolist(), tree.cut(2).tolist()) == ([[0, 1], [2, 4], [3, 5]], [0, 0, 0, 1])


@given(st.lists(st.integers(0, 9), min_size=2, max_size=10))
def test_ties_fall_as_in_exact_fractions(values):
    clusters, tree = [[i] for i in range(len(values))], cl.agglomerate(np.array(values) / 10)

    def cost(pair):
        a, b = ([Fraction(values[i]) for i in each] for each in pair)
        return Fraction(len(a) * len(b), len(a) + len(b)) * (sum(a) / len(a) - sum(b) / len(b)) ** 2

    while len(clusters) > 1:
        a, b = min(combinations(clusters, 2), key=cost)
        a += b
        clusters.remove(b)
        assert tree.cut(len(clusters)).tolist() == [
            next(c for c, members in enumerate(clusters) if i in members)
            for i in range(len(values))
        ]


def test_a_negative_index_is_explained_and_offered_by_step():
    tree = cl.agglomerate(cl.load("iris"), "tricot1")
    with pytest.raises(ValueError, match=r"no negative heights.*heights='step'"):
        tree.to_scipy()
    assert (
        cl.adjusted_rand(fcluster(tree.to_scipy(heights="step"), 4, "maxclust"), tree.cut(4)) == 1
    )


def test_one_point_is_a_hierarchy():
    tree = cl.agglomerate([[1, 2]])
    assert (tree.merges.shape, tree.cut(1).tolist(), tree.heights("inertia").size) == (
        (0, 2),
        [0],
        0,
    )


def test_distances_passed_as_points_get_a_warning():
    with pytest.warns(UserWarning, match="distances="):
        cl.agglomerate(cl.load("eurodist"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"distances": [[0, 1], [2, 0]]}, "row 0, column 1 is 1, but its mirror is 2"),
        (
            {"distances": cl.Table([[0, -1], [-1, 0]], ["a", "b"], ["a", "b"])},
            r"row 0 \('a'\), column 1 \('b'\) is -1",
        ),
        ({"distances": [[0, 1], [1, 3]]}, "row 1, column 1 is 3"),
        ({"distances": [1, 2, np.nan]}, "points 1 and 2 is nan"),
        ({"distances": [1, 2]}, "this has 2"),
        ({"distances": [[0, 1, 2], [1, 0, 3]]}, "2 × 3"),
        ({"distances": []}, "not empty"),
        ({"distances": [1], "metric": "cityblock"}, "leave it out"),
        ({"distances": [1], "X": [0, 1]}, "either"),
        ({}, "either"),
        ({"X": [[0, 0], [1, 2], [3, 1]], "metric": "cosine"}, "between rows 0 and 1"),
        ({"X": [0, 1], "metric": "crow"}, "'crow'"),
        ({"X": [0, 1], "index": "wards"}, "Did you mean 'ward'"),
        ({"X": [0, 1], "power": 0}, "power"),
        ({"X": [0, 1e100], "power": 9}, "too large"),
        ({"X": np.zeros((20_001, 1))}, r"1\.6 GB"),
        ({"distances": np.broadcast_to(0.0, (10**5, 10**5))}, r"40\.0 GB"),
        ({"distances": np.broadcast_to(0.0, 10**5 * (10**5 - 1) // 2)}, r"40\.0 GB"),
        ({"X": range(5), "index": cl.LIndex(lambda i, j: 0, lambda i, j: i)}, "sizes 1 and 2"),
        (
            {"X": range(5), "index": cl.LIndex(lambda i, j: 0, lambda i, j: i + j - 2)},
            "β is 0 for the sizes 1 and 1",
        ),
        (
            {"X": range(5), "index": cl.LIndex(lambda i, j: 1 / (i - 1), lambda i, j: 1)},
            "α is not a finite number",
        ),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        cl.agglomerate(**arguments)
