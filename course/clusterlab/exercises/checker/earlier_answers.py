"""Why an answer fails when it calls the learner's earlier answers, each of which is right alone.

One function may return a list or a DataFrame where the next needs an array. To find that out, the
answer is tried again with such values converted on their way in and out of the earlier functions.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from types import FunctionType
from typing import Any

import numpy as np

from .error_advice import code_of


@contextmanager
def lent(function: object, values: Mapping[str, object]) -> Iterator[None]:
    """Give names these values in the notebook that defines `function`, during the block."""
    names = getattr(function, "__globals__", {})
    before = {name: names[name] for name in values if name in names}
    names.update(values)
    try:
        yield
    finally:
        for name in values:
            names.pop(name, None)
        names.update(before)


def called_by(function: object) -> dict[str, FunctionType]:
    """Return the learner's other functions that this one calls, directly or not."""
    names, pending = getattr(function, "__globals__", {}), [function]
    found: dict[str, FunctionType] = {}
    while pending:
        for name in (name for code in code_of(pending.pop()) for name in code.co_names):
            other = names.get(name)
            new = other is not function and name not in found
            if new and isinstance(other, FunctionType) and other.__globals__ is names:
                found[name] = other
                pending.append(other)
    return found


def conversion_needed(function: object, passes: Callable[[], bool]) -> str:
    """Say which values must become arrays for `passes()` to hold. Return "" if that is no cure."""
    others, met = called_by(function), dict[str, None]()

    def cured_by(chosen: Collection[str] | None) -> bool:
        def convert(value: Any, what: str, cure: str) -> Any:
            if not isinstance(value, list | tuple) and not hasattr(value, "to_numpy"):
                return value
            advice = f"{what} a {type(value).__name__} where a NumPy array is needed. {cure}"
            with suppress(ValueError):  # rows of unequal lengths
                if (array := np.array(value)).dtype.kind in "biuf":
                    met[advice] = None
                    return array if chosen is None or advice in chosen else value
            return value

        with lent(function, {n: _converting(n, other, convert) for n, other in others.items()}):
            return passes()

    if not others or not cured_by(None) or not met:
        return ""
    needed = list(met)
    for advice in list(needed):
        if len(needed) > 1 and cured_by(fewer := [other for other in needed if other != advice]):
            needed = fewer
    return " ".join(needed)


def _converting(
    name: str, function: FunctionType, convert: Callable[[Any, str, str], Any]
) -> Callable[..., Any]:
    code = function.__code__
    parameters = dict(enumerate(code.co_varnames[: code.co_argcount]))

    def given(value: Any, parameter: str) -> Any:
        cure = f"Pass np.array(...) of it as {parameter}."
        return convert(value, f"Your {name} is given", cure)

    def wrapped(*arguments: Any, **named: Any) -> Any:
        result = function(
            *(
                given(value, parameters.get(i, "that argument"))
                for i, value in enumerate(arguments)
            ),
            **{parameter: given(value, parameter) for parameter, value in named.items()},
        )
        return convert(result, f"Your {name} returns", f"Write np.array({name}(...)).")

    return wrapped
