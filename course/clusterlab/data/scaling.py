"""Putting columns on one scale, so that no unit decides the distances."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import Matrix, frozen
from .._display import plural
from .._warnings import warn
from .matching import ColumnNames, is_standardised, new_points
from .points import LARGEST, as_points, points_to_cluster
from .table import Table

THINNEST = 1e-5  # of the largest eigenvalue: a direction with less spread is only rounding
LAST_DIGIT = 1.2e-14  # of a value: a unit in its 15th digit, the last that a spreadsheet keeps


@overload
def standardise(X: Table, *, like: ArrayLike | None = None) -> Table: ...
@overload
def standardise(X: ArrayLike, *, like: ArrayLike | None = None) -> Matrix: ...
def standardise(X: ArrayLike, *, like: ArrayLike | None = None) -> Table | Matrix:
    """Give each column the mean 0 and the standard deviation 1.

    Each value x becomes (x − mean) / standard deviation, where the standard deviation uses the
    divisor n. A constant column becomes zeros. So does a column whose values differ only by
    rounding, such as 100 and 99.99999999999999.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The points, one in each row.
    like : Table, DataFrame, array or list of rows, optional
        Earlier data, before it was scaled. Its means and standard deviations are used, so that
        the rows of `X` can be compared with ``standardise(like)``. If both tables have column
        names, the columns are matched by name. A column that is constant in `like` becomes zeros.

    Returns
    -------
    Table or array
        The scaled points: a Table if `X` is a Table, and otherwise an array.

    Examples
    --------
    >>> old = [[1, 7], [3, 7]]
    >>> standardise(old).tolist()
    [[-1.0, 0.0], [1.0, 0.0]]
    >>> standardise([[5, 7]], like=old).tolist()
    [[3.0, 0.0]]
    """
    points, reference = _points_and_reference(X, like)
    return _in_form_of(X, like, _standard_scores(points, reference), "standardised")


@overload
def whiten(X: Table, *, like: ArrayLike | None = None) -> Table: ...
@overload
def whiten(X: ArrayLike, *, like: ArrayLike | None = None) -> Matrix: ...
def whiten(X: ArrayLike, *, like: ArrayLike | None = None) -> Table | Matrix:
    """Standardise the columns, then remove the correlations between them.

    The ordinary distance between two whitened rows is the Mahalanobis distance between the
    original rows. The standardised table is multiplied by the symmetric inverse square root of
    its correlation matrix, so the result has the same columns.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The points, one in each row.
    like : Table, DataFrame, array or list of rows, optional
        Earlier data, before it was scaled. Its means, standard deviations and correlations are
        used, so that the rows of `X` can be compared with ``whiten(like)``. If both tables have
        column names, the columns are matched by name.

    Returns
    -------
    Table or array
        The whitened points: a Table if `X` is a Table, and otherwise an array.

    Warns
    -----
    UserWarning
        If the data has almost no spread in some direction. Stretching that direction would only
        enlarge rounding errors, so it is flattened instead.

    Examples
    --------
    >>> white = whiten([[0, 0], [1, 2], [2, 1], [4, 5]])
    >>> np.allclose(np.cov(white.T, bias=True), np.eye(2))
    True
    """
    white, dropped = whitened(X, like)
    if dropped:
        warn(
            f"whiten dropped {plural(dropped, 'direction')} with next to no spread. A column is "
            "constant or follows from the others, or there are no more rows than columns."
        )
    return white


def whitened(X: ArrayLike, like: ArrayLike | None = None) -> tuple[Table | Matrix, int]:
    """Return the whitened data, and how many directions were dropped."""
    points, reference = _points_and_reference(X, like)
    old = _standard_scores(reference, reference)
    new = old if like is None else _standard_scores(points, reference)
    # With old = U·S·Vᵀ, the correlation matrix is V·(S²/n)·Vᵀ, and its inverse root V·(√n/S)·Vᵀ.
    _, lengths, directions = np.linalg.svd(old, full_matrices=False)
    kept = lengths**2 > THINNEST * lengths[0] ** 2
    white = (new @ directions[kept].T * (np.sqrt(len(old)) / lengths[kept])) @ directions[kept]
    white[:, ~old.any(axis=0)] = 0  # the products leave rounding errors in a constant column
    return _in_form_of(X, like, white, "whitened"), old.shape[1] - int(kept.sum())


def constant_columns(points: Matrix) -> NDArray[np.bool_]:
    """Say of each column whether its values are all the same, up to rounding.

    >>> constant_columns(np.array([[100, 1e15, 0], [99.99999999999999, 1e15 + 1, 1e-200]]))
    array([ True, False, False])
    """
    low, high = points.min(axis=0), points.max(axis=0)
    size = np.maximum(np.abs(low), np.abs(high))
    constant = high - low <= LAST_DIGIT * size
    # Below 2⁵², rounding would leave fractions, so whole numbers that differ really do differ.
    for j in np.flatnonzero(constant & (low < high) & (size < 2**52)):
        constant[j] = (points[:, j] % 1).any()
    return constant


def _points_and_reference(X: ArrayLike, like: ArrayLike | None) -> tuple[Matrix, Matrix]:
    """Return the points to scale, and the points that set the scale."""
    if like is None:
        points = points_to_cluster(X)  # once it is scaled, nothing can tell a table of distances
        return points, points
    reference = as_points(like, "earlier data (like=)")
    points = new_points(X, reference.shape[1], ColumnNames.of(like))
    if is_standardised(reference):
        warn(
            "The table in like= is already standardised, so your new rows keep their old units. "
            "Give like= the earlier data as it was before you scaled it."
        )
    return points, reference


def _standard_scores(points: Matrix, reference: Matrix) -> Matrix:
    """Return `points` in standard deviations from the mean, both taken from `reference`."""
    constant = constant_columns(reference)
    # Measured from the first row, a large offset costs no precision.
    old = reference - reference[0]
    unit = np.where(constant, 1, np.abs(old).max(axis=0))  # tiny units must survive being squared
    old /= unit
    mean = old.mean(axis=0)
    old -= mean
    spread = np.where(constant, 1, old.std(axis=0))
    with np.errstate(over="ignore"):
        scores = (old if points is reference else (points - reference[0]) / unit - mean) / spread
    scores[:, constant] = 0
    if max(scores.max(), -scores.min()) > LARGEST:
        raise ValueError("The new rows are too far from the earlier data. Check their units.")
    return scores


def _in_form_of(X: ArrayLike, like: ArrayLike | None, values: Matrix, how: str) -> Table | Matrix:
    """Give `values` the form that `X` came in."""
    if not isinstance(X, Table):
        return values[:, 0] if np.ndim(X) == 1 else values
    earlier = ColumnNames.of(like)
    by_name = earlier.places_in(ColumnNames.of(X), "new rows") is not None
    columns = earlier.names if by_name or earlier.chosen else X.columns
    return X._with(values=frozen(values), columns=columns, name=f"{X.name or 'data'}, {how}")
