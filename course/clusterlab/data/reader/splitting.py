"""From text to cells: finding the separator, and cutting each line at it."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from . import bulk
from .aligned import at_gutters
from .grid import MOST_COLUMNS, Grid, Row, tidy
from .numerals import is_number, is_word

SPACES = " "
NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces"}
SAMPLE, SAMPLE_CHARACTERS = 300, 200_000

_RULE = re.compile(r"```\w*\s*|\x1a|[\s|+:]*(?:---|===)[-=\s|+:]*")  # a fence, or a drawn line
_ONES = str.maketrans("023456789", "1" * 9)
_UNIT_WITH_DIGIT = re.compile(r"m[23]|#[Dd]")  # m2 and #DIV/0!


def split(text: str, separator: str | None, skip: Collection[int]) -> Grid:
    """Return the cells of `text`."""
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t ]*(\n|$)', text):
        separator, skip = separator or declared[1], {1, *skip}
    notes: list[str] = []
    if separator is None:
        lines = (line[0] for line in re.finditer("(?m)^.*", text))
        separator, notes = _separator(_sample(_without_rules(lines, skip)))
    elif not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n':
        raise ValueError(f'separator must be one character, such as ";", not {separator!r}.')
    if text.count("\n", 0, 10**7) >= bulk.FEWEST_LINES:
        grid = bulk.regular_grid(text, separator, skip, lambda line: _row(line, separator))
        if grid is not None:
            return replace(grid, notes=notes)
    return _line_by_line(list(_without_rules(text.split("\n"), skip)), separator, notes)


def _without_rules(lines: Iterable[str], skip: Collection[int]) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        yield "" if number in skip or _RULE.fullmatch(line) else line


def _row(line: str, separator: str) -> Sequence[Row]:
    return _cut(list(_without_rules([line], ())), separator).rows


def _line_by_line(lines: list[str], separator: str, notes: list[str]) -> Grid:
    if max(line.count(separator) for line in lines) > MOST_COLUMNS * (
        20 if separator == " " else 1
    ):
        raise ValueError(f"It has more than {MOST_COLUMNS:,} columns, which is the limit.")
    grid = _cut(lines, separator)
    grid.notes += notes
    return (at_gutters(lines, grid) or grid) if separator == SPACES else grid


def _sample(lines: Iterable[str]) -> list[str]:
    sample, size = [], 0
    for line in filter(str.strip, lines):
        sample.append(line[:SAMPLE_CHARACTERS])
        size += len(line)
        if len(sample) == SAMPLE or (size > SAMPLE_CHARACTERS and len(sample) > 4):
            break
    return sample


def _records(lines: list[str], separator: str, **style: Any) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with the number of its first line."""
    if separator == SPACES:
        lines = [line.replace("\t", " ").strip(" ") for line in lines]
    reader = csv.reader(
        (f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True, **style
    )
    first = 1
    try:
        for cells in reader:
            yield first, cells
            first = reader.line_num + 1
    except csv.Error:
        raise ValueError(
            f'Line {first} opens a quotation mark (") that is not closed where the cell ends, or '
            f"has a cell of more than {csv.field_size_limit():,} characters. Correct that line."
        ) from None


def _cut(lines: list[str], separator: str) -> Grid:
    def grid(records: Iterator[tuple[int, list[str]]]) -> Grid:
        rows, numbers = [], []
        for number, cells in records:
            joined = "".join(cells)
            if " " in joined or not (joined.isascii() and joined.isprintable()):
                cells = [tidy(cell) for cell in cells]
            if any(cells):
                rows.append(cells)
                numbers.append(number)
        return Grid(rows, numbers, separator)

    try:
        return grid(_records(lines, separator, strict=True))
    except ValueError:
        # R escapes a quotation mark with a backslash, and people type: "Big" Joe.
        escape = "\\" if any('\\"' in line for line in lines) else None
        records = list(_records(lines, separator, escapechar=escape))
        if any("\n" in cell for _, cells in records for cell in cells):
            raise
        return grid(iter(records))


def _separator(sample: list[str]) -> tuple[str, list[str]]:
    """Return the separator that best explains the sample, with a note if another would do."""
    whole = "".join(sample)
    # Only the shapes of numbers matter here, and a sample has few shapes.
    shapes = sample if _UNIT_WITH_DIGIT.search(whole) else [s.translate(_ONES) for s in sample]
    cuts = {mark: _loosely_cut(shapes, mark) if _occurs(mark, whole) else [] for mark in NAMES}
    merits = {separator: _merit(rows, separator) for separator, rows in cuts.items()}
    if any(merits[strong].most_rows for strong in "\t;|"):
        del merits[SPACES]  # or "Room 12" would be a word and a number
    best = max(merits, key=lambda separator: merits[separator])
    if not merits[best].numbers:
        # Text alone, such as a list of names, or else one column.
        even = [mark for mark in "\t;|," if _usual_width(cuts[mark]) > 1]
        best = even[0] if even else "\t"
    return _one_column(sample, best) if best in (",", SPACES) else (best, [])


def _occurs(separator: str, text: str) -> bool:
    return separator in text or (separator == SPACES and "\t" in text)


def _loosely_cut(sample: list[str], separator: str) -> list[list[str]]:
    try:
        return [[cell.strip(" ") for cell in cells] for _, cells in _records(sample, separator)]
    except ValueError:
        return []


def _usual_width(rows: list[list[str]]) -> int:
    widths = Counter(len(row) for row in rows if any(map(is_number, row))) or Counter(
        map(len, rows)
    )
    return max(widths, key=lambda width: (widths[width], width), default=0)


class _Merit(NamedTuple):
    """What a separator makes of the sample, the weightiest first."""

    numbers: bool = False
    most_rows: bool = False  # of those with digits have the usual width, and a number
    header: bool = False
    digits: int = 0  # that are part of a number


def _merit(rows: list[list[str]], separator: str) -> _Merit:
    if (width := _usual_width(rows)) < 2:
        return _Merit()
    usual = [row for row in rows if len(row) == width]
    first = rows.index(usual[0])
    short = [row for row in rows[max(first - 1, 0) : first] if len(row) == width - 1 > 1]  # R's
    stronger = list(NAMES)[: list(NAMES).index(separator)]
    header = any(
        sum(map(is_word, row)) >= width - 1
        and not any(is_number(cell) or any(mark in cell for mark in stronger) for cell in row)
        for row in (usual[0], *short)
    )
    cells = Counter(chain.from_iterable(usual))
    miscut = any(_is_miscut(cell, stronger) for cell in chain(cells, *short))
    explained = sum(any(map(is_number, row)) for row in usual)
    with_digits = sum(any(map(str.isdigit, "".join(row))) for row in rows)
    # A number or two among the words of a title or a name explain nothing.
    numbers = explained > 0 and (separator != SPACES or 2 * explained >= min(len(usual), 6))
    digits = sum(n * sum(map(str.isdigit, cell)) for cell, n in cells.items() if is_number(cell))
    return _Merit(numbers, explained > 0.6 * with_digits, header and not miscut, digits)


def _is_miscut(cell: str, stronger: list[str]) -> bool:
    """Say whether a cell is half of a quotation, or numbers that another mark separates."""
    glued = any(mark in cell and all(map(is_number, cell.split(mark))) for mark in stronger)
    return cell.count('"') % 2 == 1 or (glued and not is_number(cell))


def _one_column(sample: list[str], separator: str) -> tuple[str, list[str]]:
    """Tell one column of numbers such as 1,5 or 1 234 from two columns."""
    cells = [tidy(line) for line in sample]
    start = next((i for i, cell in enumerate(cells) if is_number(cell)), None)
    if start is None or sum(map(is_word, cells[start:])) > len(cells) // 10:
        return separator, []
    above, body = cells[:start], cells[start:]
    split_up = [separator in cell for cell in body]
    if not any(split_up):
        return "\t", []
    counted = [cell.partition(separator)[0] for cell in body] == [
        str(i + 1) for i in range(len(body))
    ]
    if (separator not in above[-1] and not counted) if above else not all(split_up):
        return "\t", [f"Read as one column, with {NAMES[separator]} inside numbers (separator=)."]
    doubt = f"The {NAMES[separator]} were taken to separate columns, not digits (separator=)."
    return separator, [] if above and separator in above[-1] else [doubt]
