"""Reading a notebook that any front end may have saved, without running it."""

import json
import re
from pathlib import Path

from .cells import FORMAT, Node

BACKUP = re.compile(r"\.before-update(-\d+)?$")  # the end of the stem of a file that update kept


class Unreadable(ValueError):
    """A file that we must leave alone. The message is a sentence about "it"."""


def content_of(path: Path) -> bytes:
    """Return a file's bytes."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise Unreadable(f"It cannot be opened ({error.strerror}).") from None


def parse(content: bytes) -> Node:
    """Return the notebook, with one string as each cell's source and every required key."""
    damaged = Unreadable("It is damaged, or it is not a notebook.")
    try:
        notebook = json.loads(content)
        notebook["metadata"] = dict(notebook.get("metadata") or {})
        version = ours(notebook).get("format", FORMAT)
        is_newer = version > FORMAT or notebook.get("nbformat", 4) > 4
        if not is_newer:
            notebook["cells"] = [_whole(cell) for cell in notebook["cells"]]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise damaged from None
    if is_newer:
        raise Unreadable("It comes from a newer version of clusterlab. Install that version.")
    return notebook


def read(path: Path) -> Node:
    """Return the notebook in a file."""
    return parse(content_of(path))


def ours(node: Node) -> Node:
    """Return our metadata in a cell or a notebook."""
    found = node["metadata"].get("clusterlab")
    return found if isinstance(found, dict) else {}


def notebooks_in(folder: Path) -> list[Path]:
    """Return the notebooks of a folder, without hidden files and the old files that update kept."""
    paths = sorted(folder.glob("*.ipynb"))
    return [path for path in paths if path.name[0] != "." and not BACKUP.search(path.stem)]


def _whole(cell: Node) -> Node:
    if cell["cell_type"] not in ("code", "markdown", "raw"):
        raise ValueError(cell["cell_type"])
    cell = cell | {"source": "".join(cell["source"]), "metadata": dict(cell.get("metadata") or {})}
    if not isinstance(cell.get("id"), str):
        cell["id"] = ""
    if cell["cell_type"] == "code":
        cell["outputs"] = [dict(output) for output in cell.get("outputs") or ()]
        if not isinstance(cell.get("execution_count"), int):
            cell["execution_count"] = None
    return cell
