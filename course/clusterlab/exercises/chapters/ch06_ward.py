"""The exercises of chapter 6."""

from functools import cache
from itertools import combinations
from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Labels, Matrix
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise
from ..checker.judges import Case, same_partition, to_decimals, wrong_form
from . import library as cl


def _three_clusters(rng: Generator) -> Case:
    while True:
        big, small = int(rng.integers(8, 25)), int(rng.integers(2, 4))
        near, far = sorted(map(int, rng.choice(np.arange(2, 12), size=2, replace=False)))
        costs = [big / 2 * near**2, big * small / (big + small) * far**2]
        if costs[1] < costs[0]:
            return {
                "big": big,
                "small": small,
                "near": near,
                "far": far,
                "end": near + far,
                "costs": costs,
            }


BY_HAND = ValueExercise(
    id="ward-by-hand",
    title="Which merge comes next?",
    name="next_cost",
    prompt="""
        Three clusters lie on a line. The first has <<big>> points, and its barycentre is at 0. The
        second has <<big>> points, and its barycentre is at <<near>>. The third has <<small>>
        points, and its barycentre is at <<end>>. Ward's method now merges two of them. How much
        inertia does that merge add? Give two decimals.
        """,
    given=_three_clusters,
    solution=lambda costs: min(costs),
    judge=to_decimals(2),
    working="""
        The middle cluster can merge with the first cluster or with the third. These two merges
        would add <<costs>>. Ward's method takes the smaller. The third cluster is farther away,
        but it has few points, so merging with it adds less inertia.
        """,
    hints=[
        "Work out the inertia added by merging the first and second clusters, and then by "
        "merging the second and third. Take the smaller.",
        "Clusters of a and b points, whose barycentres are at a distance d, add the inertia a "
        "× b / (a + b) × d².",
    ],
    mistakes={
        ideas.SIZES(
            "That is the cost of merging the two closest centres. Work out the other merge too: it "
            "may add less."
        ): lambda costs: costs[0],
        ideas.HEIGHTS("That is the index D, which is twice the inertia added."): lambda costs: (
            2 * min(costs)
        ),
        ideas.SIZES(
            "That is only a squared distance. Multiply it by the factor that depends on the sizes "
            "of the two clusters."
        ): lambda near: near**2,
    },
)


def ward_cost(A: Matrix, B: Matrix) -> float:
    """Return the inertia that is added by merging the points A with the points B."""
    gap = A.mean(axis=0) - B.mean(axis=0)
    factor = len(A) * len(B) / (len(A) + len(B))
    return factor * (gap**2).sum()


