"""The drills of chapter 1."""

from math import isqrt

from numpy.random import Generator

from ...checker import ideas
from ..drawing import about, inner_places, pick, require_on_the_grid, whole_numbers
from ..parts import numeric, require, unless_right
from ..pictures import Grid
from ..question import Drill, Question, question
from ..sums import (
    added,
    are_multiples,
    averaged,
    barycentre,
    bullets,
    equals,
    every,
    mean_of,
    place,
    shown,
    squared,
    squares,
    term,
)
from ..workings import CENTRES, DIVIDED, NOT_DIVIDED

# The letters R, T and W mean something else in this drill.
POINTS = ["P₁", "P₂", "P₃", "P₄", "P₅", "P₆"]
COLUMNS = [
    ("the masses of five parcels", "kg"),
    ("the lengths of five journeys", "km"),
    ("the heights of five plants", "cm"),
    ("the lengths of five phone calls", "minutes"),
]


def within_between(rng: Generator, outcome: int) -> Question:
    sizes = pick(rng, [(2, 4), (3, 3), (4, 2)])
    centres = inner_places(rng, 2)
    clusters = [about(rng, centre, size) for centre, size in zip(centres, sizes, strict=True)]
    points = clusters[0] + clusters[1]
    require_on_the_grid(points)
    g = barycentre(points)
    require(are_multiples(g, 0.5))
    labels = [0] * sizes[0] + [1] * sizes[1]

    def within(flat: list[float]) -> float:
        return sum(squared(p, flat[2 * k : 2 * k + 2]) for p, k in zip(points, labels, strict=True))

    def between(flat: list[float]) -> float:
        return sizes[0] * squared(flat[:2], g) + sizes[1] * squared(flat[2:], g)

    flat = [*centres[0], *centres[1]]
    w, b = within(flat), between(flat)
    require(b > 0 and (b > w) == bool(outcome))

    listed = [f"{name} = {place(point)}" for name, point in zip(POINTS, points, strict=True)]
    pairs = [(point, centres[label]) for point, label in zip(points, labels, strict=True)]
    apart = [squared(centre, g) for centre in centres]
    return question(
        [
            "Six points are split into two clusters.",
            bullets(
                [
                    f"Cluster 0 holds {every(listed[: sizes[0]])}.",
                    f"Cluster 1 holds {every(listed[sizes[0] :])}.",
                ]
            ),
        ],
        numeric(
            "Where is the centre of each cluster, that is, its barycentre?",
            flat,
            [
                "A barycentre is the mean of a cluster's points. Take the mean of each coordinate.",
                bullets(f"For cluster {k}, {mean_of(c)}." for k, c in enumerate(clusters)),
            ],
            {NOT_DIVIDED: [x * sizes[k] for k in (0, 1) for x in centres[k]]},
            entries=CENTRES,
        ),
        numeric(
            "What is the inertia W within the clusters?",
            w,
            [
                f"""The barycentres are {place(centres[0])} and {place(centres[1])}. Find the
                squared distance from each point to the barycentre of its own cluster.""",
                bullets(f"{n}: {squares(*pair)}" for n, pair in zip(POINTS, pairs, strict=True)),
                f"So W = {added(squared(*pair) for pair in pairs)}.",
            ],
            {
                DIVIDED: w / 6,
                ideas.SQUARES("You added the distances. The inertia adds their squares."): sum(
                    squared(*pair) ** 0.5 for pair in pairs
                ),
                "That is the total inertia T. For W, measure each point from the barycentre of "
                "its own cluster.": w + b,
            },
            follows=within,
        ),
        numeric(
            "What is the inertia B between the clusters?",
            b,
            [
                f"""First find g, the barycentre of all six points: {mean_of(points)}. Then find
                the squared distance from each cluster's barycentre to g.""",
                bullets(f"Cluster {k}: {squares(c, g)}" for k, c in enumerate(centres)),
                f"""Multiply each by the size of its cluster, and add:
                B = {sizes[0]} × {shown(apart[0])} + {sizes[1]} × {shown(apart[1])} {equals(b)}.""",
            ],
            {
                ideas.HUYGENS(
                    "Each barycentre counts once for each of its points. Multiply its squared "
                    "distance by the size of its cluster."
                ): sum(apart),
                "That is the squared distance between the two centres. Measure each centre from "
                "the barycentre of all six points.": squared(*centres),
            },
            points=2,
            follows=lambda flat, _: between(flat),
        ),
        numeric(
            "What is the R² of this partition? Give it as a number from 0 to 1.",
            b / (w + b),
            f"""The total inertia is T = W + B = {added([w, b])}. So
            R² = B/T = {shown(b)}/{shown(w + b)} {equals(b / (w + b))}.""",
            {
                "That is W/T, the share that the clusters do not explain. R² is B/T.": w / (w + b),
                "You divided B by W. Divide it by the total inertia, T = W + B.": b / w,
            },
            follows=lambda _, w, b: b / (w + b),
        ),
        picture=Grid(points, POINTS, labels),
        points=points,
        names=POINTS,
        labels=labels,
    )


