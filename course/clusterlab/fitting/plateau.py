"""Choosing the count that lasts longest while a setting is turned up."""

from collections.abc import Sequence
from itertools import groupby


def longest_plateau(counts: Sequence[int]) -> range:
    """Return the longest run of one count above 1; the earliest of equals; or else everything.

    >>> longest_plateau([5, 3, 3, 2, 1, 1, 1])
    range(1, 3)
    """
    runs, start = [], 0
    for count, run in groupby(counts):
        stop = start + len(list(run))
        if count > 1:
            runs.append(range(start, stop))
        start = stop
    return max(runs, key=len, default=range(len(counts)))
