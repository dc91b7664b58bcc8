"""What the algorithms give back: one step of a run, and the end of a run."""

from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from .._arrays import Counts, Indices, Labels, Matrix, Vector, frozen
from .._display import cluster_sizes, html_table, number, plural

Phase: TypeAlias = Literal["initialisation", "assignment", "barycentre", "repair", "transfer"]

_NOBODY = frozen(np.empty(0, dtype=np.intp))


def _freeze_arrays(result: object) -> None:
    for value in vars(result).values():
        if isinstance(value, np.ndarray):
            frozen(value)


@dataclass(frozen=True, eq=False, repr=False)
class Step:
    """The state of a run just after one of its steps.

    `labels` and `inertia` are None until the points have clusters. `moved` lists the points that
    changed cluster: all of them at the first assignment.
    """

    phase: Phase
    labels: Labels | None
    centres: Matrix
    inertia: float | None
    moved: Indices = field(default_factory=lambda: _NOBODY)
    point: int | None = None  # in a transfer, the point examined
    costs: Vector | None = None  # and the change in inertia if it went to each cluster
    emptied: int | None = None  # in a repair, the cluster that had no point
    iteration: int = 0  # Lloyd's round or Hartigan's pass, from 1
    converged: bool = False  # true on the last step, unless max_iter cut the run short

    def __post_init__(self) -> None:
        _freeze_arrays(self)

    def _facts(self) -> dict[str, str]:
        facts = {} if self.point is None else {"point": str(self.point)}
        if self.inertia is None:
            return {"centres": str(len(self.centres))}
        return facts | {"moved": str(len(self.moved)), "inertia": number(self.inertia, 6)}

    def __repr__(self) -> str:
        facts = ", ".join(f"{name} {value}" for name, value in self._facts().items())
        return f"Step({self.phase}: {facts})"

    def _repr_html_(self) -> str:
        facts = self._facts()
        return html_table(["step", *facts], [[self.phase, *facts.values()]])


@dataclass(frozen=True, eq=False, repr=False)
class Clustering:
    """A partition, with the centres of its clusters and its inertia.

    `converged` is false if the run was cut short by `max_iter`. `proven` is true only when an
    exact search has shown that no partition is better.
    """

    labels: Labels
    centres: Matrix
    inertia: float
    converged: bool
    iterations: int = 0  # Lloyd's rounds or Hartigan's passes
    proven: bool = False
    visited: int | None = None  # the nodes of an exact search

    def __post_init__(self) -> None:
        _freeze_arrays(self)

    @property
    def k(self) -> int:
        """The number of clusters that hold a point."""
        return int(np.count_nonzero(self.sizes))

    @property
    def sizes(self) -> Counts:
        """The number of points in each cluster."""
        return np.bincount(self.labels, minlength=len(self.centres))

    def _status(self) -> str:
        if self.visited is not None:
            return (
                f"{'proven best' if self.proven else 'not proven'} after "
                f"{plural(self.visited, 'node')}"
            )
        return "converged" if self.converged else "cut short"

    def __repr__(self) -> str:
        return (
            f"Clustering({plural(self.k, 'cluster')} of size{'s' * (self.k > 1)} "
            f"{cluster_sizes(self.sizes.tolist())}, "
            f"inertia {number(self.inertia, 6)}, {self._status()})"
        )

    def _repr_html_(self) -> str:
        row = [str(self.k), cluster_sizes(self.sizes.tolist()), number(self.inertia, 6)]
        return html_table(["clusters", "sizes", "inertia", "status"], [[*row, self._status()]])


def by_first_appearance(labels: Labels) -> Labels:
    """Renumber the clusters in the order of their first points.

    >>> by_first_appearance(np.array([7, 7, 2, 7, 4])).tolist()
    [0, 0, 1, 0, 2]
    """
    _, firsts, codes = np.unique(labels, return_index=True, return_inverse=True)
    return firsts.argsort().argsort()[codes]


def numbered(result: Clustering) -> Clustering:
    """Return `result` with its clusters numbered by first appearance, whatever search found it."""
    labels, centres = by_first_appearance(result.labels), np.empty_like(result.centres)
    centres[labels] = result.centres[result.labels]
    return replace(result, labels=labels, centres=centres)
