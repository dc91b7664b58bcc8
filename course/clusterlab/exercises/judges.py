"""Judges. Each reads an answer as plain data, and returns what is wrong with it or None."""

import numbers
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from .._display import plural

Case: TypeAlias = Mapping[str, Any]  # the inputs of a function, or the data of a question
Judge: TypeAlias = Callable[[Any, Any, Case], str | None]  # (answer, expected, case)

MOST_ITEMS = 100_000
DIFFERENT = "That is not the right value."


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


def wrong_form(answer: Any, shape: tuple[int, ...]) -> str | None:
    """Say why `answer` is not finite numbers in the given shape, if it is not."""
    array = as_numbers(answer)
    if array is None:
        return f"The answer should be {_spoken(shape)}."
    if array.shape != shape and not (shape == () and array.size == 1):
        return f"The answer should be {_spoken(shape)}, not {_spoken(array.shape)}."
    if np.isfinite(array).all():
        return None
    return "The answer holds a NaN or an infinity. Is something divided by 0?"


def _spoken(shape: tuple[int, ...]) -> str:
    if len(shape) == 0:
        return "a single number"
    if len(shape) == 1:
        return f"a list of {plural(shape[0], 'number')}"
    return f"a {' × '.join(map(str, shape))} array of numbers"


def close_to(answer: Any, expected: Any, case: Case) -> str | None:
    """Judge numbers, up to the rounding of floating point."""
    if complaint := wrong_form(answer, np.shape(expected)):
        return complaint
    return None if np.allclose(answer, expected, rtol=1e-6, atol=1e-6) else DIFFERENT


def to_decimals(decimals: int, *, any_order: bool = False) -> Judge:
    """Return a judge of values worked by hand, which may be rounded or cut at `decimals`."""
    return _to_decimals(decimals, any_order)


@cache  # so that a handout can tell which judge an exercise has
def _to_decimals(decimals: int, any_order: bool) -> Judge:
    unit = 10.0**-decimals

    def judge(answer: Any, expected: Any, case: Case) -> str | None:
        if complaint := wrong_form(answer, np.shape(expected)):
            return complaint
        given, due = (np.array(sorted(x) if any_order else x, float) for x in (answer, expected))
        error, cut = np.abs(given - due), np.trunc(due / unit) * unit
        if ((error <= 0.51 * unit) | (np.abs(given - cut) < 1e-9)).all():
            return None
        close = ((error <= 5 * unit) | (given == due.round(1))).all()
        return (
            f"That is close. Give {decimals} decimals, and round only at the end."
            if close
            else DIFFERENT
        )

    return judge


def exactly(answer: Any, expected: Any, case: Case) -> str | None:
    """Judge a whole number, however large."""
    if isinstance(answer, bool) or not isinstance(answer, int | float):
        return "The answer should be a single whole number."
    if answer == expected:
        return None
    if isinstance(answer, float) and not answer.is_integer():
        return "The answer should be a whole number."
    if isinstance(answer, float) and 2**53 < expected < 1e300 and abs(answer / expected - 1) < 1e-6:
        return "That is a float, which has lost the last digits. Keep to Python's integers."
    return DIFFERENT


def same_partition(answer: Any, expected: Any, case: Case) -> str | None:
    """Judge labels whose numbering is free."""
    if complaint := wrong_form(answer, np.shape(expected)):
        return complaint
    pairs = set(zip(answer, expected, strict=True))
    same = len(pairs) == len(set(answer)) == len(set(expected))
    return None if same else "Those labels group the points differently."


def same_word(answer: Any, expected: Any, case: Case) -> str | None:
    """Judge a word or a letter, in either case."""
    if not isinstance(answer, str):
        return "The answer should be text, in quotes."
    return None if answer.strip(" .()").lower() == expected.lower() else "That is not the one."
