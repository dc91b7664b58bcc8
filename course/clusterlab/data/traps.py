"""The traps that a table can hold for a clustering. Each is named, with what to do about it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._arrays import Matrix, Vector
from .._display import listing, plural
from .mixed import GAPS, categories, is_gap
from .reader.grid import quoted
from .reader.labels import counts_rows, seems_a_label
from .scaling import constant_columns
from .subtotals import subtotal_rows
from .table import Table

SKEWED, STILL_SKEWED = 1.5, 1.0  # with every row, and without the farthest
MOST_OF_A_COLUMN = 0.5  # of its inertia, in one row
MOST_OF_A_TABLE, MOST_OF_A_PAIR = 0.8, 0.9  # of its inertia, in one column
REPEATS = 0.98  # a correlation
BY_CHANCE = 0.01  # a small table must not be blamed for what a Gaussian does more often than this
MOST_LEVELS, MOST_COMPARED, MOST_NAMED = 10, 2000, 12


REMEDIES = {
    "log": "Take logarithms first, with np.log",
    "log1p": "Take logarithms first, with np.log1p, which allows zeros",
    "sqrt": "There are zeros among small values, so take square roots first, with np.sqrt",
    "arcsinh": "Use np.arcsinh first, which is like a logarithm but allows negative values",
}


class Trap(NamedTuple):
    """A warning, with its kind and the columns that it is about."""

    kind: str
    columns: tuple[str, ...]
    text: str


def traps_in(table: Table) -> list[Trap]:
    """Return the traps of a table, those that make the others moot first."""
    found = [*_codes(table), *_flat(table)]
    aside = {title for trap in found for title in trap.columns}
    kept = [j for j, title in enumerate(table.columns) if title not in aside]
    titles = [table.columns[j] for j in kept]
    values = np.where(np.isfinite(table.values[:, kept]), table.values[:, kept], np.nan)
    if totals := subtotal_rows(values):
        found.append(Trap("subtotal", (), subtotal_warning(table, totals)))
    if titles:
        rows = np.setdiff1d(np.arange(len(table)), totals)
        offsets = centred(values[rows])
        repeats = list(_repeated(values[rows], offsets, titles))
        # Of several columns that repeat each other, the advice is to keep the first.
        dropped = {title for trap in repeats for title in trap.columns[1:] or trap.columns}
        staying = [j for j, title in enumerate(titles) if title not in dropped]
        found += repeats
        found += _skewed(values[rows][:, staying], [titles[j] for j in staying])
        found += _far_rows(offsets, titles, [table.rows[i] for i in rows], table.named)
        found += _heavy_column(offsets, titles)
    return [*found, *_gaps(table), *_texts(table)]


def centred(values: Matrix) -> Matrix:
    """Return the differences from each column's mean, with 0 in a gap, in one small unit."""
    known = ~np.isnan(values)
    scaled = np.where(known, values, 0) / (np.abs(values[known]).max(initial=0) or 1)
    return np.where(known, scaled - scaled.sum(axis=0) / np.maximum(known.sum(axis=0), 1), 0)


def skewness(column: Vector) -> float:
    """Return the mean cube of the standard scores: 0 for a symmetric column, or a constant one."""
    offsets = centred(column[np.isfinite(column), None])[:, 0]
    if not offsets.any():
        return 0.0
    offsets /= np.abs(offsets).max()
    return float((offsets**3).mean() / (offsets**2).mean() ** 1.5)


def _names(titles: Sequence[str]) -> str:
    return listing(list(map(quoted, titles)), MOST_NAMED)


def _subject(titles: Sequence[str], one: str, several: str) -> str:
    return (
        f"Column {_names(titles)} {one}"
        if len(titles) == 1
        else f"Columns {_names(titles)} {several}"
    )


def _call(method: str, names: Sequence[object]) -> str:
    return f"table.{method}({', '.join(map(repr, names)) if len(names) <= MOST_NAMED else '…'})"


def code_columns(table: Table) -> dict[str, str]:
    """Return the columns of numbers that surely only name things, each with the evidence."""
    found = {}
    for j, (title, column) in enumerate(zip(table.columns, table.values.T, strict=True)):
        if table._spelt_cells(title):
            found[title] = "its numbers are written like codes"
        elif seems_a_label(title, column):
            found[title] = "it has whole numbers, and the name of a code"
        elif j == 0 and len(table.columns) > 1 and counts_rows(column):
            found[title] = "it only counts the rows"
        elif twin := _text_twin(table, column):
            found[title] = f"it has one number for each value of {quoted(twin)}"
    return found


def _text_twin(table: Table, column: Vector) -> str:
    if not table.texts or not np.array_equal(column, column.round()):
        return ""
    count = len(np.unique(column))
    for title, cells in table.texts.items() if 2 <= count <= len(column) / 2 else ():
        if len(set(cells)) == count == len(set(zip(cells, column.tolist(), strict=True))):
            return title
    return ""


