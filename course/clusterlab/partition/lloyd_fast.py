"""The same rounds as lloyd.py, without keeping a step for each or pricing it."""

import numpy as np

from .._arrays import Matrix
from .criterion import SQUARES
from .lloyd_bounds import run_with_bounds
from .repair import repairs
from .results import Clustering, Step
from .rules import Rules

MANY = 30_000  # distances, from which it pays to keep bounds


def run_lloyd(points: Matrix, first: Step, rules: Rules) -> Clustering:
    """Return where `alternate` would end."""
    k = len(first.centres)
    if len(points) * k >= MANY and k > 1 and rules.norm is SQUARES and rules.empty != "drop":
        return run_with_bounds(points, first, rules)
    assign, barycentres, within = rules.norm.assign, rules.norm.centres, rules.norm.within
    labels = np.full(len(points), -1) if first.labels is None else first.labels
    centres, inertia = first.centres, first.inertia
    rounds, done = 0, False
    while not done and rounds < rules.max_iter:
        rounds += 1
        before, labels = labels, assign(points, centres)
        if done := bool((labels == before).all()):
            break
        if not np.bincount(labels, minlength=len(centres)).all():
            *_, last = repairs(points, Step("assignment", labels, centres, None), rules)
            assert last.labels is not None
            labels, centres = last.labels, last.centres
        centres = barycentres(points, labels, len(centres))
        if rules.tol > 0:
            earlier, inertia = inertia, within(points, labels, centres)
            done = rules.stalled(earlier, inertia)
    return Clustering(labels, centres, within(points, labels, centres), done, rounds)
