import pickle

import pytest

from clusterlab.exercises.checker import examining
from clusterlab.exercises.checker.definition import FunctionExercise

_known = {}


def _once(key, function, *arguments):
    if key not in _known:
        _known[key] = pickle.dumps(function(*arguments))
    return pickle.loads(_known[key])


@pytest.fixture(autouse=True)
def worked_out_once(monkeypatch):
    """Draw an exercise's cases once, and run its solution and its mistakes on each case once."""
    apply, draw = examining.apply, FunctionExercise.cases_for

    def applied(function, case):
        return _once((function, pickle.dumps(case)), apply, function, case)

    def drawn(exercise, seed):
        return _once((exercise.id, exercise.cases, seed), draw, exercise, seed)

    monkeypatch.setattr(examining, "apply", applied)
    monkeypatch.setattr(FunctionExercise, "cases_for", drawn)
