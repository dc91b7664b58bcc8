"""Elliptical k*-means (Cheung 2003): each class learns its centre, its shape and its share."""

import math

import numpy as np

from .._arrays import Labels, Matrix, Vector
from .gaussians import Mixture, floored, softmax


def updated_inverse(inverse: Matrix, gap: Vector, rate: float) -> Matrix:
    """Return the inverse of (1 − rate) Σ + rate · gap gapᵀ, from the inverse of Σ."""
    pulled = inverse @ gap
    return (inverse - rate * np.outer(pulled, pulled) / (1 - rate + rate * gap @ pulled)) / (
        1 - rate
    )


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
        pulls = np.einsum("kij,kj->ki", self.inverses, gaps)
        squared = (pulls * gaps).sum(axis=1)
        w = int((2 * self.betas - squared - self.log_volumes).argmax())

        # Across a very thin class, the full step would overshoot the point, and by more each time.
        thinness = self.inverses[w].trace()
        self.centres[w] += min(self.rate, 1 / thinness) * pulls[w]
        self.betas[w] += self.rate * (1 - 1 / np.exp(self.betas - self.betas[w]).sum())
        slow = self.rate / 10
        self.inverses[w] = updated_inverse(self.inverses[w], gaps[w], slow)
        self.log_volumes[w] += len(x) * math.log(1 - slow) + math.log(
            1 + slow / (1 - slow) * squared[w]
        )
        if thinness > 1e7 * len(x):
            self._adopt(floored(np.linalg.inv(self.inverses)))
        return w, None

    def shapes(self) -> tuple[Vector, Matrix]:
        return softmax(self.betas), np.linalg.inv(self.inverses)

    def classify(self, points: Matrix) -> Labels:
        priors, covariances = self.shapes()
        return Mixture(priors, self.centres, covariances).log_joint(points).argmax(axis=1)
