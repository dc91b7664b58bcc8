"""How a contest between Gaussians starts, and how it can end badly."""

import numpy as np

from .._arrays import Matrix
from .._warnings import warn
from ..data.points import count_distinct
from ..fitting.fit import Fit
from ..fitting.online import Training
from ..partition.lloyd import lloyd
from .gaussians import Mixture


def kmeans_gaussians(training: Training, centres: Matrix) -> Mixture:
    """Run k-means from `centres`, and return one Gaussian for each of its clusters."""
    points = training.points
    k = count_distinct(points, len(centres))  # rescaling can round close points to one
    labels = lloyd(points, k, init=centres[:k], seed=training.rng).labels
    return Mixture.fitted(points, np.eye(k)[labels])


def warn_if_collapsed(fit: Fit, k: int) -> None:
    """Warn if one of k Gaussians has taken all the points."""
    if fit.k == 1 < k:
        warn(
            f"{fit.method} started with {k} clusters, and one of them took all the points. "
            "The data may have no clusters, or they may overlap too much for this method. "
            "Try fewer epochs, a lower rate, or a larger k."
        )
