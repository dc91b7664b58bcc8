"""Checks of plain arguments, made once at the public edge."""

import difflib
import numbers
from collections.abc import Collection

import numpy as np

from ._arrays import Seed


def whole_number(value: object, name: str, low: int, high: int | None = None) -> int:
    """Return `value` as an int, or say which values `name` may take."""
    allowed = f"from {low:,} to {high:,}" if high is not None else f"of at least {low:,}"
    advice = f"{name} must be a whole number {allowed}."
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} = {value!r}, but {advice}")
    if not isinstance(value, numbers.Integral) and not float(value).is_integer():
        raise ValueError(f"{name} = {value}, but {advice}")
    number = int(value) if isinstance(value, numbers.Integral) else int(float(value))
    if number < low or (high is not None and number > high):
        raise ValueError(f"{name} = {number:,}, but {advice}")
    return number


def real_number(value: object, name: str, low: float, high: float) -> float:
    """Return `value` as a float, or say which values `name` may take."""
    message = f"{name} = {value!r}, but {name} must be a number from {low:g} to {high:g}."
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(message)
    if not low <= float(value) <= high:
        raise ValueError(message)
    return float(value)


def positive_number(value: object, name: str) -> float:
    """Return `value` as a float, if it is above 0 and can be squared."""
    message = f"{name} = {value!r}, but {name} must be a number above 0"
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{message}.")
    if not float(value) > 0:
        raise ValueError(f"{message}.")
    return real_number(value, name, 1e-150, 1e150)


def one_of(value: object, what: str, choices: Collection[str]) -> str:
    """Return `value` if it is among `choices`, or list them."""
    listed = ", ".join(map(repr, choices))
    if not isinstance(value, str):
        raise TypeError(
            f"The {what} must be a name in quotes, not {value!r}. Choose from {listed}."
        )
    if value not in choices:
        close = difflib.get_close_matches(value, list(choices), n=1)
        guess = f" Did you mean {close[0]!r}?" if close else ""
        raise ValueError(f"There is no {what} called {value!r}.{guess} Choose from {listed}.")
    return value


def generator(seed: Seed) -> np.random.Generator:
    """Return the source of randomness that `seed` stands for."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole_number(seed, "seed", 0))
