"""Inertia: the number that says how tight the clusters of a partition are."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Labels, Matrix, Vector
from .._display import html_table, number, plural
from .._platform import IN_BROWSER
from ..data.coercion import as_labels
from ..data.matching import ColumnNames
from ..data.points import as_points
from .fast.sums import cluster_sums
from .fast.without_scipy import squared_by_columns

BLOCK = 2**17  # numbers taken at a time, where a copy of them all would be needed


def squared_distances(points: Matrix, centres: Matrix) -> Matrix:
    """Return ‖x − g‖² for each point x (a row) and each centre g (a column)."""
    if IN_BROWSER:
        return squared_by_columns(points, centres)
    return _cdist()(points, centres, "sqeuclidean")


@cache
def _cdist() -> Callable[[Matrix, Matrix, str], Matrix]:
    from scipy.spatial.distance import cdist  # here, to keep `import clusterlab` quick

    return cdist


def assign(points: Matrix, centres: Matrix) -> Labels:
    """Return the label of each point's nearest centre, the lowest one on a tie."""
    return squared_distances(points, centres).argmin(axis=1)


def barycentres(points: Matrix, labels: Labels, k: int) -> Matrix:
    """Return the mean of each of the k clusters, none of which may be empty."""
    return cluster_sums(points, labels, k) / np.bincount(labels, minlength=k)[:, None]


def shares(points: Matrix, labels: Labels, centres: Matrix) -> Vector:
    """Return each point's share of the inertia: its squared distance to its own centre."""
    if len(points) > (rows := BLOCK // points.shape[1] + 1):
        blocks = [slice(start, start + rows) for start in range(0, len(points), rows)]
        return np.concatenate([shares(points[b], labels[b], centres) for b in blocks])
    gaps = points - centres.take(labels, axis=0)
    return np.einsum("ij,ij->i", gaps, gaps)


def within(points: Matrix, labels: Labels, centres: Matrix) -> float:
    """Return the inertia of the clusters about `centres`."""
    return float(shares(points, labels, centres).sum())


class Norm(NamedTuple):
    """A way to measure: how points choose a centre, where centres go, and what each point costs."""

    assign: Callable[[Matrix, Matrix], Labels]
    centres: Callable[[Matrix, Labels, int], Matrix]
    shares: Callable[[Matrix, Labels, Matrix], Vector]

    def within(self, points: Matrix, labels: Labels, centres: Matrix) -> float:
        return float(self.shares(points, labels, centres).sum())


SQUARES = Norm(assign, barycentres, shares)


def exact_origin(points: Matrix) -> Vector:
    """Return a place to measure from, such that large offsets cost no precision.

    A column such as 1e9 + (0, 1, 2) is measured from its first value; the others from 0. Floats
    within a factor of two of each other subtract exactly (Sterbenz's lemma), so ties stay ties.
    """
    for rows in (points[:200], points):  # the first rows are mostly enough to rule it out
        low, high = rows.min(axis=0), rows.max(axis=0)
        far_out = high - low <= np.minimum(np.abs(low), np.abs(high))
        if not far_out.any():
            break
    return np.where(far_out, points[0], 0.0)


def as_centres(
    centres: ArrayLike, points: Matrix, k: int | None = None, *, like: object = None
) -> Matrix:
    """Return `centres` as rows with as many columns as `points`, or say what is wrong.

    `like` is the table that the points came from. If it shares a column's name with `centres`,
    the columns are matched by name.
    """
    columns, p = ColumnNames.of(like), points.shape[1]
    if set(columns.names).isdisjoint(ColumnNames.of(centres).names):
        matrix = as_points(centres, "centres")
    else:
        matrix = columns.points_of(centres, "centres")
    if matrix.shape[1] != p:
        raise ValueError(
            f"The centres have {plural(matrix.shape[1], 'column')}, but the data has {p}. "
            f"Give each centre as a row of {plural(p, 'number')}."
        )
    if k is not None and len(matrix) != k:
        raise ValueError(f"k = {k}, but init holds {plural(len(matrix), 'centre')}.")
    return matrix


@dataclass(frozen=True, repr=False)
class Dispersion:
    """The total inertia of a cloud, split into what lies between its clusters and within them.

    Attributes
    ----------
    total : float
        The sum of the squared distances from the points to the mean of all the points.
    between : float
        The part that comes from the clusters being apart from one another.
    within : float
        The part that is left inside the clusters. This is what k-means lowers.

    Examples
    --------
    >>> split = dispersion([0, 2, 10, 14], [0, 0, 1, 1])
    >>> split.total, split.between, split.within
    (131.0, 121.0, 10.0)
    """

    total: float
    between: float
    within: float

    def _texts(self) -> dict[str, str]:
        # Next to the total, what is left of a zero after rounding is not worth showing.
        noise = 1e-20 * self.total
        return {name: number(x if x > noise else 0, 6) for name, x in vars(self).items()}

    def __repr__(self) -> str:
        return "Dispersion(total {total} = between {between} + within {within})".format(
            **self._texts()
        )

    def _repr_html_(self) -> str:
        texts = self._texts()
        return html_table(["", *texts], [["inertia", *texts.values()]])


def inertia(X: ArrayLike, labels: ArrayLike, centres: ArrayLike | None = None) -> float:
    """Return the sum of the squared distances from each point to the centre of its cluster.

    Other books call this the within-cluster sum of squares, or WCSS.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point.
    labels : array of int or of names
        The cluster of each point.
    centres : array, optional
        A row for each cluster. By default, each centre is the barycentre of its cluster.

    Returns
    -------
    float
        The inertia. It is a sum, not a mean.

    Examples
    --------
    >>> inertia([0, 2, 10, 14], [0, 0, 1, 1])
    10.0
    >>> inertia([0, 2, 10, 14], [0, 0, 1, 1], centres=[0, 10])
    20.0
    """
    if centres is None:
        return dispersion(X, labels).within
    points = as_points(X)
    codes, given = as_labels(labels, len(points)), as_centres(centres, points, like=X)
    if codes.max() >= len(given):
        raise ValueError(
            f"Point {codes.argmax()} has the label {codes.max()}, but with "
            f"{plural(len(given), 'centre')} the labels run from 0 to {len(given) - 1}."
        )
    return within(points, codes, given)


def dispersion(X: ArrayLike, labels: ArrayLike) -> Dispersion:
    """Split the total inertia: total = between + within.

    With g the mean of all the points, total = Σ‖x − g‖² and between = Σ n_c ‖g_c − g‖²,
    where cluster c has n_c points and the barycentre g_c.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point.
    labels : array of int or of names
        The cluster of each point.

    Returns
    -------
    Dispersion
        The three numbers, as `.total`, `.between` and `.within`.

    Examples
    --------
    >>> dispersion([0, 2, 10, 14], [0, 0, 1, 1])
    Dispersion(total 131 = between 121 + within 10)
    """
    points = as_points(X)
    points = points - exact_origin(points)
    _, codes, sizes = np.unique(
        as_labels(labels, len(points)), return_inverse=True, return_counts=True
    )
    centres, mean = barycentres(points, codes, len(sizes)), points.mean(axis=0)
    return Dispersion(
        total=float(((points - mean) ** 2).sum()),
        between=float(sizes @ ((centres - mean) ** 2).sum(axis=1)),
        within=within(points, codes, centres),
    )
