"""The exercises of chapter 3."""

from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Labels, Matrix
from ..._display import number
from ...data.scaling import standardise
from ...data.shipped import load
from ...partition.criterion import squared_distances
from ...partition.lloyd import lloyd, lloyd_steps
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise
from ..checker.judges import Case, same_partition, same_word, to_decimals, wrong_form


def _is_uneventful(X: Any, centres: Any) -> bool:
    """Say whether Lloyd's run meets no tie and no empty cluster, so that it has one right end."""
    points = np.reshape(X, (len(X), -1)).astype(float)
    for step in lloyd_steps(X, len(centres), init=centres):
        nearest = np.sort(squared_distances(points, step.centres), axis=1)
        if step.phase == "repair" or (np.diff(nearest[:, :2]) < 1e-6).any():
            return False
    return True


def _six_numbers(rng: Generator) -> Case:
    while True:
        points = np.sort(rng.choice(30, size=6, replace=False))
        start, end = points[:2], lloyd(points, 2, init=points[:2])
        whole = (end.centres * 2 % 1 == 0).all()
        if end.iterations == 4 and whole and _is_uneventful(points, start):
            means = [s.centres[:, 0] for s in lloyd_steps(points, 2, init=start)][2::2]
            rounds = [f"({number(a)}, {number(b)})" for a, b in means]
            return {"points": points, "start": start, "rounds": rounds}


def _centres_after(rounds: int) -> Any:
    return lambda points, start: lloyd(points, 2, init=start, max_iter=rounds).centres[:, 0]


BY_HAND = ValueExercise(
    id="lloyd-by-hand",
    title="Run it by hand",
    name="final_centres",
    prompt="""
        Six points lie on a line, at <<points>>. Two centres start at <<start>>. With pen and
        paper, run Lloyd's algorithm until no point changes cluster. Give the two final centres as
        a list, such as `[1.5, 8]`.
        """,
    given=_six_numbers,
    solution=_centres_after(1000),
    judge=to_decimals(2, any_order=True),
    working="""
        In each round, we give each point to its nearest centre, and then move each centre to the
        mean of its points. After the successive rounds, the centres are at <<rounds>>. The next
        assignment changes no label, so the algorithm stops.
        """,
    hints=[
        "On a line, the border between two clusters is halfway between their centres. Points "
        "to the left of it go to the left centre.",
        "Move each centre to the mean of its points, and find the new border. Repeat until no "
        "point changes side.",
    ],
    mistakes={
        ideas.STOPPING(
            "Those are the centres after one round. Assign the points again."
        ): _centres_after(1),
        ideas.STOPPING(
            "Those are the centres after two rounds. Assign the points again: one of them still "
            "changes cluster."
        ): _centres_after(2),
    },
)


def assign(X: Matrix, centres: Matrix) -> Labels:
    """Return the label of the nearest centre for each row of X; the lowest label on a tie."""
    squared = np.zeros((len(X), len(centres)))
    for c in range(len(centres)):
        differences = X - centres[c]
        squared[:, c] = (differences**2).sum(axis=1)  # from every point to centre c
    return squared.argmin(axis=1)  # argmin takes the first of equal values


def _points_and_centres(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [9], [4]], [[8], [1]]),
        ([[0], [1], [2]], [[2], [0]]),  # a tie
        ([[0, 0], [6, 0]], [[3, 3], [5, 0]]),  # the nearest by squares is not the nearest by sums
        ([[1, 2], [3, 4], [0, 0], [7, 1]], [[5, 5]]),
        ([[0, 1], [0, 7], [1, 6]], [[90, 90], [0, 0], [1, 9]]),  # a centre that nobody chooses
        ([[4000, 0, 1]], [[0, 0, 0], [900, 0, 5], [900, 0, 2]]),  # far from every centre
        ([[9000, 6000]], [[0, 0], [7000, 9000], [9000, 0]]),  # and farther
    ]
    cases = [(np.array(X, dtype=float), np.array(c, dtype=float)) for X, c in fixed]
    sizes = [(5, 2, 2), (4, 4, 4), (12, 3, 3), (30, 5, 6)]
    return cases + [
        (rng.integers(-20, 20, (n, p)) / 4, rng.integers(-20, 20, (k, p)) / 4) for n, p, k in sizes
    ]


