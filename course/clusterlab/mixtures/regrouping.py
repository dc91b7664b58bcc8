"""A way out of EM's usual trap, where one Gaussian covers two groups and two share another.

A split or a merge is scored by the log-likelihood that results if each point belongs to one
Gaussian only. That takes no round of EM, so a fit that is already good costs little to check.
"""

from typing import NamedTuple

import numpy as np

from .._arrays import Flags, Matrix
from .gaussians import Mixture, log_volumes, softmax

MOST_SORTED = 300  # points of one Gaussian that are searched for a cut
CHANCE = 7  # in a single group, the best cut gains this much about once in a hundred times


class Split(NamedTuple):
    """A Gaussian that seems to cover several groups, cut in two."""

    shares: Matrix  # the posteriors, with one more column for the new half
    gaussian: int
    gain: float


def best_split(points: Matrix, mixture: Mixture) -> Split | None:
    """Return the split that gains most, or None if each Gaussian seems to cover one group."""
    logs = mixture.log_joint(points)
    winners, k = logs.argmax(axis=1), len(mixture.priors)
    cuts = [_best_cut(points[winners == c]) for c in range(k)]
    gaussian = int(np.argmax([gain for gain, _ in cuts]))
    gain, beyond = cuts[gaussian]
    if gain <= 0:
        return None
    moved = np.flatnonzero(winners == gaussian)[beyond]
    shares = np.column_stack([softmax(logs), np.zeros(len(points))])
    shares[moved, k] = shares[moved, gaussian]
    shares[moved, gaussian] = 0
    return Split(shares, gaussian, gain)


def merged_back(points: Matrix, split: Split) -> Mixture | None:
    """Make room for a split by merging two Gaussians, unless that loses what the split gains."""
    losses = len(points) * _merging_losses(Mixture.fitted(points, split.shares))
    losses[split.gaussian, -1] = np.inf  # which would only undo the split
    one, other = np.unravel_index(losses.argmin(), losses.shape)
    if losses[one, other] >= split.gain:
        return None
    shares = np.delete(split.shares, other, axis=1)
    shares[:, one] += split.shares[:, other]
    return Mixture.fitted(points, shares)


def _best_cut(members: Matrix) -> tuple[float, Flags]:
    """Cut across a column or an principal axis. Return the gain, and one side's points."""
    n, p = members.shape
    sample = members[:: 1 + n // MOST_SORTED]
    m, fewest = len(sample), max(p + 2, 5)
    if m < 2 * fewest:
        return -np.inf, np.zeros(n, bool)
    middle = sample.mean(axis=0)
    centred = sample - middle
    directions = np.hstack([np.eye(p), np.linalg.eigh(centred.T @ centred)[1]])
    along = np.sort(centred @ directions, axis=0)
    whole = np.maximum(along.var(axis=0), 1e-200)
    sizes = np.arange(1, m + 1)[:, None]

    def costs(ordered: Matrix) -> Matrix:
        """Return minus the log-likelihood, up to a constant, of the first i values on their own."""
        offsets = ordered - ordered[0]
        variances = (offsets**2).cumsum(axis=0) / sizes - (offsets.cumsum(axis=0) / sizes) ** 2
        ratios = variances / whole
        # A side whose values are all equal would collapse.
        return sizes * (np.log(np.where(ratios > 1e-24, ratios, np.inf)) / 2 - np.log(sizes / m))

    gains = -(costs(along)[:-1] + costs(along[::-1])[-2::-1])
    gains[: fewest - 1] = gains[m - fewest :] = -np.inf
    gains[np.diff(along, axis=0) <= 1e-9 * np.sqrt(whole)] = -np.inf  # equal values stay together
    i, j = np.unravel_index(gains.round(6).argmax(), gains.shape)
    beyond = (members - middle) @ directions[:, j] > (along[i, j] + along[i + 1, j]) / 2
    return (float(gains[i, j]) - CHANCE) * n / m, beyond


def _merging_losses(mixture: Mixture) -> Matrix:
    """Return, for each i < j, what merging those Gaussians would lose for each point."""
    priors, means, covariances = (
        np.maximum(mixture.priors, 1e-300),
        mixture.means,
        mixture.covariances,
    )
    own = priors * (log_volumes(covariances) / 2 - np.log(priors))
    losses = np.full((len(priors), len(priors)), np.inf)
    for i in range(len(priors) - 1):
        later = slice(i + 1, None)
        both, gaps = priors[i] + priors[later], means[later] - means[i]
        share = (priors[i] / both)[:, None, None]
        between = share * gaps[:, :, None] * gaps[:, None]
        merged = share * covariances[i] + (1 - share) * (covariances[later] + between)
        losses[i, later] = both * (log_volumes(merged) / 2 - np.log(both)) - own[i] - own[later]
    return losses
