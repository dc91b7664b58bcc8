"""The exercises of chapter 4."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Labels, Matrix, Vector
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, same_partition, to_decimals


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
    title="The cost of a transfer, by hand",
    name="change",
    prompt="""
        Five points lie on a line. One cluster holds <<left>>, and the other holds <<right>>. The
        point at <<x>> moves to the other cluster. By how much does the inertia change? Give two
        decimals. If the inertia falls, your answer is negative.
        """,
    given=_two_clusters,
    solution=lambda joining, saving: joining - saving,
    judge=to_decimals(2),
    working="""
        Before the move, the centres are <<g_from>> and <<g_to>>. The cluster that the point joins
        gains the inertia 2/3 × (<<x>> − <<g_to>>)² = <<joining>>. The cluster that it leaves loses
        3/2 × (<<x>> − <<g_from>>)² = <<saving>>. The change is <<joining>> − <<saving>> =
        <<answer>>. So the move lowers the inertia, although the point is nearer to its old centre.
        """,
    hints=[
        "Find the two barycentres first, with the point still in its old cluster.",
        "The point leaves a cluster of 3 points, so that factor is 3/2. It joins a cluster of "
        "2 points, so that factor is 2/3.",
    ],
    mistakes={
        ideas.SIGNS(
            "Check the sign. The change is the rise in the cluster that the point joins, minus the "
            "fall in the cluster that it leaves."
        ): (lambda joining, saving: saving - joining),
        ideas.SIZES(
            "That would be the change if the centres stayed still. They move, so multiply each "
            "squared distance by its factor."
        ): (lambda x, g_from, g_to: (x - g_to) ** 2 - (x - g_from) ** 2),
        ideas.SIZES(
            "The factors are the wrong way round. The factor for leaving is above 1, and the "
            "factor for joining is below 1."
        ): (lambda x, g_from, g_to: 3 / 2 * (x - g_to) ** 2 - 2 / 3 * (x - g_from) ** 2),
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
        (np.array([0.12, 1]), np.array([0.5, 0.25]), 4, np.array([1.0, 1.5]), 6),
        (np.array([39.0, 3750]), np.array([41.0, 3700]), 8, np.array([47.0, 5000]), 6),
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
        Write `transfer_cost(x, g_from, n_from, g_to, n_to)`. It returns the change in inertia when
        the point `x` moves from one cluster to another.

        The cluster that `x` leaves has the barycentre `g_from`. It has `n_from` points, counting
        `x`, and `n_from` is at least 2. The cluster that `x` joins has the barycentre `g_to`, and
        `n_to` points before the move. `x`, `g_from` and `g_to` are arrays of the same length.
        """,
    solution=transfer_cost,
    cases=_transfers,
    hints=[
        "Compute two numbers: the inertia that the new cluster gains, and the inertia that "
        "the old cluster loses. Return the first minus the second.",
        "Each number is a factor times a squared distance, such as `((x - g_to) ** 2).sum()`.",
    ],
    mistakes={
        ideas.SIGNS(
            "The sign is reversed. A move that lowers the inertia has a negative cost."
        ): _priced(lambda n: -n / (n - 1), lambda n: -n / (n + 1)),
        ideas.SIZES(
            "That is Lloyd's comparison, in which the centres stay still. Multiply each squared "
            "distance by its factor."
        ): (_priced(lambda n: 1, lambda n: 1)),
        ideas.SIZES("The cluster that x leaves shrinks, so its factor is n / (n − 1)."): _priced(
            lambda n: n / (n + 1), lambda n: n / (n + 1)
        ),
        ideas.SIZES(
            "Both factors are inverted. Use n_to / (n_to + 1) for joining, and n_from / (n_from - "
            "1) for leaving."
        ): _priced(lambda n: (n - 1) / n, lambda n: (n + 1) / n),
        ideas.SQUARES("Square the distances."): _priced(
            lambda n: n / (n - 1), lambda n: n / (n + 1), power=1
        ),
    },
)


