"""The exercises of chapter 5."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from .._arrays import Matrix, Vector
from ..partition.criterion import squared_distances
from . import library as cl
from .definition import FunctionExercise, ValueExercise, choice
from .judges import Case, exactly, to_decimals


def _two_drawn(rng: Generator) -> Case:
    while True:
        points = np.sort(rng.choice(20, size=5, replace=False))
        centres = points[[0, 3]]
        gaps = np.abs(points[:, None] - centres).min(axis=1)
        if gaps[1] == points[1] - points[0] and len(set(gaps)) == 4 and gaps[4] > 2:
            facts = {"points": points, "centres": centres, "x": points[4]}
            return facts | {"gaps": gaps, "squares": gaps**2, "total": (gaps**2).sum()}


BY_HAND = ValueExercise(
    id="plus-plus-by-hand",
    title="One draw by hand",
    name="chance",
    prompt="""
        The points are <<points>>, and k-means++ has already drawn <<centres>>. What is the chance
        that it draws <<x>> next? Give a number between 0 and 1, to three decimals.
        """,
    given=_two_drawn,
    solution=lambda squares: squares[-1] / squares.sum(),
    judge=to_decimals(3),
    working="""
        The distances to the nearest centre are <<gaps>>. Their squares are <<squares>>, which add
        up to <<total>>. The chance is the last square over that total.
        """,
    hints=["Find D for each point: the distance to whichever of the two centres is nearer."],
    mistakes={
        "The chance goes with the square of the distance.": lambda gaps: gaps[-1] / gaps.sum(),
        "Give a chance between 0 and 1, not a whole percentage.": lambda squares: round(
            100 * squares[-1] / squares.sum()
        ),
        "Give a number between 0 and 1, not a percentage.": lambda squares: (
            100 * squares[-1] / squares.sum()
        ),
    },
)


def draw_chances(X: Matrix, centres: Matrix) -> Vector:
    """Return the chance that k-means++ draws each row of X next."""
    squared = np.array([((centres - x) ** 2).sum(axis=1).min() for x in X])
    return squared / squared.sum()


def _partly_seeded(rng: Generator) -> list[tuple[Any, ...]]:
    line = np.array([[0.0], [1], [3], [10]])
    clouds = [rng.normal(size=size).round(1) for size in [(6, 2), (9, 3), (30, 5)]]
    return [(line, line[:1]), (line, line[[0, 3]]), *((X, X[: X.shape[1]]) for X in clouds)]


def _in_proportion(weigh: Any) -> Any:
    def chances(X: Matrix, centres: Matrix) -> Vector:
        weights = weigh(squared_distances(X, centres))
        return weights / weights.sum()

    return chances


CHANCES = FunctionExercise(
    id="draw-chances",
    context="""
        k-means++ draws each new centre from the points, with a chance in proportion to the squared
        distance to the nearest centre so far.
        """,
    title="Write the chances",
    prompt="""
        Write `draw_chances(X, centres)`. `centres` holds the rows drawn so far, at least one.
        Return one probability for each row of `X`. With it,
        `np.random.default_rng().choice(len(X), p=...)` makes the next draw.
        """,
    solution=draw_chances,
    cases=_partly_seeded,
    hints=[
        "For one point `x`, D² is the smallest entry of `((centres - x) ** 2).sum(axis=1)`.",
        "Divide the array of all the D² by its sum.",
    ],
    mistakes={
        "Those are in proportion to D. Square it.": _in_proportion(lambda d: d.min(axis=1) ** 0.5),
        "D is the distance to the nearest centre, not only the latest.": _in_proportion(
            lambda d: d[:, -1]
        ),
        "Take the nearest centre, not the sum over all of them.": _in_proportion(
            lambda d: d.sum(axis=1)
        ),
        "Those are the D². Divide by their sum.": lambda X, centres: squared_distances(
            X, centres
        ).min(axis=1),
    },
)


def _a_crowd(rng: Generator) -> Case:
    n, distance = int(rng.choice([100, 400, 900, 2500])), int(rng.integers(3, 13))
    return {"n": n, "distance": distance, "weight": n * distance**2}


OUTLIER = ValueExercise(
    id="lure-the-draw",
    context="""
        The centres are being drawn by k-means++.
        """,
    title="Lure the draw",
    name="far_enough",
    prompt="""
        On a line, <<n>> points lie at 0, and <<n>> more at <<distance>>. One outlier lies at some
        $t > 0$. The first centre has fallen at 0. From which $t$ on is the outlier at least as
        likely to be drawn next as the whole second group?
        """,
    given=_a_crowd,
    solution=lambda weight: weight**0.5,
    judge=to_decimals(2),
    working="""
        The second group weighs <<n>> × <<distance>>² = <<weight>>, and the outlier weighs t². They
        are level at t = <<answer>>. Always taking the farthest point would be fooled by any t above
        <<distance>>.
        """,
    hints=["Add up D² over the second group, and compare it with the outlier's."],
    mistakes={
        "That would do if the chances went with D. They go with D².": lambda n, distance: (
            n * distance
        ),
        (
            "That matches one point of the group. The outlier must match them all together."
        ): lambda distance: distance,
        "That is t². Take its root.": lambda weight: weight,
    },
)


def _a_success_rate(rng: Generator) -> Case:
    percent = int(rng.integers(5, 80)) / 10
    return {"percent": percent, "miss": 1 - percent / 100}


RESTARTS = ValueExercise(
    id="restarts-needed",
    title="How many restarts?",
    name="restarts",
    prompt="""
        On some table, <<percent>>% of random starts lead to the optimum. What is the fewest
        restarts that give you at least a 99% chance of reaching it?
        """,
    given=_a_success_rate,
    solution=lambda miss: math.ceil(math.log(0.01) / math.log(miss)),
    judge=exactly,
    working="""
        All of r restarts miss with the chance <<miss>>ʳ. That is at most 0.01 once r reaches
        ln 0.01 / ln <<miss>>, which rounds up to <<answer>>.
        """,
    hints=[
        "What is the chance that every one of r restarts misses?",
        "Try r = 1, 2, 3, … in a loop.",
    ],
    mistakes={
        "Chances do not add up like that: two restarts may both succeed.": lambda percent: (
            math.ceil(99 / percent)
        ),
        "That falls just short of 99%. Round up.": lambda miss: math.floor(
            math.log(0.01) / math.log(miss)
        ),
    },
)

BOUND = choice(
    id="read-the-bound",
    context="""
        The expected inertia of a k-means++ start is at most 8(ln k + 2) times the optimum.
        """,
    title="What the theorem promises",
    name="promise",
    prompt="""
        For k = 4, the factor 8(ln k + 2) is about 27. One run of k-means++ on some table starts at
        40 times the optimal inertia. What should you conclude?
        """,
    right="It was an unlucky draw, which the theorem allows.",
    wrong={
        (
            "The program has a bug, since the theorem forbids this."
        ): "Read the theorem again. Is it about each run?",
        "Lloyd's algorithm will bring this run below 27 times the optimum.": (
            "Lloyd's algorithm never raises the inertia, but may stop at any height."
        ),
        "The table has too many columns for the theorem to apply.": "The bound depends on k alone.",
    },
    working="""
        The theorem bounds the average over the draws. A single run may be far worse, although no
        more than 27 in 40 can be this bad, or the average would be too high. Hence restarts, even
        here.
        """,
    hints=["Look at the left-hand side of the inequality."],
)


def best_swap(X: Matrix, centres: Matrix) -> float:
    """Return the least inertia that Lloyd's algorithm reaches after one centre is moved."""
    ends = []
    for c in range(len(centres)):
        for x in X:
            moved = centres.copy()
            moved[c] = x
            ends.append(cl.lloyd(X, len(centres), init=moved).inertia)
    return min(ends)


