"""What a chapter calls for an exercise: its check, its hints and its solution."""

from __future__ import annotations

import inspect
import textwrap
from collections import Counter
from dataclasses import replace

from .catalogue import catalogue, find
from .checker.definition import COURSE_SEED, ValueExercise
from .checker.examining import Verdict, examine, with_caret_named
from .checker.forms import form_of
from .checker.stamps import stamp
from .handed_out import is_handout, judge_form

_hints_given: Counter[str] = Counter()


class _Note(str):
    """Text that a notebook shows as Markdown."""

    markdown: str

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return self.markdown


def _note(text: str, markdown: str) -> str:
    note = _Note(text)
    note.markdown = markdown
    return note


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
        Whether the answer is right and, if it is not, what went wrong. In a homework's notebook,
        whose data is not the chapter's, only the form of a value is checked.

    Examples
    --------
    >>> check("squared-distance", lambda x, y: ((x - y) ** 2).sum()).status
    'right'
    """
    exercise = find(id)
    frame = inspect.currentframe()
    notebook = frame.f_back.f_globals if frame and frame.f_back else {}
    if isinstance(exercise, ValueExercise) and is_handout(notebook):
        return judge_form(exercise.answer_name, answer, form_of(exercise), notebook)
    verdict = examine(exercise, answer, COURSE_SEED, catalogue().values())
    # IPython keeps the cells that have been run in `In`. A value alone shows no trace of a ^.
    if isinstance(cells := notebook.get("In"), list):
        verdict = with_caret_named(verdict, exercise, cells)
    if verdict.status == "not attempted" or notebook.get(exercise.answer_name) is not answer:
        return verdict
    return replace(verdict, _stamp=stamp(id, exercise.answer_name, notebook))


def hint(id: str) -> str:
    """Show a hint for an exercise. Each call shows one more.

    Parameters
    ----------
    id : str
        The id of the exercise, such as "squared-distance".

    Returns
    -------
    str
        All the hints given so far.

    Examples
    --------
    >>> hint("squared-distance").startswith("Hint 1 of")
    True
    """
    hints = find(id).hints
    _hints_given[id] = given = min(_hints_given[id] + 1, len(hints))
    lines = [f"Hint {i} of {len(hints)}. {text}" for i, text in enumerate(hints[:given], start=1)]
    if given < len(hints):
        lines.append("Run this cell again for another.")
    else:
        lines.append(f'That was the last hint. `cl.solution("{id}")` shows an answer.')
    return _note("\n".join(lines), "\n\n".join(lines))


def solution(id: str) -> str:
    """Show an answer to an exercise.

    Parameters
    ----------
    id : str
        The id of the exercise, such as "squared-distance".

    Returns
    -------
    str
        Code that you can paste into the exercise's cell, with any explanation as comments.

    Examples
    --------
    >>> "def squared_distance(x, y):" in solution("squared-distance")
    True
    """
    exercise = find(id)
    explanation, code = exercise.explanation(), exercise.solution_code()
    comment = textwrap.indent(explanation, "# ")
    return _note(f"{comment}\n{code}".lstrip(), f"{explanation}\n\n```python\n{code}\n```".lstrip())
