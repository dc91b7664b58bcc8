"""One file that was handed in, and the cells of a notebook or of a script."""

import io
import json
import re
import tokenize
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from clusterlab.data.reader.decoding import decode

from ..platforms.parcels import Parcel

MOST_CODE = 1_000_000
# Between two cells: in nbconvert's scripts, in those of VS Code and Jupytext, and in Colab's.
_BETWEEN_CELLS = re.compile(r'(?m)^# (?:In\[[ \d]*\]:|%%.*)$|(?<=\n\n)(?="""## \d+\. )')


@dataclass(frozen=True)
class Cell:
    """A cell of any kind. `mark` is its place in a handout, such as "diameter-answer".

    `place` is its position in its file.
    """

    kind: str
    source: str
    mark: str = ""
    has_picture: bool = False
    place: int = field(default=0, compare=False)


@dataclass(eq=False)
class Submission:
    """One file. Its `kind` is "notebook", "script" or "other"; `parcel` is a platform's label."""

    path: str
    time: float
    size: int
    read: Callable[[], bytes]
    kind: str = "other"
    cells: list[Cell] = field(default_factory=list)
    stamp: dict[str, str] = field(default_factory=dict)
    trouble: str = ""
    parcel: Parcel | None = None
    digest: str = ""  # of its content, if it has been read

    @property
    def code(self) -> list[str]:
        return [cell.source for cell in self.cells if cell.kind == "code"]

    @property
    def own_name(self) -> str:
        """What the student called it."""
        return self.parcel.inner if self.parcel else PurePosixPath(self.path).name


def read_notebook(file: Submission, content: bytes) -> None:
    """Take the cells and the stamp. Stored outputs play no part in a mark."""
    file.kind = "notebook"
    try:
        notebook = json.loads(decode(content, None)[0])
        file.cells = [_cell(cell, i) for i, cell in enumerate(notebook["cells"])]
    except (ValueError, KeyError, TypeError, RecursionError):
        file.trouble = "is corrupt"
        # What is left of a file that was cut short may still say whose it is.
        heading = re.search(rb'"student = ([^\n]{2,300})"', content)
        with suppress(ValueError):
            if heading:
                file.cells = [Cell("code", json.loads(b'"student = ' + heading[1] + b'"'))]
        return
    with suppress(KeyError, TypeError, ValueError):
        stamp = notebook["metadata"]["clusterlab"]["assignment"]
        file.stamp = {key: str(stamp[key]) for key in ("id", "student")}
    _check_length(file)


def _cell(stored: Any, place: int) -> Cell:
    kind, source = stored["cell_type"], "".join(stored["source"])
    mark = str(stored.get("id", ""))
    with suppress(KeyError, TypeError):
        mark = "{exercise}-{role}".format_map(stored["metadata"]["clusterlab"])
    pictured = kind != "code" and bool(stored.get("attachments") or "(data:image/" in source)
    return Cell(kind, source, mark.replace(".", "-"), pictured, place)


def read_script(file: Submission, content: bytes) -> None:
    """Take the code of a .py file, cut into cells where an export has marked them."""
    file.kind = "script"
    try:
        text = content.decode(tokenize.detect_encoding(io.BytesIO(content).readline)[0])
    except (SyntaxError, UnicodeError):
        try:
            text = decode(content, None)[0]
        except ValueError:
            file.trouble = "is corrupt"
            return
    parts = _BETWEEN_CELLS.split(re.sub(r"\r\n?", "\n", text))
    file.cells = [Cell("code", part.strip("\n")) for part in parts if part.strip()]
    _check_length(file)


def _check_length(file: Submission) -> None:
    if sum(map(len, file.code)) > MOST_CODE:
        file.cells, file.trouble = [], "has over a million characters of code"