def _stuck(rng: Generator) -> list[tuple[Any, ...]]:
    def pairs(count: int) -> Matrix:
        places = np.cumsum(rng.integers(20, 30, count))
        return (
            places[:, None] + np.column_stack([np.zeros(count), rng.integers(1, 4, count)])
        ).reshape(-1, 1)

    three, six = pairs(3), pairs(6)
    # The spare centres come last; and the second start needs two swaps, of which one is allowed.
    return [
        (three, np.array([three[2:].mean(axis=0), three[0], three[1]])),
        (six, np.array([six[4:8].mean(axis=0), six[8:].mean(axis=0), *six[:4]])),
    ]


SWAP = FunctionExercise(
    id="best-swap",
    title="Try every swap",
    prompt="""
        Write `best_swap(X, centres)`. For each centre and each row of `X`, move that one centre to
        that row, leave the others where they were given, and run
        `cl.lloyd(X, len(centres), init=...)`. Return the least final inertia.
        """,
    solution=best_swap,
    cases=_stuck,
    hints=["Two loops, one inside the other.", "Begin each trial with `moved = centres.copy()`."],
    mistakes={
        "That is where Lloyd's algorithm ends with no swap at all.": lambda X, centres: (
            cl.lloyd(X, len(centres), init=centres).inertia
        ),
        (
            "That takes more than one swap. Start each trial from the centres that were given."
        ): lambda X, centres: cl.exact_partition(X, len(centres)).inertia,
    },
)

EXERCISES = [BY_HAND, CHANCES, OUTLIER, BOUND, RESTARTS, SWAP]
