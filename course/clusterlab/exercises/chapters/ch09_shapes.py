"""The exercises of chapter 9."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Matrix, Vector
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, exactly, to_decimals
from .em import BIC, M_STEP, WEIGHTED


def _five_points(rng: Generator) -> Case:
    while True:
        points = np.column_stack([rng.choice(15, 5, replace=False) for _ in range(2)])
        centre = np.median(points, axis=0)
        if not (points == centre).all(axis=1).any() and (points.mean(axis=0) != centre).all():
            return {
                "points": points,
                "listed": [f"({x}, {y})" for x, y in points],
                "centre": centre,
            }


BY_HAND = ValueExercise(
    id="median-by-hand",
    title="The best place for a warehouse",
    name="total_distance",
    prompt="""
        Five shops are at <<listed>>, in a town whose streets form a grid. You may build a
        warehouse anywhere. What is the least possible sum of the city-block distances from it to
        the shops?
        """,
    given=_five_points,
    solution=lambda points, centre: np.abs(points - centre).sum(),
    judge=to_decimals(2),
    working=(
        "The two columns have the medians <<centre>>. From there, "
        "the distances add up to <<answer>>."
    ),
    hints=["Treat the two coordinates separately.", "The best place need not be one of the shops."],
    mistakes={
        "That is the sum from the mean. The median does better.": lambda points: np.abs(
            points - points.mean(axis=0)
        ).sum(),
        "That is the sum from the best shop. The warehouse may be anywhere.": lambda points: (
            np.abs(points[:, None] - points).sum(axis=(1, 2)).min()
        ),
    },
)

BREAK = ValueExercise(
    id="break-the-median",
    title="Break the median",
    name="fewest",
    prompt="""
        A cluster has <<n>> points on a line. If you move just one of them far enough, you can move
        the mean as far as you like. What is the smallest number of points that you must move, to
        move the median as far as you like?
        """,
    given=lambda rng: {"n": 2 * int(rng.integers(6, 60)) + 1},
    solution=lambda n: (n + 1) // 2,
    judge=exactly,
    working="""
        The median is the middle point, number <<answer>> from either end. While fewer than that
        have gone, it is still one of those that stayed.
        """,
    hints=["Try it with five points. Move them to a million, one after another."],
    mistakes={
        "With that many gone, the middle point is still one that stayed.": lambda n: n // 2,
        "You do not need them all.": lambda n: n,
    },
)


def posterior(x: float, priors: Vector, means: Vector, variances: Vector) -> Vector:
    """Return the chance that the number x came from each of the Gaussians."""
    logs = np.log(priors) - np.log(variances) / 2 - (x - means) ** 2 / (2 * variances)
    weights = np.exp(logs - logs.max())  # the largest is now 1, so the sum cannot round to 0
    return weights / weights.sum()


def _mixtures(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        (2.0, [0.75, 0.25], [0, 4], [1, 1]),
        (0.0, [0.5, 0.5], [0, 0], [1, 4]),
        (1.0, [0.5, 0.5], [0, 3], [4, 1]),
    ]
    drawn = [
        (1.0, [0.2, 0.3, 0.5], rng.normal(size=3).round(1), rng.integers(1, 5, 3)) for _ in range(2)
    ]
    far = [
        (500.0, [0.2, 0.3, 0.5], [0, 0.002, -4], [1, 1, 1]),
        # The first has the nearest mean and the greatest prior, but by far the least logarithm.
        (-500.0, [0.4, 0.1, 0.2, 0.3], [-4, 0, 0.002, 9], [0.25, 1, 1, 1]),
    ]
    return [
        (x, *(np.array(part, dtype=float) for part in parts))
        for x, *parts in (*fixed, *drawn, *far)
    ]


POSTERIOR = FunctionExercise(
    id="posterior",
    context="""
        Each cluster is a Gaussian. The posterior of a cluster is the chance that `x` came from it,
        by Bayes' rule.
        """,
    title="Write Bayes' rule",
    prompt="""
        Write `posterior(x, priors, means, variances)` for one column. `x` is a number, and the
        others are arrays with an entry for each cluster. One of the cases has `x` hundreds of
        standard deviations from every mean, where each density rounds to 0, so use logarithms.
        """,
    solution=posterior,
    cases=_mixtures,
    hints=[
        "Compute the logarithm of prior × density for every cluster. "
        "Factors that all share may be left out.",
        "Subtract the largest logarithm from them all, then take `np.exp`, and divide by the sum.",
    ],
    mistakes={
        ideas.WEIGHTS("The priors are missing."): lambda x, means, variances: posterior(
            x, np.ones(len(means)), means, variances
        ),
        ideas.DEVIATIONS(
            "A wider Gaussian is lower: divide by its standard deviation."
        ): lambda x, priors, means, variances: posterior(
            x, priors * np.sqrt(variances), means, variances
        ),
        ideas.DEVIATIONS(
            "You are given variances, and use them as standard deviations."
        ): lambda x, priors, means, variances: posterior(x, priors, means, variances**2),
    },
)


def new_inverse(P: Matrix, d: Vector, rate: float) -> Matrix:
    """Return the inverse of (1 − rate) Σ + rate d dᵀ, where P is the inverse of Σ."""
    v = P @ d
    return (P - rate * np.outer(v, v) / (1 - rate + rate * d @ v)) / (1 - rate)


def _inverses(rng: Generator) -> list[tuple[Any, ...]]:
    cases = [
        (np.array([[1.0]]), np.array([3.0]), 0.5),
        (np.diag([1.0, 4]), np.array([1.0, 1]), 0.1),
        (np.diag([5000.0, 9000]), np.array([0.01, -0.02]), 0.2),  # a very narrow cluster
    ]
    for p in (2, 3, 4):
        root = rng.integers(-2, 3, (p, p))
        cases.append((root @ root.T + np.eye(p), rng.integers(1, 4, p).astype(float), 0.05))
    return cases


INVERSE = FunctionExercise(
    id="update-the-inverse",
    context=r"""
        `P` is the inverse of $\Sigma$. We want the inverse of $(1 - \eta_s) \Sigma + \eta_s\, d
        d^\top$.
        """,
    title="Write the update of the inverse",
    prompt="""
        Write `new_inverse(P, d, rate)`, where `rate` is $\\eta_s$. In NumPy, `P @ d` is a matrix
        times a vector, `d @ v` is a dot product, and `np.outer(v, v)` is $v v^\\top$. Try to do
        without `np.linalg.inv`.
        """,
    solution=new_inverse,
    cases=_inverses,
    hints=["Compute `v = P @ d` once. The denominator is a single number."],
    mistakes={
        "The factor 1 / (1 − rate) in front is missing.": lambda P, d, rate: (
            (1 - rate) * new_inverse(P, d, rate)
        ),
        "That is the update of Σ, applied to its inverse.": lambda P, d, rate: (
            (1 - rate) * P + rate * np.outer(d, d)
        ),
        "That is the new Σ. Return its inverse.": lambda P, d, rate: np.linalg.inv(
            new_inverse(P, d, rate)
        ),
    },
)

SURE = choice(
    id="read-a-posterior",
    title="How sure is sure?",
    name="interpretation",
    prompt="""
        A typing error gives one penguin a flipper ten times too long, far from every cluster. Its
        posterior for one cluster is 0.9999. What does that number mean?
        """,
    right="If it belongs to one of these Gaussians, it is almost surely that one.",
    wrong={
        "It is a typical member of that cluster, more so than nearly all of the others.": (
            "Posteriors add up to 1 however unlikely the point is under every cluster."
        ),
        (
            "The posteriors were computed wrongly, because they should all be near 0."
        ): "The densities are all near 0. What are they divided by?",
        "That cluster has a prior of 0.9999.": (
            "The prior is the same for every point. The posterior is not."
        ),
    },
    working="""
        A posterior compares the clusters with each other. To notice a stranger, look at the
        denominator: the density of the whole mixture at that point.
        """,
    hints=["Look at the denominator of Bayes' rule."],
)

EXERCISES = [POSTERIOR, WEIGHTED, M_STEP, SURE, BIC, BY_HAND, BREAK, INVERSE]
