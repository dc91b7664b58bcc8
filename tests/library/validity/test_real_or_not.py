import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom, iqr

import clusterlab as cl
from clusterlab.validity.valleys import Valleys, at_most


def one_group(kind, n, rng):
    together = np.linalg.cholesky(np.full((8, 8), 0.6) + 0.4 * np.eye(8)).T
    normal, angle = rng.normal(size=(n, 8)) @ together, rng.uniform(0, np.pi, n)
    return {
        "Gaussian": normal,
        "skewed": np.exp(normal[:, :4]),
        "exponential": rng.exponential(size=(n, 3)),
        "heavy tails": rng.standard_t(3, size=(n, 3)),
        "uniform": rng.uniform(size=(n, 2)),
        "band": np.c_[np.cos(angle), np.sin(angle)] + 0.1 * rng.normal(size=(n, 2)),
        "eight scales": np.clip(np.round(3 + normal), 1, 5),
        "three scales": rng.integers(1, 6, size=(n, 3)),
        "wide": rng.normal(size=(min(n, 300), 200)),
    }[kind]


KINDS = ["Gaussian", "skewed", "exponential", "heavy tails", "uniform", "band", "wide"]


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*KINDS, "eight scales", "three scales"])
def test_one_group_is_rarely_split(kind):
    rng = np.random.default_rng(0)
    trials = [(n, k) for n in (60, 60, 200, 200, 500, 500, 3000) for k in (2, 3, 5)]
    found = [cl.valleys(one_group(kind, n, rng), k, seed=rng).groups > 1 for n, k in trials]
    assert np.mean(found) <= 0.05


@pytest.mark.parametrize(("questions", "answers"), [(1, "yn"), (2, "yn"), (3, "yn"), (2, "abc")])
@pytest.mark.parametrize("mixed", [True, False])
def test_unrelated_categories_make_no_groups(questions, answers, mixed):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.uniform(size=(600, 3))).add_prefix("x")
    for j in range(questions):
        frame[f"q{j}"] = pd.Categorical(rng.choice(list(answers), 600))
    X = frame if mixed else pd.get_dummies(frame, dtype=float)
    assert [cl.valleys(X, k, mixed=mixed, seed=0).groups for k in (2, 3, 4)] == [1, 1, 1]


def test_a_category_does_not_hide_groups_that_the_numbers_show():
    rng, kind = np.random.default_rng(0), np.arange(300) % 2
    frame = pd.DataFrame(rng.normal(size=(300, 2)) + 6 * kind[:, None]).add_prefix("x")
    frame["q"] = pd.Categorical(np.where(kind, "y", "n"))
    assert cl.valleys(frame, 2, mixed=True, seed=0).groups == 2


def test_the_votes_as_numbers_show_two_camps_for_most_seeds():
    yes = (cl.load("votes").to_pandas().drop(columns="party") == "y").astype(float)
    assert [cl.valleys(yes, 2, seed=s).groups for s in range(20)].count(2) >= 15


def test_clusters_that_differ_from_those_of_k_means_leave_no_hole():
    line = np.random.default_rng(0).uniform(size=900)
    labels = np.digitize(line, [0.15, 0.45])  # k-means' middle third matches none of them best
    assert cl.valleys(line, 3, labels=labels, seed=0).groups == 1


@pytest.mark.parametrize("p", [1, 2, 10])
def test_two_gaussians_five_deviations_apart_are_found(p):
    rng = np.random.default_rng(p)
    shift = np.outer(np.arange(200) < 100, 5 * np.eye(p)[0])
    found = [cl.valleys(rng.normal(size=(200, p)) + shift, 2, seed=s).groups for s in range(20)]
    assert found.count(2) >= 18


@pytest.mark.parametrize(
    ("name", "k", "groups"),
    [("faithful", 2, 2), ("iris", 3, 2), ("penguins", 3, 2), ("usarrests", 3, 1)],
)
def test_the_groups_of_real_tables(name, k, groups):
    assert cl.valleys(cl.standardise(cl.load(name).complete()), k, seed=0).groups == groups


