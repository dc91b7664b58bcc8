"""A table of numbers that remembers the names of its rows and columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arguments import one_of
from .._arrays import Frozen, Matrix, Vector, frozen
from .._display import aligned, html_table, html_text, listing, plural
from .coercion import NOISE, as_labels, as_matrix, names_in, rows_by_label, usual_columns
from .frames import data_frame, is_frame, sorted_columns
from .gaps import why_no_full_row
from .preview import preview
from .reader.labels import counting_note, counts_rows, names_groups
from .saving import csv_bytes, save

MOST_GROUPS, LONGEST_GROUP_NAME = 30, 200
MEANS = "cluster means"


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Table(Frozen):
    """A table of numbers that remembers the names of its rows and columns.

    Each row is a point. ``table["width"]`` gives one column, and ``table[0]`` gives one row. A
    table cannot be changed: its methods return new tables.

    Parameters
    ----------
    values : DataFrame, array or list of rows
        The numbers. None or NaN marks a missing value. A flat list makes one column. A
        DataFrame, from pandas or polars, is treated as a file is: its columns of text and of dates
        are set aside in `texts`, and may name the rows or give the known groups.
    columns, rows : list, optional
        The names of the columns, and of the rows. By default, a DataFrame keeps its own names.
        Rows without names are numbered from 0.
    groups : list, optional
        For each row, a group that is known in advance, such as its species.
    name : str, optional
        What titles and captions call the table.
    credit : str, optional
        Where the data comes from.

    Attributes
    ----------
    values : array
        The numbers, as floats, with NaN where one is missing.
    columns, rows : tuple of str
        The names.
    groups : array of str, or None
        The known group of each row.
    named : bool
        False if the rows were given no names.
    texts : mapping
        The columns of text, by name. Only `gower` uses them in distances.
    notes : tuple of str
        What had to be guessed about the file or the DataFrame.
    shape : (int, int)
        The number of rows and the number of columns of numbers.

    Examples
    --------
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
    _known: str = ""  # the text column that holds the known groups, if that is not a mere guess
    _order: tuple[str, ...] = ()  # the titles, as they stood in the file
    # The file's own cells, for the columns that a float would spoil, such as the code 0042.
    _spelt: Mapping[str, NDArray[np.object_]] = field(default_factory=dict)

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
        own_rows, own_columns = names_in(values)
        rows = own_rows if rows is None else rows
        parts = None
        if is_frame(values) and own_columns is not None:
            given = own_columns if columns is None else columns
            columns = titles = as_names(given, len(own_columns), "columns")
            parts = sorted_columns(values, titles)
        if parts is not None:
            columns = parts.columns
        matrix = frozen(as_matrix(values if parts is None else parts.values))
        n, p = matrix.shape
        columns = own_columns if columns is None else columns
        if columns is None:
            columns = usual_columns(p)
        vars(self).update(
            values=matrix,
            columns=as_names(columns, p, "columns"),
            rows=as_names(range(n) if rows is None else rows, n, "rows"),
            groups=None if groups is None else frozen(np.array(as_names(groups, n, "groups"), str)),
            named=rows is not None,
            name=name,
            credit=credit,
            _texts={},
            _spelt={},
        )
        if parts is not None and parts.texts:
            self._set_aside(parts.texts, first=titles[0])
        if is_frame(values) and p > 1 and counts_rows(matrix[:, 0]):
            vars(self).update(notes=(*self.notes, counting_note(self.columns[0])))

    def _set_aside(self, texts: dict[str, NDArray[np.object_]], first: str) -> None:
        """Keep a DataFrame's text, and take names and groups from it as from a file."""
        notes = []
        names = texts[first].tolist() if first in texts and not self.named else []
        if names and all(names) and len(set(names)) == len(names):
            vars(self).update(rows=tuple(texts.pop(first)), named=True, _naming=first)
            notes.append(f"The rows are named by {first!r}.")
        if texts:
            notes.append(f"Read as text, not as numbers: {listing(list(map(repr, texts)), 12)}.")
        known = guessed_groups(texts)
        if known is not None and self.groups is None:
            vars(self).update(groups=frozen(texts[known].astype(str)))
            vars(self).update(_known=known if names_groups(known) else "")
            notes[-1] += f" The known groups are {known!r}."
        vars(self).update(_texts=texts, notes=tuple(notes))

    @property
    def texts(self) -> Mapping[str, NDArray[np.object_]]:
        """The columns of text, by name."""
        return MappingProxyType(self._texts)

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rows and the number of columns."""
        return len(self.rows), len(self.columns)

    def complete(self) -> Table:
        """Leave out every row that has a missing value.

        Returns
        -------
        Table
            The other rows. They keep their names, or their numbers.

        Examples
        --------
        >>> Table([[1, 2], [3, None], [5, 6]]).complete().rows
        ('0', '2')
        """
        full = self._taking(np.flatnonzero(~np.isnan(self.values).any(axis=1)))
        why = "" if len(full) else why_no_full_row(self.values, self.columns)
        return full._with(notes=(why,)) if why else full

    def without(self, *rows: str | int) -> Table:
        """Leave out some rows.

        Parameters
        ----------
        *rows : str or int
            The names of the rows to leave out. A row that has no name goes by its number.

        Returns
        -------
        Table
            The other rows.

        Examples
        --------
        >>> Table([1, 2, 3], rows=["a", "b", "c"]).without("b").rows
        ('a', 'c')
        """
        gone = set(map(str, rows))
        if self.name == MEANS:  # programs may still give its rows their first names, "class 0"
            gone = {r if r in self.rows else r.replace("class ", "cluster ", 1) for r in gone}
        if unknown := gone.difference(self.rows):
            raise ValueError(
                f"No row is called {min(unknown)!r}. The rows are {listing(self.rows)}."
            )
        return self._taking(np.flatnonzero([row not in gone for row in self.rows]))

    def _taking(self, keep: NDArray[np.intp]) -> Table:
        return self._with(
            _texts={name: frozen(column[keep]) for name, column in self._texts.items()},
            _spelt={name: column[keep] for name, column in self._spelt.items()},
            values=frozen(self.values[keep]),
            rows=tuple(self.rows[i] for i in keep),
            groups=None if self.groups is None else frozen(self.groups[keep]),
        )

    def select(self, *columns: str) -> Table:
        """Keep some columns of numbers.

        Parameters
        ----------
        *columns : str
            The names of the columns to keep, in the order that you want.

        Returns
        -------
        Table
            The same rows, with only those columns of numbers.

        Examples
        --------
        >>> Table([[1, 2, 3]], ["a", "b", "c"]).select("c", "a").values.tolist()
        [[3.0, 1.0]]
        """
        chosen = [self._position(column) for column in columns]
        return self._with(values=frozen(self.values[:, chosen]), columns=columns, _order=())

    def drop(self, *columns: str) -> Table:
        """Leave out some columns, of numbers or of text.

        Parameters
        ----------
        *columns : str
            The names of the columns to leave out.

        Returns
        -------
        Table
            The same rows, with the other columns.

        Examples
        --------
        >>> Table([[1, 2, 3]], ["a", "b", "c"]).drop("b").columns
        ('a', 'c')
        """
        gone = {one_of(column, "column", [*self.columns, *self._texts]) for column in columns}
        places = {self._position(column) for column in gone.intersection(self.columns)}
        kept = self.select(*(name for j, name in enumerate(self.columns) if j not in places))
        texts = {title: cells for title, cells in self._texts.items() if title not in gone}
        return kept._with(_texts=texts, _order=self._order)

    def grouped_by(self, column: str) -> Table:
        """Take the known groups from a column of text.

        Parameters
        ----------
        column : str
            The name of one of the table's `texts`.

        Returns
        -------
        Table
            The same table, with that column as its `groups`.

        Examples
        --------
        >>> import clusterlab as cl
        >>> print(cl.load("penguins").grouped_by("island").groups[0])
        Torgersen
        """
        names = self._texts[one_of(column, "column of text", self._texts)]
        if max(map(len, names), default=0) > LONGEST_GROUP_NAME:
            raise ValueError(
                f"{column!r} holds text of more than {LONGEST_GROUP_NAME} characters, which is too "
                "long for the name of a group."
            )
        return self._with(groups=frozen(names.astype(str)), _known=column)

    def save_csv(
        self,
        path: str | PathLike[str],
        labels: ArrayLike | None = None,
        *,
        decimal: str = ".",
        overwrite: bool = False,
    ) -> Path:
        """Save the table as a CSV file that a spreadsheet can open.

        Parameters
        ----------
        path : str or Path
            The file to write.
        labels : list or array, optional
            The cluster of each row, to be saved in a last column called "class". Noise is saved
            as -1.
        decimal : {".", ","}
            The decimal mark. With a comma, semicolons separate the cells, as a French
            spreadsheet expects.
        overwrite : bool
            Whether to replace a file that exists and holds something else.

        Returns
        -------
        Path
            The file that was written.
        """
        if labels is not None:
            as_labels(labels, len(self), noise=True)
            labels = np.asarray(labels).tolist()
        mark = one_of(decimal, "decimal mark", [".", ","])
        return save(path, self._csv(labels, mark), overwrite)

    def _csv(self, labels: Any, decimal: str) -> bytes:
        columns: list[tuple[str, Any]] = [(self._naming, self.rows)] if self.named else []
        for title, cells in self._all_columns():
            columns.append((title, self._spelt_cells(title) or cells.tolist()))
        if {title for title, _ in columns} <= {"", *self._order}:
            places = {title: j for j, title in enumerate(self._order)}
            columns.sort(key=lambda column: places.get(column[0], -1))
        if labels is not None:
            columns.append((_free_title("class", columns), labels))
        header, cells = zip(*columns, strict=True)
        return csv_bytes([header, *zip(*cells, strict=True)], decimal)

    def _spelt_cells(self, title: str) -> list[str] | None:
        """Return a column of numbers as the file spelt it, if that was kept and is still true."""
        if title not in self._spelt or title not in self.columns:
            return None
        cells = self._spelt[title].tolist()
        numbers = [float(cell) if cell.isdecimal() else np.nan for cell in cells]
        return cells if np.array_equal(numbers, self[title], equal_nan=True) else None

    def to_pandas(self) -> Any:
        """Copy the table into a pandas DataFrame.

        Returns
        -------
        pandas.DataFrame
            Its index holds the names of the rows, or their numbers. The columns of numbers come
            first, then the columns of text. The known groups are in a column called "group",
            unless a column of text already holds them.

        Examples
        --------
        >>> Table([[1, 2]], ["a", "b"], rows=["first"], groups=["cat"]).to_pandas()
                 a    b group
        first  1.0  2.0   cat
        """
        rows = self.rows if self.named else [int(row) for row in self.rows]
        return data_frame(self._all_columns(), rows, self._naming)

    def _all_columns(self) -> list[tuple[str, Any]]:
        """Return the numbers, the texts, and the groups unless they are one of the texts."""
        columns: list[tuple[str, Any]] = [*zip(self.columns, self.values.T, strict=True)]
        columns += self._texts.items()
        if self.groups is not None and not any(
            (self.groups == t).all() for t in self._texts.values()
        ):
            columns.append((_free_title("group", columns), self.groups))
        return columns

    def means(self, labels: ArrayLike) -> Table:
        """Return the barycentre of each cluster, in this table's units.

        Parameters
        ----------
        labels : list or array
            The cluster of each row, as a number or a name. Rows with the label -1 are noise,
            and are left out.

        Returns
        -------
        Table
            One row for each cluster, with the mean of each column. A missing value is left out of
            its mean, and a note says so.

        Examples
        --------
        >>> Table([0, 2, 10, 14]).means([0, 0, 1, 1]).values.tolist()
        [[1.0], [12.0]]
        """
        clusters = rows_by_label(labels, len(self))
        clusters.pop(NOISE, None)
        means, gaps = np.full((len(clusters), self.shape[1]), np.nan), np.zeros(self.shape[1], int)
        for mean, members in zip(means, clusters.values(), strict=True):
            values = self.values[members]
            counts = (~np.isnan(values)).sum(axis=0)
            np.divide(np.nansum(values, axis=0), counts, out=mean, where=counts > 0)
            gaps += len(members) - counts
        rows = [name if isinstance(name, str) else f"cluster {name}" for name in clusters]
        where = [f"{n:,} in {title!r}" for title, n in zip(self.columns, gaps, strict=True) if n]
        notes = (f"The means leave out missing values: {listing(where)}.",) if where else ()
        return Table(means, self.columns, rows, name=MEANS)._with(notes=notes)

    def members(self, labels: ArrayLike) -> dict[int | str, list[str]]:
        """List the rows in each cluster.

        Parameters
        ----------
        labels : list or array
            The cluster of each row, as a number or a name.

        Returns
        -------
        dict
            For each label, the names of its rows. Any noise is listed under -1.

        Examples
        --------
        >>> Table([0, 2, 10], rows=["a", "b", "c"]).members([1, 1, 0])
        {0: ['c'], 1: ['a', 'b']}
        """
        clusters = rows_by_label(labels, len(self))
        return {name: [self.rows[i] for i in members] for name, members in clusters.items()}

    def _with(self, **changes: object) -> Table:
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
        if not isinstance(key, str) and (names := _names_within(key)):
            raise TypeError(
                f"Square brackets take one name at a time, as in table[{names[0]!r}]. For a table "
                f"of the columns that you name, use table.select({', '.join(map(repr, names))})."
            )
        return self.values[:, self._position(key)] if isinstance(key, str) else self.values[key]

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"_spelt": {}} | state)
        for column in self._texts.values():
            frozen(column)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Vector]:
        return iter(self.values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Matrix:
        return np.array(self.values, dtype=dtype, copy=copy)

    def _summary(self) -> str:
        summary = f"{plural(len(self), 'row')} × {plural(len(self.columns), 'column')}"
        if not self.columns and self._texts:
            summary = f"{plural(len(self), 'row')} × {plural(len(self._texts), 'column')} of text"
        if missing := int(np.isnan(self.values).sum()):
            summary += f", {plural(missing, 'value')} missing"
        if self.groups is not None:
            summary += f", in the groups {listing(list(dict.fromkeys(self.groups)))}"
        return f"{self.name}: {summary}" if self.name else summary

    def _grid(self) -> list[list[str]]:
        if not self.columns and self._texts:
            return preview(np.column_stack([*self._texts.values()]), self.rows, [*self._texts])
        return preview(self.values, self.rows, self.columns)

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
    repeats = np.count_nonzero(texts != "") > len(names - {""})  # a remark or two are no groups
    return few and bool(repeats) and max(map(len, names)) <= LONGEST_GROUP_NAME


def guessed_groups(texts: Mapping[str, NDArray[np.object_]]) -> str | None:
    """Return the column of text that is named like known groups, or else the first that fits."""
    titles = sorted(texts, key=lambda title: not names_groups(title))
    return next((title for title in titles if could_be_groups(texts[title])), None)


def as_names(names: Iterable[object], count: int, what: str) -> tuple[str, ...]:
    """Return `count` names as text, or say what is wrong with the argument called `what`."""
    if isinstance(names, str):
        raise TypeError(f"{what} must be a list of names, not the single string {names!r}.")
    texts = tuple(map(str, names))
    if len(texts) != count:
        raise ValueError(f"{what} has {plural(len(texts), 'name')}, but the values need {count}.")
    return texts


def _names_within(key: Any) -> list[str]:
    """Return the names in an index such as ["a", "b"] or (slice(None), "a")."""
    if isinstance(key, str):
        return [str(key)]
    holds_text = getattr(key, "ndim", 0) == 1 and np.asarray(key).dtype.kind in "OU"
    if holds_text or isinstance(key, list | tuple):
        return [name for part in key for name in _names_within(part)]
    return []


def _free_title(title: str, columns: list[tuple[str, Any]]) -> str:
    taken = {name for name, _ in columns}
    titles = (title, *(f"{title} {i}" for i in range(2, len(taken) + 2)))
    return next(free for free in titles if free not in taken)
