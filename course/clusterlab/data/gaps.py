"""Saying which columns are to blame when missing values leave too few rows."""

from collections.abc import Sequence

import numpy as np

from .._arrays import Matrix
from .._display import plural


def emptiest(values: Matrix, columns: Sequence[str]) -> str:
    """Name the column with the most missing values. Say nothing if no value is missing."""
    counts = np.isnan(values).sum(axis=0)
    if not counts.any():
        return ""
    return (
        f"Column {columns[int(counts.argmax())]!r} has no value in {counts.max():,} of the "
        f"{plural(len(values), 'row')}."
    )


def why_no_full_row(values: Matrix, columns: Sequence[str]) -> str:
    """Explain why every row has a missing value, if every row has one."""
    gaps = np.isnan(values)
    if not (len(values) and gaps.any(axis=1).all()):
        return ""
    return (
        f"No row has a value in every column. {emptiest(values, columns)} Leave it out first, "
        f"with table.drop({columns[int(gaps.sum(axis=0).argmax())]!r})."
    )