@pytest.mark.parametrize("setosa", range(3))
def test_the_result_speaks_of_the_users_own_numbers(setosa):
    labels = (np.arange(150) // 50 + setosa) % 3
    result = cl.valleys(cl.load("iris"), 3, labels=labels, seed=0)
    assert (result.group_of == result.group_of[setosa]).sum() == 1
    assert (result.p_values < 0.05).sum(axis=1).argmax() == setosa
    assert np.array_equal(result.to_pandas(), result.p_values.T)


@pytest.mark.parametrize(
    ("X", "why"),
    [
        ([0, 1, 2, 50, 51, 52], "too few rows"),
        (np.random.default_rng(0).integers(1, 6, (400, 2)), "too few distinct values"),
        (np.zeros((50, 2)), "too few distinct values"),
    ],
)
def test_it_says_why_it_cannot_tell(X, why):
    result = cl.valleys(X, 2)
    assert result.groups == 1
    assert why in result.reason
    assert why in repr(result)


@given(st.integers(0, 5000), st.integers(0, 5000))
def test_the_binomial_tail_is_scipys(heads, tails):
    assert at_most(heads, heads + tails) == pytest.approx(binom.cdf(heads, heads + tails, 0.5))


def test_stable_is_not_separated():
    rng = np.random.default_rng(0)
    long, round_ = rng.normal(size=(300, 2)) * [5, 1], rng.normal(size=(300, 10))
    assert cl.stability(long, 2, seed=0).jaccard.min() > 0.85
    assert cl.stability(round_, 4, seed=0).jaccard.max() < 0.6


def test_stability_is_its_definition():
    X, samples, cuts = np.arange(30.0), [], []

    def method(rows, k):
        samples.append(set(rows))
        cuts.append(np.median(rows))
        return rows > cuts[-1]

    result = cl.stability(X, 2, labels=X >= 10, method=method, draws=7, seed=0)
    for cluster, old in enumerate([set(range(10)), set(range(10, 30))]):
        best = []
        for drawn, cut in zip(samples, cuts, strict=True):
            own, low = old & set(drawn), {x for x in drawn if x <= cut}
            best.append(max(len(own & new) / len(own | new) for new in (low, set(drawn) - low)))
        assert result.jaccard[cluster] == pytest.approx(np.mean(best))


def test_stability_of_categories():
    def method(rows, k):
        return cl.kmedoids(distances=cl.gower(rows), k=k)

    assert cl.stability(cl.load("votes"), 2, method=method, draws=3, seed=0).jaccard == (
        pytest.approx(cl.stability(distances=cl.gower(cl.load("votes")), draws=3, seed=0).jaccard)
    )


def test_a_description_agrees_with_pandas():
    table = cl.load("penguins")
    labels = np.where(np.arange(344) % 9, table["island"] == "Biscoe", -1)
    result, frame = cl.describe(table, labels), table.to_pandas()[labels >= 0]
    numbers, own = frame[list(table.columns)], labels[labels >= 0]
    assert np.allclose(result.medians, numbers.groupby(own).median())
    assert np.allclose(result.spreads, numbers.groupby(own).agg(lambda x: iqr(x.dropna())))
    both = numbers.assign(gentoo=frame.species == "Gentoo").astype(float)
    n, sizes = both.count(), both.groupby(own).count()
    chance = np.sqrt(both.var(ddof=0) / sizes * (n - sizes) / (n - 1))
    expected = (both.groupby(own).mean() - both.mean()) / chance
    assert np.allclose(result.test_values.select(*table.columns, "species = Gentoo"), expected)
    assert result.marks[1][0] == "island = Biscoe"
    assert result.to_pandas()["size"].tolist() == np.bincount(own).tolist()


def test_the_typical_rows_are_nearest_the_mean():
    frame = pd.DataFrame({"x": [0, 4, 5, 7, 20, 99]}, index=list("abcdef"))
    assert cl.describe(frame, [0, 0, 0, 0, 0, 1]).typical == {0: ["d", "c", "b"], 1: ["f"]}


@pytest.mark.parametrize("sizes", [(44, 112, 64), (440, 1120, 640), (5, 195, 20)])
@pytest.mark.parametrize(("sign", "first", "last"), [(1, "low", "high"), (-1, "high", "low")])
def test_a_long_tail_does_not_mark_the_middle_cluster(sizes, sign, first, last):
    frame = pd.DataFrame({"x": sign * np.exp(np.linspace(0, 9, sum(sizes)))})
    marks = cl.describe(frame, np.repeat([0, 1, 2], sizes)).marks
    assert marks == {0: [f"{first} x"], 1: [], 2: [f"{last} x"]}


def test_a_cluster_of_most_rows_is_low_if_all_the_others_are_higher():
    marks = cl.describe(pd.DataFrame({"x": np.arange(200)}), np.repeat([0, 1], [185, 15])).marks
    assert marks == {0: ["low x"], 1: ["high x"]}


def test_a_few_large_values_do_not_make_a_cluster_high():
    frame = pd.DataFrame({"x": np.repeat([0, 1000, 0], [80, 20, 100]), "empty": np.nan})
    result = cl.describe(frame, np.repeat([0, 1], 100))
    assert result.test_values[0, 0] > 4
    assert result.marks == {0: [], 1: []}


def test_years_are_written_without_a_comma():
    frame = pd.DataFrame({"year": [1935, 1935, 1950, 1950], "mass": [1935, 1935, 4000, 4000]})
    assert "1935 (1935 to 1935)" in repr(cl.describe(frame[["year"]], [0, 0, 1, 1]))
    assert "1,935 (1,935 to 1,935)" in repr(cl.describe(frame[["mass"]], [0, 0, 1, 1]))
    assert "1935" in repr(cl.overview(frame[["year"]]))


def counted(sizes, *valleys):
    p_values = np.ones((len(sizes), len(sizes)))
    for a, b in valleys:
        p_values[a, b] = p_values[b, a] = 0.001
    return Valleys(p_values, np.repeat(np.arange(len(sizes)), sizes), "", ())


@pytest.mark.parametrize(
    ("k", "valleys", "words"),
    [
        (3, [(0, 1)], "between clusters 0 and 1, but they join through cluster 2"),
        (4, [(0, 1), (0, 3), (1, 3), (2, 3)], "0, 1 and 2 form one group. A valley lies between"),
        (4, [(0, 1), (0, 3), (1, 2)], "0 and 3, but they join through cluster 2"),
    ],
)
def test_a_valley_inside_a_group_is_not_denied(k, valleys, words):
    text = repr(counted([100] * k, *valleys))
    assert words in text
    assert "no valley was shown that splits" not in text


def test_too_few_rows_are_blamed_only_with_a_small_cluster():
    assert "cluster 1 has only 37 rows" in repr(counted([100, 37]))
    assert "much larger cluster: cluster 0 has only 60 rows" in repr(counted([60, 900]))
    assert "too few" not in repr(counted([200, 230]))


def test_the_frame_says_that_it_holds_p_values():
    assert "p-values" in repr(counted([100, 100]).to_pandas())
