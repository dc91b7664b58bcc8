"""Elliptical k*-means (Cheung 2003): each cluster learns its centre, its shape and its share."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Matrix, Seed, Vector
from ..adaptive.competitive import DECAY, FSCL_RATE, Competition
from ..data.points import points_to_cluster
from ..fitting.fit import Fit
from ..fitting.online import Training, checked_rate
from .contest import kmeans_gaussians, warn_if_collapsed
from .gaussians import Mixture, check_size, prior_of, regularised, softmax

FSCL_EPOCHS = 10  # that spread out a random start


def updated_inverse(inverse: Matrix, gap: Vector, rate: float) -> Matrix:
    """Return the inverse of (1 − rate) Σ + rate · gap gapᵀ, from the inverse of Σ."""
    pulled = inverse @ gap
    share = rate / (1 - rate + rate * float(gap.dot(pulled)))
    # Each division by 1 − rate magnifies any lack of symmetry. The brackets round the entries
    # (i, j) and (j, i) alike, so there is none to magnify.
    return (inverse - share * (pulled[:, None] * pulled)) / (1 - rate)


class Ellipses:
    """The winner has the highest p·G(x), and only the winner learns."""

    def __init__(self, start: Mixture, rate: float) -> None:
        self.centres, self.rate = start.means.copy(), rate
        self.betas = np.zeros(len(start.means))  # the priors are their softmax
        self._adopt(regularised(start.covariances, 0.01))  # a lone point starts as a small disc

    def _adopt(self, covariances: Matrix) -> None:
        inverses = np.linalg.inv(covariances)
        self.inverses = (inverses + inverses.swapaxes(1, 2)) / 2
        self.log_volumes = np.linalg.slogdet(covariances)[1]

    def present(self, x: Vector, epoch: int) -> tuple[int, None]:
        gaps = x - self.centres
        pulls = np.vecdot(self.inverses, gaps[:, None])
        squared = np.vecdot(pulls, gaps)
        w = int((2 * self.betas - squared - self.log_volumes).argmax())

        # Across a thin cluster, the full step would overshoot the point, and by more each time.
        inverse, betas, slow = self.inverses[w], self.betas.tolist(), self.rate / 10
        thinness = sum(inverse.diagonal().tolist())
        self.centres[w] += min(self.rate, 1 / thinness) * pulls[w]
        self.betas[w] += self.rate * (1 - prior_of(w, betas))
        self.inverses[w] = updated_inverse(inverse, gaps[w], slow)
        stretch = 1 + slow / (1 - slow) * squared.item(w)
        self.log_volumes[w] += len(x) * math.log(1 - slow) + math.log(stretch)
        if thinness > 1e7 * len(x):
            self._adopt(regularised(self.shapes()[1]))
        return w, None

    def shapes(self) -> tuple[Vector, Matrix]:
        return softmax(self.betas), np.asarray(np.linalg.inv(self.inverses), float)

    def model(self) -> Mixture:
        priors, covariances = self.shapes()
        return Mixture(priors, self.centres.copy(), covariances)


def starting_ellipses(training: Training, rate: float) -> Ellipses:
    """Return the clusters of k-means, as ellipses that are ready to learn."""
    check_size(training.points, training.k)
    # Clusters of even size to begin with: one that spans two true clusters never lets go.
    even = Competition(training.start, FSCL_RATE, DECAY, conscience=True)
    if training.random_start:
        training.teach(even, FSCL_EPOCHS)
    return Ellipses(kmeans_gaussians(training, even.centres), rate)


def elliptical_kmeans(
    X: ArrayLike,
    k: int,
    *,
    seed: Seed = None,
    init: str | ArrayLike = "points",
    rate: float = 0.01,
    epochs: int = 70,
) -> Fit:
    """Start with too many clusters, and let each one learn its shape (Cheung's k*-means).

    Each cluster is a Gaussian, and starts as a cluster of k-means. The points are shown one at a
    time. The cluster with the highest prior × density wins the point. Only the winner learns: its
    centre moves, its shape changes, and its prior grows. A cluster that seldom wins fades away.
    This removes the spare clusters, but it can also remove a true cluster that overlaps another.

    Parameters
    ----------
    X : table or array of shape (n, p)
        The points, one in each row. The method rescales each column, so the units do not matter.
    k : int
        The number of clusters to start with. Choose about twice as many as you expect.
    seed : int, optional
        Give a number to get the same result at every run.
    init : str or array of shape (k, p), default "points"
        The centres that k-means starts from, or the name of a method of `initialise` that draws
        them. Centres that are drawn are first spread out by ten epochs of `fscl`.
    rate : float, default 0.01
        How fast the centres and the priors learn. The shapes learn ten times more slowly.
        From 0 to 0.5.
    epochs : int, default 70
        How many times to go through the points. If there are more than 350 points, each epoch
        shows a new random sample of 350, so a large table learns at the same pace as a small one.

    Returns
    -------
    Fit
        The clusters that are left, with their `centres`, `covariances` and `priors`.

    Warns
    -----
    UserWarning
        If one cluster has taken all the points.

    Examples
    --------
    >>> import clusterlab as cl
    >>> cl.elliptical_kmeans(cl.generate("ellipses"), 6, seed=0)
    Fit(elliptical_kmeans: 3 clusters, of 100, 99 and 101 points)
    """
    training = Training(points_to_cluster(X), k, seed, init, epochs, by_column=True, like=X)
    learner = starting_ellipses(training, checked_rate(rate))
    fit = training.fit("elliptical_kmeans", learner)
    warn_if_collapsed(fit, training.k)
    return fit
