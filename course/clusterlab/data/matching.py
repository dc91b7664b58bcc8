"""Lining new rows up with earlier data: the same columns, in the same order, on the same scale."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._arrays import Frozen, Matrix
from .._display import listing, plural
from .._warnings import warn
from .coercion import names_in, usual_columns
from .points import as_points

ROUNDING = 1e-6  # in a mean or a variance, after standardising
FAR_OUTSIDE = 2  # standard deviations beyond every row of the earlier data


class ColumnNames(NamedTuple):
    """The names of a table's columns. There are none if they cannot tell the columns apart."""

    names: tuple[str, ...]
    chosen: bool  # False for the names that a Table or a DataFrame makes up by itself

    @classmethod
    def of(cls, data: object) -> "ColumnNames":
        names = tuple(map(str, names_in(data)[1] or ()))
        if not names or len(set(names)) < len(names):
            return cls((), chosen=False)
        numbered = names == tuple(map(str, range(len(names))))
        lettered = names == usual_columns(len(names))
        return cls(names, chosen=not (numbered or lettered))

    def places_in(self, other: "ColumnNames", what: str) -> list[int] | None:
        """Return where each of these columns is in `other`, or None if their order must decide."""
        if not self.names or not other.names:
            return None
        places = {name: j for j, name in enumerate(other.names)}
        lacking = [repr(name) for name in self.names if name not in places]
        if not lacking and (other.chosen or len(other.names) == len(self.names)):
            return [places[name] for name in self.names]
        moved = any(places.get(name, j) != j for j, name in enumerate(self.names))
        if other.chosen and (self.chosen or moved):
            noun = "column" if len(lacking) == 1 else "columns"
            raise ValueError(
                f"The {what} lack the {noun} {listing(lacking)}, which the earlier data had. "
                "To match the columns by their order instead, pass the .values."
            )
        return None

    def points_of(self, data: object, what: str) -> Matrix:
        """Return `data` as points, with its columns in the order of these names."""
        theirs = ColumnNames.of(data)
        places = self.places_in(theirs, what)
        if places is None or theirs.names == self.names:
            return as_points(data, what)
        return as_points(np.asarray(data)[:, places], what)


def new_points(data: object, p: int, columns: ColumnNames) -> Matrix:
    """Return new rows in the p `columns` of earlier data. If both have names, the names decide."""
    points = columns.points_of(data, "new rows")
    if points.shape[1] != p:
        message = (
            f"The new rows have {plural(points.shape[1], 'column')}, but the earlier data had {p}."
        )
        if points.shape == (p, 1):
            message += " For a single point, use two pairs of brackets, as in [[1, 2]]."
        raise ValueError(message)
    return points


def is_standardised(points: Matrix) -> bool:
    """Say whether each column that varies has the mean 0 and the variance 1, and one does vary."""
    if abs(points[:, 0].mean()) > ROUNDING and np.ptp(points[:, 0]) > 0:  # which tells most tables
        return False
    n = len(points)
    means, squares = np.ones(n) @ points / n, np.einsum("ij,ij->j", points, points) / n
    standard = (np.abs(means) <= ROUNDING) & (np.abs(squares - 1) <= ROUNDING)
    return bool(standard.any() and (points[:, ~standard] == points[0, ~standard]).all())


@dataclass(frozen=True, eq=False)
class Columns(Frozen):
    """What a result remembers of the columns that were clustered, to check new rows against."""

    names: ColumnNames
    standard_range: Matrix | None  # the lows and the highs, if the data was standardised

    @classmethod
    def of(cls, data: object, points: Matrix) -> "Columns":
        """Describe `data`, whose numbers are `points`."""
        return cls(ColumnNames.of(data), _range(points) if is_standardised(points) else None)

    def new_points(self, data: object, p: int) -> Matrix:
        """Return new rows in these p columns, with a warning if they still need scaling."""
        points = new_points(data, p, self.names)
        if self.standard_range is not None and _seem_unscaled(points, self.standard_range):
            warn(
                "The data that was clustered is standardised, but the new rows seem to be in "
                "their original units, so their labels may be wrong. Scale them as the earlier "
                "data was scaled: cl.standardise(new, like=old), or cl.whiten(new, like=old), "
                "where old is the earlier data before you scaled it."
            )
        return points


def _range(points: Matrix) -> Matrix:
    columns = np.ascontiguousarray(points.T)  # several times quicker, if there are few
    return np.array([columns.min(axis=1), columns.max(axis=1)])


def _seem_unscaled(points: Matrix, standard_range: Matrix) -> bool:
    """Say whether most rows lie far outside the range, or they are the earlier data unscaled."""
    low, high = standard_range
    outside = ((points < low - FAR_OUTSIDE) | (points > high + FAR_OUTSIDE)).any(axis=1)
    if outside.mean() >= 0.5:
        return True
    # With only two values in a column, its standard scores say little about which table it is.
    if np.allclose(own := _range(points), standard_range) or np.allclose(low * high, -1):
        return False
    spread = points.std(axis=0)
    scores = (own - points.mean(axis=0)) / np.where(low < high, np.maximum(spread, 1e-300), np.inf)
    return np.allclose(scores, standard_range)
