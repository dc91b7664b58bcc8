"""One Gaussian for each cluster, and the chance that a point came from each."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Counts, Frozen, Indices, Labels, Matrix, Vector
from ..data.coercion import as_labels
from ..data.points import points_to_cluster
from ..fitting.scale import Scale
from .magnifying import finer_scale

LEAST_VARIANCE = 1e-6  # in any direction, on the method's own scale
MOST_COLUMNS = 1000
MOST_NUMBERS = 100_000_000  # in the covariances, or in the posteriors


def regularised(covariances: Matrix, least: float = LEAST_VARIANCE) -> Matrix:
    """Widen each covariance where it is thinner than `least`, so that it can be inverted."""
    variances, axes = np.linalg.eigh(covariances)
    return (axes * np.maximum(variances, least)[:, None]) @ axes.swapaxes(1, 2)


def variances_and_axes(covariances: Matrix) -> tuple[Matrix, Matrix]:
    """Return the axes of regularised covariances, and the variance along each."""
    variances, axes = np.linalg.eigh(covariances)
    # Beside a very long axis, rounding would blur the least variance, or even make it negative.
    blur = 4 * np.finfo(float).eps * variances.sum(axis=1, keepdims=True)
    return np.where(np.abs(variances - LEAST_VARIANCE) < blur, LEAST_VARIANCE, variances), axes


def log_volumes(covariances: Matrix) -> Vector:
    """Return the logarithm of each regularised covariance's determinant."""
    return np.log(np.maximum(np.linalg.eigvalsh(covariances), LEAST_VARIANCE)).sum(axis=1)


def check_size(points: Matrix, k: int) -> None:
    """Refuse Gaussians that would not fit in memory."""
    n, p = points.shape
    if p > MOST_COLUMNS or k * max(n, p * p) > MOST_NUMBERS:
        raise ValueError(
            f"{k:,} Gaussians for {n:,} points in {p:,} columns are too many. The limits are "
            f"{MOST_COLUMNS:,} columns, and {MOST_NUMBERS:,} for both k × n and k × p²."
        )


@dataclass(frozen=True, eq=False)
class Mixture(Frozen):
    """k Gaussians, each with a prior chance of being the one that a point is drawn from."""

    priors: Vector
    means: Matrix
    covariances: Matrix

    @classmethod
    def fitted(cls, points: Matrix, memberships: Matrix) -> Mixture:
        """Return the weighted means and covariances: the M step of EM. Columns are clusters."""
        masses = np.maximum(memberships.sum(axis=0), 1e-300)
        weights = (memberships / masses).T
        means = weights @ points
        covariances = [
            ((points - mean).T * w) @ (points - mean)
            for mean, w in zip(means, weights, strict=True)
        ]
        return cls(masses / len(points), means, regularised(np.array(covariances)))

    def log_joint(self, points: Matrix) -> Matrix:
        """Return ln(p G(x)) for each point and cluster. G itself would often round to 0."""
        variances, axes = variances_and_axes(self.covariances)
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

    def log_likelihood(self, points: Matrix) -> float:
        """Return the sum, over the points, of the logarithm of the mixture's density."""
        return float(np.logaddexp.reduce(self.log_joint(points), axis=1).sum())

    def flat_directions(self) -> Counts:
        """Count, for each Gaussian, the directions in which `regularised` had to widen it."""
        return (variances_and_axes(self.covariances)[0] < 1.001 * LEAST_VARIANCE).sum(axis=1)

    def assign(self, points: Matrix) -> Labels:
        """Give each point to the cluster with the highest prior × density."""
        return self.log_joint(points).argmax(axis=1)

    def only(self, kept: Indices) -> Mixture:
        """Return some of the Gaussians, with their priors as they were."""
        return Mixture(self.priors[kept], self.means[kept], self.covariances[kept])


def softmax(logs: Matrix) -> Matrix:
    """Turn each row of logarithms into chances that add up to 1."""
    weights = np.exp(logs - logs.max(axis=-1, keepdims=True))
    return weights / weights.sum(axis=-1, keepdims=True)


def prior_of(c: int, betas: list[float]) -> float:
    """Return `softmax(betas)[c]`. For a few numbers, plain Python is several times faster."""
    top = max(betas)
    return math.exp(betas[c] - top) / sum([math.exp(beta - top) for beta in betas])


def posteriors(X: ArrayLike, labels: ArrayLike) -> Matrix:
    """Return the probability that each point belongs to each cluster.

    Each cluster is described by a Gaussian with the mean and the covariance of its points. Its
    prior is its share of the points. Bayes' rule then gives the probabilities. If a cluster is
    flat in some direction, it is given a very small spread in that direction.

    Parameters
    ----------
    X : table or array of shape (n, p)
        The points, one in each row.
    labels : array of n integers or names
        The cluster of each point.

    Returns
    -------
    array of shape (n, k)
        One row for each point, and one column for each cluster. Each row adds up to 1. The
        columns follow the labels in rising order. Names follow the order of first appearance.

    Examples
    --------
    The point at 2 is in the first cluster, but it is not far from the second.

    >>> posteriors([0, 2, 3, 5], [0, 0, 1, 1])[1].round(3).tolist()
    [0.818, 0.182]
    """
    points = points_to_cluster(X)
    clusters, codes = np.unique(as_labels(labels, len(points)), return_inverse=True)
    check_size(points, len(clusters))
    scale = Scale.of(points, by_column=True)
    points = (finer_scale(points, scale, [codes], LEAST_VARIANCE) or scale).shrink(points)
    memberships = np.equal.outer(codes, range(len(clusters))) * 1.0
    return Mixture.fitted(points, memberships).posteriors(points)