ASSIGN = FunctionExercise(
    id="assign-points",
    title="Write the assignment",
    prompt="""
        Write `assign(X, centres)`. `X` is an array with one row for each of the $n$ points.
        `centres` is an array with one row for each of the $k$ centres. Return $n$ labels, as a
        list or an array. The label of a point is the number of its nearest centre, counted from 0.
        If two centres are equally near, take the lower number. You may use loops.
        """,
    solution=assign,
    cases=_points_and_centres,
    hints=[
        "Start with one point `x`. `((centres - x) ** 2).sum(axis=1)` gives its squared "
        "distance to every centre.",
        "`np.argmin` gives the position of the smallest entry of an array. If several entries "
        "are equal, it gives the first. Call it once for each `x in X`.",
    ],
    mistakes={
        ideas.NEAREST(
            "You pick the farthest centre. Pick the nearest one, with argmin."
        ): lambda X, centres: squared_distances(X, centres).argmax(1),
        ideas.TIES(
            "When there is a tie between two centres, you take the higher label. Take the lower "
            "one."
        ): (lambda X, centres: len(centres) - 1 - assign(X, centres[::-1])),
        ideas.SQUARES("You add the absolute values of the differences. Add their squares."): (
            lambda X, centres: np.abs(X[:, None] - centres).sum(axis=2).argmin(axis=1)
        ),
        ideas.AXES(
            "You find a point for each centre. Find a centre for each point: check the axis."
        ): (lambda X, centres: assign(centres, X)),
        "Your labels start from 1. They should start from 0, as Python's positions do.": (
            lambda X, centres: assign(X, centres) + 1
        ),
        ideas.NEAREST(
            "You return the smallest squared distance. Return its position, with argmin."
        ): (lambda X, centres: squared_distances(X, centres).min(axis=1)),
    },
)


def barycentres(X: Matrix, labels: Labels, k: int) -> Matrix:
    """Return a k × p array whose row c is the mean of the points with label c."""
    centres = np.zeros((k, X.shape[1]))
    for c in range(k):
        members = X[labels == c]
        centres[c] = members.mean(axis=0)
    return centres


def _labelled_points(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [3], [10]], [0, 0, 1], 2),
        ([[0, 1], [2, 6], [7, 2]], [0, 0, 0], 1),
        ([[8, 8], [0, 1], [2, 4]], [1, 0, 0], 2),  # cluster 1 comes first
        ([[-1, 3750], [-4, 4500], [0, 3250], [7, 5700]], [0, 0, 0, 1], 2),
    ]
    cases = [(np.array(X, dtype=float), np.array(labels), k) for X, labels, k in fixed]
    return cases + [
        (rng.normal(size=(n, p)).round(1), rng.permutation(np.arange(n) % k), k)
        for n, p, k in [(3, 3, 3), (7, 2, 2), (13, 3, 4), (30, 5, 6)]
    ]


def _by_cluster(summary: Any) -> Any:
    return lambda X, labels, k: [summary(X[labels == c], X) for c in range(k)]


BARYCENTRES = FunctionExercise(
    id="barycentres",
    title="Write the barycentre phase",
    prompt="""
        Write `barycentres(X, labels, k)`. `X` is an array with one row for each point. `labels` is
        an array that gives each point's cluster, from 0 to $k - 1$. No cluster is empty. Return an
        array with $k$ rows, in which row $c$ is the mean of the points of cluster $c$.
        """,
    solution=barycentres,
    cases=_labelled_points,
    hints=[
        "`X[labels == c]` keeps the rows of cluster `c`.",
        "`.mean(axis=0)` averages down the rows, and leaves one number for each column.",
    ],
    mistakes={
        ideas.AXES(
            "You average all the coordinates together. Give mean the argument axis=0."
        ): _by_cluster(lambda members, X: members.mean()),
        ideas.SUM_OR_MEAN(
            "You add the points up, but do not divide. Divide each sum by the size of its cluster."
        ): (_by_cluster(lambda members, X: members.sum(0))),
        ideas.SUM_OR_MEAN(
            "You divide by the number of all the points. Divide by the cluster's size."
        ): _by_cluster(lambda members, X: members.sum(axis=0) / len(X)),
        "That is the median. The barycentre is the mean.": _by_cluster(
            lambda members, X: np.median(members, axis=0)
        ),
        (
            "Your means lose their decimals. An array of integers cannot hold decimals, so start "
            "from np.zeros((k, X.shape[1]))."
        ): _by_cluster(lambda members, X: np.trunc(members.mean(axis=0))),
    },
)


def my_lloyd(X: Matrix, centres: Matrix) -> Labels:
    """Run Lloyd's algorithm from these centres, and return the final labels."""
    centres = centres.copy()
    labels = np.full(len(X), -1)  # no point has a cluster yet
    while True:
        # The assignment step, as in assign.
        nearest = np.zeros(len(X), dtype=int)
        for i in range(len(X)):
            squared = ((centres - X[i]) ** 2).sum(axis=1)
            nearest[i] = squared.argmin()
        if np.array_equal(nearest, labels):
            return labels
        labels = nearest

        # The barycentre step, as in barycentres.
        for c in range(len(centres)):
            centres[c] = X[labels == c].mean(axis=0)


