"""Saying where an answer differs from the right one, without saying what the right one is."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from ..._display import listing, plural

MOST_NAMED = 3  # wrong entries


def ordinal(position: int) -> str:
    """Name a position that is counted from 0, as people do.

    >>> [ordinal(i) for i in (0, 1, 2, 10, 21)]
    ['1st', '2nd', '3rd', '11th', '22nd']
    """
    n = position + 1
    return (
        f"{n}{'th' if n % 100 in (11, 12, 13) else {1: 'st', 2: 'nd', 3: 'rd'}.get(n % 10, 'th')}"
    )


def too_high_or_low(given: np.ndarray, due: np.ndarray, wrong: np.ndarray) -> str:
    """Say which entries are `wrong`, and in which direction.

    >>> too_high_or_low(np.array([1, -2]), np.array([1, 2]), np.array([False, True]))
    'The 2nd entry is too low. The rest is right.'
    """
    if due.size == 1:
        return f"The answer is too {'high' if given.item() > due.item() else 'low'}."
    places, parts = [tuple(place) for place in np.argwhere(wrong).tolist()], []
    for place in places[:MOST_NAMED]:
        rows = "".join(f" of the {ordinal(row)} row" for row in place[-2::-1])
        way = "high" if given[place] > due[place] else "low"
        parts.append(f"the {ordinal(place[-1])} entry{rows} is too {way}")
    sentence = f"T{listing(parts)[1:]}."
    if len(places) > MOST_NAMED:
        return f"{sentence} In all, {len(places)} of the {due.size} entries are wrong."
    return f"{sentence} The rest is right." if len(places) < due.size else sentence


def grouped_otherwise(answer: Sequence[Any], expected: Sequence[Any]) -> str:
    """Name one way in which two different partitions differ.

    >>> grouped_otherwise([0, 1, 1], [0, 0, 1])
    'The 1st and 2nd points should be in the same cluster.'
    """
    if len(set(answer)) != len(set(expected)):
        more = "more" if len(set(expected)) > len(set(answer)) else "fewer"
        return f"They make {plural(len(set(answer)), 'cluster')}, and there should be {more}."
    i, j = next(
        (i, j)
        for i, j in combinations(range(len(answer)), 2)
        if (answer[i] == answer[j]) != (expected[i] == expected[j])
    )
    where = "the same cluster" if expected[i] == expected[j] else "different clusters"
    return f"The {ordinal(i)} and {ordinal(j)} points should be in {where}."


def rounding(given: np.ndarray, due: np.ndarray) -> str:
    """Say so if a function's wrong result looks like the right one, rounded.

    >>> rounding(np.array(0.67), np.array(2 / 3))
    'Your result seems to be rounded. Return it with all its decimals: leave out round(...).'
    """
    error = np.abs(given - due)
    if not np.isfinite(given).all() or (due % 1 == 0).all():
        return ""
    for decimals in range(1, 7):
        unit = 10.0**-decimals
        # A whole number near the right one is more often another mistake than a rounding.
        telling = (given % 1 != 0).any() or decimals > 2
        if telling and (error <= 0.51 * unit).all() and (given == given.round(decimals)).all():
            return (
                "Your result seems to be rounded. Return it with all its decimals: leave out "
                "round(...)."
            )
    if (error <= 1e-3 * np.abs(due) + 1e-6).all():
        return "Your result is very close. If you round a number on the way, leave out round(...)."
    return ""
