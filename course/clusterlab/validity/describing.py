"""Describing clusters in the table's own units, with Lebart's test values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Counts, Frozen, Indices, Matrix, Vector
from .._display import Tabular, listing, plural
from ..data.coercion import NOISE, row_count, rows_by_label
from ..data.frames import data_frame
from ..data.gower import shares_of_range
from ..data.mixed import as_mixed, categories, indicators
from ..data.table import Table
from ..data.years import holds_years, number_or_year

MOST_CLUSTERS, MOST_CELLS = 200, 50_000_000
MOST_MARKS, TYPICAL_ROWS, MOST_SHOWN = 4, 3, 30
NOTABLE = 2  # a smaller test value is common in a cluster that is drawn at random
CLEARLY = 10  # a difference between two places among the rows, which run from 0 to 100


def places_among(column: Vector) -> Vector:
    """Return the percentage of the values that lie below each one. A tie counts as half.

    >>> places_among(np.array([5, 1, np.nan, 5, 9])).tolist()
    [50.0, 12.5, nan, 50.0, 87.5]
    """
    known = np.sort(column[~np.isnan(column)])
    below = known.searchsorted(column, "left") + known.searchsorted(column, "right")
    return np.where(np.isnan(column), np.nan, 50 * below / max(len(known), 1))


def lebart_values(column: Vector, clusters: list[Indices]) -> Vector:
    """Return (cluster mean − mean) ÷ √(s²/n_c × (n − n_c)/(n − 1)), leaving out the gaps."""
    known = column[np.concatenate(clusters)]
    known = known[~np.isnan(known)]
    n, values = len(known), np.zeros(len(clusters))
    if n < 2 or known.min() == known.max():
        return values
    mean, variance = known.mean(), known.var()
    for c, rows in enumerate(clusters):
        own = column[rows][~np.isnan(column[rows])]
        if 0 < len(own) < n:
            by_chance = np.sqrt(variance / len(own) * (n - len(own)) / (n - 1))
            values[c] = (own.mean() - mean) / by_chance
    return values


class _Category(NamedTuple):
    column: str
    name: str
    has_it: Vector  # 1, 0, or NaN in a gap


def describe(table: ArrayLike, labels: ArrayLike) -> Description:
    """Describe each cluster: its size, its medians and spreads, what marks it, and typical rows.

    Parameters
    ----------
    table : Table, DataFrame, array or list of rows
        The data in its own units, before any logarithms or scaling. It may have gaps, columns of
        text, and columns that were not used to make the clusters.
    labels : list or array
        The cluster of each row, as a number or a name: up to 200 clusters. Rows with the label -1
        are noise, and are left out.

    Returns
    -------
    Description
        Show it to read it. It holds the `.sizes`, `.medians`, `.spreads`, `.test_values`, `.marks`
        and `.typical` rows.

    Notes
    -----
    A test value says how far a cluster's mean is from the mean of all the rows, compared with a
    cluster of the same size that is drawn at random. It ranks the columns. It is no proof that
    the clusters are real: columns that made the clusters have large test values in any cloud.

    A few extreme rows can drag a mean. So the marks "high" and "low" come from the ranks of the
    values, and are put in order by the test values of those ranks. A cluster is "high" in a column
    if its median stands above 60% of all the rows, or well above the median of every other
    cluster. "Low" is the opposite. A cluster in the middle gets neither word.

    The typical rows are those nearest to the cluster's mean. Every column of `table` counts in
    this, even one that did not make the clusters, such as a year. Only the known groups, and text
    with more than 50 categories or a different word in each row, do not count. To choose the
    columns that decide, pass only those. Each column of numbers is divided by its range, and each
    category is a 0/1 column, as in Gower's distance.

    Examples
    --------
    >>> import clusterlab as cl
    >>> iris = cl.load("iris")
    >>> result = cl.describe(iris, iris.groups)
    >>> result.sizes.tolist(), result.medians.values[0].tolist()
    ([50, 50, 50], [5.0, 3.4, 1.5, 0.2])
    """
    row_count(table)
    data = as_mixed(table)
    by_label = rows_by_label(labels, len(data))
    noise = len(by_label.pop(NOISE, ()))
    if not 1 <= len(by_label) <= MOST_CLUSTERS:
        raise ValueError(
            f"cl.describe takes from 1 to {MOST_CLUSTERS} clusters, and the labels make "
            f"{len(by_label):,}. The label -1 marks noise, which is not a cluster."
        )
    if data.values.size > MOST_CELLS:
        raise ValueError(f"cl.describe takes up to {MOST_CELLS:,} numbers. Take a sample of rows.")
    clusters = list(by_label.values())
    names = [key if isinstance(key, str) else f"cluster {key}" for key in by_label]
    scaled = shares_of_range(data)  # which changes no test value
    kinds = [
        _Category(title, name, column)
        for title, cells in data.texts.items()
        for name, column in indicators(cells).items()
    ]
    titles = [*data.columns, *(f"{kind.column} = {kind.name}" for kind in kinds)]
    columns = [*scaled.T, *(kind.has_it for kind in kinds)]
    if not columns:
        raise ValueError("The table has no column of numbers or of categories to describe.")
    tests = np.column_stack([lebart_values(column, clusters) for column in columns])
    telling = tests.copy()
    for j, column in enumerate(data.values.T):
        telling[:, j] = _high_or_low(column, clusters)
    # Two different categories differ in two 0/1 columns, and must count as a difference of 1.
    used = [kind.has_it / np.sqrt(2) for kind in kinds if kind.column in categories(data)]
    places = np.column_stack([scaled, *used])
    low, medians, high = np.stack([_quartiles(data.values[rows]) for rows in clusters], axis=1)
    shares = np.array([[_mean(kind.has_it[rows]) for kind in kinds] for rows in clusters])
    return Description(
        sizes=np.array([len(rows) for rows in clusters]),
        medians=Table(medians, data.columns, names, name="medians"),
        spreads=Table(high - low, data.columns, names, name="interquartile ranges"),
        shares=Table(shares, titles[len(data.columns) :], names, name="shares of the categories"),
        test_values=Table(tests, titles, names, name="test values"),
        marks={
            key: _marks(values, titles, len(data.columns))
            for key, values in zip(by_label, telling, strict=True)
        },
        typical={
            key: [data.rows[i] for i in _nearest_the_mean(places, rows)]
            for key, rows in by_label.items()
        },
        _quartiles=np.stack([low, high]),
        _categories=tuple((kind.column, kind.name) for kind in kinds),
        _noise=noise,
        _years=tuple(map(holds_years, data.values.T)),
    )


def _mean(column: Vector) -> float:
    known = column[~np.isnan(column)]
    return float(known.mean()) if len(known) else np.nan


def _quartiles(values: Matrix) -> Matrix:
    quartiles = np.full((3, values.shape[1]), np.nan)
    for j, column in enumerate(values.T):
        if len(known := column[~np.isnan(column)]):
            quartiles[:, j] = np.percentile(known, [25, 50, 75])
    return quartiles


def _high_or_low(column: Vector, clusters: list[Indices]) -> Vector:
    """Return the test values of the ranks, with 0 for a cluster that is neither high nor low."""
    places, rows = np.full(len(column), np.nan), np.concatenate(clusters)
    places[rows] = places_among(column[rows])
    tests = lebart_values(places, clusters)
    medians = np.array([_quartiles(places[own, None])[1, 0] for own in clusters])
    for c in np.flatnonzero(tests):
        side = np.sign(tests[c])
        leads = side * (medians[c] - np.delete(medians, c))
        leads = leads[~np.isnan(leads)]
        far_from_the_middle = side * (medians[c] - 50) >= CLEARLY and leads.max() > 0
        # A cluster that holds most of the rows is near their middle, even if it is the lowest.
        beyond_all_others = leads.min() >= CLEARLY
        if not (far_from_the_middle or beyond_all_others):
            tests[c] = 0
    return tests


def _marks(tests: Vector, titles: list[str], numbers: int) -> list[str]:
    """Name the columns with the largest test values. A category marks by being common."""
    strengths = np.concatenate([np.abs(tests[:numbers]), tests[numbers:]]).round(9)
    ranked = [j for j in np.argsort(-strengths, kind="stable") if strengths[j] >= NOTABLE]
    return [
        titles[j] if j >= numbers else f"{'high' if tests[j] > 0 else 'low'} {titles[j]}"
        for j in ranked[:MOST_MARKS]
    ]


def _nearest_the_mean(places: Matrix, rows: Indices) -> Indices:
    own = places[rows]
    squares = (own - [_mean(column) for column in own.T]) ** 2
    # A gap counts as the largest difference in its column, so that an empty row is not typical.
    squares = np.where(np.isnan(squares), np.fmax.reduce(squares, axis=0), squares)
    return rows[np.nansum(squares, axis=1).round(12).argsort(kind="stable")[:TYPICAL_ROWS]]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Description(Frozen, Tabular):
    """What each cluster is like. Every Table here has one row for each cluster.

    Attributes
    ----------
    sizes : array of int
        The number of rows in each cluster.
    medians : Table
        The median of each column of numbers.
    spreads : Table
        The interquartile range: the width of the middle half of the values.
    shares : Table
        For each category of each column of text, the share of the cluster's rows that have it.
    test_values : Table
        For each column of numbers and each category: positive if the cluster has more than the
        other rows, and negative if it has less.
    marks : dict
        For each label, up to four things that mark the cluster most, such as "high Milk".
    typical : dict
        For each label, the names of the three rows that are nearest to the cluster's mean.
    """

    sizes: Counts
    medians: Table
    spreads: Table
    shares: Table
    test_values: Table
    marks: Mapping[int | str, list[str]]
    typical: Mapping[int | str, list[str]]
    _quartiles: Matrix
    _categories: tuple[tuple[str, str], ...]
    _noise: int
    _years: tuple[bool, ...]

    def to_pandas(self) -> Any:
        """Return a DataFrame with each cluster's size, medians, shares, marks and typical rows."""
        columns: list[tuple[str, Any]] = [("size", self.sizes)]
        for part in (self.medians, self.shares):
            columns += zip(part.columns, part.values.T, strict=True)
        for title, lists in (("marks", self.marks), ("typical rows", self.typical)):
            columns.append((title, [", ".join(each) for each in lists.values()]))
        return data_frame(columns, self.medians.rows, "")

    def _lines(self) -> list[list[str]]:
        """Return a line for each column of the data, with a cell for each cluster."""
        lines = []
        for j, title in enumerate(self.medians.columns):
            each = zip(self.medians.values[:, j], *self._quartiles[:, :, j], strict=True)
            written = ([number_or_year(x, self._years[j], 3) for x in three] for three in each)
            cells = ["{} ({} to {})".format(*three) for three in written]
            lines.append([title, *("no values" if "NaN" in cell else cell for cell in cells)])
        for title in dict.fromkeys(column for column, _ in self._categories):
            own = [j for j, (column, _) in enumerate(self._categories) if column == title]
            cells = []
            for shares in self.shares.values[:, own]:
                name = self._categories[own[shares.argmax()]][1]
                cells.append("no values" if np.isnan(shares[0]) else f"{name} ({shares.max():.0%})")
            lines.append([title, *cells])
        return lines

    def _grid(self) -> list[list[str]]:
        sizes = ["rows", *(f"{size:,}" for size in self.sizes)]
        return [["", *self.medians.rows], sizes, *self._lines()[:MOST_SHOWN]]

    def _remarks(self) -> list[str]:
        keys = []
        if self.medians.columns:
            keys.append("A number is a median, with the middle half of the values in brackets.")
        if self._categories:
            keys.append("A word is the commonest category, with its share in brackets.")
        if (hidden := len(self._lines()) - MOST_SHOWN) > 0:
            keys.append(f".to_pandas() also has the other {plural(hidden, 'column')}.")
        if self._noise:
            keys.append(f"Left out, as noise: {plural(self._noise, 'row')}.")
        remarks = [" ".join(keys)]
        for name, key in zip(self.medians.rows, self.marks, strict=True):
            marks = listing(self.marks[key]) or "nothing in particular"
            subject = name if isinstance(key, str) else name.capitalize()
            remarks.append(
                f"{subject} is marked by {marks}. Typical rows: {listing(self.typical[key])}."
            )
        return remarks
