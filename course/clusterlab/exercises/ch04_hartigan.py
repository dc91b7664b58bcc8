"""The exercises of chapter 4."""

from typing import Any

import numpy as np
from numpy.random import Generator

from .._arrays import Vector
from .definition import FunctionExercise, ValueExercise, choice
from .judges import Case, to_decimals


def _two_clusters(rng: Generator) -> Case:
    while True:
        a, b, x, c, d = map(int, np.sort(rng.choice(30, size=5, replace=False)))
        g_from, g_to = (a + b + x) / 3, (c + d) / 2
        saving, joining = 3 / 2 * (x - g_from) ** 2, 2 / 3 * (x - g_to) ** 2
        if g_from % 1 == g_to % 1 == 0 and x - g_from < g_to - x and joining < saving:
            clusters = {"left": [a, b, x], "right": [c, d], "x": x}
            return clusters | {"g_from": g_from, "g_to": g_to, "saving": saving, "joining": joining}


BY_HAND = ValueExercise(
    id="transfer-by-hand",
    title="Price a transfer by hand",
    name="change",
    prompt="""
        On a line, one cluster holds <<left>>, and another holds <<right>>. By how much does the
        inertia change if the point at <<x>> moves to the other cluster? Give a negative number for
        a fall, to two decimals.
        """,
    given=_two_clusters,
    solution=lambda joining, saving: joining - saving,
    judge=to_decimals(2),
    working="""
        The centres are <<g_from>> and <<g_to>>. Joining costs 2/3 × (<<x>> − <<g_to>>)² =
        <<joining>>, and leaving saves 3/2 × (<<x>> − <<g_from>>)² = <<saving>>. The move pays,
        although the point is nearer to its own centre.
        """,
    hints=[
        "Find the two barycentres first, with the point still in its old cluster.",
        "The cluster that it leaves has 3 points and the cluster that it joins has 2, so the "
        "factors are 3/2 and 2/3.",
    ],
    mistakes={
        "Check the sign: the change is what joining costs minus what leaving saves.": (
            lambda joining, saving: saving - joining
        ),
        "That would be the change if the centres stayed still. Put in the two factors.": (
            lambda x, g_from, g_to: (x - g_to) ** 2 - (x - g_from) ** 2
        ),
        "The factors are the wrong way round: the one for leaving is above 1.": (
            lambda x, g_from, g_to: 3 / 2 * (x - g_to) ** 2 - 2 / 3 * (x - g_from) ** 2
        ),
    },
)


def transfer_cost(x: Vector, g_from: Vector, n_from: int, g_to: Vector, n_to: int) -> float:
    """Return the change in inertia when x leaves one cluster for another."""
    joining = n_to / (n_to + 1) * ((x - g_to) ** 2).sum()
    leaving = n_from / (n_from - 1) * ((x - g_from) ** 2).sum()
    return joining - leaving


def _transfers(rng: Generator) -> list[tuple[Any, ...]]:
    cases = [
        (np.array([4.0]), np.array([2.0]), 3, np.array([6.5]), 1),
        (np.array([1.0, 1]), np.array([1.0, 1]), 2, np.array([4.0, 5]), 4),  # x is at its centre
    ]
    for p, n_from, n_to in [(2, 2, 1), (2, 5, 5), (3, 4, 9), (11, 40, 3)]:
        x, g_from, g_to = rng.integers(-12, 12, (3, p)) / 2
        cases.append((x, g_from, n_from, g_to, n_to))
    return cases


def _priced(leaving: Any, joining: Any, power: int = 2) -> Any:
    """Return a transfer cost with other factors, or another power of the distances."""
    return lambda x, g_from, n_from, g_to, n_to: (
        joining(n_to) * np.linalg.norm(x - g_to) ** power
        - leaving(n_from) * np.linalg.norm(x - g_from) ** power
    )


COST = FunctionExercise(
    id="transfer-cost",
    title="Write the cost of a transfer",
    prompt="""
        Write `transfer_cost(x, g_from, n_from, g_to, n_to)`. The point `x` is in a cluster of
        `n_from` points, itself included, whose barycentre is `g_from`. It would join a cluster of
        `n_to` points whose barycentre is `g_to`. The point and the centres are arrays of the same
        length, and `n_from` is at least 2. Return the change in inertia.
        """,
    solution=transfer_cost,
    cases=_transfers,
    hints=[
        "Compute two numbers, what joining costs and what leaving saves, and subtract.",
        "Each is a factor times a squared distance, such as `((x - g_to) ** 2).sum()`.",
    ],
    mistakes={
        "The sign is reversed: a move that pays has a negative cost.": _priced(
            lambda n: -n / (n - 1), lambda n: -n / (n + 1)
        ),
        "That is Lloyd's comparison, in which the centres stay still. Put in the factors.": (
            _priced(lambda n: 1, lambda n: 1)
        ),
        "The cluster that x leaves shrinks, so its factor is n / (n − 1).": _priced(
            lambda n: n / (n + 1), lambda n: n / (n + 1)
        ),
        "Both factors are upside down.": _priced(lambda n: (n - 1) / n, lambda n: (n + 1) / n),
        "Square the distances.": _priced(lambda n: n / (n - 1), lambda n: n / (n + 1), power=1),
    },
)