def moved_centres(
    x: Vector, g_from: Vector, n_from: int, g_to: Vector, n_to: int
) -> tuple[Vector, Vector]:
    """Return the two barycentres after the transfer: first the cluster that x left."""
    sum_from = n_from * g_from - x  # the sum of the points that stay
    sum_to = n_to * g_to + x
    return sum_from / (n_from - 1), sum_to / (n_to + 1)


CENTRES = FunctionExercise(
    id="move-the-centres",
    title="Update the two centres",
    prompt="""
        Write `moved_centres(x, g_from, n_from, g_to, n_to)`. The point `x` leaves a cluster whose
        barycentre is `g_from`. That cluster has `n_from` points, counting `x`, and `n_from` is at
        least 2. The point joins a cluster of `n_to` points whose barycentre is `g_to`. `x`,
        `g_from` and `g_to` are arrays.

        Return the two new barycentres: first that of the cluster that `x` left, then that of the
        cluster that it joined. Do not change the arrays that you were given.
        """,
    solution=moved_centres,
    keep_inputs=True,
    cases=_transfers,
    hints=[
        "The sum of a cluster's points is its size times its barycentre.",
        "Subtract `x` from the first sum, and add it to the second. Then divide each sum by "
        "the cluster's new size. Do not use `+=` on `g_from` or `g_to`, because that changes "
        "the array that you were given.",
    ],
    mistakes={
        "You divide by the old sizes. Divide by the sizes after the move.": (
            lambda x, g_from, n_from, g_to, n_to: moved_centres(
                x, g_from, n_from + 1, g_to, n_to - 1
            )
        ),
        "You divide the new sums by the old sizes. Divide by the sizes after the move.": (
            lambda x, g_from, n_from, g_to, n_to: (g_from - x / n_from, g_to + x / n_to)
        ),
        "The centre that loses x should move away from it, not toward it.": (
            lambda x, g_from, n_from, g_to, n_to: (
                g_from + (x - g_from) / (n_from - 1),
                g_to + (x - g_to) / (n_to + 1),
            )
        ),
        (
            "The two centres are in the wrong order. First return the centre of the cluster that "
            "x left."
        ): (
            lambda x, g_from, n_from, g_to, n_to: moved_centres(x, g_from, n_from, g_to, n_to)[::-1]
        ),
    },
)


def my_hartigan(X: Matrix, labels: Labels, k: int) -> Labels:
    """Run Hartigan's algorithm from this partition, and return the final labels."""
    labels = labels.copy()
    sizes = np.zeros(k)
    centres = np.zeros((k, X.shape[1]))
    for c in range(k):
        members = X[labels == c]
        sizes[c] = len(members)
        centres[c] = members.mean(axis=0)

    moved = True
    while moved:  # one pass through the points
        moved = False
        for i in range(len(X)):
            x = X[i]
            old = labels[i]
            if sizes[old] == 1:
                continue  # a point that is alone stays

            # The cost of a transfer to each cluster, as in transfer_cost.
            squared = ((centres - x) ** 2).sum(axis=1)
            joining = sizes / (sizes + 1) * squared
            leaving = sizes[old] / (sizes[old] - 1) * squared[old]
            costs = joining - leaving
            costs[old] = 0  # staying changes nothing
            new = costs.argmin()  # the lowest label on a tie

            if costs[new] < -1e-9:
                # The two new centres, as in moved_centres.
                centres[old] = centres[old] + (centres[old] - x) / (sizes[old] - 1)
                centres[new] = centres[new] + (x - centres[new]) / (sizes[new] + 1)
                sizes[old] -= 1
                sizes[new] += 1
                labels[i] = new
                moved = True
    return labels