def _starts(rng: Generator) -> list[tuple[Any, ...]]:
    line = np.array([[0.0], [3], [4], [10], [12]])
    cases = [(line, line[:2]), (line, line[[3, 0]]), (line[::-1] * 1000, line[:2] * 1000)]
    for n, p, k, rounds in [(8, 2, 2, 3), (20, 2, 3, 5), (40, 3, 4, 6), (150, 2, 4, 14)]:
        while True:
            X = rng.uniform(0, 10, (n, p)).round(2)
            if lloyd(X, k, init=X[:k]).iterations >= rounds and _is_uneventful(X, X[:k]):
                cases.append((X, X[:k]))
                break
    slow = (np.arange(60) ** 2.5).round(2)[:, None]  # the centres need 38 rounds to spread out
    return [*cases, (slow, slow[:8])]


def _labels_after(rounds: int) -> Any:
    return lambda X, centres: lloyd(X, len(centres), init=centres, max_iter=rounds).labels


def _judge_run(answer: Any, expected: Any, case: Case) -> str | None:
    complaint = same_partition(answer, expected, case)
    if complaint is None:
        return None
    steps = lloyd_steps(case["X"], len(case["centres"]), init=case["centres"])
    on_the_way = (step.labels.tolist() for step in steps if step.labels is not None)
    if any(same_partition(answer, labels, case) is None for labels in on_the_way):
        return (
            "You stop before the run has ended. Set no limit on the number of rounds: go on until "
            "no label changes."
        )
    return complaint


LOOP = FunctionExercise(
    id="lloyd-loop",
    context="""
        This needs `assign(X, centres)`, which gives each point the label of its nearest centre, and
        `barycentres(X, labels, k)`. Write them too, if you have not yet.
        """,
    title="Write the loop",
    prompt="""
        Write `my_lloyd(X, centres)`, which runs Lloyd's algorithm from the given centres. Call
        your `assign` once. Then repeat: call your `barycentres`, with `k = len(centres)`, and call
        `assign` again.
        Stop when an assignment changes no
        label, and return the labels. Some runs need many rounds. You may assume that no cluster
        becomes empty.

        Your `barycentres` needs the labels as a NumPy array, and your `assign` needs the centres
        as one. If you have a list, `np.array(...)` turns it into an array.
        """,
    solution=my_lloyd,
    cases=_starts,
    judge=_judge_run,
    hints=[
        "Call `assign` once before the loop. Inside a `while True:` loop, compute the "
        "barycentres, and then assign again.",
        "Keep the old labels and the new labels in two variables. Return when "
        "`np.array_equal(old, new)` is True.",
    ],
    mistakes={
        (
            "All the points end in one cluster. This happens if your assign returns a list: then "
            "labels == c is just False, and no row is selected. Write np.array(assign(X, "
            "centres))."
        ): lambda X: [0] * len(X),
        ideas.STOPPING(
            "You stop after the first assignment. Go on until no label changes."
        ): _labels_after(1),
        ideas.STOPPING(
            "You stop after the second assignment. Go on until no label changes."
        ): _labels_after(2),
        ideas.STOPPING(
            "You stop after ten rounds, and some runs need more. Go on until no label changes."
        ): (_labels_after(10)),
    },
)


def _rectangle(rng: Generator) -> Case:
    width, height, low = (int(rng.integers(*span)) for span in [(7, 16), (2, 6), (1, 90)])
    return {"width": width, "height": height, "low": low, "high": low + height}


def _judge_trap(answer: Any, expected: Any, case: Case) -> str | None:
    if complaint := wrong_form(answer, (2, 2)):
        return complaint
    if np.abs(answer).max() > 1e9:
        return "Those centres are too far away. Choose centres near the rectangle."
    corners = [[x, y] for x in (0, case["width"]) for y in (case["low"], case["high"])]
    end = lloyd(corners, 2, init=answer)
    if end.inertia > case["height"] ** 2 + 1e-9:
        return None
    if any(step.phase == "repair" for step in lloyd_steps(corners, 2, init=answer)):
        return (
            "One of those centres gets no corner, so the algorithm moves it, and then finds the "
            "best partition. Choose centres that get two corners each."
        )
    return (
        "From those centres, Lloyd's algorithm finds the best partition. Choose centres that do "
        "not separate the left corners from the right corners."
    )