def moved_centres(
    x: Vector, g_from: Vector, n_from: int, g_to: Vector, n_to: int
) -> tuple[Vector, Vector]:
    """Return the two barycentres after the transfer: first the cluster that x left."""
    return g_from + (g_from - x) / (n_from - 1), g_to + (x - g_to) / (n_to + 1)


CENTRES = FunctionExercise(
    id="move-the-centres",
    title="Keep the centres up to date",
    prompt="""
        Write `moved_centres(x, g_from, n_from, g_to, n_to)`. The point `x` leaves a cluster of
        `n_from` points (itself included, and at least 2) whose barycentre is `g_from`, and joins
        one of `n_to` points whose barycentre is `g_to`. All three are arrays. Return the two new
        barycentres, the old cluster's first, without changing the arrays that you were given.
        """,
    solution=moved_centres,
    cases=_transfers,
    hints=[
        "The points of a cluster add up to its size times its barycentre.",
        "Take `x` out of one sum and put it in the other, then divide each by its new size. "
        "Avoid `+=`, which would change the caller's array.",
    ],
    mistakes={
        "You divide by the old sizes. Divide by the sizes after the move.": (
            lambda x, g_from, n_from, g_to, n_to: moved_centres(
                x, g_from, n_from + 1, g_to, n_to - 1
            )
        ),
        "The centre that loses x should move away from it, not toward it.": (
            lambda x, g_from, n_from, g_to, n_to: (
                g_from + (x - g_from) / (n_from - 1),
                g_to + (x - g_to) / (n_to + 1),
            )
        ),
        "Return the cluster that x left first.": (
            lambda x, g_from, n_from, g_to, n_to: moved_centres(x, g_from, n_from, g_to, n_to)[::-1]
        ),
    },
)


TRAP = ValueExercise(
    id="trap-hartigan",
    title="Trap Hartigan too",
    name="width",
    prompt="""
        A rectangle of height <<height>> has its two top corners in one cluster and its two bottom
        corners in the other. If it is wider than it is high, left against right would be better,
        and Lloyd's algorithm is stuck at any width. What is the greatest width at which Hartigan's
        is stuck as well? Give two decimals.
        """,
    given=lambda rng: {"height": int(rng.integers(3, 60))},
    solution=lambda height: np.sqrt(2) * height,
    judge=to_decimals(2),
    working="""
        With width w and height h, a corner saves 2 × (w/2)² by leaving, and costs
        2/3 × ((w/2)² + h²) by joining the other cluster. The change is (2h² − w²)/3, so no corner
        moves while w ≤ √2 h. At that width, the inertia is twice the best.
        """,
    hints=[
        "All four corners are alike, so price the transfer of one. Call the width w.",
        "A corner is w/2 from its own centre. Pythagoras gives its squared distance to the other. "
        "For which w is the change zero?",
    ],
    mistakes={
        "That is a square, where both partitions are equally good. Go wider.": lambda height: (
            height
        ),
        "That is the square of the width.": lambda height: 2 * height**2,
    },
)

COMPARE = choice(
    id="second-opinion",
    title="A second opinion",
    name="conclusion",
    prompt="""
        A colleague runs Hartigan's algorithm once, and gets five distinct centres. To be safe, she
        then runs Lloyd's algorithm from that result, and no point moves. What has she learnt?
        """,
    right="Nothing that she could not have known beforehand.",
    wrong={
        "That the partition is the best one, since two methods agree on it.": (
            "Both methods are stuck on the narrow rectangle, too."
        ),
        "That Lloyd's algorithm would have found the same partition from her start.": (
            "Staying in a place is not reaching it. Think of the four points."
        ),
        "That Lloyd's algorithm could not have ended lower from her start.": (
            "From the same start the two take different paths. Look at the count of Lloyd's wins."
        ),
    },
    working="""
        Lloyd's algorithm never moves a point of Hartigan's result while the centres are distinct,
        however poor that result is. A check that cannot fail tells nothing. She should restart.
        """,
    hints=["Could the second run have turned out any other way?"],
)

EXERCISES = [BY_HAND, COST, CENTRES, TRAP, COMPARE]
