"""A table of numbers that remembers the names of its rows and columns."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arguments import one_of
from .._arrays import Matrix, Vector, frozen
from .._display import aligned, html_table, html_text, listing, number, plural
from .coercion import as_labels, as_matrix, names_in, usual_columns
from .saving import csv_bytes, save

MOST_GROUPS, LONGEST_GROUP_NAME = 30, 200
MOST_ROWS_SHOWN = 12
MOST_COLUMNS_SHOWN = 24
MEANS = "cluster means"


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Table:
    """Points as rows, with names.

    `values` holds floats, NaN where one is missing. `groups` holds groups known in advance, such
    as species, or is None. Rows that were given no names are numbered from 0, and `named` is false.
    `texts` holds the columns that were set aside, and `notes` what was guessed in reading a file.

    >>> table = Table([[1, 2], [3, None]], columns=["width", "height"], rows=["a", "b"])
    >>> table["width"]
    array([1., 3.])
    >>> table.complete().rows
    ('a',)
    """

    values: Matrix
    columns: tuple[str, ...]
    rows: tuple[str, ...]
    groups: NDArray[np.str_] | None
    named: bool
    name: str
    credit: str
    notes: tuple[str, ...] = ()
    _texts: Mapping[str, NDArray[np.object_]] = field(default_factory=dict)
    _naming: str = ""  # the title of the column that the row names came from

    def __init__(
        self,
        values: ArrayLike,
        columns: Iterable[object] | None = None,
        rows: Iterable[object] | None = None,
        groups: Iterable[object] | None = None,
        *,
        name: str = "",
        credit: str = "",
    ) -> None:
        matrix = frozen(as_matrix(values))
        n, p = matrix.shape
        own_rows, own_columns = names_in(values)
        rows = own_rows if rows is None else rows
        columns = own_columns if columns is None else columns
        if columns is None:
            columns = usual_columns(p)
        vars(self).update(
            values=matrix,
            columns=_names(columns, p, "columns"),
            rows=_names(range(n) if rows is None else rows, n, "rows"),
            groups=None if groups is None else frozen(np.array(_names(groups, n, "groups"), str)),
            named=rows is not None,
            name=name,
            credit=credit,
            _texts={},
        )

    @property
    def texts(self) -> Mapping[str, NDArray[np.object_]]:
        """The columns of text, by name."""
        return MappingProxyType(self._texts)

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rows and the number of columns."""
        return len(self.rows), len(self.columns)

    def complete(self) -> "Table":
        """Return the rows that have no missing value."""
        return self._taking(np.flatnonzero(~np.isnan(self.values).any(axis=1)))

    def without(self, *rows: str | int) -> "Table":
        """Return the table without the rows of these names."""
        gone = set(map(str, rows))
        if self.name == MEANS:  # programs may still give its rows their first names, "class 0"
            gone = {r if r in self.rows else r.replace("class ", "cluster ", 1) for r in gone}
        if unknown := gone.difference(self.rows):
            raise ValueError(
                f"No row is called {min(unknown)!r}. The rows are {listing(self.rows)}."
            )
        return self._taking(np.flatnonzero([row not in gone for row in self.rows]))

    def _taking(self, keep: NDArray[np.intp]) -> "Table":
        return self._with(
            _texts={name: frozen(column[keep]) for name, column in self._texts.items()},
            values=frozen(self.values[keep]),
            rows=tuple(self.rows[i] for i in keep),
            groups=None if self.groups is None else frozen(self.groups[keep]),
        )

    def select(self, *columns: str) -> "Table":
        """Return the named columns, in that order."""
        chosen = [self._position(column) for column in columns]
        return self._with(values=frozen(self.values[:, chosen]), columns=columns)

    def drop(self, *columns: str) -> "Table":
        """Return the table without the named columns."""
        gone = {self._position(column) for column in columns}
        return self.select(*(name for j, name in enumerate(self.columns) if j not in gone))

    def grouped_by(self, column: str) -> "Table":
        """Return the table with one of its `texts` as the known groups."""
        names = self._texts[one_of(column, "column of text", self._texts)]
        if max(map(len, names), default=0) > LONGEST_GROUP_NAME:
            raise ValueError(
                f"{column!r} holds text of more than {LONGEST_GROUP_NAME} characters, which is too "
                "long for the name of a group."
            )
        return self._with(groups=frozen(names.astype(str)))

    def save_csv(
        self,
        path: str | PathLike[str],
        labels: ArrayLike | None = None,
        *,
        decimal: str = ".",
        overwrite: bool = False,
    ) -> Path:
        """Save the names, the numbers, the texts and any `labels`, for a spreadsheet.

        With decimal=",", semicolons separate the cells, as a French spreadsheet expects. A file
        that holds something else is kept, unless `overwrite` is true.
        """
        if labels is not None:
            as_labels(labels, len(self))
            labels = np.asarray(labels).tolist()
        mark = one_of(decimal, "decimal mark", [".", ","])
        return save(path, self._csv(labels, mark), overwrite)

    def _csv(self, labels: Any, decimal: str) -> bytes:
        columns: list[tuple[str, Any]] = [(self._naming, self.rows)] * self.named
        columns += [*zip(self.columns, self.values.T.tolist(), strict=True), *self._texts.items()]
        if self.groups is not None and not any(
            (self.groups == t).all() for t in self._texts.values()
        ):
            columns.append(("group", self.groups.tolist()))
        if labels is not None:
            taken = {title for title, _ in columns}
            titles = ("class", *(f"class {i}" for i in range(2, len(taken) + 2)))
            columns.append((next(title for title in titles if title not in taken), labels))
        header, cells = zip(*columns, strict=True)
        return csv_bytes([header, *zip(*cells, strict=True)], decimal)

    def means(self, labels: ArrayLike) -> "Table":
        """Return the barycentre of each cluster, in this table's units.

        >>> Table([0, 2, 10, 14]).means([0, 0, 1, 1]).values.tolist()
        [[1.0], [12.0]]
        """
        clusters = self._clusters(labels)
        means = [self.values[members].mean(axis=0) for members in clusters.values()]
        rows = [name if isinstance(name, str) else f"cluster {name}" for name in clusters]
        return Table(means, self.columns, rows, name=MEANS)

    def members(self, labels: ArrayLike) -> dict[int | str, list[str]]:
        """Return the names of the rows in each cluster.

        >>> Table([0, 2, 10], rows=["a", "b", "c"]).members([1, 1, 0])
        {0: ['c'], 1: ['a', 'b']}
        """
        clusters = self._clusters(labels)
        return {name: [self.rows[i] for i in members] for name, members in clusters.items()}

    def _clusters(self, labels: ArrayLike) -> dict[int | str, NDArray[np.intp]]:
        codes = as_labels(labels, len(self))
        clusters: dict[int | str, NDArray[np.intp]] = {}
        for code in np.unique(codes):
            members = np.flatnonzero(codes == code)
            given = np.asarray(labels)[members[0]]
            clusters[str(given) if isinstance(given, str) else int(code)] = members
        return clusters

    def _with(self, **changes: object) -> "Table":
        table = object.__new__(Table)
        # The notes tell of the file as it was read, and would be false of a changed table.
        vars(table).update(vars(self) | {"notes": ()}, **changes)
        return table

    def _position(self, column: str) -> int:
        return self.columns.index(one_of(column, "column", self.columns))

    def __getitem__(self, key: Any) -> Any:
        """Return a column by its name; anything else indexes `values`."""
        if isinstance(key, str) and key in self._texts:
            return self._texts[key]
        return self.values[:, self._position(key)] if isinstance(key, str) else self.values[key]

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Vector]:
        return iter(self.values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Matrix:
        return np.array(self.values, dtype=dtype, copy=copy)

    def _summary(self) -> str:
        summary = f"{plural(len(self), 'row')} × {plural(len(self.columns), 'column')}"
        if missing := int(np.isnan(self.values).sum()):
            summary += f", {plural(missing, 'value')} missing"
        if self.groups is not None:
            summary += f", in the groups {listing(list(dict.fromkeys(self.groups)))}"
        return f"{self.name}: {summary}" if self.name else summary

    def _grid(self) -> list[list[str]]:
        """Return the header and the rows as text, with dots for what is left out."""
        n, p = self.shape
        more = ["…"] * (p > MOST_COLUMNS_SHOWN)
        header = ["", *self.columns[:MOST_COLUMNS_SHOWN], *more]
        shown = range(n) if n <= MOST_ROWS_SHOWN else [0, 1, 2, n - 3, n - 2, n - 1]
        block = self.values[shown, :MOST_COLUMNS_SHOWN]
        columns = [_column_text(column) for column in block.T]
        body = [
            [self.rows[i], *(column[line] for column in columns), *more]
            for line, i in enumerate(shown)
        ]
        if n > MOST_ROWS_SHOWN:
            body.insert(3, ["…"] * len(header))
        return [header, *body]

    def __repr__(self) -> str:
        return "\n".join([f"Table of {self._summary()}", aligned(self._grid()), *self.notes])

    def _repr_html_(self) -> str:
        header, *body = self._grid()
        notes = "".join(f"<li>{html_text(note)}</li>" for note in self.notes)
        return html_table(header, body, self._summary()) + (notes and f"<ul>{notes}</ul>")


def as_table(data: ArrayLike) -> Table:
    """Return `data` as a Table, which later changes to `data` do not reach."""
    return data if isinstance(data, Table) else Table(data)


def could_be_groups(texts: NDArray[np.object_]) -> bool:
    """Say whether a column of text puts the rows into a few groups."""
    names = set(texts.tolist())
    few = 2 <= len(names) <= min(MOST_GROUPS, 2 * len(texts) / 3)
    return few and max(map(len, names)) <= LONGEST_GROUP_NAME


def _names(names: Iterable[object], count: int, what: str) -> tuple[str, ...]:
    if isinstance(names, str):
        raise TypeError(f"{what} must be a list of names, not the single string {names!r}.")
    texts = tuple(map(str, names))
    if len(texts) != count:
        raise ValueError(f"{what} has {plural(len(texts), 'name')}, but the values need {count}.")
    return texts


def _column_text(column: Vector) -> list[str]:
    """Write a column with as few decimals as it needs, and the same number in every row."""
    finite = column[np.isfinite(column)]
    largest = np.abs(finite).max(initial=0)
    if not 1e-3 <= largest < 1e12:
        return [number(value) for value in column]
    most = 2 if largest >= 0.1 else 5
    exact = (d for d in range(most + 2) if np.abs(finite.round(d) - finite).max() < 1e-9)
    decimals = next(exact, most)
    return ["NaN" if np.isnan(x) else f"{float(f'{x:.14g}'):z.{decimals}f}" for x in column]