def _two_clusters(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [([[0], [1]], [[5]]), ([[0, 0]], [[3, 4]]), ([[0, 1], [4, 1]], [[2, 0], [2, 2]])]
    fixed.append(([[39, 3750], [41, 3250]], [[46, 4500], [50, 5700], [48, 5000]]))
    sizes = [(3, 2, 2), (1, 6, 3), (9, 14, 5)]
    drawn = [
        (rng.normal(size=(a, p)).round(1), rng.normal(2, size=(b, p)).round(1)) for a, b, p in sizes
    ]
    return [(np.array(A, dtype=float), np.array(B, dtype=float)) for A, B in (*fixed, *drawn)]


def _gap(A: Matrix, B: Matrix) -> float:
    return float(np.linalg.norm(A.mean(axis=0) - B.mean(axis=0)))


COST = FunctionExercise(
    id="ward-cost",
    title="Write the cost of a merge",
    prompt="""
        Write `ward_cost(A, B)`. `A` and `B` are two clusters. Each is an array with one row for
        each of its points. Return the inertia that merging the two clusters would add.
        """,
    solution=ward_cost,
    cases=_two_clusters,
    hints=[
        "You need only the two sizes, `len(A)` and `len(B)`, and the two barycentres.",
        "`A.mean(axis=0)` is the barycentre of `A`.",
    ],
    mistakes={
        ideas.HEIGHTS("That is the index D. The inertia added is half of it."): lambda A, B: (
            2 * ward_cost(A, B)
        ),
        ideas.SIZES(
            "That is the squared distance between the centres. Multiply it by the factor that "
            "depends on the two sizes."
        ): lambda A, B: _gap(A, B) ** 2,
        (
            "That is the whole inertia of the merged cluster. Subtract the inertias that A and B "
            "had before the merge."
        ): lambda A, B: cl.inertia(np.vstack([A, B]), [0] * (len(A) + len(B))),
        ideas.SQUARES("Square the distance between the centres."): lambda A, B: (
            len(A) * len(B) / (len(A) + len(B)) * _gap(A, B)
        ),
    },
)


def ward_update(d_ij: float, d_ik: float, d_jk: float, ni: int, nj: int, nk: int) -> float:
    """Return Ward's index between the union of clusters i and j, and cluster k."""
    weighted = (ni + nk) * d_ik + (nj + nk) * d_jk - nk * d_ij
    return weighted / (ni + nj + nk)


def _triples(rng: Generator) -> list[tuple[Any, ...]]:
    cases: list[tuple[Any, ...]] = [(1.0, 25.0, 16.0, 1, 1, 1)]
    for sizes in [(2, 1, 1), (1, 1, 4), (3, 5, 2), (12, 7, 30)]:
        i, j, k = (rng.integers(0, 20, (n, 2)).astype(float) for n in sizes)
        cases.append(
            (*(round(2 * ward_cost(*pair), 2) for pair in [(i, j), (i, k), (j, k)]), *sizes)
        )
    # Large indices; and dissimilarities that no points could have, which give a negative result.
    return [*cases, (2500.0, 90_000.0, 62_500.0, 1, 1, 1), (9.0, 1.0, 2.0, 1, 1, 5)]


UPDATE = FunctionExercise(
    id="ward-update",
    context="""
        Ward's index $D$ between two clusters is twice the inertia that merging them would add.
        """,
    title="Write the update",
    prompt="""
        Write `ward_update(d_ij, d_ik, d_jk, ni, nj, nk)`. Three clusters $i$, $j$ and $k$ have
        `ni`, `nj` and `nk` points. `d_ij` is Ward's index between $i$ and $j$, and `d_ik` and
        `d_jk` are the indices of the other two pairs. Now $i$ and $j$ merge. Return Ward's index
        between the merged cluster and cluster $k$.
        """,
    solution=ward_update,
    cases=_triples,
    hints=[
        "Multiply each of the three old indices by a weight, and divide the total by `ni + nj "
        "+ nk`.",
        "The weight of `d_ik` is `ni + nk`. The weight of `d_ij` is negative.",
    ],
    mistakes={
        "You add the term with d_ij. It must be subtracted.": lambda d_ij, d_ik, d_jk, ni, nj, nk: (
            ward_update(-d_ij, d_ik, d_jk, ni, nj, nk)
        ),
        "The weights are exchanged: ni goes with d_ik, and nj goes with d_jk.": (
            lambda d_ij, d_ik, d_jk, ni, nj, nk: ward_update(d_ij, d_jk, d_ik, ni, nj, nk)
        ),
        "A term is missing: the one with d_ij.": lambda d_ik, d_jk, ni, nj, nk: ward_update(
            0, d_ik, d_jk, ni, nj, nk
        ),
    },
)


def my_ward(X: Matrix, k: int) -> Labels:
    """Merge clusters by Ward's method until k are left, and return a label for each point."""
    clusters = []  # each cluster is a list of row numbers
    for row in range(len(X)):
        clusters.append([row])

    while len(clusters) > k:
        best_cost = np.inf
        for i in range(len(clusters)):
            for j in range(i + 1, len(clusters)):
                # The inertia that this merge would add, as in ward_cost.
                A = X[clusters[i]]
                B = X[clusters[j]]
                gap = A.mean(axis=0) - B.mean(axis=0)
                factor = len(A) * len(B) / (len(A) + len(B))
                cost = factor * (gap**2).sum()
                if cost < best_cost:
                    best_cost = cost
                    first, second = i, j
        clusters[first] = clusters[first] + clusters[second]  # + joins two lists
        del clusters[second]

    labels = np.zeros(len(X), dtype=int)
    for c in range(k):
        labels[clusters[c]] = c
    return labels


def _merging(cost: Any, more: int = 0) -> Any:
    """Return the merging loop with another cost, or one that stops with `more` clusters."""

    def run(X: Matrix, k: int) -> Labels:
        @cache  # a merge changes the cost of only a few pairs
        def cost_of(pair: tuple[tuple[int, ...], ...]) -> float:
            return cost(*(X[list(rows)] for rows in pair))

        labels = np.arange(len(X))
        for _ in range(len(X) - max(k + more, 1)):
            clusters = [tuple(np.flatnonzero(labels == c).tolist()) for c in np.unique(labels)]
            first, second = min(combinations(clusters, 2), key=cost_of)
            labels[list(second)] = labels[first[0]]
        return labels

    return run


def _points_to_merge(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [7], [1]], 2),
        ([[0], [7], [1]], 3),
        ([[0], [7], [1]], 1),
        ([[0], [1], [6], [12]], 2),  # the closest centres are not the cheapest merge
        ([[0], [1], [6.5], [13.4]], 2),  # here and below, the second merge needs the exact factor
        ([[0], [1], [6.5], [13.5]], 2),
        ([[9000], [0], [4000], [11000]], 2),  # every merge is costly
    ]
    cases = [(np.array(X, dtype=float), k) for X, k in fixed]
    sizes = [(7, 2, 3), (10, 2, 2), (12, 3, 4), (14, 2, 3), (16, 4, 5), (25, 3, 3)]
    return cases + [(rng.uniform(0, 10, (n, p)).round(3), k) for n, p, k in sizes]


