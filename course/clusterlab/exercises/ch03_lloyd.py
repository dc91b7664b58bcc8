"""The exercises of chapter 3."""

from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator

from .._arrays import Labels, Matrix
from .._display import number
from ..data.scaling import standardise
from ..data.shipped import load
from ..partition.criterion import squared_distances
from ..partition.lloyd import lloyd, lloyd_steps
from .definition import FunctionExercise, ValueExercise
from .judges import Case, same_partition, same_word, to_decimals, wrong_form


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
        The points are <<points>>, and the centres start at <<start>>. With pen and paper, run
        Lloyd's algorithm until it stops. Give the two final centres as a list, such as `[1.5, 8]`.
        """,
    given=_six_numbers,
    solution=_centres_after(1000),
    judge=to_decimals(2, any_order=True),
    working="""
        The barycentre steps put the centres at <<rounds>> in turn. The next assignment changes
        no label, so the run stops.
        """,
    hints=[
        "On a line, the border between two clusters is halfway between their centres.",
        "Each time the centres move, so does the border. Stop when no point crosses it.",
    ],
    mistakes={
        "Those are the centres after one round. Assign the points again.": _centres_after(1),
        "Those are the centres after two rounds. Does every point stay?": _centres_after(2),
    },
)


def assign(X: Matrix, centres: Matrix) -> Labels:
    """Return the label of the nearest centre for each row of X; the lowest label on a tie."""
    squared = np.zeros((len(X), len(centres)))
    for c, centre in enumerate(centres):
        squared[:, c] = ((X - centre) ** 2).sum(axis=1)
    return squared.argmin(axis=1)  # argmin takes the first of equal values


def _points_and_centres(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [9], [4]], [[8], [1]]),
        ([[0], [1], [2]], [[2], [0]]),  # a tie
        ([[0, 0], [6, 0]], [[3, 3], [5, 0]]),  # the nearest by squares is not the nearest by sums
        ([[1, 2], [3, 4], [0, 0], [7, 1]], [[5, 5]]),
        ([[0, 1], [0, 7], [1, 6]], [[90, 90], [0, 0], [1, 9]]),  # a centre that nobody chooses
        ([[4000, 0, 1]], [[0, 0, 0], [900, 0, 5], [900, 0, 2]]),  # far from every centre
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
        Write `assign(X, centres)`. `X` is an array of $n$ rows and $p$ columns, and `centres` has
        $k$ rows and $p$ columns. Return $n$ labels, as a list or an array: for each point, the
        number of its nearest centre. On a tie, take the lowest number. Loops are welcome.
        """,
    solution=assign,
    cases=_points_and_centres,
    hints=[
        "Start with one point `x`. `((centres - x) ** 2).sum(axis=1)` is its squared distance to "
        "every centre.",
        "`np.argmin` gives the position of the smallest entry, and the first such position on a "
        "tie. Call it once for each `x in X`.",
    ],
    mistakes={
        "You pick the farthest centre.": lambda X, centres: squared_distances(X, centres).argmax(1),
        "A tie should go to the lowest label, and yours goes to the highest.": (
            lambda X, centres: len(centres) - 1 - assign(X, centres[::-1])
        ),
        "You add the sizes of the differences. Add their squares.": (
            lambda X, centres: np.abs(X[:, None] - centres).sum(axis=2).argmin(axis=1)
        ),
        "You find a point for each centre. Find a centre for each point: check the axis.": (
            lambda X, centres: assign(centres, X)
        ),
        "Labels start from 0.": lambda X, centres: assign(X, centres) + 1,
        "You return the smallest squared distance. Return its position, with argmin.": (
            lambda X, centres: squared_distances(X, centres).min(axis=1)
        ),
    },
)


def barycentres(X: Matrix, labels: Labels, k: int) -> Matrix:
    """Return a k × p array whose row c is the mean of the points with label c."""
    return np.array([X[labels == c].mean(axis=0) for c in range(k)])


