"""A file as rows of cells, before any of them has a meaning."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

MOST_BYTES = 200_000_000
MOST_COLUMNS = 100_000

Row = list[str]

_UNSEEN = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff]")
_BREAK = re.compile(r"[\t\n\r\x0b\x0c\x85\u2028\u2029]+")


class Exact(str):
    """A cell that a workbook stores as a number, so that its point is surely a decimal point."""

    __slots__ = ()


@dataclass
class Grid:
    """The rows that are not blank, each with the number of its line, counted from 1."""

    rows: Sequence[Row]
    lines: Sequence[int]
    separator: str | None  # None in a workbook
    notes: list[str] = field(default_factory=list)
    sheets: tuple[str, ...] = ()
    header: int | None = None  # its line, and the columns of text, if the format declares them
    texts: tuple[str, ...] = ()
    titles: tuple[str, ...] = ()  # of the columns, once they have been found

    @property
    def unit(self) -> str:
        """What the user's own program calls a row."""
        return "row" if self.separator is None else "line"


def tidy(cell: str) -> str:
    """Return a cell on one line, without what cannot be seen, and with one spelling of accents."""
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return unicodedata.normalize("NFC", _BREAK.sub(" ", _UNSEEN.sub("", cell))).strip()


def quoted(text: str) -> str:
    """Return a piece of the file, short enough for a message."""
    return repr(str(text) if len(text) <= 40 else f"{text[:39]}…")


def check_size(size: int, what: str) -> None:
    """Refuse a file that is too large."""
    if size > MOST_BYTES:
        raise ValueError(
            f"{what} {-(-size // 10**6):,} MB, and the limit is {MOST_BYTES // 10**6} MB. "
            "Save a sample of its rows, or fewer columns."
        )
