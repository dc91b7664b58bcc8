"""Telling what kind of file this is, from its bytes: a name often lies."""

import difflib
import re
from collections.abc import Collection
from os import PathLike
from pathlib import Path

from .arff import arff_grid, is_arff
from .decoding import decode
from .grid import MOST_BYTES, Grid, check_size
from .splitting import split
from .workbooks import SIGNATURES, read_sheet

_NOT_TABLES = {
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ": "a compressed file",
    rb"RD[AXB]\d\n": "R's own format",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table|meta)": "a web page or XML",
    rb'\s*(\[\s*)?\{\s*"[^"]*"\s*:': "JSON",
    rb"\{\\rtf": "formatted text",
}


def content_of(path: str | PathLike[str]) -> bytes:
    """Return the bytes of a file, unless there are too many."""
    if not isinstance(path, str | PathLike):
        raise TypeError(f"Give the name of a file, in quotes, not {type(path).__name__}.")
    if re.match(r"https?://", str(path)):
        raise ValueError("That is a web address. Download the file, then give its name.")
    file = Path(path).expanduser()
    if not file.exists():
        names = [other.name for other in file.parent.glob("*")]
        close = difflib.get_close_matches(file.name, names, n=1)
        raise FileNotFoundError(
            f"There is no {file.name!r} in {file.parent.resolve()}."
            + (f" Did you mean {close[0]!r}?" if close else "")
        )
    if file.is_dir():
        raise ValueError(f"{file} is a folder. Name a file in it.")
    check_size(size := file.stat().st_size, f"{file.name} takes")
    with file.open("rb") as stream:
        return stream.read(size or MOST_BYTES + 1)  # a pipe has no size


def grid_of(
    content: bytes,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    skip: Collection[int] = (),
) -> Grid:
    """Return the cells of a workbook's sheet or of a text, less the lines in `skip`."""
    check_size(len(content), "It takes")
    if content.startswith(SIGNATURES):
        grid = read_sheet(content, sheet, skip)
    else:
        for start, kind in _NOT_TABLES.items():
            if re.match(start, content[:1000]):
                raise ValueError(f"This is {kind}. Save the table as CSV or xlsx, and read that.")
        if sheet is not None:
            raise ValueError("This is a text file, which has no sheets. Leave sheet= out.")
        text, notes = decode(content, encoding)
        grid = arff_grid(text, skip) if is_arff(text) else split(text, separator, skip)
        grid.notes[:0] = notes
    if not grid.rows:
        raise ValueError("It is empty.")
    return grid
