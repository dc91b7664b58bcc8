"""The columns of a table that mixes numbers and categories."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Flags, Vector, frozen
from .frames import is_frame
from .table import Table, as_table

GAPS = ("", "NA")  # how a spreadsheet and R write a missing text. A "?" may be an answer.
MOST_CATEGORIES = 50  # in a column that is turned into 0/1 columns


def as_mixed(data: Any) -> Table:
    """Return `data` as a Table. A pandas column of the type "category" is text, even of digits."""
    if not is_frame(data):
        return as_table(_as_frame(data) if _holds_words(data) else data)
    marked = [t for t, kind in getattr(data.dtypes, "items", tuple)() if str(kind) == "category"]
    table = Table(data.drop(columns=marked) if marked else data)
    texts = {
        str(title): frozen(np.where(data[title].isna(), "", data[title].astype(str)).astype(object))
        for title in marked
    }
    return table._with(_texts={**table.texts, **texts}, notes=table.notes)


def _holds_words(data: Any) -> bool:
    if not isinstance(data, list | tuple | np.ndarray):
        return False
    if isinstance(data, np.ndarray) and data.dtype.kind not in "OU":
        return False
    return any(isinstance(cell, str) for cell in np.array(data, object).flat)


def _as_frame(rows: Any) -> Any:
    """Return rows that hold words as a DataFrame. Every column counts: none names the rows."""
    import pandas

    frame = pandas.DataFrame(np.array(rows, object)).infer_objects().add_prefix("x")
    worded = [title for title in frame if any(isinstance(cell, str) for cell in frame[title])]
    return frame.astype(dict.fromkeys(worded, "category"))


def categories(table: Table) -> dict[str, NDArray[np.object_]]:
    """Return the columns of text, except one that is known to hold the true groups."""
    return {title: cells for title, cells in table.texts.items() if title != table._known}


def is_gap(cells: NDArray[np.object_]) -> Flags:
    """Say of each cell of a column of text whether it is missing."""
    return np.fromiter((cell in GAPS for cell in cells), bool, len(cells))


def coded(cells: NDArray[np.object_]) -> Vector:
    """Number the categories of a column from 0, in order of appearance. A gap becomes NaN."""
    numbers: dict[str, int] = {}
    codes = np.array([numbers.setdefault(cell, len(numbers)) for cell in cells], float)
    return np.where(is_gap(cells), np.nan, codes)


def indicators(cells: NDArray[np.object_]) -> dict[str, Vector]:
    """Return a 0/1 column for each category, with NaN in the gaps. Names have no categories."""
    names = sorted(set(cells.tolist()).difference(GAPS))
    if len(names) > MOST_CATEGORIES or len(names) == len(cells):
        return {}
    gaps = is_gap(cells)
    return {name: np.where(gaps, np.nan, cells == name) for name in names}