PLAIN = FunctionExercise(
    id="plain-ward",
    context=r"""
        Merging a cluster of $n_a$ points with the centre $g_a$, and a cluster of $n_b$ points with
        the centre $g_b$, adds the inertia $\frac{n_a n_b}{n_a + n_b} \|g_a - g_b\|^2$.
        """,
    title="Write Ward's method",
    prompt="""
        Write `my_ward(X, k)`. `X` is an array with one row for each point.

        1. Make a list of clusters, in which each point is a cluster on its own.
        2. Look at every pair of clusters, and find the pair whose merge adds the least inertia.
           Replace those two clusters by their union.
        3. Repeat step 2 until only `k` clusters are left.

        Return one label for each row of `X`. Points of the same cluster get the same label, and
        you may number the clusters in any order. You may call your own `ward_cost`, if you have
        written it. The tables are small, so plain loops are fast enough.
        """,
    solution=my_ward,
    cases=_points_to_merge,
    judge=same_partition,
    too_slow="Does each merge make the list of clusters shorter?",
    hints=[
        "Keep each cluster as a list of row numbers: `[[0], [1], [2], ...]` at the start. Then "
        "`X[clusters[i]]` gives the points of cluster `i`.",
        "To visit each pair once, loop over `i`, and inside that loop over `j` from `i + 1` on. "
        "Remember the pair with the lowest cost so far.",
        "`clusters[i] + clusters[j]` joins two lists, and `del clusters[j]` removes one. At the "
        "end, `labels[clusters[c]] = c` gives the label `c` to all the points of cluster `c`.",
    ],
    mistakes={
        ideas.STOPPING("You stop one merge too early. Go on until exactly k clusters are left."): (
            _merging(ward_cost, 1)
        ),
        ideas.STOPPING("You make one merge too many. Stop when exactly k clusters are left."): (
            _merging(ward_cost, -1)
        ),
        ideas.SIZES(
            "You merge the two closest centres. Ward's cost also depends on the clusters' sizes."
        ): (_merging(_gap)),
        "You compare the whole inertia of each union. Compare only what the merge adds.": _merging(
            lambda A, B: (len(A) + len(B)) * np.vstack([A, B]).var(axis=0).sum()
        ),
    },
    points=3,
)


