"""Loading an instructor's own exercises, and trying them before any student does."""

import hashlib
import keyword
import linecache
import re
import sys
import traceback
from types import ModuleType
from typing import Any

import numpy as np

from .._arguments import real_number
from .catalogue import ADDED, catalogue
from .checker.definition import COURSE_SEED, Exercise, FunctionExercise, ValueExercise, apply
from .checker.examining import examine
from .checker.judges import close_to
from .checker.written import WrittenQuestion

RESERVED_IDS, RESERVED_NAMES = ("student", "total", "notes"), ("student", "np", "cl", "cw")
EXAMPLES_SHOWN = 3


def exercises_in(source: str, file: str) -> dict[str, Exercise]:
    """Return those of a file's `EXERCISES` that a program can judge, by id."""
    return {id: e for id, e in listed_in(source, file).items() if isinstance(e, Exercise)}


def listed_in(source: str, file: str) -> dict[str, Exercise | WrittenQuestion]:
    """Run the text of a file, and return its `EXERCISES` by id."""
    # Under a name of its own, so that `inspect` finds this very text when a solution is shown.
    name = f"clusterlab_own_{hashlib.sha256(source.encode()).hexdigest()[:12]}"
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = place = f"{name}.py"
    linecache.cache[place] = (len(source), None, source.splitlines(keepends=True), place)
    try:
        exec(compile(source, place, "exec"), vars(module))
    except Exception as error:
        raise ValueError(f"{file} does not run. {_described(error, place)}") from None
    listed = getattr(module, "EXERCISES", None)
    if not (
        isinstance(listed, list | tuple)
        and listed
        and all(isinstance(e, Exercise | WrittenQuestion) for e in listed)
    ):
        raise ValueError(f"{file} must end by listing its exercises: EXERCISES = [FIRST, SECOND].")
    exercises: dict[str, Exercise | WrittenQuestion] = {}
    for exercise in listed:
        if exercise.id in exercises:
            raise ValueError(f"In {file}, two exercises have the id {exercise.id!r}.")
        exercises[exercise.id] = exercise
    return exercises


def _described(error: Exception, place: str | None = None) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename.startswith("clusterlab_own_")]
    if isinstance(error, SyntaxError) and error.filename == place:
        return f"Line {error.lineno}: SyntaxError: {error.msg}."
    return f"{f'Line {lines[-1]}: ' if lines else ''}{type(error).__name__}: {error}"


def vet(exercise: Exercise | WrittenQuestion, seeds: list[int]) -> None:
    """Say what would go wrong in handing `exercise` out with these seeds, if anything would."""
    try:
        fault = _fault_of_form(exercise)
        if fault is None and isinstance(exercise, Exercise):
            fault = next(filter(None, (_fault_with(exercise, seed) for seed in seeds)), None)
    except Exception as error:
        fault = f"crashes. {_described(error)}"
    if fault:
        raise ValueError(f"The exercise {exercise.id!r} {fault}")


def needs_many_digits(exercise: Exercise | WrittenQuestion) -> bool:
    """Say whether the default judge would refuse a value that is right to three decimals."""
    if not isinstance(exercise, ValueExercise) or exercise.judge is not close_to:
        return False
    values = (
        np.asarray(apply(exercise.solution, exercise.cases_for(seed)[0])) for seed in range(5)
    )
    return any(close_to(value.round(3), value, {}) for value in values)


def _fault_of_form(exercise: Exercise | WrittenQuestion) -> str | None:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]{0,49}", exercise.id):
        return "needs an id of up to 50 plain letters, digits and hyphens."
    if exercise.id in (*catalogue().keys() - ADDED, *RESERVED_IDS):
        return "has an id that the course already uses. Choose another."
    real_number(exercise.points, "points", 0, 1000)
    if isinstance(exercise, WrittenQuestion):
        texts = (exercise.title, exercise.prompt, exercise.solution)
        return None if all(isinstance(text, str) for text in texts) else "must be made of text."
    name = exercise.answer_name
    if not name.isidentifier() or keyword.iskeyword(name) or name in RESERVED_NAMES:
        return f"cannot call its answer {name!r}. Give it another name; a function needs a def."
    return None


def defined(code: str, name: str) -> Any:
    """Return what some code calls `name`."""
    names: dict[str, Any] = {}
    exec(code, names)
    return names[name]


def _fault_with(exercise: Exercise, seed: int) -> str | None:
    cases, name = exercise.cases_for(seed), exercise.answer_name
    if repr(cases) != repr(exercise.cases_for(seed)):
        return "draws other data each time. Take every random number from the rng that it is given."
    if isinstance(exercise, FunctionExercise):
        shown = repr(exercise.cases_for(COURSE_SEED)[:EXAMPLES_SHOWN])
        if all(repr(case) in shown for case in cases):
            return "has no case beyond those that a handout shows. Draw some from the rng."
    exercise.question(seed), exercise.explanation(seed)
    due = apply(exercise.solution, cases[0])
    if not isinstance(said := exercise.judge(due, due, cases[0]), str | None):
        return f"has a judge that returns {said!r}. Return None when right, or else a complaint."
    if not (verdict := examine(exercise, defined(exercise.solution_code(seed), name), seed)):
        return (
            "fails its own checker, when the solution stands alone as it will in the key, with "
            f"only np and cl.\n{verdict!r}"
        )
    for junk in ("?", -987654.321, [-987654.321] * 11):
        if examine(exercise, junk if isinstance(exercise, ValueExercise) else _always(junk), seed):
            return f"accepts {junk!r} as an answer. A judge returns a complaint unless it is right."
    if isinstance(exercise, ValueExercise):
        for mistaken in exercise.mistakes.values():
            apply(mistaken, cases[0])
    return None


def _always(value: object) -> Any:
    return lambda *_: value
