"""Running a student's own functions inside an algorithm, and saying where they go wrong."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from clusterlab.exercises.checker.calling import call
from clusterlab.exercises.checker.judges import as_numbers, with_shape, wrong_form

from ..player.scene import Scene, Tone

_Step = TypeVar("_Step")
Function = Callable[..., Any]


class CannotGoOn(Exception):
    """The student's function gave nothing that the run can use."""


def given_functions(functions: Mapping[str, object]) -> dict[str, Function]:
    """Return the functions that are not None, and refuse anything that cannot be called."""
    given: dict[str, Function] = {}
    for name, function in functions.items():
        if callable(function):
            given[name] = function
        elif function is not None:
            raise TypeError(
                f"{name} must be your function itself, not {type(function).__name__}. "
                "Pass its name, without brackets."
            )
    return given


class OwnCode:
    """The student's functions during one run. It keeps what they print, and their first mistake."""

    def __init__(self, functions: Mapping[str, Function]) -> None:
        self.functions = functions
        self.position = 0  # of the step that is being made
        self.departure: int | None = None  # the first step with a wrong result
        self.failure = ""  # why the next step cannot be made
        self._mistake, self._unwritten = "", False
        self._printed: dict[int, list[str]] = {}

    def call(self, name: str, ours: Function, *arguments: Any) -> Any:
        """Return `ours(*arguments)`. If the student's `name` gives other numbers, end the run."""
        right = ours(*arguments)
        if name in self.functions:
            theirs = self.numbers(name, np.shape(right), *arguments)
            if not np.allclose(theirs, right, rtol=1e-9, atol=1e-9 * np.abs(right).max(initial=0)):
                raise CannotGoOn(
                    f"Your {name} returned {_short(theirs)}, but it should return {_short(right)}."
                )
        return right

    def result(self, name: str, *arguments: Any) -> Any:
        """Return whatever the student's function returns. If it returns nothing, end the run."""
        outcome = call(self.functions[name], arguments)
        if outcome.printed:
            self._printed.setdefault(self.position, []).append(
                f"Your {name} printed:\n{outcome.printed}"
            )
        if outcome.kind != "returned":
            self._unwritten = outcome.kind == "unwritten"
            raise CannotGoOn(f"Your {name} {outcome.trouble}")
        return outcome.value

    def numbers(self, name: str, shape: tuple[int, ...], *arguments: Any) -> Any:
        """Return the student's result as an array. If it has not this shape, end the run."""
        value = with_shape(self.result(name, *arguments), shape)
        numbers = as_numbers(value)
        if numbers is None or wrong_form(numbers, shape):
            raise CannotGoOn(
                f"What your {name} returned cannot be drawn. {wrong_form(value, shape)}"
            )
        return numbers.copy()

    def depart(self, mistake: str) -> None:
        """Note that the step which is being made is the first wrong one, and why."""
        self.departure, self._mistake = self.position, mistake

    def follow(self, steps: Iterable[_Step]) -> Iterator[_Step]:
        """Yield and count the steps, for as long as the student's functions can make them."""
        try:
            for step in steps:
                self.position += 1
                yield step
        except CannotGoOn as error:
            self.failure = str(error)

    def annotate(self, scene: Scene, position: int) -> Scene:
        """Add the verdict on the student's code to a scene, and what it printed for this step."""
        printed = self._printed.get(position, [])
        if position + 1 == self.position:  # the step that could not be made has no scene
            printed = printed + self._printed.get(self.position, [])
        note, tone = self._verdict(position)
        scene = replace(scene, note=note, tone=tone, printed="\n".join(printed))
        return replace(scene, invitation="") if self.failure else scene

    def _verdict(self, position: int) -> tuple[str, Tone]:
        if self._unwritten:
            return f"{self.failure} Write it above, run its cell, then run this one again.", "info"
        notes = []
        if self.departure == position:
            notes.append(f"Your code first departs from the right run here. {self._mistake}")
        elif self.departure is not None:
            notes.append(f"Your code first departs from the right run at step {self.departure}.")
        if self.failure:
            notes.append(f"Step {self.position} cannot be made. {self.failure}")
        if notes:
            return " ".join(notes), "wrong"
        return "Your code agrees with the right algorithm at every step of this run.", "right"


def _short(numbers: Any) -> str:
    return np.array2string(
        np.asarray(numbers, float), threshold=12, formatter={"float_kind": "{:.10g}".format}
    )
