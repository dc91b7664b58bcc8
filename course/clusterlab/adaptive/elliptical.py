"""Elliptical k*-means (Cheung 2003): each cluster learns its centre, its shape and its share."""

import math

import numpy as np

from .._arrays import Labels, Matrix, Vector
from .gaussians import Mixture, floored, prior_of, softmax


def updated_inverse(inverse: Matrix, gap: Vector, rate: float) -> Matrix:
    """Return the inverse of (1 − rate) Σ + rate · gap gapᵀ, from the inverse of Σ."""
    pulled = inverse @ gap
    share = rate / (1 - rate + rate * float(gap.dot(pulled)))
    return (inverse - share * pulled[:, None] * pulled) / (1 - rate)


class Ellipses:
    """The winner has the highest p·G(x), and only the winner learns."""

    def __init__(self, start: Mixture, rate: float) -> None:
        self.centres, self.rate = start.means.copy(), rate
        self.betas = np.zeros(len(start.means))  # the priors are their softmax
        self._adopt(floored(start.covariances, 0.01))  # a lone point starts as a small disc

    def _adopt(self, covariances: Matrix) -> None:
        self.inverses, self.log_volumes = (
            np.linalg.inv(covariances),
            np.linalg.slogdet(covariances)[1],
        )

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
            self._adopt(floored(np.linalg.inv(self.inverses)))
        return w, None

    def shapes(self) -> tuple[Vector, Matrix]:
        return softmax(self.betas), np.linalg.inv(self.inverses)

    def classify(self, points: Matrix) -> Labels:
        priors, covariances = self.shapes()
        return Mixture(priors, self.centres, covariances).log_joint(points).argmax(axis=1)
