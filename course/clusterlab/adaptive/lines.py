"""RPCL local PCA (Liu, Chiu and Xu 2003): each cluster is a Gaussian drawn out along one line."""

import math
from typing import NamedTuple

import numpy as np

from .._arrays import Labels, Matrix, Vector
from .competitive import FAR
from .gaussians import FLOOR, Mixture, prior_of, softmax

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

    def classify(self, points: Matrix) -> Labels:
        priors, covariances = self.shapes()
        return Mixture(priors, self.centres, covariances).log_joint(points).argmax(axis=1)


def _within_bounds(variance: float) -> float:
    return min(max(variance, FLOOR), 1 / FLOOR)
