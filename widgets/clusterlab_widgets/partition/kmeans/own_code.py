"""Running Lloyd's loop on a learner's own functions, and noticing where they first go astray."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from clusterlab import Step
from clusterlab._arrays import Indices, Labels, Matrix
from clusterlab.data.points import LARGEST
from clusterlab.exercises.checker.calling import call
from clusterlab.exercises.checker.judges import as_numbers, wrong_form
from clusterlab.partition import criterion
from clusterlab.partition.lloyd import alternate
from clusterlab.partition.options import Options
from clusterlab.partition.results import State
from clusterlab.partition.steps import as_steps

MOST_ROUNDS = 200  # wrong code may never stop


def check_function(name: str, function: object) -> None:
    """Refuse anything but a function or None."""
    if function is not None and not callable(function):
        raise TypeError(
            f"{name} must be your function itself, not {type(function).__name__}. "
            "Pass its name, without brackets."
        )


@dataclass(frozen=True)
class OwnCode:
    """The learner's functions. Where one is None, the library's is used."""

    assign: Callable[..., Any] | None
    barycentres: Callable[..., Any] | None


@dataclass(frozen=True, eq=False)
class Departure:
    """The first step at which the learner's result is not the right one for the same input."""

    position: int
    wrong: Indices  # the points, or the centres, that differ
    right: Labels | Matrix  # the labels, or the centres, that were due


class _CannotGoOn(Exception):
    """The learner's function gave nothing that can be drawn."""


class Watched:
    """One run of the learner's code. After `steps()`, it holds what went wrong, if anything."""

    def __init__(self, code: OwnCode, start: int) -> None:
        self.code = code
        self.departure: Departure | None = None
        self.failure = ""
        self.unwritten = False
        self._position = start  # of the step being made

    def steps(self, points: Matrix, first: Step, options: Options) -> Iterator[Step]:
        """Yield `first` and the steps that follow, for as long as the functions answer."""
        norm = criterion.Norm(self._assign, self._barycentres, criterion.shares)
        start = State(first.phase, first.labels, first.centres)
        options = replace(options, max_iter=MOST_ROUNDS, norm=norm, stop_in_circles=False)
        states = alternate(points, start, options)
        try:
            for step in as_steps(points, chain([start], states), norm):
                self._position += 1
                yield step
        except _CannotGoOn as error:
            self.failure = str(error)

    def _assign(self, points: Matrix, centres: Matrix) -> Labels:
        right = criterion.assign(points, centres)
        if self.code.assign is None:
            return right
        answer = self._answer("assign", self.code.assign, [points, centres], right.shape)
        if not np.isin(answer, np.arange(len(centres))).all():
            odd = answer[~np.isin(answer, np.arange(len(centres)))][0]
            raise _CannotGoOn(
                f"Your assign returned the label {odd:g}, "
                f"but labels run from 0 to {len(centres) - 1}."
            )
        labels = answer.astype(np.intp)
        theirs, best = (criterion.shares(points, each, centres) for each in (labels, right))
        # An exact tie has a right answer, the lowest label. A tie up to rounding has two.
        excused = (theirs != best) & np.isclose(theirs, best, rtol=1e-9, atol=0)
        self._compare(np.flatnonzero((labels != right) & ~excused), right)
        return labels

    def _barycentres(self, points: Matrix, labels: Labels, k: int) -> Matrix:
        right = criterion.barycentres(points, labels, k)
        if self.code.barycentres is None:
            return right
        centres = self._answer(
            "barycentres", self.code.barycentres, [points, labels, k], right.shape
        )
        if np.abs(centres).max() > LARGEST:
            raise _CannotGoOn("Your barycentres returned numbers too large to square.")
        close = np.isclose(centres, right, rtol=1e-12, atol=1e-6 * np.ptp(points, axis=0).max())
        self._compare(np.flatnonzero(~close.all(axis=1)), right)
        return centres

    def _answer(
        self, name: str, function: Callable[..., Any], arguments: list[Any], shape: tuple[int, ...]
    ) -> Matrix:
        outcome = call(function, arguments)
        if outcome.kind != "returned":
            self.unwritten = outcome.kind == "unwritten"
            raise _CannotGoOn(f"Your {name} {outcome.trouble}")
        numbers = as_numbers(outcome.value)
        if numbers is None or wrong_form(numbers, shape):
            raise _CannotGoOn(
                f"What your {name} returned cannot be drawn. {wrong_form(outcome.value, shape)}"
            )
        return numbers.copy()

    def _compare(self, wrong: Indices, right: Labels | Matrix) -> None:
        if len(wrong) and self.departure is None:
            self.departure = Departure(self._position, wrong, right)
