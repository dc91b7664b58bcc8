"""Following a loop from outside: the inertia after each of its steps, and how far it has got."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

import numpy as np

from .._arrays import Matrix
from .._progress import meter
from .criterion import Norm
from .results import State, Step

MOST_TO_ADD_UP = 200_000  # numbers: in a larger table, a transfer adds its cost to the inertia

_Moment = TypeVar("_Moment", State, Step)


def as_steps(points: Matrix, states: Iterable[State], norm: Norm) -> Iterator[Step]:
    """Yield each state with its inertia, and with what has changed since the state before."""
    before: State | None = None
    inertia, added_up = None, 0.0
    for state in states:
        labels, centres = state.labels, state.centres
        moved, emptied = np.empty(0, np.intp), None
        relabelled = before is not None and labels is not before.labels
        if before is not None and relabelled and len(centres) == len(before.centres):
            moved = np.flatnonzero(labels != (-1 if before.labels is None else before.labels))
        if before is not None and before.labels is not None and state.phase == "repair":
            emptied = int(np.bincount(before.labels, minlength=len(before.centres)).argmin())
        if labels is not None and (before is None or relabelled or centres is not before.centres):
            if inertia is not None and state.costs is not None and points.size > MOST_TO_ADD_UP:
                inertia += float(state.costs.min())
            else:
                inertia = None
            if inertia is None or inertia < added_up / 2:  # a large fall would leave few digits
                inertia = added_up = norm.within(points, labels, centres)
        yield Step(
            state.phase,
            labels,
            centres,
            inertia,
            moved,
            state.point,
            state.costs,
            emptied,
            state.iteration,
            state.converged,
        )
        before = state


def with_progress(run: Iterable[_Moment], n: int) -> Iterator[_Moment]:
    """Yield the states or steps of a run on n points, with a bar if it turns out to be long."""
    with meter(n, "points") as report:
        for moment in run:
            if moment.point is None:
                report(n, ("round", moment.iteration))
            else:
                report(moment.point + 1, ("pass", moment.iteration))
            yield moment
