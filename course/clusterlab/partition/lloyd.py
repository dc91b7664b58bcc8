"""Lloyd's algorithm (Lloyd 1957, published 1982; Forgy 1965): the centres mobiles, or H-means."""

from collections.abc import Iterator

import numpy as np

from .._arrays import Matrix
from .repair import repairs
from .results import Step
from .rules import Rules


def alternate(points: Matrix, step: Step, rules: Rules) -> Iterator[Step]:
    """Yield the steps that follow `step`: assignment, barycentres, assignment, and so on."""
    assign, barycentres, within = rules.norm.assign, rules.norm.centres, rules.norm.within
    for iteration in range(1, rules.max_iter + 1):
        before, centres = step.inertia, step.centres

        # Assignment: the centres stay, and each point joins the nearest.
        labels = assign(points, centres)
        moved = np.flatnonzero(labels != (-1 if step.labels is None else step.labels))
        if len(moved) == 0:
            yield Step(
                "assignment", step.labels, centres, before, iteration=iteration, converged=True
            )
            return
        inertia = within(points, labels, centres)
        step = Step("assignment", labels, centres, inertia, moved, iteration=iteration)
        yield step

        for repair in repairs(points, step, rules):
            assert repair.labels is not None
            labels, centres = repair.labels, repair.centres
            yield repair

        # Barycentres: the clusters stay, and each centre goes to the mean of its points.
        centres = barycentres(points, labels, len(centres))
        inertia = within(points, labels, centres)
        done = rules.stalled(before, inertia)
        step = Step("barycentre", labels, centres, inertia, iteration=iteration, converged=done)
        yield step
        if done:
            return