def _labelled_points(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [3], [10]], [0, 0, 1], 2),
        ([[0, 1], [2, 6], [7, 2]], [0, 0, 0], 1),
        ([[8, 8], [0, 1], [2, 4]], [1, 0, 0], 2),  # cluster 1 comes first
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
    title="Write the barycentre step",
    prompt="""
        Write `barycentres(X, labels, k)`. `labels` is an array that holds one label from 0 to
        $k - 1$ for each row of `X`, and no cluster is empty. Return $k$ rows of $p$ numbers: row
        $c$ is the mean of the points in cluster $c$.
        """,
    solution=barycentres,
    cases=_labelled_points,
    hints=[
        "`X[labels == c]` keeps the rows of cluster `c`.",
        "`.mean(axis=0)` averages down the rows, and leaves one number for each column.",
    ],
    mistakes={
        "You average all the coordinates together. Give mean the argument axis=0.": _by_cluster(
            lambda members, X: members.mean()
        ),
        "You add the points up, but do not divide.": _by_cluster(lambda members, X: members.sum(0)),
        "You divide by the number of all the points. Divide by the cluster's size.": _by_cluster(
            lambda members, X: members.sum(axis=0) / len(X)
        ),
        "That is the median. The barycentre is the mean.": _by_cluster(
            lambda members, X: np.median(members, axis=0)
        ),
        "Your means lose their decimals. Do you store them in an array of integers?": _by_cluster(
            lambda members, X: np.trunc(members.mean(axis=0))
        ),
    },
)


def my_lloyd(X: Matrix, centres: Matrix) -> Labels:
    """Run Lloyd's algorithm from these centres, and return the final labels."""
    labels = np.full(len(X), -1)  # no point has a cluster yet
    while True:
        # These two long lines do what assign and barycentres do.
        nearest = np.array([((centres - x) ** 2).sum(axis=1).argmin() for x in X])
        if np.array_equal(nearest, labels):
            return labels
        labels = nearest
        centres = np.array([X[labels == c].mean(axis=0) for c in range(len(centres))])


def _starts(rng: Generator) -> list[tuple[Any, ...]]:
    line = np.array([[0.0], [3], [4], [10], [12]])
    cases = [(line, line[:2])]
    for n, p, k, rounds in [(8, 2, 2, 3), (20, 2, 3, 5), (40, 3, 4, 6), (150, 2, 4, 14)]:
        while True:
            X = rng.uniform(0, 10, (n, p)).round(2)
            if lloyd(X, k, init=X[:k]).iterations >= rounds and _is_uneventful(X, X[:k]):
                cases.append((X, X[:k]))
                break
    return cases


def _labels_after(rounds: int) -> Any:
    return lambda X, centres: lloyd(X, len(centres), init=centres, max_iter=rounds).labels


LOOP = FunctionExercise(
    id="lloyd-loop",
    context="""
        This needs `assign(X, centres)`, which gives each point the label of its nearest centre, and
        `barycentres(X, labels, k)`. Write them too, if you have not yet.
        """,
    title="Write the loop",
    prompt="""
        Write `my_lloyd(X, centres)`: alternate your `assign` and your `barycentres` until an
        assignment changes no label, and return the labels. No cluster will become empty. Note that
        `barycentres` wants the labels as an array: `np.array` makes one from a list.
        """,
    solution=my_lloyd,
    cases=_starts,
    judge=same_partition,
    hints=[
        "Assign once before the loop. Inside it, compute the barycentres, then assign again.",
        "Keep the old labels beside the new ones. `np.array_equal(old, new)` says when to return.",
    ],
    mistakes={
        (
            "All the points end in one cluster. If your assign returns a list, "
            "then labels == c is just False, and the centres become NaN. Make it an array."
        ): lambda X: [0] * len(X),
        "You stop after the first assignment.": _labels_after(1),
        "You stop after the second assignment. Go on until no label changes.": _labels_after(2),
        "You stop after ten rounds, and some runs need more.": _labels_after(10),
    },
)


