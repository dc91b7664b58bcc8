"""The examples that several lessons share, and the definitions that their claims compute with."""

import inspect

import numpy as np

import clusterlab as cl

SIX = np.array([[1, 1], [3, 1], [2, 4], [7, 5], [10, 4], [7, 3]])
SIX_LABELS = np.array([0, 0, 0, 1, 1, 1])
BUDGET = cl.load("budget")
SCALED = cl.standardise(BUDGET)
PENGUINS = cl.load("penguins").complete()


def squared(x, y):
    """Return the squared distance between two points, or from each of some points to another."""
    return ((np.asarray(x) - np.asarray(y)) ** 2).sum(axis=-1)


def mean(points):
    return np.mean(points, axis=0)


def inertia(*clusters):
    return sum(((np.asarray(points) - mean(points)) ** 2).sum() for points in clusters)


def merge_cost(a, b):
    return inertia([*a, *b]) - inertia(a, b)


def clusters(points, labels):
    """Return the points of each cluster, in the order of the labels. Noise is left out."""
    labels = np.asarray(labels)
    return [np.asarray(points)[labels == c].tolist() for c in range(labels.max() + 1)]


def misplaced(groups, labels):
    """Count the points that are not of the commonest group in their cluster."""
    return len(labels) - np.asarray(cl.contingency(groups, labels)).max(axis=0).sum()


def default(function, name):
    return inspect.signature(function).parameters[name].default
