"""`read_table`: giving each column of a file its part in a Table."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ..._arguments import one_of, whole_number
from ..._arrays import frozen
from ..._display import listing, plural
from ..._progress import progress
from ..gaps import why_no_full_row
from ..saving import unguarded
from ..subtotals import subtotal_rows
from ..table import Table, could_be_groups, guessed_groups
from ..traps import subtotal_warning
from .bulk import Cells
from .bulk_columns import column_of
from .columns import Column
from .files import content_of, grid_of
from .grid import Grid, quoted
from .labels import counting_note, counts_rows, is_identifier, names_groups, seems_a_label
from .layout import Layout, lay_out
from .numerals import Form
from .totals import drop_totals


class _Guess:
    def __repr__(self) -> str:
        return "<guess>"


GUESS: Any = _Guess()
MOST_SEARCHED_FOR_SUMS = 5000  # rows; `overview` searches a longer table
_WHOLE = re.compile(r"-?\d+([.,]0+)?")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the user has said of the cells, in place of a guess."""

    decimal: str | None = None
    header: int | bool | None = GUESS
    footer: int | None = None
    names: str | bool | None = GUESS
    groups: str | bool | None = GUESS
    text: Sequence[str] = ()
    numeric: Sequence[str] = ()
    missing: Sequence[str] = ()


def read_table(
    path: str | PathLike[str],
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | bool | None = GUESS,
    footer: int | None = None,
    skip: Iterable[int] = (),
    names: str | bool | None = GUESS,
    groups: str | bool | None = GUESS,
    text: str | Iterable[str] = (),
    numeric: str | Iterable[str] = (),
    missing: str | float | Iterable[str | float] = (),
) -> Table:
    """Read a table from a CSV, TSV, aligned text, ARFF, xlsx, xls or ods file.

    Usually the path is enough: the rest is guessed, and the table's `notes` list the guesses. Each
    other argument replaces one guess. Lines are counted from 1, as in an editor or a spreadsheet.

    Parameters
    ----------
    path : str or Path
        The file to read.
    sheet : str or int, optional
        The name of a workbook's sheet, or its position from 0.
    encoding : str, optional
        The encoding of a text file, such as "cp1251".
    separator : str, optional
        What separates the cells, such as ";". A space, " ", stands for any number of spaces.
    decimal : {".", ","}, optional
        The decimal mark.
    header : int or False, optional
        The line that names the columns, or False if no line does.
    footer : int, optional
        How many rows to leave out at the end. With 0, a row of totals is kept.
    skip : list of int, optional
        Lines to leave out.
    names : str or bool, optional
        The column that names the rows. True means the first column, and False means none.
    groups : str or False, optional
        The column of known groups, or False for none.
    text : str or list of str, optional
        Columns to keep as text, even if they hold numbers.
    numeric : str or list of str, optional
        Columns that must be read as numbers.
    missing : str, number or list, optional
        More ways in which the file writes a missing value, such as "abs" or -999.

    Returns
    -------
    Table
        The columns of numbers, if there are any. Columns of text are in its `texts`.

    Raises
    ------
    ValueError
        If something could be read in two ways. The message names its line and column.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "towns.csv")
    ...     _ = file.write_text("town;rain;sun\\nBrest;1,2;15\\nNice;0,7;27\\n")
    ...     table = read_table(file)
    >>> table.rows, table["rain"].tolist()
    (('Brest', 'Nice'), [1.2, 0.7])
    """
    if not isinstance(skip, Iterable):
        raise TypeError(f"skip must list the lines to leave out, as in skip=[{skip}].")
    lines = {whole_number(line, "a line to skip", 1) for line in skip}
    if not (header is GUESS or header is None or isinstance(header, bool)):
        header = whole_number(header, "header", 1)
    choices = Choices(
        decimal=None if decimal is None else one_of(decimal, "decimal mark", [".", ","]),
        header=header,
        footer=None if footer is None else whole_number(footer, "footer", 0),
        names=names,
        groups=groups,
        text=_texts(text),
        numeric=_texts(numeric),
        missing=_texts(missing),
    )
    content = content_of(path)
    try:
        grid = grid_of(content, sheet=sheet, encoding=encoding, separator=separator, skip=lines)
        del content  # a large file is not kept in memory twice
        return table_of(grid, Path(path).stem, choices)
    except ValueError as error:
        raise ValueError(f"{Path(path).name}: {error}") from None


def _texts(given: object) -> list[str]:
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return [str(item) for item in (given if several else [given])]  # type: ignore[attr-defined]