def _codes(table: Table) -> Iterator[Trap]:
    sure = code_columns(table)
    for title, evidence in sure.items():
        yield Trap(
            "code",
            (title,),
            f"Column {quoted(title)} looks like a code, not a measurement: {evidence}. If it is a "
            f"code, leave it out with {_call('drop', [title])}.",
        )
    levels = {}
    for title, column in zip(table.columns, table.values.T, strict=True):
        if title not in sure and len(np.unique(column[:200])) <= MOST_LEVELS + 1:
            seen = np.unique(column[~np.isnan(column)])
            few = 2 <= len(seen) <= min(MOST_LEVELS, len(column) / 5)
            if few and seen[0] in (0, 1) and (np.diff(seen) == 1).all():
                levels[title] = (int(seen[0]), int(seen[-1]))
    alike = Counter(levels.values())  # three or more on one scale are the answers to a survey
    for title, (low, high) in levels.items():
        if alike[low, high] < 3 and len(levels) < len(table.columns) - len(sure):
            values = (
                f"{low} and {high}" if high == low + 1 else f"whole numbers from {low} to {high}"
            )
            yield Trap(
                "levels",
                (title,),
                f"Column {quoted(title)} holds only {values}, so it may be a code for categories. "
                f"If so, leave it out with {_call('drop', [title])}, or read it as text. If it is "
                "a count or a rating, keep it.",
            )


def _flat(table: Table) -> Iterator[Trap]:
    known = (column[np.isfinite(column), None] for column in table.values.T)
    flat = [
        title
        for title, column in zip(table.columns, known, strict=True)
        if not len(column) or constant_columns(column)[0]
    ]
    if flat and len(table) > 1:
        yield Trap(
            "constant",
            tuple(flat),
            f"{_subject(flat, 'is', 'are')} constant, or empty, and cannot help to tell the rows "
            f"apart. Use {_call('drop', flat)}.",
        )


def subtotal_warning(table: Table, rows: list[int]) -> str:
    """Say that these rows are sums of other rows, and how to leave them out."""
    names = [table.rows[i] if table.named else int(table.rows[i]) for i in rows]
    shown = listing([quoted(name) if isinstance(name, str) else name for name in names], MOST_NAMED)
    subject = f"Row {shown} is the sum" if len(rows) == 1 else f"Rows {shown} are each the sum"
    counted = "" if table.named else " (Rows are counted from 0.)"
    return (
        f"{subject} of other rows. A total is not a point: leave it out with "
        f"{_call('without', names)}.{counted}"
    )


def remedy_for(known: Vector) -> str:
    """Return the name of NumPy's function that shortens a long tail of these values."""
    if known.min() != 0:
        return "log" if known.min() > 0 else "arcsinh"
    return "log1p" if np.median(known[known > 0]) >= 1 else "sqrt"  # ln(1 + x) ≈ x for a small x


def _skewed(values: Matrix, titles: list[str]) -> Iterator[Trap]:
    by_advice: dict[str, list[str]] = {}
    for title, column in zip(titles, values.T, strict=True):
        skew = skewness(column)
        if abs(skew) <= SKEWED or len(np.unique(known := np.sort(column[~np.isnan(column)]))) < 4:
            continue
        if len(known) < 10 or abs(skewness(known[:-1] if skew > 0 else known[1:])) <= STILL_SKEWED:
            continue  # one far row is to blame
        if skew < 0:
            advice = "smaller than the rest. Look at those rows, and cluster with and without them"
        else:
            advice = "larger than the rest, and would get clusters of their own. "
            advice += REMEDIES[remedy_for(known)]
        by_advice.setdefault(advice, []).append(title)
    for advice, names in by_advice.items():
        text = f"{_subject(names, 'is', 'are')} skewed: a few values are far {advice}."
        yield Trap("skew", tuple(names), text)


def _far_rows(offsets: Matrix, titles: list[str], rows: list[str], named: bool) -> Iterator[Trap]:
    n, p = offsets.shape
    held: dict[int, list[tuple[float, str]]] = {}
    for title, column in zip(titles, offsets.T, strict=True) if n >= 5 else ():
        squares = (column / (np.abs(column).max() or 1)) ** 2
        share = squares.max() / max(squares.sum(), 1)
        chance = n * p * max(1 - share * n / (n - 1), 0) ** ((n - 2) / 2)
        if share > MOST_OF_A_COLUMN and chance < BY_CHANCE and len(np.unique(column)) > 2:
            held.setdefault(int(squares.argmax()), []).append((share, title))
    for i, shares in list(held.items())[:MOST_NAMED]:
        name = rows[i] if named else int(rows[i])
        where = listing([f"{share:.0%} of the inertia of {quoted(t)}" for share, t in shares], 3)
        yield Trap(
            "far row",
            tuple(title for _, title in shares),
            f"Row {quoted(rows[i]) if named else name} alone holds {where}. Check it for a "
            f"mistake. If it is right, cluster with it and without it: {_call('without', [name])}.",
        )


