"""Cells and notebooks as plain dicts: nbformat takes seconds to import, and to validate."""

import hashlib
import json
from collections import Counter
from typing import Any, TypeAlias

from clusterlab.exercises.checker.definition import Exercise
from clusterlab.exercises.checker.written import WrittenQuestion

Node: TypeAlias = dict[str, Any]  # a cell or a notebook

FORMAT = 1  # of the "clusterlab" metadata: see docs/contributors/formats.md
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def markdown_cell(source: str) -> Node:
    """Return a cell of text."""
    return {"cell_type": "markdown", "source": source, "metadata": {}}


def code_cell(source: str) -> Node:
    """Return a cell of code that has not been run."""
    return markdown_cell(source) | {"cell_type": "code", "execution_count": None, "outputs": []}


def marked(cell: Node, exercise: Exercise | WrittenQuestion, role: str) -> Node:
    """Return `cell`, marked with its part in an exercise."""
    cell["metadata"]["clusterlab"] = {"exercise": exercise.id, "role": role}
    return cell


def notebook_of(cells: list[Node], **more: object) -> Node:
    """Return a notebook with our metadata, and `more` of it."""
    name_cells(cells)
    metadata = {
        "clusterlab": {"format": FORMAT, **more},
        "kernelspec": KERNEL,
        "language_info": {"name": "python"},
    }
    return {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}


def stored(notebook: Node) -> bytes:
    """Return the content of a notebook's file."""
    cells = [cell | {"source": cell["source"].splitlines(True)} for cell in notebook["cells"]]
    text = json.dumps(notebook | {"cells": cells}, indent=1, sort_keys=True, ensure_ascii=False)
    return f"{text}\n".encode(errors="backslashreplace")  # half an emoji becomes a JSON escape


def cell_id(exercise: str, role: str) -> str:
    """Return the id of a part of an exercise. A notebook allows no dot in it."""
    return f"{exercise.replace('.', '-')}-{role}"


def name_cells(cells: list[Node]) -> None:
    """Give each cell an id that does not change when other cells do."""
    seen: Counter[str] = Counter()
    for cell in cells:
        if mark := cell["metadata"].get("clusterlab"):
            name = cell_id(mark["exercise"], mark["role"])
        else:
            name = hashlib.sha256(cell["source"].encode()).hexdigest()[:8]
        seen[name] += 1
        cell["id"] = name if seen[name] == 1 else f"{name}-{seen[name]}"
