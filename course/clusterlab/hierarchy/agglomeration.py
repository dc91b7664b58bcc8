"""Building a hierarchy: merge the two clusters of least index, until one is left."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import real_number
from .._arrays import frozen
from .._progress import progress
from .distances import Distances, distances_of
from .forest import Forest
from .l_index import LEAST_POWER, MOST_POWER, LIndex
from .named import Index, as_index
from .tree import Hierarchy


def agglomerate(
    X: ArrayLike | None = None,
    index: str | LIndex = "ward",
    *,
    distances: ArrayLike | None = None,
    metric: str | Callable[..., float] = "euclidean",
    power: float | None = None,
) -> Hierarchy:
    """Build the hierarchy of the points `X`, or of a table of `distances` (square or condensed).

    index: an `LIndex`, a name in `L_INDICES`, or "single", "complete", "weighted" or "median".
    metric: any that `scipy.spatial.distance.pdist` takes.
    power: the index works on distance ** power. Each has its default, whatever the metric: 2 for
        Ward's, for instance, and 1 for the average.
    Of pairs that tie, the one whose clusters' first points come first in the table is merged.

    >>> tree = agglomerate([0, 1, 5, 12])
    >>> tree.heights("index").round(9).tolist(), tree.cut(2).tolist()
    ([1.0, 27.0, 150.0], [0, 0, 0, 1])
    """
    return grow(distances_of(X, distances, metric), as_index(index), power)


def grow(
    distances: Distances,
    index: Index,
    power: float | None = None,
    choose: Callable[[Forest], tuple[int, int]] = Forest.closest,
) -> Hierarchy:
    """Make the merges that `choose` asks for: by default, the closest two clusters each time."""
    n = distances.n
    power = index.power if power is None else real_number(power, "power", LEAST_POWER, MOST_POWER)
    if isinstance(index, LIndex):
        index.check_symmetry(n)
    pairs, values = np.empty((n - 1, 2), dtype=np.intp), np.empty(n - 1)
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            forest = Forest(distances.raised(power), n, index)
            for m in progress(range(n - 1), "merges"):
                i, j = pairs[m] = choose(forest)
                values[m] = forest.merge(i, j)
    except FloatingPointError:
        raise ValueError(
            f"The index {index.name} grows too large for a float on these distances."
        ) from None
    return Hierarchy(index.name, power, frozen(pairs), frozen(values), distances)
