"""What the stepper says of each step, with this run's numbers."""

import numpy as np

from clusterlab import Step
from clusterlab._display import listing, number, plural

from ...core.wording import change, signed
from ...drawing.plane import Plane
from .prices import labels_of, prices, why_it_stays
from .run import KMeansRun

STARTS = {
    "points": "data points chosen at random",
    "box": "places chosen at random in the box around the data",
    "k-means++": "data points drawn by k-means++, which favours those far from earlier draws",
    "k-means||": "the weighted means of candidates drawn by k-means||",
}


def caption(run: KMeansRun, position: int, plane: Plane) -> str:
    """Say what happened at this step, and why."""
    step = run.steps[position]
    if position == run.start and run.seeding is not None:
        return run.seeding.last_words(plane)
    if position == 0:
        return _start(run, step)
    before = run.steps[position - 1]
    if step.phase == "transfer":
        text = _transfer(run, before, step, plane)
    elif step.phase == "repair":
        text = _repair(run, before, step, plane)
    elif step.phase == "assignment":
        text = _assignment(run, before, step, plane)
    else:
        text = _barycentre(run, before, step)
    if position == len(run.steps) - 1 and not step.converged and not run.code.failure:
        text += f" The run goes on, but the widget keeps only {plural(position, 'step')}."
    return text


def _start(run: KMeansRun, step: Step) -> str:
    k, init = len(step.centres), run.settings.init
    if step.inertia is not None:
        how = (
            "has the cluster that you gave it"
            if run.settings.labels is not None
            else "has a random cluster"
        )
        return (
            f"Initialisation: each point {how}, and each centre is the "
            f"{'median' if run.settings.by_medians else 'barycentre'} of its cluster. "
            f"The {run.settings.criterion} is {number(step.inertia)}."
        )
    how = f"on {STARTS[init]}" if isinstance(init, str) else "placed by hand"
    return f"Initialisation: {plural(k, 'centre')}, {how}. No point has a cluster yet."


def _inertia(run: KMeansRun, before: Step, step: Step) -> str:
    assert step.inertia is not None
    return f"The {run.settings.criterion} {change(before.inertia, step.inertia)}."


def _assignment(run: KMeansRun, before: Step, step: Step, plane: Plane) -> str:
    own = "assign" in run.code.functions
    title = "Assignment, by your code" if own else "Assignment"
    algorithm = "Lloyd's algorithm"
    if run.settings.by_medians:
        title, algorithm = "Assignment, by city-block distance", "k-medians"
    if len(step.moved) == 0:
        reason = "" if own else "every point is already nearest to its own centre, so "
        return (
            f"{title}: {reason}no point changes cluster. {algorithm} stops, in round "
            f"{step.iteration}, with {run.settings.criterion} {number(step.inertia or 0)}."
        )
    if before.labels is None:
        what = "each point joins a cluster" if own else "each point joins its nearest centre"
    else:
        who = plural(len(step.moved), "point")
        if len(step.moved) <= 4 and (plane.table.named or plane.kind == "line"):
            who = listing([plane.name(i) for i in step.moved])
        one = len(step.moved) == 1
        why = "" if own else f"{'is' if one else 'are'} nearer to another centre and "
        what = f"{who} (ringed) {why}{'changes' if one else 'change'} cluster"
    empty = np.flatnonzero(np.bincount(labels_of(step), minlength=len(step.centres)) == 0)
    warning = f" No point chose centre {listing(empty.tolist())}." if len(empty) else ""
    return f"{title}: the centres stay still, and {what}. {_inertia(run, before, step)}{warning}"


def _barycentre(run: KMeansRun, before: Step, step: Step) -> str:
    shifts = np.linalg.norm(step.centres - before.centres, axis=1)
    own = "barycentres" in run.code.functions
    title, where = (
        ("Barycentres, by your code", "where you send it")
        if own
        else ("Barycentres", "to the mean of its points")
    )
    if run.settings.by_medians:
        title, where = "Medians", "to the median of its points, column by column"
    farthest = int((shifts >= shifts.max() * (1 - 1e-9)).argmax())
    most = (
        f"Centre {farthest} moves farthest, by {number(shifts.max(), 3)}."
        if shifts.any()
        else "They are all there already."
    )
    return (
        f"{title}: the clusters stay as they are, and each centre moves {where}. "
        f"{most} {_inertia(run, before, step)}"
    )


def _repair(run: KMeansRun, before: Step, step: Step, plane: Plane) -> str:
    opening = f"Repair: cluster {step.emptied} is empty, so it has nothing to place its centre by."
    if len(step.moved) == 0:
        return (
            f"{opening} It is dropped, and the labels above it go down by one. "
            f"That leaves {plural(len(step.centres), 'cluster')}."
        )
    point = step.moved[0]
    donor = labels_of(before)[point]
    why = (
        f"the farthest point of cluster {donor}, which has the most inertia to share"
        if run.settings.empty == "split"
        else f"chosen at random, from cluster {donor}"
    )
    return f"{opening} It takes {plane.name(point)}, {why}. {_inertia(run, before, step)}"


def _transfer(run: KMeansRun, before: Step, step: Step, plane: Plane) -> str:
    assert step.point is not None
    assert step.costs is not None
    ending = (
        f"Pass {step.iteration} has moved no point, so Hartigan's algorithm stops, with inertia "
        f"{number(step.inertia or 0)}. No single transfer would lower it."
    )
    if step.converged and not run.settings.show_stays:
        return ending
    price = prices(plane.table.values, before, step.point)
    title = f"Transfer, pass {step.iteration}: {plane.name(step.point)}"
    if len(step.moved):
        return (
            f"{title} moves to cluster {price.cheapest}, and both centres move. "
            f"{_inertia(run, before, step)}\n"
            f"{price.formula()}. The cost is {signed(step.costs.min())}."
        )
    return f"{title} stays.\n{why_it_stays(price)}" + (f"\n{ending}" if step.converged else "")
