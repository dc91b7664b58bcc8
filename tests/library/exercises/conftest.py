import pickle

import pytest

from clusterlab.exercises.checker import examining

_results = {}


@pytest.fixture(autouse=True)
def remembered_results(monkeypatch):
    """Work out what a solution or a listed mistake gives on a case once, and not in each check."""
    apply = examining.apply

    def remembering(function, case):
        key = function, pickle.dumps(case)
        if key not in _results:
            _results[key] = pickle.dumps(apply(function, case))
        return pickle.loads(_results[key])

    monkeypatch.setattr(examining, "apply", remembering)