def table_of(grid: Grid, name: str, choices: Choices) -> Table:
    """Return the table that the cells of `grid` make."""
    header = grid.header if choices.header is GUESS else choices.header or False
    layout, notes = lay_out(grid, header, choices.footer), grid.notes
    doubted = drop_totals(layout, grid) if choices.footer is None else []
    columns, unheaded, beside = _columns(layout, grid, choices)
    grid.titles = tuple(columns)
    for wanted in (*choices.text, *choices.numeric, choices.names, choices.groups):
        if isinstance(wanted, str):
            one_of(wanted, "column", columns)

    naming = _naming(columns, unheaded, choices)
    if naming is not None:
        which = "the first column" if unheaded and naming == next(iter(columns)) else quoted(naming)
        notes.append(f"The rows are named by {which} (names=).")
    texts, numbers = {}, []
    for title, column in columns.items():
        if title in choices.numeric and title != naming:
            column.refuse_words()
            numbers.append(column)
        elif title != naming:
            if title in (*choices.text, choices.groups, *grid.texts, *beside) or _is_text(
                column, layout, grid
            ):
                texts[title] = frozen(np.array(_as_text(column.cells), object))
            else:
                numbers.append(column)
    if not numbers and (doubt := _why_not_categories(texts)):
        raise ValueError(
            f"No column is made of numbers{doubt}. The columns are "
            f"{listing(list(map(quoted, columns)))}. " + " ".join(notes)
        )
    rows = None if naming is None else columns[naming].cells
    titles, n = tuple(column.name for column in numbers), len(layout.rows)
    del columns, column
    values = _values(numbers, grid, choices) if numbers else np.empty((n, 0))
    spelt = {
        each.name: np.array(list(each.cells), object)
        for each, x in zip(numbers, values.T, strict=True)
        if each.padded or (abs(x[0]) >= 1e15 and each.cells[0].isdecimal())
    }

    groups = choices.groups
    if groups is GUESS or groups is True:
        groups = guessed_groups({title: texts[title] for title in texts if title not in beside})
    if texts:
        known = f" The known groups are {quoted(groups)} (groups=)." if groups in texts else ""
        worded = listing(list(map(quoted, texts)), 12)
        notes.append(f"Read as text, not as numbers: {worded}.{known}")
    notes += filter(None, (_look_alikes(title, texts[title]) for title in texts))
    table = Table(values[:0], titles, name=name)._with(  # which spares a copy of the values
        values=frozen(values),
        rows=tuple(map(str, range(n))) if rows is None else _as_text(rows),
        named=rows is not None,
        _texts=texts,
        _spelt=spelt,
        _order=grid.titles,
        _naming="" if unheaded or naming is None else naming,
    )
    table = table.grouped_by(groups) if groups else table
    if choices.footer is None and n <= MOST_SEARCHED_FOR_SUMS:
        sums = [i for i in subtotal_rows(values) if layout.lines[i] not in doubted]
        notes += [subtotal_warning(table, sums)] if sums else []
    sure = groups and (groups == choices.groups or names_groups(groups))
    return table._with(notes=tuple(notes), _known=groups if sure else "")


def _is_text(column: Column, layout: Layout, grid: Grid) -> bool:
    """Say whether to set a column aside. Tell a heading inside the table from a stray word."""
    try:
        return column.is_text(grid.notes)
    except ValueError:
        words = set(column.words)
        rows = [i for i, cell in enumerate(column.cells) if cell in words]
        if layout.width < 3 or any(sum(map(bool, layout.rows[i])) > 1 for i in rows):
            raise
        raise ValueError(
            f"{grid.unit.capitalize()} {layout.lines[rows[0]]} holds only "
            f"{quoted(column.cells[rows[0]])}, so it seems to be a heading inside the table. To "
            f"leave out the headings, pass skip={[int(layout.lines[i]) for i in rows[:50]]}."
        ) from None


def _why_not_categories(texts: dict[str, np.ndarray]) -> str:
    """Tell a table of categories from a file that was split wrongly, or that holds no table."""
    if any(len(set(cells.tolist())) < len(cells) for cells in texts.values()):
        return ""
    return ", and no column of text has the same value twice"


def _as_text(cells: Sequence[str]) -> tuple[str, ...]:
    plain = isinstance(cells, Cells) and b"'" not in cells.data
    return tuple(iter(cells) if plain else map(unguarded, cells))


def _look_alikes(title: str, texts: np.ndarray) -> str:
    """Point out two groups whose names differ only by what looks like a slip."""
    seen: dict[str, str] = {}
    for text in dict.fromkeys(texts.tolist()) if could_be_groups(texts) else ():
        core = unicodedata.normalize("NFKC", text).casefold().rstrip(".")
        if seen.setdefault(core, text) != text:
            return f"{quoted(title)} has both {quoted(seen[core])} and {quoted(text)}, kept apart."
    return ""


