"""Learning online: the points are shown one at a time, in a new order at each epoch."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.random import Generator

from .._arrays import Counts, Labels, Matrix, Vector
from .._progress import progress
from .fit import Scale

LONGEST_EPOCH = 2000  # points: of a larger table, each epoch shows a fresh sample


class Learner(Protocol):
    """Centres that compete for each point."""

    centres: Matrix

    def present(self, x: Vector, epoch: int) -> tuple[int, int | None]:
        """Learn from one point. Return the winner, and the rival if there is one."""

    def classify(self, points: Matrix) -> Labels:
        """Return the cluster of each point."""

    def shapes(self) -> tuple[Vector, Matrix] | None:
        """Return the priors and the covariances, if it learns any."""


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A learner after `epoch` whole epochs, or just after one `sample`, in the user's units."""

    epoch: int
    centres: Matrix
    labels: Labels
    wins: Counts
    priors: Vector | None
    covariances: Matrix | None
    sample: int | None = None
    winner: int | None = None
    rival: int | None = None


def learn(
    learner: Learner,
    points: Matrix,
    scale: Scale,
    epochs: int,
    rng: Generator,
    *,
    slowly: int = 0,
    every_epoch: bool = True,
) -> Iterator[Snapshot]:
    """Yield the start, the first `slowly` samples, and the end of each epoch or of the last."""
    wins = np.zeros(len(learner.centres), np.intp)

    def snapshot(epoch: int, *event: int | None) -> Snapshot:
        priors, covariances = learner.shapes() or (None, None)
        if covariances is not None:
            covariances = scale.restore_covariances(covariances)
        state = (
            scale.restore(learner.centres),
            learner.classify(points),
            wins.copy(),
            priors,
            covariances,
        )
        return Snapshot(epoch, *state, *event)

    yield snapshot(0)
    # Whoever watches every epoch sets the pace, and needs no bar.
    for epoch in range(epochs) if every_epoch else progress(range(epochs), "epochs"):
        for shown, i in enumerate(rng.permutation(len(points))[:LONGEST_EPOCH].tolist()):
            winner, rival = learner.present(points[i], epoch)
            wins[winner] += 1
            if epoch == 0 and shown < slowly:
                yield snapshot(0, i, winner, rival)
        if every_epoch or epoch == epochs - 1:
            yield snapshot(epoch + 1)
