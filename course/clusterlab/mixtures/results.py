"""What EM gives: the state of its loop, a step for the reader, and the fitted mixture."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from .._arrays import Frozen, Matrix, Vector
from .._display import number
from ..fitting.fit import Fit
from .gaussians import Mixture

Phase: TypeAlias = Literal["initialisation", "E", "M"]


class State(NamedTuple):
    """Where the loop stands, on the method's own scale."""

    phase: Phase
    mixture: Mixture
    posteriors: Matrix | None
    log_likelihood: float
    iteration: int = 0
    converged: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class MixtureStep(Frozen):
    """The start of EM, or its state after an E step or an M step, in the units of the data.

    Attributes
    ----------
    phase : str
        "initialisation", "E" or "M".
    posteriors : array of shape (n, k), or None
        The posteriors from the latest E step. There are none at the start.
    priors, centres, covariances : arrays of shapes (k,), (k, p) and (k, p, p)
        The Gaussians.
    log_likelihood : float
        The sum, over the points, of the logarithm of the mixture's density.
    iteration : int
        The round, from 1. It is 0 at the start.
    converged : bool
        Whether EM stops here because the log-likelihood has stopped rising.
    """

    phase: Phase
    posteriors: Matrix | None
    priors: Vector
    centres: Matrix
    covariances: Matrix
    log_likelihood: float
    iteration: int
    converged: bool

    def __repr__(self) -> str:
        return f"MixtureStep({self.phase}: log-likelihood {number(self.log_likelihood)})"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MixtureFit(Fit):
    """A `Fit` of a mixture of Gaussians.

    It keeps every Gaussian. One that is the most likely cluster of no point comes last in
    `centres`, `covariances`, `priors` and `posteriors`, and does not count in `k` or `sizes`.

    Attributes
    ----------
    posteriors : array of shape (n, k)
        The probability that each point belongs to each cluster. Each row adds up to 1.
    log_likelihood : float
        The sum, over the points, of the logarithm of the mixture's density, in the data's units.
    bic : float
        The Bayesian information criterion. Of two mixtures for the same data, prefer the lower.
    converged : bool
        False if `max_iter` cut the run short.
    iterations : int
        The number of rounds in the run that was kept.
    """

    posteriors: Matrix
    log_likelihood: float
    converged: bool
    iterations: int

    @property
    def bic(self) -> float:
        """−2 × log-likelihood + m ln n, where m counts the numbers that were fitted."""
        k, p = self.centres.shape
        m = k - 1 + k * p + k * p * (p + 1) // 2
        return -2 * self.log_likelihood + m * float(np.log(len(self.labels)))
