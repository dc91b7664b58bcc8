"""DataFrames, in and out. pandas is imported only when a DataFrame is asked for."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Matrix, Vector, frozen
from .coercion import cell_name
from .reader.columns import are_slips
from .reader.numerals import MISSING


class Sorted(NamedTuple):
    """The columns of a DataFrame, sorted into numbers and text."""

    values: Matrix
    columns: list[str]
    texts: dict[str, NDArray[np.object_]]


def is_frame(data: Any) -> bool:
    """Say whether `data` is a DataFrame of pandas or of polars."""
    return hasattr(data, "columns") and (hasattr(data, "iloc") or hasattr(data, "get_columns"))


def sorted_columns(frame: Any, titles: Sequence[str]) -> Sorted | None:
    """Set the text and the dates aside. Return None if every column is plainly numbers."""
    pandas = hasattr(frame, "iloc")
    series = [each for _, each in frame.items()] if pandas else frame.get_columns()
    arrays = [np.asarray(each) for each in series]
    if all(array.dtype.kind in "biufc" and array.ndim == 1 for array in arrays):
        return None
    numbers, columns, texts = [], [], dict[str, NDArray[np.object_]]()
    for j, (title, each, array) in enumerate(zip(titles, series, arrays, strict=True)):
        if array.dtype.kind in "biuf" and array.ndim == 1:
            values: Vector | None = array.astype(np.float64)
        else:
            cells = ["" if _is_absent(cell) else cell for cell in each.to_list()]
            values = None if array.dtype.kind in "mM" else _numbers(cells, frame, j)
        if values is None:
            if title in texts:
                title += f" ({j + 1})"
            texts[title] = frozen(np.array(list(map(str, cells)), object))
        else:
            numbers.append(values)
            columns.append(title)
    return Sorted(np.column_stack([np.empty((len(frame), 0)), *numbers]), columns, texts)


def _is_absent(cell: object) -> bool:
    """Say whether a cell has no value. The word "None" is an answer."""
    return not isinstance(cell, str) and str(cell) in ("None", "nan", "<NA>", "NaT")


def _numbers(cells: list[Any], frame: Any, j: int) -> Vector | None:
    """Return the numbers in column `j`, or None if it is text. A stray word is an error."""
    values, words = np.full(len(cells), np.nan), []
    for i, cell in enumerate(cells):
        try:
            values[i] = float(cell)
        except (TypeError, ValueError, OverflowError):
            words += [] if str(cell).strip().lower() in MISSING else [i]
    count = int((~np.isnan(values)).sum())
    if words and are_slips(len(words), len({str(cells[i]) for i in words}), count):
        raise ValueError(
            f"In the data, {cell_name(frame, words[0], j)} holds {str(cells[words[0]])[:40]!r}, "
            "which is not a number. Correct it, or leave that column out."
        )
    return None if words else values


def data_frame(columns: Sequence[tuple[str, Any]], rows: Sequence[object], naming: str) -> Any:
    """Return a DataFrame with copies of these titled columns. `naming` is the index's title."""
    try:
        import pandas
    except ImportError as error:  # a browser fetches it only for a cell that names it
        raise ImportError(
            "to_pandas needs pandas, which could not be imported. "
            "To install it, run %pip install pandas in a cell."
        ) from error
    index = pandas.Index(rows, name=naming or None)
    # Keyed by position, since two columns may have the same title.
    frame = pandas.DataFrame({j: cells.copy() for j, (_, cells) in enumerate(columns)}, index)
    frame.columns = [title for title, _ in columns]
    return frame
