"""Lloyd's and Hartigan's algorithms, against independent readings of their definitions."""

from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from sklearn.cluster import KMeans

import clusterlab as cl
from clusterlab.partition.fast import hartigan as fast
from clusterlab.partition.hartigan import from_any_start
from clusterlab.partition.problem import validate
from support.oracles import any_problems, brute_hartigan, exact_inertia, smooth_problems

PAIRS = [(cl.lloyd, cl.lloyd_steps), (cl.hartigan, cl.hartigan_steps)]
OPTIONS = st.fixed_dictionaries(
    {
        "init": st.sampled_from(["points", "partition", "box", "k-means++", "k-means||"]),
        "empty": st.sampled_from(["split", "reseed", "drop"]),
        "seed": st.integers(0, 99),
    }
)


@pytest.mark.parametrize("algorithm", [cl.lloyd, cl.hartigan])
def test_the_budget_has_four_periods(algorithm):
    budget = cl.standardise(cl.load("budget"))
    labels = algorithm(budget, 4, restarts=100, seed=0).labels
    split = cl.dispersion(budget, labels)
    assert [round(x, 3) for x in (split.total, split.between, split.within)] == [
        264,
        176.332,
        87.668,
    ]
    periods = sorted((years[0], years[-1], len(years)) for years in budget.members(labels).values())
    assert periods == [
        ("1872", "1920", 9),
        ("1923", "1938", 6),
        ("1947", "1953", 3),
        ("1956", "1971", 6),
    ]


@given(smooth_problems(200))
def test_lloyd_equals_scikit_learn(problem):
    X, k = problem
    assume(all(step.phase != "repair" for step in cl.lloyd_steps(X, k, init=X[:k])))
    ours, theirs = cl.lloyd(X, k, init=X[:k]), KMeans(k, init=X[:k], n_init=1, tol=0).fit(X)
    assert ours.labels.tolist() == theirs.labels_.tolist()
    assert ours.inertia == pytest.approx(theirs.inertia_)


@given(smooth_problems(12))
def test_hartigan_equals_brute_force(problem):
    X, k = problem
    nearest = [min(range(k), key=lambda c: np.linalg.norm(x - X[c])) for x in X]
    assert cl.hartigan(X, k, init=X[:k]).labels.tolist() == brute_hartigan(X, nearest, k)


@given(smooth_problems(7), st.integers(0, 99))
def test_transfer_costs_are_the_true_changes_in_inertia(problem, seed):
    X, k = problem
    for before, step in pairwise(cl.hartigan_steps(X, k, init="partition", seed=seed)):
        labels = before.labels.tolist()
        for c in np.flatnonzero(np.isfinite(step.costs)):
            after = [*labels[: step.point], c, *labels[step.point + 1 :]]
            change = exact_inertia(X, after) - exact_inertia(X, labels)
            assert step.costs[c] == pytest.approx(float(change), abs=1e-9)


@pytest.mark.parametrize(("result", "steps"), PAIRS)
@given(any_problems(), OPTIONS)
def test_every_step_tells_the_truth(result, steps, problem, options):
    X, k = problem
    run = list(steps(X, k, **options))
    slack = 1e-6 * np.ptp(X, axis=0).max()
    assert [step.converged for step in run] == [False] * (len(run) - 1) + [True]
    for before, step in pairwise(run):
        assert step.inertia == pytest.approx(
            cl.inertia(X, step.labels, step.centres), rel=1e-5, abs=slack**2
        )
        if before.inertia is not None:
            assert step.inertia <= before.inertia * (1 + 1e-9) + slack**2
        if before.labels is not None and len(step.centres) == len(before.centres):
            assert step.moved.tolist() == np.flatnonzero(step.labels != before.labels).tolist()
        if step.phase in ("barycentre", "transfer"):
            means = [X[step.labels == c].mean(axis=0) for c in range(len(step.centres))]
            np.testing.assert_allclose(step.centres, means, rtol=1e-12, atol=slack)
    end = result(X, k, **options)
    assert end.labels.tolist() == run[-1].labels.tolist()
    assert end.k == len(end.centres) == (end.k if options["empty"] == "drop" else k)


@pytest.mark.parametrize(("result", "steps"), PAIRS)
@given(smooth_problems(300), st.integers(1, 4), st.sampled_from([0, 0.01, 0.3]))
def test_the_result_is_the_last_step_when_stopping_early(result, steps, problem, max_iter, tol):
    options = {"init": "partition", "seed": 0, "max_iter": max_iter, "tol": tol}
    end, (*_, last) = result(*problem, **options), steps(*problem, **options)
    assert end.labels.tolist() == last.labels.tolist()
    assert (end.converged, end.iterations) == (last.converged, last.iteration)
    assert end.inertia == pytest.approx(last.inertia)


@given(any_problems(90), OPTIONS)
def test_skipping_the_points_that_stay_changes_nothing_else(problem, options):
    def facts(steps):
        return [(s.point, s.iteration, s.inertia, s.centres.tolist(), s.converged) for s in steps]

    every = cl.hartigan_steps(*problem, **options)
    kept = [s for s in every if s.phase != "transfer" or len(s.moved) or s.converged]
    moves_only = from_any_start(partial(fast.transfers, every_move=True))
    assert facts(validate(*problem, **options).steps(moves_only)) == facts(kept)


@given(smooth_problems(), st.integers(0, 99))
def test_lloyd_cannot_improve_on_hartigan(problem, seed):
    end = cl.hartigan(*problem, init="partition", seed=seed)
    assert cl.lloyd(*problem, labels=end.labels).labels.tolist() == end.labels.tolist()


def test_tol_stops_at_the_first_round_that_gains_too_little():
    steps = cl.lloyd_steps(cl.generate("uniform", 500), 6, init="points", seed=0, tol=0.01)
    ends = [step.inertia for step in steps if step.phase == "barycentre"]
    *earlier, last = [1 - after / before for before, after in pairwise(ends)]
    assert min(earlier) >= 0.01 > last > 0


def test_max_iter_cuts_a_run_short():
    assert not cl.lloyd([0, 2, 4, 10, 12], 2, init=[0, 2], max_iter=2).converged


def test_restarts_keep_the_lowest_run():
    X, rng = cl.load("ruspini"), np.random.default_rng(5)
    singles = [cl.lloyd(X, 7, seed=rng).inertia for _ in range(8)]
    assert cl.lloyd(X, 7, restarts=8, seed=5).inertia == min(singles) < max(singles)


@pytest.mark.parametrize("offset", [0, 1e9])
def test_steps_share_their_read_only_arrays(offset):
    X = np.array([0, 2, 4, 10, 12]) + offset
    start, assignment, barycentre, *_ = cl.lloyd_steps(X, 2, init=X[:2])
    assert assignment.centres is start.centres
    assert barycentre.labels is assignment.labels
    assert not barycentre.labels.flags.writeable
    assert not barycentre.centres.flags.writeable


def test_a_run_leaves_its_inputs_and_the_global_random_state_alone():
    X, labels = np.array([0, 2, 4, 6.5]), np.array([0, 0, 0, 1])
    state = np.random.get_state()[1].copy()  # noqa: NPY002
    cl.hartigan(X, 2, labels=labels)
    cl.lloyd(X, 2)
    assert (X.tolist(), labels.tolist()) == ([0, 2, 4, 6.5], [0, 0, 0, 1])
    assert X.flags.writeable
    assert labels.flags.writeable
    assert np.array_equal(state, np.random.get_state()[1])  # noqa: NPY002
