"""The exercises of chapter 2."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Matrix
from ..._platform import IN_BROWSER
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, close_to, exactly, to_decimals
from . import library as cl


def _a_row(rng: Generator) -> Case:
    n = int(rng.integers(8, 12))
    k = int(rng.integers(3, n - 2))
    row = [cl.stirling(n - 1, j) for j in range(1, n)]
    return {"n": n, "k": k, "above": n - 1, "row": row, "alone": row[k - 2], "joined": row[k - 1]}


BY_HAND = ValueExercise(
    id="stirling-by-hand",
    title="The next row",
    name="next_count",
    prompt="""
        Row <<above>> of Stirling's triangle lists S(<<above>>, 1), S(<<above>>, 2), and so on. Its
        numbers are <<row>>. Use the recurrence to work out S(<<n>>, <<k>>).
        """,
    given=_a_row,
    solution=lambda k, alone, joined: alone + k * joined,
    judge=exactly,
    working="""
        There are two cases. If the last point is alone in its cluster, the other points form one
        cluster fewer, which they can do in <<alone>> ways. Otherwise the other points form all
        <<k>> clusters, in <<joined>> ways, and the last point joins one of those <<k>> clusters.
        The total is <<alone>> + <<k>> × <<joined>> = <<answer>>.
        """,
    hints=[
        "The recurrence is S(n, k) = S(n − 1, k − 1) + k × S(n − 1, k). Both numbers on the "
        "right are in the row that you are given.",
    ],
    mistakes={
        ideas.COUNTING(
            "You added the two numbers, as in Pascal's triangle. The last point can join any of k "
            "clusters, so multiply one term by k."
        ): lambda alone, joined: alone + joined,
        ideas.COUNTING(
            "The factor k is on the wrong term. It belongs to the case where the last point joins "
            "one of the k clusters."
        ): lambda k, alone, joined: k * alone + joined,
        (
            "You took the two numbers one place too far to the right. The first number of the row "
            "is for k = 1."
        ): lambda k, row: row[k - 1] + k * row[k],
    },
)


def stirling(n: int, k: int) -> int:
    """Return the number of partitions of n points into k clusters, as an exact integer."""
    row = [1] + [0] * k  # S(0, 0), S(0, 1), ..., S(0, k)
    for _ in range(n):
        next_row = [0]
        for j in range(1, k + 1):
            next_row.append(row[j - 1] + j * row[j])
        row = next_row
    return row[k]


def _sizes(rng: Generator) -> list[tuple[Any, ...]]:
    drawn = [(int(rng.integers(low, 2 * low)), int(rng.integers(8, 20))) for low in (60, 100)]
    return [(0, 0), (1, 1), (3, 0), (2, 5), (3, 2), (4, 2), (5, 5), (10, 3), (45, 3), *drawn]


def _wrapped(value: int, bits: int = 64) -> int:
    return (value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


_OVERFLOW_IN_A_BROWSER = {
    (
        "Your integers overflow: in a browser, NumPy's usual integer cannot hold more than about "
        "2 × 10⁹. Keep the numbers in an ordinary Python list."
    ): lambda n, k: _wrapped(stirling(n, k), 32)
}


TRIANGLE = FunctionExercise(
    id="stirling-triangle",
    title="Fill the triangle",
    prompt="""
        Write `stirling(n, k)`, which returns $S(n, k)$. Build the triangle row by row, so that
        each entry is computed only once. The function must be fast even when $n$ is 200.

        The result must be exact, so use ordinary Python integers and lists. A Python integer can
        be as large as you need, but a NumPy integer cannot. `n` or `k` may be 0, and `k` may be
        larger than `n`. Remember that $S(0, 0) = 1$.
        """,
    solution=stirling,
    cases=_sizes,
    judge=exactly,
    too_slow=(
        "It may be computing the same entry many times. Keep one row in a list, and build the "
        "next row from it."
    ),
    hints=[
        "Keep one row as a list, with an entry for each column from 0 to k. Row 0 is `[1] + "
        "[0] * k`.",
        "Build a new row from the old row, n times. Entry 0 of the new row is 0. Entry j is "
        "`row[j - 1] + j * row[j]`.",
    ],
    mistakes={
        ideas.COUNTING(
            "That is Pascal's triangle. In Stirling's, multiply the entry just above by the number "
            "of its column."
        ): lambda n, k: math.comb(n, k),
        (
            "Your integers overflow: a NumPy integer cannot hold more than about 9 × 10¹⁸. Keep "
            "the numbers in an ordinary Python list."
        ): lambda n, k: _wrapped(stirling(n, k)),
        ideas.COUNTING(
            "You count the same partition again each time that its clusters are renumbered. Divide "
            "by the factorial of k."
        ): lambda n, k: stirling(n, k) * math.factorial(k),
        **(_OVERFLOW_IN_A_BROWSER if IN_BROWSER else {}),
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
        Your computer can try $10^{<<power>>}$ partitions each second, and you let it run for 24
        hours. You want it to try every partition of $n$ points into <<k>> clusters. What is the
        largest $n$ for which it finishes in time? You may use `cl.stirling(n, k)`.
        """,
    given=_a_machine,
    solution=_most_points(cl.stirling),
    judge=exactly,
    working="""
        In one day the computer tries <<budget>> partitions. Increase n by 1 for as long as
        `cl.stirling(n + 1, <<k>>)` is not above that number. You stop at n = <<answer>>. A
        computer <<k>> times as fast would handle only one more point.
        """,
    hints=[
        "A day has 86,400 seconds. How many partitions can the computer try in that time?",
        "Print `cl.stirling(n, k)` for larger and larger n, and see where it becomes too large.",
    ],
    mistakes={
        (
            "With that number of points, one day is already too short. We want the largest number "
            "for which one day is enough."
        ): lambda k, budget: _most_points(cl.stirling)(k, budget) + 1,
        ideas.COUNTING(
            "You counted the kⁿ labellings. Many labellings give the same partition, so count with "
            "cl.stirling(n, k)."
        ): _most_points(lambda n, k: k**n),
    },
)


