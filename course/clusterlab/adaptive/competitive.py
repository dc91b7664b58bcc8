"""Competitive learning: online k-means, FSCL (Ahalt and others 1990), RPCL (Xu and others 1993)."""

import math
from dataclasses import dataclass, field

import numpy as np

from .._arrays import Labels, Matrix, Vector
from ..partition.criterion import assign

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

    def classify(self, points: Matrix) -> Labels:
        return assign(points, self.centres)

    def shapes(self) -> None:
        return None
