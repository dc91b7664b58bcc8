"""The valley count: is there a thinly filled stretch between two clusters?

It is this course's own simple test, in the spirit of the dip test (Hartigan and Hartigan 1985).
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._arguments import generator, whole_number
from .._arrays import Counts, Frozen, Indices, Labels, Matrix, Seed, Vector
from .._display import Sentences, listing, plural
from .._progress import progress
from ..data.coercion import row_count
from ..data.frames import data_frame
from ..data.gower import indicator_points
from ..data.mixed import as_mixed
from ..data.points import already_warned, cluster_count, count_distinct, points_to_cluster
from ..partition.criterion import assign
from ..partition.lloyd import lloyd
from .clustered import partition_to_judge

MOST_POINTS, MOST_CLUSTERS = 200_000, 20
SPLITS, RESTARTS, LEVEL = 5, 5, 0.05
# With many rows, the test alone would find the shallow dips that a bend or a corner of a
# cluster makes. So the middle must also hold no more than this share of each end.
DEEP_ENOUGH = 0.5
ROWS_PER_CLUSTER, FEWEST_DISTINCT = 10, 30
FEW_ROWS, SMALL_SHARE = 50, 0.2  # a cluster is small below this size, or this share of the largest
WINDOWS = (-0.25, 0.25, 0.75, 1.25)  # the edges of the three stretches: near a, between, near b


def positions(points: Matrix, a: Vector, b: Vector) -> Vector:
    """Return where each point's shadow falls on the line from a, at 0, to b, at 1."""
    return (points - a) @ (b - a) / ((b - a) @ (b - a))


def three_counts(places: Vector) -> Counts:
    """Count the places within 0.25 of 0, of 0.5 and of 1."""
    return np.histogram(places, WINDOWS)[0]


def valley_p(near_a: int, middle: int, near_b: int) -> float:
    """Return the chance of so low a middle count if there were no valley; 1 if it is shallow.

    >>> round(valley_p(9, 1, 12), 4), valley_p(1000, 900, 1000)
    (0.0107, 1.0)
    """
    end = min(near_a, near_b)
    return at_most(middle, middle + end) if middle <= DEEP_ENOUGH * end else 1.0


def at_most(heads: int, tosses: int) -> float:
    """Return the chance of at most so many heads, in so many tosses of a fair coin."""
    i = np.arange(heads)
    log_ways = np.concatenate([[0], np.log((tosses - i) / (i + 1)).cumsum()])
    return float(np.exp(log_ways - tosses * np.log(2)).sum())


@dataclass(frozen=True, eq=False)
class Cloud(Frozen):
    """The rows, with what is needed to keep the steps of a column from passing for valleys."""

    points: Matrix
    spread: Matrix  # the same points, unrounded
    blur: Vector  # how far that moved the points in each column, on average
    categories: list[slice]  # the 0/1 columns of each column of categories

    @classmethod
    def of(cls, points: Matrix, rng: Generator) -> Cloud:
        spread = unrounded(points, rng)
        return cls(points, spread, np.abs(spread - points).mean(axis=0), indicator_columns(points))

    def along(self, rows: Indices, start: Vector, end: Vector) -> tuple[Matrix, Vector]:
        """Return these rows' points, and their places on the line between two centres."""
        squares, end = (end - start) ** 2, end.copy()
        for columns in self.categories:
            if squares[columns].sum() > squares.sum() / 2:  # two answers always have a gap between
                end[columns] = start[columns]
        if np.array_equal(start, end):
            return self.points[:0], np.empty(0)
        # Spreading the widest steps fills the narrower ones too. More would blur a true valley.
        coarsest = (self.blur * np.abs(end - start)).argmax()
        points = self.points[rows]
        points[:, coarsest] = self.spread[rows, coarsest]
        return points, positions(points, start, end)


@dataclass(frozen=True, eq=False)
class Split(Frozen):
    """Centres that half of the rows chose, and the other half, which tests them."""

    cloud: Cloud
    centres: Matrix
    tested: Indices
    nearest: Labels  # the centre of each tested point
    standing_for: Labels  # for each cluster of the whole table, the centre that matches it best

    @classmethod
    def draw(cls, cloud: Cloud, labels: Labels, k: int, rng: Generator) -> Split:
        points = cloud.spread
        finding, tested = np.array_split(rng.permutation(len(points)).astype(np.intp), 2)
        centres = lloyd(points[finding], k, restarts=RESTARTS, seed=rng).centres
        overlaps = np.bincount(labels * k + assign(points, centres), minlength=k * k).reshape(k, k)
        standing_for = overlaps.argmax(axis=1)
        # A centre that stands for no cluster must not take points: their absence is no valley.
        used = np.unique(standing_for)
        nearest = used[assign(points[tested], centres[used])]
        return cls(cloud, centres, tested, nearest, standing_for)

    def between(self, a: int, b: int) -> tuple[Matrix, Vector]:
        """Return the tested points of clusters a and b, and their places on the line.

        There are none if this half did not even tell the two clusters apart.
        """
        one, other = self.standing_for[[a, b]]
        rows = self.tested[(self.nearest == one) | (self.nearest == other)]
        return self.cloud.along(rows, self.centres[one], self.centres[other])

    def p_value(self, a: int, b: int) -> float:
        return valley_p(*three_counts(self.between(a, b)[1]).tolist())


