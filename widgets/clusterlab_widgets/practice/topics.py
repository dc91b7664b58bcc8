"""Which drills to practise, and which of them to ask next."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import TypeAlias

import numpy as np
from numpy.random import Generator

from clusterlab.exercises.drills.catalogue import all_drills, find_drill
from clusterlab.exercises.drills.question import Drill
from clusterlab.exercises.drills.record import Form

Topics: TypeAlias = int | str | Iterable[int | str] | None


def drills_of(topics: Topics) -> list[Drill]:
    """Return the drills of these chapters and ids, in the order of the course."""
    every = list(all_drills().values())
    if topics is None:
        return every
    wanted: list[Drill] = []
    for topic in (
        topics if isinstance(topics, Iterable) and not isinstance(topics, str) else [topics]
    ):
        if isinstance(topic, str) and not topic.isdecimal():
            wanted.append(find_drill(topic))
        elif isinstance(topic, str | Integral) and not isinstance(topic, bool):
            if not (found := [drill for drill in every if drill.chapter == int(topic)]):
                raise ValueError(
                    f"There is no practice for chapter {topic}. The chapters go from "
                    f"{every[0].chapter} to {every[-1].chapter}."
                )
            wanted += found
        else:
            raise TypeError(
                f"A topic is a chapter's number, such as 3, or a drill's id, such as "
                f'"{every[0].id}". You gave {topic!r}.'
            )
    if not wanted:
        raise ValueError("The list of topics is empty. Leave it out to practise every topic.")
    return [drill for drill in every if drill in wanted]


def next_drill(rng: Generator, drills: Sequence[Drill], forms: Mapping[str, Form]) -> Drill:
    """Draw a drill. One that is always missed comes six times as often as one that is mastered."""
    missed = np.array([1 - forms[each.id].share if each.id in forms else 0.4 for each in drills])
    weights = 1 + 5 * missed
    return drills[rng.choice(len(drills), p=weights / weights.sum())]
