"""The distances that a hierarchy is built on: from points and a metric, or from a table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Frozen, Matrix, Vector, frozen
from ..data.coercion import names_in, row_count
from ..data.distance_tables import (
    checked_distances,
    is_list_of_pairs,
    one_source,
    pair_at,
    point_count,
)
from ..data.points import points_to_cluster, too_close
from .fast.pairs import euclidean, raise_in_place

MOST_POINTS = 20_000


@dataclass(frozen=True, eq=False)
class Distances(Frozen):
    """The distances between n points. Either `points` or `given` is set."""

    n: int
    points: Matrix | None
    metric: str | Callable[..., float]
    given: Vector | None = None
    names: tuple[str, ...] | None = None  # of the rows

    def raised(self, power: float) -> Vector:
        """Return a new array of distance ** power, for the pairs (0, 1), (0, 2), …, (1, 2), …"""
        if self.points is not None and self.metric == "euclidean":
            values, apart = euclidean(self.points, power), False
        else:
            values = self._measured(self.metric) if self.given is None else self.given.copy()
            apart = bool(values.any())
            raise_in_place(values, power)
        largest = values.max(initial=0)
        if largest > 1e290:
            raise ValueError(
                "The distances are too large to raise to this power. Use larger units."
            )
        if largest < 1e-300 and (apart or self._points_differ()):
            raise ValueError(
                "The distances are so small that their powers round to zero. Use smaller units."
            )
        return values

    def _points_differ(self) -> bool:
        """Say whether distances that have all come out as zero should not have."""
        if self.points is None:
            return False
        # Other metrics, such as the cosine, rightly give zero for some points that differ.
        is_euclidean = self.metric == "euclidean"
        return bool(np.ptp(self.points, axis=0).any()) if is_euclidean else too_close(self.points)

    def _measured(self, metric: Any) -> Vector:
        from scipy.spatial.distance import pdist

        try:
            with np.errstate(all="ignore"):
                values = pdist(self.points, metric) if self.n > 1 else np.empty(0)
        except ValueError as error:  # an unknown name, or a singular covariance
            advice = " SciPy calls it 'cityblock'." if metric in ("manhattan", "l1", "L1") else ""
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


def distances_of(X: ArrayLike | None, distances: ArrayLike | None, metric: Any) -> Distances:
    """Check the arguments of `agglomerate` that say what is to be clustered."""
    one_source(X, distances)
    if not isinstance(metric, str) and not callable(metric):
        raise TypeError(
            f"metric must be a name, such as 'cityblock', or a function, not {metric!r}."
        )
    if distances is not None:
        if metric != "euclidean":
            raise ValueError("A metric measures points. With distances=, leave it out.")
        return _from_table(distances)
    _refuse_too_many(row_count(X))
    points = points_to_cluster(X)
    return Distances(len(points), points, metric, names=_row_names(X))


def _row_names(data: object) -> tuple[str, ...] | None:
    rows, _ = names_in(data)
    return None if rows is None else tuple(map(str, rows))


def _refuse_too_many(n: int) -> None:
    if n > MOST_POINTS:
        raise ValueError(
            f"A hierarchy of {n:,} points would need {4 * n * (n - 1) / 1e9:,.1f} GB for its "
            "distances, "
            f"and the limit is {MOST_POINTS:,} points. Take a sample, "
            "or cluster the centres of a fine k-means."
        )


def _from_table(table: Any) -> Distances:
    _refuse_too_many(n := point_count(table))
    values = checked_distances(table)
    if is_list_of_pairs(table):
        return Distances(n, None, "euclidean", frozen(values[:, 0]))
    pairs = np.concatenate([row[i + 1 :] for i, row in enumerate(values)])
    return Distances(n, None, "euclidean", pairs, _row_names(table))
