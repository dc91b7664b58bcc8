"""The exercises of chapter 9 on EM."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Matrix, Vector
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise
from ..checker.judges import Case, close_to, to_decimals


def _shared_points(rng: Generator) -> Case:
    points = np.sort(rng.choice(np.arange(1, 20), 4, replace=False))
    shares = np.array([9, rng.integers(6, 9), rng.integers(3, 5), 0]) / 10
    return {"points": points, "shares": shares, "weight": shares.sum(), "total": shares @ points}


WEIGHTED = ValueExercise(
    id="m-step-by-hand",
    title="An M step by hand",
    name="prior_and_mean",
    prompt="""
        Four points lie on a line, at <<points>>. After an E step, their posteriors for one cluster
        are <<shares>>. What are that cluster's new prior and new mean? Give them in that order, as
        a list, with three decimals.
        """,
    given=_shared_points,
    solution=lambda weight, total: [weight / 4, total / weight],
    judge=to_decimals(3),
    working="""
        The posteriors add up to <<weight>>. The sum of posterior × point is <<total>>. The prior is
        the first sum divided by 4, and the mean is the second sum divided by the first: <<answer>>.
        """,
    hints=["First add up the four posteriors. That sum plays the part of the cluster's size."],
    mistakes={
        ideas.WEIGHTS(
            "For the mean, divide by the sum of the posteriors, not by the number of points."
        ): (lambda weight, total: [weight / 4, total / 4]),
        ideas.WEIGHTS("For the prior, divide the sum of the posteriors by the number of points."): (
            lambda weight, total: [weight, total / weight]
        ),
    },
)


def m_step(X: Matrix, posteriors: Matrix) -> tuple[Vector, Matrix, Matrix]:
    """Return the new priors, means and covariance matrices."""
    n, k = posteriors.shape
    priors = []
    means = []
    covariances = []
    for c in range(k):
        weights = posteriors[:, c]
        mean = np.average(X, axis=0, weights=weights)
        products = []
        for x in X:
            products.append(np.outer(x - mean, x - mean))
        priors.append(weights.sum() / n)
        means.append(mean)
        covariances.append(np.average(products, axis=0, weights=weights))
    return np.array(priors), np.array(means), np.array(covariances)


def _three_parts(answer: Any, expected: Any, case: Case) -> str | None:
    if not isinstance(answer, list) or len(answer) != 3:
        return "Return three things, with commas between them: priors, means, covariances."
    for name, given, due in zip(("priors", "means", "covariances"), answer, expected, strict=True):
        if complaint := close_to(given, due, case):
            return f"Look at your {name}. {complaint}"
    return None


def _weighed(rng: Generator) -> list[tuple[Any, ...]]:
    line = np.array([[0.0], [2], [5]]), np.array([[1, 0], [0.75, 0.25], [0.25, 0.75]])
    sizes = [(4, 2, 2), (5, 2, 3), (9, 3, 2), (40, 4, 5)]
    return [line] + [
        (rng.normal(3, 2, (n, p)).round(1), rng.multinomial(10, np.ones(k) / k, n) / 10)
        for n, p, k in sizes
    ]


def _with_covariances(X: Matrix, posteriors: Matrix, factors: Vector) -> tuple[Any, ...]:
    priors, means, covariances = m_step(X, posteriors)
    return priors, means, covariances * factors[:, None, None]


def _uncentred(X: Matrix, posteriors: Matrix) -> tuple[Any, ...]:
    priors, means, covariances = m_step(X, posteriors)
    return priors, means, covariances + means[:, :, None] * means[:, None]


M_STEP = FunctionExercise(
    id="m-step",
    context="""
        In the M step of EM, each cluster's prior is the mean of its posteriors. Its mean and its
        covariance matrix are weighted means, with the posteriors as the weights.
        """,
    title="Write the M step",
    prompt="""
        Write `m_step(X, posteriors)`. `X` is an array with $n$ rows and $p$ columns. `posteriors`
        has $n$ rows and $k$ columns: column $c$ holds each point's posterior for cluster $c$.

        Return three arrays: the $k$ priors, the $k$ means (each a row of $p$ numbers), and the $k$
        covariance matrices (each with $p$ rows and $p$ columns).
        """,
    solution=m_step,
    cases=_weighed,
    judge=_three_parts,
    hints=[
        "Loop over the clusters. `posteriors[:, c]` holds the weights for cluster `c`.",
        "`np.average(X, axis=0, weights=weights)` is the weighted mean of the rows.",
        "For each point `x`, make the matrix `np.outer(x - mean, x - mean)`. The covariance matrix "
        "is the weighted mean of these matrices.",
    ],
    mistakes={
        ideas.WEIGHTS(
            "For a covariance, divide by the sum of the weights, not by the number of points."
        ): (lambda X, posteriors: _with_covariances(X, posteriors, posteriors.mean(axis=0))),
        "For a covariance, subtract the cluster's new mean from each point first.": _uncentred,
        ideas.WEIGHTS(
            "The priors must add up to 1. Divide each sum of posteriors by the number of points."
        ): (lambda X, posteriors: (posteriors.sum(axis=0), *m_step(X, posteriors)[1:])),
    },
    points=3,
)


def _fitted(rng: Generator) -> Case:
    k, n = int(rng.integers(2, 6)), 50 * int(rng.integers(2, 9))
    return {"k": k, "n": n, "cost": int(rng.integers(2 * n, 4 * n)), "numbers": 6 * k - 1}


BIC = ValueExercise(
    id="bic-by-hand",
    title="A BIC by hand",
    name="its_bic",
    prompt="""
        A mixture of <<k>> Gaussians is fitted to <<n>> points with 2 columns. Its log-likelihood is
        −<<cost>>. What is its BIC? Give one decimal.
        """,
    given=_fitted,
    solution=lambda n, cost, numbers: 2 * cost + numbers * math.log(n),
    judge=to_decimals(1),
    working="""
        Each Gaussian has 2 numbers in its mean, 3 in its covariance matrix, and a prior. The last
        prior follows from the others. So m = <<numbers>>, and the BIC is
        2 × <<cost>> + <<numbers>> × ln <<n>> = <<answer>>.
        """,
    hints=["First count m, the numbers that are fitted. `np.log` is the natural logarithm."],
    mistakes={
        "The priors add up to 1, so the last one does not count in m.": lambda n, cost, numbers: (
            2 * cost + (numbers + 1) * math.log(n)
        ),
        "A covariance matrix is symmetric, so with 2 columns it has 3 different numbers.": (
            lambda k, n, cost, numbers: 2 * cost + (numbers + k) * math.log(n)
        ),
        "Use the natural logarithm, np.log, not the logarithm to base 10.": (
            lambda n, cost, numbers: 2 * cost + numbers * math.log10(n)
        ),
    },
)
