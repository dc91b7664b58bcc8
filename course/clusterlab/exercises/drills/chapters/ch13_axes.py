"""The drill of chapter 13."""

from collections.abc import Sequence

from numpy.random import Generator

from ...checker import ideas
from ..drawing import about, inner_places, lowest, pick, require_on_the_grid, shuffled
from ..parts import choice, numeric, require
from ..pictures import Grid
from ..question import Drill, Question, question
from ..sums import (
    NAMES,
    Point,
    added,
    bullets,
    coordinates,
    equals,
    every,
    mean_of,
    place,
    shown,
    squared,
    term,
)


def _scores(points: Sequence[Point], g: Point, u: Point) -> list[float]:
    return [(x - g[0]) * u[0] + (y - g[1]) * u[1] for x, y in points]


def _kept(scores: Sequence[float]) -> float:
    return sum(score**2 for score in scores)


def _kept_working(scores: Sequence[float]) -> str:
    return f"{' + '.join(f'{term(score)}²' for score in scores)} {equals(_kept(scores))}"


def project_on_an_axis(rng: Generator, outcome: int) -> Question:
    (g,) = inner_places(rng, 1)
    points = about(rng, g, 4)
    require_on_the_grid([g, *points])
    points = shuffled(rng, points)
    u = pick(rng, [(0.6, 0.8), (0.8, 0.6), (0.6, -0.8), (0.8, -0.6)])
    axes: dict[str, Point] = {
        "The axis with the direction u": u,
        "The axis at a right angle to u": (-u[1], u[0]),
        "The horizontal axis": (1, 0),
        "The vertical axis": (0, 1),
    }
    kept, across, level, upright = (_kept(_scores(points, g, each)) for each in axes.values())
    require(lowest([-kept, -across, -level, -upright], 0.5) == outcome)

    scores, total = _scores(points, g, u), level + upright
    return question(
        [
            f"""An axis passes through the barycentre of these four points. Its direction is
            u = {place(u)}, which has the length 1.""",
            coordinates(points),
        ],
        numeric(
            "What is the score of each point on this axis?",
            scores,
            [
                f"""First find the barycentre: {mean_of(points)}. Subtract it from each point, and
                take the dot product with u.""",
                bullets(
                    f"{name}: ({x} − {g[0]}) × {u[0]} + ({y} − {g[1]}) × {term(u[1])} "
                    f"{equals(score)}"
                    for name, (x, y), score in zip(NAMES, points, scores, strict=False)
                ),
            ],
            {
                "Subtract the barycentre from each point before you take the dot product.": _scores(
                    points, (0, 0), u
                ),
                ideas.SIGNS(
                    "The signs are wrong. Subtract the barycentre from the point, not the point "
                    "from the barycentre."
                ): [-score for score in scores],
            },
            entries=[f"the score of {name}" for name in NAMES[:4]],
            points=2,
        ),
        numeric(
            "How much inertia does this axis keep?",
            kept,
            f"Add the squares of the scores: {_kept_working(scores)}.",
            {
                ideas.SUM_OR_MEAN(
                    "That is the mean of the squares. The inertia is their sum."
                ): kept / 4,
                ideas.SQUARES("Square each score before you add."): sum(map(abs, scores)),
            },
            follows=_kept,
        ),
        numeric(
            "What share of the total inertia does this axis keep? Give it as a number from 0 to 1.",
            kept / total,
            f"""The total inertia adds the squared distances from the points to their barycentre:
            {added(squared(point, g) for point in points)}. So the share is
            {shown(kept)}/{shown(total)} {equals(kept / total)}.""",
            {
                "That is the share that the axis loses.": across / total,
                "You divided by the inertia that is lost. Divide by the total inertia.": kept
                / across
                if across
                else None,
            },
            follows=lambda _, kept: kept / total,
        ),
        choice(
            rng,
            "Each of these four axes passes through the barycentre. Which keeps the most inertia?",
            dict(enumerate(axes)),
            outcome,
            [
                "Two axes at a right angle together keep the total inertia.",
                bullets(
                    [
                        f"The axis with the direction u keeps {shown(kept)}.",
                        f"""The axis at a right angle to u keeps the rest of the total:
                    {shown(total)} − {shown(kept)} {equals(across)}.""",
                        f"""On the horizontal axis, the scores are
                        {every(_scores(points, g, (1, 0)))}. It keeps
                        {_kept_working(_scores(points, g, (1, 0)))}.""",
                        f"The vertical axis keeps the rest: {shown(total)} − {shown(level)} "
                        f"{equals(upright)}.",
                    ]
                ),
            ],
            lambda _: (
                "Find what each axis keeps. Two axes at a right angle together keep the total "
                "inertia, which saves half of the work."
            ),
            follows=lambda _, kept, __: lowest([-kept, kept - total, -level, -upright]),
        ),
        picture=Grid(points, NAMES[:4]),
        points=points,
    )


DRILLS = [Drill("project-on-an-axis", "The inertia that an axis keeps", 13, project_on_an_axis, 4)]