def _scipys_heights(rng: Generator) -> Case:
    heights = np.sort(rng.choice(np.arange(2, 16), size=5, replace=False))
    return {"heights": heights, "kept": heights[:3], "increases": heights[:3] ** 2 / 2}


HEIGHTS = ValueExercise(
    id="read-the-heights",
    title="Read a tree drawn by SciPy",
    name="inertia_of_three",
    prompt="""
        SciPy has drawn Ward's tree of six points. Its five merges are at the heights <<heights>>.
        You cut the tree into three clusters. What is the within-cluster inertia of that partition?
        Remember that SciPy's height is not the added inertia itself.
        """,
    given=_scipys_heights,
    solution=lambda increases: increases.sum(),
    judge=to_decimals(2),
    working="""
        To go from six clusters to three, we make the three lowest merges, at the heights <<kept>>.
        In SciPy's tree, a merge at the height h adds the inertia h²/2. So these merges add
        <<increases>>. The inertia starts at 0, so it is now their sum, <<answer>>.
        """,
    hints=[
        "At the start there are six clusters, and the inertia is 0. How many merges have been "
        "made when three clusters are left?",
        "In SciPy's tree, a merge at the height h adds the inertia h²/2.",
    ],
    mistakes={
        ideas.HEIGHTS(
            "You added the indices D. Each is twice the inertia added."
        ): lambda increases: 2 * increases.sum(),
        ideas.HEIGHTS(
            "You added the heights. They are square roots, so first turn each height h into the "
            "inertia h²/2."
        ): lambda kept: kept.sum(),
        "That is what the third merge added. Add what the first two merges added as well.": (
            lambda increases: increases[-1]
        ),
    },
)


def _judge_greed(answer: Any, expected: Any, case: Case) -> str | None:
    if complaint := wrong_form(answer, (2,)):
        return complaint
    if not all(0 < x < case["end"] for x in answer):
        return f"Both points must lie strictly between 0 and {case['end']}."
    points = np.sort([*answer, 0, case["end"]])
    best = min(cl.inertia(points, labels) for labels in cl.partitions(4, 2))
    # Narrowing each gap by a hair breaks a tie in each of the ways that it could fall.
    nudged = [points - 1e-9 * case["end"] * (np.arange(4) > gap) for gap in range(3)]
    beaten = [cl.inertia(points, cl.agglomerate(X).cut(2)) > best * (1 + 1e-9) for X in nudged]
    if all(beaten):
        return None
    if any(beaten):
        return (
            "Two merges tie: they add the same inertia, so Ward's method could make either one. "
            "Move one of your points a little."
        )
    return (
        "On those points, what Ward's method finds is the best partition. Check which two points "
        "it merges first: the best partition must separate them."
    )


GREED = ValueExercise(
    id="beat-ward",
    title="Make Ward's method miss the best partition",
    name="two_points",
    prompt="""
        Two points lie on a line, at 0 and at <<end>>. Add two more points between them. Choose
        them so that the two clusters found by Ward's method are *not* the two clusters of least
        inertia. Give your two points as a list, such as `[1, 2.5]`.
        """,
    given=lambda rng: {"end": 5 * int(rng.integers(2, 20))},
    solution=lambda end: [0.4 * end, 0.6 * end],
    judge=_judge_greed,
    working="""
        Put the points at <<answer>>. These two middle points are the closest pair, so Ward's
        method merges them first, and it never undoes a merge. But the best partition separates
        them: it puts the two left points together, and the two right points together.
        """,
    hints=[
        "The first merge must join two points that are in different clusters in the best "
        "partition.",
        "Space the four points almost evenly, with the middle gap a little smaller than the "
        "other two.",
    ],
)

EXERCISES = [BY_HAND, COST, UPDATE, PLAIN, HEIGHTS, GREED]
