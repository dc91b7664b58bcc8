"""Cells and notebooks. nbformat's constructors validate each one, which a class cannot wait for."""

import hashlib
from collections import Counter

from nbformat import NotebookNode, from_dict, v4

from ..exercises.definition import Exercise

FORMAT = 1  # of the "clusterlab" metadata: see docs/formats.md
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def markdown_cell(source: str) -> NotebookNode:
    """Return a cell of text."""
    return NotebookNode(cell_type="markdown", source=source, metadata=NotebookNode())


def code_cell(source: str) -> NotebookNode:
    """Return a cell of code that has not been run."""
    return NotebookNode(markdown_cell(source), cell_type="code", execution_count=None, outputs=[])


def marked(cell: NotebookNode, exercise: Exercise, role: str) -> NotebookNode:
    """Return `cell`, marked with its part in an exercise."""
    cell.metadata["clusterlab"] = {"exercise": exercise.id, "role": role}
    return cell


def notebook_of(cells: list[NotebookNode], **more: object) -> NotebookNode:
    """Return a notebook with our metadata, and `more` of it."""
    _name(cells)
    metadata = {
        "clusterlab": {"format": FORMAT, **more},
        "kernelspec": KERNEL,
        "language_info": {"name": "python"},
    }
    return NotebookNode(cells=cells, metadata=from_dict(metadata), nbformat=4, nbformat_minor=5)


def stored(notebook: NotebookNode) -> bytes:
    """Return the content of a notebook's file."""
    return f"{v4.writes(notebook)}\n".encode()


def _name(cells: list[NotebookNode]) -> None:
    """Give each cell an id that does not change when other cells do."""
    seen: Counter[str] = Counter()
    for cell in cells:
        if mark := cell.metadata.get("clusterlab"):
            name = f"{mark['exercise']}-{mark['role']}"
        else:
            name = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        seen[name] += 1
        cell.id = name if seen[name] == 1 else f"{name}-{seen[name]}"
