"""Writing CSV that a spreadsheet opens with its accents, and in which no text is a formula."""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

_FORMULA = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r])")


def guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run.

    >>> guarded("=1+1"), guarded("Paris"), unguarded(guarded("'=1"))
    ("'=1+1", 'Paris', "'=1")
    """
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    """Undo `guarded`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else str(text)


def csv_bytes(rows: Iterable[Iterable[str | float]], decimal: str = ".") -> bytes:
    """Return a file in UTF-8. With decimal commas, the separator is the semicolon."""

    def written(cell: str | float) -> str:
        if isinstance(cell, str):
            return guarded(cell)
        text = "" if math.isnan(cell) else repr(cell).removesuffix(".0").replace(".", decimal)
        return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text) else text  # not 1,234

    file = io.StringIO()
    writer = csv.writer(file, delimiter="," if decimal == "." else ";")
    writer.writerows(map(written, row) for row in rows)
    return codecs.BOM_UTF8 + file.getvalue().encode("utf-8", "replace")


def save(path: str | PathLike[str], content: bytes, overwrite: bool) -> Path:
    """Write a file, unless that would lose what another holds."""
    target = Path(path)
    if not overwrite and target.exists() and target.read_bytes() != content:
        raise FileExistsError(f"{target} exists. Choose another name, or pass overwrite=True.")
    target.write_bytes(content)
    return target
