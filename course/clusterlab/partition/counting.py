"""How many partitions there are, and the partitions themselves. All counts are exact integers."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from math import factorial

from .._arguments import whole_number
from .._progress import progress

MOST_POINTS = 1_000_000
MOST_WORK = 30_000_000  # n × k
MOST_FOR_BELL = 5000


class _LongCount(int):
    """A count of more than the 4,300 digits that Python agrees to print for an int."""

    def __repr__(self) -> str:
        return f"{Decimal(self):f}"


def _printable(count: int) -> int:
    return count if count.bit_length() < 14_000 else _LongCount(count)


def stirling(n: int, k: int) -> int:
    """Return S(n, k), the number of ways to split n points into k clusters, none of them empty.

    It obeys S(n, k) = S(n − 1, k − 1) + k·S(n − 1, k), but the explicit formula is quicker:
    S(n, k) = (1/k!) Σ_j (−1)^j C(k, j) (k − j)^n.

    Parameters
    ----------
    n : int
        The number of points.
    k : int
        The number of clusters.

    Returns
    -------
    int
        The exact count, however many digits it has.

    Examples
    --------
    >>> stirling(4, 2), stirling(10, 3), stirling(3, 5)
    (7, 9330, 0)
    """
    n, k = whole_number(n, "n", 0, MOST_POINTS), whole_number(k, "k", 0)
    if k >= n:
        return int(k == n)
    if n * k > MOST_WORK:
        raise ValueError(
            f"S({n}, {k}) would take too long: n × k may be at most {MOST_WORK:,}. "
            "For k much smaller than n, it is close to k**n / k!."
        )
    onto, signed_choices = 0, 1
    for j in progress(range(k), "terms"):
        onto += signed_choices * (k - j) ** n
        signed_choices = -signed_choices * (k - j) // (j + 1)
    return _printable(onto // factorial(k))


def bell(n: int) -> int:
    """Return the number of partitions of n points, into any number of clusters.

    Parameters
    ----------
    n : int
        The number of points.

    Returns
    -------
    int
        The Bell number, which is the sum of `stirling(n, k)` over every k.

    Examples
    --------
    >>> [bell(n) for n in range(6)]
    [1, 1, 2, 5, 15, 52]
    """
    n = whole_number(n, "n", 0, MOST_FOR_BELL)
    # Adding the explicit formula over all k gives (1/n!) Σ_i C(n, i) !i (n − i)^n, where !i is
    # the number of ways to shuffle i things so that none keeps its place.
    total, choices, derangements = 0, 1, 1
    for i in progress(range(n + 1), "terms"):
        total += choices * derangements * (n - i) ** n
        choices = choices * (n - i) // (i + 1)
        derangements = (i + 1) * derangements + (1 if i % 2 else -1)
    return _printable(total // factorial(n))


def partitions(n: int, k: int) -> Iterator[tuple[int, ...]]:
    """Yield each partition of n points into k clusters, once, as a tuple of labels.

    The partitions are made one at a time. There may be a huge number of them, so see what
    `stirling` says before you ask for a list.

    Parameters
    ----------
    n : int
        The number of points.
    k : int
        The number of clusters.

    Yields
    ------
    tuple of int
        A label for each point. The clusters are numbered in the order of their first points.

    Examples
    --------
    >>> list(partitions(3, 2))
    [(0, 0, 1), (0, 1, 0), (0, 1, 1)]
    """
    return _partitions(whole_number(n, "n", 0, MOST_POINTS), whole_number(k, "k", 0))


def _partitions(n: int, k: int) -> Iterator[tuple[int, ...]]:
    if k > n or k == 0 < n:
        return
    labels = _first_completion([], n, k)
    while True:
        yield tuple(labels)
        # As on an odometer, raise the last label that can be raised, and reset those after it.
        # A point may join a cluster in use or open the next one, but not skip a number.
        i, in_use = 0, 0
        for position, label in enumerate(labels):
            if label < min(in_use, k - 1):
                i = position
            in_use = max(in_use, label + 1)
        if i == 0:
            return
        labels = _first_completion([*labels[:i], labels[i] + 1], n, k)


def _first_completion(labels: list[int], n: int, k: int) -> list[int]:
    """Put the remaining points in cluster 0, but for those needed to open the other clusters."""
    unopened = list(range(max(labels, default=0) + 1, k))
    return labels + [0] * (n - len(labels) - len(unopened)) + unopened
