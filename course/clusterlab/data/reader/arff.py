"""Weka's ARFF format, which names its columns above the rows, one on each line."""

import csv
import re
from collections.abc import Collection
from typing import Any

from .grid import Grid, tidy

_START = re.compile(r"(?i)(?:[ \t]*+(?:%.*+)?\n)*+[ \t]*@relation\b")
_ATTRIBUTE = re.compile(r"""(?i)@attribute\s+(?:'(.*?)'|"(.*?)"|([^\s{]+))\s*(\S.*)""")
_NUMERIC = re.compile(r"(?i)(numeric|real|integer)\b")


def is_arff(text: str) -> bool:
    """Say whether a text begins as an ARFF file does."""
    return bool(_START.match(text))


def arff_grid(text: str, skip: Collection[int]) -> Grid:
    """Return the rows, under a header that stands on the line of "@data"."""
    names: list[str] = []
    texts: list[str] = []
    rows: list[list[str]] = []
    lines: list[int] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("%") or number in skip:
            continue
        if rows:
            rows.append(_cells(line, number))
            lines.append(number)
        elif attribute := _ATTRIBUTE.match(line):
            names.append(tidy(attribute[1] or attribute[2] or attribute[3] or ""))
            texts += [] if _NUMERIC.match(attribute[4]) else names[-1:]
        elif line.lower().startswith("@data") and names:
            rows, lines = [names], [number]
    if not rows:
        raise ValueError("This ARFF file needs @attribute lines, and then a line that says @data.")
    note = "The columns are named by the @attribute lines."
    return Grid(rows, lines, ",", [note], header=lines[0], texts=tuple(texts))


def _cells(line: str, number: int) -> list[str]:
    if line.startswith("{"):
        raise ValueError(
            f"Line {number} is in the sparse form of ARFF, which lists only some of the values. "
            "Save the table as CSV, and read that."
        )
    quote = '"' if re.search(r'(^|,)\s*"', line) else "'"
    separator = "," if "," in line else " "
    style: dict[str, Any] = {"quotechar": quote, "escapechar": "\\", "skipinitialspace": True}
    try:
        cells = next(csv.reader([line.replace("\t", " ")], delimiter=separator, **style))
    except csv.Error as error:
        raise ValueError(f"Line {number} cannot be cut into cells: {error}.") from None
    return [tidy(cell) for cell in cells]
