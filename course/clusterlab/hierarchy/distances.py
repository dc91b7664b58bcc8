"""The distances that a hierarchy is built on: from points and a metric, or from a table."""

import math
import os
import warnings
from collections.abc import Callable, Sized
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Matrix, Vector, frozen
from ..data.coercion import as_matrix, cell_name
from ..data.points import as_points

MOST_POINTS = 20_000


@dataclass(frozen=True, eq=False)
class Distances:
    """The distances between n points. Either `points` or `given` is set."""

    n: int
    points: Matrix | None
    metric: str | Callable[..., float]
    given: Vector | None = None

    def raised(self, power: float) -> Vector:
        """Return a new array of distance ** power, for the pairs (0, 1), (0, 2), …, (1, 2), …"""
        if self.given is not None:
            values = _raise(self.given.copy(), power)
        elif self.metric == "euclidean":
            assert self.points is not None
            values = _euclidean(self.points, power)
        else:
            values = _raise(self._measured(self.metric), power)
        if values.max(initial=0) > 1e290:
            raise ValueError(
                "The distances are too large to raise to this power. Use larger units."
            )
        return values

    def _measured(self, metric: Any) -> Vector:
        from scipy.spatial.distance import pdist

        try:
            with np.errstate(all="ignore"):
                values = pdist(self.points, metric) if self.n > 1 else np.empty(0)
        except ValueError as error:  # an unknown name, or a singular covariance
            advice = " SciPy calls it 'cityblock'." * (metric in ("manhattan", "l1", "L1"))
            raise ValueError(
                f"SciPy cannot measure these points with the metric {metric!r}: {error}.{advice}"
            ) from None
        least = values.min(initial=0)
        if not (least >= -1e-12 and np.isfinite(values.max(initial=0))):
            at = int((~(np.isfinite(values) & (values >= -1e-12))).argmax())
            i, j = pair_at(at, self.n)
            raise ValueError(
                f"The metric {metric!r} gives {values[at]} between rows {i} and {j}. "
                "Choose another."
            )
        return values if least >= 0 else np.maximum(values, 0, out=values)


def _raise(values: np.ndarray, power: float) -> np.ndarray:
    """Raise `values` to `power`, in place. An overflow is left for the caller to find."""
    if power != 1:
        with np.errstate(over="ignore"):
            values **= power
    return values


def _euclidean(points: Matrix, power: float) -> Vector:
    """Return SciPy's `pdist(points) ** power`, with every core at work on a large table."""
    from scipy.spatial.distance import cdist, pdist

    n = len(points)
    if n < 1500:
        return _raise(pdist(points, "sqeuclidean"), power / 2) if n > 1 else np.empty(0)
    values, starts = np.empty(n * (n - 1) // 2), row_starts(n).tolist()

    def fill(first: int) -> None:
        block = _raise(cdist(points[first : first + 32], points[first:], "sqeuclidean"), power / 2)
        for i, row in enumerate(block, first):
            values[starts[i] + i + 1 : starts[i] + n] = row[i - first + 1 :]

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        list(pool.map(fill, range(0, n, 32)))
    return values


def row_starts(n: int) -> np.ndarray:
    """Return `starts`, such that the pair i < j is at starts[i] + j in a list of pairs."""
    i = np.arange(n)
    return i * (2 * n - i - 3) // 2 - 1


def pair_at(position: int, n: int) -> tuple[int, int]:
    """Return the two points of an entry in a list of pairs."""
    starts = row_starts(n)
    i = int(np.searchsorted(starts + np.arange(1, n + 1), position, side="right")) - 1
    return i, position - int(starts[i])


def distances_of(X: ArrayLike | None, distances: ArrayLike | None, metric: Any) -> Distances:
    """Check the arguments of `agglomerate` that say what is to be clustered."""
    if (X is None) == (distances is None):
        raise ValueError("Give either points, as X, or a table of distances, as distances=.")
    if not isinstance(metric, str) and not callable(metric):
        raise TypeError(
            f"metric must be a name, such as 'cityblock', or a function, not {metric!r}."
        )
    if distances is not None:
        if metric != "euclidean":
            raise ValueError("A metric measures points. With distances=, leave it out.")
        return _from_table(distances)
    _refuse_too_many(len(X) if isinstance(X, Sized) and not isinstance(X, str) else 0)
    points = as_points(X)
    n, p = points.shape
    if (
        1 < n == p
        and not points.diagonal().any()
        and points.any()
        and np.allclose(points, points.T, atol=0)
    ):
        warnings.warn(
            "X is square and symmetric, with zeros on its diagonal, so it looks like a table of "
            "distances. Its rows are being treated as points. If that is wrong, "
            "pass it as distances=.",
            stacklevel=3,
        )
    return Distances(n, points, metric)


def _refuse_too_many(n: int) -> None:
    if n > MOST_POINTS:
        raise ValueError(
            f"A hierarchy of {n:,} points would need {4 * n * (n - 1) / 1e9:,.1f} GB for its "
            "distances, "
            f"and the limit is {MOST_POINTS:,} points. Take a sample, "
            "or cluster the centres of a fine k-means."
        )


def _from_table(table: Any) -> Distances:
    sized = isinstance(table, Sized) and not isinstance(table, str | dict | set) and len(table) > 0
    flat = sized and not hasattr(table, "columns") and np.ndim(next(iter(table))) == 0
    n = (1 + math.isqrt(1 + 8 * len(table))) // 2 if flat else len(table) if sized else 0
    _refuse_too_many(n)
    values = as_matrix(table, "distances", most=MOST_POINTS**2)
    if flat and n * (n - 1) // 2 != len(values):
        raise ValueError(
            "A list of distances has n(n − 1)/2 entries, one for each pair, "
            f"but this has {len(values):,}."
        )
    if not flat and (values.shape != (n, n) or n == 0):
        raise ValueError(
            "A table of distances must be square and not empty, "
            f"but this is {values.shape[0]} × {values.shape[1]}."
        )

    def refuse(bad: np.ndarray, why: str) -> None:
        if bad.any():
            i, j = map(int, np.unravel_index(bad.argmax(), bad.shape))
            where = (
                "the entry for points {} and {}".format(*pair_at(i, n))
                if flat
                else cell_name(table, i, j)
            )
            mirror = "" if flat else f"{values[j, i]:g}"
            raise ValueError(
                f"In the distances, {where} is {values[i, j]:g}, {why.format(mirror)}."
            )

    refuse(~np.isfinite(values), "but every pair needs a finite distance")
    refuse(values < 0, "but a distance cannot be negative")
    if flat:
        return Distances(n, None, "euclidean", frozen(values[:, 0]))
    noise = 1e-7 * values.max()  # tables computed from dot products are this far from exact
    refuse(np.diag(values.diagonal() > noise), "but a point is at distance 0 from itself")
    refuse(
        np.array([abs(row - values[:, i]) > noise for i, row in enumerate(values)]),
        "but its mirror is {}: the table must be symmetric",
    )
    return Distances(
        n, None, "euclidean", frozen(np.concatenate([row[i + 1 :] for i, row in enumerate(values)]))
    )
