"""The same moves as hartigan.py, found without a Python loop over the points that stay."""

from collections.abc import Iterator

import numpy as np

from .._arrays import Labels, Matrix, Vector
from .criterion import barycentres, squared_distances, within
from .hartigan import move, transfer_costs
from .hartigan_batches import Batches, costs_from
from .results import Clustering, Step
from .rules import Rules

SMALLEST_BLOCK, LARGEST_BLOCK = 64, 4096
MANY = 60  # points in an average cluster, from which a move shifts a centre little enough to batch


def one_pass(
    points: Matrix, labels: Labels, centres: Matrix, blur: float
) -> Iterator[tuple[int, Vector]]:
    """Make one pass, changing `labels` and `centres`; yield each point moved, with its costs."""
    sizes, magnitudes = np.bincount(labels), np.abs(points).max(axis=1)
    start, length = 0, SMALLEST_BLOCK
    while start < len(points):
        block = slice(start, start + length)
        squared = squared_distances(points[block], centres)
        costs = costs_from(squared, labels[block], sizes, magnitudes[block], blur)
        gains = np.flatnonzero(costs < 0)
        if len(gains) == 0:
            start, length = start + length, min(2 * length, LARGEST_BLOCK)
            continue
        # A move shifts two centres, so the costs of the points after it are out of date.
        row = int(gains[0]) // len(centres)
        move(points, start + row, int(costs[row].argmin()), labels, centres, sizes)
        yield start + row, costs[row].copy()
        start, length = start + row + 1, max(length // 2, SMALLEST_BLOCK)


def settle(points: Matrix, step: Step, rules: Rules) -> Clustering:
    """Return where `transfers` would end."""
    assert step.labels is not None
    labels, centres, inertia = step.labels.copy(), step.centres.copy(), step.inertia
    many = len(points) >= MANY * len(centres) > MANY
    batches = Batches(points, labels, centres, rules.blur) if many else None
    passes, done = 0, False
    while not done and passes < rules.max_iter:
        if batches:
            moves = batches.one_pass()
        else:
            moves = sum(1 for _ in one_pass(points, labels, centres, rules.blur))
        before, inertia = inertia, within(points, labels, centres) if rules.tol else 0.0
        passes, done = passes + 1, moves == 0 or rules.stalled(before, inertia)
    centres = barycentres(points, labels, len(centres))  # free of the updates' rounding
    return Clustering(labels, centres, within(points, labels, centres), done, passes)


def moves_only(points: Matrix, step: Step, rules: Rules) -> Iterator[Step]:
    """Yield the steps of `transfers` that move a point, and its last step. `tol` is not used."""
    assert step.labels is not None
    labels, centres = step.labels.copy(), step.centres.copy()
    for iteration in range(1, rules.max_iter + 1):
        before = step
        for i, costs in one_pass(points, labels, centres, rules.blur):
            after = labels.copy(), centres.copy(), within(points, labels, centres)
            step = Step("transfer", *after, np.array([i]), i, costs, iteration=iteration)
            yield step
        if step is before:
            last = len(points) - 1
            costs = transfer_costs(
                points[last], labels[last], centres, np.bincount(labels), rules.blur
            )
            state = step.labels, step.centres, step.inertia
            yield Step(
                "transfer", *state, point=last, costs=costs, iteration=iteration, converged=True
            )
            return
