"""Turning what a user passes as data or as labels into arrays, or saying why it cannot be."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._arrays import Labels, Matrix
from .._display import plural

MOST_CELLS = 200_000_000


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


def as_matrix(data: Any, what: str = "data", most: int = MOST_CELLS) -> Matrix:
    """Return a float64 copy of `data` with one row for each point. NaN is let through."""
    if data is None or isinstance(data, str | bytes | dict | set) or not hasattr(data, "__len__"):
        advice = f" For a shipped table, use cl.load({data!r})." if isinstance(data, str) else ""
        raise TypeError(
            f"The {what} must be a Table, an array or a list of rows, "
            f"not {type(data).__name__}.{advice}"
        )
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
            raise ValueError(
                f"In the {what}, {cell_name(data, row, column)} holds {str(cell)[:40]!r}, "
                "which is not a number. Correct it, or leave that column out."
            ) from None
    return matrix


def _is_missing(cell: object) -> bool:
    return cell is None or str(cell) in ("nan", "<NA>")


def as_labels(labels: Any, n: int) -> Labels:
    """Return one label for each of `n` points. Names are numbered by first appearance."""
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
    bad = ~((array >= 0) & (array < 2**53) & (array == np.floor(array)))
    if bad.any():
        i = int(bad.argmax())
        raise ValueError(f"Point {i} has the label {array[i]:g}. Labels are whole numbers from 0.")
    return array.astype(np.intp)
