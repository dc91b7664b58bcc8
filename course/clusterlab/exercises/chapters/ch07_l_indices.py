"""The exercises of chapter 7."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Indices, Matrix
from ...hierarchy.named import L_INDICES
from ...partition.criterion import squared_distances
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, to_decimals, wrong_form


def _two_clusters(rng: Generator) -> Case:
    points = np.sort(rng.choice(20, size=5, replace=False))
    left, right = points[:3], points[3:]
    own, across, other = (
        np.abs(a[:, None] - b).sum() for a, b in [(left, left), (left, right), (right, right)]
    )
    return {"left": left, "right": right, "own": own, "across": across, "other": other}


BY_HAND = ValueExercise(
    id="l-index-by-hand",
    context=r"""
        An L-index is $D = \alpha \Delta_{ii} + \beta \Delta_{ij} + \gamma \Delta_{jj}$, where
        $\Delta_{ij}$ sums $d(x, y)$ over every $x$ in cluster $i$ and $y$ in cluster $j$, and
        $\gamma(n_i, n_j) = \alpha(n_j, n_i)$.
        """,
    title="An L-index by hand",
    name="index_value",
    prompt="""
        On a line, cluster $i$ holds <<left>>, and cluster $j$ holds <<right>>. With $d$ the plain
        distance, work out the index that has $\\alpha = -1/(2 n_i)$ and $\\beta = 2/(n_i + n_j)$,
        to two decimals.
        """,
    given=_two_clusters,
    solution=lambda own, across, other: -own / 6 + 2 * across / 5 - other / 4,
    judge=to_decimals(2),
    working="""
        The spreads are <<own>> and <<other>>, and the separation is <<across>>. So the index is
        −<<own>>/6 + 2 × <<across>>/5 − <<other>>/4.
        """,
    hints=[
        "The separation has six terms. In a spread, each pair counts twice.",
        "γ is α with the two sizes exchanged.",
    ],
    mistakes={
        ideas.SPREADS(
            "In a spread, each pair counts twice: once in each order."
        ): lambda own, across, other: -own / 12 + 2 * across / 5 - other / 8,
        ideas.SPREADS(
            "γ is α with the sizes exchanged, so it uses the size of cluster j."
        ): lambda own, across, other: -own / 6 + 2 * across / 5 - other / 6,
        ideas.SPREADS(
            "That is the term of the separation. The two spreads are still to be taken off."
        ): lambda across: 2 * across / 5,
        ideas.SPREADS(
            "The spread of cluster j counts too, with γ: that is α with the two sizes exchanged."
        ): lambda own, across: -own / 6 + 2 * across / 5,
    },
)


def l_index(
    d: Matrix, first: Indices, second: Indices, alpha: float, beta: float, gamma: float
) -> float:
    """Return the L-index between two clusters, each given as a list of rows of the table d."""
    spread_first = sum(d[x, y] for x in first for y in first)
    separation = sum(d[x, y] for x in first for y in second)
    spread_second = sum(d[x, y] for x in second for y in second)
    return alpha * spread_first + beta * separation + gamma * spread_second


def _tables(rng: Generator) -> list[tuple[Any, ...]]:
    cases = []
    for n, ni, nj in [(3, 2, 1), (4, 2, 2), (4, 1, 1), (6, 2, 3), (9, 4, 3)]:
        upper, rows = np.triu(rng.integers(1, 10, (n, n)), 1), rng.permutation(n).tolist()
        weights = (round(weight, 3) for weight in L_INDICES["ward"].weights(ni, nj))
        cases.append(((upper + upper.T).astype(float), rows[:ni], rows[ni : ni + nj], *weights))
    # Larger clusters, with coefficients that make the index negative, large, or far from round.
    d = np.abs(np.arange(11.0)[:, None] - np.arange(11)) ** 2
    first, second = [0, 2, 4, 6, 10], [9, 7, 5, 3, 1]
    others = [(-2.0, 0.5, -1.0), (-1.0, 30.0, -2.0), (-1 / 700, 1 / 300, -1 / 900)]
    return cases + [(d, first, second, *weights) for weights in others]


def _reweighed(change: Any) -> Any:
    return lambda d, first, second, alpha, beta, gamma: l_index(
        d, first, second, *change(alpha, beta, gamma)
    )


L_INDEX = FunctionExercise(
    id="l-index",
    context=r"""
        An L-index is $D = \alpha \Delta_{ii} + \beta \Delta_{ij} + \gamma \Delta_{jj}$, where
        $\Delta_{ij}$ sums $d(x, y)$ over every $x$ in cluster $i$ and $y$ in cluster $j$, and
        $\gamma(n_i, n_j) = \alpha(n_j, n_i)$.
        """,
    title="Write the definition",
    prompt="""
        Write `l_index(d, first, second, alpha, beta, gamma)`. `d` is a square array of
        dissimilarities. `first` and `second` list the rows that are in each cluster, and the
        coefficients are numbers.
        """,
    solution=l_index,
    cases=_tables,
    hints=[
        "Write a helper that adds up `d[x, y]` for `x` in one list and `y` in another. "
        "Use two loops: `d[first, second]` would only pair the lists off, entry by entry.",
        "A spread is that helper with the same list twice.",
    ],
    mistakes={
        ideas.SPREADS("In a spread, each pair counts twice."): _reweighed(
            lambda a, b, c: (a / 2, b, c / 2)
        ),
        ideas.SPREADS("alpha goes with the first cluster, and gamma with the second."): _reweighed(
            lambda a, b, c: (c, b, a)
        ),
        ideas.SPREADS("The coefficients carry their own signs. Add all three terms."): _reweighed(
            lambda a, b, c: (-a, b, -c)
        ),
    },
)


def _judge_inversion(answer: Any, expected: Any, case: Case) -> str | None:
    if complaint := wrong_form(answer, (2,)):
        return complaint
    base = case["base"]
    left, right, middle = squared_distances(
        np.array([answer], float), np.array([[0, 0], [base, 0], [base / 2, 0]])
    )[0]
    if min(left, right) < base**2:
        return (
            "Your point is nearer to one of the two than they are to each other, "
            "so they do not merge first. Move it farther from them."
        )
    return (
        None
        if middle < base**2
        else "The second merge is not lower than the first. Move closer to their midpoint."
    )


INVERSION = ValueExercise(
    id="make-an-inversion",
    title="Make the tree fold back",
    name="third_point",
    prompt="""
        Two points are at (0, 0) and (<<base>>, 0). Place a third, as `[x, y]`, so that under the
        centroid index those two merge first, and the second merge is lower than theirs.
        """,
    given=lambda rng: {"base": 2 * int(rng.integers(3, 30))},
    solution=lambda base: [base / 2, 0.9 * base],
    judge=_judge_inversion,
    working="""
        The point must be at least <<base>> from both, yet less than that from their midpoint.
        Straight above the midpoint, any height between √3/2 and 1 times <<base>> will do.
        """,
    hints=[
        "After the first merge, the cluster is represented by its midpoint.",
        "Start from an equilateral triangle, and make it a little taller.",
    ],
)


def _sizes(rng: Generator) -> Case:
    ni, nj, nk = map(int, rng.choice(np.arange(1, 9), size=3, replace=False))
    return {"ni": ni, "nj": nj, "nk": nk, "u": ni + nj}


COEFFICIENTS = ValueExercise(
    id="update-by-hand",
    context="""
        In the general update formula of chapter 7, $E$, $F$ and $G$ multiply $D(i, j)$, $D(i, k)$
        and $D(j, k)$.
        """,
    title="The coefficients of a new index",
    name="E_F_G",
    prompt="""
        An index has $\\alpha = -1/(n_i + n_j)^2$ and $\\beta = 1/(n_i n_j)$. Clusters of sizes
        $n_i = <<ni>>$ and $n_j = <<nj>>$ merge, and a third has $n_k = <<nk>>$. Give `[E, F, G]`,
        to three decimals or as fractions.
        """,
    given=_sizes,
    solution=lambda ni, nj, nk, u: [-2 * ni * nj / (u + nk) ** 2, ni / u, nj / u],
    judge=to_decimals(3),
    working="""
        The union has <<u>> points. E = 2 α(<<u>>, <<nk>>) / β(<<ni>>, <<nj>>), F = β(<<u>>, <<nk>>)
        / β(<<ni>>, <<nk>>) and G = β(<<u>>, <<nk>>) / β(<<nj>>, <<nk>>), which gives <<answer>>.
        """,
    hints=[
        "First find α and β between the union and cluster k.",
        "Each coefficient divides one of those by an old β.",
    ],
    mistakes={
        (
            "E has a factor 2, since the union's spread holds the separation twice."
        ): lambda ni, nj, nk, u: [
            -ni * nj / (u + nk) ** 2,
            ni / u,
            nj / u,
        ],
        "F goes with cluster i, and G with cluster j.": lambda ni, nj, nk, u: [
            -2 * ni * nj / (u + nk) ** 2,
            nj / u,
            ni / u,
        ],
        "In E, α is that between the union and cluster k.": lambda ni, nj, u: [
            -2 * ni * nj / u**2,
            ni / u,
            nj / u,
        ],
    },
)

SCORES = choice(
    id="read-the-iris-table",
    context="""
        In Tricot and Donegani's study, the irises fall into four clusters, one of them about 20
        versicolors. Their figure 3 is `cl.agglomerate(iris, "tricot3").cut(4)`, where `iris` is
        `cl.load("iris")`; cross it with `iris.groups`.
        """,
    title="The best score",
    name="reading",
    prompt="""
        Tree 3 has the highest adjusted Rand index of all the nine trees of the irises, in both
        interpretations. Look at the counts of its four clusters. What can you conclude?
        """,
    right="It fits the species best, partly since one cluster is almost empty.",
    wrong={
        "It is the figure that best reproduces the four clusters which the paper describes.": (
            "The score compares with the three species. "
            "How many flowers are in its cluster of versicolor alone?"
        ),
        "Its index is the best one to use on a new table.": (
            "One table, one metric and one k cannot show that. Look at figure 6, "
            "which has the same index."
        ),
        "The irises really form four clusters.": (
            "We chose to cut at four. Any tree can be cut into four clusters."
        ),
    },
    working="""
        There are three species, so a partition is rewarded for having, in effect, three clusters.
        The paper's structure splits versicolor in two, and scores lower for it. A score says how
        close a partition is to one other partition; the table says in what way.
        """,
    hints=["The score measures agreement with the species, not with the paper."],
)


def _two_pairs(rng: Generator) -> Case:
    while True:
        a, b, c, d, e = np.sort(rng.choice(25, 5, replace=False)).tolist()
        gaps = np.abs(np.subtract.outer([a, b, c], [d, e])).ravel()
        if a + c != 2 * b:  # or the average would be halfway between the two others
            return {"first": [a, b, c], "second": [d, e], "gaps": gaps}


LINKAGES = ValueExercise(
    id="linkages-by-hand",
    title="Three linkages by hand",
    name="three_linkages",
    prompt="""
        On a line, one cluster holds the points <<first>>. Another holds <<second>>. Work out
        the single, complete and average linkage between the two clusters. Give them in that order,
        as a list, with two decimals.
        """,
    given=_two_pairs,
    solution=lambda gaps: [gaps.min(), gaps.max(), gaps.mean()],
    judge=to_decimals(2),
    working="""
        The six distances between the clusters are <<gaps>>. The smallest, the largest and the
        mean are <<answer>>.
        """,
    hints=["List the six distances from a point of one cluster to a point of the other."],
    mistakes={
        "The order is single (the smallest), complete (the largest), then average.": lambda gaps: [
            gaps.min(),
            gaps.mean(),
            gaps.max(),
        ],
        "The average linkage is the mean of all six distances, not of only two.": lambda gaps: [
            gaps.min(),
            gaps.max(),
            (gaps.min() + gaps.max()) / 2,
        ],
    },
)


def _crossed(rng: Generator) -> Case:
    a, b, c, d = rng.integers([4, 1, 1, 4], [9, 3, 3, 9]).tolist()

    def pairs(*sizes: int) -> int:
        return sum(size * (size - 1) // 2 for size in sizes)

    rows, columns, every = pairs(a + b, c + d), pairs(a + c, b + d), pairs(a + b + c + d)
    return {
        "top": [a, b],
        "bottom": [c, d],
        "both": pairs(a, b, c, d),
        "rows": rows,
        "columns": columns,
        "every": every,
        "expected": rows * columns / every,
        "most": (rows + columns) / 2,
    }


RAND = ValueExercise(
    id="rand-by-hand",
    title="An adjusted Rand index by hand",
    name="agreement",
    prompt="""
        Two partitions have two clusters each. The first row of their contingency table holds
        <<top>>. The second row holds <<bottom>>. What is their adjusted Rand index? Give three
        decimals.
        """,
    given=_crossed,
    solution=lambda both, expected, most: (both - expected) / (most - expected),
    judge=to_decimals(3),
    working="""
        There are <<every>> pairs in all. The first partition keeps <<rows>> pairs together, the
        second keeps <<columns>>, and <<both>> are together in both. By chance we expect
        <<expected>>, and perfect agreement gives <<most>>. So the index is <<answer>>.
        """,
    hints=[
        "A group of m points has m(m − 1)/2 pairs.",
        "Count the pairs in each entry, in each row's total, in each column's total, and in all.",
    ],
    mistakes={
        "Subtract the expected number, both above and below the line.": lambda both, most: (
            both / most
        ),
        "Subtract the expected number below the line too.": lambda both, expected, most: (
            (both - expected) / most
        ),
    },
)

EXERCISES = [LINKAGES, RAND, BY_HAND, L_INDEX, INVERSION, COEFFICIENTS, SCORES]
