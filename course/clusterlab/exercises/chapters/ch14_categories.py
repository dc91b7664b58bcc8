"""The exercises of chapter 14."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Matrix
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, to_decimals


def _baskets(rng: Generator) -> Case:
    while True:
        a, b = rng.random((2, 10)) < 0.45
        both, differ = int((a & b).sum()), int((a != b).sum())
        if both >= 1 and 2 <= differ != 5 and both != differ and both + differ <= 8:
            words = [", ".join(np.where(row, "yes", "no")) for row in (a, b)]
            return {"a": words[0], "b": words[1], "both": both, "differ": differ}


TWO_DISTANCES = ValueExercise(
    id="matching-and-jaccard",
    title="Two distances by hand",
    name="matching_and_jaccard",
    prompt="""
        Two customers were asked whether they bought each of ten products.

        - The first said: <<a>>.
        - The second said: <<b>>.

        Give their matching distance and their Jaccard distance, in that order, as a list. Use two
        decimals.
        """,
    given=_baskets,
    solution=lambda both, differ: [differ / 10, differ / (both + differ)],
    judge=to_decimals(2),
    working="""
        They differ on <<differ>> of the ten products, and both say yes to <<both>>. The matching
        distance divides the differences by ten. Jaccard's distance divides them by the number of
        products that at least one customer bought. This gives <<answer>>.
        """,
    hints=["Count the products on which they differ, and those to which both say yes."],
    mistakes={
        "Your second number says how alike they are. Subtract it from 1 to get the distance.": (
            lambda both, differ: [differ / 10, both / (both + differ)]
        ),
        "Your first number counts the agreements. A distance counts the differences.": (
            lambda both, differ: [1 - differ / 10, differ / (both + differ)]
        ),
    },
)


def _two_people(rng: Generator) -> Case:
    youngest, span = int(rng.integers(16, 25)), int(rng.choice([40, 50]))
    first = youngest + int(rng.integers(2, 10))
    apart = int(rng.integers(12, 29))
    return {
        **{"youngest": youngest, "oldest": youngest + span, "span": span},
        **{"first": first, "second": first + apart, "apart": apart},
    }


GOWER = ValueExercise(
    id="gower-by-hand",
    title="Gower's distance by hand",
    name="gower_distance",
    prompt="""
        In a survey, the youngest person is <<youngest>>, and the oldest is <<oldest>>. Here are two
        of its rows. What is Gower's distance between them? Give three decimals.

        | age | job | town | sport |
        | --- | --- | --- | --- |
        | <<first>> | nurse | Lyon | tennis |
        | <<second>> | cook | Lyon | *missing* |
        """,
    given=_two_people,
    solution=lambda apart, span: (apart / span + 1) / 3,
    judge=to_decimals(3),
    working="""
        The ages give <<apart>>/<<span>>. The jobs give 1, and the towns give 0. The sport is
        missing in one row, so we take the mean of these three numbers, which is <<answer>>.
        """,
    hints=["Divide the difference in age by the range of the whole column."],
    mistakes={
        "Leave the column with the missing value out of the mean: divide by 3, not by 4.": (
            lambda apart, span: (apart / span + 1) / 4
        ),
        "A missing value is not a difference. Leave that column out of the mean.": (
            lambda apart, span: (apart / span + 2) / 4
        ),
        "The range is the largest value minus the smallest, not the largest value.": (
            lambda apart, oldest: (apart / oldest + 1) / 3
        ),
        ideas.SUM_OR_MEAN("Gower's distance is the mean of the differences, not their sum."): (
            lambda apart, span: apart / span + 1
        ),
    },
)

SURVEY = choice(
    id="prepare-the-survey",
    title="A survey",
    name="way_to_cluster_the_survey",
    prompt="""
        A survey of 600 people has their age, and seven questions that are answered with words, such
        as their job. Some jobs are very rare. You want clusters of people who gave similar answers
        to the whole survey. Which distance do you use?
        """,
    right="Gower's distance, on all eight columns.",
    wrong={
        "The ordinary distance, on the only column that holds numbers.": (
            "That ignores seven of the eight answers. The clusters would be age groups."
        ),
        "The ordinary distance, on standardised indicator columns and the age.": (
            "Standardising makes a rare job count far more than any other answer."
        ),
        "The ordinary distance, after numbering the answers 1, 2, 3 and so on.": (
            "The numbers would put the jobs in an order, and make some nearer than others."
        ),
    },
    working="Gower's distance uses numbers and categories together, and no answer counts above 1.",
    hints=["Which choice uses every question, and does not give rare answers a huge weight?"],
)


def _four_rows(rng: Generator) -> Case:
    while True:
        points = rng.integers(0, 8, (4, 2))
        D = np.abs(points[:, None] - points).sum(axis=2)
        sums, squares = D.sum(axis=1), (D**2).sum(axis=1)
        if (sums == sums.min()).sum() == 1 and (D > 0).sum() == 12 and squares.min() > sums.min():
            rows = [f"| row {i} | {' | '.join(map(str, row))} |" for i, row in enumerate(D)]
            return {"D": D, "rows": "\n".join(rows), "sums": sums}


MEDOID = ValueExercise(
    id="find-the-medoid",
    title="Find the medoid",
    name="medoid_and_cost",
    prompt="""
        Four rows form one cluster. Here are their distances.

        | | row 0 | row 1 | row 2 | row 3 |
        | --- | --- | --- | --- | --- |
        <<rows>>

        Which row is the medoid, and what is the cost of the cluster? Give the row's number and the
        cost, as a list.
        """,
    given=_four_rows,
    solution=lambda sums: [sums.argmin(), sums.min()],
    judge=to_decimals(0),
    working="The rows add up to <<sums>>. The medoid has the smallest sum, and that is the cost.",
    hints=["Add up each row of the table."],
    mistakes={
        ideas.SQUARES("The cost of k-medoids adds the distances themselves, not their squares."): (
            lambda D, sums: [sums.argmin(), (D[sums.argmin()] ** 2).sum()]
        ),
        "That row is the farthest from the others. The medoid has the smallest sum.": (
            lambda sums: [sums.argmax(), sums.max()]
        ),
    },
)


def medoid_cost(D: Matrix, medoids: list[int]) -> float:
    """Return the sum of the distances from the rows to their nearest medoids."""
    nearest = D[medoids].min(axis=0)
    return nearest.sum()


def _tables(rng: Generator) -> list[tuple[Any, ...]]:
    def between(points: Any) -> Matrix:
        return np.abs(points[:, None] - points).sum(axis=2) / 7

    line = np.array([[0], [8], [12], [40], [44], [64]])
    cases = [(between(line), rows) for rows in ([0, 1], [1, 0], [1, 4], [5])]
    # In these, the best swap brings in the first row, or the last.
    cases += [
        (between(line[[4, 0, 1, 2, 3, 5]]), [1, 2]),
        (between(line[[0, 1, 2, 3, 5, 4]]), [0, 1]),
    ]
    # In this one, it replaces one of the last two of five medoids.
    cases.append(
        (between(np.array([[9000], [18000], [27000], [0], [1], [60000]])), [0, 1, 2, 3, 4])
    )
    for n, k in [(9, 3), (25, 4), (70, 5)]:
        cases.append((between(rng.integers(0, 10 * n, (n, 3))), rng.permutation(n)[:k].tolist()))
    return cases


COST = FunctionExercise(
    id="medoid-cost",
    context="In k-medoids, each row joins its nearest medoid. The medoids are some of the rows.",
    title="The cost of some medoids",
    prompt="""
        Write `medoid_cost(D, medoids)`. `D` is a square array of distances, and `medoids` is a list
        of row numbers. Return the sum of the distances from all the rows to their nearest medoids.
        """,
    solution=medoid_cost,
    cases=_tables,
    hints=["`D[medoids]` has one row for each medoid. Take the smallest number in each column."],
    mistakes={
        ideas.SQUARES("The cost of k-medoids adds the distances themselves, not their squares."): (
            lambda D, medoids: medoid_cost(D**2, medoids)
        ),
        "Each row pays only for its nearest medoid, not for all of them.": (
            lambda D, medoids: D[medoids].sum()
        ),
        ideas.AXES("Take the smallest number in each column of D[medoids], with axis=0."): (
            lambda D, medoids: D[medoids].min(axis=1).sum()
        ),
        ideas.SUM_OR_MEAN("The cost is a sum. Do not divide by the number of rows."): (
            lambda D, medoids: medoid_cost(D, medoids) / len(D)
        ),
    },
)


def cost_after_best_swap(D: Matrix, medoids: list[int]) -> float:
    """Return the lowest cost that one swap can reach, or the present cost if no swap helps."""
    best = D[medoids].min(axis=0).sum()
    for position in range(len(medoids)):
        for row in range(len(D)):
            trial = list(medoids)
            trial[position] = row
            best = min(best, D[trial].min(axis=0).sum())
    return best


def _swaps(D: Matrix, medoids: list[int], places: Any) -> list[float]:
    others = [row for row in range(len(D)) if row not in medoids]
    trials = ([*medoids[:i], row, *medoids[i + 1 :]] for i in places for row in others)
    return [medoid_cost(D, trial) for trial in trials]


SWAP = FunctionExercise(
    id="best-medoid-swap",
    context=f"{COST.context} The cost is the sum of the distances from the rows to their medoids.",
    title="The best swap",
    prompt="""
        Write `cost_after_best_swap(D, medoids)`. `D` is a square array of distances, and `medoids`
        is a list of row numbers. Try every swap of one medoid with one other row. Return the lowest
        cost that you find. If no swap lowers the cost, return the present cost.

        You may call your own `medoid_cost`.
        """,
    solution=cost_after_best_swap,
    cases=_tables,
    hints=[
        "Use two loops: one over the positions in `medoids`, and one over all the rows.",
        "Start each trial from a fresh copy of `medoids`, so that only one medoid changes.",
    ],
    mistakes={
        "If every swap raises the cost, return the present cost.": (
            lambda D, medoids: min(_swaps(D, medoids, range(len(medoids))))
        ),
        "You only try to replace the first medoid. Try each medoid in turn.": (
            lambda D, medoids: min(medoid_cost(D, medoids), *_swaps(D, medoids, [0]))
        ),
        "You add a medoid without removing one. A swap keeps the number of medoids.": (
            lambda D, medoids: min(medoid_cost(D, [*medoids, row]) for row in range(len(D)))
        ),
    },
    points=3,
)

EXERCISES = [TWO_DISTANCES, GOWER, SURVEY, MEDOID, COST, SWAP]