TRAP = ValueExercise(
    id="trap-lloyd",
    title="Find a bad start",
    name="bad_start",
    prompt="""
        Four points are the corners of a rectangle: (0, <<low>>), (0, <<high>>), (<<width>>,
        <<low>>) and (<<width>>, <<high>>). The best partition into two clusters puts the two left
        corners together, and the two right corners together. Choose two starting centres from
        which Lloyd's algorithm stops at a worse partition. Give them as `[[x0, y0], [x1, y1]]`.
        """,
    given=_rectangle,
    solution=lambda low, high: [[0, low], [0, high]],
    judge=_judge_trap,
    working="""
        Any start that separates the top corners from the bottom corners works. For example, start
        from the two left corners. The centres then move to the middle of the top side and the
        middle of the bottom side. Each corner is still nearest to its own centre, so the algorithm
        stops. The inertia is <<width>>², while the best is <<height>>². The wider the rectangle,
        the worse this result is.
        """,
    hints=[
        "You can also put the two top corners together, and the two bottom corners together. "
        "Where are the barycentres of that partition?",
        "Put one centre directly above the other.",
    ],
)


@cache
def _period_means(year: str) -> tuple[Matrix, Matrix]:
    """Return the mean of the period that holds `year`, in per cent and standardised."""
    budget = load("budget")
    scaled = standardise(budget)
    labels = lloyd(scaled, 4, restarts=50, seed=0).labels
    members = labels == labels[budget.rows.index(year)]
    return budget[members].mean(axis=0), scaled[members].mean(axis=0)


def _item(scores: Matrix) -> str:
    return load("budget").columns[scores.argmax()]


_FULL_NAMES = {
    "PVP": ["public authorities"],
    "AGR": ["agriculture"],
    "CMI": ["trade and industry"],
    "TRA": ["labour", "labor"],
    "LOG": ["housing"],
    "EDU": ["education"],
    "ACS": ["social action"],
    "ANC": ["veterans"],
    "DEF": ["defence", "defense"],
    "DET": ["debt"],
    "DIV": ["other"],
}


def _judge_item(answer: Any, expected: Any, case: Case) -> str | None:
    for column, names in _FULL_NAMES.items():
        if any(same_word(answer, name, case) is None for name in (column, *names)):
            if column == expected:
                return None
            return (
                f"In this period, another item is farther above its average than {column} is. "
                f"Check that you read the row of the cluster that contains {case['year']}."
            )
    return 'Answer with the name of a column, in quotes, such as "PVP".'


SIGNATURE = ValueExercise(
    id="read-the-centres",
    context="""
        The periods are the clusters of `cl.best_partition(cl.standardise(budget), 4, seed=0)`,
        where `budget` is `cl.load("budget")`.
        """,
    title="What is special about a period?",
    name="signature_item",
    prompt="""
        Each cluster of years is a period. Take the period that contains the year <<year>>. In this
        period, which item of the budget is farthest above its average over all 24 years? Measure
        in standard deviations, not in per cent, so look at the period's centre in the standardised
        table. Give the name of the column, in quotes, such as `"PVP"`.
        """,
    given=lambda rng: {"year": str(rng.choice(["1926", "1935", "1947", "1953", "1959", "1968"]))},
    solution=lambda year: _item(_period_means(year)[1]),
    judge=_judge_item,
    working="""
        Let `scaled` be the standardised table, and `best` its best partition.
        `scaled.means(best.labels)` shows each centre in standard deviations from the average. Find
        the row of the cluster that contains <<year>>. Its largest entry is in the column
        <<answer>>. The algorithm worked with these numbers, not with the percentages.
        """,
    hints=[
        "In the standardised table, 0 is the average of a column, and 1 is one standard "
        "deviation above the average.",
        "`cl.standardise(budget).means(labels)` shows the centres in these units, where "
        "`labels` are the labels of the best partition. Look for the largest entry in the "
        "period's row.",
    ],
    mistakes={
        "That item comes second. One other item is even farther above its average.": (
            lambda year: load("budget").columns[_period_means(year)[1].argsort()[-2]]
        ),
        (
            "That item has the largest share in this period, but it is large in every period. "
            "Look for the item that is farthest above its own average."
        ): lambda year: _item(_period_means(year)[0]),
        (
            "That item is the farthest above its average in per cent. Measure in standard "
            "deviations instead: use the standardised table."
        ): (lambda year: _item(_period_means(year)[0] - load("budget").values.mean(axis=0))),
    },
)

EXERCISES = [BY_HAND, ASSIGN, BARYCENTRES, LOOP, TRAP, SIGNATURE]
