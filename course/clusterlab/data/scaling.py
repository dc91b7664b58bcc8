"""Putting columns on one scale, so that no unit decides the distances."""

import warnings
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Matrix, frozen
from .._display import plural
from .points import as_points
from .table import Table

THINNEST = 1e-5  # of the largest eigenvalue: a direction with less spread is only rounding


@overload
def standardise(X: Table) -> Table: ...
@overload
def standardise(X: ArrayLike) -> Matrix: ...
def standardise(X: ArrayLike) -> Table | Matrix:
    """Centre each column on 0 and divide it by its standard deviation (with the divisor n).

    A constant column becomes zeros. A Table stays a Table; anything else becomes an array.

    >>> standardise([[1, 7], [3, 7]]).tolist()
    [[-1.0, 0.0], [1.0, 0.0]]
    """
    return _like(X, _standard_scores(as_points(X)), "standardised")


@overload
def whiten(X: Table) -> Table: ...
@overload
def whiten(X: ArrayLike) -> Matrix: ...
def whiten(X: ArrayLike) -> Table | Matrix:
    """Standardise, then undo the correlations. Distances become Mahalanobis distances.

    The standardised table is multiplied by the symmetric inverse root of its correlation matrix, so
    the result has the same columns. A direction with next to no spread would be blown up from
    rounding errors: it is flattened instead, with a warning.

    >>> white = whiten([[0, 0], [1, 2], [2, 1], [4, 5]])
    >>> np.allclose(np.cov(white.T, bias=True), np.eye(2))
    True
    """
    white, dropped = whitened(X)
    if dropped:
        warnings.warn(
            f"whiten dropped {plural(dropped, 'direction')} with next to no spread. A column is "
            "constant or follows from the others, or there are no more rows than columns.",
            stacklevel=2,
        )
    return white


def whitened(X: ArrayLike) -> tuple[Table | Matrix, int]:
    """Return the whitened data, and how many directions were dropped."""
    scores = _standard_scores(as_points(X))
    # With scores = U·S·Vᵀ, the correlation matrix is V·(S²/n)·Vᵀ, so the product is √n·U·Vᵀ.
    left, lengths, right = np.linalg.svd(scores, full_matrices=False)
    kept = lengths**2 > THINNEST * lengths[0] ** 2
    white = np.sqrt(len(scores)) * left[:, kept] @ right[kept]
    return _like(X, white, "whitened"), scores.shape[1] - int(kept.sum())


def _standard_scores(points: Matrix) -> Matrix:
    # From the first row, a constant column is exactly zero, which a rounded mean cannot promise.
    offsets = points - points[0]
    offsets /= _or_one(np.abs(offsets).max(axis=0))  # so that tiny units survive being squared
    offsets -= offsets.mean(axis=0)
    return offsets / _or_one(offsets.std(axis=0))


def _or_one(divisors: Matrix) -> Matrix:
    return np.where(divisors > 0, divisors, 1.0)


def _like(original: ArrayLike, values: Matrix, how: str) -> Table | Matrix:
    """Give `values` the form that `original` came in."""
    if isinstance(original, Table):
        return original._with(values=frozen(values), name=f"{original.name or 'data'}, {how}")
    return values[:, 0] if np.ndim(original) == 1 else values