def _heavy_column(offsets: Matrix, titles: list[str]) -> Iterator[Trap]:
    inertias = (offsets**2).sum(axis=0)
    if len(titles) > 1 and inertias.sum() > 0:
        share, title = inertias.max() / inertias.sum(), titles[inertias.argmax()]
        if share > (MOST_OF_A_PAIR if len(titles) == 2 else MOST_OF_A_TABLE):
            shown = "over 99%" if share > 0.99 else f"{share:.0%}"
            yield Trap(
                "heavy column",
                (title,),
                f"Column {quoted(title)} holds {shown} of the inertia, so it would decide the "
                "clusters almost alone. If the columns have different units, use "
                "cl.standardise(table).",
            )


def _repeated(values: Matrix, offsets: Matrix, titles: list[str]) -> Iterator[Trap]:
    n, p = offsets.shape
    if p > 2 and n > 3 and not np.isnan(values).any():
        scaled = values / (np.abs(values).max() or 1)
        errors = np.abs(2 * scaled - scaled.sum(axis=1, keepdims=True)).max(axis=0)
        for j in np.flatnonzero(errors < 1e-3 * np.ptp(scaled, axis=0))[:1]:
            yield Trap(
                "repeated",
                (titles[j],),
                f"Column {quoted(titles[j])} is the sum of the other columns, so it counts them "
                f"twice. Leave it out with {_call('drop', [titles[j]])}.",
            )
    if not 2 <= p <= MOST_COMPARED or n < 4:
        return
    units = offsets / np.maximum(np.abs(offsets).max(axis=0), 1e-300)
    units /= np.maximum(np.linalg.norm(units, axis=0), 1)
    r = np.minimum(np.abs(np.triu(units.T @ units, 1)), 1)
    close = (r > REPEATS) & (p * p / 2 * (1 - r**2) ** ((n - 2) / 2) < BY_CHANCE)
    told: set[int] = set()
    for j in np.flatnonzero(close.any(axis=1))[:MOST_NAMED]:
        if twins := [int(other) for other in np.flatnonzero(close[j]) if other not in told]:
            told.update(twins)
            names = [titles[other] for other in twins]
            yield Trap(
                "repeated",
                (titles[j], *names),
                f"{_subject(names, 'repeats', 'repeat')} {quoted(titles[j])}: the correlation is "
                f"beyond ±{REPEATS}. One thing then counts more than once. Keep one column, with "
                f"{_call('drop', names)}.",
            )


def _gaps(table: Table) -> Iterator[Trap]:
    infinite = [t for t, x in zip(table.columns, table.values.T, strict=True) if np.isinf(x).any()]
    if infinite:
        yield Trap(
            "infinite",
            tuple(infinite),
            f"{_subject(infinite, 'holds', 'hold')} an infinite value, as the logarithm of 0 is. "
            "Correct it, or use np.log1p in place of np.log.",
        )
    gaps = np.isnan(table.values)
    if gaps.any():
        titles = [title for title, x in zip(table.columns, gaps.T, strict=True) if x.any()]
        yield Trap(
            "gaps",
            tuple(titles),
            f"Numbers are missing in {_names(titles)}. table.complete() leaves out "
            f"{int(gaps.any(axis=1).sum()):,} of the {plural(len(table), 'row')}. "
            "cl.gower(table) keeps every row.",
        )


def naming_texts(table: Table) -> list[str]:
    """Return the columns of text that differ in most rows, and so hold no categories."""
    return [
        title
        for title, cells in categories(table).items()
        if len(set(cells.tolist()).difference(GAPS)) > max((~is_gap(cells)).sum() / 2, MOST_LEVELS)
    ]


def _texts(table: Table) -> Iterator[Trap]:
    texts, names = categories(table), naming_texts(table)
    if names:
        yield Trap(
            "names",
            tuple(names),
            f"{_subject(names, 'has', 'have')} a different text in most rows, as names or remarks "
            f"do. Before cl.gower, use {_call('drop', names)}.",
        )
    if others := [title for title in texts if title not in names]:
        yield Trap(
            "text",
            tuple(others),
            f"{_subject(others, 'is', 'are')} text, which k-means and the other methods for "
            "numbers leave out. To use text too, take D = cl.gower(table), then "
            "cl.kmedoids(distances=D). Keep any known groups out of D, with table.drop.",
        )
