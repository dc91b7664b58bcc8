"""The exercises of chapter 1."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Labels, Matrix, Vector
from ..checker import ideas
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, to_decimals


def _two_clusters(rng: Generator) -> Case:
    while True:
        points = np.sort(rng.choice(25, size=5, replace=False))
        left, right = points[:3], points[3:]
        if left.mean() % 1 == right.mean() % 1 == 0 and left.mean() != left[1]:
            gaps = np.concatenate([left - left.mean(), right - right.mean()])
            means = [left.mean(), right.mean()]
            return {"left": left, "right": right, "means": means, "gaps": gaps, "squares": gaps**2}


BY_HAND = ValueExercise(
    id="inertia-by-hand",
    title="An inertia by hand",
    name="by_hand",
    prompt=(
        """
        Five points lie on a line. One cluster holds the points <<left>>. The other cluster holds
        the points <<right>>. What is the inertia of this partition?
        """
    ),
    given=_two_clusters,
    solution=lambda squares: squares.sum(),
    judge=to_decimals(2),
    working="""
        The barycentres of the two clusters are <<means>>. The squared distances from the five
        points to their own barycentres are <<squares>>. They add up to <<answer>>.
        """,
    hints=[
        "Find the barycentre of each cluster. On a line, it is the mean of the cluster's points.",
        "For each point, find the distance to the barycentre of its own cluster, and square "
        "it. Then add the five squares.",
    ],
    mistakes={
        ideas.SUM_OR_MEAN(
            "That is the mean of the squares. The inertia is their sum."
        ): lambda squares: squares.mean(),
        ideas.SQUARES(
            "You added the distances. Square each distance first, and then add."
        ): lambda gaps: np.abs(gaps).sum(),
        (
            "You measured from the mean of all five points. Measure each point from the mean of "
            "its own cluster."
        ): (lambda left, right: 5 * np.concatenate([left, right]).var()),
    },
)


def within(X: Matrix, labels: Labels) -> float:
    """Return the sum of the squared distances from each row of X to the mean of its cluster."""
    total = 0.0
    for c in np.unique(labels):
        members = X[labels == c]
        centre = members.mean(axis=0)
        total += ((members - centre) ** 2).sum()
    return total


def _labelled(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([[0], [2], [10], [14]], [0, 0, 1, 1]),
        ([[0, 9], [2, 5], [7, 1]], [0, 0, 0]),
        ([[1, 1], [4, 5], [9, 0]], [2, 0, 1]),
        ([[39, 3750], [46, 4500], [40, 3250], [50, 5700]], [0, 1, 0, 1]),
        ([[0.123, 0.4], [0.2, 0.1], [0.9, 0.7], [0.8, 0.6]], [0, 0, 1, 1]),
    ]
    cases = [(np.array(X, dtype=float), np.array(labels)) for X, labels in fixed]
    sizes = [(7, 2, 2), (13, 3, 4), (30, 5, 6)]
    return cases + [
        (rng.normal(size=(n, p)).round(1), rng.permutation(np.arange(n) % k)) for n, p, k in sizes
    ]


def _summed(term: Any) -> Any:
    return lambda X, labels: sum(term(X[labels == c]) for c in np.unique(labels))


WITHIN = FunctionExercise(
    id="within-inertia",
    title="Write the inertia",
    prompt="""
        Write `within(X, labels)`. `X` is an array with one row for each point. `labels` is an
        array that gives the number of each point's cluster, from 0 to $k - 1$. Return the inertia
        $W$: the sum of the squared distances from each point to the barycentre of its own cluster.
        """,
    solution=within,
    cases=_labelled,
    hints=[
        "Loop over the clusters: `for c in np.unique(labels):`. Then `members = X[labels == "
        "c]` keeps the rows of cluster `c`.",
        "`members.mean(axis=0)` is the barycentre of those rows. Subtract it from `members`, "
        "square the result, and add everything up with `.sum()`.",
    ],
    mistakes={
        ideas.SUM_OR_MEAN(
            "You divide by the number of points. The inertia is a sum, so do not divide."
        ): (lambda X, labels: within(X, labels) / len(X)),
        ideas.SUM_OR_MEAN(
            "You add the clusters' variances. A variance divides by the cluster's size, and the "
            "inertia does not."
        ): _summed(lambda m: m.var(axis=0).sum()),
        ideas.SQUARES("You add the distances. Add their squares."): _summed(
            lambda m: np.linalg.norm(m - m.mean(axis=0), axis=1).sum()
        ),
        ideas.AXES(
            "You take one mean of all the columns together. Write .mean(axis=0), to get one mean "
            "for each column."
        ): _summed(lambda m: ((m - m.mean()) ** 2).sum()),
    },
)


def _misplaced(rng: Generator) -> Case:
    a, b = rng.choice(np.arange(1, 6), size=2, replace=False)
    n, inertia = int(rng.integers(6, 40)), int(rng.integers(50, 400))
    return {"n": n, "inertia": inertia, "a": 2 + a, "b": 5 + b, "squared": a**2 + b**2}


HUYGENS = ValueExercise(
    id="huygens-by-hand",
    title="Use Huygens' theorem",
    name="about_m",
    prompt="""
        A cluster has <<n>> points. Its barycentre is (2, 5), and its inertia is <<inertia>>. You
        are not told where the points are. What is the sum of the squared distances from these
        points to the point (<<a>>, <<b>>)?
        """,
    given=_misplaced,
    solution=lambda n, inertia, squared: inertia + n * squared,
    judge=to_decimals(2),
    working="""
        The squared distance from the barycentre (2, 5) to (<<a>>, <<b>>) is <<squared>>. By
        Huygens' theorem, the sum is the inertia plus the number of points times this squared
        distance: <<inertia>> + <<n>> × <<squared>> = <<answer>>.
        """,
    hints=[
        "Huygens' theorem needs three numbers: the inertia, the number of points, and the "
        "squared distance from the barycentre to the new point. Work out the third one.",
    ],
    mistakes={
        ideas.HUYGENS(
            "You added the squared distance only once. Multiply it by the number of points."
        ): lambda inertia, squared: inertia + squared,
        ideas.SQUARES(
            "You used the distance from the barycentre to the new point. Use the squared distance."
        ): (lambda n, inertia, squared: inertia + n * squared**0.5),
        ideas.HUYGENS(
            "That is only the second term of Huygens' theorem. Add the cluster's own inertia."
        ): (lambda n, squared: n * squared),
    },
)


def correlation(x: Vector, y: Vector) -> float:
    """Return the correlation of two columns, neither of which is constant."""
    u = x - x.mean()
    v = y - y.mean()
    covariance = (u * v).mean()
    return covariance / (x.std() * y.std())


def _columns(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [([1, 2, 3], [30, 20, 10]), ([0, 1, 5], [2, 8, 5]), ([1, 2, 3, 4], [5, 0, 0, 5])]
    drawn = [rng.normal(3, 2, size=(2, n)).round(1) for n in (6, 12, 40)]
    return [tuple(np.array(pair, dtype=float)) for pair in (*fixed, *drawn)]


CORRELATION = FunctionExercise(
    id="correlation",
    title="Write the correlation",
    prompt="""
        Write `correlation(x, y)`. `x` and `y` are two columns, given as arrays of the same length.
        Their correlation is their covariance, divided by the product of their two standard
        deviations. Neither column is constant.
        """,
    solution=correlation,
    cases=_columns,
    hints=[
        "First subtract from each column its mean: `u = x - x.mean()`, and the same for `v`.",
        "The covariance is `(u * v).mean()`. The standard deviation of `x` is `x.std()`.",
    ],
    mistakes={
        "That is the covariance. Divide it by both standard deviations.": lambda x, y: np.cov(
            x, y, bias=True
        )[0, 1],
        "Centre each column first: subtract its mean from it.": lambda x, y: (
            x @ y / np.sqrt((x @ x) * (y @ y))
        ),
        ideas.DEVIATIONS(
            "You mix two divisors: np.cov divides by n − 1, and .std() divides by n. Use n in both "
            "places."
        ): lambda x, y: np.cov(x, y)[0, 1] / (x.std() * y.std()),
        ideas.DEVIATIONS("Divide by the standard deviations, not the variances."): lambda x, y: (
            correlation(x, y) / (x.std() * y.std())
        ),
    },
)


def _four_animals(rng: Generator) -> Case:
    gap, factor = int(rng.integers(2, 9)), int(rng.integers(15, 100))
    return {"long": 40 + gap, "gap": gap, "heavy": 3000 + gap * factor, "difference": gap * factor}


UNITS = ValueExercise(
    id="change-the-units",
    title="Change the units, and the clusters change",
    name="factor",
    prompt="""
        Four birds are measured as (bill length, mass): (40, 3000), (<<long>>, 3000), (40,
        <<heavy>>) and (<<long>>, <<heavy>>). In these units, the best partition into two clusters
        puts the two light birds together, and the two heavy birds together.

        Now measure the bills in a smaller unit. This multiplies every bill length by the same
        factor. If the factor is large enough, it becomes better to put the two short bills
        together, and the two long bills together. At which factor do the two partitions have the
        same inertia?
        """,
    given=_four_animals,
    solution=lambda gap, difference: difference / gap,
    judge=to_decimals(2),
    working="""
        Two points at a distance d from each other have the inertia d²/2, so two such pairs have
        the inertia d². When we group the birds by mass, the birds of a pair differ only in their
        bills, and the inertia is (<<gap>> × factor)². When we group them by bill length, they
        differ only in mass, and the inertia is <<difference>>². The two are equal when the factor
        is <<difference>> / <<gap>> = <<answer>>. The birds have not changed: our choice of units
        decides which partition is best.
        """,
    hints=[
        "Call the factor f, and work out the inertia of each partition. Two points at a "
        "distance d from each other have the inertia d²/2.",
        "When the birds are grouped by mass, the two birds of a cluster differ only in bill "
        "length. When they are grouped by bill length, they differ only in mass.",
    ],
    mistakes={
        (
            "That is the square of the factor. The factor multiplies the lengths, so it is "
            "squared along with them in the inertia."
        ): lambda gap, difference: (difference / gap) ** 2,
        "That factor is below 1, so it would shrink the bill lengths. They must grow.": (
            lambda gap, difference: gap / difference
        ),
    },
)

R_SQUARED = choice(
    id="read-r-squared",
    title="Is more always better?",
    name="verdict",
    prompt="""
        On the standardised penguins, the partition into the three species has an R² of 0.71. A
        friend finds a partition of the same table into 30 clusters, with an R² of 0.94. What can
        you conclude? Think about what happens to the inertia when you cut a cluster in two.
        """,
    right="Very little: the best R² always rises when there are more clusters.",
    wrong={
        "There are more than three kinds of penguin in the table.": (
            "R² also rises with more clusters on data that has no groups at all. So a high R² "
            "does not show that there are more kinds."
        ),
        "The friend's partition has the larger within-cluster inertia.": (
            "The total is fixed, and R² is the share of the total inertia that lies between the "
            "clusters. So a higher R² means a lower within-cluster inertia."
        ),
        ("The friend has made a mistake, since nothing can explain more than the true species."): (
            "A partition can have a higher R² than the species have. Even with three clusters, "
            "k-means finds such a partition."
        ),
    },
    working="""
        Cutting a cluster in two never raises the inertia, so it never lowers R². If each penguin
        is a cluster on its own, R² is 1. So use R² to compare two partitions only when they have
        the same table, the same units and the same number of clusters.
        """,
    hints=["What is the R² of the partition in which every penguin is alone?"],
)

EXERCISES = [BY_HAND, WITHIN, HUYGENS, CORRELATION, UNITS, R_SQUARED]
