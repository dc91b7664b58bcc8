"""Checks that run inside a handout, where an instructor's own exercise may not be at hand."""

from __future__ import annotations

import inspect
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from .._arguments import one_of
from .catalogue import catalogue, find
from .checker.definition import FunctionExercise
from .checker.examining import Verdict, calls, examine, judge_function
from .checker.forms import LETTER, TEXT, complaint_about, is_stub, misspelt
from .checker.judges import Case, Judge, close_to, exactly, same_partition, same_word, to_decimals
from .instructors_file import exercises_in

_OLDER_HANDOUT = re.compile(r"(?m)^import clusterlab as cl$(?s:.*)^student = ['\"]")
_AS_CODE = "The answer must be in a code cell, not in a Markdown or raw cell."


def _alike(answer: Any, expected: Any, case: Case) -> str | None:
    """Stand in for an instructor's own judge, whose code could give the solution away."""
    with suppress(TypeError, ValueError):
        if answer == expected or close_to(answer, expected, case) is None:
            return None
    return (
        "That differs from the example's result, so compare the two. If this question has several "
        "right answers, grading accepts them all."
    )


JUDGES: dict[str, Judge] = {
    **{judge.__name__: judge for judge in (close_to, exactly, same_partition, same_word)},
    **{f"to_decimals({n})": to_decimals(n) for n in range(10)},
    **{f"to_decimals({n}, any_order=True)": to_decimals(n, any_order=True) for n in range(10)},
    "alike": _alike,
}


def name_of(judge: Judge) -> str:
    """Return the name by which a handout asks for `judge`, or for its stand-in."""
    return next((name for name, known in JUDGES.items() if known is judge), "alike")


def check_examples(
    answer: Any,
    examples: Sequence[tuple[Mapping[str, Any], Any]],
    judge: str = "close_to",
    *,
    keep_inputs: bool = False,
) -> Verdict:
    """Try a student's function on some examples. A handout calls this.

    Parameters
    ----------
    answer : function
        The student's function.
    examples : list of (dict, value)
        Each example is the function's arguments, by name, and the value that it should return.
    judge : str
        The name of the judge, such as "close_to", "exactly" or "to_decimals(2)".
    keep_inputs : bool
        Whether a function that changes its arguments is wrong.

    Returns
    -------
    Verdict
        Whether the function is right on all the examples.

    Examples
    --------
    >>> check_examples(abs, [({"x": -2}, 2), ({"x": 3}, 3)])
    ✓ Right. Your abs passes all 2 cases.
    """
    if not callable(answer):
        return Verdict("wrong", "Pass the function itself, without calling it.")

    def unknown() -> None:
        """Lend the checker the function's name, which is all that it needs of a solution here."""

    unknown.__name__ = getattr(answer, "__name__", "function")
    chosen = JUDGES[one_of(judge, "judge", JUDGES)]
    exercise = FunctionExercise(
        id="",
        title="",
        prompt="",
        solution=unknown,
        cases=lambda _: [],
        judge=chosen,
        keep_inputs=keep_inputs,
    )
    cases = [case for case, _ in examples]
    return judge_function(exercise, calls(answer, cases), cases, [due for _, due in examples])


def is_handout(notebook: Mapping[str, Any]) -> bool:
    """Say whether these are the variables of a handout, whose data is not the chapters'."""
    cells = notebook.get("In") if "student" in notebook else None
    return notebook.get("check_form") is check_form or (
        isinstance(cells, list) and any(_OLDER_HANDOUT.search(str(cell)) for cell in cells)
    )


def judge_form(name: str, value: object, form: str, notebook: Mapping[str, Any]) -> Verdict:
    """Judge only whether `value`, which is called `name` in the notebook, has this form."""
    if value is not Ellipsis:
        if complaint := complaint_about(value, form):
            return Verdict("wrong", complaint)
        return Verdict(
            "not judged",
            f"Your {name} has the right form. This check cannot say whether its value is right.",
        )
    if advice := misspelt(name, notebook):
        return Verdict("wrong", advice)
    advice = "Replace the dots in the cell above and run it, then run this cell again."
    if form in (LETTER, TEXT):
        advice += f' Put quotes round your answer, as in {name} = "x".'
    else:
        advice += " Write decimals with a point, as in 1.05."
    return Verdict("not attempted", f"{advice} {_AS_CODE}")


def _callers_variables() -> dict[str, Any]:
    return inspect.stack(0)[2].frame.f_globals


def check_form(name: str, form: str) -> Verdict:
    """Check the form of a value, without saying whether it is right. A handout calls this.

    Parameters
    ----------
    name : str
        The variable that holds the student's answer.
    form : str
        What it must be: "a single number", "a list of 2 numbers", "a 2 × 3 array of
        numbers", "numbers" in any shape, "a letter", "text" or "any value".

    Returns
    -------
    Verdict
        Its status is "not judged" if the form is right. Otherwise it says what to change.

    Examples
    --------
    >>> half = 0, 5
    >>> check_form("half", "a single number").status
    'wrong'
    """
    notebook = _callers_variables()
    return judge_form(name, notebook.get(name, ...), form, notebook)


def check_name(name: str) -> None:
    """Raise an error if the student's function has another name. A handout calls this.

    Parameters
    ----------
    name : str
        The name that the function must have.

    Raises
    ------
    NameError
        If there is no such function. The message says what to change.

    Examples
    --------
    >>> def double(x):
    ...     return 2 * x
    >>> check_name("double")
    """
    notebook = _callers_variables()
    if name not in notebook or (is_stub(notebook[name]) and misspelt(name, notebook)):
        absent = f"Nothing is called {name} yet. Run the cell above. {_AS_CODE}"
        raise NameError(misspelt(name, notebook) or absent)
    if not callable(notebook[name]):
        raise NameError(
            f"{name} is not a function now, because another line has given that name to something "
            "else. Choose another name in that line, and run your function's cell again."
        )


def require(id: str, answer: object, seed: int = 0, source: str | None = None) -> None:
    """Raise an error if an answer is wrong, and otherwise do nothing. An nbgrader test calls this.

    Parameters
    ----------
    id : str
        The id of the exercise, such as "squared-distance".
    answer : function or value
        The student's answer.
    seed : int
        Decides the exercise's random data.
    source : str, optional
        The text of the file that defines the exercise, if it is not one of the course's.

    Raises
    ------
    AssertionError
        If the answer is not right. The message says why.

    Examples
    --------
    >>> require("squared-distance", lambda x, y: ((x - y) ** 2).sum())
    """
    exercise = find(id) if source is None else exercises_in(source, "exercises.py")[id]
    if not (verdict := examine(exercise, answer, seed, catalogue().values())):
        raise AssertionError(repr(verdict))
