"""The drill of chapter 0."""

from numpy.random import Generator

from ...checker import ideas
from ..drawing import on_a_grid
from ..parts import numeric, require
from ..pictures import Grid
from ..question import Drill, Question, question
from ..sums import (
    NAMES,
    are_multiples,
    barycentre,
    bullets,
    coordinates,
    mean_of,
    named,
    place,
    split,
    squared,
    squares,
)
from ..workings import FARTHEST, NOT_DIVIDED, assignment_working, nearest_centres, rows_of


def nearest_centre(rng: Generator, outcome: int) -> Question:
    *points, first, second = on_a_grid(rng, 7)
    centres = [first, second]
    labels = nearest_centres(points, centres)
    require(1 <= sum(labels) <= 3)
    cluster = split(points, labels)[0]
    moved = barycentre(cluster)
    require(are_multiples(moved, 0.25))

    distances = [squared(points[0], centre) for centre in centres]
    return question(
        [
            f"""k-means is running on these five points. Centre 0 is at {place(first)}, and centre
            1 is at {place(second)}. The picture calls the centres c₀ and c₁.""",
            coordinates(points),
        ],
        numeric(
            "What is the squared distance from P to each centre?",
            distances,
            [
                "Subtract the coordinates, square the two differences, and add the squares.",
                bullets(f"To centre {k}: {squares(points[0], c)}" for k, c in enumerate(centres)),
            ],
            {
                ideas.SQUARES(
                    "Those are the distances. For a squared distance, do not take the square root."
                ): [distance**0.5 for distance in distances],
                ideas.SQUARES("Square each of the two differences before you add them."): [
                    abs(points[0][0] - x) + abs(points[0][1] - y) for x, y in centres
                ],
            },
            entries=["to centre 0", "to centre 1"],
            whole=True,
        ),
        numeric(
            "Each point joins its nearest centre. The number of that centre, 0 or 1, is the "
            "point's *label*. Which label does each point get?",
            labels,
            assignment_working(points, centres),
            {FARTHEST: [1 - label for label in labels]},
            entries=[f"the label of {name}" for name in NAMES[:5]],
            whole=True,
        ),
        numeric(
            "When each point has joined its nearest centre, centre 0 moves to the barycentre of "
            "its cluster. Where is that?",
            moved,
            f"""Cluster 0 is {named(rows_of(labels, 0))}. Take the mean of each coordinate:
            {mean_of(cluster)}.""",
            {
                NOT_DIVIDED: [x * len(cluster) for x in moved],
                "The old centre is not one of the points. Leave it out of the mean.": barycentre(
                    [*cluster, first]
                ),
            },
            entries=["x", "y"],
            follows=lambda _, labels: barycentre(split(points, labels)[0]),
        ),
        picture=Grid([*points, *centres], [*NAMES[:5], "c₀", "c₁"], [-1] * 5 + [0, 1]),
        points=points,
        centres=centres,
    )


DRILLS = [Drill("nearest-centre", "One round of k-means", 0, nearest_centre)]
