"""The exercises of chapter 2."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from .._arrays import Matrix
from . import library as cl
from .definition import FunctionExercise, ValueExercise, choice
from .judges import Case, exactly, to_decimals


def _a_row(rng: Generator) -> Case:
    n = int(rng.integers(8, 12))
    k = int(rng.integers(3, n - 2))
    row = [cl.stirling(n - 1, j) for j in range(1, n)]
    return {"n": n, "k": k, "above": n - 1, "row": row, "alone": row[k - 2], "joined": row[k - 1]}


BY_HAND = ValueExercise(
    id="stirling-by-hand",
    title="The next row",
    name="next_count",
    prompt="Row <<above>> of the triangle, from $k = 1$ on, is <<row>>. What is S(<<n>>, <<k>>)?",
    given=_a_row,
    solution=lambda k, alone, joined: alone + k * joined,
    judge=exactly,
    working="""
        The last point is alone in <<alone>> partitions, and joins one of <<k>> clusters in each of
        <<joined>> others: <<alone>> + <<k>> × <<joined>> = <<answer>>.
        """,
    hints=["You need two numbers from the row: the one in column k, and the one before it."],
    mistakes={
        (
            "That is Pascal's rule. A point that joins has k clusters to choose from."
        ): lambda alone, joined: alone + joined,
        (
            "The factor k is on the wrong term: a point that is alone has no choice."
        ): lambda k, alone, joined: k * alone + joined,
        "Check your columns: the row starts at k = 1.": lambda k, row: row[k - 1] + k * row[k],
    },
)


def stirling(n: int, k: int) -> int:
    """Return the number of partitions of n points into k clusters, as an exact integer."""
    row = [1] + [0] * k  # S(0, 0), S(0, 1), ..., S(0, k)
    for _ in range(n):
        row = [0] + [row[j - 1] + j * row[j] for j in range(1, k + 1)]
    return row[k]


def _sizes(rng: Generator) -> list[tuple[Any, ...]]:
    drawn = [(int(rng.integers(low, 2 * low)), int(rng.integers(8, 20))) for low in (60, 100)]
    return [(0, 0), (1, 1), (3, 0), (2, 5), (3, 2), (4, 2), (5, 5), (10, 3), (45, 3), *drawn]


def _wrapped(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63


TRIANGLE = FunctionExercise(
    id="stirling-triangle",
    title="Fill the triangle",
    prompt="""
        Write `stirling(n, k)` so that it computes each cell only once. It must be quick for $n$ in
        the hundreds, and exact: Python's own integers never overflow, but NumPy's do. Either
        argument may be 0, and $k$ may exceed $n$.
        """,
    solution=stirling,
    cases=_sizes,
    judge=exactly,
    too_slow="Does it compute the same cell many times? Keep each row, and build the next from it.",
    hints=[
        "Keep one row as a list, with an entry for each column from 0 to k. Row 0 is 1, 0, 0, …",
        "Make the next row n times. Its entry 0 is 0, "
        "and its entry j comes from entries j − 1 and j.",
    ],
    mistakes={
        "That is Pascal's triangle. One of the two terms needs a factor.": lambda n, k: math.comb(
            n, k
        ),
        (
            "Your integers overflow, as NumPy's do above 9 × 10¹⁸. Use a list of Python's own."
        ): lambda n, k: _wrapped(stirling(n, k)),
        "You count clusters that have names. Divide by k!.": lambda n, k: (
            stirling(n, k) * math.factorial(k)
        ),
    },
)


def _a_machine(rng: Generator) -> Case:
    k, power = int(rng.integers(3, 7)), int(rng.integers(7, 11))
    return {"k": k, "power": power, "budget": 10**power * 86_400}


def _most_points(count: Any) -> Any:
    return lambda k, budget: next(n for n in range(k, 200) if count(n + 1, k) > budget)


ONE_DAY = ValueExercise(
    id="a-day-of-brute-force",
    title="A day of brute force",
    name="most_points",
    prompt="""
        Your computer tries $10^{<<power>>}$ partitions a second, and you give it 24 hours. What is
        the largest number of points for which it can try every partition into <<k>> clusters? You
        may use `cl.stirling`.
        """,
    given=_a_machine,
    solution=_most_points(cl.stirling),
    judge=exactly,
    working="""
        In a day it tries <<budget>> partitions. Raise n while `cl.stirling(n + 1, <<k>>)` is at
        most that, and you stop at <<answer>>. A computer <<k>> times as fast would manage one point
        more.
        """,
    hints=["A day has 86,400 seconds.", "Raise n in a loop until the count is too large."],
    mistakes={
        "That is the first number of points for which a day is too short.": lambda k, budget: (
            _most_points(cl.stirling)(k, budget) + 1
        ),
        "You counted labellings, kⁿ. Renaming the clusters gives no new partition.": _most_points(
            lambda n, k: k**n
        ),
    },
)


def least_inertia(X: Matrix, k: int) -> float:
    """Return the least inertia of any partition of the rows of X into k clusters."""
    return min(cl.inertia(X, labels) for labels in cl.partitions(len(X), k))


def _few_points(rng: Generator) -> list[tuple[Any, ...]]:
    line = np.array([[0.0], [6.5], [2], [4]])
    drawn = [(rng.integers(0, 20, (n, 2)).astype(float), k) for n, k in [(5, 2), (6, 3), (7, 3)]]
    return [(line, 2), (line, 1), (line, 4), *drawn]


BRUTE_FORCE = FunctionExercise(
    id="brute-force",
    title="Write the brute force",
    prompt="""
        Write `least_inertia(X, k)`, which tries every partition and returns the least inertia that
        it meets. `cl.partitions(n, k)` gives the labels, and `cl.inertia(X, labels)` prices them.
        """,
    solution=least_inertia,
    cases=_few_points,
    hints=[
        "The number of points is `len(X)`.",
        "Collect the inertias in a list, and take its `min`.",
    ],
    mistakes={
        "That is the worst partition's inertia.": lambda X, k: max(
            cl.inertia(X, labels) for labels in cl.partitions(len(X), k)
        ),
        "You price only the first partition. Is your return inside the loop?": lambda X, k: (
            cl.inertia(X, next(cl.partitions(len(X), k)))
        ),
        "Return the least inertia itself, not the labels.": lambda X, k: min(
            cl.partitions(len(X), k), key=lambda labels: cl.inertia(X, labels)
        ),
    },
)


def _a_branch(rng: Generator) -> Case:
    while True:
        a, b, c, u, v, w = map(int, rng.choice(30, size=6, replace=False))
        pairs = sorted((x - y) ** 2 / 2 for x, y in [(u, v), (u, w), (v, w)])
        if (a + b) % 2 == 0 and 0 < pairs[0] < pairs[1]:
            placed = {"together": sorted([a, b]), "apart": c, "so_far": (a - b) ** 2 / 2}
            return placed | {"rest": sorted([u, v, w]), "floor": pairs[0]}


BOUND = ValueExercise(
    id="bound-a-branch",
    context="""
        Branch and bound prices a branch by the inertia of the points already placed, plus the least
        inertia that the other points could have on their own.
        """,
    title="Bound a branch",
    name="lower_bound",
    prompt="""
        Six points on a line are to form two clusters. So far, <<together>> are in one cluster and
        <<apart>> is in the other. The points <<rest>> are still to be placed. What lower bound does
        that give for every partition in this branch?
        """,
    given=_a_branch,
    solution=lambda so_far, floor: so_far + floor,
    judge=to_decimals(2),
    working="""
        The points placed cost <<so_far>>. On their own, the other three do best with the closest
        two together, which costs <<floor>>. The bound is <<answer>>: if a partition that good is
        already known, none of this branch's eight needs to be tried.
        """,
    hints=[
        "The bound has two terms. Two points a distance d apart have the inertia d²/2.",
        "For the second term, forget the points already placed, and split the other three in two.",
    ],
    mistakes={
        (
            "That bound holds, but is weak. Add the least that the other three can cost."
        ): lambda so_far: so_far,
        "That is the second term. Add the inertia of the points already placed.": lambda floor: (
            floor
        ),
        "The three that remain need not share one cluster: they have two.": lambda so_far, rest: (
            so_far + 3 * np.var(rest)
        ),
    },
)

UNPROVEN = choice(
    id="out-of-time",
    title="Out of time",
    name="meaning",
    prompt="""
        On 150 points with k = 8, `cl.exact_partition` reaches its time limit. It returns a
        partition of inertia 29.99, with `proven` false. What do you know about the optimum?
        """,
    right="It is at most 29.99.",
    wrong={
        "It is less than 29.99.": "The search may be holding the optimum, and lack only the proof.",
        "It is at least 29.99.": "A branch that was never reached could hold something better.",
        "It is exactly 29.99.": "That is just what has not been proven.",
    },
    working="""
        Any partition in hand is an upper bound on the optimum. Finding the best one is often quick;
        nearly all of the time goes into showing that there is nothing better.
        """,
    hints=["The partition that was returned does exist. What about those not yet ruled out?"],
)

EXERCISES = [BY_HAND, TRIANGLE, BRUTE_FORCE, ONE_DAY, BOUND, UNPROVEN]
