"""Answers as learners write them. Each exercise has two right ones and three wrong ones at least.

A wrong answer comes with words that its verdict must hold. The values are for the data that the
chapters show: learners have stored them in their notebooks, so they must stay right.
"""

import math

import numpy as np
from scipy.spatial.distance import cdist
from sklearn.cluster import KMeans

import clusterlab as cl


def assign_by_loops(X, centres):
    return [min(range(len(centres)), key=lambda c: math.dist(x, centres[c])) for x in X]


def barycentres_by_sums(X, labels, k):
    sums = np.zeros((k, X.shape[1]))
    np.add.at(sums, labels, X)
    return sums / np.bincount(labels)[:, None]


def lloyd_that_overwrites(X, centres):
    centres[:] = cl.lloyd(X, len(centres), init=centres).centres
    return cdist(X, centres).argmin(axis=1)


def cost(leave, join, power=2):
    return lambda x, g, n, h, m: (
        join(m) * math.dist(x, h) ** power - leave(n) * math.dist(x, g) ** power
    )


def move_in_place(x, g, n, h, m):
    g += (g - x) / (n - 1)
    return g, h + (x - h) / (m + 1)


def means(summary):
    return lambda X, labels, k: [summary(X[labels == c]) for c in range(k)]


def labels_after(rounds):
    return lambda X, c: cl.lloyd(X, len(c), init=c, max_iter=rounds).labels


ANSWERS = {
    "squared-distance": (
        [lambda x, y: math.dist(x, y) ** 2, lambda a, b: (a - b) @ (a - b)],
        [
            (math.dist, "square root"),
            (lambda x, y: sum(x - y) ** 2, "Square each one first"),
            (lambda x, y: (x[0] - y[0]) ** 2 + (x[1] - y[1]) ** 2, "only two coordinates"),
            (lambda x, y: (x - y) ** 2, "add them up"),
        ],
    ),
    "lloyd-by-hand": (
        [[7, 14], (14.0, 7.0), np.array([7, 14])],
        [
            ([5, 11.6], "one round"),
            ([6, 12.75], "two rounds"),
            (7, "list of 2"),
            ([7, 15], "not the right"),
        ],
    ),
    "assign-points": (
        [assign_by_loops, lambda X, c: cdist(X, c).argmin(axis=1).astype(float)],
        [
            (lambda X, c: cdist(X, c).argmax(axis=1), "farthest"),
            (lambda X, c: cdist(X, c).argmin(axis=0), "check the axis"),
            (lambda X, c: cdist(X, c, "cityblock").argmin(axis=1), "squares"),
            (lambda X, c: len(c) - 1 - cdist(X, c)[:, ::-1].argmin(axis=1), "tie"),
            (lambda X, c: cdist(X, c).argmin(axis=1) + 1, "start from 0"),
            (lambda X, c: cdist(X[:, :2], c[:, :2]).argmin(axis=1), "smallest input"),
        ],
    ),
    "barycentres": (
        [barycentres_by_sums, means(lambda points: tuple(points.mean(axis=0).astype(np.float32)))],
        [
            (means(np.mean), "axis=0"),
            (means(lambda points: np.median(points, axis=0)), "median"),
            (means(lambda points: points.sum(axis=0)), "do not divide"),
            (lambda X, labels, k: barycentres_by_sums(X, labels, k).astype(int), "decimals"),
        ],
    ),
    "lloyd-loop": (
        [
            lambda X, c: KMeans(len(c), init=c, n_init=1, tol=0).fit(X).labels_,
            lambda X, c: (9 - labels_after(99)(X, c)).tolist(),  # numbered otherwise
        ],
        [
            (assign_by_loops, "first assignment"),
            (lambda X, c: cdist(X, c * np.nan).argmin(axis=1), "returns a list"),
            (labels_after(10), "ten rounds"),
            (lloyd_that_overwrites, "changed its input"),
        ],
    ),
    "trap-lloyd": (
        [[[6.5, 0], [6.5, 5]], np.array([[13, 5], [13, 0]])],
        [
            ([[0, 0], [13, 0]], "finds the best"),
            ([[0, 0], [13, 5]], "finds the best"),
            ([0, 5], "2 × 2"),
            ([[0, 0], [0, 0]], "gets no corner"),
        ],
    ),
    "read-the-centres": (
        ["AGR", " agr "],
        [("DEF", "large in every period"), ("EDU", "in per cent"), ("farming", "name of a column")],
    ),
    "transfer-by-hand": (
        [-4.83, -29 / 6],
        [
            (4.83, "sign"),
            (-4.84, "close"),
            (24, "stayed still"),
            (56.83, "wrong way round"),
            ("-4.83", "single number"),
        ],
    ),
    "transfer-cost": (
        [
            cost(lambda n: n / (n - 1), lambda m: m / (m + 1)),
            cost(lambda n: 1 + 1 / (n - 1), lambda m: np.array([1 - 1 / (m + 1)])),
        ],
        [
            (cost(lambda n: 1, lambda m: 1), "Lloyd's comparison"),
            (cost(lambda n: n / (n + 1), lambda m: m / (m + 1)), "shrinks"),
            (cost(lambda n: n / (n - 1), lambda m: m / (m + 1), 1), "Square"),
            (cost(lambda n: -n / (n - 1), lambda m: -m / (m + 1)), "sign"),
        ],
    ),
    "move-the-centres": (
        [
            lambda x, g, n, h, m: ((n * g - x) / (n - 1), (m * h + x) / (m + 1)),
            lambda x, g, n, h, m: np.array([g - (x - g) / (n - 1), h - (h - x) / (m + 1)]),
        ],
        [
            (move_in_place, "changed its input g"),
            (lambda x, g, n, h, m: (g + (g - x) / n, h + (x - h) / m), "old sizes"),
            (lambda x, g, n, h, m: (g + (x - g) / (n - 1), h + (x - h) / (m + 1)), "away from it"),
        ],
    ),
    "trap-hartigan": (
        [29.7, 29.69, 21 * math.sqrt(2)],
        [
            (21, "square"),
            (882, "square of the width"),
            (29.68, "close"),
            (22, "not the right"),
            (math.nan, "NaN"),
        ],
    ),
    "second-opinion": (
        ["b", "B."],
        [("a", "rectangle"), ("d", "four points"), ("c", "different paths"), (3, "one letter")],
    ),
}
