"""Checking an answer, and saying what is wrong with it."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Literal

import numpy as np

from ..._display import html_text, plural
from .calling import Outcome, call
from .definition import COURSE_SEED, Exercise, FunctionExercise, apply
from .differences import rounding
from .earlier_answers import called_by, conversion_needed, lent
from .error_advice import IMPORTS, POWER, code_of, set_with_caret
from .judges import Case, as_numbers, plain, shape_in_words, shape_of, shaped_like

_LENT = {"np": "numpy", "cl": "clusterlab"}  # grading imports these two for every student

_LOOKS = {
    "right": ("✓ Right.", "#009e73"),
    "wrong": ("✗ Not yet.", "#e68a00"),
    "crashed": ("✗ It crashed.", "#d5402b"),
    "not attempted": ("○ Not attempted.", "#8c8c8c"),
    "not judged": ("○ Ready to hand in.", "#0072b2"),
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """The result of checking an answer. In an `if`, it counts as true when the answer is right.

    Attributes
    ----------
    status : str
        "right", "wrong", "crashed" or "not attempted". In a homework's notebook, a value that
        has the right form is "not judged".
    message : str
        What the check found, and what to try next.

    Examples
    --------
    >>> import clusterlab as cl
    >>> verdict = cl.check("squared-distance", ...)
    >>> verdict.status, bool(verdict)
    ('not attempted', False)
    """

    status: Literal["right", "wrong", "crashed", "not attempted", "not judged"]
    message: str
    _stamp: str = field(default="", compare=False, kw_only=True)  # see stamps.py

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return f"{_LOOKS[self.status][0]} {self.message}"

    def _repr_html_(self) -> str:
        heading, colour = _LOOKS[self.status]
        sentence, _, details = self.message.partition("\n")
        attributes = f'style="border-left: 4px solid {colour}; padding: 4px 10px" {self._stamp}'
        return (
            f"<div {attributes.rstrip()}>"
            f"<b>{heading}</b> {html_text(sentence)}"
            + (f'<pre style="margin: 6px 0 0">{html_text(details)}</pre>' if details else "")
            + "</div>"
        )


def with_caret_named(verdict: Verdict, exercise: Exercise, cells: Sequence[object]) -> Verdict:
    """Add advice to the verdict on a wrong value, if its cell uses ^ for a power."""
    if verdict or not set_with_caret(exercise.answer_name, cells) or POWER in verdict.message:
        return verdict
    return Verdict(verdict.status, f"{POWER} {verdict.message}")


def examine(
    exercise: Exercise, answer: object, seed: int, course: Collection[Exercise] = ()
) -> Verdict:
    """Check `answer` on the cases that `seed` gives.

    If a wrong function calls the answer to another exercise of `course`, that is checked too.
    """
    if answer is Ellipsis:
        return _not_attempted(exercise)
    cases = exercise.cases_for(seed)
    if not isinstance(exercise, FunctionExercise):
        return judge_value(exercise, answer, cases[0])
    if not callable(answer):
        return Verdict(
            "wrong",
            "Give the check your function itself, without calling it: write "
            f"{exercise.answer_name}, with no brackets after it.",
        )
    missing = _not_imported(answer)
    with lent(answer, {name: import_module(_LENT[name]) for name in missing}):
        verdict = _examine_function(exercise, answer, cases, course)
    if not missing:
        return verdict
    sentence, newline, details = verdict.message.partition("\n")
    lines = " and ".join(f'"{IMPORTS[name]}"' for name in missing)
    remark = f"Before you call the function yourself, add {lines} at the top of its cell."
    text = f"{sentence} {remark}" if verdict else f"{remark} {sentence}"
    return Verdict(verdict.status, text + newline + details)


def _not_imported(function: object) -> list[str]:
    """Return which of `np` and `cl` a function uses, although its notebook lacks them."""
    functions = [function, *called_by(function).values()]
    used = {name for each in functions for code in code_of(each) for name in code.co_names}
    return [n for n in _LENT if n in used and n not in getattr(function, "__globals__", _LENT)]


def _examine_function(
    exercise: FunctionExercise,
    function: Callable[..., Any],
    cases: Sequence[Case],
    course: Collection[Exercise],
) -> Verdict:
    """Judge a function. If it fails, look for the cause in the earlier answers that it calls."""

    def judged() -> Verdict:
        return judge_function(exercise, calls(function, cases), cases)

    verdict = judged()
    if verdict or not (others := called_by(function)):
        return verdict
    if cure := conversion_needed(function, lambda: bool(judged())):
        return Verdict(verdict.status, f"{cure} The rest of your {exercise.answer_name} is right.")
    for earlier in course:
        other = others.get(earlier.answer_name)
        if not isinstance(earlier, FunctionExercise) or earlier is exercise or other is None:
            continue
        if other.__code__.co_argcount == len(earlier.parameters) and (
            fault := _fault(earlier, other)
        ):
            advice = f"It calls your {earlier.answer_name}, which {fault} Correct that first."
            return Verdict(verdict.status, f"{advice} {verdict.message}")
    return verdict


def _fault(exercise: FunctionExercise, function: Callable[..., Any]) -> str:
    """Say what about an earlier answer could spoil one that calls it, to follow "which"."""
    cases = exercise.cases_for(COURSE_SEED)
    outcomes = calls(function, cases)
    if not judge_function(exercise, outcomes, cases):
        return f'does not yet pass the exercise "{exercise.title}".'
    if changed := _changed(outcomes):
        return f"changes its input {changed}, instead of working on a copy."
    return _other_shape(outcomes[-1].value, apply(exercise.solution, cases[-1]))


def _other_shape(answer: object, expected: Any) -> str:
    """Say how a right answer's shape differs from the one that is due, to follow "it"."""
    given, due = shape_of(plain(answer)), shape_of(expected)
    if given is None or not due or given == due:
        return ""
    return f"returns {shape_in_words(given)}, where {shape_in_words(due)} is expected."