def valleys(
    X: ArrayLike, k: int, *, labels: ArrayLike | None = None, mixed: bool = False, seed: Seed = None
) -> Valleys:
    """Say whether valleys separate k clusters, or whether they are slices of one cloud.

    k-means finds k centres on a random half of the rows. For two clusters a and b, their points
    in the other half are projected on the line through the two centres, with a at 0 and b at 1.
    The points within 0.25 of 0, of 0.5 and of 1 are counted. There is a valley if the middle count
    is at most half of each of the other two, and lower by more than chance would explain (a
    one-sided binomial test at 5%). This is done on five random splits, and the median p-value
    decides. Clusters with no valley between them join into one group.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The points, prepared as you would cluster them: up to 200,000.
    k : int
        The number of clusters, up to 20.
    labels : list or array, optional
        Your own k clusters, numbered from 0, so that the result uses your numbers. By default,
        they are those of ``cl.lloyd(X, k, restarts=10, seed=seed)``.
    mixed : bool, default False
        Whether to use the columns of text too, as `gower` does. Each category then becomes a 0/1
        column, each column of numbers is divided by its range, and a missing number gets the mean.
    seed : int, optional
        Give the same seed again to get the same result again.

    Returns
    -------
    Valleys
        `.groups` is the number of groups that the clusters form, and `.p_values` is k × k. One
        group means that no valley was shown. It does not prove that there is none.

    Notes
    -----
    The count needs 10 rows for each cluster, and 30 distinct rows. With fewer, `.groups` is 1 and
    `.reason` says why. It is weak below about 40 rows in a cluster. A small group must lie farther
    from a large one than equal groups must, because the large one's edge fills the middle. The
    count looks along straight lines between the centres of k-means, so it cannot judge rings or
    other winding shapes.

    The gaps between the steps of a scale are no valleys. So in the column whose steps are widest
    along the line, a value that several rows share is spread at random, up to half way to the
    nearest other value. Nor is the gap between two categories a valley. So if the 0/1 columns of
    one column of categories make up most of the squared distance between two centres, the line is
    drawn without them. But two columns of categories that agree with each other do make a valley.
    So count on the columns of numbers alone too.

    Examples
    --------
    >>> import clusterlab as cl
    >>> cl.valleys(cl.standardise(cl.load("faithful")), 2, seed=0).groups
    2
    >>> cl.valleys(cl.standardise(cl.load("usarrests")), 3, seed=0).groups
    1
    """
    if (n := row_count(X)) > MOST_POINTS:
        raise ValueError(
            f"cl.valleys takes up to {MOST_POINTS:,} points, and the data has {n:,}. "
            "Take a sample of the rows."
        )
    points = points_to_cluster(indicator_points(as_mixed(X)) if mixed else X)
    k = whole_number(k, "k", 1, MOST_CLUSTERS)
    rng, p_values = generator(seed), np.ones((k, k))
    reason = _why_it_cannot_tell(points, k)
    if reason and labels is None and count_distinct(points, k) < k:
        return Valleys(p_values, np.zeros(n, np.intp), reason, ())
    with already_warned():
        found = partition_to_judge(points, cluster_count(k, points), labels, rng)
        if reason:
            return Valleys(p_values, found, reason, ())
        cloud = Cloud.of(points, rng)
        splits = [Split.draw(cloud, found, k, rng) for _ in progress(range(SPLITS), "splits")]
    for a, b in combinations(range(k), 2):
        p_values[a, b] = p_values[b, a] = np.median([split.p_value(a, b) for split in splits])
    return Valleys(p_values, found, "", tuple(splits))


def _why_it_cannot_tell(points: Matrix, k: int) -> str:
    needed = max(ROWS_PER_CLUSTER * k, FEWEST_DISTINCT)
    if k == 1:
        return "With k = 1, there are no two clusters to compare."
    if len(points) < needed:
        return (
            f"There are too few rows to tell: the count needs {needed} rows for {k} clusters, and "
            f"the data has {len(points)}."
        )
    if (distinct := count_distinct(points, FEWEST_DISTINCT)) < FEWEST_DISTINCT:
        return (
            f"There are too few distinct values to tell: the data has only "
            f"{plural(distinct, 'distinct row')}, and the gaps between them would pass for valleys."
        )
    return ""


