"""Judges. Each reads an answer as plain data, and returns what is wrong with it or None."""

from __future__ import annotations

import numbers
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from ..._display import plural
from .differences import grouped_otherwise, too_high_or_low

Case: TypeAlias = Mapping[str, Any]  # the inputs of a function, or the data of a question
Judge: TypeAlias = Callable[[Any, Any, Case], str | None]  # (answer, expected, case)

MOST_ITEMS = 100_000


def plain(value: Any) -> Any:
    """Return `value` as numbers, strings and lists, so that it has no say in comparisons.

    >>> plain((np.arange(2), np.float32(0.5)))
    [[0, 1], 0.5]
    """
    budget = iter(range(MOST_ITEMS))

    def convert(item: Any, depth: int) -> Any:
        if next(budget, None) is None or depth > 8 or getattr(item, "size", 0) > MOST_ITEMS:
            raise TypeError("far more values than the exercise asks for")
        if hasattr(item, "__array__"):
            item = np.asarray(item).tolist()
        if item is None or isinstance(item, bool):
            return item
        if isinstance(item, str):
            return "".join(item)
        if isinstance(item, numbers.Integral):
            return int(item)
        if isinstance(item, numbers.Real | Decimal):
            return float(item)
        if isinstance(item, list | tuple | range):
            return [convert(part, depth + 1) for part in item]
        raise TypeError(f"a value of type {type(item).__name__}, not numbers, lists or arrays")

    return convert(value, 0)


def as_numbers(answer: Any) -> np.ndarray | None:
    """Return a plain answer as an array of floats, or None if it is not one."""
    try:
        return None if np.asarray(answer).dtype.kind not in "biuf" else np.asarray(answer, float)
    except ValueError:
        return None


def with_shape(answer: Any, shape: tuple[int, ...]) -> Any:
    """Give `answer` this shape if only axes of length 1 differ. Otherwise return it as it is.

    >>> with_shape([[7], [14]], (2,)), with_shape(3.5, (1, 1)), with_shape([1, 2, 3, 4], (2, 2))
    ([7, 14], [[3.5]], [1, 2, 3, 4])
    """
    try:
        parts = plain(answer)
    except TypeError:
        return answer
    own = shape_of(parts)
    if own is None or [n for n in own if n != 1] != [n for n in shape if n != 1]:
        return answer
    return np.array(parts, dtype=object).reshape(shape).tolist()


def shaped_like(answer: Any, expected: Any) -> Any:
    """Give `answer` the shape of `expected`: part by part, if the parts differ in shape.

    >>> shaped_like(([1], 2), [1, [[2]]])
    [1, [[2]]]
    """
    try:
        answer = plain(answer)
    except TypeError:
        return answer
    shape = shape_of(expected)
    if shape is not None and shape_of(answer) is not None:
        return with_shape(answer, shape)
    if isinstance(answer, list) and isinstance(expected, list) and len(answer) == len(expected):
        return [shaped_like(part, due) for part, due in zip(answer, expected, strict=True)]
    return answer


def shape_of(value: Any) -> tuple[int, ...] | None:
    """Return the shape of a plain value, or None if its parts differ in shape."""
    try:
        return np.shape(value)
    except ValueError:
        return None


def _mistyped(answer: Any, shape: tuple[int, ...]) -> str | None:
    """Say so if numbers were typed in quotes, or one number with a comma in it."""

    def quoted(item: Any) -> bool:
        if isinstance(item, list):
            return any(map(quoted, item))
        return isinstance(item, str) and bool(
            re.fullmatch(r"[-−+\s.,/()\[\]]*\d[-−+\d\s.,/e()\[\]]*", item)
        )

    if quoted(answer):
        return (
            f"The answer should be {shape_in_words(shape)}, but quotes turn a number into text. "
            'Leave out the quotes: write 1.5, not "1.5".'
        )
    pieces = isinstance(answer, list) and 2 <= len(answer) <= 3
    if shape == () and pieces and all(type(piece) is int for piece in answer):
        return (
            f"The answer should be a single number, not {shape_in_words((len(answer),))}. Python "
            "reads a comma as the start of another number: write 1.5 or 1500, not 1,5 or 1,500."
        )
    return None


def wrong_form(answer: Any, shape: tuple[int, ...]) -> str | None:
    """Say why `answer` is not finite numbers in the given shape, if it is not."""
    if complaint := _mistyped(answer, shape):
        return complaint
    array = as_numbers(answer)
    if array is None:
        return f"The answer should be {shape_in_words(shape)}."
    if array.shape != shape and not (shape == () and array.size == 1):
        return f"The answer should be {shape_in_words(shape)}, not {shape_in_words(array.shape)}."
    if np.isfinite(array).all():
        return None
    return (
        'The answer holds an infinity or a NaN ("not a number"). Look for a division by 0, the '
        "mean of an empty array, or np.exp of a large number."
    )


def shape_in_words(shape: tuple[int, ...]) -> str:
    """Name a shape, as in "a list of 3 numbers"."""
    if len(shape) == 0:
        return "a single number"
    if len(shape) == 1:
        return f"a list of {plural(shape[0], 'number')}"
    return f"a {' × '.join(map(str, shape))} array of numbers"