def _changed(outcomes: Sequence[Outcome]) -> str:
    return next((outcome.changed for outcome in outcomes if outcome.changed), "")


def calls(function: Callable[..., Any], cases: Sequence[Case]) -> list[Outcome]:
    """Call `function` on each case, until one call does not return."""
    outcomes: list[Outcome] = []
    for case in cases:
        outcomes.append(call(function, list(case.values())))
        if outcomes[-1].kind != "returned":
            break
    return outcomes


def judge_value(exercise: Exercise, answer: object, case: Case) -> Verdict:
    """Judge a value, without giving the right one away."""
    if answer is None:
        return Verdict("wrong", f"{exercise.answer_name} is None. Give it a value.")
    expected = apply(exercise.solution, case)
    if _complaint(exercise, answer, expected, case) is not None:
        answer = shaped_like(answer, expected)
    complaint = _complaint(exercise, answer, expected, case)
    if complaint is None:
        return Verdict("right", f'To compare your reasoning, run cl.solution("{exercise.id}").')
    advice = _usual_mistake(exercise, [answer], [case])
    return Verdict("wrong", advice or f'{complaint} For a hint, run cl.hint("{exercise.id}").')


def judge_function(
    exercise: FunctionExercise,
    outcomes: Sequence[Outcome],
    cases: Sequence[Case],
    due: Sequence[Any] | None = None,
) -> Verdict:
    """Judge what a function did on each case, and report the first, smallest, failure.

    What is `due` on each comes from the exercise's solution, unless it is given.
    """
    name, values = exercise.answer_name, [outcome.value for outcome in outcomes]
    other_shape = ""
    for i, (outcome, case) in enumerate(zip(outcomes, cases, strict=False)):
        if outcome.kind == "unwritten":
            return _not_attempted(exercise)
        expected = apply(exercise.solution, case) if due is None else plain(due[i])
        facts: dict[str, str] = {}
        if outcome.changed and exercise.keep_inputs:
            sentence = (
                f"Your {name} changed its input {outcome.changed}, which this exercise forbids. "
                f"Work on a copy: {outcome.changed}.copy()."
            )
        elif outcome.kind == "returned":
            complaint = _complaint(exercise, outcome.value, expected, case)
            other_shape = ""
            if complaint is None:
                continue
            # Axes of length 1 are excused, unless the exercise lists that very mistake.
            advice = _usual_mistake(exercise, values, cases)
            reshaped = shaped_like(outcome.value, expected)
            complaint = _complaint(exercise, reshaped, expected, case)
            if complaint is None and not advice:
                other_shape = _other_shape(outcome.value, expected)
                continue
            if not advice and shape_of(reshaped) == shape_of(expected):
                advice = _usual_mistake(exercise, values, cases, any_brackets=True)
            advice = outcome.advice or advice or _rounded(reshaped, expected)
            sentence = f"{advice or complaint} The smallest input on which {name} fails:"
            facts["it returned"] = _shown(outcome.value)
            if outcome.changed:
                facts["it changed"] = f"its input {outcome.changed}"
        else:
            sentence = f"Your {name} {outcome.trouble}"
            if outcome.kind == "timed out":
                sentence = f"{sentence} {exercise.too_slow}".rstrip()
        facts = {key: _shown(value) for key, value in case.items()} | facts
        facts["it should return"] = _shown(expected)
        if outcome.printed:
            facts["it printed"] = outcome.printed
        width = max(map(len, facts))
        lines = [f"{key:>{width}}: {text}" for key, text in facts.items()]
        message = "\n".join([sentence, *lines])
        return Verdict("crashed" if outcome.kind in ("crashed", "timed out") else "wrong", message)
    message = f"Your {name} passes all {plural(len(cases), 'case')}."
    if changed := _changed(outcomes):
        message += (
            f" Note that it changes its input {changed}, so the code that calls it loses the old "
            f"values. It is safer to work on a copy: {changed}.copy()."
        )
    if other_shape:  # on the largest case, so it is no accident of a single row or column
        message += f" Note that it {other_shape} That can mislead the code that calls it."
    return Verdict("right", message)


