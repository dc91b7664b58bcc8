"""The exercises of chapter 8."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Vector
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, exactly, to_decimals


def _three_clusters(rng: Generator) -> Case:
    radii, (near, far) = (
        rng.choice(np.arange(1, 5), 3, replace=False),
        (int(rng.integers(9, 13)), int(rng.integers(20, 30))),
    )
    centres = np.array([0, near, near + far]) + 5
    gaps = np.abs(centres[:, None] - centres) + np.diag([np.inf] * 3)
    clusters = {
        name: [centre - r, centre + r]
        for name, centre, r in zip("abc", centres, radii, strict=True)
    }
    ratios = (radii[:, None] + radii) / gaps
    return clusters | {
        "radii": radii,
        "centres": centres,
        "ratios": ratios,
        "worst": ratios.max(axis=1),
    }


BY_HAND = ValueExercise(
    id="davies-bouldin-by-hand",
    title="Davies–Bouldin by hand",
    name="db",
    prompt="""
        Three clusters lie on a line. One holds <<a>>, one <<b>>, and one <<c>>. What is their
        Davies–Bouldin index? Give three decimals.
        """,
    given=_three_clusters,
    solution=lambda worst: worst.mean(),
    judge=to_decimals(3),
    working="""
        The centres are <<centres>>, and the values of σ are <<radii>>. The three clusters' worst
        ratios are <<worst>>, and the index is their mean.
        """,
    hints=[
        "In a cluster of two points, σ is half their distance.",
        "Find two ratios for each cluster, and keep the larger.",
    ],
    mistakes={
        "That is the worst ratio of all. Average the worst of each cluster.": lambda worst: (
            worst.max()
        ),
        "Divide the sum by the number of clusters.": lambda worst: worst.sum(),
        "You averaged every ratio. Each cluster keeps only its worst.": lambda ratios: (
            ratios.sum() / 6
        ),
    },
)


def gamma(within: Vector, between: Vector) -> float:
    """Return the Goodman–Kruskal index of these two arrays of distances."""
    shorter = sum((w < between).sum() for w in within)
    longer = sum((w > between).sum() for w in within)
    return (shorter - longer) / (shorter + longer)


def _distances(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [([2], [1, 5, 6]), ([1, 4], [4, 3, 9]), ([2, 4], [8, 10, 12, 14])]
    fixed.append(([7, 9, 3], [1, 5, 8]))  # a poor partition, whose index is negative
    drawn = [(rng.integers(1, 9, a), rng.integers(3, 12, b)) for a, b in [(4, 6), (9, 12)]]
    return [(np.array(w, dtype=float), np.array(b, dtype=float)) for w, b in (*fixed, *drawn)]


def _signs(within: Vector, between: Vector) -> Vector:
    return np.sign(between - within[:, None])


GAMMA = FunctionExercise(
    id="goodman-kruskal",
    context="""
        Goodman and Kruskal's index is $(S^+ - S^-)/(S^+ + S^-)$. $S^+$ counts the times that a
        distance within a cluster is below one between clusters, and $S^-$ the times that it is
        above.
        """,
    title="Write Goodman and Kruskal's index",
    prompt="""
        Write `gamma(within, between)`, which returns the Goodman–Kruskal index. The first
        array holds the distances between points of the same cluster, and the second those between
        points of different clusters. Some may be equal.
        """,
    solution=gamma,
    cases=_distances,
    hints=["For one distance `w`, `(w < between).sum()` counts the comparisons that it wins."],
    mistakes={
        (
            "The sign is reversed: a shorter distance within a cluster is good."
        ): lambda within, between: -gamma(within, between),
        ideas.TIES(
            "Ties count neither way, so leave them out of the denominator too."
        ): lambda within, between: _signs(within, between).mean(),
        ideas.TIES(
            "You count a tie as a shorter distance. It counts neither way."
        ): lambda within, between: np.where(_signs(within, between) >= 0, 1, -1).mean(),
        ideas.TIES(
            "You count a tie as a longer distance. It counts neither way."
        ): lambda within, between: np.where(_signs(within, between) > 0, 1, -1).mean(),
    },
)

NOISE = choice(
    id="read-the-indices",
    title="Two votes for four",
    name="lesson",
    prompt="""
        On the uniform cloud, the elbow and the silhouette both choose k = 4. What does that
        show?
        """,
    right="That a square is cut more neatly in four than in three or five.",
    wrong={
        "That the cloud has four groups, since two methods agree.": (
            "You know how this cloud was made. Both methods like round clusters, "
            "so they tend to agree."
        ),
        "That k-means has stopped at a poor local minimum.": (
            "The very best partitions would give the same picture."
        ),
        "That the cloud is better described as four groups than as a single one.": (
            "Neither criterion can choose one cluster."
        ),
    },
    working="""
        An index ranks the partitions that it is offered, and one of them must come first. To ask
        whether there are groups at all, compare its value with what it gives on a cloud that has
        none.
        """,
    hints=["Which values of k did the indices get to choose from?"],
)


def density(x: float, points: Vector, h: float) -> float:
    """Return the Gaussian kernel estimate at x, from points on a line, with the bandwidth h."""
    bumps = np.exp(-(((x - points) / h) ** 2) / 2) / (h * np.sqrt(2 * np.pi))
    return bumps.mean()


def _places(rng: Generator) -> list[tuple[Any, ...]]:
    drawn = [
        (round(rng.normal(), 1), rng.normal(size=n).round(1), h)
        for n, h in [(3, 0.5), (8, 0.3), (20, 1.5)]
    ]
    return [(0.0, np.array([0.0]), 1.0), (1.0, np.array([0.0, 4]), 2.0), *drawn]


DENSITY = FunctionExercise(
    id="kernel-density",
    context="""
        This is the Gaussian kernel estimate of the density at `x`, with the bandwidth `h`.
        """,
    title="Write the estimate",
    prompt=(
        "Write `density(x, points, h)` for one column: `x` and `h` are numbers, "
        "and `points` is an array."
    ),
    solution=density,
    cases=_places,
    hints=[
        "`np.exp(-((x - points) / h) ** 2 / 2)` has one bump's height for each point.",
        "Divide so that each bump has the area 1, then take the mean.",
    ],
    mistakes={
        ideas.SUM_OR_MEAN("Take the mean of the bumps, not their sum."): lambda x, points, h: (
            len(points) * density(x, points, h)
        ),
        "A wider bump must be lower. Divide by h.": lambda x, points, h: h * density(x, points, h),
        "The factor √(2π) is missing.": lambda x, points, h: (
            np.sqrt(2 * np.pi) * density(x, points, h)
        ),
    },
)


def _three_centres(rng: Generator) -> Case:
    near, far, (n1, n2, n3) = (
        int(rng.integers(2, 5)),
        int(rng.integers(7, 12)),
        rng.choice(np.arange(3, 20), 3, replace=False),
    )
    inertia = int(rng.integers(40, 200))
    return {
        "centres": [0, near, near + far],
        "sizes": [n1, n2, n3],
        "inertia": inertia,
        "near": near,
        "alpha": near + 1,
        "pulled": n1 + n2,
    }


COST = ValueExercise(
    id="kothari-cost",
    context=r"""
        Kothari and Pitts's cost $J(\alpha)$ is the inertia, plus, for each point, $\lambda$ times
        the squared distance from its centre to each other centre within $\alpha$ of that one.
        """,
    title="The cost of having neighbours",
    name="J",
    prompt="""
        On a line, three centres at <<centres>> hold <<sizes>> points, with a total inertia of
        <<inertia>>. With $\\lambda = 1$, what is $J(<<alpha>>)$?
        """,
    given=_three_centres,
    solution=lambda inertia, pulled, near: inertia + pulled * near**2,
    judge=to_decimals(2),
    working="""
        Only the first two centres are within <<alpha>> of each other. Each of their <<pulled>>
        points adds <<near>>², so J = <<inertia>> + <<pulled>> × <<near>>² = <<answer>>.
        """,
    hints=[
        "Which centres are neighbours?",
        "The second sum has a term for every point, not for every centre.",
    ],
    mistakes={
        "Every point of both clusters adds a term, not just each centre.": lambda inertia, near: (
            inertia + 2 * near**2
        ),
        "Count the points of both neighbours.": lambda inertia, sizes, near: (
            inertia + sizes[0] * near**2
        ),
        "That is the penalty. Add the inertia.": lambda pulled, near: pulled * near**2,
    },
)


def _one_silhouette(rng: Generator) -> Case:
    x, u, v = np.sort(rng.choice(10, 3, replace=False))[::-1].tolist()
    near = np.sort(rng.choice(np.arange(20, 30), 2, replace=False))
    far = np.sort(rng.choice(np.arange(40, 60), 2, replace=False))
    return {
        "x": x,
        "own": [v, u, x],
        "near": near,
        "far": far,
        "a": x - (u + v) / 2,
        "b": near.mean() - x,
    }


SILHOUETTE = ValueExercise(
    id="silhouette-by-hand",
    title="One silhouette by hand",
    name="one_silhouette",
    prompt="""
        Three clusters lie on a line. The first holds the points <<own>>. The second holds <<near>>,
        and the third holds <<far>>. What is the silhouette of the point at <<x>>? Give three
        decimals.
        """,
    given=_one_silhouette,
    solution=lambda a, b: (b - a) / max(a, b),
    judge=to_decimals(3),
    working="""
        The mean distance to the two other points of its cluster is a = <<a>>. The nearest other
        cluster is the second, at the mean distance b = <<b>>. So the silhouette is <<answer>>.
        """,
    hints=["For a, leave out the point itself. For b, use only the nearest other cluster."],
    mistakes={
        "For a, divide by the number of other points. The point itself does not count.": (
            lambda a, b: 1 - 2 / 3 * a / b
        ),
        "For b, use only the nearest other cluster.": lambda a, x, near, far: (
            1 - a / (np.mean([near, far]) - x)
        ),
    },
)


def _gaps(rng: Generator) -> Case:
    """Return gaps that rise clearly up to k, then by less than an error, and peak at the end."""
    k = int(rng.integers(2, 5))
    rises = np.concatenate([rng.integers(15, 40, k - 1), [2, -5], rng.integers(6, 10, 4 - k), [9]])
    return {"gaps": np.cumsum([20, *rises]) / 100, "k": k}


GAP = ValueExercise(
    id="read-the-gap",
    title="Choose k from the gaps",
    name="k_by_gap",
    prompt="""
        For k = 1 to 7, the gaps are <<gaps>>. Each has the error 0.04. Which k does the rule of
        the gap statistic choose?
        """,
    given=_gaps,
    solution=lambda k: k,
    judge=exactly,
    working="""
        Up to k = <<answer>>, each gap is more than 0.04 above the one before. The next gap is only
        0.02 higher, which is less than its error. So the rule stops at <<answer>>.
        """,
    hints=["Start at k = 1. Go on only while the next gap is higher by more than its error."],
    mistakes={
        "That k has the highest gap. The rule stops at the first k that is good enough.": (
            lambda gaps: int(gaps.argmax()) + 1
        ),
        "The gap does rise to that k, but by less than the error. Stop earlier.": lambda k: k + 1,
    },
)

EXERCISES = [SILHOUETTE, BY_HAND, GAMMA, NOISE, GAP, DENSITY, COST]