def _transferring(
    *, passes: int = 100, factors: bool = True, at_once: bool = True, choose: Any = np.argmin
) -> Any:
    """Return Hartigan's loop with one of its rules changed."""

    def run(X: Matrix, labels: Labels, k: int) -> Labels:
        labels = labels.copy()
        for _ in range(passes):
            before = labels.copy()
            for i, x in enumerate(X):
                known, old = labels if at_once else before, labels[i]
                sizes = np.bincount(known, minlength=k)
                if min(sizes[old], (labels == old).sum()) == 1:
                    continue
                centres = np.eye(k)[known].T @ X / sizes[:, None]
                terms = ((centres - x) ** 2).sum(axis=1)
                if factors:
                    terms *= sizes / (sizes + np.where(np.arange(k) == old, -1, 1))
                costs = terms - terms[old]
                if costs.min() < -1e-9:
                    labels[i] = choose(costs)
            if np.array_equal(labels, before):
                break
        return labels

    return run


_LOOP_MISTAKES = {
    ideas.STOPPING(
        "You stop after one pass. Repeat until a whole pass moves no point."
    ): _transferring(passes=1),
    ideas.STOPPING(
        "You stop after two passes. Repeat until a whole pass moves no point."
    ): _transferring(passes=2),
    ideas.SIZES(
        "You compare plain squared distances, as Lloyd's algorithm does. Put in the two factors."
    ): (_transferring(factors=False)),
    "You update the centres only after a whole pass. Update them after every move.": (
        _transferring(at_once=False)
    ),
    "You take the first cluster whose cost is negative. Take the one with the lowest cost.": (
        _transferring(choose=lambda costs: np.argmax(costs < -1e-9))
    ),
    ideas.TIES("When two costs are equal, take the cluster with the lowest label."): _transferring(
        choose=lambda costs: len(costs) - 1 - np.argmin(costs[::-1])
    ),
}


def _partitions_to_improve(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [2], [4], [6.5]], [0, 0, 0, 1], 2),  # Lloyd's algorithm would move nothing
        ([[2], [0], [4]], [0, 0, 1], 2),  # the only transfer costs exactly 0
        ([[0, 0], [0, 9], [-1, 0], [1, 0]], [0, 0, 1, 2], 3),  # a tie
        ([[0], [0.002], [0.004], [0.0065]], [0, 0, 0, 1], 2),  # a very small gain
    ]
    cases = [(np.array(X, dtype=float), np.array(labels), k) for X, labels, k in fixed]
    sizes = [(8, 2, 3), (12, 2, 5), (20, 2, 6), (25, 3, 8), (40, 2, 7), (60, 4, 6)]
    return cases + [
        (rng.uniform(0, 10, (n, p)).round(3), rng.permutation(np.arange(n) % k), k)
        for n, p, k in sizes
    ]


LOOP = FunctionExercise(
    id="hartigan-loop",
    context=r"""
        Moving a point $x$ from a cluster of $n_a$ points with the centre $g_a$, to a cluster of
        $n_b$ points with the centre $g_b$, changes the inertia by
        $\frac{n_b}{n_b + 1} \|x - g_b\|^2 - \frac{n_a}{n_a - 1} \|x - g_a\|^2$. This is the cost
        of the transfer.
        """,
    title="Write Hartigan's whole loop",
    prompt="""
        Write `my_hartigan(X, labels, k)`. `X` is an array with one row for each point. `labels` is
        an array that gives each point's starting cluster, from 0 to $k - 1$. No cluster is empty.

        Find the size and the centre of each cluster. Then visit the points in order, from the
        first row to the last. This is one *pass*. For each point:

        1. If the point is alone in its cluster, leave it there and go on to the next point.
        2. Work out the cost of moving it to each of the other clusters, and take the lowest cost.
           If two costs are equal, take the cluster with the lowest label. (Start with
           `lowest = np.inf`, which is larger than any number, and replace it by each lower cost.)
        3. If that cost is below `-1e-9`, move the point. Update both centres and both sizes at
           once, before you visit the next point. (`-1e-9` is −0.000000001. We use it instead of 0,
           so that a rounding error cannot cause a move.)

        Stop after a pass in which no point moves, and return the labels. You may call your own
        `transfer_cost` and `moved_centres`, if you have written them.
        """,
    solution=my_hartigan,
    cases=_partitions_to_improve,
    judge=same_partition,
    too_slow="Does each move update the label, both centres and both sizes?",
    hints=[
        "Start with `labels = labels.copy()`. Then fill two lists, `sizes` and `centres`, with one "
        "entry for each cluster.",
        "Use a variable `moved`. Set it to False at the start of each pass, and to True when a "
        "point moves. Make another pass while it is True.",
        "For each point, start with `best_cost = -1e-9` and `best = None`. Loop over the other "
        "clusters, and keep a cluster if its cost is below `best_cost`.",
        "When a point moves, compute the new centres first, because that needs the old sizes. "
        "Then change the two sizes and the point's label.",
    ],
    mistakes=_LOOP_MISTAKES,
    points=3,
)

