"""Gower's distance (Gower 1971), between rows that mix numbers and categories."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import one_of
from .._arrays import Matrix, frozen
from .._display import listing
from .._progress import progress
from .coercion import cell_name, row_count
from .distance_tables import refuse_large_square
from .mixed import as_mixed, categories, coded
from .reader.grid import quoted
from .table import Table

MOST_INDICATORS = 200  # for one column of text


def mean_differences(numbers: Matrix, codes: Matrix) -> Matrix:
    """Gower's loop. The numbers run from 0 to 1, each category has a code, and a gap is NaN."""
    cells = np.hstack([numbers, codes])
    distances = np.zeros((len(cells), len(cells)))
    for i in progress(range(len(cells)), "rows"):
        # Two different codes are at least 1 apart, and count as 1. A gap gives NaN.
        differences = np.minimum(np.abs(cells[i + 1 :] - cells[i]), 1)
        shared = (~np.isnan(differences)).sum(axis=1)
        with np.errstate(invalid="ignore"):
            means = np.nansum(differences, axis=1) / shared
        distances[i, i + 1 :] = distances[i + 1 :, i] = means
    return distances


def gower(table: ArrayLike, columns: Iterable[str] | None = None) -> Table:
    """Measure the distance between every two rows, from columns of numbers and of text alike.

    Each column gives a difference from 0 to 1. For numbers, it is their distance divided by the
    column's range. For text, it is 0 if the two cells are the same, and 1 if they are not. The
    distance is the mean of these differences, over the columns in which both rows have a value.

    Parameters
    ----------
    table : Table, DataFrame, array or list of rows
        Up to 10,000 rows. A missing number is NaN, and a missing text is empty or "NA". Any other
        text is a category, even "?".
    columns : list of str, optional
        The columns to use. By default, all of them but the known groups, if you chose those, or
        if their column's name says what they are, as "class" does.

    Returns
    -------
    Table
        Square, with distances from 0 to 1. Its notes list the columns that were used. Pass it as
        ``distances=`` to `kmedoids`, `agglomerate`, `dbscan` or `silhouette`.

    Examples
    --------
    >>> gower([[20, "bus"], [30, "bus"], [60, "car"]]).values.tolist()
    [[0.0, 0.125, 1.0], [0.125, 0.0, 0.875], [1.0, 0.875, 0.0]]
    """
    refuse_large_square(row_count(table), "cl.gower")
    data = as_mixed(table)
    texts = categories(data)
    if columns is not None:
        wanted = [columns] if isinstance(columns, str) else list(columns)
        chosen = {one_of(title, "column", [*data.columns, *data.texts]) for title in wanted}
        data = data.drop(*(t for t in [*data.columns, *data.texts] if t not in chosen))
        texts = dict(data.texts)
    if not len(data) or not (data.columns or texts):
        raise ValueError(f"The table is empty: it has no {'columns' if len(data) else 'rows'}.")
    codes = np.column_stack([np.empty((len(data), 0)), *map(coded, texts.values())])
    distances = mean_differences(shares_of_range(data), codes)
    if np.isnan(distances).any():
        i, j = np.unravel_index(np.isnan(distances).argmax(), distances.shape)
        raise ValueError(
            f"Rows {quoted(data.rows[i])} and {quoted(data.rows[j])} have no column in which both "
            "have a value, so there is no distance between them. Leave out the emptier row, with "
            "table.without(name)."
        )
    kinds = {"As numbers": data.columns, "As categories": list(texts)}
    kinds["Left out, as the known groups"] = [title for title in data.texts if title not in texts]
    notes = [
        f"{kind}: {listing(list(map(quoted, used)), 8)}." for kind, used in kinds.items() if used
    ]
    return data._with(
        values=frozen(distances),
        columns=data.rows,
        name=f"{data.name or 'data'}, Gower's distances",
        notes=tuple(notes),
        _texts={},
    )


def shares_of_range(table: Table) -> Matrix:
    """Return the numbers, moved and scaled so that each column runs from 0 to 1."""
    if np.isinf(table.values).any():
        where = cell_name(table, *np.argwhere(np.isinf(table.values))[0])
        raise ValueError(f"In the data, {where} is infinite. Correct it, or leave that row out.")
    halves = table.values / 2  # whose differences cannot overflow
    offsets = halves - np.fmin.reduce(halves, axis=0)
    ranges = np.fmax.reduce(offsets, axis=0)
    return offsets / np.where(ranges > 0, ranges, 1)


def indicator_points(table: Table) -> Matrix:
    """Return mixed rows as points: numbers from 0 to 1, then a 0/1 column for each category."""
    numbers = shares_of_range(table)
    known = ~np.isnan(numbers)
    means = np.where(known, numbers, 0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
    columns = [np.where(known, numbers, means)]
    for title, cells in categories(table).items():
        if len(names := sorted(set(cells))) > MOST_INDICATORS:
            raise ValueError(
                f"Column {quoted(title)} has {len(names):,} different texts, and the limit is "
                f"{MOST_INDICATORS}. Leave it out."
            )
        columns.append(cells[:, None] == np.array(names, object))
    return np.hstack(columns)