def _rounded(answer: object, expected: Any) -> str:
    try:
        parts = plain(answer)
        given, due = as_numbers(parts), as_numbers(expected)
    except TypeError:
        return ""
    if due is None and isinstance(parts, list) and isinstance(expected, list):
        # Several results, whose shapes differ.
        advice = [_rounded(a, b) for a, b in zip(parts, expected, strict=False) if a != b]
        return advice[0] if advice and all(advice) else ""
    if given is None or due is None or given.shape != due.shape:
        return ""
    with np.errstate(all="ignore"):
        return rounding(given, due)


def _not_attempted(exercise: Exercise) -> Verdict:
    message = "Replace the dots in the cell above and run it, then run this cell again."
    if exercise.hints:
        message += f' For a hint, run cl.hint("{exercise.id}").'
    return Verdict("not attempted", message)


def _complaint(exercise: Exercise, answer: object, expected: Any, case: Case) -> str | None:
    try:
        answer = plain(answer)
    except TypeError as error:
        return f"The answer holds {error}. Give a number, a list or a NumPy array."
    return exercise.judge(answer, expected, case)


def _usual_mistake(
    exercise: Exercise, answers: Sequence[object], cases: Sequence[Case], any_brackets: bool = False
) -> str:
    """Return the advice for a mistake that explains every answer, if there is one."""

    def agrees(answer: object, result: Any, case: Case) -> bool:
        if any_brackets:
            answer = shaped_like(answer, result)
        return _complaint(exercise, answer, result, case) is None

    for advice, mistaken in exercise.mistakes.items():
        pairs = zip(answers, cases, strict=False)
        if all(agrees(answer, apply(mistaken, case), case) for answer, case in pairs):
            return advice
    return ""


def _shown(value: object) -> str:
    def written(item: Any) -> str:
        if isinstance(item, list):
            return f"[{', '.join(map(written, item))}]"
        if isinstance(item, int) and item.bit_length() > 1000:
            return "a huge integer"
        return f"{item:.8g}" if isinstance(item, float) else repr(item)

    try:
        text = written(plain(value))
    except TypeError:
        return reprlib.repr(value)
    return text if len(text) <= 600 else f"{text[:600]} …"
