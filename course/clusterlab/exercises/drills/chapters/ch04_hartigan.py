"""The drill of chapter 4."""

from collections.abc import Sequence

from numpy.random import Generator

from ...checker import ideas
from ..drawing import about, inner_places, pick, require_on_the_grid, shuffled
from ..parts import numeric, require, unless_right
from ..pictures import Grid
from ..question import Drill, Question, question
from ..sums import (
    NAMES,
    Point,
    are_multiples,
    bullets,
    coordinates,
    equals,
    named,
    place,
    shown,
    squared,
    squares,
)
from ..workings import (
    DIVIDED,
    centres_of,
    centres_part,
    inertia_with,
    inertia_working,
    rows_of,
)

MOVERS = (0, 0, 1, 2, 3, 4)  # P moves more often, so that its cost is often negative


def _cost(near: float, far: float, size: int) -> float:
    """Return the cost of leaving a cluster of this size, among five points."""
    return (5 - size) / (6 - size) * far - size / (size - 1) * near


def _distances(points: Sequence[Point], labels: Sequence[int], row: int) -> list[float]:
    """Return a point's squared distances to its own centre and to the other one."""
    centres = centres_of(points, labels)
    return [squared(points[row], centres[k]) for k in (labels[row], 1 - labels[row])]


def _visit(points: Sequence[Point], labels: Sequence[int], row: int) -> tuple[float, str]:
    """Return the cost of transferring a point, and its sum."""
    size, (near, far) = labels.count(labels[row]), _distances(points, labels, row)
    cost = _cost(near, far, size)
    joining, leaving = f"{5 - size}/{6 - size} × {shown(far)}", f"{size}/{size - 1} × {shown(near)}"
    return cost, f"{joining} − {leaving} {equals(cost)}"


def _pass(points: Sequence[Point], start: Sequence[int]) -> list[str]:
    """Write one line for each visit of a pass."""
    labels, lines = list(start), []
    for row, name in enumerate(NAMES[:5]):
        if labels.count(labels[row]) == 1:
            lines.append(f"{name} is alone in its cluster, so it stays.")
            continue
        cost, working = _visit(points, labels, row)
        near, far = map(shown, _distances(points, labels, row))
        visit = f"""{name} has the squared distance {near} to its own centre, and {far} to the
            other. So ΔW = {working}."""
        if cost > 0:
            lines.append(f"{visit} That is positive, so {name} stays.")
            continue
        labels[row] = 1 - labels[row]
        first, second = map(place, centres_of(points, labels))
        lines.append(
            f"""{visit} That is negative, so {name} moves to cluster {labels[row]}.
            Centre 0 is now at {first}, and centre 1 is at {second}. Their clusters have the
            sizes {labels.count(0)} and {labels.count(1)}."""
        )
    return lines


def _draw(rng: Generator, mover: int) -> tuple[list[Point], list[int]]:
    """Draw five points whose barycentres are simple before and after `mover` changes cluster."""
    x, old, new = inner_places(rng, 3)
    if rng.random() < 0.7:
        staying, others = about(rng, old, 2, [x]), about(rng, new, 2, [x])
    else:
        staying, others = [old], about(rng, new, 3)
    require_on_the_grid([x, *staying, *others])
    own = pick(rng, [0, 1])
    rows = shuffled(rng, [(p, own) for p in staying] + [(p, 1 - own) for p in others])
    rows.insert(mover, (x, own))
    return [point for point, _ in rows], [label for _, label in rows]


def hartigan_pass(rng: Generator, outcome: int) -> Question:
    """In every other outcome, the point that moves is nearest to its own centre."""
    mover = MOVERS[outcome // 2]
    points, start = _draw(rng, mover)
    near, far = _distances(points, start, mover)
    require(near != far and (near < far) == bool(outcome % 2))
    end = [1 - label if row == mover else label for row, label in enumerate(start)]
    centres, last = centres_of(points, start), centres_of(points, end)
    require(are_multiples(last[0] + last[1], 0.5))
    for row, point in enumerate(points):
        labels, now = (start, centres) if row <= mover else (end, last)
        own, size = labels[row], labels.count(labels[row])
        if size > 1:
            cost = _cost(squared(point, now[own]), squared(point, now[1 - own]), size)
            require(abs(cost) > 0.1 and (cost < 0) == (row == mover))

    own, size = start[0], start.count(start[0])
    cost, working = _visit(points, start, 0)
    near, far = _distances(points, start, 0)
    to_own, to_other = (squares(points[0], centres[k]) for k in (own, 1 - own))
    inertia = inertia_with(points, end)
    return question(
        [
            f"""Hartigan's algorithm starts from this partition of five points: cluster 0 is
            {named(rows_of(start, 0))}, and cluster 1 is {named(rows_of(start, 1))}. A pass visits
            the points in the order P, Q, R, S, T.""",
            coordinates(points),
        ],
        centres_part("Where are the two centres at the start?", points, start),
        numeric(
            "At the start, what is the cost ΔW of transferring P to the other cluster? Give its "
            "sign too.",
            cost,
            [
                f"""P would leave cluster {own}, which has {size} points. It would join cluster
                {1 - own}, which has {5 - size} points.""",
                bullets(
                    [
                        f"The squared distance to its own centre is {to_own}.",
                        f"The squared distance to the other centre is {to_other}.",
                    ]
                ),
                f"""Joining a cluster of n points adds n/(n + 1) times the squared distance. Leaving
                a cluster of n points saves n/(n − 1) times the squared distance. The cost is what
                joining adds, minus what leaving saves: ΔW = {working}.""",
            ],
            {
                ideas.SIGNS(
                    "The sign is wrong. The cost is what joining adds, minus what leaving saves."
                ): -cost,
                ideas.SIZES(
                    "You compared the two squared distances alone. The centres move too, so "
                    "multiply each squared distance by its fraction."
                ): far - near,
                ideas.SIZES(
                    "Both fractions are upside down. The fraction for joining is below 1, and the "
                    "fraction for leaving is above 1."
                ): (6 - size) / (5 - size) * far - (size - 1) / size * near,
            },
            points=2,
            follows=lambda c: _cost(
                squared(points[0], c[2 * own :][:2]), squared(points[0], c[2 - 2 * own :][:2]), size
            ),
        ),
        numeric(
            "Make one whole pass. Which label does each point have at the end of it?",
            end,
            [
                """For each point in turn, ΔW is what joining the other cluster adds, minus what
                leaving its own cluster saves. Each of these is a fraction times a squared distance.
                After a transfer, use the new centres and the new sizes.""",
                bullets(_pass(points, start)),
            ],
            {
                ideas.SIZES(
                    "Those are the labels at the start. One of the points has a negative cost. A "
                    "point may move even when it is nearest to its own centre."
                ): start
            },
            entries=[f"the label of {name}" for name in NAMES[:5]],
            whole=True,
            points=2,
        ),
        numeric(
            "What is the inertia W at the end of the first pass?",
            inertia,
            inertia_working(points, end),
            {
                "That is the inertia at the start, before the pass.": inertia_with(points, start),
                DIVIDED: unless_right(inertia / 5, inertia),
            },
            follows=lambda _, __, labels: inertia_with(points, labels),
        ),
        picture=Grid(points, NAMES[:5], start),
        points=points,
        labels=start,
    )


DRILLS = [
    Drill("hartigan-pass", "A pass of Hartigan's algorithm", 4, hartigan_pass, 2 * len(MOVERS))
]