def standardising(rng: Generator, outcome: int) -> Question:
    moves = whole_numbers(rng, 4, -9, 9)
    moves.append(-sum(moves))
    total = sum(move**2 for move in moves)
    deviation = isqrt(total // 5)
    require(5 * deviation**2 == total and deviation > 1)
    (mean,), (row,) = whole_numbers(rng, 1, 15, 60), whole_numbers(rng, 1, 0, 4)
    require(mean + min(moves) > 0 and moves[row] != 0 and (moves[row] < 0) == bool(outcome))

    values = [mean + move for move in moves]
    what, unit = pick(rng, COLUMNS)
    z = pick(rng, [-1.5, -1.2, -0.8, -0.5, 0.5, 0.8, 1.2, 1.5])
    squares_of = " + ".join(f"{term(move)}²" for move in moves)
    return question(
        f"A column holds {what}, in {unit}. Its values are {every(values)}.",
        numeric(
            "What are the column's mean and its standard deviation? For the variance, divide by "
            "the number of values.",
            [mean, deviation],
            f"""The mean is {averaged(values)}. The differences from the mean are {every(moves)}.
            The variance is the mean of their squares: ({squares_of})/5 = {deviation**2}. The
            standard deviation is the square root of the variance: √{deviation**2} =
            {deviation}.""",
            {
                ideas.DEVIATIONS(
                    "You gave the variance. The standard deviation is its square root."
                ): [mean, deviation**2],
                ideas.DEVIATIONS(
                    "You divided by 4. In this course, the variance divides by the number of "
                    "values, which is 5."
                ): [mean, (total / 4) ** 0.5],
            },
            entries=["the mean", "the standard deviation"],
            points=2,
        ),
        numeric(
            f"We standardise the column. What does the value {values[row]} become?",
            moves[row] / deviation,
            f"""Subtract the mean, and divide by the standard deviation:
            ({values[row]} − {mean})/{deviation} {equals(moves[row] / deviation)}.""",
            {
                ideas.SIGNS(
                    "The sign is wrong. Subtract the mean from the value, not the value from the "
                    "mean."
                ): -moves[row] / deviation,
                ideas.DEVIATIONS(
                    "You divided by the variance. Divide by the standard deviation."
                ): moves[row] / deviation**2,
            },
            follows=lambda both: (values[row] - both[0]) / both[1],
        ),
        numeric(
            f"In the standardised column, a centre has the value {shown(z)}. What is that in "
            f"{unit}?",
            mean + z * deviation,
            f"""Undo the standardising. Multiply by the standard deviation, and then add the mean:
            {shown(z)} × {deviation} + {mean} {equals(mean + z * deviation)}.""",
            {
                "That is the difference from the mean. Now add the mean.": z * deviation,
                "Multiply by the standard deviation first, and add the mean afterwards.": (
                    unless_right((z + mean) * deviation, mean + z * deviation)
                ),
            },
            follows=lambda both, _: both[0] + z * both[1],
        ),
    )


DRILLS = [
    Drill("within-between", "The inertia within and between clusters", 1, within_between, 2),
    Drill("standardising", "Standardising a column", 1, standardising, 2),
]
