"""Predict: the learner names the point that will change cluster, and is told why or why not."""

import numpy as np

from clusterlab._display import listing, number, plural

from ...core.quiz import Answer, Question
from ...core.wording import sentence
from ...drawing.clouds import rings
from ...drawing.plane import Plane
from ...player.layers import ALERT, GOOD
from .prices import labels_of, prices, why_it_stays
from .run import KMeansRun

NOBODY = "nobody"


def settling_step(run: KMeansRun, position: int) -> int | None:
    """Return the step that a prediction made at `position` is about, if one can be made there."""
    step = run.steps[position]
    passed_over = step.phase == "transfer" and len(step.moved) == 0
    if step.labels is None or passed_over or position + 1 == len(run.steps):
        return None
    if run.steps[position + 1].phase not in ("assignment", "transfer"):
        return None
    later = range(position + 1, len(run.steps))
    return next((i for i in later if len(run.steps[i].moved) or run.steps[i].converged), None)


def question(run: KMeansRun, position: int) -> Question | None:
    """Return what is asked at `position`. A click on a point answers it too, so `judge` decides."""
    if settling_step(run, position) is None:
        return None
    if run.steps[position + 1].phase == "assignment":
        text = "Predict: find a point that will change cluster at the next assignment."
    else:
        text = "Predict: which point will move next? Points are visited in the table's order."
    return Question(text, {NOBODY: "No point will change cluster"}, [], "")


def judge(run: KMeansRun, position: int, point: int | None) -> Answer | None:
    """Judge the prediction that `point`, or no point at all, will change cluster."""
    settled = settling_step(run, position)
    if settled is None:
        return None
    before, step, plane = run.steps[position], run.steps[settled], run.plane
    movers = step.moved.tolist()
    right = not movers if point is None else point in movers
    if step.phase == "assignment":
        why = _by_distance(run, position, plane, point)
    else:
        why = _by_price(run, position, plane, point, movers)
    if point is not None and not right and not movers:
        why += " In fact no point changes cluster."
    if plane.kind == "projection" and not right and before.labels is not None:
        why += " The flat picture can mislead: distances count every column."
    marks = [] if point is None else [rings(plane, [point], GOOD if right else ALERT, gap=7)]
    return Answer(settled, right, why, marks)


def _by_distance(run: KMeansRun, position: int, plane: Plane, point: int | None) -> str:
    before, step = run.steps[position : position + 2]
    if point is None and len(step.moved) == 0:
        return "No point is nearer to another centre than to its own."
    lead = ""
    if point is None:
        point = int(step.moved[0])
        lead = (
            f"{plural(len(step.moved), 'point')} changed cluster: "
            f"{listing([plane.name(i) for i in step.moved], 3)}. "
        )
    distances = np.linalg.norm(
        before.centres - plane.table.values[point], 1 if run.settings.by_medians else 2, axis=1
    )
    home, name = labels_of(before)[point], sentence(plane.name(point), plane.table.named)
    if len(distances) == 1:
        return "There is no other centre to go to."
    rival = int(np.where(np.arange(len(distances)) == home, np.inf, distances).argmin())
    own, other = number(distances[home], 3), number(distances[rival], 3)
    if own == other:
        own, other = number(distances[home], 7), number(distances[rival], 7)
    tie = " (a tie goes to the lowest label)" if distances[home] == distances[rival] else ""
    outcome = "moved" if point in step.moved else "stayed"
    return (
        f"{lead}{name} was {own} from its centre, {home}, and {other} from centre {rival}, "
        f"so it {outcome}{tie}."
    )


def _by_price(
    run: KMeansRun, position: int, plane: Plane, point: int | None, movers: list[int]
) -> str:
    if point is None:
        if movers:
            return f"For {plane.name(movers[0])}, leaving saved more than joining cost."
        return "For every point, joining another cluster adds at least what leaving saves."
    before, points = run.steps[position], plane.table.values
    price, name = prices(points, before, point), sentence(plane.name(point), plane.table.named)
    if point in movers:
        nearest = price.squared.argmin() == price.home
        return (
            f"{name} was nearest to its own centre, yet moving paid."
            if nearest
            else f"{name} was the first point visited whose move paid."
        )
    if movers and price.joining[price.cheapest] < price.saving * (1 - 1e-9):
        return (
            f"Moving {plane.name(point)} would have paid too, "
            f"but {plane.name(movers[0])} was visited first."
        )
    return f"{name} stays. {why_it_stays(price)}"
