"""Finding the drills, and drawing a question from one."""

import pkgutil
import secrets
from functools import cache
from importlib import import_module

from ..._arguments import one_of, whole_number
from . import chapters
from .question import Drill, Question


@cache
def all_drills() -> dict[str, Drill]:
    """Return every drill by its id, in the order of the course."""
    names = sorted(module.name for module in pkgutil.iter_modules(chapters.__path__))
    modules = [import_module(f"{chapters.__name__}.{name}") for name in names]
    return {each.id: each for module in modules for each in module.DRILLS}


def find_drill(id: str) -> Drill:
    """Return the drill called `id`, or suggest the nearest name."""
    return all_drills()[one_of(id, "drill", all_drills())]


def drills() -> list[str]:
    """List the drills. A drill is a kind of question that gets new numbers each time.

    Returns
    -------
    list of str
        The id of each drill, in the order of the course.

    Examples
    --------
    >>> "lloyd-run" in drills()
    True
    """
    return list(all_drills())


def drill(id: str, seed: int | None = None) -> Question:
    """Draw a question from a drill. To answer it part by part, use ``cw.Practice``.

    Parameters
    ----------
    id : str
        One of `drills()`, such as "lloyd-run".
    seed : int, optional
        The same seed always gives the same question. Without one, each call gives a new question.

    Returns
    -------
    Question
        `.prompt` and `.solution` are Markdown. `.answers` has one answer for each part: a number,
        a list of numbers, or a letter. ``.check(answers)`` judges such a list, and returns a
        `Verdict`. `.picture` holds the numbers of the question's picture, or is None. `.seed`
        draws the same question again.

    Examples
    --------
    >>> question = drill("lloyd-run", seed=1)
    >>> question.check(question.answers)
    ✓ Right. All 4 parts are right.
    """
    found = find_drill(id)
    return found.question(secrets.randbits(32) if seed is None else whole_number(seed, "seed", 0))
