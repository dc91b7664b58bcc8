"""Reading xlsx, xls and ods. A damaged one can kill the process that parses it, so a child does."""

import io
import json
import subprocess
import sys
import zipfile
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ..._arguments import one_of, whole_number
from ..._display import listing
from ..._platform import IN_BROWSER
from .grid import Exact, Grid, check_size, quoted, tidy
from .workbook_worker import sheet_of

ZIP, OLE = SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
MOST_CELLS = 20_000_000

_DAMAGED = (
    "This workbook cannot be read: it is damaged, it has a password, or a stray cell lies very far "
    "from the table. Open it, and save the table again as CSV or xlsx."
)


def read_sheet(content: bytes, sheet: str | int | None, skip: Collection[int]) -> Grid:
    """Return the sheet of this name, or of this position from 0; or else the first with numbers."""
    size = _unpacked_size(content) if content.startswith(ZIP) else len(content)
    if not (sheet is None or isinstance(sheet, str)):
        sheet = whole_number(sheet, "sheet", 0)
    reply = _parsed_here(content, sheet) if IN_BROWSER else _parsed_by_child(content, sheet, size)
    names = reply["sheets"]
    if reply["name"] is None:
        if isinstance(sheet, str):
            one_of(sheet, "sheet", names)
        if sheet is not None and names:
            whole_number(sheet, "sheet", 0, len(names) - 1)
        raise ValueError("It is empty.")
    if reply["rows"] is None:
        raise ValueError(
            f"The sheet {quoted(reply['name'])} spans more than {MOST_CELLS:,} cells, which is the "
            "limit. Delete any stray cell far from the table, or save a sample of the rows."
        )
    rows, lines = [], []
    for number, cells in enumerate(reply["rows"], reply["top"] + 1):
        row = [tidy(cell) if isinstance(cell, str) else _written(cell) for cell in cells]
        if any(row) and number not in skip:
            rows.append(row)
            lines.append(number)
    grid = Grid(rows, lines, None, sheets=tuple(names))
    if sheet is None and len(names) > 1:
        others = listing([quoted(name) for name in names if name != reply["name"]])
        grid.notes.append(f"Read the sheet {quoted(reply['name'])}, and not {others} (sheet=).")
    return grid


def _parsed_by_child(content: bytes, sheet: str | int | None, size: int) -> dict[str, Any]:
    request = {"sheet": sheet, "cells": MOST_CELLS, "memory": 2 * 10**9 + 30 * size}
    worker = Path(__file__).with_name("workbook_worker.py")
    try:
        child = subprocess.run(
            [sys.executable, "-P", str(worker), json.dumps(request)],
            input=content,
            capture_output=True,
            timeout=30 + size / 10**6,
        )
        return json.loads(child.stdout)
    except (subprocess.TimeoutExpired, ValueError):
        raise ValueError(_DAMAGED) from None


def _parsed_here(content: bytes, sheet: str | int | None) -> dict[str, Any]:
    """A browser has no child processes."""
    try:
        return sheet_of(content, sheet, MOST_CELLS)
    except ImportError:  # the parser could not be downloaded, which is no fault of the workbook
        raise
    except BaseException:  # the parser's panic is no Exception
        raise ValueError(_DAMAGED) from None


def _written(number: float) -> Exact:
    return Exact(repr(number).removesuffix(".0"))


def _unpacked_size(content: bytes) -> int:
    try:
        parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError):
        raise ValueError(_DAMAGED) from None
    check_size(size := sum(part.file_size for part in parts), "Unpacked, it takes")
    if not any(part.filename.startswith(("xl/", "xl\\", "content.xml")) for part in parts):
        raise ValueError(
            "This is an archive or a document, but no workbook. Unpack it, or save the table as "
            "CSV or xlsx."
        )
    return size
