"""The definitions that several solvers need, in exact arithmetic."""

from fractions import Fraction

import numpy as np


class Tie(AssertionError):
    """The answer depends on how a tie is broken."""


def lowest(items, key):
    """Return the only item with the lowest key."""
    keyed = sorted(((key(item), item) for item in items), key=lambda pair: pair[0])
    if len(keyed) > 1 and keyed[0][0] == keyed[1][0]:
        raise Tie(f"{keyed[0][1]} and {keyed[1][1]} are tied at {keyed[0][0]}")
    return keyed[0][1]


def mean(values):
    values = list(values)
    return sum(values[1:], values[0]) / Fraction(len(values))


def squared(a, b):
    return np.dot(difference := a - b, difference)


def inertia(*clusters):
    centred = [(cluster, mean(cluster)) for cluster in clusters]
    return sum(squared(point, centre) for cluster, centre in centred for point in cluster)


def nearest(point, centres):
    return lowest(range(len(centres)), lambda c: squared(point, centres[c]))


def split(points, labels):
    """Return the clusters 0 and 1."""
    assert set(labels) == {0, 1}, "These labels are no partition into two clusters."
    return [[p for p, label in zip(points, labels, strict=True) if label == c] for c in (0, 1)]


def barycentres(clusters):
    return np.array([mean(cluster) for cluster in clusters])
