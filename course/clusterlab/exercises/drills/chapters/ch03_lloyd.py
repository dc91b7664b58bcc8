"""The drill of chapter 3."""

from collections.abc import Sequence

from numpy.random import Generator

from ...checker import ideas
from ..drawing import different, lowest, on_a_grid
from ..parts import numeric, require
from ..pictures import Grid
from ..question import Drill, Question, question
from ..sums import (
    NAMES,
    Point,
    are_multiples,
    barycentre,
    coordinates,
    inertia_of,
    named,
    place,
    split,
    squared,
    squares,
    table,
)
from ..workings import CENTRES, barycentres_working, inertia_working


def _assigned(points: Sequence[Point], centres: Sequence[Point]) -> list[int]:
    return [lowest([squared(point, centre) for centre in centres]) for point in points]


def _centres(points: Sequence[Point], labels: Sequence[float]) -> list[Point]:
    return [barycentre(cluster) for cluster in split(points, labels)]


def _assignment(points: Sequence[Point], centres: Sequence[Point]) -> list[str]:
    return [
        f"""Find the squared distance from each point to each centre. From P to centre 0, for
        example, it is {squares(points[0], centres[0])}. Each point takes the label of the lower
        number in its column.""",
        table(
            ["Point", *NAMES[: len(points)]],
            *(
                [f"To centre {k}, at {place(centre)}", *(squared(p, centre) for p in points)]
                for k, centre in enumerate(centres)
            ),
            ["Label", *_assigned(points, centres)],
        ),
    ]


def lloyd_run(rng: Generator, outcome: int) -> Question:
    points = on_a_grid(rng, 6)
    start = different(rng, 2, 1, 5)  # never P, which is the solution's example
    first = _assigned(points, [points[i] for i in start])
    require(2 <= sum(first) <= 4)
    centres = _centres(points, first)
    require(are_multiples(centres[0] + centres[1], 0.5))
    second = _assigned(points, centres)
    require(2 <= sum(second) <= 4 and second != first)
    last = _centres(points, second)
    require(are_multiples(last[0] + last[1], 0.5) and _assigned(points, last) == second)

    clusters = split(points, first)
    by_old_centres = [squared(p, centres[k]) for p, k in zip(points, second, strict=True)]
    inertia = sum(map(inertia_of, split(points, second)))
    labels = [f"the label of {name}" for name in NAMES[:6]]
    farthest = ideas.NEAREST("Each point goes to its nearest centre. You chose the farther one.")
    moved = [i for i in range(6) if first[i] != second[i]]
    return question(
        [
            f"""Run Lloyd's algorithm on these six points, with k = 2. Centre 0 starts at
            {NAMES[start[0]]}, and centre 1 starts at {NAMES[start[1]]}.""",
            coordinates(points),
        ],
        numeric(
            "Do the first assignment. Which label, 0 or 1, does each point get?",
            first,
            _assignment(points, [points[i] for i in start]),
            {farthest: [1 - label for label in first]},
            entries=labels,
            whole=True,
        ),
        numeric(
            "After the first assignment, the centres move. Where do they go?",
            centres[0] + centres[1],
            [
                "Each centre moves to the barycentre of its cluster.",
                barycentres_working(points, first),
            ],
            {
                ideas.SUM_OR_MEAN(
                    "Those are the sums of the coordinates. Divide each sum by the number of "
                    "points in its cluster."
                ): [x * len(c) for c in clusters for x in barycentre(c)],
                "You have exchanged the two centres. Give centre 0 first.": centres[1] + centres[0],
            },
            entries=CENTRES,
            follows=lambda labels: sum(_centres(points, labels), ()),
        ),
        numeric(
            "Do the second assignment, with the centres that have moved once. Which label does "
            "each point get?",
            second,
            [
                *_assignment(points, centres),
                f"So only {named(moved)} {'change' if moved[1:] else 'changes'} cluster.",
            ],
            {
                "Those are the labels of the first assignment. The centres have moved since "
                "then, so measure every distance again.": first,
                farthest: [1 - label for label in second],
            },
            entries=labels,
            whole=True,
            follows=lambda _, c: _assigned(points, [c[:2], c[2:]]),
        ),
        numeric(
            "After the second assignment, the centres move once more, and then no label changes. "
            "What is the inertia W of this final partition?",
            inertia,
            inertia_working(points, second),
            {
                "You measured from the old centres. Move each centre to the barycentre of its "
                "new cluster first.": sum(by_old_centres),
                ideas.SUM_OR_MEAN(
                    "The inertia is the sum of the squared distances. Do not divide it by the "
                    "number of points."
                ): inertia / 6,
            },
            points=2,
            follows=lambda _, __, labels: sum(map(inertia_of, split(points, labels))),
        ),
        picture=Grid(points, NAMES[:6]),
        points=points,
        start=start,
    )


DRILLS = [Drill("lloyd-run", "A run of Lloyd's algorithm", 3, lloyd_run)]
