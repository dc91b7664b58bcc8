"""A part as a platform can mark it: one blank for each number, or one for a letter."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from clusterlab.exercises.drills.parts import TOLERANCE, Part
from clusterlab.exercises.drills.sums import shown


@dataclass(frozen=True)
class Number:
    """A blank for one number."""

    name: str  # which entry of a list it is, or "" if it is the whole answer
    answer: float
    tolerance: float
    mistakes: Sequence[tuple[str, float]]  # each piece of advice, with the number that earns it


@dataclass(frozen=True)
class Option:
    """One option of a choice. Its text starts with its letter, which the solution names."""

    text: str
    right: bool
    advice: str


def numbers_of(part: Part) -> list[Number]:
    """Return the blanks of a part that is not a choice."""
    blanks = []
    for index, name in enumerate(part.entries or [""]):
        answer = float(np.ravel(part.answer)[index])
        mistakes: list[tuple[str, float]] = []
        for advice, values in part.mistakes:
            wrong = float(np.ravel(values)[index])
            # A mistake may leave this entry right, or give the same number as an earlier mistake.
            taken = [answer, *(value for _, value in mistakes)]
            if all(abs(wrong - value) > 2 * TOLERANCE for value in taken):
                mistakes.append((advice, wrong))
        blanks.append(Number(name, answer, 0 if part.whole else TOLERANCE, mistakes))
    return blanks


def options_of(part: Part) -> list[Option]:
    """Return the options of a part that is a choice."""
    return [
        Option(f"({letter}) {text}", letter == part.answer, part.advice(letter))
        for letter, text in part.options.items()
    ]


def typed(value: float) -> str:
    """Write a number as the importers read it: with a hyphen for minus, and no exponent.

    >>> typed(-2 / 3), typed(1e-7), typed(1200)
    ('-0.667', '0', '1200')
    """
    return shown(value).replace("−", "-")
