"""Competitive learning: online k-means, FSCL (Ahalt and others 1990), RPCL (Xu and others 1993)."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Matrix, Seed, Vector
from .._warnings import warn
from ..data.points import points_to_cluster
from ..fitting.fit import Fit
from ..fitting.online import Training, checked_rate
from ..fitting.prediction import NearestCentre

DECAY = 0.05  # of the rate, for each epoch, in online k-means and FSCL
FSCL_RATE = 0.06
FAR = 1e6  # times the data's spread: a centre that has been driven this far is left there


@dataclass(eq=False)
class Competition:
    """The winner steps toward the point, and the runner-up, its rival, may step away.

    With a `conscience`, a centre's distance is multiplied by its number of wins. The winner's rate
    falls by the factor exp(−decay) at each epoch.
    """

    centres: Matrix
    rate: float
    decay: float = 0.0
    conscience: bool = False
    rival_rate: float = 0.0
    wins: Vector = field(init=False)

    def __post_init__(self) -> None:
        self.centres = self.centres.copy()
        self.wins = np.ones(len(self.centres))

    def present(self, x: Vector, epoch: int) -> tuple[int, int | None]:
        gaps = x - self.centres
        distances = np.sqrt(np.vecdot(gaps, gaps))
        scores = distances * self.wins if self.conscience else distances.copy()
        winner = int(scores.argmin())
        self.centres[winner] += self.rate * math.exp(-self.decay * epoch) * gaps[winner]
        self.wins[winner] += 1
        if self.rival_rate == 0 or len(scores) == 1:
            return winner, None
        scores[winner] = np.inf
        rival = int(scores.argmin())
        if distances[rival] < FAR:
            self.centres[rival] -= self.rival_rate * gaps[rival]
        return winner, rival

    def model(self) -> NearestCentre:
        return NearestCentre(self.centres.copy())

    def shapes(self) -> None:
        return None


def fscl(
    X: ArrayLike,
    k: int,
    *,
    seed: Seed = None,
    init: str | ArrayLike = "points",
    rate: float = FSCL_RATE,
    epochs: int = 40,
) -> Fit:
    """Find k clusters of similar size, by frequency-sensitive competitive learning (FSCL).

    The points are shown one at a time. For each point, the centre with the least wins × distance
    is the winner, and moves a little toward the point. A centre that seldom wins has an advantage,
    so every centre gets its turn. At the end, each point joins its nearest centre.

    Parameters
    ----------
    X : table or array of shape (n, p)
        The points, one in each row. If the columns have different units, standardise them first.
    k : int
        The number of centres.
    seed : int, optional
        Give a number to get the same result at every run.
    init : str or array of shape (k, p), default "points"
        The centres to start from, or the name of a method of `initialise` that draws them.
    rate : float, default 0.06
        The winner moves this share of the way to the point. The share shrinks as the run goes
        on: it is rate × exp(−0.05 × epoch). From 0 to 0.5.
    epochs : int, default 40
        How many times to go through the points. If there are more than 350 points, each epoch
        shows a new random sample of 350, so a large table learns at the same pace as a small one.

    Returns
    -------
    Fit
        The clusters that hold a point, with their `labels` and `centres`.

    Warns
    -----
    UserWarning
        If some centres end with no point, so that there are fewer than k clusters.

    Examples
    --------
    The second centre starts far from every point, but it still finds a cluster.

    >>> fscl([0, 1, 10, 11], 2, init=[0, 30], rate=0.3, seed=0).labels.tolist()
    [0, 0, 1, 1]
    """
    training = Training(points_to_cluster(X), k, seed, init, epochs, like=X)
    learner = Competition(training.start, checked_rate(rate), DECAY, conscience=True)
    fit = training.fit("fscl", learner)
    if fit.k < training.k:
        warn(
            f"fscl left {training.k - fit.k} of its {training.k} centres with no point, so the "
            "result has fewer clusters than you asked for. Try a smaller k, more epochs, or "
            "cl.lloyd, which always gives k clusters."
        )
    return fit


def rpcl(
    X: ArrayLike,
    k: int,
    *,
    seed: Seed = None,
    init: str | ArrayLike = "points",
    rate: float = 0.05,
    rival_rate: float = 0.005,
    epochs: int = 40,
) -> Fit:
    """Start with too many centres, and drive the spare ones away (rival-penalised learning, RPCL).

    The points are shown one at a time. The centre with the least wins × distance is the winner,
    and moves toward the point. The second best is the rival, and moves a little away from the
    point. At the end, each point joins its nearest centre, and centres with no point are dropped.

    Parameters
    ----------
    X : table or array of shape (n, p)
        The points, one in each row. If the columns have different units, standardise them first.
    k : int
        The number of centres to start with. Choose a few more than the clusters that you expect.
    seed : int, optional
        Give a number to get the same result at every run.
    init : str or array of shape (k, p), default "points"
        The centres to start from, or the name of a method of `initialise` that draws them.
    rate : float, default 0.05
        The winner moves this share of the way to the point. From 0 to 0.5.
    rival_rate : float, default 0.005
        The rival moves away by this share of its distance from the point. From 0 to 0.5.
        A higher value drives more centres away.
    epochs : int, default 40
        How many times to go through the points. If there are more than 350 points, each epoch
        shows a new random sample of 350, so a large table learns at the same pace as a small one.

    Returns
    -------
    Fit
        The clusters that are left. Its `k` says how many there are.

    Warns
    -----
    UserWarning
        If no centre was driven away, so that the method did not choose the number of clusters.
        Also if only one cluster is left, or if even the last centres were pushed off the data.

    Examples
    --------
    >>> import clusterlab as cl
    >>> cl.rpcl(cl.generate("blobs", k=4), 6, seed=0)
    Fit(rpcl: 4 clusters, of 75, 75, 75 and 75 points)
    """
    training = Training(points_to_cluster(X), k, seed, init, epochs, like=X)
    rate, rival_rate = checked_rate(rate), checked_rate(rival_rate, "rival_rate")
    learner = Competition(training.start, rate, conscience=True, rival_rate=rival_rate)
    fit = training.fit("rpcl", learner)
    if training.k > 1:
        _warn_if_rpcl_failed(fit, training)
    return fit


def _warn_if_rpcl_failed(fit: Fit, training: Training) -> None:
    gaps = training.points - training.scale.shrink(fit.centres)[fit.labels]
    if fit.k == 1:
        warn(
            f"rpcl started with {training.k} centres, and put all the points in one cluster. "
            "The data may have no clusters, or the push may be too strong. Try a lower rival_rate."
        )
    elif (gaps**2).sum() > (training.points**2).sum():  # on this scale, the mean is at 0
        warn(
            "rpcl pushed its centres off the data: the points are farther from their centres than "
            "from the mean of all the points. Do not trust these clusters. Try a lower rival_rate."
        )
    elif fit.k == training.k:
        warn(
            f"rpcl kept all its {fit.k} centres, so it did not choose the number of clusters. "
            "Try a higher rival_rate, or a larger k if the data may have more clusters."
        )