TRAP = ValueExercise(
    id="trap-hartigan",
    title="When is Hartigan's algorithm stuck too?",
    name="width",
    prompt="""
        Four points are the corners of a rectangle of height <<height>>. The two top corners form
        one cluster, and the two bottom corners form the other. If the rectangle is wider than it
        is high, this is not the best partition: it is better to put the left corners together, and
        the right corners together.

        Lloyd's algorithm is stuck here at any width, which means that it moves no point. What is
        the largest width at which Hartigan's algorithm is stuck too? Give two decimals.
        """,
    given=lambda rng: {"height": int(rng.integers(3, 60))},
    solution=lambda height: np.sqrt(2) * height,
    judge=to_decimals(2),
    working="""
        Call the width w and the height h. When a corner leaves its cluster, that cluster's inertia
        falls by 2 × (w/2)². When the corner joins the other cluster, that cluster's inertia rises
        by 2/3 × ((w/2)² + h²). The change is the rise minus the fall, which is (2h² − w²)/3. No
        corner moves unless this is negative, so the algorithm is stuck while w ≤ √2 × h. Here that
        is √2 × <<height>> = <<answer>>. At that width, the inertia is twice the best.
        """,
    hints=[
        "By symmetry, the transfer of each corner has the same cost. Call the width w, and "
        "work out that cost for one corner.",
        "A corner is at the distance w/2 from its own centre. Pythagoras' theorem gives its "
        "squared distance to the other centre. For which w is the cost zero?",
    ],
    mistakes={
        (
            "At that width the rectangle is a square, and both partitions are equally good. "
            "Hartigan's algorithm is still stuck on a somewhat wider rectangle."
        ): lambda height: height,
        "That is the square of the width. Take its square root.": lambda height: 2 * height**2,
    },
)

COMPARE = choice(
    id="second-opinion",
    title="A second opinion",
    name="conclusion",
    prompt="""
        A colleague runs Hartigan's algorithm once, and gets five centres that are all different.
        To check the result, she starts Lloyd's algorithm from it, and no point moves. What has she
        learnt from this check?
        """,
    right="Nothing new: she could have known that no point would move.",
    wrong={
        "That the partition is the best one, since two methods agree on it.": (
            "Two methods can agree on a poor partition. On a rectangle that is only a little "
            "wider than it is high, both are stuck at one."
        ),
        "That Lloyd's algorithm would have found the same partition from her start.": (
            "Lloyd's algorithm stays at this partition when it starts there. From her start, it "
            "may stop earlier, at a worse one."
        ),
        "That Lloyd's algorithm could not have ended lower from her start.": (
            "From the same start, the two algorithms take different paths. Sometimes Lloyd's "
            "algorithm ends with the lower inertia."
        ),
    },
    working="""
        When Hartigan's algorithm has stopped and the centres are all different, every point is
        already nearest to its own centre. So Lloyd's algorithm never moves a point, even if the
        partition is poor. A check that can never fail tells her nothing. She should run the
        algorithm again from other starts.
        """,
    hints=[
        "After Hartigan's algorithm has stopped, can a point be nearer to another centre than "
        "to its own?",
    ],
)

EXERCISES = [BY_HAND, COST, CENTRES, LOOP, TRAP, COMPARE]
