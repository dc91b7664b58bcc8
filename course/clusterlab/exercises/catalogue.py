"""Finding the course's exercises: each chapters/chNN_….py lists its own as `EXERCISES`."""

import pkgutil
import re
from functools import cache
from importlib import import_module

from .._arguments import one_of
from . import chapters
from .chapters.primer import EXERCISES as PRIMER
from .checker.definition import Exercise

__all__ = ["ADDED", "GOING_FURTHER", "PRIMER", "by_chapter", "catalogue", "find"]

# Ids that the first release did not have. A stored assignment may hold a whole chapter without
# them, and an instructor's file may already use one of them for an exercise of its own.
ADDED = frozenset(
    {
        *("hartigan-loop", "plain-ward", "linkages-by-hand", "rand-by-hand"),
        *("silhouette-by-hand", "read-the-gap", "m-step-by-hand", "m-step", "bic-by-hand"),
        *("dbscan-by-hand", "core-points", "dbscan-loop", "choose-a-method"),
        *("spot-the-code", "distance-after-logarithms", "kept-by-hand"),
        *("scores-on-an-axis", "how-many-axes", "matching-and-jaccard"),
        *("gower-by-hand", "prepare-the-survey", "find-the-medoid"),
        *("medoid-cost", "best-medoid-swap", "valley-by-hand"),
        *("count-the-stretches", "what-the-test-shows", "overlap-by-hand"),
        "honest-conclusion",
        *(exercise.id for exercise in PRIMER),
    }
)

# Those that stand under a chapter's last heading, "Going further". A test compares the lessons.
GOING_FURTHER = frozenset(
    {"correlation", "read-the-iris-table", "kernel-density", "kothari-cost", "update-the-inverse"}
)


@cache
def by_chapter() -> dict[int, list[Exercise]]:
    """Return the exercises of each chapter, in the order of the course."""
    names = sorted(module.name for module in pkgutil.iter_modules(chapters.__path__))
    return {
        int(match[1]): import_module(f"{chapters.__name__}.{name}").EXERCISES
        for name in names
        if (match := re.match(r"ch(\d\d)_", name))
    }


def catalogue() -> dict[str, Exercise]:
    """Return every exercise by its id: the primer's, then those of the chapters."""
    groups = [PRIMER, *by_chapter().values()]
    return {exercise.id: exercise for group in groups for exercise in group}


def find(id: str) -> Exercise:
    """Return the exercise called `id`, or suggest the nearest name."""
    exercises = catalogue()
    return exercises[one_of(id, "exercise", exercises)]
