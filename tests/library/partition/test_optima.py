import numpy as np
import pytest
from hypothesis import given, settings
from sklearn.cluster import KMeans

import clusterlab as cl
from clusterlab.partition.branch_and_bound import Search
from clusterlab.partition.exact import prove
from clusterlab.partition.problem import validate
from support.oracles import PROVEN, PUBLISHED, any_problems, exact_inertia, table_called


def cases(values):
    return pytest.mark.parametrize(
        ("name", "k", "optimum"),
        [(name, k, w) for name, row in values.items() for k, w in enumerate(row, 2)],
    )


@settings(max_examples=80)
@given(any_problems(7))
def test_the_exact_search_equals_brute_force(problem):
    X, k = problem
    least = float(min(exact_inertia(X, labels) for labels in cl.partitions(len(X), k)))
    found = cl.exact_partition(X, k)
    assert (found.proven, found.k) == (True, k)
    assert found.labels[0] == 0
    assert found.inertia == pytest.approx(
        cl.inertia(X, found.labels, found.centres), rel=1e-9, abs=1e-20 * np.ptp(X) ** 2
    )
    # The heuristics usually find the optimum first, so the search is also tried without their help.
    alone = Search(validate(X, k).points, k)
    list(alone.run())
    for labels in (found.labels, alone.labels):
        assert float(exact_inertia(X, labels.tolist())) == pytest.approx(least, rel=1e-9, abs=0)


@pytest.mark.slow
@cases(PROVEN)
def test_known_optima_are_proven(name, k, optimum):
    found = cl.exact_partition(table_called(name), k, time_limit=np.inf)
    assert (found.proven, round(found.inertia, 3)) == (True, optimum)
    assert 0 < found.visited < cl.stirling(len(found.labels), k) / 1000


def test_the_search_improves_on_a_poor_partition_that_it_is_given():
    search = Search(table_called("budget").values, 3, np.arange(24) % 3)
    list(search.run())
    assert round(cl.inertia(table_called("budget"), search.labels), 3) == 113.882


def test_out_of_time_it_returns_its_best_unproven():
    iris = cl.load("iris")
    at_once, later = (
        cl.exact_partition(iris, 8, time_limit=0),
        prove(validate(iris, 8, seed=0), lambda nodes: nodes < 5000),
    )
    for found in (at_once, later):
        assert (found.proven, found.k) == (False, 8)
        assert found.inertia == pytest.approx(cl.inertia(iris, found.labels))
        assert "not proven" in repr(found)
    assert later.visited >= 5000
    assert later.inertia < at_once.inertia


@pytest.mark.parametrize(
    ("X", "options", "message"),
    [(np.arange(10_001), {}, "Use best_partition"), ([1, 2], {"time_limit": -1}, "time_limit")],
)
def test_the_exact_search_refuses(X, options, message):
    with pytest.raises(ValueError, match=message):
        cl.exact_partition(X, 2, **options)


@pytest.mark.slow
@cases(PUBLISHED)
def test_best_partition_reaches_the_published_optima(name, k, optimum):
    found = cl.best_partition(table_called(name), k, seed=0)
    assert found.inertia == pytest.approx(optimum, rel=5e-5)
    assert not found.proven


@pytest.mark.slow
@pytest.mark.parametrize("name", ["faithful", "penguins", "usarrests", "wine"])
@pytest.mark.parametrize("k", [3, 8])
def test_best_partition_is_no_worse_than_a_hundred_starts_of_scikit_learn(name, k):
    X = cl.standardise(cl.load(name).complete()).values
    theirs = KMeans(k, n_init=100, random_state=0).fit(X).inertia_
    assert cl.best_partition(X, k, seed=0).inertia <= theirs * (1 + 1e-9)