def _rectangle(rng: Generator) -> Case:
    width, height, low = (int(rng.integers(*span)) for span in [(7, 16), (2, 6), (1, 90)])
    return {"width": width, "height": height, "low": low, "high": low + height}


def _judge_trap(answer: Any, expected: Any, case: Case) -> str | None:
    if complaint := wrong_form(answer, (2, 2)):
        return complaint
    if np.abs(answer).max() > 1e9:
        return "Keep the centres within sight of the rectangle."
    corners = [[x, y] for x in (0, case["width"]) for y in (case["low"], case["high"])]
    end = lloyd(corners, 2, init=answer)
    if end.inertia > case["height"] ** 2 + 1e-9:
        return None
    if any(step.phase == "repair" for step in lloyd_steps(corners, 2, init=answer)):
        return "One of those centres gets no corner. Once it is repaired, the run finds the best."
    return "From those centres, Lloyd's algorithm finds the best partition: left against right."


TRAP = ValueExercise(
    id="trap-lloyd",
    title="Set a trap",
    name="bad_start",
    prompt="""
        Four points are the corners of a rectangle: (0, <<low>>), (0, <<high>>),
        (<<width>>, <<low>>) and (<<width>>, <<high>>). The best two clusters are the left pair and
        the right pair. Choose two starting centres from which Lloyd's algorithm stops at a worse
        partition. Give them as `[[x0, y0], [x1, y1]]`.
        """,
    given=_rectangle,
    solution=lambda low, high: [[0, low], [0, high]],
    judge=_judge_trap,
    working="""
        Any start that splits top from bottom will do, such as the two left corners. The centres
        then go to the middles of the long sides, where every corner is nearest to its own, and
        the run stops with inertia <<width>>² instead of <<height>>². Stretch the rectangle, and the
        ratio grows without limit.
        """,
    hints=[
        "There is another way to split four corners into two pairs. Where are its barycentres?",
        "Put one centre straight above the other.",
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


def _judge_item(answer: Any, expected: Any, case: Case) -> str | None:
    if all(same_word(answer, column, case) for column in load("budget").columns):
        return 'Answer with the name of a column, in quotes, such as "PVP".'
    return same_word(answer, expected, case)


SIGNATURE = ValueExercise(
    id="read-the-centres",
    context="""
        The periods are the clusters of `cl.best_partition(cl.standardise(budget), 4, seed=0)`,
        where `budget` is `cl.load("budget")`.
        """,
    title="What marks a period out?",
    name="signature_item",
    prompt="""
        Take the period that holds the year <<year>>. For which item does it stand farthest above
        the average of all 24 years, counted in standard deviations? Give the column's name, in
        quotes. The budget is in per cent, so you will need a line of code.
        """,
    given=lambda rng: {"year": str(rng.choice(["1926", "1935", "1947", "1953", "1959", "1968"]))},
    solution=lambda year: _item(_period_means(year)[1]),
    judge=_judge_item,
    working="""
        `scaled.means(best.labels)` shows the centres in standard deviations from the average. In
        the row of the cluster that holds <<year>>, the largest entry is under <<answer>>. The
        algorithm saw these numbers, not the percentages.
        """,
    hints=[
        "In the standardised table, 0 is the average and 1 is one standard deviation above it.",
        "Call `.means(best.labels)` on `scaled` instead of `budget`.",
    ],
    mistakes={
        "Close: that item comes second.": (
            lambda year: load("budget").columns[_period_means(year)[1].argsort()[-2]]
        ),
        "That is the period's largest item, but it is large in every period. "
        "Which item is unusually large?": lambda year: _item(_period_means(year)[0]),
        "That item is the farthest above its average in per cent. Count in standard deviations.": (
            lambda year: _item(_period_means(year)[0] - load("budget").values.mean(axis=0))
        ),
    },
)

EXERCISES = [BY_HAND, ASSIGN, BARYCENTRES, LOOP, TRAP, SIGNATURE]
