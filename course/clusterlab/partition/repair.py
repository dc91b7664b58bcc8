"""What to do when no point chooses a centre, so that its cluster has no barycentre."""

from collections.abc import Iterator

import numpy as np

from .._arrays import Indices, Labels, Matrix, Vector
from .options import Options

TREATMENTS = ("split", "reseed", "drop")


def repairs(
    points: Matrix, labels: Labels, centres: Matrix, options: Options
) -> Iterator[tuple[Labels, Matrix]]:
    """Deal with each empty cluster in turn, and yield the labels and the centres after each."""
    while np.count_nonzero(sizes := np.bincount(labels)) < len(centres):
        vacant = int(np.append(sizes, 0).argmin())
        if options.empty == "drop":
            labels, centres = labels - (labels > vacant), np.delete(centres, vacant, axis=0)
        else:
            spare = spare_points(points, labels, len(centres))
            if options.empty == "split":
                i = farthest(labels, options.norm.shares(points, labels, centres), spare)
            else:
                i = int(options.rng.choice(spare))
            labels, centres = labels.copy(), centres.copy()
            labels[i], centres[vacant] = vacant, points[i]
        yield labels, centres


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
