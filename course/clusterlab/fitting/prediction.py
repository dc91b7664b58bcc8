"""What a method keeps, so that it can label new rows as it labelled the old ones."""

from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Frozen, Indices, Labels, Matrix
from ..data.matching import Columns
from ..partition.criterion import assign
from .scale import Scale

BLOCK = 16_384  # new rows labelled at a time, to bound the table of their scores


class Model(Protocol):
    """A rule that gives a cluster to any point on the method's own scale."""

    def assign(self, points: Matrix) -> Labels:
        """Return the cluster of each point."""

    def only(self, kept: Indices) -> Self:
        """Return the same rule for the clusters `kept`, which are listed in rising order."""


@dataclass(frozen=True, eq=False)
class NearestCentre(Frozen):
    """Each point joins its nearest centre."""

    centres: Matrix

    def assign(self, points: Matrix) -> Labels:
        return assign(points, self.centres)

    def only(self, kept: Indices) -> "NearestCentre":
        return NearestCentre(self.centres[kept])


@dataclass(frozen=True, eq=False)
class Predictor(Frozen):
    """A model, with the way from the user's rows to its points, and from its labels to ours."""

    model: Model
    scale: Scale
    columns: Columns
    numbers: Labels  # for each cluster of the model, the label that the user sees

    def predict(self, X: ArrayLike) -> Labels:
        points = self.scale.shrink(self.columns.new_points(X, len(self.scale.units)))
        return self.numbers[_in_blocks(self.model, points)]


def surviving(
    model: Model, points: Matrix, scale: Scale, columns: Columns
) -> tuple[Labels, Indices, Predictor]:
    """Keep the clusters that hold one of the scaled `points`, and number them by first appearance.

    Return the new labels, the model's own number for each new cluster, and the predictor.
    """
    kept, firsts, codes = np.unique(
        _in_blocks(model, points), return_index=True, return_inverse=True
    )
    order = firsts.argsort()
    numbers = order.argsort()
    # The model keeps its own order, so that a tie falls the same way when it predicts.
    return numbers[codes], kept[order], Predictor(model.only(kept), scale, columns, numbers)


def _in_blocks(model: Model, points: Matrix) -> Labels:
    starts = range(0, len(points), BLOCK)
    return np.concatenate([model.assign(points[start : start + BLOCK]) for start in starts])
