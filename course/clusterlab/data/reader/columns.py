"""Telling a column of numbers from one of text, and reading its numbers."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from ..._arrays import Vector
from ..._display import plural
from .grid import Exact, quoted
from .numerals import PLAIN, SHAPE, Form, form_of_shape, without_flag, without_unit

MARKS = {Form.POINT: ".", Form.COMMA: ","}
FEW = 3  # so many different words among numbers are slips; more make a column of codes
BLOCK = 20_000  # cells that are classified at a time


class Column:
    """The cells under one name. Those in `missing` count as blank."""

    def __init__(
        self,
        name: str,
        cells: Sequence[str],
        lines: Sequence[int],
        unit: str,
        missing: Collection[str],
    ) -> None:
        self.name, self.cells, self._lines, self._row_word = name, cells, lines, unit
        self.unit, self.flags = "", set[str]()
        self._read(missing)

    def _read(self, missing: Collection[str]) -> None:
        cells = self.cells
        self._bare = ["" if cell in missing else cell for cell in cells] if missing else cells
        self._classify()
        if self.counts[Form.WORD]:
            self._drop_unit()
        if self.counts[Form.WORD] and not self.unit:
            self._drop_flags()

    def _classify(self) -> None:
        self._forms = np.empty(len(self._bare), np.int8)
        for start in range(0, len(self._bare), BLOCK):
            # A million numbers have a few dozen shapes, and only those need a close look.
            shapes = "\n".join(self._bare[start : start + BLOCK]).translate(SHAPE).split("\n")
            known = {shape: form_of_shape(shape).value for shape in set(shapes)}
            self._forms[start : start + BLOCK] = list(map(known.__getitem__, shapes))
        if self._row_word == "row":
            stored = np.array([isinstance(cell, Exact) for cell in self._bare])
            self._forms[stored & (self._forms != Form.MISSING.value)] = Form.WHOLE.value
        for i in list(self._where(Form.EITHER)):
            if self._bare[i].lstrip("+-−").startswith("0"):  # 0,125 has no thousands
                self._forms[i] = (Form.COMMA if "," in self._bare[i] else Form.POINT).value
        self._count()

    def _count(self) -> None:
        self.counts = {form: int(np.count_nonzero(self._forms == form.value)) for form in Form}

    def _drop_flags(self) -> None:
        if not all(without_flag(self._bare[i])[1] for i in self._where(Form.WORD)):
            return
        bare, flags = zip(*map(without_flag, self._bare), strict=True)
        # "12 b" may be a room or a house number, unless it stands among fractions or under a year.
        if re.match(r"(19|20)\d\d", self.name) or any(re.search(r"\d[.,]\d", b) for b in bare):
            self._bare, self.flags = bare, set(flags) - {""}
            self._classify()

    def _drop_unit(self) -> None:
        words = self.counts[Form.WORD]
        units = Counter(without_unit(self._bare[i])[1] for i in islice(self._where(Form.WORD), 100))
        unit, count = units.most_common(1)[0]
        # "3 m" among bare numbers may well be in another unit than they are.
        if unit and words > self.numbers and 2 * count > units.total():
            parts = zip(self._bare, map(without_unit, self._bare), strict=True)
            self._bare = [bare if found == unit else cell for cell, (bare, found) in parts]
            self.unit = unit
            self._classify()

    def _where(self, form: Form) -> Iterator[int]:
        return map(int, np.flatnonzero(self._forms == form.value))

    def place(self, i: int) -> str:
        """Say where cell `i` is, and what it holds."""
        where = f"{self._row_word} {self._lines[i]}"
        where += f", column {quoted(self.name)}" if self.name else ""
        return f"{where} holds {quoted(self.cells[i])}"

    @property
    def numbers(self) -> int:
        """How many cells are numbers."""
        return len(self.cells) - self.counts[Form.WORD] - self.counts[Form.MISSING]

    @cached_property
    def words(self) -> list[str]:
        """The different words, in order."""
        return list(dict.fromkeys(self.cells[i] for i in self._where(Form.WORD)))

    @property
    def missing_spellings(self) -> set[str]:
        """The ways in which a value is said to be missing."""
        return {self.cells[i] for i in self._where(Form.MISSING)}

    @property
    def padded(self) -> bool:
        """Whether whole numbers have zeros in front, as codes do."""
        return bool(re.search(r"(?m)^0\d+$", "\n".join(self.cells[:1000])))

    def is_text(self, notes: list[str]) -> bool:
        """Say whether to set the column aside. Stray words among its numbers are an error."""
        words = self.counts[Form.WORD]
        if not words or not self.numbers:
            return not self.numbers
        if are_slips(words, len(self.words), self.numbers) and not self.padded:
            self.refuse_words()
        notes.append(
            f"Column {quoted(self.name)} has {plural(self.numbers, 'number')}, but is text: "
            f"{self.place(next(self._where(Form.WORD)))} (numeric=, missing=)."
        )
        return True

    def refuse_words(self) -> None:
        """Name the first cell that is no number, if there is one."""
        if (i := next(self._where(Form.WORD), None)) is None:
            return
        others = self.counts[Form.WORD] - 1
        more = f" (that column has {plural(others, 'more such cell')})" if others else ""
        header = f" If that {self._row_word} is the header, pass header={self._lines[i]}."
        header *= i == 0 or (i < 10 and self.name.startswith("column "))
        absent = f"missing=[{quoted(self.cells[i])}] if it means that the value is missing, or "
        absent *= not any(map(str.isdigit, self.cells[i]))  # "5.8 p" has a value worth keeping
        raise ValueError(
            f"{_capital(self.place(i))}, which is not a number{more}. Correct it; or pass "
            f"{absent}text=[{self.name!r}] to set the column aside.{header}"
        )

    def decimal_mark(self) -> str | None:
        """Return the mark that the column's own numbers prove, if they prove one."""
        found = {form: next(self._where(form)) for form in MARKS if self.counts[form]}
        if len(found) == 2:
            rare, usual = sorted(found, key=lambda form: (self.counts[form], -found[form]))
            raise ValueError(
                f"{_capital(self.place(found[rare]))}, but {self._row_word} "
                f"{self._lines[found[usual]]} has {quoted(self.cells[found[usual]])}. Use one "
                "decimal mark in the whole column."
            )
        return MARKS[next(iter(found))] if found else None

    def _doubtful(self) -> dict[str, int]:
        """Return, for each mark, the first cell in which it may be decimal or set off thousands."""
        cells = reversed(list(self._where(Form.EITHER)))
        return {"," if "," in self._bare[i] else ".": i for i in cells}

    def settle_mark(self, elsewhere: set[str], separator: str | None, notes: list[str]) -> str:
        """Return the decimal mark, from this column or else from the marks proven `elsewhere`."""
        own = self.decimal_mark()
        doubtful = self._doubtful()
        if not doubtful or set(doubtful) == {own}:
            return own or "."
        only_points = own is None and set(doubtful) == {"."} and "," not in elsewhere
        if only_points and (separator == "," or elsewhere):
            return "."
        mark = own or (next(iter(elsewhere)) if len(elsewhere) == 1 else None)
        if only_points and separator in ("\t", " "):
            mark = "."
        i = next((i for written, i in doubtful.items() if written != mark), min(doubtful.values()))
        readings = {way: _float(self._bare[i], way) for way in ".,"}
        # Among values near 1, a lone 1,234 is more likely a slip of the finger than a thousand.
        lone = own and not any(
            abs(_float(self._bare[j], own)) >= 100 for form in MARKS for j in self._where(form)
        )
        if mark is None or lone:
            raise ValueError(
                f"{_capital(self.place(i))}, which could be {readings['.']:g} (decimal='.') or "
                f"{readings[',']:g} (decimal=','). Say which the decimal mark is."
            )
        notes.append(f"{_capital(self.place(i))}, read as {readings[mark]:g} (decimal=).")
        return mark

    def values(self, mark: str) -> Vector:
        """Return the numbers, NaN where one is missing."""
        other = Form.COMMA if mark == "." else Form.POINT
        if (i := next(self._where(other), None)) is not None:
            raise ValueError(f"{_capital(self.place(i))}, but the decimal mark is {mark!r}.")
        return self._converted(mark)

    def _converted(self, mark: str) -> Vector:
        texts = "\n".join(self._bare).translate(_TO_PYTHON[mark]).split("\n")
        if self._row_word == "row":
            texts = [
                c if isinstance(c, Exact) else t for c, t in zip(self._bare, texts, strict=True)
            ]
        for i in self._where(Form.MISSING):
            texts[i] = "nan"
        return np.fromiter(map(float, texts), np.float64, len(texts))


def are_slips(words: int, different: int, numbers: int) -> bool:
    """Say whether so few words among numbers are mistakes, and do not make a column of codes."""
    return words <= numbers and (different <= FEW or 10 * words <= numbers)


def _to_python(mark: str) -> dict[int, str | None]:
    changes = {" ": None, "'": None, ".": None, ",": None, mark: "."}
    plain = {code: chr(char) for code, char in PLAIN.items()}
    return {code: changes.get(char, char) for code, char in plain.items()} | {
        ord(char): change for char, change in changes.items()
    }


_TO_PYTHON = {mark: _to_python(mark) for mark in ".,"}


def _float(cell: str, mark: str) -> float:
    return float(cell.translate(_TO_PYTHON[mark]))


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
