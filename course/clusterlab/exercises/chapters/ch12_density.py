"""The exercises of chapter 12."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ..._arrays import Labels, Matrix
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, same_partition, to_decimals, wrong_form


def _kinds(points: Any, eps: float, least: int) -> list[int]:
    near = np.abs(np.subtract.outer(points, points)) <= eps
    core = near.sum(axis=1) >= least
    reached = near[core].any(axis=0)
    return [int(core.sum()), int((reached & ~core).sum()), int((~reached).sum())]


def _on_a_line(rng: Generator) -> Case:
    while True:
        points = np.sort(rng.choice(25, 9, replace=False))
        counts = _kinds(points, 2, 3)
        if min(counts) > 0 and counts not in (_kinds(points, 2, 4), _kinds(points, 1, 3)):
            core = points[(np.abs(points[:, None] - points) <= 2).sum(axis=1) >= 3]
            return {"points": points, "core": core}


BY_HAND = ValueExercise(
    id="dbscan-by-hand",
    title="Core, border or noise?",
    name="three_counts",
    prompt="""
        Nine points lie on a line, at <<points>>. Take `eps` = 2 and `min_points` = 3. How many core
        points, border points and noise points are there? Give the three counts in that order, as a
        list.
        """,
    given=_on_a_line,
    solution=lambda points: _kinds(points, 2, 3),
    judge=to_decimals(0),
    working="""
        The core points are at <<core>>. Each other point within 2 of one of these is a border
        point, and the rest are noise. So the counts are <<answer>>.
        """,
    hints=["For each point, count the points that are at most 2 away. Count the point itself too."],
    mistakes={
        ideas.NEIGHBOURS("A point counts as one of its own neighbours."): lambda points: _kinds(
            points, 2, 4
        ),
        ideas.NEIGHBOURS("A point that is exactly eps away is a neighbour too."): lambda points: (
            _kinds(points, 1, 3)
        ),
    },
)


def is_core(X: Matrix, eps: float, min_points: int) -> NDArray[np.bool_]:
    """Return True for each core point, and False for each other point."""
    result = []
    for x in X:
        squared = ((X - x) ** 2).sum(axis=1)
        count = (squared <= eps**2).sum()
        result.append(count >= min_points)
    return np.array(result)


def _crowds(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [2], [4], [9]], 2.0, 3),
        ([[0, 0], [3, 4], [6, 8], [4, 4]], 5.0, 4),
        ([[0], [0.3], [0.9], [5]], 0.5, 2),
        ([[1], [1], [1], [7]], 1.5, 3),
    ]
    drawn = [(rng.integers(0, 9, (n, p)), 2.5, least) for n, p, least in [(14, 2, 4), (60, 3, 5)]]
    return [(np.array(X, dtype=float), eps, least) for X, eps, least in fixed + drawn]


def _same_flags(answer: Any, expected: Any, case: Case) -> str | None:
    are_flags = isinstance(answer, list) and all(item in (0, 1) for item in answer)
    if not are_flags or len(answer) != len(expected):
        return f"Return {len(expected)} values, one for each row. Each must be True or False."
    for row, (given, due) in enumerate(zip(answer, expected, strict=True)):
        if given != due:
            return f"Row {row} is {'' if due else 'not '}a core point. Count its neighbours again."
    return None


CORE = FunctionExercise(
    id="core-points",
    context="""
        In DBSCAN, a core point has at least `min_points` points at a distance of `eps` or less,
        counting itself.
        """,
    title="Find the core points",
    prompt="""
        Write `is_core(X, eps, min_points)`. `X` is an array with one row for each point. Return one
        value for each row: `True` if it is a core point, and `False` if it is not.
        """,
    solution=is_core,
    cases=_crowds,
    judge=_same_flags,
    hints=[
        "For one point `x`, `((X - x) ** 2).sum(axis=1)` gives its squared distance to every row.",
        "Compare squared distances with `eps**2`. The sum of a mask counts its True values.",
    ],
    mistakes={
        ideas.NEIGHBOURS(
            "A point counts as one of its own neighbours, and exactly min_points is enough."
        ): (lambda X, eps, min_points: is_core(X, eps, min_points + 1)),
        ideas.NEIGHBOURS("A point that is exactly eps away is a neighbour too: use <=, not <."): (
            lambda X, eps, min_points: is_core(X, eps * (1 - 1e-9), min_points)
        ),
        ideas.SQUARES("You compare a squared distance with eps. Compare it with eps**2."): (
            lambda X, eps, min_points: is_core(X, eps**0.5, min_points)
        ),
    },
)


def my_dbscan(X: Matrix, eps: float, min_points: int) -> Labels:
    """Return the label of each point. Noise has the label -1."""
    neighbours = []
    for x in X:
        squared = ((X - x) ** 2).sum(axis=1)
        neighbours.append(np.flatnonzero(squared <= eps**2).tolist())

    labels = np.full(len(X), -1)
    cluster = 0
    for first in range(len(X)):
        if labels[first] == -1 and len(neighbours[first]) >= min_points:
            labels[first] = cluster
            waiting = [first]
            while len(waiting) > 0:
                point = waiting.pop()
                if len(neighbours[point]) >= min_points:  # only a core point spreads the cluster
                    for other in neighbours[point]:
                        if labels[other] == -1:
                            labels[other] = cluster
                            waiting.append(other)
            cluster += 1
    return labels


def _same_clusters_and_noise(answer: Any, expected: Any, case: Case) -> str | None:
    if complaint := wrong_form(answer, np.shape(expected)):
        return complaint
    for row, (given, due) in enumerate(zip(answer, expected, strict=True)):
        if due == -1 != given:
            return (
                f"Row {row} is noise, so its label must be -1. No core point is within eps of it."
            )
        if given == -1 != due:
            return f"Row {row} is not noise. It is a core point, or it is within eps of one."
    return same_partition(answer, expected, case)


def _shapes(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [2], [4], [9]], 2.0, 3),
        ([[9], [0], [1], [2], [3], [4], [5]], 1.0, 3),  # a chain
        ([[0], [0.5], [1], [2], [3], [9]], 1.0, 4),  # a border point must not spread its cluster
        ([[0], [0.3], [5], [9], [20], [20.4]], 0.5, 1),
        ([[0], [1], [1.5], [2], [3], [4], [4.5], [5], [6]], 1.0, 4),
        # The first cluster takes a border point, and leaves the second with fewer than min_points.
        ([[0], [0.25], [0.5], [1], [2], [3], [3.5], [4]], 1.0, 4),
    ]
    drawn = [(rng.integers(0, 20, (n, p)), eps, 4) for n, p, eps in [(40, 2, 3.2), (90, 3, 4.5)]]
    return [(np.array(X, dtype=float), eps, least) for X, eps, least in fixed + drawn]


def _without_borders(X: Matrix, eps: float, min_points: int) -> Labels:
    return np.where(is_core(X, eps, min_points), my_dbscan(X, eps, min_points), -1)


def _through_borders(X: Matrix, eps: float, min_points: int) -> Labels:
    linked = my_dbscan(X, eps, 1)
    return np.where(np.isin(linked, linked[is_core(X, eps, min_points)]), linked, -1)


def _without_small_clusters(X: Matrix, eps: float, min_points: int) -> Labels:
    labels = my_dbscan(X, eps, min_points)
    sizes = (labels[:, None] == labels).sum(axis=1)
    return np.where(sizes >= min_points, labels, -1)


LOOP = FunctionExercise(
    id="dbscan-loop",
    context=CORE.context,
    title="Write DBSCAN",
    prompt="""
        Write `my_dbscan(X, eps, min_points)`. Return one label for each row of `X`.

        1. Give every point the label −1, which means noise.
        2. Go through the rows in order. When you meet a core point whose label is still −1, give
           it a new label (0 for the first cluster, then 1, and so on). Make a waiting list that
           holds this point.
        3. Take a point from the waiting list. If it is a core point, look at its neighbours. Each
           neighbour whose label is still −1 gets the new label, and joins the waiting list.
        4. Repeat step 3 until the waiting list is empty. Then go on with step 2.

        You may call your own `is_core`.
        """,
    solution=my_dbscan,
    cases=_shapes,
    judge=_same_clusters_and_noise,
    too_slow="Does a point join the waiting list only when its label changes from −1?",
    hints=[
        "First make a list that holds, for each point, the row numbers of its neighbours.",
        "`waiting.pop()` removes the last item of a list and returns it. Loop "
        "`while len(waiting) > 0`.",
    ],
    mistakes={
        "You leave the border points as noise. They join the cluster that reaches them.": (
            _without_borders
        ),
        "Your clusters grow through border points. Only a core point adds its neighbours.": (
            _through_borders
        ),
        ideas.NEIGHBOURS(
            "A point counts as one of its own neighbours, and exactly min_points is enough."
        ): (lambda X, eps, min_points: my_dbscan(X, eps, min_points + 1)),
        (
            "You turn a small cluster into noise. Keep it: a cluster can have fewer than "
            "min_points points, if an earlier one took some of its border points."
        ): _without_small_clusters,
    },
    points=3,
)

WHICH = choice(
    id="choose-a-method",
    title="Which method?",
    name="method_for_the_map",
    prompt="""
        You have the positions of 50,000 fallen trees in a forest. You expect some long, curved
        strips where a storm passed, and many single trees that fell for other reasons. You do not
        know how many strips there are. Which method do you try first?
        """,
    right="DBSCAN, with eps chosen from the sorted distances.",
    wrong={
        "k-means, with k chosen by the silhouette, and many restarts.": (
            "k-means has straight borders, and must put every single tree in some cluster."
        ),
        "A mixture of Gaussians, with k chosen by the lowest BIC.": (
            "A Gaussian can be long, but not curved. One strip would need several Gaussians."
        ),
        "Ward's tree, cut where there is a wide gap between forks.": (
            "Ward's method prefers round clusters, and its table of all the pairs would be huge."
        ),
    },
    working="""
        DBSCAN follows curved shapes, leaves single points out as noise, finds the number of
        clusters itself, and is quick on many points with two columns.
        """,
    hints=["Look at the shape of the clusters, and at what should happen to the single trees."],
)

EXERCISES = [BY_HAND, CORE, LOOP, WHICH]
