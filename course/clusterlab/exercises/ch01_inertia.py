"""The exercises of chapter 1."""

from typing import Any

import numpy as np
from numpy.random import Generator

from .._arrays import Labels, Matrix, Vector
from .definition import FunctionExercise, ValueExercise, choice
from .judges import Case, to_decimals


def _two_clusters(rng: Generator) -> Case:
    while True:
        points = np.sort(rng.choice(25, size=5, replace=False))
        left, right = points[:3], points[3:]
        if left.mean() % 1 == right.mean() % 1 == 0 and left.mean() != left[1]:
            gaps = np.concatenate([left - left.mean(), right - right.mean()])
            means = [left.mean(), right.mean()]
            return {"left": left, "right": right, "means": means, "gaps": gaps, "squares": gaps**2}


BY_HAND = ValueExercise(
    id="inertia-by-hand",
    title="An inertia by hand",
    name="by_hand",
    prompt=(
        "On a line, one cluster holds <<left>>, and another holds <<right>>. What is the inertia?"
    ),
    given=_two_clusters,
    solution=lambda squares: squares.sum(),
    judge=to_decimals(2),
    working="""
        The barycentres are <<means>>. The squared distances to them are <<squares>>, which add up
        to <<answer>>.
        """,
    hints=[
        "Find the mean of each cluster.",
        "Square each point's distance to its own mean, and add.",
    ],
    mistakes={
        "That is the mean of the squares. The inertia is their sum.": lambda squares: (
            squares.mean()
        ),
        "You added the distances. Square them first.": lambda gaps: np.abs(gaps).sum(),
        "You measured from the mean of all five. Each cluster has its own.": (
            lambda left, right: 5 * np.concatenate([left, right]).var()
        ),
    },
)


def within(X: Matrix, labels: Labels) -> float:
    """Return the sum of the squared distances from each row of X to the mean of its cluster."""
    total = 0.0
    for c in np.unique(labels):
        members = X[labels == c]
        total += ((members - members.mean(axis=0)) ** 2).sum()
    return total


def _labelled(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [2], [10], [14]], [0, 0, 1, 1]),
        ([[0, 9], [2, 5], [7, 1]], [0, 0, 0]),
        ([[1, 1], [4, 5], [9, 0]], [2, 0, 1]),
    ]
    cases = [(np.array(X, dtype=float), np.array(labels)) for X, labels in fixed]
    sizes = [(7, 2, 2), (13, 3, 4), (30, 5, 6)]
    return cases + [
        (rng.normal(size=(n, p)).round(1), rng.permutation(np.arange(n) % k)) for n, p, k in sizes
    ]


def _summed(term: Any) -> Any:
    return lambda X, labels: sum(term(X[labels == c]) for c in np.unique(labels))


WITHIN = FunctionExercise(
    id="within-inertia",
    title="Write the inertia",
    prompt="""
        Write `within(X, labels)`. `X` is an array with one row for each point, and `labels` is an
        array with the number of each point's cluster, from 0 to $k - 1$. Return the inertia $W$.
        """,
    solution=within,
    cases=_labelled,
    hints=[
        "Loop over the clusters. `X[labels == c]` keeps the rows of cluster `c`.",
        "`members.mean(axis=0)` is their barycentre, "
        "and NumPy subtracts it from every row at once.",
    ],
    mistakes={
        "You divide by the number of points. The inertia is a sum.": lambda X, labels: (
            within(X, labels) / len(X)
        ),
        "You add the clusters' variances. Leave out the division by their sizes.": _summed(
            lambda m: m.var(axis=0).sum()
        ),
        "You add the distances. Add their squares.": _summed(
            lambda m: np.linalg.norm(m - m.mean(axis=0), axis=1).sum()
        ),
        "Your mean mixes the columns. Give it axis=0.": _summed(
            lambda m: ((m - m.mean()) ** 2).sum()
        ),
    },
)


def _misplaced(rng: Generator) -> Case:
    a, b = rng.choice(np.arange(1, 6), size=2, replace=False)
    n, inertia = int(rng.integers(6, 40)), int(rng.integers(50, 400))
    return {"n": n, "inertia": inertia, "a": 2 + a, "b": 5 + b, "squared": a**2 + b**2}


HUYGENS = ValueExercise(
    id="huygens-by-hand",
    title="Without the points",
    name="about_m",
    prompt="""
        A cluster of <<n>> points has its barycentre at (2, 5), and an inertia of <<inertia>>. You
        are not told where the points are. What is the sum of their squared distances to (<<a>>,
        <<b>>)?
        """,
    given=_misplaced,
    solution=lambda n, inertia, squared: inertia + n * squared,
    judge=to_decimals(2),
    working="""
        The squared distance from the barycentre to that place is <<squared>>. By Huygens' theorem
        the sum is <<inertia>> + <<n>> × <<squared>> = <<answer>>.
        """,
    hints=["Huygens' theorem needs only three numbers, and two of them are given."],
    mistakes={
        (
            "Every point pays for the centre's move. Multiply by their number."
        ): lambda inertia, squared: inertia + squared,
        "Use the squared distance between the two centres.": lambda n, inertia, squared: (
            inertia + n * squared**0.5
        ),
        "That is the extra cost. Add the cluster's own inertia.": lambda n, squared: n * squared,
    },
)


