"""Handing a table to pandas, which the course does not need and does not install."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any


def data_frame(columns: Sequence[tuple[str, Any]], rows: Sequence[object], naming: str) -> Any:
    """Return a DataFrame with copies of these titled columns. `naming` is the index's title."""
    try:
        pandas = import_module("pandas")
    except ImportError as error:
        raise ImportError(
            "to_pandas needs pandas, which could not be imported. "
            "To install it, run %pip install pandas in a cell."
        ) from error
    index = pandas.Index(rows, name=naming or None)
    # Keyed by position, since two columns may have the same title.
    frame = pandas.DataFrame({j: cells.copy() for j, (_, cells) in enumerate(columns)}, index)
    frame.columns = [title for title, _ in columns]
    return frame
