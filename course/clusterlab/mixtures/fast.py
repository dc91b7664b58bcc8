"""EM in few columns, with one matrix product for each half of a round.

The logarithm of a Gaussian is a weighted sum of 1, the coordinates and their products. The M step
needs only the weighted sums of those same terms. So the terms are worked out once for each point.
"""

from collections.abc import Iterator

import numpy as np

from .._arrays import Matrix
from .gaussians import LEAST_VARIANCE, Mixture
from .results import State

MANY = 400  # posteriors
MOST_COLUMNS, MOST_TERMS = 16, 30_000_000
NEGLIGIBLE = -700.0  # a logarithm: below it, the exponential is subnormal and slow


def is_worthwhile(points: Matrix, k: int) -> bool:
    """Say whether there is enough work, and whether the terms of all the points fit in memory."""
    n, p = points.shape
    if np.vdot(points, points) > 2 * n * p:  # in finer units, expanding the squares loses too much
        return False
    return n * k >= MANY and p <= MOST_COLUMNS and n * (p + 1) * (p + 2) // 2 <= MOST_TERMS


def expect_and_maximise(
    points: Matrix, mixture: Mixture, max_iter: int, tol: float
) -> Iterator[State]:
    """Yield the state after each M step, without its posteriors. The points must be scaled."""
    (n, p), k = points.shape, len(mixture.priors)
    rows, columns = np.triu_indices(p)
    terms = np.empty((1 + p + len(rows), n))
    terms[0], terms[1 : p + 1] = 1, points.T
    for term, i, j in zip(terms[p + 1 :], rows, columns, strict=True):
        np.multiply(terms[1 + i], terms[1 + j], out=term)
    halves = np.where(rows == columns, -0.5, -1.0)
    weights, moments = np.empty((k, len(terms))), np.empty((k, p, p))

    # A start may lie far from the points, where expanding the squares would lose precision.
    shares = np.ascontiguousarray(mixture.log_joint(points).T)
    score = _share_out(shares)
    for iteration in range(1, max_iter + 1):
        sums = shares @ terms.T
        masses = np.maximum(sums[:, 0], 1e-300)
        sums /= masses[:, None]
        priors, means = masses / n, sums[:, 1 : p + 1]
        moments[:, rows, columns] = moments[:, columns, rows] = sums[:, p + 1 :]
        variances, axes = np.linalg.eigh(moments - means[:, :, None] * means[:, None])
        variances = np.maximum(variances, LEAST_VARIANCE)
        inverses = (axes / variances[:, None]) @ axes.swapaxes(1, 2)
        pulls = np.vecdot(inverses, means[:, None])
        volumes = np.log(2 * np.pi * variances).sum(axis=1)
        weights[:, 0] = np.log(priors) - (np.vecdot(pulls, means) + volumes) / 2
        weights[:, 1 : p + 1], weights[:, p + 1 :] = pulls, halves * inverses[:, rows, columns]
        before, score = score, _share_out(np.matmul(weights, terms, out=shares))
        done = abs(score - before) / n < tol
        mixture = Mixture(priors, means, (axes * variances[:, None]) @ axes.swapaxes(1, 2))
        yield State("M", mixture, None, score, iteration, converged=done)
        if done:
            return


def _share_out(logs: Matrix) -> float:
    """Turn each column of ln(prior × density) into posteriors. Return the log-likelihood."""
    highest = logs.max(axis=0)
    logs -= highest
    counted = logs > NEGLIGIBLE
    np.exp(np.maximum(logs, NEGLIGIBLE, out=logs), out=logs)
    logs *= counted
    totals = logs.sum(axis=0)
    logs /= totals
    return float(highest.sum() + np.log(totals).sum())
