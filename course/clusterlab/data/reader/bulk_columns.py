"""A long column of plain numbers, checked cell by cell in NumPy and read by NumPy's parser."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Indices, Vector
from .bulk import Bytes, Cells
from .columns import Column
from .numerals import SHAPE, Form, form_of_shape, is_number

LONGEST = 32  # bytes in a cell
EXACT_DIGITS = 15  # a float holds every whole number of so many digits

_PLAIN = re.compile(r'("?) *[-+]?1*(?:([.,])(1*))?([eE][-+]?1+)? *\1')
_SHAPE = bytes.maketrans(b"023456789", b"1" * 9)
_SPACED = bytes.maketrans(b'\0",', b"  .")


def column_of(
    name: str, cells: Sequence[str], lines: Sequence[int], unit: str, missing: Collection[str]
) -> Column:
    """Return a `BulkColumn` if the cells allow it, and otherwise the plain `Column`."""
    if isinstance(cells, Cells):
        with suppress(_NotPlain):
            return BulkColumn(name, cells, lines, unit, missing)
        shared: dict[str, str] = {}
        repeats = len(set(cells[:1000])) < 500
        cells = [shared.setdefault(cell, cell) for cell in cells] if repeats else list(cells)
    return Column(name, cells, lines, unit, missing)


class _NotPlain(Exception):
    """Some cell is a word, or has a unit, thousands or a second decimal mark."""


class BulkColumn(Column):
    """A column in which each cell is missing, or a number with nothing but one decimal mark."""

    cells: Cells

    def _read(self, missing: Collection[str]) -> None:
        self._bare, self._marks = self.cells, set[str]()
        self._forms = np.empty(len(self.cells), np.int8)
        self._scales: list[tuple[Vector, NDArray[np.unsignedinteger]]] = []
        for part, block in self.cells.blocks():
            self._forms[part] = self._forms_of(block, missing)
        self._count()

    def _forms_of(self, cells: Cells, missing: Collection[str]) -> NDArray[np.int8]:
        text = _padded(cells)
        shapes, which = _shapes(text)
        kinds, marks, scales = zip(*map(_describe, shapes), strict=True)
        self._marks.update(filter(None, marks))
        self._scales.append((np.array(scales), which.astype(np.min_scalar_type(len(shapes)))))
        forms = np.array([kind.value for kind in kinds], np.int8)[which]
        others = np.flatnonzero(forms == Form.WORD.value)
        if len(self._marks) > 1 or not all(
            cell in missing or form_of_shape(cell.translate(SHAPE)) is Form.MISSING
            for cell in set(cells[others])
        ):
            raise _NotPlain
        forms[others] = Form.MISSING.value
        written = text.view(f"S{text.shape[1]}")[:, 0]
        if len(either := np.flatnonzero(forms == Form.EITHER.value)):
            zero = np.strings.startswith(np.strings.lstrip(written[either], b'" +-'), b"0")
            forms[either[zero]] = (Form.COMMA if "," in self._marks else Form.POINT).value
        for word in filter(is_number, missing):  # such as -999
            forms[np.strings.strip(written, b'" ') == word.encode()] = Form.MISSING.value
        return forms

    def _doubtful(self) -> dict[str, int]:
        first = next(self._where(Form.EITHER), None)
        return {} if first is None else dict.fromkeys(self._marks, first)

    @property
    def missing_spellings(self) -> set[str]:
        """The ways in which a value is said to be missing."""
        return set(self.cells[np.flatnonzero(self._forms == Form.MISSING.value)])

    def _converted(self, mark: str) -> Vector:
        if not self._marks <= {mark}:  # then the column's marks set off thousands
            missing = self.missing_spellings
            return Column(self.name, list(self.cells), self._lines, "line", missing).values(mark)
        numbers = np.full(len(self.cells), np.nan)
        for (part, block), (scales, which) in zip(self.cells.blocks(), self._scales, strict=True):
            present = self._forms[part] != Form.MISSING.value
            if present.all():
                numbers[part] = _parsed(_padded(block), scales[which])
            elif present.any():
                numbers[part][present] = _parsed(_padded(block)[present], scales[which[present]])
        return numbers


def _padded(cells: Cells) -> Bytes:
    """Return a row of bytes for each cell, filled up with at least one zero."""
    begins, lengths = cells.spans()
    width = 8 * (int(lengths.max()) // 8 + 1)
    if width > min(LONGEST, len(cells.data)):
        raise _NotPlain
    windows = np.ndarray(len(cells.data) - width + 1, f"V{width}", cells.data, strides=1)
    text = windows[np.minimum(begins, len(windows) - 1)].view(np.uint8).reshape(-1, width)
    for i in np.flatnonzero(begins >= len(windows)):  # the last window begins before these
        text[i] = np.roll(text[i], len(windows) - 1 - begins[i])
    text *= np.tri(width, k=-1, dtype=np.uint8).take(lengths, axis=0)
    return text


def _shapes(text: Bytes) -> tuple[list[bytes], Indices]:
    """Return the different shapes, in which every digit is 1, and which one each cell has."""
    words = np.frombuffer(text.tobytes().translate(_SHAPE), "<u8").reshape(len(text), -1)
    which = _numbered(words[:, 0])
    for word in words.T[1:]:
        if (word != word[0]).any():
            which = _numbered(which * len(text) + _numbered(word))
    examples = np.empty(which.max() + 1, np.intp)
    examples[which] = np.arange(len(text))
    return [words[i].tobytes().rstrip(b"\0") for i in examples], which


def _numbered(keys: NDArray[np.integer]) -> Indices:
    ordered = np.sort(keys)
    return np.searchsorted(ordered[np.append(True, ordered[1:] != ordered[:-1])], keys)


@lru_cache(maxsize=4096)
def _describe(shape: bytes) -> tuple[Form, str, float]:
    """Return the form of a plain number, its mark, and what divides its digits to give its value.

    The divisor is 0 if that division would not be exact. Any other cell has the form WORD.
    """
    match = _PLAIN.fullmatch(shape.decode("latin-1"))
    if not match or (form := form_of_shape(match[0].strip('" '))) in (Form.WORD, Form.MISSING):
        return Form.WORD, "", 0
    exact = not match[4] and shape.count(b"1") <= EXACT_DIGITS
    sign = -1 if b"-" in shape else 1
    return form, match[2] or "", float(sign * 10 ** len(match[3] or "") * exact)


def _parsed(text: Bytes, scales: Vector) -> Vector:
    if not scales.all():
        return np.loadtxt([text.tobytes().translate(_SPACED).decode()], ndmin=1)
    # Whole numbers are parsed faster, and one division of exact floats rounds as float() does.
    return np.fromstring(text.tobytes().translate(_SPACED, b".,+-"), np.int64, sep=" ") / scales
