"""Calling a learner's function, which may crash, loop for ever or change its arguments."""

import copy
import inspect
import io
import traceback
import warnings
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from .deadline import finishes
from .error_advice import POWER, advice_for, uses_caret

TIME_LIMIT = 3.0  # seconds for one call
MOST_PRINTED = 600  # characters kept of what one call prints, or of its error


@dataclass(frozen=True)
class Outcome:
    """What came of one call. Unless it `returned`, `trouble` finishes "Your function …".

    `changed` names an argument that the call altered. `advice` is for when the value is wrong.
    """

    kind: Literal["returned", "unwritten", "crashed", "timed out", "misbehaved"]
    value: Any = None
    trouble: str = ""
    printed: str = ""
    changed: str = ""
    advice: str = ""


class _FirstLines(io.StringIO):
    """A stream that forgets all but its beginning, since an endless loop may print."""

    def write(self, text: str) -> int:
        super().write(text[: max(MOST_PRINTED - self.tell(), 0)])
        return len(text)


def call(function: Callable[..., Any], arguments: Sequence[Any]) -> Outcome:
    """Call `function` on copies of `arguments`, for `TIME_LIMIT` seconds at most, imports apart.

    This guards against accidents. It is no sandbox.
    """
    copies = copy.deepcopy(list(arguments))
    results: list[tuple[Any, BaseException | None]] = []

    def work() -> None:
        try:
            results.append((function(*copies), None))
        except BaseException as error:  # sys.exit() too
            results.append((None, error))

    output = _FirstLines()
    with redirect_stdout(output), redirect_stderr(output), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        finished = finishes(work, TIME_LIMIT)
    printed = output.getvalue().rstrip()
    if not finished:
        trouble = f"was still running after {TIME_LIMIT:g} seconds. Does every loop in it end?"
        return Outcome("timed out", None, trouble, printed)
    return outcome_of(function, arguments, copies, *results[0], printed)


def outcome_of(
    function: Callable[..., Any],
    arguments: Sequence[Any],
    copies: Sequence[Any],
    value: Any,
    error: BaseException | None,
    printed: str = "",
) -> Outcome:
    """Say what came of a call on `copies` of `arguments`, which gave `value` or raised `error`."""
    if value is Ellipsis or isinstance(error, NotImplementedError):
        return Outcome("unwritten", None, "is not written yet.", printed)
    if error is not None:
        return Outcome("crashed", None, _describe(error, function), printed)
    altered = (i for i, pair in enumerate(zip(arguments, copies, strict=True)) if _differ(*pair))
    changed = next((_parameter(function, position) for position in altered), "")
    if value is None:
        trouble = (
            "returned None. End it with a line that starts with return: print only shows a value."
        )
        if changed:
            trouble = f"changed its input {changed}, and {trouble}"
        return Outcome("misbehaved", None, trouble, printed)
    advice = POWER if uses_caret(function) else ""
    return Outcome("returned", value, "", printed, changed, advice)


def _differ(before: Any, after: Any) -> bool:
    """Compare an argument with its copy, whatever it holds: NaN, or lists of unequal lengths."""
    if isinstance(before, np.ndarray) and before.dtype != object:
        return before.shape != after.shape or before.tobytes() != after.tobytes()
    if isinstance(before, list | tuple):
        return len(before) != len(after) or any(map(_differ, before, after))
    return isinstance(before, dict | set) and repr(before) != repr(after)


def _describe(error: BaseException, function: Callable[..., Any]) -> str:
    """Name the error, and the last line of the learner's own code that it passed through."""
    text = f"raised {type(error).__name__}: {str(error).strip()[:MOST_PRINTED]}".rstrip(": ")
    if (advice := advice_for(error)) == POWER:  # NumPy's own words for this only puzzle
        text = f"raised {type(error).__name__}. {advice}"
    elif advice:
        text = f"{text.rstrip('.')}. {advice}"
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    own = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    if own and own[-1].line:
        text += f"\n    line {own[-1].lineno}: {own[-1].line}"
    return text


def _parameter(function: Callable[..., Any], position: int) -> str:
    try:
        return list(inspect.signature(function).parameters)[position]
    except (ValueError, IndexError):
        return f"number {position + 1}"
