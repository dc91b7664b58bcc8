"""The definitions, by brute force and in exact fractions, and random inputs to try them on."""

from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

import clusterlab as cl


def exact_inertia(X, labels):
    total = Fraction(0)
    for label in set(labels):
        members = [row for row, own in zip(X, labels, strict=True) if own == label]
        for column in zip(*members, strict=True):
            values = [Fraction(float(value)) for value in column]
            mean = sum(values) / len(values)
            total += sum((value - mean) ** 2 for value in values)
    return total


def brute_hartigan(X, labels, k):
    """Try each point in each cluster, and recompute the whole inertia every time."""
    labels, moved = list(labels), True
    while moved:
        moved = False
        for i in range(len(X)):
            if labels.count(labels[i]) == 1:
                continue
            trials = [exact_inertia(X, [*labels[:i], c, *labels[i + 1 :]]) for c in range(k)]
            if min(trials) < trials[labels[i]]:
                labels[i], moved = trials.index(min(trials)), True
    return labels


@st.composite
def smooth_problems(draw, most=40):
    """Points without ties, and a k."""
    n, p = draw(st.integers(2, most)), draw(st.integers(1, 4))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    return rng.normal(size=(n, p)), draw(st.integers(1, min(n, 5)))


@st.composite
def awkward_problems(draw, most=14):
    """Points on a small grid, full of ties and copies, at any scale and offset; and a k."""
    p = draw(st.integers(1, 3))
    rows = st.lists(st.integers(-3, 3), min_size=p, max_size=p)
    grid = np.array(draw(st.lists(rows, min_size=1, max_size=most)), dtype=float)
    scale, offset = draw(
        st.sampled_from([(1, 0), (0.1, 0), (1e-30, 0), (1e30, 0), (1, 1e9), (0.1, 7)])
    )
    return grid * scale + offset, draw(st.integers(1, min(len(np.unique(grid, axis=0)), 5)))


@st.composite
def rough_problems(draw):
    """Up to 4,000 points, with copies, constant columns, heavy tails, odd scales; and a k."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = n, p = int(4000 ** rng.uniform(0.1, 1)), rng.integers(1, 7)
    X = [
        rng.normal(size=shape) + 6 * rng.integers(4, size=(n, 1)),
        rng.standard_cauchy(shape),
        rng.lognormal(0, 8, shape),
        rng.integers(3, size=shape).astype(float),
        np.outer(rng.normal(size=n), rng.normal(size=p)),
    ][rng.integers(5)]
    if rng.random() < 0.3:
        X = X[rng.integers(1 + n // 20, size=n)]
    X[:, rng.random(p) < 0.15] = 0.1
    X = X * 10.0 ** rng.integers(-6, 7, p if rng.random() < 0.5 else 1)
    X = (X + rng.choice([0, 0, 7, -1e9])) * rng.choice([1, 1, 1e-100, 1e100])
    return X, min(int(rng.integers(1, 13)), len(np.unique(X, axis=0)))


def any_problems(most=14):
    return smooth_problems(most) | awkward_problems(most)


# The least inertia for k = 2, 3, …: those that an exact search must prove, and those published by
# du Merle, Hansen, Jaumard and Mladenović (2000) and Aloise, Hansen and Liberti (2012).
PROVEN = {
    "budget": [160.570, 113.882, 87.668, 76.620, 65.990],
    "ruspini": [89337.832, 51063.475, 12881.051, 10126.720],
}
PUBLISHED = {
    "iris": [
        152.34795,
        78.85144,
        57.22847,
        46.44618,
        39.03999,
        34.29823,
        29.98894,
        27.78609,
        25.83405,
    ],
    "ruspini": [*PROVEN["ruspini"], 8575.407, 7126.199, 6149.639, 5181.652, 4446.282],
}


def table_called(name):
    return cl.standardise(cl.load(name)) if name == "budget" else cl.load(name)