def least_inertia(X: Matrix, k: int) -> float:
    """Return the least inertia of any partition of the rows of X into k clusters."""
    inertias = []
    for labels in cl.partitions(len(X), k):
        inertias.append(cl.inertia(X, labels))
    return min(inertias)


def _few_points(rng: Generator) -> list[tuple[Any, ...]]:
    line = np.array([[0.0], [6.5], [2], [4]])
    drawn = [(rng.integers(0, 20, (n, 2)).astype(float), k) for n, k in [(5, 2), (6, 3), (7, 3)]]
    # The best partition comes first, then last; and in small units every inertia is large.
    ends = [(np.array([[0.0], [1], [9]]), 2), (np.array([[0.0], [9], [10]]), 2)]
    return [(line, 2), (line, 1), (line, 4), *drawn, *ends, (line * 10_000, 2), (line / 7, 2)]


def _judge_least(answer: Any, expected: Any, case: Case) -> str | None:
    complaint = close_to(answer, expected, case)
    numbers = isinstance(answer, int | float) and isinstance(expected, float)
    if complaint is None or not numbers or not 0 <= answer < expected:
        return complaint
    if answer == 0:
        return (
            "No partition has the inertia 0 here. If you use your own within, give it "
            "np.array(labels): on a tuple, labels == c is just False, and selects no row. If you "
            "keep the best inertia so far, start it at np.inf, not at 0."
        )
    return (
        "No partition has such a low inertia. If you keep the best inertia so far, start it at "
        "np.inf: any other starting value may be lower than every inertia."
    )


