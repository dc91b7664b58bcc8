"""The exercises of chapter 5."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Matrix, Vector
from ...partition.criterion import squared_distances
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, exactly, to_decimals
from . import library as cl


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
        Five points lie on a line, at <<points>>. k-means++ has already chosen the points
        <<centres>> as centres. What is the chance that it chooses the point <<x>> as the next
        centre? Give a number between 0 and 1, with three decimals.
        """,
    given=_two_drawn,
    solution=lambda squares: squares[-1] / squares.sum(),
    judge=to_decimals(3),
    working="""
        The distances from the five points to their nearest centre are <<gaps>>. The squares of
        these distances are <<squares>>, and they add up to <<total>>. The chance of the point
        <<x>> is its own square divided by this total, which is <<answer>>.
        """,
    hints=[
        "For each point, find D: its distance to the nearer of the two centres.",
        "Divide the D² of the point in question by the sum of all five D².",
    ],
    mistakes={
        ideas.SQUARES(
            "You used the distances. The chance is proportional to the square of the distance."
        ): (lambda gaps: gaps[-1] / gaps.sum()),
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
    squared = np.zeros(len(X))  # D² for each point
    for i in range(len(X)):
        to_centres = ((centres - X[i]) ** 2).sum(axis=1)
        squared[i] = to_centres.min()
    return squared / squared.sum()


def _partly_seeded(rng: Generator) -> list[tuple[Any, ...]]:
    line = np.array([[0.0], [1], [3], [10]])
    clouds = [rng.normal(size=size).round(1) for size in [(6, 2), (9, 3), (30, 5)]]
    fixed = [(line, line[:1]), (line, line[[0, 3]]), (1000 * line, 1000 * line[[2, 1]])]
    return fixed + [(X, X[: X.shape[1]]) for X in clouds]


def _in_proportion(weigh: Any) -> Any:
    def chances(X: Matrix, centres: Matrix) -> Vector:
        weights = weigh(squared_distances(X, centres))
        return weights / weights.sum()

    return chances


CHANCES = FunctionExercise(
    id="draw-chances",
    context="""
        k-means++ chooses each new centre at random among the points. The chance of a point is
        proportional to D², its squared distance to the nearest centre chosen so far.
        """,
    title="Write the chances",
    prompt="""
        Write `draw_chances(X, centres)`. `X` is an array with one row for each point. `centres` is
        an array with one row for each centre chosen so far, and it has at least one row. For each
        row of `X`, return the chance that k-means++ chooses it as the next centre. The chances add
        up to 1.
        """,
    solution=draw_chances,
    cases=_partly_seeded,
    hints=[
        "For one point `x`, D² is the smallest entry of `((centres - x) ** 2).sum(axis=1)`.",
        "Divide the array of all the D² by its sum.",
    ],
    mistakes={
        ideas.SQUARES(
            "Your chances are proportional to the distance D. Square it: they must be proportional "
            "to D²."
        ): _in_proportion(lambda d: d.min(axis=1) ** 0.5),
        (
            "D is the distance to the nearest centre. Look at all the centres, not only the "
            "latest one."
        ): _in_proportion(lambda d: d[:, -1]),
        "You add the squared distances to all the centres. Take only the smallest of them.": (
            _in_proportion(lambda d: d.sum(axis=1))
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
    title="How far away must an outlier be?",
    name="far_enough",
    prompt="""
        On a line, <<n>> points lie at 0, and a second group of <<n>> points lies at <<distance>>.
        One more point, an outlier, lies at a position $t > 0$. k-means++ has put the first centre
        at 0. For which $t$ is the chance of choosing the outlier next equal to the chance of
        choosing a point of the second group, all its points counted together?
        """,
    given=_a_crowd,
    solution=lambda weight: weight**0.5,
    judge=to_decimals(2),
    working="""
        Each point's chance is proportional to D², its squared distance to the centre at 0. Over
        the second group, the D² add up to <<n>> × <<distance>>² = <<weight>>. For the outlier, D²
        is t². The two are equal when t = <<answer>>. A rule that always took the farthest point
        would choose the outlier as soon as t is above <<distance>>.
        """,
    hints=[
        "Add up D² over all the points of the second group. Then find the t for which the "
        "outlier's D² equals that sum.",
    ],
    mistakes={
        ideas.SQUARES(
            "That would be right if the chances were proportional to D. They are proportional to "
            "D²."
        ): (lambda n, distance: n * distance),
        (
            "There, the outlier is as likely as one point of the group. It must be as likely as "
            "those points all together."
        ): lambda distance: distance,
        "That is t². Take its square root.": lambda weight: weight,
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
        On some table, <<percent>>% of random starts lead to the optimum. You run the algorithm $r$
        times, each time from a new random start. What is the smallest $r$ that gives you at least
        a 99% chance of reaching the optimum at least once?
        """,
    given=_a_success_rate,
    solution=lambda miss: math.ceil(math.log(0.01) / math.log(miss)),
    judge=exactly,
    working="""
        One run misses the optimum with the chance <<miss>>. So all r runs miss it with the chance
        <<miss>>ʳ. We need this to be at most 0.01, which means that r is at least ln(0.01) /
        ln(<<miss>>). Rounding up gives <<answer>>.
        """,
    hints=[
        "What is the chance that one run misses the optimum? What is the chance that all r "
        "runs miss it?",
        "That last chance must be at most 0.01. Try r = 1, 2, 3, … in a loop.",
    ],
    mistakes={
        (
            "You added the chances of success. Such chances do not add up, because two runs may "
            "both succeed. Work with the chance that every run fails."
        ): lambda percent: math.ceil(99 / percent),
        "With that number, the chance is still a little below 99%. Round up.": lambda miss: (
            math.floor(math.log(0.01) / math.log(miss))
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
        For k = 4, the theorem's factor 8(ln k + 2) is about 27. You run k-means++ once on some
        table. The centres that it chooses have an inertia that is 40 times the optimum. What
        should you conclude?
        """,
    right="It was an unlucky draw, which the theorem allows.",
    wrong={
        (
            "The program has a bug, since the theorem forbids this."
        ): "The theorem is about the average over many runs. It makes no promise about each run.",
        "Lloyd's algorithm will bring this run below 27 times the optimum.": (
            "Lloyd's algorithm never raises the inertia, but it may stop at a poor partition, far "
            "above the optimum."
        ),
        "The table has too many columns for the theorem to apply.": (
            "The bound depends on k alone. The number of columns does not matter."
        ),
    },
    working="""
        The theorem limits the average inertia over many runs. A single run may be far worse than
        the average. Such runs cannot be too frequent: if more than 27 runs in 40 were this bad,
        the average would be above 27 times the optimum. This is why we use several starts, even
        with k-means++.
        """,
    hints=[
        "The theorem is about the *expected* inertia. What does that word mean?",
    ],
)


def best_swap(X: Matrix, centres: Matrix) -> float:
    """Return the least inertia that Lloyd's algorithm reaches after one centre is moved."""
    ends = []
    for c in range(len(centres)):
        for x in X:
            moved = centres.copy()
            moved[c] = x
            result = cl.lloyd(X, len(centres), init=moved)
            ends.append(result.inertia)
    return min(ends)


def _stuck(rng: Generator) -> list[tuple[Any, ...]]:
    def pairs(count: int) -> Matrix:
        places = np.cumsum(rng.integers(20, 30, count))
        return (
            places[:, None] + np.column_stack([np.zeros(count), rng.integers(1, 4, count)])
        ).reshape(-1, 1)

    three, six = pairs(3), pairs(6)
    # Here one swap alone is best: the first centre to the first row. Rolling moves both elsewhere.
    X = np.column_stack([[47, 39, 0, 0, 75, 83, 8, 2, 7], [41, 2, 12, 66, 72, 17, 85, 53, 29]])
    centres = np.array([[12, 82], [1, 61], [12, 37], [75, 74], [78, 19]])
    only_one = [
        (unit * np.roll(X, row, axis=0), unit * np.roll(centres, c, axis=0))
        for row, c, unit in [(0, 0, 1.0), (8, 4, 1 / 64), (4, 2, 1000.0)]
    ]
    # The spare centres come last; and the second start needs two swaps, of which one is allowed.
    return [
        (three, np.array([three[2:].mean(axis=0), three[0], three[1]])),
        (six, np.array([six[4:8].mean(axis=0), six[8:].mean(axis=0), *six[:4]])),
        *only_one,
    ]


SWAP = FunctionExercise(
    id="best-swap",
    title="Try every swap",
    prompt="""
        Write `best_swap(X, centres)`. A *swap* moves one centre onto one row of `X`, and leaves
        the other centres where they were given. Try every swap: each centre with each row. After
        each swap, run `cl.lloyd(X, len(centres), init=moved)`, where `moved` holds the centres
        after the swap. Return the smallest `.inertia` of all these runs.
        """,
    solution=best_swap,
    cases=_stuck,
    hints=[
        "Use two loops, one inside the other: one over the centres, and one over the rows of `X`.",
        "Begin each trial with `moved = centres.copy()`, so that the earlier swaps are "
        "forgotten. Then set `moved[c] = x`.",
    ],
    mistakes={
        (
            "That is where Lloyd's algorithm ends with no swap at all. Move one centre before "
            "each run."
        ): lambda X, centres: cl.lloyd(X, len(centres), init=centres).inertia,
        (
            "Reaching that inertia takes more than one swap. Start each trial from a fresh copy "
            "of the centres that were given."
        ): lambda X, centres: cl.exact_partition(X, len(centres)).inertia,
    },
)

EXERCISES = [BY_HAND, CHANCES, OUTLIER, BOUND, RESTARTS, SWAP]
