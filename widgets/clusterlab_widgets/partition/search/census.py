"""Every partition of a few points, with what each algorithm would do there."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import clusterlab as cl
from clusterlab._arrays import Labels, Matrix, Vector
from clusterlab.partition.branch_and_bound import Search
from clusterlab.partition.criterion import exact_origin, squared_distances
from clusterlab.partition.results import by_first_appearance


@dataclass(frozen=True, eq=False)
class Census:
    """One row for each partition, from the least inertia to the greatest."""

    labels: Labels
    inertias: Vector
    lloyd: NDArray[np.bool_]  # no point is strictly nearer to another centre
    hartigan: NDArray[np.bool_]  # no transfer pays
    priced: NDArray[np.bool_]  # branch and bound gets as far as its inertia


def census(points: Matrix, k: int) -> Census:
    """Try every partition. Only distances between points are used, so columns cost nothing."""
    labels = np.array(list(cl.partitions(len(points), k)))
    member = labels[:, :, None] == np.arange(k)  # partition × point × cluster
    sizes = member.sum(axis=1, keepdims=True)
    pairs = squared_distances(points, points)
    # Huygens, from the point x: Σ‖y − x‖² over a cluster = its inertia + its size × ‖g − x‖².
    sums = pairs @ member
    inside = (sums * member).sum(axis=1, keepdims=True) / (2 * sizes)
    squared = (sums - inside) / sizes
    own, own_size = ((each * member).sum(axis=2) for each in (squared, sizes))
    saving = own_size / np.maximum(own_size - 1, 1) * own
    joining = np.where(member, np.inf, sizes / (sizes + 1) * squared).min(axis=2)
    tie = 1e-12 * np.where(member, sums, 0).sum(axis=2) + 1e-12 * own

    search = Search(points - exact_origin(points), k, record=True)
    for _ in search.run():
        pass
    priced = {tuple(by_first_appearance(each)) for each in [*search.completed, search.labels]}

    inertias = inside.sum(axis=(1, 2))
    # Equal inertias keep the order of `partitions`, whatever their last bits.
    order = np.argsort([float(f"{inertia:.10e}") for inertia in inertias], kind="stable")
    return Census(
        labels[order],
        inertias[order],
        (own <= squared.min(axis=2) + tie).all(axis=1)[order],
        (saving <= joining + tie).all(axis=1)[order],
        np.array([tuple(row) in priced for row in labels[order].tolist()]),
    )
