"""Putting columns on one scale, so that no unit decides the distances."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Matrix, frozen
from .points import as_points
from .table import Table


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
