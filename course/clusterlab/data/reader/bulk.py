"""A long, regular text whose cells are found by NumPy, and become strings only when asked for.

`Rows` and `Cells` act as lists do, so the reader's guesses and messages are the same with them.
"""

from __future__ import annotations

import csv
import re
from array import array
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Indices
from .grid import MOST_COLUMNS, Grid, Row, tidy

FEWEST_LINES = 1000  # a shorter file is read quickly enough cell by cell
BLOCK_BYTES, BLOCK_CELLS = 1 << 17, 1 << 14  # taken at a time, so that they stay in the cache
NEWLINE, QUOTE, SPACE, ZERO = b'\n" 0'

_TIDY = re.compile(rb"[!#-~]*")

Bytes = NDArray[np.uint8]


@dataclass(frozen=True)
class Cells(Sequence[str]):
    """One column. Cell i begins at `starts[i] + left[i]`; the next, at `starts[i] + right[i]`."""

    data: bytes
    starts: NDArray[Any]
    left: NDArray[Any]
    right: NDArray[Any]

    def __len__(self) -> int:
        return len(self.starts)

    @overload
    def __getitem__(self, key: int) -> str: ...
    @overload
    def __getitem__(self, key: slice | Indices) -> Cells: ...
    def __getitem__(self, key: int | slice | Indices) -> str | Cells:
        if not isinstance(key, int):
            return Cells(self.data, self.starts[key], self.left[key], self.right[key])
        start = int(self.starts[key])
        raw = self.data[start + int(self.left[key]) : start + int(self.right[key]) - 1]
        return _cell(raw.decode())

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(block._strings() for _, block in self.blocks())

    def blocks(self) -> Iterator[tuple[slice, Cells]]:
        """Yield the cells some thousands at a time, with their positions."""
        for first in range(0, len(self), BLOCK_CELLS):
            part = slice(first, first + BLOCK_CELLS)
            yield part, self[part]

    def spans(self) -> tuple[Indices, Indices]:
        """Return where each cell begins, and how many bytes it has."""
        left = self.left.astype(np.intp)
        return self.starts + left, self.right - left - 1

    def _strings(self) -> list[str]:
        begins, lengths = self.spans()
        ends = np.cumsum(lengths + 1)
        places = np.repeat(begins - (ends - lengths - 1), lengths + 1)
        places += np.arange(len(places))
        joined = np.frombuffer(self.data, np.uint8)[places]
        joined[ends - 1] = NEWLINE
        cells = joined[:-1].tobytes().decode().split("\n")
        if ((joined <= QUOTE) | (joined > ord("~"))).sum() == len(cells):  # only the line ends
            return cells
        tidied = {cell: _cell(cell) for cell in set(cells)}
        return list(map(tidied.__getitem__, cells))


@dataclass(frozen=True)
class Rows(Sequence[Row]):
    """The rows of a text. Those of the usual width have the `edges` of their cells on the line."""

    data: bytes
    starts: NDArray[Any]
    edges: NDArray[Any]
    odd: dict[int, Row]  # the other rows, by where they start. Their edges are all 0

    def __len__(self) -> int:
        return len(self.starts)

    @overload
    def __getitem__(self, key: int) -> Row: ...
    @overload
    def __getitem__(self, key: slice) -> Rows: ...
    def __getitem__(self, key: int | slice) -> Row | Rows:
        if isinstance(key, slice):
            return replace(self, starts=self.starts[key], edges=self.edges[key])
        if (start := int(self.starts[key])) in self.odd:
            return self.odd[start]
        edges = self.edges[key].tolist()
        line = self.data[start : start + edges[-1]]
        if _TIDY.fullmatch(line, 0, len(line) - 1):
            text = line.decode()
            return [text[a : b - 1] for a, b in pairwise(edges)]
        return [_cell(line[a : b - 1].decode()) for a, b in pairwise(edges)]

    @property
    def width(self) -> int:
        """How many cells the usual row has."""
        return self.edges.shape[1] - 1

    def unusual(self) -> list[int]:
        """Return the positions of the rows that may have another width."""
        return np.flatnonzero(self.edges[:, -1] == 0).tolist()

    def reaching_past(self, j: int) -> list[int]:
        """Return the positions of the rows that may hold something after their first `j` cells."""
        return np.flatnonzero(self.edges[:, -1] - self.edges[:, j] != self.width - j).tolist()

    def column(self, j: int) -> Cells:
        """Return a column of rows that all have the usual width."""
        return Cells(self.data, self.starts, self.edges[:, j], self.edges[:, j + 1])


