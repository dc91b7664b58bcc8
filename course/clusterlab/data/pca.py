"""Principal component analysis (Pearson 1901; Hotelling 1933)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import whole_number
from .._arrays import Frozen, Matrix, Vector, frozen
from .._display import Tabular, plural
from .coercion import names_in, usual_columns
from .frames import data_frame
from .matching import Columns
from .points import points_to_cluster
from .table import Table

MOST_CELLS, MOST_ON_SHORT_SIDE = 50_000_000, 5000
MOST_SHOWN = 12  # columns, and axes


def principal_axes(centred: Matrix) -> tuple[Matrix, Vector]:
    """Return the axes, one in each row, and the square root of the inertia that each keeps."""
    _, lengths, axes = np.linalg.svd(centred, full_matrices=False)
    # Libraries differ on the sign of an axis, so its largest loading is made positive.
    largest = axes[np.arange(len(axes)), np.abs(axes).round(9).argmax(axis=1)]
    return axes * np.sign(largest)[:, None], lengths


def pca(X: ArrayLike, axes: int = 2) -> PrincipalComponents:
    """Find the few directions that keep the most inertia, and place each row along them.

    Axis 1 is the line through the barycentre on which the points' shadows are most spread out.
    Axis 2 is the best line at right angles to axis 1, and so on.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point: up to 50 million numbers, and no more than 5,000
        rows or no more than 5,000 columns. `pca` centres the columns, but does not scale them. If
        they have different units, standardise them first.
    axes : int, default 2
        How many axes to keep.

    Returns
    -------
    PrincipalComponents
        The `.scores` of the rows, the `.loadings` of the columns, and the `.shares` of the
        inertia that the axes keep. Its `.transform` gives the scores of new rows.

    Notes
    -----
    An axis could point either way. It is turned so that its largest loading is positive.

    Examples
    --------
    >>> result = pca([[0, 0], [2, 4], [4, 2], [6, 6]], axes=1)
    >>> result.shares.round(2).tolist(), result.loadings.round(2).tolist()
    ([0.9], [[0.71], [0.71]])
    """
    _refuse_too_large(getattr(X, "shape", ()))
    points = points_to_cluster(X)
    _refuse_too_large(points.shape)
    axes = whole_number(axes, "axes", 1)
    if axes > min(points.shape):
        n, p = points.shape
        raise ValueError(
            f"axes = {axes}, but the data has {plural(n, 'row')} and {plural(p, 'column')}. "
            f"Choose axes ≤ {min(n, p)}."
        )
    offsets = points - points[0]  # measured from the first row, a large offset costs no precision
    mean = offsets.mean(axis=0)
    offsets -= mean
    directions, lengths = principal_axes(offsets)
    if lengths[0] == 0:
        raise ValueError("All the rows are the same point, so the data has no axes.")
    inertias = (lengths / lengths[0]) ** 2
    loadings = directions[:axes].T.copy()
    names = names_in(X)[1] or usual_columns(points.shape[1])
    return PrincipalComponents(
        _in_form_of(X, offsets @ loadings),
        loadings,
        inertias[:axes] / inertias.sum(),
        tuple(map(str, names)),
        points[0] + mean,
        Columns.of(X, points),
    )


def _refuse_too_large(shape: tuple[int, ...]) -> None:
    if len(shape) == 2 and (shape[0] * shape[1] > MOST_CELLS or min(shape) > MOST_ON_SHORT_SIDE):
        raise ValueError(
            f"The data is {shape[0]:,} × {shape[1]:,}. cl.pca takes up to {MOST_CELLS:,} numbers, "
            f"with up to {MOST_ON_SHORT_SIDE:,} rows or columns. Take a sample of the rows."
        )


def _titles(axes: int) -> tuple[str, ...]:
    return tuple(f"axis {j + 1}" for j in range(axes))


def _in_form_of(X: ArrayLike, scores: Matrix) -> Table | Matrix:
    if not isinstance(X, Table):
        return scores
    name = f"{X.name or 'data'}, principal axes"
    return X._with(values=frozen(scores), columns=_titles(scores.shape[1]), name=name)


@dataclass(frozen=True, eq=False, repr=False)
class PrincipalComponents(Frozen, Tabular):
    """The principal axes of a table.

    Attributes
    ----------
    scores : Table or array
        The place of each row along each axis. It is a Table if the data was a Table.
    loadings : array of shape (columns, axes)
        How much each column counts in each axis. The squares in one axis add up to 1.
    shares : array
        The share of the total inertia that each axis keeps.
    columns : tuple of str
        The names of the data's columns, one for each row of `loadings`.
    """

    scores: Table | Matrix
    loadings: Matrix
    shares: Vector
    columns: tuple[str, ...]
    _centre: Vector
    _earlier: Columns

    def transform(self, new: ArrayLike) -> Table | Matrix:
        """Place new rows along the same axes.

        Parameters
        ----------
        new : Table, DataFrame, array or list of rows
            Rows in the same units as the data. If both tables have column names, the columns are
            matched by name.

        Returns
        -------
        Table or array
            The scores of the new rows.
        """
        points = self._earlier.new_points(new, len(self.columns))
        return _in_form_of(new, (points - self._centre) @ self.loadings)

    def to_pandas(self) -> Any:
        """Return the loadings as a pandas DataFrame, with a row for each column of the data."""
        titled = zip(_titles(len(self.shares)), self.loadings.T, strict=True)
        return data_frame(list(titled), self.columns, "")

    def _grid(self) -> list[list[str]]:
        shares, loadings = self.shares[:MOST_SHOWN], self.loadings[:MOST_SHOWN, :MOST_SHOWN]
        named = zip(self.columns, loadings, strict=False)
        return [
            ["", *_titles(len(shares))],
            ["share of the inertia", *(f"{share:.1%}" for share in shares)],
            *([name, *(f"{x:z.2f}" for x in row)] for name, row in named),
        ]

    def _remarks(self) -> list[str]:
        axes = len(self.shares)
        kept = "The axis keeps" if axes == 1 else f"The {axes} axes keep"
        cut = max(self.loadings.shape) > MOST_SHOWN
        more = " Only some are shown: .to_pandas() gives them all." if cut else ""
        return [
            f"{kept} {self.shares.sum():.1%} of the inertia. "
            f"Beside each column's name are its loadings.{more}"
        ]
