"""Choosing data on which every listed mistake of an exercise gives a wrong answer."""

from collections.abc import Iterable, Sequence

from .definition import Exercise, apply
from .judges import Case


def passing_mistakes(exercise: Exercise, cases: Sequence[Case]) -> list[str]:
    """Return the advice of each listed mistake that would be marked right on all these cases."""
    passing = dict(exercise.mistakes)
    for case in cases:
        if not passing:
            break
        due = apply(exercise.solution, case)
        for advice, mistaken in list(passing.items()):
            try:
                refused = exercise.judge(apply(mistaken, case), due, case) is not None
            except Exception:  # a student's answer that crashed would be refused too
                refused = True
            if refused:
                del passing[advice]
    return list(passing)


def telling_seed(exercise: Exercise, seeds: Iterable[int]) -> int:
    """Return the first seed on whose data no listed mistake passes, or else the fewest do."""
    counts: dict[int, int] = {}
    for seed in seeds:
        counts[seed] = len(passing_mistakes(exercise, exercise.cases_for(seed)))
        if counts[seed] == 0:
            break
    return min(counts, key=counts.__getitem__)