def _cell(raw: str) -> str:
    return tidy(raw[1:-1].replace('""', '"') if raw.startswith('"') else raw)


def regular_grid(
    text: str, separator: str, skip: Collection[int], cut: Callable[[str], Sequence[Row]]
) -> Grid | None:
    """Return the grid of a long text in which nearly all lines are alike, or else None.

    `cut` gives the row of any other line, or no row if the line is blank.
    """
    # Rare things that only the plain loop knows: colours, fences, and columns told by place.
    rare = ["\x00", "\x1b", "```", *(["\t", "  "] if separator == " " else [])]
    if separator not in "\t;|, :" or any(mark[0] in text and mark in text for mark in rare):
        return None
    try:
        data = text.encode() if text.endswith("\n") else text.encode() + b"\n"
    except UnicodeEncodeError:
        return None
    starts, edges = [], []
    first, width = 0, _usual_width(data, separator)
    while first < len(data):
        last = data.find(b"\n", first + BLOCK_BYTES) + 1 or len(data)
        found = _edges(np.frombuffer(data, np.uint8, last - first, first), ord(separator), width)
        if found is None:
            return None
        starts.append((found[0] + first).astype(np.uint32))
        edges.append(found[1])
        first = last
    rows = Rows(data, np.concatenate(starts), np.concatenate(edges), {})
    if len(unusual := rows.unusual()) > 0.6 * len(rows):
        return None
    kept = np.ones(len(rows), bool)
    kept[[line - 1 for line in skip if line <= len(rows)]] = False
    for i in filter(kept.__getitem__, unusual):
        start = int(rows.starts[i])
        line = data[start : data.find(b"\n", start)].decode()
        if row := line and cut(line):
            rows.odd[start] = row[0]
        else:
            kept[i] = False
    lines = array("i", (np.flatnonzero(kept) + 1).astype(np.intc).tobytes())
    if not kept.all():
        rows = replace(rows, starts=rows.starts[kept], edges=rows.edges[kept])
    return Grid(rows, lines, separator)


def _usual_width(data: bytes, separator: str) -> int:
    """Return the commonest width among some lines from the middle."""
    middle = data[len(data) // 2 : len(data) // 2 + BLOCK_BYTES].split(b"\n", 21)[1:-1]
    unquoted = [b"".join(line.split(b'"')[::2]) for line in middle if line]
    return int(np.bincount([line.count(ord(separator)) for line in unquoted] or [0]).argmax()) + 1


def _edges(block: Bytes, separator: int, width: int) -> tuple[Indices, NDArray[Any]] | None:
    """Return where the lines of `block` start, and where the cells of each usual line start."""
    breaks = block == NEWLINE
    is_end = breaks | (block == separator)
    if (quotes := block == QUOTE).any():
        inside = np.logical_xor.accumulate(quotes)
        at, beside = np.flatnonzero(quotes), is_end | quotes
        if (inside & breaks).any() or not (beside[at[::2] - 1] & beside[at[1::2] + 1]).all():
            return None  # a cell of several lines, or a quotation mark in the middle of a cell
        is_end &= ~inside
    ends = np.flatnonzero(is_end)
    last_cells = np.flatnonzero(breaks[ends])
    line_ends = ends[last_cells]
    starts = np.concatenate([[0], line_ends[:-1] + 1])
    longest = int((line_ends - starts).max())
    if longest >= min(csv.field_size_limit(), MOST_COLUMNS) or len(starts) * width > 4 * len(block):
        return None
    counts = np.diff(last_cells, prepend=-1)
    # A line with a digit is neither blank nor a drawn rule.
    usual = (counts == width) & np.logical_or.reduceat(block - ZERO < 10, starts)
    if separator == SPACE:
        usual &= (block[starts] != SPACE) & (block[line_ends - 1] != SPACE)
    edges = np.zeros((len(starts), width + 1), np.min_scalar_type(longest + 1))
    if usual.all():
        edges[:, 1:] = ends.reshape(-1, width) - (starts[:, None] - 1)
    else:
        chosen = ends[np.repeat(usual, counts)].reshape(-1, width)
        edges[usual, 1:] = chosen - (starts[usual, None] - 1)
    return starts, edges
