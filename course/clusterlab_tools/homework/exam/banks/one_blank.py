"""Choosing the one blank of a drill that Canvas will ask.

Every variant asks the same blank, so that all the students have a task of the same kind.
"""

from collections import Counter
from collections.abc import Sequence
from statistics import mean
from typing import NamedTuple

import numpy as np

from clusterlab.exercises.drills.parts import DECIMALS
from clusterlab.exercises.drills.question import Question

COIN_TOSS, HARD_TO_GUESS = 0.5, 0.3  # how often a guess is right


class Place(NamedTuple):
    """Where a blank is. Both numbers count from 0, and a part that is no list has one entry."""

    part: int
    entry: int


def blank_to_ask(questions: Sequence[Question]) -> Place:
    """Return the blank that tells most about a student.

    A coin toss is the last resort. Of the other blanks, prefer one that is worth more points, then
    one that is hard to guess, then one that builds on earlier parts, and then a later one.
    """

    def merit(place: Place) -> tuple[float, float, bool, bool, Place]:
        part, luck = questions[0].parts[place.part], guessing_rate(questions, place)
        return (
            -luck if luck >= COIN_TOSS else 0,
            1 if part.entries else part.points,  # one entry is not the work of a whole list
            luck <= HARD_TO_GUESS,
            part.follows is not None,
            place,
        )

    return max(set.intersection(*map(_places, questions)), key=merit)


def _places(question: Question) -> set[Place]:
    return {
        Place(index, entry)
        for index, part in enumerate(question.parts)
        for entry in range(len(part.entries) or 1)
    }


def guessing_rate(questions: Sequence[Question], place: Place) -> float:
    """Return how often a student is right with the commonest answer, or by choosing blindly."""
    parts = [question.parts[place.part] for question in questions]
    answers = Counter(
        part.options[part.answer]
        if isinstance(part.answer, str)
        else round(np.ravel(part.answer)[place.entry], DECIMALS)
        for part in parts
    )
    blindly = mean(1 / len(part.options) if part.options else 0 for part in parts)
    return max(max(answers.values()) / len(parts), blindly)
