"""RPCL local PCA (Liu, Chiu and Xu 2003): each cluster is a Gaussian drawn out along one line."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Matrix, Seed, Vector
from ..adaptive.competitive import FAR
from ..data.points import points_to_cluster
from ..fitting.fit import Fit
from ..fitting.online import Training, checked_rate
from .contest import kmeans_gaussians, warn_if_collapsed
from .gaussians import LEAST_VARIANCE, Mixture, check_size, prior_of, softmax

# Once the spare clusters are gone, the true ones become each other's rivals, and a constant push
# would shove them off their lines. So the rival's rate falls by exp(−FADING) at each epoch.
FADING = 0.12


class Gradients(NamedTuple):
    """Of the cost −ln G(x; μ, Σ), where Σ = ζI + σφφᵀ. That for μ is multiplied by Σ."""

    mean: Vector
    zeta: float
    sigma: float
    phi: Vector


def gradients(gap: Vector, zeta: float, sigma: float, phi: Vector) -> Gradients:
    """Return the gradients for the point μ + `gap`, and a unit vector φ."""
    long = zeta + sigma  # the variance along the line; across it, ζ
    along = float(gap.dot(phi))
    pulled = (gap - sigma / long * along * phi) / zeta  # Σ⁻¹ gap
    return Gradients(
        mean=-gap,
        zeta=((len(gap) - 1) / zeta + 1 / long - float(pulled.dot(pulled))) / 2,
        sigma=(1 / long - (along / long) ** 2) / 2,
        phi=sigma / long * (phi - along * pulled),
    )


class Lines:
    """The cluster of least cost −ln(p·G) goes down its gradient, and the runner-up up its own."""

    def __init__(self, start: Mixture, rate: float, rival_rate: float) -> None:
        self.centres, self.rate, self.rival_rate = start.means.copy(), rate, rival_rate
        variances, axes = np.linalg.eigh(start.covariances)
        across = variances[:, :-1].mean(axis=1) if variances.shape[1] > 1 else variances[:, 0] / 2
        self.zetas = np.maximum(across, 1e-3)
        self.sigmas = np.maximum(variances[:, -1] - across, 1e-3)
        self.phis, self.betas = axes[:, :, -1].copy(), np.zeros(len(variances))

    def costs(self, x: Vector) -> Vector:
        """Return −ln(p·G) for each cluster, less a constant that they share."""
        gaps, long = x - self.centres, self.zetas + self.sigmas
        along = np.vecdot(gaps, self.phis)
        squared = (np.vecdot(gaps, gaps) - self.sigmas / long * along * along) / self.zetas
        return (squared + (len(x) - 1) * np.log(self.zetas) + np.log(long)) / 2 - self.betas

    def present(self, x: Vector, epoch: int) -> tuple[int, int | None]:
        winner, *others = self.costs(x).argsort(kind="stable")[:2].tolist()
        betas = self.betas.tolist()
        self._descend(winner, x, self.rate, prior_of(winner, betas))
        for rival in others:
            push = self.rival_rate * math.exp(-FADING * epoch)
            self._descend(rival, x, -push, prior_of(rival, betas))
        return winner, others[0] if others else None

    def _descend(self, c: int, x: Vector, rate: float, prior: float) -> None:
        gap, zeta, sigma = x - self.centres[c], self.zetas.item(c), self.sigmas.item(c)
        slope = gradients(gap, zeta, sigma, self.phis[c])
        if gap.dot(gap) < FAR**2:
            self.centres[c] -= rate * slope.mean
        # Steps in ln ζ and ln σ keep both positive. Clipping limits what a stray point can do.
        self.zetas[c] = _within_bounds(zeta * math.exp(-rate * min(max(zeta * slope.zeta, -1), 1)))
        self.sigmas[c] = _within_bounds(
            sigma * math.exp(-rate * min(max(sigma * slope.sigma, -1), 1))
        )
        phi = self.phis[c] - rate * np.minimum(np.maximum(zeta / (zeta + sigma) * slope.phi, -1), 1)
        self.phis[c] = phi / math.sqrt(phi.dot(phi))
        self.betas[c] += rate * (1 - prior)

    def shapes(self) -> tuple[Vector, Matrix]:
        along = self.sigmas[:, None, None] * self.phis[:, :, None] * self.phis[:, None, :]
        return softmax(self.betas), self.zetas[:, None, None] * np.eye(self.phis.shape[1]) + along

    def model(self) -> Mixture:
        priors, covariances = self.shapes()
        return Mixture(priors, self.centres.copy(), covariances)


def _within_bounds(variance: float) -> float:
    return min(max(variance, LEAST_VARIANCE), 1 / LEAST_VARIANCE)


def starting_lines(training: Training, rate: float, rival_rate: float) -> Lines:
    """Return the clusters of k-means, as lines that are ready to learn."""
    check_size(training.points, training.k)
    return Lines(kmeans_gaussians(training, training.start), rate, rival_rate)


def local_pca(
    X: ArrayLike,
    k: int,
    *,
    seed: Seed = None,
    init: str | ArrayLike = "k-means++",
    rate: float = 0.02,
    rival_rate: float = 0.002,
    epochs: int = 25,
) -> Fit:
    """Start with too many clusters, and find those that lie along straight lines (local PCA).

    Each cluster is a Gaussian that is long in one direction, and equally thin in all the others.
    The clusters start as those of k-means. The points are shown one at a time. The cluster with
    the highest prior × density wins the point, and changes to fit it better. The second best is
    the rival, and changes a little to fit it worse, as in `rpcl`. Spare clusters fade away.

    Parameters
    ----------
    X : table or array of shape (n, p)
        The points, one in each row. If the columns have different units, standardise them first.
    k : int
        The number of clusters to start with. Choose about twice as many as you expect.
    seed : int, optional
        Give a number to get the same result at every run.
    init : str or array of shape (k, p), default "k-means++"
        The centres that k-means starts from, or the name of a method of `initialise` that draws
        them.
    rate : float, default 0.02
        How fast the winner learns. From 0 to 0.5.
    rival_rate : float, default 0.002
        How hard the rival is pushed away. From 0 to 0.5. The push weakens as the run goes on:
        it is rival_rate × exp(−0.12 × epoch).
    epochs : int, default 25
        How many times to go through the points. If there are more than 350 points, each epoch
        shows a new random sample of 350, so a large table learns at the same pace as a small one.

    Returns
    -------
    Fit
        The clusters that are left, with their `centres`, `covariances` and `priors`. The long axis
        of a cluster's covariance matrix is the direction of its line.

    Warns
    -----
    UserWarning
        If one cluster has taken all the points.

    Examples
    --------
    >>> import clusterlab as cl
    >>> cl.local_pca(cl.generate("lines"), 6, seed=0)
    Fit(local_pca: 3 clusters, of 100, 100 and 100 points)
    """
    training = Training(points_to_cluster(X), k, seed, init, epochs, like=X)
    learner = starting_lines(training, checked_rate(rate), checked_rate(rival_rate, "rival_rate"))
    fit = training.fit("local_pca", learner)
    warn_if_collapsed(fit, training.k)
    return fit