def close_to(answer: Any, expected: Any, case: Case) -> str | None:
    """Judge numbers, and allow for rounding errors of about one in a million.

    Parameters
    ----------
    answer
        What the student gave, as plain numbers, strings and lists.
    expected : number or list
        The right answer.
    case : dict
        The data of the question. Every judge is given it, but this one does not use it.

    Returns
    -------
    str or None
        None if the answer is right. Otherwise, a sentence that says what is wrong.

    Examples
    --------
    >>> print(close_to(0.1 + 0.2, 0.3, {}))
    None
    >>> close_to(0.31, 0.3, {})
    'The answer is too high.'
    """
    if complaint := wrong_form(answer, np.shape(expected)):
        return complaint
    due = np.asarray(expected, float)
    given = np.asarray(answer, float).reshape(due.shape)
    wrong = ~np.isclose(given, due, rtol=1e-6, atol=1e-6)
    return too_high_or_low(given, due, wrong) if wrong.any() else None


def to_decimals(decimals: int, *, any_order: bool = False) -> Judge:
    """Make a judge for values that are worked out by hand.

    Parameters
    ----------
    decimals : int
        How many decimals must be right. The student may round the value there, or cut it off.
    any_order : bool
        Whether a list of values may come in any order.

    Returns
    -------
    function
        A judge, to pass to an exercise as ``judge=``.

    Examples
    --------
    >>> judge = to_decimals(2)
    >>> judge(0.67, 2 / 3, {}), judge(0.66, 2 / 3, {})
    (None, None)
    """
    return _to_decimals(decimals, any_order)


@cache  # so that a handout can tell which judge an exercise has
def _to_decimals(decimals: int, any_order: bool) -> Judge:
    unit = 10.0**-decimals

    def judge(answer: Any, expected: Any, case: Case) -> str | None:
        if complaint := wrong_form(answer, np.shape(expected)):
            return complaint
        due = np.array(expected, float)
        given = np.array(answer, float).reshape(due.shape)
        if any_order and due.ndim:
            due = _paired(given, due, unit)
        error, cut = np.abs(given - due), np.trunc(due / unit) * unit
        right = (error <= 0.51 * unit) | (np.abs(given - cut) < 1e-9)
        if right.all():
            return None
        close = ((error <= 5 * unit) | (given == due.round(1))).all()
        advice = f" It is close: give {plural(decimals, 'decimal')}, and round only at the end."
        return too_high_or_low(given, due, ~right) + (advice if close else "")

    return judge


def _paired(given: np.ndarray, due: np.ndarray, unit: float) -> np.ndarray:
    """Put `due` in the order of `given`. An entry that is right keeps its own partner."""
    mine, theirs = (sorted(range(len(x)), key=x.tolist().__getitem__) for x in (given, due))
    partner = dict(zip(mine, theirs, strict=True))
    if any(np.abs(given[i] - due[j]).max() > unit for i, j in partner.items()):
        for i in mine.copy():
            j = next((j for j in theirs if np.abs(given[i] - due[j]).max() <= unit), None)
            if j is not None:
                partner[i] = j
                mine.remove(i)
                theirs.remove(j)
        partner.update(zip(mine, theirs, strict=True))
    return due[[partner[i] for i in range(len(due))]]


def exactly(answer: Any, expected: Any, case: Case) -> str | None:
    """Judge a whole number, which must be exact however large it is.

    Parameters
    ----------
    answer
        What the student gave, as plain numbers, strings and lists.
    expected : int
        The right answer.
    case : dict
        The data of the question. Every judge is given it, but this one does not use it.

    Returns
    -------
    str or None
        None if the answer is right. Otherwise, a sentence that says what is wrong.

    Examples
    --------
    >>> exactly(7.5, 7, {})
    'The answer should be a whole number.'
    """
    while isinstance(answer, list) and len(answer) == 1:
        answer = answer[0]
    if complaint := _mistyped(answer, ()):
        return complaint
    if isinstance(answer, bool) or not isinstance(answer, int | float):
        return "The answer should be a single whole number."
    if answer == expected:
        return None
    if isinstance(answer, float) and not answer.is_integer():
        return "The answer should be a whole number."
    if isinstance(answer, float) and 2**53 < expected < 1e300 and abs(answer / expected - 1) < 1e-6:
        return (
            "That is a float, and a float keeps only about 16 digits. Use Python's integers all "
            "the way, and divide with // instead of /."
        )
    return f"The answer is too {'high' if answer > expected else 'low'}."


def same_partition(answer: Any, expected: Any, case: Case) -> str | None:
    """Judge labels. They must make the same clusters, but may number them differently.

    Parameters
    ----------
    answer
        What the student gave, as plain numbers, strings and lists.
    expected : list of int
        The right answer.
    case : dict
        The data of the question. Every judge is given it, but this one does not use it.

    Returns
    -------
    str or None
        None if the answer is right. Otherwise, a sentence that says what is wrong.

    Examples
    --------
    >>> print(same_partition([1, 1, 0], [0, 0, 1], {}))
    None
    """
    if complaint := wrong_form(answer, np.shape(expected)):
        return complaint
    pairs = set(zip(answer, expected, strict=True))
    if len(pairs) == len(set(answer)) == len(set(expected)):
        return None
    return f"Those labels group the points differently. {grouped_otherwise(answer, expected)}"


def same_word(answer: Any, expected: Any, case: Case) -> str | None:
    """Judge a word or a letter. Capitals, and brackets or full stops around it, do not matter.

    Parameters
    ----------
    answer
        What the student gave, as plain numbers, strings and lists.
    expected : str
        The right answer.
    case : dict
        The data of the question. Every judge is given it, but this one does not use it.

    Returns
    -------
    str or None
        None if the answer is right. Otherwise, a sentence that says what is wrong.

    Examples
    --------
    >>> print(same_word("(B)", "b", {}))
    None
    """
    if not isinstance(answer, str):
        return "The answer should be text, in quotes."
    if answer.strip(" .()").lower() == expected.lower():
        return None
    return "That is not the word that is asked for. Check its spelling, then your reasoning."
