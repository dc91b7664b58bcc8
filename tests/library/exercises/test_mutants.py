"""The checker refuses every mutant of a solution whose results differ from the solution's.

Whether they differ is decided on inputs that are drawn here, and owe nothing to the exercise's own.
"""

import copy
import pickle
import warnings
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import clusterlab as cl
from clusterlab.exercises.catalogue import catalogue
from clusterlab.exercises.checker.calling import outcome_of
from clusterlab.exercises.checker.definition import FunctionExercise, apply
from clusterlab.exercises.checker.examining import judge_function
from support.mutants import compiled, mutants, result_changes

FUNCTIONS = {id: e for id, e in catalogue().items() if isinstance(e, FunctionExercise)}
# In these, the clusters' numbers do not matter.
PARTITIONS = ("lloyd-loop", "hartigan-loop", "plain-ward", "dbscan-loop")
DRAWS = 12


def inputs(id, rng):
    """Draw arguments for an exercise: at any scale, and with ties where the task settles them."""
    most = {"brute-force": 8, "best-swap": 15, "plain-ward": 32, "lloyd-loop": 200}.get(id, 70)
    n, p, k = rng.integers([most // 2 + 1, 1, 2], [most, 7, 6]).tolist()
    unit = 10.0 ** rng.integers(-1, 5)
    X, (x, y, z) = unit * rng.normal(size=(n, p)), unit * rng.normal(size=(3, p))
    labels, grid = rng.permutation(np.arange(n) % k), unit * rng.integers(-3, 4, (n, p))
    a, b, c = rng.integers(2, 50, 3).tolist()
    shares = rng.dirichlet(np.ones(k))
    crowd = rng.integers(0, 14, (n, 2)) / 4, rng.choice([0.25, 0.5, 0.6, 1.25]), k
    return {
        "column-means": (X,),
        "rows-of-cluster": (X, labels, int(rng.integers(k))),
        "distances-to-point": (X, x),
        "nearest-row": (grid[1:], grid[0]),
        "squared-distance": (x, y),
        "within-inertia": (X, labels),
        "correlation": tuple(unit * rng.normal(1, size=(2, n))),
        "stirling-triangle": (a + b, c),
        "brute-force": (X, k),
        "assign-points": (grid, grid[:k]),
        "barycentres": (X, labels, k),
        "lloyd-loop": (X, X[-k:]),
        "transfer-cost": (x, y, a, z, b),
        "move-the-centres": (x, y, a, z, b),
        "hartigan-loop": (X, rng.permutation(np.arange(n) % (3 * k)), 3 * k),
        "draw-chances": (X, rng.permutation(X)[:k]),
        "best-swap": (X, unit * rng.normal(size=(k, p))),
        "ward-cost": (X[:k], X[k:]),
        "ward-update": (*(unit * rng.random(3)), a, b, c),
        "plain-ward": (X, k),
        "l-index": (cdist(X, X), list(range(k + 3)), list(range(k + 3, n)), *rng.normal(size=3)),
        "goodman-kruskal": (rng.integers(0, a, n) * unit, rng.integers(0, b, c) * unit),
        "kernel-density": (x[0] / unit**2, X[:, 0] / unit**2, rng.uniform(0.2, 2) / unit**0.5),
        "posterior": (x[0], shares, X[:k, 0], rng.uniform(0.5, 3, k)),
        "m-step": (X, rng.dirichlet(np.ones(k), n)),
        "core-points": crowd,
        "dbscan-loop": crowd,
        "update-the-inverse": (X.T @ X, x / unit**2, rng.uniform(0.01, 0.9)),
        "rpcl-step": (x, X, rng.integers(1, 9, n) * 1.0, *rng.random(2)),
        "scores-on-an-axis": (X, x / np.linalg.norm(x)),
        "medoid-cost": (cdist(X, X), [*range(n - k, n)]),
        "best-medoid-swap": (cdist(X[:12], X[:12]), [*range(k, 0, -1)]),
        "count-the-stretches": (np.round(X[:, 0] / unit * 20) / 20,),
        "original-units": (X[:k] / unit, X),
        "repaint": (rng.random((n, 3)), rng.random((k, 3))),
    }[id]


class Points(np.ndarray):
    """Rows whose subsets and means are worked out once, for all of Ward's mutants.

    Those ask for the same few means a million times. A copy of the table is the table itself, so
    it is read-only.
    """

    def __new__(cls, X):
        points = np.array(X).view(cls)
        points.setflags(write=False)
        points.known = {}
        return points

    def __deepcopy__(self, memo):
        return self

    def __getitem__(self, rows):
        if type(rows) is not list:
            return np.asarray(self)[rows]
        if (key := tuple(rows)) not in self.known:
            self.known[key] = Points(np.asarray(self)[rows])
        return self.known[key]

    def mean(self, axis=None):
        if axis not in self.known:
            self.known[axis] = np.asarray(self).mean(axis)
        return self.known[axis]

    def __array_wrap__(self, array, context=None, return_scalar=False):
        return array[()] if return_scalar else np.asarray(array)


def outcome(function, arguments):
    copies, value, error = copy.deepcopy(arguments), None, None
    try:
        value = function(*copies)
    except Exception as raised:
        error = raised
    return outcome_of(function, arguments, copies, value, error)


def same(id, ours, theirs):
    if ours.kind != "returned":
        return False
    if id == "m-step":  # three arrays, of different shapes
        return all(same_values(id, *pair) for pair in zip(ours.value, theirs.value, strict=True))
    return same_values(id, ours.value, theirs.value)


def same_values(id, ours, theirs):
    if np.shape(ours) != np.shape(theirs):
        return False
    a, b = np.asarray(ours), np.asarray(theirs)
    if id == "dbscan-loop" and not np.array_equal(a == -1, b == -1):
        return False
    if id in PARTITIONS:
        return np.array_equal(a[:, None] == a, b[:, None] == b)
    return np.array_equal(a, b) or np.allclose(a.astype(float), b.astype(float), 1e-6, 1e-6)


class Trial:
    """One exercise's mutants, with what does not depend on the seed."""

    def __init__(self, id):
        self.id, self.exercise = id, replace(FUNCTIONS[id], mistakes={})
        self.mutants = {
            source: compiled(source, self.exercise.answer_name, {"np": np, "cl": cl})
            for source in mutants(self.exercise.solution_code())
        }
        # These run the whole solution and then change its result, so they share that run.
        for source, change in result_changes(self.exercise.solution_code()).items():
            self.mutants[source] = lambda *arguments, change=change: eval(
                change, {"np": np, "result": self._solved(*arguments)}
            )
        self._results = {}
        self._verdicts = {}  # most cases are fixed, and so the same for each seed

    def sorted_out(self, seed):
        """Return the mutants that are refused, those that are equivalent, and those missed."""
        cases, rng = self.exercise.cases_for(seed), np.random.default_rng(seed)
        due = [apply(self.exercise.solution, case) for case in cases]
        given = [self._quick(case.values()) for case in cases]
        keys = [pickle.dumps(case) for case in cases]
        larger = [inputs(self.id, rng) for _ in range(DRAWS)]
        truths = [outcome(self._solved, arguments) for arguments in larger]
        assert all(truth.kind == "returned" for truth in truths)
        larger = [self._quick(arguments) for arguments in larger]

        def passes(mutant, i):
            if (mutant, keys[i]) not in self._verdicts:
                result = outcome(mutant, given[i])
                verdict = judge_function(self.exercise, [result], [cases[i]], [due[i]])
                self._verdicts[mutant, keys[i]] = verdict
            return self._verdicts[mutant, keys[i]]

        refused, equivalent, missed = [], [], []
        for source, mutant in self.mutants.items():
            results = (outcome(mutant, arguments) for arguments in larger)
            if not all(passes(mutant, i) for i in range(len(cases))):
                refused.append(source)
            elif all(same(self.id, *pair) for pair in zip(results, truths, strict=True)):
                equivalent.append(source)
            else:
                missed.append(source)
        return refused, equivalent, missed

    def _solved(self, *arguments):
        arguments = [np.asarray(a) if isinstance(a, Points) else a for a in arguments]
        key = repr([(a.shape, a.tolist()) if isinstance(a, np.ndarray) else a for a in arguments])
        if key not in self._results:
            self._results[key] = self.exercise.solution(*arguments)
        return self._results[key]

    def _quick(self, arguments):
        first, *rest = arguments
        return [Points(first) if self.id == "plain-ward" else first, *rest]


trial = cache(Trial)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1], ids=["the chapter's cases", "an assignment's cases"])
@pytest.mark.parametrize("id", FUNCTIONS)
def test_every_mutant_that_changes_the_result_is_refused(id, seed):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        refused, equivalent, missed = trial(id).sorted_out(seed)
    assert not missed, "\n\n".join(missed)
    assert len(refused) > len(equivalent)


def test_the_mutants_include_a_bound_a_sign_and_a_dropped_square():
    source = "def f(x):\n    for i in range(len(x)):\n        return (x[i] - 3) ** 2"
    lines = {line.strip() for mutant in mutants(source) for line in mutant.splitlines()}
    assert {"for i in range(len(x) - 1):", "return (x[i] + 3) ** 2", "return x[i] - 3"} <= lines
    assert source not in mutants(source)