def correlation(x: Vector, y: Vector) -> float:
    """Return the correlation of two columns, neither of which is constant."""
    u, v = x - x.mean(), y - y.mean()
    return (u * v).sum() / np.sqrt((u**2).sum() * (v**2).sum())


def _columns(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [([1, 2, 3], [30, 20, 10]), ([0, 1, 5], [2, 8, 5]), ([1, 2, 3, 4], [5, 0, 0, 5])]
    drawn = [rng.normal(3, 2, size=(2, n)).round(1) for n in (6, 12, 40)]
    return [tuple(np.array(pair, dtype=float)) for pair in (*fixed, *drawn)]


CORRELATION = FunctionExercise(
    id="correlation",
    title="Write the correlation",
    prompt="Write `correlation(x, y)` from its definition, for two arrays of the same length.",
    solution=correlation,
    cases=_columns,
    hints=[
        "Centre both columns first: `u = x - x.mean()`.",
        "The covariance is `(u * v).mean()`, and `x.std()` uses the divisor n, as it does.",
    ],
    mistakes={
        "That is the covariance. Divide it by both standard deviations.": lambda x, y: np.cov(
            x, y, bias=True
        )[0, 1],
        "Centre each column on its mean first.": lambda x, y: x @ y / np.sqrt((x @ x) * (y @ y)),
        "You mix the divisors: np.cov uses n − 1, and .std() uses n.": lambda x, y: (
            np.cov(x, y)[0, 1] / (x.std() * y.std())
        ),
        "Divide by the standard deviations, not the variances.": lambda x, y: (
            correlation(x, y) / (x.std() * y.std())
        ),
    },
)


def _four_animals(rng: Generator) -> Case:
    gap, factor = int(rng.integers(2, 9)), int(rng.integers(15, 100))
    return {"long": 40 + gap, "gap": gap, "heavy": 3000 + gap * factor, "difference": gap * factor}


UNITS = ValueExercise(
    id="change-the-units",
    title="Change the answer without changing the birds",
    name="factor",
    prompt="""
        Four birds have the bill lengths and masses (40, 3000), (<<long>>, 3000), (40, <<heavy>>)
        and (<<long>>, <<heavy>>). In these units, the best two clusters are the light pair and the
        heavy pair. Now measure the bills in a smaller unit, which multiplies that column by some
        factor. Above which factor does short against long become the better partition?
        """,
    given=_four_animals,
    solution=lambda gap, difference: difference / gap,
    judge=to_decimals(2),
    working="""
        A pair of points a distance d apart has the inertia d²/2. So light against heavy costs
        (<<gap>> × factor)², and short against long costs <<difference>>². They are equal at the
        factor <<answer>>. Neither partition is the true one: the units chose.
        """,
    hints=[
        "Work out the inertia of both partitions. In each, the clusters are two pairs.",
        "In light against heavy, the two birds of a cluster differ only in their bills.",
    ],
    mistakes={
        (
            "The factor multiplies the lengths, so it is squared along with them."
        ): lambda gap, difference: (difference / gap) ** 2,
        "That would shrink the bills. They must count for more.": lambda gap, difference: (
            gap / difference
        ),
    },
)

R_SQUARED = choice(
    id="read-r-squared",
    title="Is more always better?",
    name="verdict",
    prompt="""
        On the standardised penguins, the three species have an R² of 0.71. A friend finds a
        partition of the same table into 30 clusters, with an R² of 0.94. What follows? Think of
        what cutting a cluster in two does to its inertia.
        """,
    right="Little: the best R² can only rise with the number of clusters.",
    wrong={
        "There are more than three kinds of penguin in the table.": (
            "Would the R² not rise in the same way on a cloud with no groups at all?"
        ),
        "The friend's partition has the larger within-cluster inertia.": (
            "The total is fixed, and R² is the share of it that lies between the clusters."
        ),
        (
            "The friend has made a mistake, since nothing can explain more than the true species."
        ): "You have seen k-means beat the species with only three clusters.",
    },
    working="""
        Cutting a cluster in two never raises the inertia, and with a cluster for each penguin R² is
        1. So R² compares partitions only when they have the same table, the same scale and the same
        k.
        """,
    hints=["What is the R² of the partition in which every penguin is alone?"],
)

EXERCISES = [BY_HAND, WITHIN, HUYGENS, CORRELATION, UNITS, R_SQUARED]
