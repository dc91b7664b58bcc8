"""Checking an answer, and saying what is wrong with it."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from .._display import html_text, plural
from .calling import Outcome, call
from .catalogue import find
from .definition import COURSE_SEED, Exercise, FunctionExercise, apply
from .judges import DIFFERENT, Case, plain

_LOOKS = {
    "right": ("✓ Right.", "#009e73"),
    "wrong": ("✗ Not yet.", "#e68a00"),
    "crashed": ("✗ It crashed.", "#d5402b"),
    "not attempted": ("○ Not attempted.", "#8c8c8c"),
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """The result of checking an answer. In an `if`, it counts as true when the answer is right.

    Attributes
    ----------
    status : str
        "right", "wrong", "crashed" or "not attempted".
    message : str
        What the check found, and what to try next.

    Examples
    --------
    >>> verdict = check("squared-distance", ...)
    >>> verdict.status, bool(verdict)
    ('not attempted', False)
    """

    status: Literal["right", "wrong", "crashed", "not attempted"]
    message: str

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return f"{_LOOKS[self.status][0]} {self.message}"

    def _repr_html_(self) -> str:
        heading, colour = _LOOKS[self.status]
        sentence, _, details = self.message.partition("\n")
        return (
            f'<div style="border-left: 4px solid {colour}; padding: 4px 10px">'
            f"<b>{heading}</b> {html_text(sentence)}"
            + (f'<pre style="margin: 6px 0 0">{html_text(details)}</pre>' if details else "")
            + "</div>"
        )


def check(id: str, answer: object) -> Verdict:
    """Check your answer to an exercise.

    Parameters
    ----------
    id : str
        The id of the exercise, such as "squared-distance".
    answer : function or value
        Your answer. Pass a function itself, without calling it.

    Returns
    -------
    Verdict
        Whether the answer is right and, if it is not, what went wrong.

    Examples
    --------
    >>> check("squared-distance", lambda x, y: ((x - y) ** 2).sum()).status
    'right'
    """
    return examine(find(id), answer, COURSE_SEED)


def examine(exercise: Exercise, answer: object, seed: int) -> Verdict:
    """Check `answer` on the cases that `seed` gives."""
    if answer is Ellipsis:
        return _not_attempted(exercise)
    cases = exercise.cases_for(seed)
    if not isinstance(exercise, FunctionExercise):
        return judge_value(exercise, answer, cases[0])
    if not callable(answer):
        return Verdict(
            "wrong", f"Pass the function itself, without calling it: {exercise.answer_name}."
        )
    return judge_function(exercise, calls(answer, cases), cases)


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
    complaint = _complaint(exercise, answer, apply(exercise.solution, case), case)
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
    name = exercise.answer_name
    for i, (outcome, case) in enumerate(zip(outcomes, cases, strict=False)):
        if outcome.kind == "unwritten":
            return _not_attempted(exercise)
        expected = apply(exercise.solution, case) if due is None else plain(due[i])
        facts = {key: _shown(value) for key, value in case.items()}
        if outcome.kind == "returned":
            complaint = _complaint(exercise, outcome.value, expected, case)
            if complaint is None:
                continue
            advice = _usual_mistake(exercise, [o.value for o in outcomes], cases)
            sentence = advice or ("" if complaint == DIFFERENT else complaint)
            sentence = f"{sentence} The smallest input on which {name} fails:".lstrip()
            facts["it returned"] = _shown(outcome.value)
        else:
            sentence = f"Your {name} {outcome.trouble}"
            if outcome.kind == "timed out":
                sentence = f"{sentence} {exercise.too_slow}".rstrip()
        facts["it should return"] = _shown(expected)
        if outcome.printed:
            facts["it printed"] = outcome.printed
        width = max(map(len, facts))
        lines = [f"{key:>{width}}: {text}" for key, text in facts.items()]
        message = "\n".join([sentence, *lines])
        return Verdict("crashed" if outcome.kind in ("crashed", "timed out") else "wrong", message)
    return Verdict("right", f"Your {name} passes all {plural(len(cases), 'case')}.")


def _not_attempted(exercise: Exercise) -> Verdict:
    return Verdict(
        "not attempted",
        "Replace the dots in the cell above and run it, then run this cell again."
        + f' For a hint, run cl.hint("{exercise.id}").' * bool(exercise.hints),
    )


def _complaint(exercise: Exercise, answer: object, expected: Any, case: Case) -> str | None:
    try:
        answer = plain(answer)
    except TypeError as error:
        return f"The answer holds {error}."
    return exercise.judge(answer, expected, case)


def _usual_mistake(exercise: Exercise, answers: Sequence[object], cases: Sequence[Case]) -> str:
    """Return the advice for a mistake that explains every answer, if there is one."""
    for advice, mistaken in exercise.mistakes.items():
        pairs = zip(answers, cases, strict=False)
        if all(_complaint(exercise, a, apply(mistaken, c), c) is None for a, c in pairs):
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
