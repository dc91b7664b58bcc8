"""What to do when no point chooses a centre, so that its cluster has no barycentre."""

from collections.abc import Iterator

import numpy as np

from .._arrays import Indices, Labels, Matrix, Vector
from .results import Step
from .rules import Rules

TREATMENTS = ("split", "reseed", "drop")


def repairs(points: Matrix, step: Step, rules: Rules) -> Iterator[Step]:
    """Yield one repair step for each cluster that `step` leaves empty."""
    while True:
        labels, centres = step.labels, step.centres
        assert labels is not None
        empty = np.flatnonzero(np.bincount(labels, minlength=len(centres)) == 0)
        if len(empty) == 0:
            return
        vacant = int(empty[0])
        if rules.empty == "drop":
            labels, centres = labels - (labels > vacant), np.delete(centres, vacant, axis=0)
            moved = empty[:0]
        else:
            spare = spare_points(points, labels, len(centres))
            i = (
                farthest(labels, rules.norm.shares(points, labels, centres), spare)
                if rules.empty == "split"
                else rules.rng.choice(spare)
            )
            labels, centres, moved = labels.copy(), centres.copy(), np.array([i])
            labels[i], centres[vacant] = vacant, points[i]
        inertia = rules.norm.within(points, labels, centres)
        step = Step(
            "repair", labels, centres, inertia, moved, emptied=vacant, iteration=step.iteration
        )
        yield step


def spare_points(points: Matrix, labels: Labels, k: int) -> Indices:
    """Return the points of the clusters that can give one away: those with two distinct points.

    Splitting copies of one point would put two centres in one place, and empty a cluster again.
    """
    one_member = np.zeros(k, dtype=np.intp)
    one_member[labels] = np.arange(len(points))
    differs = (points != points[one_member[labels]]).any(axis=1)
    return np.flatnonzero(np.isin(labels, labels[differs]))


def farthest(labels: Labels, shares: Vector, among: Indices) -> int:
    """Return the point farthest from its centre, in the cluster of highest inertia."""
    clusters, squared = labels[among], shares[among]
    cluster_inertia = np.bincount(clusters, squared)
    present = np.unique(clusters)
    loosest = present[cluster_inertia[present].argmax()]
    return int(among[np.where(clusters == loosest, squared, -1).argmax()])