def indicator_columns(points: Matrix) -> list[slice]:
    """Return each run of two-valued columns in which every row is high exactly once.

    >>> indicator_columns(np.array([[5, 1, 0], [6, 0, 1], [7, 0, 1]]))
    [slice(1, 3, None)]
    """
    high = points == points.max(axis=0)
    two_valued = (high != (points == points.min(axis=0))).all(axis=0)
    runs: list[slice] = []
    for start in np.flatnonzero(two_valued).tolist():
        if runs and start < runs[-1].stop:
            continue
        stop, covered = start, np.zeros(len(points), bool)
        while stop < len(two_valued) and two_valued[stop] and not covered[high[:, stop]].any():
            covered |= high[:, stop]
            stop += 1
        if covered.all():
            runs.append(slice(start, stop))
    return runs


def unrounded(points: Matrix, rng: Generator) -> Matrix:
    """Spread each value that several rows share over the stretch that would round to it."""
    spread = points.copy()
    for column in spread.T:
        values, which, counts = np.unique(column, return_inverse=True, return_counts=True)
        if 1 < len(values) < len(column):
            steps = np.diff(values)
            widths = np.minimum(np.r_[np.inf, steps], np.r_[steps, np.inf]) * (counts > 1)
            column += widths[which] * rng.uniform(-0.5, 0.5, len(column))
    return spread


@dataclass(frozen=True, eq=False, repr=False)
class Valleys(Frozen, Sentences):
    """Which clusters are separated by valleys.

    Attributes
    ----------
    groups : int
        How many groups the clusters form. 1 means that no valley was shown.
    group_of : array of k integers
        The group of each cluster, from 0.
    p_values : array of shape (k, k)
        For each two clusters, a value below 0.05 means a valley. The diagonal holds 1.
    labels : array of n integers
        The cluster of each row.
    reason : str
        Why the count could not be made, or "" if it was made.
    """

    p_values: Matrix
    labels: Labels
    reason: str
    _splits: tuple[Split, ...]

    @property
    def group_of(self) -> Labels:
        """The group of each cluster, from 0."""
        group = np.arange(len(self.p_values))
        for a, b in np.argwhere(self.p_values >= LEVEL):
            group[np.isin(group, group[[a, b]])] = group[[a, b]].min()
        return np.unique(group, return_inverse=True)[1]

    @property
    def groups(self) -> int:
        """How many groups the clusters form."""
        return int(self.group_of.max()) + 1

    def to_pandas(self) -> Any:
        """Return the p-values as a pandas DataFrame, with a row and a column for each cluster."""
        names = [f"cluster {c}" for c in range(len(self.p_values))]
        return data_frame(list(zip(names, self.p_values, strict=True)), names, "p-values")

    def _sentences(self) -> list[str]:
        k, group_of = len(self.p_values), self.group_of
        if self.reason:
            return ["1 group: no valley could be shown.", self.reason]
        if self.groups == k:
            return [f"{k} groups: a valley separates each cluster from every other."]
        if self.groups == 1:
            joined = self._joined_through(list(range(k)))
            if joined:
                return [f"1 group: the {k} clusters are all joined.", joined, *self._doubts()]
            return [f"1 group: no valley was shown that splits the {k} clusters.", *self._doubts()]
        sentences = [f"{self.groups} groups, with valleys between them."]
        for group in range(self.groups):
            members = np.flatnonzero(group_of == group).tolist()
            subject = f"Clusters {listing(members, k)} form one group"
            if joined := self._joined_through(members):
                sentences.append(f"{subject}. {joined}")
            elif len(members) > 1:
                sentences.append(f"{subject}: no valley was shown that splits them.")
        return sentences

    def _joined_through(self, members: list[int]) -> str:
        """Say how two clusters of one group are joined in spite of a valley, if any two are."""
        touching = self.p_values >= LEVEL
        apart = [(a, b) for a, b in combinations(members, 2) if not touching[a, b]]
        # In any chain, some two clusters with a valley between them have a neighbour in common.
        for a, b in apart:
            if common := np.flatnonzero(touching[a] & touching[b]).tolist():
                more = f" There are {len(apart)} pairs with a valley in this group."
                return (
                    f"A valley lies between clusters {a} and {b}, but they join through cluster "
                    f"{common[0]}: no valley was shown between it and either of them."
                ) + (more if len(apart) > 1 else "")
        return ""

    def _doubts(self) -> list[str]:
        sizes = np.bincount(self.labels)
        if sizes.min() >= max(FEW_ROWS, SMALL_SHARE * sizes.max()):
            return ["The clusters may be slices of one cloud, or groups that overlap."]
        beside = " beside a much larger cluster" if sizes.min() >= FEW_ROWS else ""
        return [
            "The clusters may be slices of one cloud.",
            f"Or the rows may be too few to show a valley{beside}: cluster {sizes.argmin()} has "
            f"only {plural(int(sizes.min()), 'row')}.",
        ]
