"""Comparing two partitions of the same points."""

from __future__ import annotations

from math import comb
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Counts, Labels, frozen
from .._display import aligned, html_table
from ..data.coercion import as_labels

MOST_CELLS = 25_000_000


class Contingency(np.ndarray):
    """An array of counts that shows its clusters' names. What is computed from it has none."""

    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)

    def __reduce__(self) -> tuple[Any, ...]:
        return _named, (np.asarray(self), self.rows, self.columns)

    def __copy__(self) -> Contingency:
        return _named(np.array(self), self.rows, self.columns)

    def __deepcopy__(self, memo: object) -> Contingency:
        return self.__copy__()

    def _grid(self) -> list[list[str]]:
        if not self.rows or self.size > 900:
            return []
        body = [[name, *map(str, row)] for name, row in zip(self.rows, self.tolist(), strict=True)]
        return [["", *self.columns], *body]

    def __repr__(self) -> str:
        return aligned(self._grid()) or repr(np.asarray(self))

    __str__ = __repr__

    def _repr_html_(self) -> str | None:
        return html_table(grid[0], grid[1:]) if (grid := self._grid()) else None


def _named(counts: Counts, rows: tuple[str, ...], columns: tuple[str, ...]) -> Contingency:
    table = counts.view(Contingency)
    table.rows, table.columns = rows, columns
    return frozen(table)


def _clusters(labels: ArrayLike, n: int) -> tuple[list[str], Labels]:
    """Return the names of the clusters, sorted, and each point's position among them."""
    codes, given = as_labels(labels, n, noise=True), np.asarray(labels)
    has_names = any(isinstance(label, str) for label in given[:1])
    names, positions = np.unique(given.astype(str) if has_names else codes, return_inverse=True)
    return [str(name) for name in names], positions


def _both(a: ArrayLike, b: ArrayLike) -> tuple[tuple[list[str], Labels], tuple[list[str], Labels]]:
    n, m = np.size(a), np.size(b)
    if np.ndim(a) == np.ndim(b) == 1 and (n != m or n == 0):
        raise ValueError(
            f"The partitions have {n:,} and {m:,} labels. Each needs one for every point."
        )
    return _clusters(a, n), _clusters(b, n)


def contingency(a: ArrayLike, b: ArrayLike) -> Contingency:
    """Count the points that each cluster of `a` shares with each cluster of `b`.

    Parameters
    ----------
    a, b : list or array
        Two sets of labels for the same points, as numbers or names. The noise, with the label
        -1, counts as one group.

    Returns
    -------
    array of int
        A row for each cluster of `a` and a column for each cluster of `b`, in sorted order.
        Their names are in its `rows` and `columns`.

    Examples
    --------
    >>> contingency(["cat", "cat", "dog"], [1, 0, 0]).tolist()
    [[1, 1], [1, 0]]
    """
    (rows, i), (columns, j) = _both(a, b)
    if (size := len(rows) * len(columns)) > MOST_CELLS:
        raise ValueError(f"That table would have {size:,} cells, and the limit is {MOST_CELLS:,}.")
    counts = np.bincount(i * len(columns) + j, minlength=size).reshape(len(rows), -1)
    return _named(counts, tuple(rows), tuple(columns))


def adjusted_rand(a: ArrayLike, b: ArrayLike) -> float:
    """Measure how well two partitions of the same points agree.

    Count the pairs of points that are together in both partitions. The adjusted Rand index is
    (count − expected) / (maximum − expected), where `expected` is the mean count when the labels
    are shuffled (Hubert and Arabie 1985). The clusters' numbers and names do not matter.

    Parameters
    ----------
    a, b : list or array
        Two sets of labels for the same points, as numbers or names. The noise, with the label
        -1, counts as one group.

    Returns
    -------
    float
        1 if the partitions are the same, and about 0 if they agree only by chance. It can be
        negative.

    Examples
    --------
    >>> adjusted_rand([0, 0, 1, 1], [1, 1, 0, 0]), adjusted_rand([0, 0, 1, 1], [0, 1, 0, 1])
    (1.0, -0.5)
    """
    (_, i), (columns, j) = _both(a, b)

    def together(labels: Labels) -> int:
        return sum(comb(size, 2) for size in np.unique(labels, return_counts=True)[1].tolist())

    pairs, in_a, in_b, in_both = (
        comb(len(i), 2),
        together(i),
        together(j),
        together(i.astype(np.int64) * len(columns) + j),
    )
    room = (in_a + in_b) * pairs - 2 * in_a * in_b
    return 2 * (in_both * pairs - in_a * in_b) / room if room else 1.0
