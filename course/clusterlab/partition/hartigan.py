"""Hartigan's algorithm (Hartigan 1975), which the French texts call K-means."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._arrays import Counts, Labels, Matrix, Vector
from .criterion import squared_distances, within
from .lloyd import alternate
from .results import Step
from .rules import Rules


def transfer_costs(point: Vector, home: int, centres: Matrix, sizes: Counts, blur: float) -> Vector:
    """Return the change in inertia if `point` went from cluster `home` to each cluster.

    A point alone in its cluster saves nothing by leaving, so it is given no way out.
    """
    costs = np.full(len(centres), np.inf)
    if sizes[home] > 1:
        squared = squared_distances(point[None], centres)[0]
        saving = sizes[home] / (sizes[home] - 1) * squared[home]
        costs = sizes / (sizes + 1) * squared - saving
        costs[np.abs(costs) <= rounding(saving, np.abs(point).max(), blur)] = 0.0
    costs[home] = 0.0
    return costs


def rounding(saving: Vector | float, magnitude: Vector | float, blur: float) -> Vector:
    """Return the size below which a cost is a tie that floating point has disturbed.

    Taken for a gain, such a cost could send a point back and forth for ever. A centre is off by a
    share of the coordinates' `magnitude`, and by their `blur`; squaring a distance multiplies that
    error by the distance.
    """
    return 1e-13 * saving + (1e-13 * magnitude + 8 * blur) * np.sqrt(saving)


def move(points: Matrix, i: int, to: int, labels: Labels, centres: Matrix, sizes: Counts) -> None:
    """Move point `i` to cluster `to`, and keep both centres at the means of their clusters."""
    home = labels[i]
    centres[home] += (centres[home] - points[i]) / (sizes[home] - 1)
    centres[to] += (points[i] - centres[to]) / (sizes[to] + 1)
    sizes[home] -= 1
    sizes[to] += 1
    labels[i] = to


def opening(points: Matrix, step: Step, rules: Rules) -> list[Step]:
    """Return the steps that turn bare centres into a partition: one round of Lloyd's."""
    if step.labels is not None:
        return []
    return [replace(s, iteration=0) for s in alternate(points, step, replace(rules, max_iter=1))]


def transfers(points: Matrix, step: Step, rules: Rules) -> Iterator[Step]:
    """Visit the points in order, pass after pass, and move each one that lowers the inertia."""
    labels, centres, inertia = step.labels, step.centres, step.inertia
    assert labels is not None
    assert inertia is not None
    sizes = np.bincount(labels)
    for iteration in range(1, rules.max_iter + 1):
        before, quiet = inertia, True
        for i, point in enumerate(points):
            costs = transfer_costs(point, labels[i], centres, sizes, rules.blur)
            moved = np.array([i] if costs.min() < 0 else [], dtype=np.intp)
            if len(moved):
                labels, centres = labels.copy(), centres.copy()  # earlier steps keep the old ones
                move(points, i, int(costs.argmin()), labels, centres, sizes)
                inertia, quiet = within(points, labels, centres), False
            done = i == len(points) - 1 and (quiet or rules.stalled(before, inertia))
            yield Step(
                "transfer",
                labels,
                centres,
                inertia,
                moved,
                i,
                costs,
                iteration=iteration,
                converged=done,
            )
            if done:
                return
