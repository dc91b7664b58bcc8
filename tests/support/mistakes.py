"""Trying the mistakes that an exercise lists."""

from dataclasses import replace

from clusterlab.exercises.checker.calling import Outcome
from clusterlab.exercises.checker.definition import ValueExercise, apply
from clusterlab.exercises.checker.examining import examine, judge_function


def is_refused(exercise, mistaken, seed):
    """Say whether a listed mistake is marked wrong. Its cases are tried only until one fails."""
    cases = exercise.cases_for(seed)
    if isinstance(exercise, ValueExercise):
        return not examine(exercise, apply(mistaken, cases[0]), seed)
    exercise = replace(exercise, mistakes={})  # so that no time goes on finding advice
    return any(
        not judge_function(exercise, [Outcome("returned", apply(mistaken, case))], [case])
        for case in cases
    )