def _columns(
    layout: Layout, grid: Grid, choices: Choices
) -> tuple[dict[str, Column], bool, set[str]]:
    """Return the columns that hold anything, whether the first lacks a name, and any remarks.

    Remarks stand beside the table: after an empty column, and in fewer than half of its rows.
    """
    columns: dict[str, Column] = {}
    titles = layout.header or [""] * layout.width
    seen: Counter[str] = Counter()
    unheaded, empty, apart, beside = False, [], False, set()
    for j, cells in zip(progress(range(layout.width), "columns"), layout.columns(), strict=False):
        title = given = unguarded(titles[j]) or f"column {j + 1}"
        if not (cells[0] or any(cells)):
            apart = apart or (bool(columns) and not titles[j] and layout.header is not None)
            if titles[j]:
                empty.append(quoted(title))
            continue
        if not columns:
            unheaded = layout.header is not None and titles[j] in ("", "Unnamed: 0", "...1")
        while title in columns:
            seen[given] += 1
            title = f"{given} ({seen[given] + 1})"
        columns[title] = column_of(title, cells, layout.lines, grid.unit, set(choices.missing))
        if apart and not titles[j] and 2 * sum(map(bool, cells)) < len(cells):
            beside.add(title)
    if empty:
        grid.notes.append(f"Left out, for having no values: {listing(empty)}.")
    if seen:
        grid.notes.append(
            f"Numbered the columns that share a name: {listing(list(map(quoted, seen)))}."
        )
    return columns, unheaded, beside


def _naming(columns: dict[str, Column], unheaded: bool, choices: Choices) -> str | None:
    """Return the title of the column that names the rows."""
    title, first = next(iter(columns.items()))
    if choices.names is not GUESS:
        return title if choices.names is True else choices.names or None
    if title in (*choices.text, *choices.numeric, choices.groups) or len(columns) == 1:
        return None
    if unheaded:
        return title if 2 * sum(map(bool, first.cells[:1000])) >= len(first.cells[:1000]) else None
    words = first.counts[Form.WORD]
    worded = words > first.numbers or (words and first.padded)
    if not (worded or is_identifier(title)):
        return None
    if len(set(first.cells)) < len(first.cells) or not all(first.cells):
        return None
    if worded:
        return title
    whole = sum(cell.isdecimal() or bool(_WHOLE.fullmatch(cell)) for cell in first.cells)
    return title if whole == first.numbers > 0 else None


def _values(columns: list[Column], grid: Grid, choices: Choices) -> np.ndarray:
    """Return the numbers, with notes on how they were written."""
    notes = grid.notes
    if choices.decimal:
        marks = [choices.decimal] * len(columns)
    else:
        proven = {mark for column in columns if (mark := column.decimal_mark())}
        marks = [column.settle_mark(proven, grid.separator, notes) for column in columns]
        if "," in marks:
            points = listing([quoted(c.name) for c in columns if c.decimal_mark() == "."])
            also = points and f", but points in {points}"
            notes.append(f"Commas were read as decimal marks{also} (decimal=).")
    values = np.empty((len(columns[0].cells), len(columns)))
    for j, (column, mark) in enumerate(zip(columns, marks, strict=True)):
        values[:, j] = column.values(mark)
    if units := [f"{quoted(c.unit)} in {quoted(c.name)}" for c in columns if c.unit]:
        notes.append(f"Kept the numbers without their units: {listing(units)}.")
    if flagged := [quoted(column.name) for column in columns if column.flags]:
        flags = sorted(set().union(*(column.flags for column in columns)))
        notes.append(
            f"Kept the numbers of {listing(flagged)} without the letters that flag some of them: "
            f"{listing(list(map(quoted, flags)))} (text=)."
        )
    pairs = zip(columns, values.T, strict=True)
    if codes := [quoted(c.name) for c, x in pairs if c.padded or seems_a_label(c.name, x)]:
        notes.append(f"Read as measurements, though they may be codes: {listing(codes)} (text=).")
    first = columns[0].name
    explained = first in choices.numeric or quoted(first) in codes
    if len(columns) > 1 and not explained and counts_rows(values[:, 0]):
        notes.append(counting_note(first))
    if gaps := [column for column in columns if column.counts[Form.MISSING]]:
        spellings = sorted(set().union(*(column.missing_spellings for column in gaps)))
        where = [f"{column.counts[Form.MISSING]:,} in {quoted(column.name)}" for column in gaps]
        rows = plural(int(np.isnan(values).any(axis=1).sum()), "row")
        notes.append(
            f"Missing, in {rows}: {listing(where)}, written as "
            f"{listing([quoted(text) if text else 'a blank' for text in spellings])}."
        )
        notes += filter(None, [why_no_full_row(values, [column.name for column in columns])])
    return values
