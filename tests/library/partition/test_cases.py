"""Small inputs of the kinds that break clustering tools, each with its right result."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import clusterlab as cl

STARTS = ["points", "partition", "box", "k-means++", "k-means||"]
both = pytest.mark.parametrize("algorithm", [cl.lloyd, cl.hartigan])
all_four = pytest.mark.parametrize(
    "algorithm", [cl.lloyd, cl.hartigan, cl.lloyd_steps, cl.hartigan_steps]
)


@both
def test_five_points(algorithm):
    end = algorithm([0, 2, 4, 10, 12], 2, init=[0, 2])
    assert (end.centres.tolist(), end.inertia) == ([[2], [11]], 10)


@all_four
@pytest.mark.parametrize("init", [*STARTS, [0, 1, 5]])
def test_too_few_distinct_points(algorithm, init):
    with pytest.raises(ValueError, match=r"only 2 distinct points\. Choose k ≤ 2"):
        algorithm([0, -0.0, 5, 5], 3, init=init)


@pytest.mark.parametrize("steps", [cl.lloyd_steps, cl.hartigan_steps])
@pytest.mark.parametrize("empty", ["split", "reseed"])
def test_two_centres_in_one_place_are_repaired(steps, empty):
    run = list(steps([3, 3, 8, 9], 2, init=[3, 3], empty=empty, seed=0))
    assert (run[2].phase, run[2].emptied, run[-1].inertia) == ("repair", 1, 0.5)


def test_split_takes_from_the_loosest_cluster_and_not_the_farthest_point_of_all():
    repair = list(cl.lloyd_steps([-3, -3, 3, 4, 100, 105], 3, init=[0, 100, 999]))[2]
    assert (repair.moved.tolist(), repair.centres[2, 0]) == ([3], 4)


def test_a_repair_never_takes_a_lone_point():
    repair = list(cl.lloyd_steps([0, 1, 500], 3, init=[0, 300, 9999]))[2]
    assert repair.labels.tolist() == [0, 2, 1]


def test_reseed_can_take_any_point_of_a_cluster_that_has_several():
    runs = (
        cl.lloyd_steps([0, 1, 2, 50], 3, init=[1, 50, 999], empty="reseed", seed=s)
        for s in range(40)
    )
    assert {int(list(run)[2].moved[0]) for run in runs} == {0, 1, 2}


@both
def test_drop_renumbers_the_clusters(algorithm):
    end = algorithm([0, 1, 8, 9], 4, init=[-99, 0, 99, 9], empty="drop")
    assert (end.k, end.labels.tolist(), end.centres.tolist()) == (2, [0, 0, 1, 1], [[0.5], [8.5]])


@both
@pytest.mark.parametrize("offset", [1e9, -1e9, 1e15])
def test_a_large_offset_changes_nothing(algorithm, offset):
    X = offset + np.arange(4)
    assert algorithm(X, 2, init=X[[0, 3]]).inertia == 1
    grid = np.random.default_rng(0).integers(0, 40, (200, 2))
    near, far = (algorithm(points, 5, init=points[:5]) for points in (grid, grid + offset))
    assert far.inertia == pytest.approx(near.inertia, rel=1e-12)


@given(st.integers(-(10**9), 10**9), st.integers(1, 50))
@example(-641, 1)
def test_hartigan_takes_a_tie_for_no_gain(middle, gap):
    X = np.array([middle - gap, middle, middle + gap]) / 10
    assert cl.hartigan(X, 2, labels=[0, 0, 1]).labels.tolist() == [0, 0, 1]


def test_hartigan_stops_at_once_on_a_tie():
    steps = list(cl.hartigan_steps([0.9, 1.1, 1.3], 2, labels=[0, 0, 1]))
    assert [len(step.moved) for step in steps] == [0] * 4


def read_only(values):
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array


@both
@pytest.mark.parametrize(
    "form",
    [
        np.uint8,
        np.int64,
        np.float32,
        read_only,
        pd.DataFrame,
        cl.Table,
        np.asfortranarray,
        np.ndarray.tolist,
    ],
)
def test_any_form_of_the_same_numbers_gives_the_same_result(algorithm, form):
    X = np.random.default_rng(0).integers(0, 255, (50, 3))
    found, wanted = algorithm(form(X), 4, seed=0), algorithm(X.astype(float), 4, seed=0)
    assert (found.centres.tolist(), found.inertia) == (wanted.centres.tolist(), wanted.inertia)


@all_four
@pytest.mark.parametrize(
    ("X", "message"),
    [
        ([[1, 2], [3, np.nan]], "row 1, column 1 is missing"),
        ([[1, -np.inf], [3, 4]], "row 0, column 1 is infinite"),
        (np.ma.masked_equal([1, -999], -999), "row 1, column 0 is missing"),
        (cl.load("penguins"), r"row 3, column 0 \('bill_length_mm'\).*complete\(\)"),
        (
            pd.DataFrame({"a": [1, 2], "b": [1, "n/a"]}, ["u", "v"]),
            r"row 1 \('v'\), column 1 \('b'\)",
        ),
        ([[1, 2], [3]], "Row 1 of the data has 1 value, but row 0 has 2"),
        ([], "empty"),
        (np.empty((0, 3)), "empty"),
        (np.zeros((2, 2, 2)), "one row for each point"),
        ([0, 1e200], "too large to square"),
        (np.broadcast_to(0.0, (10**9, 3)), "limit is 200,000,000"),
    ],
)
def test_bad_data_is_refused_at_once_with_its_cause(algorithm, X, message):
    with pytest.raises(ValueError, match=message):
        algorithm(X, 1)


@all_four
@pytest.mark.parametrize("k", [0, -1, 2.5, 4, np.nan, np.inf])
def test_a_bad_k_is_told_which_values_it_may_take(algorithm, k):
    with pytest.raises(ValueError, match="k must be a whole number from 1 to 3"):
        algorithm([1, 2, 3], k)


@both
@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"X": "budget"}, TypeError, r"cl\.load\('budget'\)"),
        ({"X": [1j, 2, 3]}, TypeError, "real numbers"),
        ({"k": "2"}, TypeError, "whole number"),
        ({"init": "kmeans++"}, ValueError, r"Did you mean 'k-means\+\+'"),
        ({"init": [1, 2, 3]}, ValueError, "k = 2, but init holds 3 centres"),
        ({"init": [1, np.nan]}, ValueError, "centres, row 1"),
        ({"init": [1, 2], "labels": [0, 0, 1]}, ValueError, "not both"),
        ({"init": [1, 2], "restarts": 3}, ValueError, "repeat one run"),
        ({"labels": [0, 0, 0]}, ValueError, "each of 0 to 1"),
        ({"empty": "ignore"}, ValueError, "'split', 'reseed', 'drop'"),
        ({"restarts": 0}, ValueError, "at least 1"),
        ({"max_iter": 0}, ValueError, "at least 1"),
        ({"tol": -1}, ValueError, "from 0 to 1"),
        ({"seed": -1}, ValueError, "seed"),
        ({"X": np.arange(10**5), "k": 10**4}, ValueError, "limit is 250,000,000"),
    ],
)
def test_bad_arguments_are_named(algorithm, options, error, message):
    with pytest.raises(error, match=message):
        algorithm(**{"X": [1, 2, 3], "k": 2} | options)


@pytest.mark.parametrize("method", STARTS)
def test_initialise_gives_the_start_of_the_run_with_that_seed(method):
    X = cl.load("iris")
    first = next(cl.lloyd_steps(X, 3, init=method, seed=4))
    assert np.array_equal(cl.initialise(X, 3, method, seed=4), first.centres)
    assert (first.centres >= X.values.min(axis=0)).all()
    assert (first.centres <= X.values.max(axis=0)).all()
    assert (first.labels is not None) == (method == "partition")


@pytest.mark.parametrize("method", ["points", "k-means++"])
@pytest.mark.parametrize("seed", range(10))
def test_starting_points_are_distinct_in_value(method, seed):
    assert sorted(cl.initialise([0] * 50 + [1, 2], 3, method, seed=seed).ravel()) == [0, 1, 2]


@pytest.mark.parametrize("algorithm", [cl.lloyd, cl.hartigan, cl.kmedians])
@pytest.mark.parametrize("empty", ["split", "reseed"])
@pytest.mark.parametrize("copies", [3, 30_001])
def test_points_that_differ_in_their_last_bit_do_not_make_it_go_round_for_ever(
    algorithm, empty, copies
):
    end = algorithm([0.1] * copies + [np.nextafter(0.1, 1), 5], 3, seed=0, empty=empty)
    assert (end.converged, end.k, end.sizes[end.labels[-1]]) == (True, 3, 1)
    assert end.iterations < 100
    assert end.inertia == pytest.approx(0, abs=1e-20)


def test_an_unlucky_reseed_is_not_taken_for_a_circle():
    for seed in range(20):
        end = cl.lloyd([0, 1, 2, 1], 2, labels=[0, 0, 0, 1], empty="reseed", seed=seed)
        assert end.inertia == pytest.approx(2 / 3)


@both
@pytest.mark.parametrize("X", [[0, 1e-165, 2e-165], [[0, 5], [1e-165, 5], [2e-165, 5]]])
def test_points_too_close_to_square_are_refused(algorithm, X):
    with pytest.raises(ValueError, match="smaller units"):
        algorithm(X, 2)


@pytest.mark.parametrize(
    "method", [cl.lloyd, cl.hartigan, cl.kmedians, cl.best_partition, cl.exact_partition]
)
def test_distances_given_as_points_get_one_warning_at_the_users_line(method):
    with pytest.warns(UserWarning, match="looks like a table of distances") as caught:
        method(cl.load("eurodist"), 2)
    assert [warning.filename for warning in caught] == [__file__]
