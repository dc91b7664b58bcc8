"""Turning what a user passes as data or as labels into arrays, or saying why it cannot be."""

from collections.abc import Sequence
from os import PathLike, fspath
from typing import Any

import numpy as np

from .._arrays import Indices, Labels, Matrix
from .._display import plural

MOST_CELLS = 200_000_000
NOISE = -1  # the label of a point that is in no cluster
_ASIDE = " cl.Table(frame) sets the columns of text and dates aside."
SHIPPED = (
    *("budget", "iris", "ruspini", "faithful", "penguins", "usarrests", "wine", "eurodist"),
    *("wholesale", "votes"),
)


def names_in(data: Any) -> tuple[Sequence[object] | None, Sequence[object] | None]:
    """Return the row names and column names that a Table or a DataFrame carries."""
    if not hasattr(data, "columns"):
        return None, None
    if hasattr(data, "rows"):
        return (data.rows if getattr(data, "named", False) else None), data.columns
    index = list(getattr(data, "index", ()))
    return (None if index == list(range(len(index))) else index), list(data.columns)


def usual_columns(p: int) -> tuple[str, ...]:
    """Return the names that a Table gives to columns that have none."""
    return tuple("xy"[:p]) if p <= 2 else tuple(f"x{j}" for j in range(p))


def cell_name(data: object, row: int, column: int) -> str:
    """Say where a cell is: by position from 0, and by name where it has one."""
    rows, columns = names_in(data)
    row_name = "" if rows is None else f" ({str(rows[row])!r})"
    column_name = "" if columns is None else f" ({str(columns[column])!r})"
    return f"row {row}{row_name}, column {column}{column_name}"


def row_count(data: Any, what: str = "data") -> int:
    """Return `len(data)` without copying anything, or say why `data` cannot be a table."""
    if isinstance(data, str) and data in SHIPPED:
        advice = f" For a shipped table, use cl.load({data!r})."
    elif isinstance(data, str | PathLike):
        advice = f" To read a file, use cl.read_table({fspath(data)!r})."
    elif hasattr(type(data), "toarray"):
        advice = " It is a sparse matrix: pass its .toarray()."
    elif isinstance(data, bytes | dict | set) or not hasattr(data, "__len__"):
        advice = ""
    elif getattr(data, "shape", None) == ():
        raise ValueError(f"The {what} must have one row for each point, but the shape is ().")
    else:
        return len(data)
    raise TypeError(
        f"The {what} must be a Table, an array or a list of rows, "
        f"not {type(data).__name__}.{advice}"
    )


def as_matrix(data: Any, what: str = "data", most: int = MOST_CELLS) -> Matrix:
    """Return a float64 copy of `data` with one row for each point. NaN is let through."""
    row_count(data, what)
    _refuse_dates(data, what)
    try:
        array = np.asarray(data)
    except ValueError:
        raise ValueError(_ragged(data, what)) from None
    if array.ndim not in (1, 2):
        raise ValueError(
            f"The {what} must have one row for each point, but the shape is {array.shape}."
        )
    if array.size > most:
        raise ValueError(
            f"There are {array.size:,} numbers in the {what}, and the limit is {most:,}. "
            "Take a sample of the rows."
        )
    if array.ndim == 1:
        array = array[:, None]
    if array.dtype.kind in "cmMV":
        raise TypeError(f"The {what} must hold real numbers, not {array.dtype}.")
    try:
        matrix = np.array(array, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        matrix = _cell_by_cell(array, data, what)
    if np.ma.is_masked(data):
        matrix[np.ma.getmaskarray(data).reshape(matrix.shape)] = np.nan
    return matrix


def _refuse_dates(data: Any, what: str) -> None:
    """Refuse the dates of a polars DataFrame, which NumPy would turn into numbers."""
    for column in data.get_columns() if hasattr(data, "get_columns") else ():
        if column.dtype.is_temporal():
            raise TypeError(
                f"In the {what}, column {column.name!r} holds dates or times, not numbers.{_ASIDE}"
            )


def _ragged(rows: Any, what: str) -> str:
    lengths = [len(row) if hasattr(row, "__len__") else 1 for row in rows]
    odd = next((i for i, length in enumerate(lengths) if length != lengths[0]), None)
    if odd is None:
        return f"Each row of the {what} must be a flat list of numbers."
    return (
        f"Row {odd} of the {what} has {plural(lengths[odd], 'value')}, but row 0 has "
        f"{lengths[0]}. Every row needs one value for each column."
    )


def _cell_by_cell(array: np.ndarray, data: object, what: str) -> Matrix:
    matrix = np.empty(array.shape)
    for (row, column), cell in np.ndenumerate(array):
        try:
            matrix[row, column] = np.nan if _is_missing(cell) else float(cell)
        except (TypeError, ValueError, OverflowError):
            advice = _ASIDE if hasattr(data, "columns") and what == "data" else ""
            raise ValueError(
                f"In the {what}, {cell_name(data, row, column)} holds {str(cell)[:40]!r}, "
                f"which is not a number. Correct it, or leave that column out.{advice}"
            ) from None
    return matrix


def _is_missing(cell: object) -> bool:
    return cell is None or str(cell) in ("nan", "<NA>")


def as_labels(labels: Any, n: int, *, noise: bool = False) -> Labels:
    """Return one label for each of `n` points. Names are numbered by first appearance.

    The label `NOISE` is refused unless `noise` is true.
    """
    array = np.asarray(labels)
    if array.ndim == 0:
        advice = " Pass its .labels." if hasattr(labels, "labels") else ""
        raise TypeError(f"labels must be a list or an array, not {type(labels).__name__}.{advice}")
    if array.shape != (n,):
        found = plural(len(array), "label") if array.ndim == 1 else f"the shape {array.shape}"
        raise ValueError(f"labels has {found}, but the data has {plural(n, 'point')}.")
    if array.dtype.kind == "O":
        for i, label in enumerate(array):
            if _is_missing(label):
                raise ValueError(f"Point {i} has no label. Every point needs a cluster.")
        array = np.asarray(array.tolist())
    if array.dtype.kind not in "biuf":
        numbers: dict[object, int] = {}
        return np.array([numbers.setdefault(name, len(numbers)) for name in array], dtype=np.intp)
    array = array.astype(np.float64)
    bad = ~((array >= NOISE) & (array < 2**53) & (array == np.floor(array)))
    if bad.any():
        i, also = int(bad.argmax()), ", or -1 for noise" if noise else ""
        raise ValueError(
            f"Point {i} has the label {array[i]:g}. Labels are whole numbers from 0{also}."
        )
    if not noise and (array == NOISE).any():
        raise ValueError(
            f"Point {array.argmin()} has the label -1, which marks noise: a point in no cluster. "
            "Here every point needs a cluster, numbered from 0. Give the noise a cluster, or "
            "leave it out, as in X[labels >= 0] and labels[labels >= 0]."
        )
    if array.max(initial=0) > np.iinfo(np.intp).max:  # in a browser, whose integers have 32 bits
        raise ValueError(f"The label {array.max():.0f} is too large. Number the clusters from 0.")
    return array.astype(np.intp)


def rows_by_label(labels: Any, n: int) -> dict[int | str, Indices]:
    """Return the rows that have each label, noise first. Names come in order of appearance."""
    codes, given = as_labels(labels, n, noise=True), np.asarray(labels)
    order = codes.argsort(kind="stable")
    starts = np.unique(codes[order], return_index=True)[1]
    return {
        str(given[rows[0]]) if isinstance(given[rows[0]], str) else int(codes[rows[0]]): rows
        for rows in np.split(order, starts)[1:]
    }
