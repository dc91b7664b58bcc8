"""Learning online: the points are shown one at a time, in a new order at each epoch."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._arguments import generator, one_of, real_number, whole_number
from .._arrays import Counts, Labels, Matrix, Seed, Vector
from .._progress import progress
from ..data.matching import Columns
from ..data.points import cluster_count, count_distinct
from ..partition import starts
from ..partition.criterion import as_centres
from .fit import Fit
from .prediction import Model, surviving
from .scale import Scale

# Wins, priors and pushes build up with every sample, and a contest that goes on too long removes
# true clusters after the spare ones. So its length must not grow with the size of the table.
LONGEST_EPOCH = 350  # points: of a larger table, each epoch shows a fresh sample
MOST_EPOCHS = 10_000
MOST_RATE = 0.5


class Learner(Protocol):
    """Centres that compete for each point."""

    centres: Matrix

    def present(self, x: Vector, epoch: int) -> tuple[int, int | None]:
        """Learn from one point. Return the winner, and the rival if there is one."""

    def model(self) -> Model:
        """Return the rule that labels points, as it stands now."""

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


def checked_rate(value: float, name: str = "rate") -> float:
    """Return `value` as a float, or say which rates are allowed."""
    return real_number(value, name, 0, MOST_RATE)


class Training:
    """The checked arguments of an online method. `points` and `start` are on its `scale`.

    `like` is the table that the `original` points came from, which may name their columns.
    """

    def __init__(
        self,
        original: Matrix,
        k: int,
        seed: Seed,
        init: str | ArrayLike,
        epochs: int,
        *,
        by_column: bool = False,
        like: object = None,
    ) -> None:
        self.k, self.rng = cluster_count(k, original), generator(seed)
        self.epochs = whole_number(epochs, "epochs", 1, MOST_EPOCHS)
        self.scale = Scale.of(original, by_column=by_column)
        self.points = self.scale.shrink(original)
        self.columns = Columns.of(like, original)
        self.random_start = isinstance(init, str)
        if isinstance(init, str):
            method = one_of(init, "start", starts.METHODS)
            distinct = count_distinct(self.points, self.k)  # rescaling can make points equal
            drawn = starts.start(self.points, distinct, method, self.rng).centres
            self.start = drawn[np.arange(self.k) % distinct]
        else:
            self.start = self.scale.shrink(as_centres(init, original, self.k, like=like))

    def teach(self, learner: Learner, epochs: int) -> None:
        """Show the points to `learner`, one at a time, for some epochs."""
        for epoch in progress(range(epochs), "epochs"):
            for i in _order(len(self.points), self.rng):
                learner.present(self.points[i], epoch)

    def fit(self, method: str, learner: Learner) -> Fit:
        """Teach `learner`, and return those of its clusters that hold a point."""
        self.teach(learner, self.epochs)
        labels, kept, predictor = surviving(learner.model(), self.points, self.scale, self.columns)
        centres = self.scale.restore(learner.centres[kept])
        if (shapes := learner.shapes()) is None:
            return Fit(method, labels, centres, _predictor=predictor)
        priors, covariances = shapes[0][kept], self.scale.restore_covariances(shapes[1][kept])
        priors /= priors.sum()
        return Fit(method, labels, centres, covariances, priors, _predictor=predictor)

    def snapshots(self, learner: Learner, slowly: int = 0) -> Iterator[Snapshot]:
        """Teach as `fit` does. Yield the start, the first `slowly` samples and each epoch's end."""
        wins = np.zeros(len(learner.centres), np.intp)

        def snapshot(epoch: int, *event: int | None) -> Snapshot:
            priors, covariances = learner.shapes() or (None, None)
            if covariances is not None:
                covariances = self.scale.restore_covariances(covariances)
            centres = self.scale.restore(learner.centres)
            labels = learner.model().assign(self.points)
            return Snapshot(epoch, centres, labels, wins.copy(), priors, covariances, *event)

        yield snapshot(0)
        for epoch in range(self.epochs):
            for shown, i in enumerate(_order(len(self.points), self.rng)):
                winner, rival = learner.present(self.points[i], epoch)
                wins[winner] += 1
                if epoch == 0 and shown < slowly:
                    yield snapshot(0, i, winner, rival)
            yield snapshot(epoch + 1)


def _order(n: int, rng: Generator) -> list[int]:
    """Return the rows that one epoch shows."""
    if n <= LONGEST_EPOCH:
        return rng.permutation(n).tolist()
    return rng.choice(n, LONGEST_EPOCH, replace=False).tolist()
