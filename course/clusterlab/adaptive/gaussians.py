"""One Gaussian for each cluster, and the chance that a point came from each."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Matrix, Vector
from ..data.coercion import as_labels
from ..data.points import as_points
from .fit import Scale

FLOOR = 1e-6  # the least variance in any direction, when each column has the variance 1
MOST_COLUMNS = 1000
MOST_NUMBERS = 100_000_000  # in the covariances, or in the posteriors


def floored(covariances: Matrix, floor: float = FLOOR) -> Matrix:
    """Widen each covariance where it is thinner than `floor`, so that it can be inverted."""
    variances, axes = np.linalg.eigh(covariances)
    return (axes * np.maximum(variances, floor)[:, None]) @ axes.swapaxes(1, 2)


def check_size(points: Matrix, k: int) -> None:
    """Refuse Gaussians that would not fit in memory."""
    n, p = points.shape
    if p > MOST_COLUMNS or k * max(n, p * p) > MOST_NUMBERS:
        raise ValueError(
            f"{k:,} Gaussians for {n:,} points in {p:,} columns are too many. The limits are "
            f"{MOST_COLUMNS:,} columns, and {MOST_NUMBERS:,} for both k × n and k × p²."
        )


@dataclass(frozen=True, eq=False)
class Mixture:
    """k Gaussians, each with a prior chance of being the one that a point is drawn from."""

    priors: Vector
    means: Matrix
    covariances: Matrix

    @classmethod
    def fitted(cls, points: Matrix, memberships: Matrix) -> "Mixture":
        """Return the weighted means and covariances: the M step of EM. Columns are clusters."""
        masses = np.maximum(memberships.sum(axis=0), 1e-300)
        weights = (memberships / masses).T
        means = weights @ points
        covariances = [
            ((points - mean).T * w) @ (points - mean)
            for mean, w in zip(means, weights, strict=True)
        ]
        return cls(masses / len(points), means, floored(np.array(covariances)))

    def log_joint(self, points: Matrix) -> Matrix:
        """Return ln(p G(x)) for each point and cluster. G itself would often round to 0."""
        variances, axes = np.linalg.eigh(self.covariances)
        parts = zip(self.means, variances, axes, strict=True)
        squared = np.column_stack(
            [(((points - mean) @ axis) ** 2 / v).sum(axis=1) for mean, v, axis in parts]
        )
        return (
            np.log(np.maximum(self.priors, 1e-300))
            - (squared + np.log(2 * np.pi * variances).sum(axis=1)) / 2
        )

    def posteriors(self, points: Matrix) -> Matrix:
        """Return Bayes' rule for each point: the E step of EM."""
        return softmax(self.log_joint(points))


def softmax(logs: Matrix) -> Matrix:
    """Turn each row of logarithms into chances that add up to 1."""
    weights = np.exp(logs - logs.max(axis=-1, keepdims=True))
    return weights / weights.sum(axis=-1, keepdims=True)


def prior_of(c: int, betas: list[float]) -> float:
    """Return `softmax(betas)[c]`. For a few numbers, plain Python is several times faster."""
    top = max(betas)
    return math.exp(betas[c] - top) / sum([math.exp(beta - top) for beta in betas])


def posteriors(X: ArrayLike, labels: ArrayLike) -> Matrix:
    """Return the chance that each point (a row) belongs to each cluster (a column).

    Each cluster is taken to be a Gaussian with its own mean and covariance, and the prior n_c / n.
    A cluster that is flat in some direction is given a thousandth of the data's spread there.
    Columns are in the order of the labels; names, in order of first appearance.

    >>> posteriors([0, 2, 3, 5], [0, 0, 1, 1])[1].round(3).tolist()
    [0.818, 0.182]
    """
    points = as_points(X)
    clusters, codes = np.unique(as_labels(labels, len(points)), return_inverse=True)
    check_size(points, len(clusters))
    points = Scale.of(points, by_column=True).shrink(points)
    return Mixture.fitted(points, np.eye(len(clusters))[codes]).posteriors(points)
