"""Solving a question without the drill's own code.

A solver takes a `Sheet`, and yields the answer to each part in turn. Each yield gives back the
answer that was written down. So a solver can also carry on from a wrong one.
"""

import numpy as np

from . import choosing, hierarchies, judging, partitions, shapes, tables
from .reading import Sheet, exact

SOLVERS = {
    drill: solver
    for module in (partitions, hierarchies, choosing, shapes, tables, judging)
    for drill, solver in module.SOLVERS.items()
}


def answers_to(question, written=()):
    """Yield each part's answer, after the first parts were answered as in `written`."""
    steps, last = SOLVERS[question.id](Sheet.of(question)), None
    for index in range(len(question.parts)):
        last = steps.send(last)
        yield last if isinstance(last, str) else np.array(last, float).tolist()
        if index < len(written):
            last = written[index] if isinstance(last, str) else exact(written[index])[()]


def next_answer(question, written):
    """Return what follows from the answers so far, or None if they lead to a tie or nowhere."""
    answers = answers_to(question, written)
    try:
        return [next(answers) for _ in range(len(written) + 1)][-1]
    except (AssertionError, ZeroDivisionError):
        return None
