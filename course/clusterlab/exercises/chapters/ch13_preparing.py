"""The exercises of chapter 13."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Matrix, Vector
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, to_decimals

CODE = choice(
    id="spot-the-code",
    title="Before you cluster",
    name="first_thing_to_do",
    prompt="""
        A table has one row for each school in a city, and a last row called "Whole city". Its
        columns are the number of pupils, the number of teachers, and the number of the bus that
        stops outside. You want clusters of similar schools. What do you leave out?
        """,
    right="The last row, and the number of the bus.",
    wrong={
        "Only the last row, because every column holds numbers.": (
            "A bus's number is a code. Bus 12 is no nearer to bus 13 than to bus 80."
        ),
        "Only the number of the bus, because the last row is correct.": (
            "The last row is a total, not a school. It would get a cluster of its own."
        ),
        "Nothing, because standardising puts everything on one scale.": (
            "Standardising changes the units. A code is still a code, and a total is still far "
            "away."
        ),
    },
    working="""
        The last row is the sum of the others, so it is not a point. The number of the bus is only
        a name, so its differences mean nothing.
        """,
    hints=["Is every column a measurement? Is every row one school?"],
)


def _two_clients(rng: Generator) -> Case:
    across, up = rng.permutation([(2, 3), (3, 1), (1, 4), (2, 4), (3, 4)])[0].tolist()
    a, b = rng.integers(1, 3, 2).tolist()
    return {"milk": [10**a, 10 ** (a + across)], "fish": [10 ** (b + up), 10**b]}


def _steps(milk: Any, fish: Any, log: Any = np.log10) -> Vector:
    return np.abs(np.diff(log(np.array([milk, fish], float)))).ravel()


LOGS = ValueExercise(
    id="distance-after-logarithms",
    title="A distance after logarithms",
    name="squared_log_distance",
    prompt="""
        Two clients spent <<milk>> on milk. The same two clients spent <<fish>> on fish. Replace
        each of the four numbers by its logarithm to base ten. What is the squared distance between
        the two clients now?
        """,
    given=_two_clients,
    solution=lambda milk, fish: (_steps(milk, fish) ** 2).sum(),
    judge=to_decimals(1),
    working="""
        The logarithm of each number is its count of zeros. Subtract the two logarithms for milk,
        and then the two for fish. The squares of these two differences add up to <<answer>>.
        """,
    hints=["The logarithm of 1000 is 3, because 1000 is 10 × 10 × 10."],
    mistakes={
        ideas.SQUARES("That is the distance. The question asks for its square."): (
            lambda milk, fish: np.linalg.norm(_steps(milk, fish))
        ),
        ideas.SQUARES("Square each difference before you add."): (
            lambda milk, fish: _steps(milk, fish).sum()
        ),
        "You used the natural logarithm. Use base ten, which is np.log10.": (
            lambda milk, fish: (_steps(milk, fish, np.log) ** 2).sum()
        ),
    },
)


def _three_points(rng: Generator) -> Case:
    u = np.array([0.6, 0.8])
    while True:
        offsets = rng.integers(-4, 5, (2, 2))
        offsets = np.vstack([offsets, -offsets.sum(axis=0)])
        scores = offsets @ u
        if np.abs(scores).min() > 1.1 and abs(scores @ scores - (offsets**2).sum()) > 1:
            points = offsets + rng.integers(5, 9, 2)
            shown = [f"({x}, {y})" for x, y in points.tolist()]
            return {"points": points, "shown": shown, "u": u, "scores": scores.round(1)}


KEPT = ValueExercise(
    id="kept-by-hand",
    context="""
        A point's score on an axis is $(x - g) \\cdot u$, where $g$ is the barycentre and $u$ is
        the direction of the axis. The axis keeps the sum of the squared scores.
        """,
    title="How much does this axis keep?",
    name="inertia_kept",
    prompt="""
        Three points are at <<shown>>. An axis passes through their barycentre, in the direction
        (0.6, 0.8). How much inertia does it keep? Give two decimals.
        """,
    given=_three_points,
    solution=lambda scores: scores @ scores,
    judge=to_decimals(2),
    working="""
        Subtract the barycentre from each point, and take the dot product with (0.6, 0.8). The
        scores are <<scores>>. Their squares add up to <<answer>>.
        """,
    hints=["Find the barycentre first. If the three scores do not add up to 0, look for a slip."],
    mistakes={
        "Subtract the barycentre from each point before you take the dot product.": (
            lambda points, u: ((points @ u) ** 2).sum()
        ),
        "That is the total inertia. The axis keeps only the squares of the scores.": (
            lambda points: len(points) * points.var(axis=0).sum()
        ),
        ideas.SUM_OR_MEAN("An inertia is a sum. Do not divide by the number of points."): (
            lambda scores: scores.var()
        ),
    },
)


def axis_scores(X: Matrix, u: Vector) -> Vector:
    """Return the score of each row of X, on the axis with the direction u."""
    barycentre = X.mean(axis=0)
    return (X - barycentre) @ u


def _clouds(rng: Generator) -> list[tuple[Any, ...]]:
    cases = [(np.array([[0.0, 0], [2, 4], [7, 2]]), np.array([0.8, 0.6]))]
    for n, p, unit in [(5, 2, 0.001), (4, 4, 1), (70, 6, 5000)]:
        u = rng.normal(size=p)
        cases.append((rng.integers(-9, 30, (n, p)) * float(unit), u / np.linalg.norm(u)))
    return cases


SCORES = FunctionExercise(
    id="scores-on-an-axis",
    context=KEPT.context,
    title="The scores on an axis",
    prompt="""
        Write `axis_scores(X, u)`. `X` is an array with one row for each point. `u` is the direction
        of an axis through their barycentre, and has the length 1. Return the score of each row.
        """,
    solution=axis_scores,
    cases=_clouds,
    hints=["`X.mean(axis=0)` is the barycentre. Subtract it from `X`, and then use `@`."],
    mistakes={
        "Subtract the barycentre from each point before you take the dot product.": (
            lambda X, u: X @ u
        ),
        ideas.AXES("The barycentre has one mean for each column: use X.mean(axis=0)."): (
            lambda X, u: (X - X.mean()) @ u
        ),
        "A score keeps its sign: it is negative on one side of the barycentre.": (
            lambda X, u: np.abs(axis_scores(X, u))
        ),
    },
)


def _inertias(rng: Generator) -> Case:
    while True:
        kept = np.sort(rng.choice(np.arange(2, 90), 6, replace=False))[::-1]
        shares = kept.cumsum() / kept.sum()
        if np.abs(shares - 0.8).min() > 0.02 and abs(kept.sum() - 100) > 20:
            return {"kept": kept, "total": int(kept.sum()), "shares": (100 * shares).round()}


def _enough(kept: Any, less: int = 0) -> list[float]:
    shares = 100 * np.cumsum(kept) / np.sum(kept)
    count = int((shares < 80).sum()) + 1 - less
    return [count, float(shares[count - 1])]


AXES = ValueExercise(
    id="how-many-axes",
    title="How many axes?",
    name="axes_and_share",
    prompt="""
        A table has six columns. Its six principal axes keep the inertias <<kept>>. You want to keep
        at least 80% of the total inertia. How many axes do you need, and what percentage do they
        keep together? Give the two numbers as a list, with the percentage to the nearest whole
        number.
        """,
    given=_inertias,
    solution=lambda kept: _enough(kept),
    judge=to_decimals(0),
    working="""
        All six axes together keep the total inertia, <<total>>. As we add one axis after another,
        the percentage that is kept goes through <<shares>>. Stop at the first that reaches 80.
        """,
    hints=["The total inertia is the sum of the six numbers. Add the largest ones first."],
    mistakes={"Those axes keep less than 80%. You need one more.": lambda kept: _enough(kept, 1)},
)

EXERCISES = [CODE, LOGS, KEPT, SCORES, AXES]
