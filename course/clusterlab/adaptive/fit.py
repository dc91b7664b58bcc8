"""What these methods return, and the scale that they work on."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Counts, Labels, Matrix, Vector, frozen
from .._display import cluster_sizes, html_table, plural
from ..partition.results import by_first_appearance


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """Clusters from a method that may choose how many, numbered by first appearance.

    `centres`, and `covariances` and `priors` where the method has them, have a row for each
    cluster.
    """

    method: str
    labels: Labels
    centres: Matrix
    covariances: Matrix | None = None
    priors: Vector | None = None

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                frozen(value)

    @property
    def sizes(self) -> Counts:
        """The number of points in each cluster."""
        return np.bincount(self.labels)

    @property
    def k(self) -> int:
        """The number of clusters that hold a point."""
        return len(self.sizes)

    def __repr__(self) -> str:
        return (
            f"Fit({self.method}: {plural(self.k, 'cluster')}, "
            f"of {cluster_sizes(self.sizes.tolist())} points)"
        )

    def _repr_html_(self) -> str:
        return html_table(
            ["method", "clusters", "sizes"],
            [[self.method, str(self.k), cluster_sizes(self.sizes.tolist())]],
        )


def surviving(
    method: str,
    labels: Labels,
    centres: Matrix,
    covariances: Matrix | None = None,
    priors: Vector | None = None,
) -> Fit:
    """Return the clusters that hold a point, renumbered."""
    kept = list(dict.fromkeys(labels.tolist()))
    return Fit(
        method,
        by_first_appearance(labels),
        centres[kept],
        None if covariances is None else covariances[kept],
        None if priors is None else priors[kept] / priors[kept].sum(),
    )


@dataclass(frozen=True, eq=False)
class Scale:
    """A change of origin and units, after which a method's default settings suit any data."""

    origin: Vector
    units: Vector

    @classmethod
    def of(cls, points: Matrix, *, by_column: bool = False) -> "Scale":
        """Give the cloud a spread of 1: keeping its shape, or in each column separately."""
        offsets = points - points[0]  # a constant column is then exactly zero
        reach = (
            np.abs(offsets).max(axis=0)
            if by_column
            else np.full(points.shape[1], np.abs(offsets).max())
        )
        reach[reach == 0] = 1
        variances = (offsets / reach).var(axis=0)
        spread = np.sqrt(variances if by_column else variances.mean())
        return cls(points[0] + offsets.mean(axis=0), reach * np.where(spread > 0, spread, 1))

    def shrink(self, points: Matrix) -> Matrix:
        return (points - self.origin) / self.units

    def restore(self, points: Matrix) -> Matrix:
        return points * self.units + self.origin

    def restore_covariances(self, covariances: Matrix) -> Matrix:
        return covariances * np.outer(self.units, self.units)
