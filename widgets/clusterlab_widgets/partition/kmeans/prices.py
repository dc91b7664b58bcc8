"""What a transfer saves and what it costs, for the captions, the bars and the predictions."""

from dataclasses import dataclass

import numpy as np

from clusterlab import Step
from clusterlab._arrays import Counts, Labels, Matrix, Vector
from clusterlab._display import number
from clusterlab.partition.criterion import squared_distances


@dataclass(frozen=True, eq=False)
class Prices:
    """The two sides of a point's transfer, from the state before it."""

    home: int
    sizes: Counts
    squared: Vector  # to each centre

    @property
    def saving(self) -> float:
        n = self.sizes[self.home]
        return 0.0 if n == 1 else float(n / (n - 1) * self.squared[self.home])

    @property
    def joining(self) -> Vector:
        return self.sizes / (self.sizes + 1) * self.squared

    @property
    def cheapest(self) -> int:
        """The other cluster that costs least to join."""
        return int(np.where(np.arange(len(self.sizes)) == self.home, np.inf, self.joining).argmin())

    def formula(self) -> str:
        """Return both sides with their numbers."""
        home, to = self.home, self.cheapest
        n, m = self.sizes[home], self.sizes[to]
        return (
            f"Leaving cluster {home} saves {n}/{n - 1} × {number(self.squared[home])} = "
            f"{number(self.saving)}; joining cluster {to} adds {m}/{m + 1} × "
            f"{number(self.squared[to])} = {number(self.joining[to])}"
        )


def labels_of(step: Step) -> Labels:
    """Return the labels of a step that is known to have some."""
    assert step.labels is not None
    return step.labels


def prices(points: Matrix, before: Step, point: int) -> Prices:
    """Price the transfer of `point` out of the state `before`."""
    labels = labels_of(before)
    squared = squared_distances(points[[point]], before.centres)[0]
    return Prices(int(labels[point]), np.bincount(labels), squared)


def why_it_stays(price: Prices) -> str:
    """Explain a transfer that does not pay."""
    if len(price.sizes) == 1:
        return "There is no other cluster to go to."
    if price.sizes[price.home] == 1:
        return f"It is alone in cluster {price.home}, so it stays there."
    others = ", and no other cluster is cheaper" if len(price.sizes) > 2 else ""
    return f"{price.formula()}{others}."