BRUTE_FORCE = FunctionExercise(
    id="brute-force",
    title="Write the brute force",
    prompt="""
        Write `least_inertia(X, k)`. It tries every partition of the rows of `X` into `k` clusters,
        and returns the smallest inertia that it finds.

        `for labels in cl.partitions(n, k):` goes through all the partitions of `n` points, and
        `cl.inertia(X, labels)` gives the inertia of one partition. Each `labels` is a tuple. If
        you prefer to use your own `within`, give it `np.array(labels)`.
        """,
    solution=least_inertia,
    cases=_few_points,
    judge=_judge_least,
    hints=[
        "The number of points is `len(X)`.",
        "Collect the inertias in a list, and take its `min`.",
    ],
    mistakes={
        "That is the inertia of the worst partition. Keep the smallest inertia, not the largest.": (
            lambda X, k: max(cl.inertia(X, labels) for labels in cl.partitions(len(X), k))
        ),
        (
            "You try only the first partition. Is your return inside the loop? It belongs after "
            "the loop."
        ): lambda X, k: cl.inertia(X, next(cl.partitions(len(X), k))),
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
        In branch and bound, the lower bound of a branch is the sum of two terms. The first is the
        inertia of the points already placed. The second is the least inertia that the remaining
        points could have if they were clustered on their own.
        """,
    title="Bound a branch",
    name="lower_bound",
    prompt="""
        We want to split six points on a line into two clusters. In one branch of the search, the
        points <<together>> are already in one cluster, and the point <<apart>> is in the other.
        The points <<rest>> are not placed yet. Work out the bound for this branch: the
        inertia of the points already placed, plus the least inertia that the three remaining
        points can have on their own, in two clusters.
        """,
    given=_a_branch,
    solution=lambda so_far, floor: so_far + floor,
    judge=to_decimals(2),
    working="""
        The points already placed have the inertia <<so_far>>. The best way to split the other
        three in two is to put the two closest together, which gives the inertia <<floor>>. So the
        bound is <<so_far>> + <<floor>> = <<answer>>. If we already know a partition whose inertia
        is that low, we can skip all eight partitions of this branch.
        """,
    hints=[
        "Two points at a distance d from each other have the inertia d²/2. A point that is "
        "alone has the inertia 0.",
        "For the second term, forget the points already placed. Split the other three into a "
        "pair and a single point. Which pair has the least inertia?",
    ],
    mistakes={
        (
            "That is only the inertia of the points already placed, which is a weak bound. Add "
            "the least inertia that the other three points can have."
        ): lambda so_far: so_far,
        "That is the second term. Add the inertia of the points already placed.": lambda floor: (
            floor
        ),
        (
            "You put the three remaining points in one cluster. They have two clusters to use, so "
            "split them in the best way."
        ): lambda so_far, rest: so_far + 3 * np.var(rest),
    },
)

UNPROVEN = choice(
    id="out-of-time",
    title="Out of time",
    name="meaning",
    prompt="""
        You run `cl.exact_partition` on 150 points with k = 8, and it stops at its time limit. It
        returns a partition whose inertia is 29.99, and its `proven` is False. What do you know
        about the optimum, which is the least inertia of all partitions?
        """,
    right="It is at most 29.99.",
    wrong={
        "It is less than 29.99.": (
            "Not always. This may be the best partition: the search may lack only the proof."
        ),
        "It is at least 29.99.": (
            "A branch that the search never reached may hold a partition with a lower inertia."
        ),
        "It is exactly 29.99.": (
            "It may be, but that has not been proven: the search stopped before it had looked at "
            "every branch."
        ),
    },
    working="""
        We have a partition whose inertia is 29.99, so the least inertia cannot be higher than
        that. It may be lower, because the search did not finish. The search often finds the best
        partition early. Most of its time goes into proving that no other partition is better.
        """,
    hints=[
        "A partition with the inertia 29.99 certainly exists. Could one of the partitions "
        "that the search did not reach be better? Does one have to be?",
    ],
)

EXERCISES = [BY_HAND, TRIANGLE, BRUTE_FORCE, ONE_DAY, BOUND, UNPROVEN]
