"""What the algorithms give back: one step of a run, and the end of a run."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Counts, Frozen, Indices, Labels, Matrix, Vector, frozen
from .._display import cluster_sizes, html_table, number, plural
from ..data.matching import ColumnNames, Columns
from .criterion import assign

Phase: TypeAlias = Literal["initialisation", "assignment", "barycentre", "repair", "transfer"]

_NOBODY = frozen(np.empty(0, dtype=np.intp))


class State(NamedTuple):
    """What a loop yields: a `Step`, less the inertia and the moves, which take time to work out."""

    phase: Phase
    labels: Labels | None
    centres: Matrix
    iteration: int = 0
    converged: bool = False
    point: int | None = None
    costs: Vector | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Step(Frozen):
    """The state of a run just after one of its steps.

    Attributes
    ----------
    phase : str
        What this step did: "initialisation", "assignment", "repair", "barycentre" or "transfer".
    labels : array of int, or None
        The cluster of each point. It is None until the points have clusters.
    centres : array
        A row for each cluster.
    inertia : float or None
        The inertia about these centres. It is None until the points have clusters.
    moved : array of int
        The points that changed cluster at this step. At the first assignment, that is all of them.
    point : int or None
        In a transfer, the point that was visited.
    costs : array or None
        In a transfer, the change in inertia if that point went to each cluster. It is 0 for the
        point's own cluster. If the point is alone there, the other costs are infinite.
    emptied : int or None
        In a repair, the cluster that had no point.
    iteration : int
        Lloyd's round or Hartigan's pass, counted from 1.
    converged : bool
        True on the last step, unless `max_iter` cut the run short.

    Examples
    --------
    >>> import clusterlab as cl
    >>> steps = list(cl.lloyd_steps([0, 2, 4, 6.5], 2, init=[4, 6.5]))
    >>> steps[2].phase, steps[2].centres.tolist()
    ('barycentre', [[2.0], [6.5]])
    """

    phase: Phase
    labels: Labels | None
    centres: Matrix
    inertia: float | None
    moved: Indices = field(default_factory=lambda: _NOBODY)
    point: int | None = None
    costs: Vector | None = None
    emptied: int | None = None
    iteration: int = 0
    converged: bool = False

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
class Clustering(Frozen):
    """A partition, with the centres of its clusters and its inertia.

    Attributes
    ----------
    labels : array of int
        The cluster of each point, from 0.
    centres : array
        A row for each cluster.
    inertia : float
        The sum of the squared distances from the points to their centres.
    converged : bool
        False if `max_iter` cut the run short.
    iterations : int
        How many rounds Lloyd's algorithm made, or how many passes Hartigan's made.
    proven : bool
        True only if an exact search has shown that no partition is better.
    visited : int or None
        For an exact search, how many times it tried a point in a cluster.

    Examples
    --------
    >>> import clusterlab as cl
    >>> result = cl.lloyd([0, 2, 10, 14], 2, init=[0, 10])
    >>> result.labels.tolist(), result.predict([5, 7]).tolist()
    ([0, 0, 1, 1], [0, 1])
    """

    labels: Labels
    centres: Matrix
    inertia: float
    converged: bool
    iterations: int = 0
    proven: bool = False
    visited: int | None = None
    _: KW_ONLY
    _assign: Callable[[Matrix, Matrix], Labels] | None = None
    _columns: Columns | None = None

    def predict(self, X: ArrayLike) -> Labels:
        """Give each new row the label of its nearest centre. The centres do not move.

        Parameters
        ----------
        X : Table, DataFrame, array or list of rows
            New rows, on the scale of the data that was clustered. If that data was standardised,
            pass ``cl.standardise(new, like=old)``. Columns that have names are matched by name.

        Returns
        -------
        array of int
            A label for each row. A result of `kmedians` measures by the city-block distance.

        Warns
        -----
        UserWarning
            If the data was standardised, but the new rows seem to be in their original units.
        """
        columns = self._columns or Columns(ColumnNames.of(None), None)
        points = columns.new_points(X, self.centres.shape[1])
        blocks = np.array_split(points, 1 + len(points) * len(self.centres) // 10_000_000)
        return np.concatenate([(self._assign or assign)(rows, self.centres) for rows in blocks])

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
        noun = "sizes" if self.k > 1 else "size"
        return (
            f"Clustering({plural(self.k, 'cluster')} of {noun} "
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
