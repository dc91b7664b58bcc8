"""Drawing a student's table from a seed.

All the tables have the same size and the same traps, and every two groups are equally far apart.
So only the analysis can tell how many groups a table has, and it is as hard for one as another.
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import Generator

from clusterlab._arrays import Labels, Matrix, Vector
from clusterlab.data.traps import MOST_OF_A_COLUMN, SKEWED, skewness

from .subjects import SUBJECTS, Subject

ROWS, AREAS, MOST_GROUPS = 400, 5, 4
STEP = 3.8  # from a low group to a high one in a column, in standard deviations within a group
SPREAD = 0.7  # the standard deviation, within a group, of an amount's logarithm
LOYALTY = 0.97  # the chance that a row has its group's usual text
LEANING = 1.0  # how strongly a text follows the trend, in a table with no groups

# The three ways to halve four groups. Two amounts follow each halving, so every two groups differ
# in four amounts.
_HALVINGS = np.array([[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]])
_WHOLE_SPREAD = float(np.hypot(1, STEP / 2))


def groups_for(seed: int) -> int:
    """Return how many groups a seed's table has. Stored assignments rely on this very rule."""
    return 1 + seed % MOST_GROUPS


@dataclass(frozen=True)
class DrawnTable:
    """A table and its truth. `columns` and `labels` are for the real rows, without the totals."""

    subject: Subject
    names: list[str]
    columns: dict[str, list[int] | list[str]]
    labels: list[int]

    @property
    def groups(self) -> int:
        return max(self.labels) + 1

    @property
    def sizes(self) -> list[int]:
        return np.bincount(self.labels).tolist()

    @property
    def code(self) -> str:
        """The title of the column of codes."""
        return next(iter(self.columns))

    @property
    def totals(self) -> list[str]:
        """The names of the rows that are sums."""
        return [f"{self.subject.area} {code}" for code in dict.fromkeys(self.columns[self.code])]

    @cached_property
    def csv(self) -> str:
        """The file's text. The rows of each area are followed by their total."""
        codes = self.columns[self.code]
        rows: list[list[object]] = [[self.subject.thing, *self.columns]]
        for code, total in zip(dict.fromkeys(codes), self.totals, strict=True):
            own = [i for i in range(ROWS) if codes[i] == code]
            rows += [[self.names[i], *(cells[i] for cells in self.columns.values())] for i in own]
            sums = [
                "" if title in self.subject.texts else sum(int(cells[i]) for i in own)
                for title, cells in self.columns.items()
            ]
            rows.append([total, code, *sums[1:]])
        return "".join(",".join(map(str, row)) + "\n" for row in rows)

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.csv.encode()).hexdigest()[:16]

    @property
    def file(self) -> str:
        """A name that no other table has, so that a notebook never reads another one's file."""
        return f"{self.subject.things}-{self.digest[:6]}.csv"


def drawn_table(seed: int) -> DrawnTable:
    """Return the table of this seed."""
    rng, groups = np.random.default_rng(seed), groups_for(seed)
    subject = SUBJECTS[rng.integers(len(SUBJECTS))]
    shares = rng.uniform(1, 1.4, groups)
    labels = np.searchsorted(np.cumsum(shares / shares.sum()), (rng.permutation(ROWS) + 0.5) / ROWS)
    trend = rng.normal(size=ROWS)  # a row's place along the cloud, if there are no groups
    amounts = _amounts(rng, labels, trend, list(subject.amounts.values()))
    plain, mean, deviation = subject.plain
    area_codes = np.sort(rng.choice(np.arange(11, 99), AREAS, replace=False))
    columns = {
        f"{subject.area} code": np.sort(rng.choice(area_codes, ROWS)),
        **dict(zip(subject.amounts, amounts.T.astype(int), strict=True)),
        plain: np.round(mean + deviation * rng.normal(size=ROWS).clip(-3, 3)).astype(int),
    }
    sides = _sides(rng, labels, trend)
    for (title, words), side in zip(subject.texts.items(), sides.T, strict=True):
        columns[title] = rng.permutation(words)[side]
    numbers = np.sort(rng.choice(np.arange(1000, 10000), ROWS, replace=False))
    names = [f"{subject.thing[0].upper()}{number}" for number in numbers]
    return DrawnTable(
        subject, names, {title: cells.tolist() for title, cells in columns.items()}, labels.tolist()
    )


def _amounts(rng: Generator, labels: Labels, trend: Vector, typical: list[int]) -> Matrix:
    """Draw six columns, each skewed enough for `cl.overview` to say so, and with no far row."""
    columns = []
    for halving, middle in zip(rng.permutation([0, 0, 1, 1, 2, 2]), typical, strict=True):
        high, sign = _HALVINGS[labels, halving], rng.choice([-1, 1])
        while True:
            scores = rng.normal(size=ROWS)
            if high.any():
                scores += sign * STEP * (high - 0.5)
            elif halving and not labels.any():  # the columns go together, as if there were groups
                scores = _WHOLE_SPREAD * (0.7 * sign * trend + 0.7 * scores)
            else:
                scores *= _WHOLE_SPREAD
            column = np.ceil(middle * np.exp(SPREAD * scores) / 2)
            squares = (column - column.mean()) ** 2
            if skewness(column) > SKEWED + 0.3 and squares.max() < MOST_OF_A_COLUMN * squares.sum():
                break
        columns.append(column)
    return np.column_stack(columns)


def _sides(rng: Generator, labels: Labels, trend: Vector) -> Labels:
    """Draw three columns of 0 and 1, which follow the groups, or else loosely the trend.

    A column that followed nothing would split each group in two, under Gower's distance.
    """
    chances = np.tile(1 / (1 + np.exp(-LEANING * trend)), (3, 1))
    if halvings := [high for high in _HALVINGS[labels].T if high.any()]:
        chances = np.where(rng.permutation((halvings * 2)[:3]), LOYALTY, 1 - LOYALTY)
    return (rng.random((3, ROWS)) < chances).T.astype(np.intp)
