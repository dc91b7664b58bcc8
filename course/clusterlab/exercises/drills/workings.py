"""Passages that several worked solutions share."""

from collections.abc import Sequence

from .sums import (
    NAMES,
    Point,
    added,
    barycentre,
    bullets,
    mean_of,
    named,
    split,
    squared,
    squares,
)

CENTRES = ("x of centre 0", "y of centre 0", "x of centre 1", "y of centre 1")


def rows_of(labels: Sequence[int], label: int) -> list[int]:
    """Return the rows that have this label."""
    return [row for row, own in enumerate(labels) if own == label]


def barycentres_working(points: Sequence[Point], labels: Sequence[int]) -> str:
    """Find the barycentres of clusters 0 and 1."""
    return bullets(
        f"Cluster {k} is {named(rows_of(labels, k))}, so {mean_of(cluster)}."
        for k, cluster in enumerate(split(points, labels))
    )


def distances_working(points: Sequence[Point], labels: Sequence[int]) -> list[str]:
    """Add up the squared distances from the points to their barycentres."""
    centres = [barycentre(cluster) for cluster in split(points, labels)]
    pairs = [(point, centres[label]) for point, label in zip(points, labels, strict=True)]
    return [
        "Find the squared distance from each point to the barycentre of its own cluster.",
        bullets(f"{name}: {squares(*pair)}" for name, pair in zip(NAMES, pairs, strict=False)),
        f"The inertia is their sum: W = {added(squared(*pair) for pair in pairs)}.",
    ]


def inertia_working(points: Sequence[Point], labels: Sequence[int]) -> list[str]:
    """Find the inertia of a partition into two clusters, from the start."""
    return [
        "First find the barycentre of each cluster.",
        barycentres_working(points, labels),
        *distances_working(points, labels),
    ]
