"""The drill of chapter 3."""

from numpy.random import Generator

from ..drawing import about, different, inner_places, require_on_the_grid, shuffled
from ..parts import numeric, require
from ..pictures import Grid
from ..question import Drill, Question, question
from ..sums import NAMES, are_multiples, coordinates, named, squared
from ..workings import (
    DIVIDED,
    FARTHEST,
    assignment_working,
    centres_of,
    centres_part,
    inertia_with,
    inertia_working,
    nearest_centres,
)


def lloyd_run(rng: Generator, outcome: int) -> Question:
    # Three points seldom have a simple mean by luck, so both triples are drawn to have one.
    points = [point for centre in inner_places(rng, 2) for point in about(rng, centre, 3)]
    require_on_the_grid(points)
    points = shuffled(rng, points)
    start = different(rng, 2, 1, 5)  # never P, which is the solution's example
    first = nearest_centres(points, [points[i] for i in start])
    require(2 <= sum(first) <= 4)
    centres = centres_of(points, first)
    require(are_multiples(centres[0] + centres[1], 0.5))
    second = nearest_centres(points, centres)
    require(2 <= sum(second) <= 4 and second != first)
    last = centres_of(points, second)
    require(are_multiples(last[0] + last[1], 0.5) and nearest_centres(points, last) == second)

    by_old_centres = [squared(p, centres[k]) for p, k in zip(points, second, strict=True)]
    inertia = inertia_with(points, second)
    labels = [f"the label of {name}" for name in NAMES[:6]]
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
            assignment_working(points, [points[i] for i in start]),
            {FARTHEST: [1 - label for label in first]},
            entries=labels,
            whole=True,
        ),
        centres_part(
            "After the first assignment, the centres move. Where do they go?",
            points,
            first,
            follows=lambda labels: sum(centres_of(points, labels), ()),
        ),
        numeric(
            "Do the second assignment, with the centres that have moved once. Which label does "
            "each point get?",
            second,
            [
                *assignment_working(points, centres),
                f"So only {named(moved)} {'change' if moved[1:] else 'changes'} cluster.",
            ],
            {
                "Those are the labels of the first assignment. The centres have moved since "
                "then, so measure every distance again.": first,
                FARTHEST: [1 - label for label in second],
            },
            entries=labels,
            whole=True,
            follows=lambda _, c: nearest_centres(points, [c[:2], c[2:]]),
        ),
        numeric(
            "After the second assignment, the centres move once more, and then no label changes. "
            "What is the inertia W of this final partition?",
            inertia,
            inertia_working(points, second),
            {
                "You measured from the old centres. Move each centre to the barycentre of its "
                "new cluster first.": sum(by_old_centres),
                DIVIDED: inertia / 6,
            },
            points=2,
            follows=lambda _, __, labels: inertia_with(points, labels),
        ),
        picture=Grid(points, NAMES[:6]),
        points=points,
        centres=[points[i] for i in start],
    )


DRILLS = [Drill("lloyd-run", "A run of Lloyd's algorithm", 3, lloyd_run)]
